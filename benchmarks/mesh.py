"""Triangle meshes: official values, exports through PROJ, inverses, and how few vertices do."""

from __future__ import annotations

import tempfile
import zlib
from pathlib import Path

import numpy as np
from qgis.core import QgsCoordinateTransformContext

from terrafit.jobs.mesh.exporttransformation import Format, export
from terrafit.jobs.mesh.laying_out import MeshSettings, lay_out
from terrafit.jobs.moving.frame_change import FrameChange

from ..core.arrays import Floats
from ..core.frames.control import ControlPoints
from ..core.frames.fitting import fit_distortion
from ..core.frames.model import DistortionModel
from ..core.mesh.model import TriangleMesh
from ..core.mesh.strain import corner_angles
from ..core.transformation import Transformation
from ..core.work import SERIAL
from ..formats.transformations.reading import read_transformation
from ..jobs.crs import Frame
from ..processing_provider.geodesy import QgisGeodesy
from ..processing_provider.projections import GdalProjections
from . import cached, data_folder, parser, print_table, timed
from .mesh_peers import by_proj, greedy_vertex_count, swiss_mesh, swiss_points

_REGIONS = {
    "basel": ((611_500, 267_500), 114),
    "bern": ((600_000, 200_000), 300),
    "valais": ((610_000, 120_000), 300),
    "ticino": ((715_000, 115_000), 300),
}
_SWISS = ("EPSG:21781", "EPSG:2056")
_FINLAND = "fi-ykj-etrs35fin/fi_nls_ykj_etrs35fin.json"
_NORWAY = "no-ngo48-etrs89/no_kv_ETRS89NO_NGO48_TIN.json"
_FRESH = 100_000
_GREEDY_PLACES = 20_000


def official(data: Path) -> None:
    swiss = swiss_mesh(data / "ch-chenyx06")
    _, old, new = swiss_points(data / "ch-chenyx06/check_points_bern.csv")
    cases = [("Switzerland", "swisstopo, in Bern", _change(swiss, *_SWISS), old, new)]
    for name, file in (("Finland", _FINLAND), ("Norway", _NORWAY)):
        stored = read_transformation(data / file)
        xy = _fresh(stored.model, stored.model.source)
        truth = by_proj(f'+proj=tinshift +file="{data / file}"', xy)
        cases.append(
            (name, "PROJ", _change(stored.model, stored.crs, stored.target_crs), xy, truth)
        )
    rows = []
    for name, judge, change, xy, truth in cases:
        mesh, scales = change.model, change.units.target_scales
        fresh = _fresh(mesh, mesh.source)
        moved = timed(mesh.forward, fresh)
        errors = _largest_mm((mesh.forward(xy) - truth) * scales(truth))
        back = _largest_mm((mesh.inverse(moved.result) - fresh) * scales(fresh))
        rows.append([name, len(mesh.triangles), judge, len(xy), errors, back, moved.cpu_seconds])
    header = ["Mesh", "Triangles", "Against", "Places", "Error (mm)", "There and back (mm)"]
    print_table([*header, "CPU for 100,000 (s)"], rows, "Official meshes")


def regions(data: Path, names: list[str], tolerance: float, folder: Path) -> None:
    _, source, target = swiss_points(data / "ch-chenyx06/control_points.csv")
    measured = np.flatnonzero((source % 100 != 0).any(axis=1))
    meshes, exports = [], []
    for name in names:
        centre, count = _REGIONS[name]
        rows = measured[np.argsort(np.hypot(*(source[measured] - centre).T))[:count]]
        whole = fit_distortion(ControlPoints(source[rows], target[rows]))
        for part, model in (("smooth", whole.smooth()), ("whole", whole)):
            made = timed(lay_out, _change(model, *_SWISS), MeshSettings(tolerance), SERIAL)
            mesh, fresh = made.result[0].mesh, _fresh(model, model.outline)
            truth = model.forward(fresh)
            angle = np.degrees(corner_angles(mesh.source[mesh.triangles]).min())
            greedy = _greedy(f"{name}_{part}", model, fresh[:_GREEDY_PLACES], tolerance)
            error = _largest_mm(mesh.forward(fresh) - truth)
            meshes.append([name, part, len(mesh.source), greedy, error, angle, made.cpu_seconds])
        exports.append([name, *_exports(whole, mesh, fresh, truth, tolerance, folder / name)])
    header = ["Region", "Signal", "Vertices", "Greedy", "Error (mm)", "Least angle (°)", "CPU (s)"]
    print_table(header, meshes, f"Meshes within {1000 * tolerance:g} mm")
    header = ["Region", "tinshift (mm)", "FINELTRA (mm)", "NTv2 (mm)", "NTv2 (MB)", "NTv2 CPU (s)"]
    back = ["Model there and back (mm)", "Mesh there and back (mm)"]
    print_table([*header, *back], exports, "Exports and inverses")


def _exports(
    model: Transformation,
    mesh: TriangleMesh,
    fresh: Floats,
    truth: Floats,
    tolerance: float,
    stem: Path,
) -> list[object]:
    def write(what: Transformation, form: Format, path: Path) -> str:
        settings, change = MeshSettings(tolerance), _change(what, *_SWISS)
        return export(change, form, path, path, settings, GdalProjections(), SERIAL).pipeline

    tinshift, fineltra, ntv2 = (stem.with_suffix(suffix) for suffix in (".json", ".dat", ".gsb"))
    moved = mesh.forward(fresh)
    write(mesh, Format.FINELTRA, fineltra)
    grid = timed(write, model, Format.NTV2, ntv2)
    return [
        _largest_mm(by_proj(write(mesh, Format.TINSHIFT, tinshift), fresh) - moved),
        _largest_mm(read_transformation(fineltra).model.forward(fresh) - moved),
        _largest_mm(by_proj(grid.result, fresh) - truth),
        ntv2.stat().st_size / 1e6,
        grid.cpu_seconds,
        _largest_mm(model.inverse(truth) - fresh),
        _largest_mm(mesh.inverse(moved) - fresh),
    ]


def _greedy(name: str, model: DistortionModel, places: Floats, tolerance: float) -> int:
    def count() -> dict[str, int]:
        return {"count": greedy_vertex_count(model, model.outline, places, tolerance)}

    fingerprint = zlib.crc32(model.forward(places[:100]).round(5).tobytes())
    return int(cached(f"mesh_greedy_{name}_{tolerance:g}_{fingerprint}", count)["count"])


def _change(model: Transformation, source: str, target: str) -> FrameChange:
    geodesy = QgisGeodesy(QgsCoordinateTransformContext())
    return FrameChange(model, *(Frame.stored(crs, "", geodesy) for crs in (source, target)))


def _fresh(model: Transformation, span: Floats) -> Floats:
    """Random places in the valid area."""
    xy = np.random.default_rng(1).uniform(span.min(axis=0), span.max(axis=0), (3 * _FRESH, 2))
    return xy[model.covers(xy)][:_FRESH]


def _largest_mm(misfits: Floats) -> str:
    return f"{1000 * np.hypot(*misfits.T).max():.3g}"


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--regions", nargs="*", choices=list(_REGIONS), default=list(_REGIONS))
    arguments.add_argument("--tolerance", type=float, default=0.01, help="in metres")
    options = arguments.parse_args()
    data = data_folder(options.data)
    official(data)
    with tempfile.TemporaryDirectory() as folder:
        regions(data, options.regions, options.tolerance, Path(folder))


if __name__ == "__main__":
    main()
