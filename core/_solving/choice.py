"""Turns what the user asked for into a technique and the components it is made of."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from rosterx._base.errors import InputError, PluginError, blame, unknown_name
from rosterx._engine.thesis_bound import Bound
from rosterx._engine.walk import Method
from rosterx._plugins.kinds import Acceptance, Neighborhood, Objective, Plugin, Recipe, Solver, Technique
from rosterx._plugins.registry import registry

DEFAULT_TECHNIQUE = "anneal"
HOST_TECHNIQUE = "hill-climbing"
"""Runs a lone neighborhood, acceptance or objective that is named as the plugin."""
BOUNDS = ("none", "workload", "perdiem")

AnyPlugin = str | Plugin | type[Plugin]


@dataclass(frozen=True)
class Choice:
    label: str
    technique: Technique | Solver
    objective: Objective
    method: Method | None = None
    """None for a solver."""
    iterations: int | None = None

    @property
    def components(self) -> dict[str, Any]:
        described = {"technique": _described(self.technique), "objective": _described(self.objective)}
        if not self.method:
            return described
        neighborhoods = [_described(each) for each in self.method.neighborhoods]
        return described | {"neighborhoods": neighborhoods, "acceptance": _described(self.method.acceptance)}


def _described(plugin: Plugin) -> dict[str, Any]:
    plain = (bool, int, float, str)
    values = {
        name: value if isinstance(value, plain) else repr(value) for name, value in plugin.parameters.items()
    }
    return {"name": plugin.name, "parameters": values}


def _kind_of(plugin: AnyPlugin) -> str:
    kind = registry().kinds_of(plugin, ("technique", "neighborhood", "acceptance", "objective", "rule"))[0]
    if kind == "rule":
        raise InputError("A rule is no way to search. Call for it in a rules file, under [[its name]].")
    return kind


def choose(
    plugin: AnyPlugin | None = None,
    *,
    objective: AnyPlugin | None = None,
    bound: str = "none",
    neighborhoods: Sequence[AnyPlugin] | AnyPlugin | None = None,
    acceptance: AnyPlugin | None = None,
) -> Choice:
    make = registry().make
    if bound not in BOUNDS:
        raise unknown_name("bound", bound, BOUNDS)
    given = [neighborhoods] if isinstance(neighborhoods, str | Plugin | type) else list(neighborhoods or ())
    plugin = DEFAULT_TECHNIQUE if plugin is None else plugin
    named = technique = make(_kind_of(plugin), plugin)
    if isinstance(named, Neighborhood):
        given.insert(0, named)
    elif isinstance(named, Acceptance):
        acceptance = _only(named, acceptance)
    elif isinstance(named, Objective):
        objective = _only(named, None if objective == "both" else objective)
    if named.kind != "technique":
        technique = make("technique", HOST_TECHNIQUE)
    if isinstance(technique, Solver):
        if given or acceptance or bound != "none":
            raise InputError(f"{technique.name} is a solver: it takes no neighborhood, acceptance or bound.")
        return Choice(str(named), technique, make("objective", objective or "both"))
    recipe = _recipe(technique)
    method = Method(
        neighborhoods=[make("neighborhood", each) for each in given or recipe.neighborhoods],
        weights=None if given else recipe.weights,
        acceptance=make("acceptance", acceptance or recipe.acceptance),
        objective=make("objective", objective or recipe.objective),
        guards=[] if bound == "none" else [Bound(measure=bound)],
        bound=bound,
        may_open=recipe.may_open,
        random=recipe.random or bool(given or acceptance),
    )
    return Choice(str(named), technique, method.objective, method, recipe.iterations)


def _only(named: Plugin, also: AnyPlugin | None) -> Plugin:
    if also is not None:
        raise InputError(f"The plugin '{named.name}' is itself the {named.kind}, so no other can be given.")
    return named


def _recipe(technique: Technique) -> Recipe:
    with blame(technique):
        recipe = technique.recipe()
        weights = recipe.weights or [1.0] * len(recipe.neighborhoods)
        usable = all(0 <= weight < math.inf for weight in weights) and sum(weights) > 0
    if not usable or len(weights) != len(recipe.neighborhoods):
        raise PluginError(
            f"The technique '{technique.name}' needs a neighborhood or more, and a weight for each."
        )
    return recipe
