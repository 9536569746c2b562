"""`terrafit dem`"""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from .. import options as o

if TYPE_CHECKING:
    from ...jobs.run import Numbers
    from ..run import CommandRun

# Not taken from the computer's memory, so that every computer gives the same raster.
MEMORY_POINTS = 8_000_000
BLOCK_POINTS = 1_500_000

_EXAMPLES = """
terrafit dem survey.laz -o dem.tif
terrafit dem survey.laz -o dem.tif --variance var.tif --cell-size 0.5 --report report.html
terrafit dem points.csv --crs EPSG:2056 --check-points checks.csv -o dem.tif
terrafit dem tiles/*.laz -o canton.tif        # in blocks; the same command resumes it
terrafit dem tiles/*.laz -o canton.tif --scheduler tcp://127.0.0.1:8786
"""


def _compute(run: CommandRun) -> Numbers:
    from ...jobs.terrain.blocks.any_size import BlockSettings, dem_of_any_size
    from ..cluster import team_at

    output, address = Path(run.text("OUTPUT")), run.text("SCHEDULER")
    folder = Path(run.text("WORK_FOLDER") or output.parent) / f"{output.name}.terrafit-blocks"
    run.outputs.keep_until_done(folder)
    with team_at(address, run.work) as team:
        settings = BlockSettings(
            folder=folder.absolute(),
            team=team,
            memory_points=run.integer("MEMORY_POINTS") or MEMORY_POINTS,
            block_points=run.integer("BLOCK_POINTS") or BLOCK_POINTS,
            always=bool(address) or run.given("BLOCK_POINTS"),
        )
        return dem_of_any_size(run, settings)


def _fitting() -> list[o.Option]:
    choice, integer = partial(o.choice, advanced=True), partial(o.integer, advanced=True)

    def by_hand(name: str, about: str) -> o.Option:
        return o.number(name, f"kernel by hand: {about}", least=0, advanced=True)

    return [
        choice(
            "KERNEL",
            "how heights are alike with distance",
            "automatic matern neural-network squared-exponential",
        ),
        o.blunders(advanced=False),
        choice("TREND", "the trend", "automatic constant plane"),
        o.flag("FOLLOW_GROUND", "let kernel and variance follow the ground", True, advanced=True),
        choice("SEARCH", "for the kernel's parameters", "newton annealing-bfgs annealing bfgs"),
        choice("SAMPLING", "where the training points lie", "even random rough"),
        integer("TRAINING_POINTS", "the kernel is fitted on so many", least=50, most=200_000),
        by_hand("SMOOTHNESS", "Matern smoothness; 0.5 is rough and 2.5 smooth"),
        by_hand("AMPLITUDE", "standard deviation of the relief"),
        by_hand("LENGTH", "length along the azimuth, in CRS units"),
        by_hand("LENGTH_ACROSS", "length across the azimuth"),
        o.number("AZIMUTH", "kernel by hand: degrees from north", advanced=True),
        by_hand("BIAS", "bias of the neural network"),
        by_hand("NOISE_SD", "standard deviation of the noise"),
        integer("NEIGHBOURS", "predict each place from so many, not in tiles", least=3, most=600),
        integer("NEIGHBOUR_SPACING", "take every n-th neighbour", 1, least=1, most=100),
        o.SEED,
    ]


COMMAND = o.Command(
    name="dem",
    summary="Make a terrain model, and its variance, from survey points.",
    usage="FILES... -o dem.tif",
    examples=_EXAMPLES,
    bare=["INPUT"],
    compute=_compute,
    options=[
        *o.points(),
        o.file("MODEL", "a terrain model file, in place of points"),
        *o.grid(),
        *_fitting(),
        o.layer("CHECK_POINTS", "independent check points"),
        o.field("CHECK_Z_FIELD", "their heights", advanced=True),
        o.field("CHECK_SIGMA_FIELD", "their standard deviations", advanced=True),
        o.field("CHECK_ID_FIELD", "their names, for the report", advanced=True),
        o.raster_output("OUTPUT", "the heights", required=True),
        o.raster_output("VARIANCE", "the variance of the ground, without a measurement's noise"),
        o.vector_output("FLAGGED", "the points that their neighbours contradict"),
        o.OUTPUT_MODEL,
        o.REPORT,
        o.text("SCHEDULER", "the address of a Dask scheduler to do the blocks", shared=False),
        o.text("WORK_FOLDER", "where blocks are kept (default: beside the output)", shared=False),
        o.integer(
            "MEMORY_POINTS",
            "a survey of more points goes in blocks",
            MEMORY_POINTS,
            least=1000,
            shared=False,
        ),
        o.integer(
            "BLOCK_POINTS",
            "the most in a block; if given, a small survey goes in blocks too",
            BLOCK_POINTS,
            least=1000,
            shared=False,
        ),
    ],
)
