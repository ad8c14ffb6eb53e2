"""The architecture's promises that import-linter does not hold, read off the source."""

import ast
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import rosterx

ROOT = Path(__file__).parent.parent
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]


FOLDERS = SETTINGS["package-dir"].values()
# Each brings in numba, scipy, matplotlib, joblib or ortools.
SLOW_TO_IMPORT = {
    "rosterx._engine.numba.compiler",
    "rosterx._frontend.studies",
    "rosterx._solving.bound.ceiling",
    "rosterx._solving.bound.frontier",
    "rosterx._study.conduct",
    "rosterx._study.report",
    "rosterx._study.statistics",
    "rosterx.plugins.cp_sat.phases",
}
NUMBAS_OWN = {"_cache", "_getvalue", "_rebuild", "_reduce"}


def trees(*folders):
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        yield path, ast.parse(path.read_text(encoding="utf-8"))


def imports(folder):
    """(file, module, name) for all that the folder imports from rosterx."""
    for path, tree in trees(folder):
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("rosterx"):
                yield from ((path.name, node.module, alias.name) for alias in node.names)


def test_the_command_line_uses_core_through_its_doors():
    used = {module for _, module, _ in imports("cli") if module.startswith("rosterx._")}
    assert used == {"rosterx._frontend", "rosterx._frontend.studies"}


def test_no_module_takes_anothers_underscore_names():
    taken = [each for folder in FOLDERS for each in imports(folder) if re.match("_[a-z]", each[2])]
    for path, tree in trees(*FOLDERS):
        defined = set(re.findall(r"(?:def |self\.|cls\.|^ +)(_\w+)", path.read_text("utf-8"), re.M))
        taken += [
            (path.name, node.attr)
            for node in ast.walk(tree)
            if isinstance(node, ast.Attribute) and re.match("_[a-z]", node.attr)
            if node.attr not in defined | {"_asdict", "_replace", "_exit"} | NUMBAS_OWN
        ]
    assert taken == []


def test_an_import_inside_a_function_is_a_door_or_saves_start_up_time():
    inside = {
        (path.name, node.module)
        for path, tree in trees(*FOLDERS)
        for function in ast.walk(tree)
        if isinstance(function, ast.FunctionDef)
        for node in ast.walk(function)
        if isinstance(node, ast.ImportFrom) and node.module.startswith("rosterx")
    }
    # The entry point first tunes the garbage collector, which shortens the imports.
    doors = {each for each in inside if each[0] == "result.py" or each[1] == "rosterx.cli.app"}
    assert {module for _, module in inside - doors} == SLOW_TO_IMPORT


def test_starting_up_imports_no_heavy_library():
    program = "import sys, rosterx.cli.app; rosterx.load('TA84M'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    heavy = {"numba", "scipy", "matplotlib", "joblib", "ortools", "jinja2", "xlsxwriter"}
    assert (heavy | SLOW_TO_IMPORT) & set(loaded.stdout.split()) == set()


@pytest.mark.parametrize("folder", ["plugins", "instances"])
def test_built_in_plugins_use_only_public_names(folder):
    outside = [each for each in imports(folder) if not each[1].startswith(f"rosterx.{folder}")]
    assert outside
    assert [each for each in outside if each[1] != "rosterx" or each[2] not in rosterx.__all__] == []


def test_every_package_goes_into_the_wheel():
    found = {
        ".".join([package, *path.parent.relative_to(ROOT / folder).parts])
        for package, folder in SETTINGS["package-dir"].items()
        for path in (ROOT / folder).rglob("*.py")
    }
    assert found == set(SETTINGS["packages"])


def test_every_public_name_is_in_the_docs():
    docs = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    assert [name for name in rosterx.__all__ if name not in docs] == []
