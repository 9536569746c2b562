"""Several epochs to maps of what moved, by how much, and whether it is real."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles
from . import _significance

if TYPE_CHECKING:
    from ..core.deformation.settings import DeformationSettings
    from ..jobs.deformation.epochs import Subject
    from ..processing_provider.run import Run


class Deformation(Algorithm):
    NAME = "deformation"
    TITLE = "Deformation over several epochs"
    GROUP = Group.CHANGE
    TAGS = "monitoring, laser scan, tls, settlement, subsidence, dam, wall, time series, m3c2"
    HELP = """
        Finds what has moved since the first of several scans or surveys, by how much, and whether
        it is real. Give a layer with a time field, or a file for each epoch. No point needs to be
        measured twice, but all epochs must be in one datum: register them first if they are not.
        Of lines and polygons the vertices are taken; lines do not act as breaklines.

        Each raster has a band for each later epoch and each time to predict, named by its time.
        From QGIS 3.38 on, bands with dates play in the temporal controller.

        Walls and dams are recognised. Their rasters and regions are a view from the front, without
        a CRS, and the filtered points carry the displacement in 3D as dx, dy and dz.

        The automatic method pools smooth motion over thousands of points, and follows the nearest
        points where the change is rough. Clustered correlograms are the method of Harmening and
        Neuner (2020), for smooth objects.
    """

    def declare(self) -> list[p.Declared]:
        points = p.points("Epochs")
        points[1].setHelp("A file for each epoch. Files with the same time are one epoch.")
        return [
            *points,
            p.field("TIME_FIELD", "Time field of the layer", "INPUT", optional=True),
            p.text(
                "TIMES",
                "Times of the files, in their order (numbers or dates, with commas between)",
                help="By default the dates in the files' names.",
            ),
            p.model(label="Or a saved deformation model", optional=True, advanced=True),
            p.text("PREDICT_TIMES", "Other times to predict (with commas between)"),
            p.choice(
                "DIRECTION",
                "Direction",
                ["Automatic", "Vertical", "Along the surface normal"],
                help="Automatic is vertical on the ground, and along the normal on a wall or dam.",
            ),
            p.flag("REVERSE", "On a wall, count the other side as the front", advanced=True),
            p.choice("METHOD", "Method", ["Automatic", "Clustered correlograms"], advanced=True),
            *p.grid(),
            *_significance.parameters(),
            *_significance.raster_outputs("Deformation"),
            p.vector_output("POINTS", "Filtered points", optional=True, by_default=False),
            p.vector_output("REGIONS", "Regions that moved", p.POLYGON, optional=True),
            p.output_model(),
            p.report(),
            p.number_output("NOISE", "Noise of a point (standard deviation)"),
        ]

    def compute(self, run: Run) -> dict[str, float]:
        import numpy as np

        from ..core.change.regions import find_regions
        from ..jobs.change.change import change_rasters, significance_test
        from ..jobs.deformation import deformation
        from ..ui.report.change.deformation import deformation_report

        work, test = run.work, significance_test(run)
        subject = _read(run)
        times = deformation.band_times(subject, run.text("PREDICT_TIMES"), work)
        shown = deformation.map_frame(subject, run.given("MASK"), work)
        plan = run.grid(shown, subject.first_places, bands=len(times.values))

        model = subject.fitted(work.part(0.1, 0.55))

        days, last = times.values.tolist(), int((times.values <= model.times[-1]).sum())
        rasters = change_rasters(run, plan, [times.label(time) for time in days])
        _significance.style(
            run, lambda style: styles.over_time(style, days if times.dated else None, last)
        )
        overview = deformation.write_deformation(
            model,
            plan,
            run.number("MAX_DISTANCE"),
            times.values,
            test,
            rasters,
            work.part(0.55, 0.8),
        )
        regions = find_regions(overview, work.part(0.8, 0.82))
        if run.wants("REGIONS"):
            features = deformation.region_features(regions, times, shown)
            run.write_features("REGIONS", *features, shown.crs, styles.outline())
        if run.wants("POINTS"):
            features = deformation.point_features(model, subject.frame, test, work.part(0.82, 0.9))
            run.write_features(
                "POINTS", *features, subject.frame.crs, styles.graduated("deform", True)
            )
        if path := run.output_path("OUTPUT_MODEL"):
            deformation.save_deformation(path, model, subject.frame, run.arguments())
        if path := run.output_path("REPORT"):
            about = subject.name, subject.frame.unit, run.arguments()
            deformation_report(model, overview, regions, times, *about, work.part(0.9, 1)).write(
                path
            )
        return {"NOISE": float(np.median(model.noise))}


def _read(run: Run) -> Subject:
    from ..core.errors import InputError
    from ..formats.text.times import Times, parse_times
    from ..jobs.deformation import epochs as given

    if path := run.file("MODEL"):
        if run.has_points():
            raise InputError("Both points and a saved model are chosen. Choose one of them.")
        return given.opened(path, _settings(run), run.geodesy, run.work)
    work = run.work.part(0.05, 0.1)
    if run.point_files() or not run.given("INPUT"):
        return given.of_files(run.surveys(), run.text("TIMES"), _settings(run), work)
    table = run.required_table("INPUT")
    if not run.text("TIME_FIELD"):
        raise InputError(
            f"Choose the field that says which epoch each point of {table.name} belongs to "
            f"(TIME_FIELD). Its fields are: {', '.join(table.fields.names()) or 'none'}."
        )
    survey, rows = run.table_points(table, run.text("Z_FIELD"), run.text("SIGMA_FIELD"))
    times = parse_times(table.texts(run.text("TIME_FIELD")))
    return given.of_layer(survey, Times(times.values[rows], times.dated), _settings(run), work)


def _settings(run: Run) -> DeformationSettings:
    from ..core.deformation.settings import DeformationSettings, Direction, Method

    return DeformationSettings(
        direction=list(Direction)[run.choice("DIRECTION")],
        method=list(Method)[run.choice("METHOD")],
        down_weight_blunders=run.choice("BLUNDERS") == 1,
        reverse=run.flag("REVERSE"),
        seed=run.seed,
    )
