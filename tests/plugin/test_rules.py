"""What QGIS's plugin repository asks of the ZIP, and what older and newer QGIS ask of its code."""

import ast
import configparser
import enum
import importlib
import re
import runpy
import subprocess
import sys
import zipfile
from pathlib import Path, PurePosixPath

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILDER = runpy.run_path(str(ROOT / "scripts" / "build_zip.py"))
SOURCES = [path for path in BUILDER["shipped_files"]() if path.suffix == ".py"]

GONE_IN_QT6 = {"exec_", "QRegExp", "QDesktopWidget", "QTextCodec", "toTime_t", "fromTime_t"}
GUARDED_BY_VERSION = {"QVariant.String"}


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    with zipfile.ZipFile(BUILDER["build"](tmp_path_factory.mktemp("zip") / "a.zip")) as opened:
        yield opened


def test_the_zip_is_one_small_folder_without_tests_or_hidden_files(archive):
    paths = [PurePosixPath(name) for name in archive.namelist()]
    assert {path.parts[0] for path in paths} == {"terrafit"}
    assert {"__init__.py", "metadata.txt", "LICENSE"} <= {path.parts[1] for path in paths}
    unwanted = re.compile(r"\..*|tests|__pycache__|.*\.(pyc|so|dll|exe|sh)")
    assert not [path for path in paths if any(map(unwanted.fullmatch, path.parts))]
    assert Path(archive.filename).stat().st_size < 2_000_000


def test_no_file_of_a_shipped_folder_is_left_out():
    folders = [ROOT / name for name in BUILDER["FOLDERS"]]
    files = {path for folder in folders for path in folder.rglob("[!.]*.*") if path.is_file()}
    assert {path for path in files if path.suffix != ".pyc"} <= set(BUILDER["shipped_files"]())


def test_the_metadata_are_whole_and_agree_with_the_package(archive):
    parser = configparser.ConfigParser()
    parser.read_string(archive.read("terrafit/metadata.txt").decode())
    general = parser["general"]
    assert all(general[key] for key in ("name", "description", "about", "author"))
    assert (general["qgisMinimumVersion"], general["qgisMaximumVersion"]) == ("3.22", "4.99")
    assert general.getboolean("hasProcessingProvider")
    assert f"terrafit/{general['icon']}" in archive.namelist()
    assert f'\nversion = "{general["version"]}"\n' in (ROOT / "pyproject.toml").read_text()


def test_the_repositorys_security_scan_finds_nothing():
    # B311 takes any NumPy generator named `random` for the standard library's.
    bandit = [sys.executable, "-m", "bandit", "--quiet", "--skip=B311"]
    scan = subprocess.run([*bandit, *SOURCES], capture_output=True, text=True)
    assert scan.returncode == 0, scan.stdout + scan.stderr


def faults_in_shipped_code(find):
    found = ((path, find(path.read_text(encoding="utf-8"))) for path in SOURCES)
    return {str(path.relative_to(ROOT)): faults for path, faults in found if faults}


def python_39_faults(source):
    """Newer syntax raises. `X | Y` of types parses in 3.9, and fails wherever it is evaluated."""
    tree = ast.parse(source, feature_version=(3, 9))
    postponed = set()
    if "from __future__ import annotations" in source:
        for node in ast.walk(tree):
            for hint in (getattr(node, "annotation", None), getattr(node, "returns", None)):
                postponed.update(ast.walk(hint) if hint else ())
    types = {"None", "int", "float", "str", "bytes", "bool", "Path", "Floats"}
    return [
        ast.unparse(node)
        for node in ast.walk(tree)
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.BitOr) and node not in postponed
        if types & {ast.unparse(node.left), ast.unparse(node.right)}
    ]


def qt6_faults(source):
    """Enum members reached without their enum's name, and what Qt 6 dropped."""
    tree, classes, faults = ast.parse(source), {}, []
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and not node.level:
            if node.module.startswith("PyQt"):
                faults.append(node.module)
            elif node.module.startswith("qgis."):
                module = importlib.import_module(node.module)
                classes.update(
                    {name.asname or name.name: getattr(module, name.name) for name in node.names}
                )
                faults += [name.name for name in node.names if name.name in GONE_IN_QT6]
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            member = getattr(classes.get(getattr(node.value, "id", "")), node.attr, None)
            unscoped = isinstance(member, (int, enum.Enum)) and type(member) not in (int, bool)
            if node.attr in GONE_IN_QT6 or unscoped:
                faults.append(ast.unparse(node))
    return [fault for fault in faults if fault not in GUARDED_BY_VERSION]


def test_the_code_has_the_syntax_of_python_39():
    assert python_39_faults("def f(a: int | None): ...") == ["int | None"]
    assert faults_in_shipped_code(python_39_faults) == {}


def test_the_code_calls_only_what_python_39_has():
    vermin = [sys.executable, "-c", "import vermin; vermin.main()"]
    options = ["--target=3.9-", "--violations", "--no-tips", "--processes=1"]
    scan = subprocess.run([*vermin, *options, *SOURCES], capture_output=True, text=True)
    assert scan.returncode == 0, scan.stdout + scan.stderr


def test_the_code_is_ready_for_qt6():
    old = "from qgis.PyQt.QtCore import Qt\nQt.red, Qt.GlobalColor.red, dialog.exec_()"
    assert sorted(qt6_faults(old)) == ["Qt.red", "dialog.exec_"]
    assert faults_in_shipped_code(qt6_faults) == {}
