"""Flags are the algorithms' parameters, and bad input gets one message and status 2."""

import math
import re
import resource
import shlex
from pathlib import Path

import numpy as np
import pytest

from terrafit.cli.commands import COMMANDS
from terrafit.cli.main import parse
from terrafit.cli.options import THREADS, Kind
from terrafit.core.errors import InputError
from terrafit.formats.points.writing import write_points
from terrafit.tests.ground import surveyed
from terrafit.tests.layers import point_layer, saved

each_command = pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.name)


@each_command
def test_the_options_are_the_parameters_of_qgis(command, qgis_app):
    algorithm = qgis_app.processingRegistry().algorithmById(f"terrafit:{command.name}")
    parameters = {
        parameter.name(): parameter
        for parameter in algorithm.parameterDefinitions()
        if not parameter.name().endswith(("_FILES", "_CLOUD"))
    }
    options = [option for option in (*command.options, THREADS) if option.shared]
    assert [option.name for option in options] == list(parameters)
    for option, parameter in zip(options, parameters.values()):
        assert option.is_output == parameter.isDestination()
        if option.kind in (Kind.NUMBER, Kind.INTEGER, Kind.FLAG, Kind.CHOICE):
            assert option.default == parameter.defaultValue(), option.name
        if option.kind is Kind.CHOICE:
            assert len(option.choices) == len(parameter.options()), option.name
        if option.kind in (Kind.NUMBER, Kind.INTEGER):
            limits = parameter.minimum(), parameter.maximum()
            limits = [v if abs(v) < 2e9 else math.copysign(math.inf, v) for v in limits]
            assert [option.least, option.most] == limits, option.name


@each_command
def test_the_examples_of_the_help_and_the_manual_are_understood(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        parse([command.name, "--help"])
    shown = capsys.readouterr().out.partition("examples:")[2]
    manual = (Path(__file__).resolve().parents[2] / "docs/command-line.md").read_text()
    for text in (shown, manual):
        lines = re.findall(rf"^ *terrafit ({command.name} .*)", text.replace("\\\n", ""), re.M)
        assert lines and all(
            parse(shlex.split(line, comments=True))[0] is command for line in lines
        )


@pytest.mark.parametrize(
    "line, expected",
    [
        ("dem a b -o x.tif c", {"INPUT": ["a", "b", "c"]}),
        ("dem --input-files a --input-files b -o x.tif", {"INPUT": ["a", "b"]}),
        ("dem a -o x.tif --kernel Matérn --blunders 1", {"KERNEL": 1, "BLUNDERS": 1}),
        ("dem a -o x.tif --no-follow-ground", {"FOLLOW_GROUND": False}),
        ("register a b -o c", {"FIXED": ["a"], "MOVING": ["b"]}),
        ("register a b --moving c", {"FIXED": ["a", "b"], "MOVING": ["c"]}),
        ("change a b --base-level 0 -o x.tif", {"BEFORE": None, "AFTER": ["a", "b"]}),
    ],
)
def test_words_find_their_parameters(line, expected):
    values = parse(line.split())[1]
    assert {name: values[name] for name in expected} == expected


@pytest.mark.parametrize(
    "line, message",
    [
        ("grid a", "invalid choice"),
        ("dem a", "-o/--output"),
        ("dem -o x.tif", "No file is given for --input"),
        ("dem a -o x.tif --cell-size 0,5", "decimal point"),
        ("dem a -o x.tif --cell-size nan", "decimal point"),
        ("dem a -o x.tif --cell-size -1", "at least 0"),
        ("dem a -o x.tif --seed 1.5", "whole number"),
        ("dem a -o x.tif --kernel cubic", "one of automatic, matern"),
        ("dem a -o x.tif --cell 1", "unrecognized"),
        ("register a b c -o x.laz", "--fixed and --moving"),
        ("change a -o x.tif", "No file is given for --after"),
    ],
)
def test_wrong_words_are_named(line, message):
    with pytest.raises(InputError, match=message):
        parse(line.split())


@pytest.mark.parametrize(
    "line, message",
    [
        ("dem missing.laz -o dem.tif", "missing.laz does not exist"),
        ("dem cut.laz -o dem.tif", "cut.laz"),
        ("dem dem.tif -o dem.tif", "also an input"),
        ("dem dem.tif -o new.tif", "Cannot read dem.tif as a raster"),
        ("dem survey.laz -o dem.png", "End the name with .tif"),
        ("dem survey.laz -o nowhere/dem.tif", "folder does not exist"),
        ("dem survey.laz -o dem.tif --crs Bern", 'CRS "Bern" is not known'),
        ("dem survey.laz -o dem.tif --cell-size 0.0001", "too many cells"),
        ("dem survey.laz -o dem.tif --extent 1,0,0,1", "west,east,south,north"),
        ("dem survey.laz -o dem.tif --mask flat.gpkg", "holds no polygons"),
        ("dem flat.gpkg -o dem.tif", "numeric fields are: height"),
        ("dem flat.gpkg|layername=other -o dem.tif", "flat.gpkg|layername=flat"),
        ("transform survey.laz --model dem.tif -o moved.laz", "dem.tif"),
    ],
)
def test_bad_input_ends_with_one_message(line, message, refused, tmp_path, qgis_app):
    xyz = surveyed()
    write_points(tmp_path / "survey.laz", [xyz])
    (tmp_path / "cut.laz").write_bytes((tmp_path / "survey.laz").read_bytes()[:-900])
    (tmp_path / "dem.tif").write_text("an older file")
    saved(point_layer(xyz[:, :2], height=xyz[:, 2]), tmp_path / "flat.gpkg")
    assert message in refused(*line.split())


@pytest.mark.parametrize("outputs", ["--cell-size 0.2", "--cell-size 20 --flagged flagged.gpkg"])
def test_a_full_disk_leaves_the_older_file_whole(outputs, refused, tmp_path):
    np.savetxt(tmp_path / "survey.xyz", surveyed(100), "%.3f")
    (tmp_path / "dem.tif").write_text("an older file")

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    words = "-B", "-m", "terrafit.cli", "dem", "survey.xyz", "-o", "dem.tif", *outputs.split()
    assert "Cannot write" in refused(*words, program="python", preexec_fn=small_disk)
