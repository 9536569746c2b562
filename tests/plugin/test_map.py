"""Outputs as they arrive on the map."""

import itertools

import numpy as np
import pytest
from qgis.core import QgsProject, QgsRasterLayer

from terrafit.tests.ground import ORIGIN, surveyed
from terrafit.tests.layers import point_layer, write_raster
from terrafit.ui import styles
from terrafit.ui.stacking import Stack


@pytest.fixture
def project(qgis_app):
    yield QgsProject.instance()
    QgsProject.instance().removeAllMapLayers()


@pytest.fixture
def raster(tmp_path):
    def make(name):
        path = write_raster(tmp_path / f"{name}.tif", np.arange(9.0).reshape(3, 3), *ORIGIN, 1)
        return QgsRasterLayer(str(path), name)

    return make


@pytest.mark.parametrize("arrival", list(itertools.permutations(range(3))))
def test_the_stack_does_not_depend_on_the_order_of_loading(project, raster, arrival):
    project.addMapLayer(point_layer(surveyed(5), name="input"))
    outputs = [raster("DEM"), raster("variance"), point_layer(surveyed(5), name="flagged")]
    stack = Stack()
    for position in arrival:
        project.addMapLayer(outputs[position])
        if position == 0:
            styles.shaded_relief(outputs[0])
        stack.add(outputs[position], position)
    names = [node.layer().name() for node in project.layerTreeRoot().findLayers()]
    names.remove("input")
    assert names == ["flagged", "DEM (shading)", "DEM", "variance"] and project.count() == 5


def test_a_transformed_layer_looks_like_its_original(project, raster):
    pairs = [(raster("a"), raster("b")), (point_layer(surveyed(9)), point_layer(surveyed(9)))]
    for (original, copy), style in zip(pairs, (styles.relief, styles.arrows("x", "y", 1.0))):
        project.addMapLayers([original, copy])
        style(original)
        assert copy.renderer().type() != original.renderer().type()
        styles.like(original)(copy)
        assert copy.renderer().type() == original.renderer().type()
