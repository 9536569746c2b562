"""The command as users get it: installed by pip, outside the checkout and apart from QGIS.

TERRAFIT_COMMAND may name a `terrafit` that is installed with Dask already, to spare the time.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from terrafit.benchmarks.blocks_support import Installed, clean_environment

ROOT = Path(__file__).resolve().parents[2]


def call(*words, **options):
    command = list(map(str, words))
    done = subprocess.run(
        command, env=clean_environment(), capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """The working tree as a git repository of another name."""
    copy = tmp_path_factory.mktemp("source") / "a-clone"
    unwanted = shutil.ignore_patterns(".*", "build", "dist", "__pycache__", "*.egg-info")
    shutil.copytree(ROOT, copy, ignore=unwanted)
    author = "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"
    for words in (["init"], ["add", "."], [*author, "commit", "-m", "Test"]):
        call("git", *words, cwd=copy)
    return copy


@pytest.fixture(scope="session")
def install(tmp_path_factory):
    """`install(requirement)` gives the programs of a new virtual environment."""
    folders = []

    def into_new_environment(requirement):
        folders.append(tmp_path_factory.mktemp("environment"))
        call(sys.executable, "-m", "venv", folders[-1])
        call(folders[-1] / "bin/pip", "install", "--no-compile", requirement)
        return folders[-1] / "bin"

    yield into_new_environment
    for folder in folders:
        shutil.rmtree(folder)


@pytest.fixture(scope="session")
def programs(request, tmp_path_factory):
    if given := os.environ.get("TERRAFIT_COMMAND"):
        return Path(given).absolute().parent
    wheels, source = tmp_path_factory.mktemp("wheel"), request.getfixturevalue("repository")
    call(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", wheels, source)
    (wheel,) = wheels.glob("*.whl")
    return request.getfixturevalue("install")(f"{wheel}[cluster]")


@pytest.fixture
def terrafit(programs, tmp_path):
    """Runs the command in the test's folder."""
    return Installed(programs, tmp_path)


@pytest.fixture
def refused(terrafit):
    """The message of a command that must end with status 2, and leave the folder as it was."""

    def message(*words, **options):
        before = {path: path.read_bytes() for path in terrafit.folder.iterdir() if path.is_file()}
        done = terrafit.attempt(*words, **options)
        assert done.returncode == 2 and not done.stdout, done.stderr
        assert "Traceback" not in done.stderr and done.stderr.count("terrafit: error:") == 1
        after = {path: path.read_bytes() for path in terrafit.folder.iterdir() if path.is_file()}
        assert after == before and not list(terrafit.folder.glob(".terrafit-*"))
        return done.stderr.partition("terrafit: error: ")[2]

    return message
