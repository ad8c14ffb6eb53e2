"""The pluggy hooks through which a package hands over its plugins, once a process."""

from collections.abc import Iterable

import pluggy

from rosterx._plugins.kinds import (
    Acceptance,
    BundledInstance,
    Construction,
    Format,
    Neighborhood,
    Objective,
    Rule,
    Selection,
)
from rosterx._plugins.techniques import Solver, Technique

hookimpl = pluggy.HookimplMarker("rosterx")
_hookspec = pluggy.HookspecMarker("rosterx")


@_hookspec
def rosterx_techniques() -> Iterable[type[Technique | Solver]] | None:
    """The techniques that `--plugin` can name."""


@_hookspec
def rosterx_neighborhoods() -> Iterable[type[Neighborhood]] | None:
    """The neighborhoods that `--neighborhood` can name."""


@_hookspec
def rosterx_acceptances() -> Iterable[type[Acceptance]] | None:
    """The acceptances that `--acceptance` can name."""


@_hookspec
def rosterx_selections() -> Iterable[type[Selection]] | None:
    """The selections that `--selection` can name."""


@_hookspec
def rosterx_constructions() -> Iterable[type[Construction]] | None:
    """The constructions that `--construction` can name."""


@_hookspec
def rosterx_objectives() -> Iterable[type[Objective]] | None:
    """The objectives that `--objective` can name."""


@_hookspec
def rosterx_rules() -> Iterable[type[Rule]] | None:
    """The rules that a rules file can name."""


@_hookspec
def rosterx_formats() -> Iterable[type[Format]] | None:
    """The formats that `--out` can write."""


@_hookspec
def rosterx_instances() -> Iterable[BundledInstance] | None:
    """The instances that `load` finds by name."""


HOOK_BY_KIND = {
    "technique": "rosterx_techniques",
    "neighborhood": "rosterx_neighborhoods",
    "acceptance": "rosterx_acceptances",
    "selection": "rosterx_selections",
    "construction": "rosterx_constructions",
    "objective": "rosterx_objectives",
    "rule": "rosterx_rules",
    "format": "rosterx_formats",
    "instance": "rosterx_instances",
}
