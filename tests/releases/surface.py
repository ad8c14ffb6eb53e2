"""Describes all that the installed rosterx offers. To pin a release: python surface.py > NAME/surface.json"""

import inspect
import json
import sys

import typer
from typer.testing import CliRunner

import rosterx
import rosterx.instances
from rosterx.cli.app import app


def arguments_of(function):
    def described(argument):
        default = None if argument.default is argument.empty else repr(argument.default)
        return [argument.name, argument.kind.name, "a marker" if " at 0x" in (default or "") else default]

    try:
        listed = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [described(each) for each in listed if not each.name.startswith("_")]


def names():
    """Each public name and attribute, with its arguments if it can be called."""
    found = {}
    for module in (rosterx, rosterx.instances):
        for name in module.__all__:
            item, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = arguments_of(item) if callable(item) else None
            if inspect.isclass(item):
                own = {each for base in item.__mro__ if "rosterx" in base.__module__ for each in vars(base)}
                own |= set(getattr(item, "__dataclass_fields__", ()))
                for each in sorted(each for each in own if not each.startswith("_")):
                    value = getattr(item, each, None)
                    found[f"{path}.{each}"] = arguments_of(value) if inspect.isroutine(value) else None
    return found


def bases():
    classes = {name: item for name in rosterx.__all__ if inspect.isclass(item := getattr(rosterx, name))}
    return {
        name: [base.__name__ for base in item.__mro__[1:] if base in classes.values() or is_builtin(base)]
        for name, item in classes.items()
    }


def is_builtin(base):
    return base.__module__ == "builtins"


def commands():
    """For each command, its flags and whether each takes a value, repeats or is required."""
    root = typer.main.get_command(app)
    found = {}
    for name, command in {"": root, **root.commands}.items():
        places = iter(range(1, 100))
        found[name] = {
            flag if flag.startswith("-") else f"argument {next(places)}": {
                "takes_value": not getattr(each, "is_flag", False),
                "repeats": each.multiple or each.nargs != 1,
                "required": each.required,
            }
            for each in command.params
            for flag in each.opts
        }
    return found


def plugins():
    """The built-ins by kind and name, with their parameters."""
    listed = json.loads(CliRunner().invoke(app, ["plugins", "--json"]).stdout)
    return {
        f"{each['kind']} {each['name']}": {one["name"]: one["default"] is None for one in each["parameters"]}
        for each in listed
        if each["package"] == "rosterx"
    }


if __name__ == "__main__":
    parts = {"names": names(), "bases": bases(), "commands": commands(), "plugins": plugins()}
    # A line for each entry, so that the file can be read and searched.
    blocks = (
        f'"{part}": {{\n'
        + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items())
        + "\n}"
        for part, entries in parts.items()
    )
    sys.stdout.write("{\n" + ",\n".join(blocks) + "\n}\n")
