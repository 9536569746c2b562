"""Areas and WKB against GEOS and QGIS's own geometry."""

import numpy as np
import pytest
from qgis.core import QgsGeometry, QgsPointXY

from terrafit.core.grid import Grid
from terrafit.jobs import shapes
from terrafit.jobs.area import Area


def from_wkb(wkb):
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry


def star(random, centre, smallest, largest):
    angles = np.linspace(0, 2 * np.pi, 17, endpoint=False)[:: random.choice([-1, 1])]
    radii = random.uniform(smallest, largest, (17, 1))
    return centre + radii * np.column_stack([np.cos(angles), np.sin(angles)])


@pytest.mark.parametrize("seed", range(4))
def test_overlapping_polygons_with_holes_hold_what_geos_says(qgis_app, seed):
    random = np.random.default_rng(seed)
    centres = random.uniform(-8, 8, (3, 2)) + (2_600_000, 1_200_000)
    polygons = [[star(random, centre, 6, 12), star(random, centre, 1, 4)] for centre in centres]
    each = [from_wkb(wkb) for wkb in shapes.multipolygons([[part] for part in polygons]).wkb]
    union = QgsGeometry.unaryUnion(each)
    grid = Grid.covering(2_599_990, 1_199_978, 2_600_022, 1_200_010, 0.8)
    expected = np.array([union.contains(QgsPointXY(*at)) for at in grid.centres()])

    area = Area(polygons)

    assert 0.1 < expected.mean() < 0.9
    assert np.array_equal(area.contains(grid.centres()), expected)
    assert np.array_equal(area.cells(grid).ravel(), expected)
    assert area.size == pytest.approx(sum(part.area() for part in each))


def test_a_cell_on_a_shared_edge_counts_once():
    grid = Grid.covering(0, 0, 4, 4, 1)
    lower, upper = (Area([[np.array([(0.0, 0), corner, (4, 4)])]]) for corner in ((4, 0), (0, 4)))
    assert (lower.cells(grid) ^ upper.cells(grid)).all()


@pytest.mark.parametrize(
    ("wkt", "expected"),
    [
        ("PointM(1 2 9)", [(1, 2, np.nan)]),
        ("PointZM(1 2 3 9)", [(1, 2, 3)]),
        ("Point25D(1 2 3)", [(1, 2, 3)]),
        ("MultiPointZ((1 2 3), (4 5 6))", [(1, 2, 3), (4, 5, 6)]),
        ("PolygonZ((0 0 1, 1 0 2, 0 1 3, 0 0 1))", [(0, 0, 1), (1, 0, 2), (0, 1, 3)]),
        ("CompoundCurveZ(CircularStringZ(0 0 1, 1 1 2, 2 0 3))", [(0, 0, 1), (1, 1, 2), (2, 0, 3)]),
        (
            "GeometryCollectionZ(PointZ(1 2 5), MultiLineStringZ((0 0 1, 1 1 2)))",
            [(1, 2, 5), (0, 0, 1), (1, 1, 2)],
        ),
    ],
)
def test_vertices_of_every_kind_of_geometry(qgis_app, wkt, expected):
    wkb = bytes(QgsGeometry.fromWkt(wkt).asWkb())
    xyz, rows = shapes.vertices([wkb, b"", wkb])
    np.testing.assert_array_equal(xyz, expected * 2)
    assert rows.tolist() == [0] * len(expected) + [2] * len(expected)


def test_qgis_reads_the_shapes(qgis_app):
    ring = np.array([(0.0, 0), (2, 0), (0, 2)])
    assert from_wkb(shapes.points(np.array([(1.0, 2, 0)])).wkb[0]).asWkt().endswith("Z (1 2 0)")
    assert from_wkb(shapes.lines([ring]).wkb[0]).asWkt() == "LineString (0 0, 2 0, 0 2)"
    assert from_wkb(shapes.polygons([ring]).wkb[0]).asWkt() == "Polygon ((0 0, 2 0, 0 2, 0 0))"
