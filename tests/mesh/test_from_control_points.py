"""The whole way, from control points to moved data, in each kind of CRS."""

import numpy as np
import pytest

from terrafit.benchmarks.mesh_peers import by_proj
from terrafit.core.ellipsoid import metres_per_degree
from terrafit.tests.layers import point_layer, read_features
from terrafit.tests.mesh.fields import OFFSET, SQUARE, Waves, places

DEGREE, FOOT = metres_per_degree(np.array(60.0)), np.full(2, 1200 / 3937)


@pytest.mark.parametrize(
    ("old", "new", "tolerance"),
    [
        (("EPSG:4273", (9, 60), DEGREE), ("EPSG:4258", (8.995, 60.001), DEGREE), 0.01),
        (("EPSG:2227", (6e6, 2e6), FOOT), ("EPSG:2227", (6e6, 2e6), FOOT), 0.01 * 3937 / 1200),
        ((None, (1000, 5000), 1), ("EPSG:2056", (2.6e6, 1.2e6), 1), 0.01),
    ],
    ids=["degrees", "feet", "local"],
)
def test_model_mesh_and_proj_agree(run, tmp_path, old, new, tolerance):
    source = old[1] + (places(30) - SQUARE[0]) / old[2]
    target = new[1] + (Waves().forward(places(30)) - OFFSET - SQUARE[0]) / new[2]
    model, mesh = tmp_path / "model.terrafit", tmp_path / "mesh.terrafit"
    control = point_layer(source, old[0], x=target[:, 0], y=target[:, 1])
    run(
        "distortion",
        INPUT=control,
        TARGET_X="x",
        TARGET_Y="y",
        TARGET_CRS=new[0],
        OUTPUT_MODEL=model,
    )
    triangles = read_features(
        run("triangles", MODEL=model, TOLERANCE=tolerance, OUTPUT_MODEL=mesh)["OUTPUT"]
    )
    assert np.abs(triangles["scale"]).max() < 3000

    xy = np.random.default_rng(0).dirichlet([0.1] * 30, 300) @ source
    by_model, by_mesh = (
        run("transform", INPUT=point_layer(xy, old[0]), MODEL=path) for path in (model, mesh)
    )
    assert by_mesh.layer("OUTPUT").crs().authid() == new[0]
    exact, linear = (
        read_features(outcome["OUTPUT"])["xyz"][:, :2] for outcome in (by_model, by_mesh)
    )
    assert 0.004 < np.hypot(*((exact - linear) * new[2]).T).max() <= 0.01
    pipeline = run("exporttransformation", MODEL=mesh, OUTPUT=tmp_path / "mesh.json")["PIPELINE"]
    assert np.abs((by_proj(pipeline, xy) - linear) * new[2]).max() < 1e-6
    back = run("transform", INPUT=by_model["OUTPUT"], MODEL=model, INVERSE=True)
    assert np.abs((read_features(back["OUTPUT"])["xyz"][:, :2] - xy) * old[2]).max() < 1e-5
