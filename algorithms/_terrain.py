"""What the terrain algorithms ask alike."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p

if TYPE_CHECKING:
    from ..core.terrain import TerrainSettings
    from ..jobs.crs import Frame
    from ..jobs.terrain import Ground
    from ..processing_provider.run import Run

_FITTED = "Leave it unset to have it fitted."


def points_or_model() -> list[p.Declared]:
    about = "Saved by an earlier run. It spares fitting again."
    return [*p.points(), p.model(label="Or a terrain model file", optional=True, help=about)]


def fitting() -> list[p.Declared]:
    """The order of each list of choices is that of `settings`."""

    def by_hand(name: str, label: str, about: str = "") -> p.Declared:
        return p.number(name, label, minimum=0.0, help=about or _FITTED, advanced=True)

    return [
        p.choice(
            "KERNEL",
            "Kernel",
            ["Automatic", "Matérn", "Neural network", "Squared exponential"],
            help="How heights are alike with distance. Automatic takes the one that best predicts "
            "left-out points.",
            advanced=True,
        ),
        p.choice(
            "BLUNDERS",
            "Points that their neighbours contradict",
            ["Flag them", "Flag and down-weight them"],
            help="Down-weight them if they are errors, but not if they are walls or ditches.",
        ),
        p.choice("TREND", "Trend", ["Automatic", "Constant", "Plane"], advanced=True),
        p.flag(
            "FOLLOW_GROUND",
            "Let the kernel and the variance follow the ground",
            True,
            help="Keeps the uncertainty true on rough and on smooth ground alike.",
            advanced=True,
        ),
        p.choice(
            "SEARCH",
            "Search for the kernel's parameters",
            ["Newton", "Annealing, then BFGS", "Annealing", "BFGS"],
            advanced=True,
        ),
        p.choice(
            "SAMPLING",
            "Training points: where",
            ["Evenly spread", "Random", "Denser on rough ground"],
            advanced=True,
        ),
        p.integer(
            "TRAINING_POINTS",
            "Training points: how many",
            minimum=50,
            maximum=200_000,
            help="The kernel is fitted on so many, by default thousands. The surface uses all.",
            advanced=True,
        ),
        by_hand("SMOOTHNESS", "Kernel by hand: Matérn smoothness", "0.5 is rough and 2.5 smooth."),
        by_hand("AMPLITUDE", "Kernel by hand: standard deviation of the relief"),
        by_hand("LENGTH", "Kernel by hand: length along the azimuth, in CRS units"),
        by_hand("LENGTH_ACROSS", "Kernel by hand: length across the azimuth, in CRS units"),
        p.number("AZIMUTH", "Kernel by hand: azimuth, in degrees from north", advanced=True),
        by_hand("BIAS", "Kernel by hand: bias of the neural network"),
        by_hand("NOISE_SD", "Kernel by hand: standard deviation of the noise"),
        p.integer(
            "NEIGHBOURS",
            "Window: neighbours for each place (not set: tiles)",
            minimum=3,
            maximum=600,
            help="Predicts each place from its own nearest points. Far slower than tiles, and "
            "leaves small steps.",
            advanced=True,
        ),
        p.integer(
            "NEIGHBOUR_SPACING",
            "Window: take every n-th neighbour",
            1,
            minimum=1,
            maximum=100,
            advanced=True,
        ),
        p.seed(),
    ]


def accuracy_outputs() -> list[p.Declared]:
    return [
        p.number_output("RMSE", "RMSE (leave-one-out)"),
        p.number_output("COVERAGE", "Share within the 95 % intervals (leave-one-out)"),
        p.number_output("NOISE", "Standard deviation of the noise"),
    ]


def read_ground(run: Run) -> Ground:
    from ..core.errors import InputError
    from ..jobs.terrain import Ground

    path = run.file("MODEL")
    if path is not None and run.has_points():
        raise InputError(
            "Both points and a model file are chosen. Choose one of them, or add the points to "
            "the model with 'Add a survey to a terrain model'."
        )
    return Ground(run.points()) if path is None else Ground.opened(path, run.geodesy, run.work)


def settings(run: Run, frame: Frame) -> TerrainSettings:
    from ..core.gp.fitting import Search
    from ..core.gp.sampling import Sampling
    from ..core.gp.trend import Trend
    from ..core.gp.window import Window
    from ..core.terrain import KernelChoice, TerrainSettings

    kernels = ("AUTOMATIC", "MATERN", "NEURAL_NETWORK", "SQUARED_EXPONENTIAL")
    searches = ("NEWTON", "ANNEALING_THEN_BFGS", "ANNEALING", "BFGS")
    neighbours = run.integer("NEIGHBOURS")
    return TerrainSettings(
        kernel=KernelChoice[kernels[run.choice("KERNEL")]],
        trend=(None, Trend.CONSTANT, Trend.PLANE)[run.choice("TREND")],
        down_weight_blunders=run.choice("BLUNDERS") == 1,
        follow_ground=run.flag("FOLLOW_GROUND"),
        search=Search[searches[run.choice("SEARCH")]],
        sampling=(Sampling.UNIFORM, Sampling.RANDOM, Sampling.ROUGH)[run.choice("SAMPLING")],
        training_points=run.integer("TRAINING_POINTS") or TerrainSettings.training_points,
        smoothness=run.number("SMOOTHNESS"),
        amplitude=run.number("AMPLITUDE"),
        length=run.length("LENGTH", frame),
        length_across=run.length("LENGTH_ACROSS", frame),
        azimuth=run.number("AZIMUTH") or 0.0,
        bias=run.number("BIAS"),
        noise=run.number("NOISE_SD"),
        window=Window(neighbours, run.integer("NEIGHBOUR_SPACING") or 1) if neighbours else None,
        seed=run.seed,
        unit=frame.unit,
    )
