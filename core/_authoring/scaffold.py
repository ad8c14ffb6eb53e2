"""Writes a new plugin package from the templates."""

import keyword
import re
import shutil
from pathlib import Path
from string import Template

from rosterx._base.errors import InputError, unknown_name
from rosterx._plugins.hooks import HOOK_BY_KIND
from rosterx._plugins.registry import registry

_TRY_IT = {
    "neighborhood": "rosterx compare --plugin $name --plugin hill-climbing",
    "acceptance": "rosterx compare --plugin $name --plugin hill-climbing",
    "objective": "rosterx run --objective $name",
    "rule": "rosterx run --rules $package/rules.toml",
}
_IMPORTED = {
    "Acceptance",
    "Change",
    "Context",
    "Line",
    "Move",
    "Neighborhood",
    "Objective",
    "Random",
    "Roster",
    "Rule",
    "Search",
}


def write_package(name: str, kind: str, parent: Path) -> tuple[Path, str]:
    """Returns the new folder, and a command that tries the plugin once it is installed."""
    if kind not in _TRY_IT:
        raise unknown_name("kind", kind, _TRY_IT)
    if not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", name):
        raise InputError(
            f"'{name}' cannot name a plugin. Use lower-case letters, digits and hyphens, as in night-swap."
        )
    for entry in registry().entries:
        if entry.name == name:
            raise InputError(
                f"{entry.package} already has a {entry.kind} called '{name}'. Choose another name."
            )
    words = re.split("[-_]", name)
    class_name = "".join(map(str.capitalize, words))
    values = {
        "name": name,
        "kind": kind,
        "package": "-".join(["rosterx", *words]),
        "module": "_".join(["rosterx", *words]),
        "Class": f"My{class_name}"
        if class_name in _IMPORTED or keyword.iskeyword(class_name)
        else class_name,
        "hook": HOOK_BY_KIND[kind],
    }
    values["try_it"] = Template(_TRY_IT[kind]).substitute(values)
    files = {
        "pyproject.toml": "pyproject.toml",
        "README.md": "README.md",
        f"{values['module']}.py": f"{kind}.py",
        f"test_{values['module']}.py": "test.py",
        **({"rules.toml": "rules.toml"} if kind == "rule" else {}),
    }
    folder = parent / values["package"]
    try:
        folder.mkdir()
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    try:
        for target, template in files.items():
            text = (Path(__file__).parent / "templates" / f"{template}.in").read_text(encoding="utf-8")
            (folder / target).write_text(Template(text).substitute(values), encoding="utf-8")
    except OSError as error:
        shutil.rmtree(folder, ignore_errors=True)
        raise InputError(f"Cannot write in {folder}: {error.strerror}.") from None
    return folder, values["try_it"]
