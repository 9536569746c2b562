import numpy as np
import pytest
from scipy.spatial import ConvexHull, Delaunay

from terrafit.benchmarks.mesh_peers import greedy_vertex_count
from terrafit.core.ellipsoid import metres_per_degree
from terrafit.core.errors import InputError
from terrafit.core.mesh.layout import MeshTask, lay_out_mesh, mesh_on_control_points
from terrafit.core.mesh.locator import TriangleLocator, doubled_areas
from terrafit.core.mesh.strain import corner_angles
from terrafit.core.mesh.units import Units
from terrafit.tests.mesh.fields import OFFSET, SQUARE, Waves, distances, places


def inside(outline, xy):
    return xy[Delaunay(outline - outline[0]).find_simplex(xy - outline[0]) >= 0]


@pytest.mark.parametrize("seed", range(4))
def test_the_tolerance_holds_everywhere_with_few_good_triangles(seed):
    control = places(25, seed)
    outline = control[ConvexHull(control).vertices]
    model = Waves(seed, peaks=control[: 2 * seed])
    layout = lay_out_mesh(MeshTask(model, outline, control, 0.01))
    mesh, fresh = layout.mesh, np.vstack([inside(outline, places(40_000, 99)), control])
    errors = distances(mesh.forward(fresh), model.forward(fresh))
    assert mesh.covers(fresh).all()
    assert errors.max() <= 0.01
    homes = TriangleLocator(mesh.source, mesh.triangles).locate(fresh)[0]
    assert (errors <= 1.01 * layout.errors[homes] + 1e-5).all()
    areas = doubled_areas(mesh.source[mesh.triangles])
    assert areas.min() > 0 and doubled_areas(mesh.target[mesh.triangles]).min() > 0
    assert areas.sum() / 2 == pytest.approx(ConvexHull(mesh.source).volume, rel=1e-5)
    assert np.degrees(corner_angles(mesh.source[mesh.triangles]).min()) > 19.9
    assert len(mesh.source) < 0.85 * greedy_vertex_count(model, outline, fresh[-5000:], 0.01)


def test_an_affine_model_needs_two_triangles():
    layout = lay_out_mesh(MeshTask(Waves(height=0), SQUARE, places(10), 0.01))
    assert len(layout.mesh.triangles) == 2


def test_a_corridor_is_meshed_along_its_length():
    outline = SQUARE[0] + np.array([[0, 0], [4000, 3900], [3960, 3940], [-40, 40]])
    fresh = inside(outline, places(100_000))
    mesh = lay_out_mesh(MeshTask(Waves(), outline, fresh[:20], 0.002)).mesh
    assert distances(mesh.forward(fresh), Waves().forward(fresh)).max() <= 0.002
    assert len(mesh.source) < 150


def test_in_degrees_the_tolerance_is_in_metres():
    lengths, centre = metres_per_degree(np.array(63.0)), np.array([9.0, 63.0])

    def to_degrees(xy):
        return centre + (xy - SQUARE[0]) / lengths

    class InDegrees:
        def forward(self, degrees):
            return to_degrees(Waves().forward(SQUARE[0] + (degrees - centre) * lengths) - OFFSET)

    fresh = to_degrees(places(20_000))
    task = MeshTask(InDegrees(), to_degrees(SQUARE), fresh[:20], 0.01, Units(None, None))
    misfits = (lay_out_mesh(task).mesh.forward(fresh) - InDegrees().forward(fresh)) * lengths
    assert 0.008 < np.hypot(*misfits.T).max() <= 0.01


def test_on_control_points_the_triangles_that_miss_are_known():
    control = np.vstack([places(60), places(1), places(1) + 0.04])
    names = tuple(f"P{row}" for row in range(len(control)))
    layout = mesh_on_control_points(MeshTask(Waves(), SQUARE, control, 0.01), names)
    mesh = layout.mesh
    assert (control[[names.index(name) for name in mesh.names]] == mesh.source).all()
    assert mesh.covers(control).all() and len(mesh.source) < 60
    fresh = inside(control, places(50_000, 5))
    homes = TriangleLocator(mesh.source, mesh.triangles).locate(fresh)[0]
    errors = distances(mesh.forward(fresh), Waves().forward(fresh))
    assert 0 < (layout.errors > 0.01).sum() < len(layout.errors)
    assert (errors <= 1.01 * layout.errors[homes]).all()
    assert errors.max() > 0.9 * layout.errors.max()


def test_a_loose_tolerance_keeps_only_the_hull_of_a_lattice():
    control = SQUARE[0] + 1000.0 * np.indices((5, 5)).reshape(2, -1).T
    names = tuple(map(str, range(25)))
    assert (
        len(mesh_on_control_points(MeshTask(Waves(), SQUARE, control, 1), names).mesh.source) == 4
    )
    tight = mesh_on_control_points(MeshTask(Waves(), SQUARE, control, 0.001), names).mesh
    assert np.abs(doubled_areas(tight.source[tight.triangles])) == pytest.approx(1e6)


@pytest.mark.parametrize(("tolerance", "message"), [(0, "above zero"), (1e-7, "Raise it to")])
def test_impossible_tolerances_are_refused(tolerance, message):
    with pytest.raises(InputError, match=message):
        lay_out_mesh(MeshTask(Waves(), SQUARE, places(10), tolerance))


def test_a_tight_tolerance_leaves_no_sliver_along_the_outline():
    control = places(12, 7)
    outline = control[ConvexHull(control).vertices]
    mesh = lay_out_mesh(MeshTask(Waves(7, peaks=outline[:3]), outline, control, 0.001)).mesh
    assert len(np.unique(mesh.triangles)) == len(mesh.source)
    assert np.degrees(corner_angles(mesh.source[mesh.triangles]).min()) > 19.9


def test_a_model_that_folds_is_refused():
    with pytest.raises(InputError, match="fold over"):
        lay_out_mesh(MeshTask(Waves(height=1500), SQUARE, places(10), 100))
