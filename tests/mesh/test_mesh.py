import numpy as np
import pytest
from scipy.spatial import Delaunay

from terrafit.core.ellipsoid import metres_per_degree
from terrafit.core.errors import InputError
from terrafit.core.mesh.model import TriangleMesh
from terrafit.core.mesh.strain import ellipse_outlines, incircles, triangle_strain
from terrafit.tests.mesh.fields import (
    OFFSET,
    SQUARE,
    Waves,
    by_hand,
    distances,
    lattice_mesh,
    places,
)


@pytest.mark.parametrize("seed", range(4))
def test_a_clustered_mesh_with_holes_matches_a_dense_solve(seed):
    random = np.random.default_rng(seed)
    source = np.vstack([places(40, seed), SQUARE.mean(axis=0) + random.normal(0, 3, (40, 2))])
    triangles = Delaunay(source - SQUARE[0]).simplices
    triangles = random.permuted(triangles[random.random(len(triangles)) < 0.8], axis=1)
    mesh = TriangleMesh(source, Waves(seed).forward(source), triangles)
    xy = np.vstack([places(500, 9), SQUARE.mean(axis=0) + random.normal(0, 3, (500, 2))])
    truth = by_hand(mesh, xy)
    inside = np.isfinite(truth[:, 0])
    assert 0.3 < inside.mean() < 0.95
    assert (mesh.covers(xy) == inside).all()
    moved = mesh.forward(xy)
    assert np.isfinite(moved).all()
    assert distances(moved[inside], truth[inside]).max() < 1e-7
    assert distances(mesh.inverse(moved[inside]), xy[inside]).max() < 1e-7


def test_vertices_and_edges_are_inside_in_both_frames():
    mesh = lattice_mesh()
    along = np.random.default_rng(0).random((len(mesh.triangles), 1))
    on_edges = (
        along * mesh.source[mesh.triangles[:, 0]] + (1 - along) * mesh.source[mesh.triangles[:, 1]]
    )
    xy = np.vstack([mesh.source, on_edges])
    assert mesh.covers(xy).all()
    assert mesh.covers(mesh.forward(xy), inverse=True).all()
    assert not mesh.covers(SQUARE[:1] - 1e-4)[0]
    assert not mesh.covers(np.array([[np.nan, 0], [np.inf, 1]])).any()


def test_there_is_no_step_at_the_outline():
    mesh = lattice_mesh()
    on = SQUARE[0] + np.column_stack([np.linspace(1, 3999, 50), np.zeros(50)])
    assert distances(mesh.forward(on - [0, 0.01]), mesh.forward(on) - [0, 0.01]).max() < 1e-4


def test_heights_pass_through_or_shift():
    xyz = np.column_stack([places(5), np.arange(5.0)])
    assert (lattice_mesh().forward(xyz)[:, 2] == xyz[:, 2]).all()
    mesh = lattice_mesh(height_shifts=(lattice_mesh().source[:, 0] - 600_000) / 1000)
    assert mesh.forward(xyz)[:, 2] == pytest.approx(xyz[:, 2] + (xyz[:, 0] - 600_000) / 1000)
    assert np.abs(mesh.inverse(mesh.forward(xyz)) - xyz).max() < 1e-8
    assert mesh.forward(np.zeros((0, 3))).shape == (0, 3)


def test_the_trend_of_an_affine_mesh_is_that_affine_map():
    source = lattice_mesh().source
    matrix = np.array([[0.0, -1.0], [-1.0, 0.0]])  # south and west: a mirror image
    mesh = TriangleMesh(source, source @ matrix + OFFSET, lattice_mesh().triangles)
    far = np.array([[0.0, 50.0]])
    assert distances(mesh.trend_only(far), far @ matrix + OFFSET)[0] < 1e-5
    assert distances(mesh.trend_only(far @ matrix + OFFSET, inverse=True), far)[0] < 1e-5
    assert not mesh.flipped.any()


def test_flipped_and_collapsed_triangles_are_told():
    mesh = lattice_mesh(height=0)
    target = mesh.target.copy()
    target[4] -= [1500, 0]
    broken = TriangleMesh(mesh.source, target, np.vstack([mesh.triangles, [0, 0, 1]]))
    assert np.flatnonzero(broken.flipped).tolist() == [3]
    assert np.flatnonzero(broken.collapsed).tolist() == [32]


@pytest.mark.parametrize(
    ("triangles", "message"),
    [([[0, 1, 4]], "does not have"), ([[0, 1, 1]], "area"), (np.zeros((0, 3)), "at least one")],
)
def test_unusable_meshes_are_refused(triangles, message):
    with pytest.raises(InputError, match=message):
        TriangleMesh(SQUARE, SQUARE, triangles)


@pytest.mark.parametrize("value", [np.nan, 1e300])
def test_absurd_coordinates_are_refused(value):
    with pytest.raises(InputError, match="absurd"):
        TriangleMesh(np.vstack([SQUARE[:3], [value, 0]]), SQUARE, [[0, 1, 3]])


def test_strain_recovers_a_known_stretch_and_turn():
    def clockwise(angle):
        return np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])

    axes = clockwise(np.radians(30))  # takes north to the azimuth 30°
    matrix = clockwise(4e-5) @ axes @ np.diag([1 - 10e-6, 1 + 30e-6]) @ axes.T
    corners = places(3)[None]
    strain = triangle_strain(corners, corners @ matrix.T + OFFSET)
    found = [
        strain.largest,
        strain.smallest,
        strain.scale,
        strain.shear,
        strain.rotation,
        strain.area,
    ]
    assert 1e6 * np.ravel(found) == pytest.approx([30, -10, 10, 40, 40, 20], abs=1e-3)
    assert strain.azimuth == pytest.approx([30], abs=1e-3)
    tip = ellipse_outlines(strain, np.array([2.0]), 1e4)[0, 0]
    assert tip == pytest.approx(2 * np.exp(0.3) * np.array([0.5, np.sqrt(0.75)]), abs=1e-4)


def test_the_incircle_of_a_three_four_five_triangle():
    centres, radii = incircles(np.array([[[0.0, 0], [4, 0], [0, 3]]]))
    assert [*centres[0], *radii] == pytest.approx([1, 1, 1])


def test_a_degree_has_its_published_length():
    assert metres_per_degree(np.array(60.0)) == pytest.approx([55_800, 111_412], abs=1)
