import numpy as np
import pytest
from osgeo import ogr

from terrafit.core.errors import InputError
from terrafit.core.moving.boundaries import find_junctions
from terrafit.formats.vectors.wkb import Geometries

SHAPES = {
    "POLYGON ((0 0,4 0,4 3,0 0),(2 0.5,3 1.5,3 0.5,2 0.5))": 5.5,
    "CURVEPOLYGON (CIRCULARSTRING (0 0,2 0,0 0))": np.pi,
    "CURVEPOLYGON Z (COMPOUNDCURVE Z (CIRCULARSTRING Z (0 0 1,1 -1 2,2 0 3),"
    "(2 0 3,1 5 1,0 0 1)))": 5 + np.pi / 2,
    "MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE ((0 4,0 0,2 0,2 4),CIRCULARSTRING (2 4,1 3,0 4))),"
    "((5 5,6 5,6 6,5 5)))": 8.5 - np.pi / 2,
    "CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (3 4,-4 -3,3 -4),(3 -4,3 4)))": 25
    * np.arccos(-0.6)
    + 12,
    "GEOMETRYCOLLECTION M (POINT M (1 2 3),LINESTRING M (0 0 1,5 5 2))": 0,
    "TIN Z (((0 0 0,1 0 0,0 1 0,0 0 0)))": 0.5,
    "MULTIPOINT ZM ((1 2 3 4),(5 6 7 8))": 0,
}


@pytest.mark.parametrize("order", [ogr.wkbNDR, ogr.wkbXDR])
def test_areas_bounds_and_moves_of_every_type(order):
    shapes = [ogr.CreateGeometryFromWkt(wkt) for wkt in SHAPES]
    geometries = Geometries([bytes(shape.ExportToIsoWkb(order)) for shape in shapes])
    moved = geometries.coordinates + [2e6, 1e6, 10]
    assert geometries.rings.areas(moved, len(shapes)) == pytest.approx(list(SHAPES.values()))
    envelopes = np.array([shape.GetLinearGeometry(0.1).GetEnvelope() for shape in shapes])
    assert geometries.bounds(geometries.coordinates) == pytest.approx(envelopes, abs=1e-4)
    last = ogr.CreateGeometryFromWkb(geometries.moved_to(moved)[-1])
    assert last.ExportToIsoWkt() == "MULTIPOINT ZM ((2000001 1000002 13 4),(2000005 1000006 17 8))"


@pytest.mark.parametrize("cut", [3, 12, 40])
def test_a_cut_off_geometry_is_refused(cut):
    whole = bytes(ogr.CreateGeometryFromWkt(next(iter(SHAPES))).ExportToIsoWkb())
    with pytest.raises(InputError, match="feature 1 cannot be read"):
        Geometries([whole[:cut], whole])


@pytest.mark.parametrize("seed", range(3))
def test_junctions_match_whole_number_arithmetic(seed):
    xy = np.random.default_rng(seed).integers(0, 15, (120, 2))
    expected = set()
    for edge in range(119):
        side, offsets = xy[edge + 1] - xy[edge], xy - xy[edge]
        on = (side[0] * offsets[:, 1] == side[1] * offsets[:, 0]) & (offsets @ side > 0)
        expected |= {(edge, *place) for place in xy[on & (offsets @ side < side @ side)].tolist()}
    found = find_junctions(0.1 * xy + 2_600_000, np.arange(119))
    places = np.rint(10 * (found.places - 2_600_000)).tolist()
    assert {(edge, *place) for edge, place in zip(found.edges, places)} == expected
    assert len(found.edges) == len(expected) > 20
