"""Whatever a release offered by name is still offered, and can be called as it was."""

import json
from pathlib import Path

import pytest
from releases import surface

RELEASES = {
    path.parent.name: json.loads(path.read_text()) for path in Path(__file__).parent.glob("*/surface.json")
}
release = pytest.mark.parametrize("then", RELEASES.values(), ids=RELEASES)

# Plugins define these, so they may not even gain an optional argument.
DEFINED_BY_PLUGINS = ("Neighborhood", "Acceptance", "Objective", "Rule", "Technique", "Solver", "Format")


def breaks(then, now):
    """How calls that fitted the arguments `then` could fail or change `now`."""
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(now)}
    for place, (name, kind, default) in enumerate(then):
        if name not in by_name:
            yield f"{name} is gone"
            continue
        new_place, new_kind, new_default = by_name.pop(name)
        if kind != "KEYWORD_ONLY" and (new_place, new_kind) != (place, kind):
            yield f"{name} has moved"
        if default is not None and new_default != default:
            yield f"{name} has another default"
    for name, (_, kind, default) in by_name.items():
        if default is None and not kind.startswith("VAR_"):
            yield f"{name} is new and required"


def test_the_comparison_sees_each_kind_of_break():
    then = [["a", "POSITIONAL_OR_KEYWORD", None], ["b", "KEYWORD_ONLY", "1"], ["c", "KEYWORD_ONLY", "1"]]
    now = [
        ["z", "POSITIONAL_OR_KEYWORD", None],
        then[0],
        ["b", "KEYWORD_ONLY", "2"],
        ["y", "KEYWORD_ONLY", "0"],
    ]
    assert list(breaks(then, now)) == [
        "a has moved",
        "b has another default",
        "c is gone",
        "z is new and required",
    ]


@release
def test_names_keep_their_arguments(then):
    now = surface.names()
    assert sorted(then["names"].keys() - now.keys()) == []
    faults = {name: list(breaks(old, now[name] or [])) for name, old in then["names"].items() if old}
    assert {name: found for name, found in faults.items() if found} == {}
    methods = [name for name in then["names"] if name.split(".")[1] in DEFINED_BY_PLUGINS]
    assert [name for name in methods if now[name] != then["names"][name]] == []


@release
def test_classes_keep_their_bases(then):
    now = surface.bases()
    assert [name for name, bases in then["bases"].items() if not set(bases) <= set(now[name])] == []


@release
def test_commands_keep_their_flags(then):
    now = surface.commands()
    for command, flags in then["commands"].items():
        assert {flag: now[command].get(flag) for flag in flags} == flags
        assert [
            flag for flag, traits in now[command].items() if traits["required"] and flag not in flags
        ] == []


@release
def test_built_in_plugins_keep_their_parameters(then):
    now = surface.plugins()
    for plugin, parameters in then["plugins"].items():
        assert parameters.keys() <= now[plugin].keys()
        assert [name for name, required in now[plugin].items() if required and not parameters.get(name)] == []
