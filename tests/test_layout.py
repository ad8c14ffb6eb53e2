"""The architecture's promises, read off the source."""

import ast
import tomllib
from pathlib import Path

import pytest

import rosterx

ROOT = Path(__file__).parent.parent
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]


def imports(folder):
    """(file, module, name) for all that the folder imports from rosterx."""
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("rosterx"):
                yield from ((path.name, node.module, alias.name) for alias in node.names)


def test_core_imports_none_of_the_other_three():
    outer = ("rosterx.plugins", "rosterx.cli", "rosterx.instances")
    assert [each for each in imports("core") if f"{each[1]}.{each[2]}".startswith(outer)] == []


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
