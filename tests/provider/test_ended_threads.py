"""A CRS outlives the thread of the run that made it. QGIS ends idle threads after half a minute."""

import time

import numpy as np
import pyproj
import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext
from qgis.PyQt.QtCore import QThread

from terrafit.jobs import shapes
from terrafit.processing_provider import parameters as p
from terrafit.processing_provider.algorithm import Algorithm
from terrafit.processing_provider.geodesy import QgisGeodesy


class OnePoint(Algorithm):
    def declare(self):
        return [p.crs("CRS", "CRS"), p.vector_output("OUTPUT", "Point")]

    def compute(self, run):
        run.write_features("OUTPUT", shapes.points(np.zeros((1, 2))), {}, run.crs("CRS"))
        return {}


def on_a_thread_that_ends(task):
    results, thread = [], QThread()
    thread.run = lambda: results.append(task())
    thread.start()
    thread.wait()
    time.sleep(0.2)  # its PROJ context goes after `wait` returns
    return results[0]


@pytest.mark.parametrize("crs", ["EPSG:3067", "PROJ:+proj=tmerc +lon_0=7.25 +ellps=GRS80"])
def test_a_temporary_output_keeps_its_crs(run, crs):
    outcome = on_a_thread_that_ends(lambda: run(OnePoint(), CRS=crs, OUTPUT="TEMPORARY_OUTPUT"))
    assert "Transverse_Mercator" in outcome.layer("OUTPUT").crs().toWkt()


def test_a_crs_that_another_thread_left_behind_is_known_and_transforms(qgis_app):
    geodesy = QgisGeodesy(QgsCoordinateTransformContext())
    utm, degrees = geodesy.describe("EPSG:32719"), geodesy.describe("EPSG:4326")

    def make():
        return QgsCoordinateReferenceSystem.fromWkt(utm.horizontal_wkt)

    left = on_a_thread_that_ends(make)
    assert "EPSG:32719" in geodesy.of(left).name
    place = (400_000.0, 6_000_000.0)
    truth = pyproj.Transformer.from_crs(32719, 4326, always_xy=True).transform(*place)
    np.testing.assert_allclose(geodesy.transform(np.array([place]), utm, degrees), [truth])
