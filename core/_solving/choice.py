"""Turns what the user asked for into a technique and the components it is made of."""

import math
import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, cast

from rosterx._base.errors import InputError, PluginError, blame, unknown_name
from rosterx._engine.method import Method
from rosterx._engine.thesis_bound import Bound
from rosterx._plugins.kinds import Acceptance, Neighborhood, Objective, Plugin, Sum
from rosterx._plugins.registry import registry
from rosterx._plugins.techniques import Recipe, Solver, Technique
from rosterx._plugins.wishful import wish_terms

DEFAULT_TECHNIQUE = "anneal"
WISH_TECHNIQUE, WISH_OBJECTIVE = "award", "fair-share"
HOST_TECHNIQUE = "hill-climbing"
"""Runs a lone neighborhood, acceptance or objective that is named as the plugin."""
BOUNDS = ("none", "workload", "perdiem")

_WEIGHT = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?\s*\*"

AnyPlugin = str | Plugin | type[Plugin]


@dataclass(frozen=True)
class Choice:
    label: str
    technique: Technique | Solver
    objective: Objective
    method: Method | None = None
    """None for a solver."""
    iterations: int | None = None
    fixed_length: bool = False

    @property
    def components(self) -> dict[str, Any]:
        parts = {"technique": described(self.technique), "objective": described(self.objective)}
        if self.method and self.method.selection and str(self.method.selection) != Recipe.selection:
            parts["selection"] = described(self.method.selection)
        if not self.method:
            return parts
        neighborhoods = [described(each) for each in self.method.neighborhoods]
        return parts | {"neighborhoods": neighborhoods, "acceptance": described(self.method.acceptance)}


def described(plugin: Plugin) -> dict[str, Any]:
    if isinstance(plugin, Sum):
        terms = [{"weight": weight, **described(term)} for weight, term in plugin.parts]
        return {"name": str(plugin), "parameters": {}, "terms": terms}
    plain = (bool, int, float, str)
    values = {
        name: value if isinstance(value, plain) else repr(value) for name, value in plugin.parameters.items()
    }
    return {"name": plugin.name, "parameters": values}


def _kind_of(plugin: AnyPlugin) -> str:
    kind = registry().kinds_of(
        plugin, ("technique", "neighborhood", "acceptance", "objective", "rule", "selection", "construction")
    )[0]
    if kind == "rule":
        raise InputError("A rule is no way to search. Call for it in a rules file, under [[its name]].")
    if kind in ("selection", "construction"):
        raise InputError(f"A {kind} is no way to search by itself. Give it as --{kind}.")
    return kind


def objective_of(spec: AnyPlugin) -> Objective:
    """A name, or names with weights between plus signs: `both+0.1*evenness:of=weekends`."""
    if not isinstance(spec, str):
        return cast(Objective, registry().make("objective", spec))
    names = "|".join(map(re.escape, registry().names("objective")))
    terms = []
    # A plus sign inside a parameter's value is not followed by a weight or an objective's name.
    before_a_term = rf"(?=\s*(?:{_WEIGHT}|(?:{names})\s*(?:[:+]|$)))" if ":" in spec else ""
    for piece in re.split(rf"(?<![\d.][eE])\+{before_a_term}", spec):
        weight = re.match(rf"\s*({_WEIGHT})", piece)
        term: Objective = registry().make("objective", piece[weight.end() if weight else 0 :])
        terms.append(float(weight[1].rstrip("* ")) * term if weight else term)
    return reduce(operator.add, terms)


def choose(
    plugin: AnyPlugin | None = None,
    *,
    objective: AnyPlugin | None = None,
    bound: str = "none",
    neighborhoods: Sequence[AnyPlugin] | AnyPlugin | None = None,
    acceptance: AnyPlugin | None = None,
    selection: AnyPlugin | None = None,
    with_requests: bool = False,
) -> Choice:
    make = registry().make
    if bound not in BOUNDS:
        raise unknown_name("bound", bound, BOUNDS)
    given = [neighborhoods] if isinstance(neighborhoods, str | Plugin | type) else list(neighborhoods or ())
    usual = WISH_OBJECTIVE if with_requests else Recipe.objective
    if plugin is None:
        plugin = WISH_TECHNIQUE if wish_terms(objective_of(objective or usual)) else DEFAULT_TECHNIQUE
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
        if given or acceptance or selection or bound != "none":
            raise InputError(f"{technique.name} is a solver: it takes no neighborhood, acceptance or bound.")
        return Choice(str(named), technique, objective_of(objective or usual))
    recipe = _recipe(technique)
    method = Method(
        neighborhoods=[make("neighborhood", each) for each in given or recipe.neighborhoods],
        weights=None if given else recipe.weights,
        acceptance=make("acceptance", acceptance or recipe.acceptance),
        objective=objective_of(
            objective or (usual if recipe.objective == Recipe.objective else recipe.objective)
        ),
        selection=make("selection", selection or recipe.selection),
        proposals=recipe.proposals,
        guards=[] if bound == "none" else [Bound(measure=bound)],
        bound=bound,
        may_open=recipe.may_open,
        random=recipe.random or bool(given or acceptance or selection),
    )
    return Choice(str(named), technique, method.objective, method, recipe.iterations, recipe.fixed_length)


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
    if not (isinstance(recipe.proposals, int) and 1 <= recipe.proposals <= 100_000):
        raise PluginError(f"The technique '{technique.name}' must make 1 to 100,000 proposals a step.")
    return recipe
