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
    "selection": "rosterx run --selection $name",
    "construction": "rosterx run --construction $name",
    "objective": "rosterx run --objective $name",
    "line-objective": 'rosterx run --objective "both+0.01*$name"',
    "rule": "rosterx run --rules $package/rules.toml",
    "crew-rule": "rosterx run example-air --rules $package/rules.toml",
}


def _template(name: str) -> str:
    return (Path(__file__).parent / "templates" / f"{name}.in").read_text(encoding="utf-8")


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
    imported = re.findall(r"\w+", " ".join(re.findall("import (.*)", _template(f"{kind}.py"))))
    hook_kind = kind.rpartition("-")[2]
    values = {
        "name": name,
        "kind": kind.replace("-", " "),
        "package": "-".join(["rosterx", *words]),
        "module": "_".join(["rosterx", *words]),
        "Class": f"My{class_name}" if class_name in imported or keyword.iskeyword(class_name) else class_name,
        "hook": HOOK_BY_KIND[hook_kind],
        "most": "4" if kind == "rule" else "1",
    }
    values["try_it"] = Template(_TRY_IT[kind]).substitute(values)
    files = {
        "pyproject.toml": "pyproject.toml",
        "README.md": "README.md",
        f"{values['module']}.py": f"{kind}.py",
        f"test_{values['module']}.py": "test.py",
        **({"rules.toml": "rules.toml"} if hook_kind == "rule" else {}),
    }
    folder = parent / values["package"]
    try:
        folder.mkdir()
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    try:
        for target, template in files.items():
            (folder / target).write_text(Template(_template(template)).substitute(values), encoding="utf-8")
    except OSError as error:
        shutil.rmtree(folder, ignore_errors=True)
        raise InputError(f"Cannot write in {folder}: {error.strerror}.") from None
    return folder, values["try_it"]
