import errno
import os
import subprocess
import sys

import numpy as np
import pytest

from terrafit.core.errors import Cancelled, InputError
from terrafit.formats.points.writing import write_points
from terrafit.formats.safe_output import check_writable, refuse_overwriting, safe_output


@pytest.fixture
def older(tmp_path):
    path = tmp_path / "Höhe über Meer.txt"
    path.write_text("older")
    return path


def test_the_file_and_its_sidecars_arrive_only_at_the_end(older):
    with safe_output(older) as aside:
        aside.write_text("newer")
        aside.with_suffix(".prj").write_text("crs")
        assert older.read_text() == "older"
    assert older.read_text() == "newer"
    assert sorted(file.suffix for file in older.parent.iterdir()) == [".prj", ".txt"]


@pytest.mark.parametrize(
    ("failure", "raised", "message"),
    [(Cancelled(), Cancelled, None), (OSError(errno.ENOSPC, "x"), InputError, "disk is full")],
)
def test_a_failure_leaves_the_older_file_alone(older, failure, raised, message):
    with pytest.raises(raised, match=message), safe_output(older) as aside:
        aside.write_text("half")
        raise failure
    assert older.read_text() == "older"
    assert list(older.parent.iterdir()) == [older]


def test_a_process_that_dies_while_writing_leaves_the_older_file_whole(older):
    script = (
        "import os, sys; from terrafit.formats.safe_output import safe_output\n"
        "with safe_output(sys.argv[1]) as aside: aside.write_text('half'); os._exit(9)"
    )
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    assert subprocess.run([sys.executable, "-c", script, older], env=environment).returncode == 9
    assert older.read_text() == "older"


@pytest.mark.parametrize("name", ["a.las", "a.laz", "a.csv"])
def test_a_disk_that_fills_up_leaves_the_older_file_whole(tmp_path, name):
    resource = pytest.importorskip("resource")
    (path := tmp_path / name).write_text("older")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, limits[1]))
    try:
        with pytest.raises(InputError, match=f"{name}: the disk .* full"):
            write_points(path, [np.random.default_rng(0).uniform(0, 1000, (20_000, 3))])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert path.read_text() == "older" and list(tmp_path.iterdir()) == [path]


def test_places_that_cannot_be_written_are_named(tmp_path, older):
    with pytest.raises(InputError, match="folder does not exist"):
        check_writable(tmp_path / "missing" / "dem.tif")
    with pytest.raises(InputError, match="folder does not exist"):
        check_writable(older / "dem.tif")
    with pytest.raises(InputError, match="is a folder"):
        check_writable(tmp_path)
    check_writable(older)
    assert list(tmp_path.iterdir()) == [older]


def test_an_input_is_not_overwritten_under_another_name(tmp_path, older):
    (tmp_path / "link").symlink_to(older)
    with pytest.raises(InputError, match="also an input"):
        refuse_overwriting([None, tmp_path / "link"], ["", older])
    with pytest.raises(InputError, match="Two outputs"):
        refuse_overwriting([tmp_path / "a", f"{tmp_path}/./a"], [])
    refuse_overwriting([tmp_path / "a", tmp_path / "b"], [older])
