"""What the algorithms that apply, import and export transformations ask alike."""

from __future__ import annotations

from .. import parameters as p

STOP, LEAVE_OUT = 0, 2


TRANSFORMATION_FILES = "Transformations (*.terrafit *.json *.dat *.DAT);;All files (*)"


def transformation() -> p.Declared:
    return p.model(
        label="Transformation",
        file_filter=TRANSFORMATION_FILES,
        help="A distortion model, a mesh or a registration; or a PROJ tinshift or FINELTRA file.",
    )


def direction(outside: int = STOP) -> list[p.Declared]:
    return [
        p.flag("INVERSE", "Inverse: from the new frame back to the old"),
        p.choice(
            "OUTSIDE",
            "Outside the valid area",
            ["stop", "trend only", "leave out"],
            default=outside,
            help="The trend knows nothing of local distortion, so there is a step at the edge.",
        ),
    ]


def frames(advanced: bool = True) -> list[p.Declared]:
    note = "Where the transformation's file names none, or a wrong one."
    return [
        p.crs("SOURCE_CRS", "CRS of the old frame", help=note, advanced=advanced),
        p.crs("TARGET_CRS", "CRS of the new frame", help=note, advanced=advanced),
    ]


def join_neighbours() -> p.Declared:
    return p.flag(
        "JOIN_NEIGHBOURS",
        "Add a vertex where a polygon's corner lies on a neighbour's edge",
        default=True,
        help="Without it, a hairline gap or overlap opens there.",
        advanced=True,
    )


def mesh_settings() -> list[p.Declared]:
    return [
        p.number(
            "TOLERANCE",
            "Tolerance (empty: from the model's accuracy)",
            minimum=0.0,
            help="The largest distance from the model, in the new frame's unit, or in metres if "
            "that is degrees. By default up to a quarter of the model's own error.",
        ),
        p.choice(
            "SIGNAL",
            "Follow",
            ["the whole signal", "its smooth part"],
            help="The whole signal is more accurate. Its smooth part needs fewer triangles.",
        ),
        p.seed(),
    ]


def mesh_outputs(by_default: bool) -> list[p.Declared]:
    return [
        p.vector_output("OUTPUT", "Triangles", p.POLYGON),
        p.vector_output("ELLIPSES", "Deformation ellipses", p.POLYGON, optional=True),
        p.output_model(by_default=by_default, label="Mesh as a model file"),
        p.number_output("TRIANGLE_COUNT", "Number of triangles"),
        p.number_output("VERTEX_COUNT", "Number of vertices"),
    ]
