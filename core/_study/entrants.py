"""What a study compares: each plugin, with each choice of parts, under each setting."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import fmean
from typing import Any

from rosterx._base.errors import InputError
from rosterx._plugins.kinds import Objective, Plugin, terms_of
from rosterx._plugins.queries import is_built_in
from rosterx._plugins.registry import registry
from rosterx._plugins.techniques import Recipe, Technique
from rosterx._plugins.wishful import wish_terms
from rosterx._solving.awarding import tolerance_of
from rosterx._solving.choice import BOUNDS, AnyPlugin, Choice, choose, described
from rosterx._solving.stages import DEFAULT_CONSTRUCTION
from rosterx._study import identity
from rosterx._study.records import DEFAULT_SETTING, OBJECTIVE_VALUE, SD_BY_OBJECTIVE, TOTAL_SD

_OWN = "default"
_ONE_EACH = "acceptance", "selection", "construction"


@dataclass(frozen=True, kw_only=True)
class Parts:
    """What the plugins are given beside or in place of their own."""

    neighborhoods: Sequence[AnyPlugin] = ()
    add_neighborhoods: Sequence[AnyPlugin] = ()
    acceptance: Sequence[AnyPlugin] = ()
    selection: Sequence[AnyPlugin] = ()
    construction: Sequence[AnyPlugin] = ()

    @property
    def shared(self) -> dict[str, str]:
        """Those that all have alike, and that labels therefore leave out."""
        given = {kind: own for kind in _ONE_EACH if len(own := getattr(self, kind)) == 1 and own[0] != _OWN}
        names = {kind: _name(kind, own[0]) for kind, own in given.items()}
        moves = ", ".join(_name("neighborhood", each) for each in self.neighborhoods)
        return ({"neighborhoods": moves} if moves else {}) | names

    def choices(self) -> Iterator[tuple[str, dict[str, Any]]]:
        """The end of each one's label, and its arguments of `solve`."""
        for chosen in product(*(getattr(self, kind) or [_OWN] for kind in _ONE_EACH)):
            given = {kind: part for kind, part in zip(_ONE_EACH, chosen, strict=True) if part != _OWN}
            names = [f"{kind} {_name(kind, part)}" for kind, part in given.items() if kind not in self.shared]
            yield f" ({', '.join(names)})" if names else "", {"neighborhoods": self.neighborhoods, **given}


def _name(kind: str, part: AnyPlugin) -> str:
    return str(registry().make(kind, part))


class Extended(Technique):
    """A technique with one more neighborhood, and all else as it was."""

    label: str
    made: Recipe

    def recipe(self) -> Recipe:
        return self.made

    def __str__(self) -> str:
        return self.label


@dataclass(frozen=True, kw_only=True)
class Entrant:
    """One plugin, with its parts, under one setting."""

    arguments: dict[str, Any]
    """Of `solve`."""
    choice: Choice
    construction: Plugin | None
    """Unless it is the default."""

    @property
    def parts(self) -> list[Plugin]:
        """Every plugin whose code a run calls, but for the rules and the stages that all runs share."""
        method, terms = self.choice.method, [term for _, term in terms_of(self.choice.objective)]
        return [
            self.choice.technique,
            *(method.components if method else terms),
            *filter(None, [self.construction]),
        ]

    @property
    def awards(self) -> bool:
        return bool(wish_terms(self.choice.objective))

    @property
    def tolerance(self) -> float | None:
        """In percent. A solver keeps to none."""
        percent = tolerance_of(self.arguments.get("tolerance"), self.choice.objective, replanning=False)
        return percent if self.choice.method or "tolerance" in self.arguments else None

    @property
    def components(self) -> dict[str, Any]:
        return {
            **self.choice.components,
            **({"construction": described(self.construction)} if self.construction else {}),
            "minimises": str(self.choice.objective),
            "bound": self.arguments["bound"],
            **({"tolerance": self.tolerance} if self.awards else {}),
            "sha256": identity.plugins_digest(self.parts),
        }

    @property
    def searches_at_random(self) -> bool:
        """Wishes are awarded between two spells of annealing, whatever the technique."""
        return self.choice.method is None or self.choice.method.random or self.awards


def listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def require_distinct(what: str, names: Sequence[object]) -> None:
    if not names:
        raise InputError(f"A study needs at least one {what}.")
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise InputError(f"The {what} '{name}' is given twice. A repeat is not a second sample.")


def any_awards(settings: Sequence[str], with_requests: bool) -> bool:
    """Whether the objective of any setting, or the one that it leaves in place, looks at wishes."""
    named = [_objective_and_bound(each)[0] for each in settings if isinstance(each, str)]
    return any(wish_terms(choose(objective=each, with_requests=with_requests).objective) for each in named)


def with_tolerance(
    entrants: dict[tuple[str, str], Entrant], tolerance: float | str
) -> dict[tuple[str, str], Entrant]:
    """For those that award requests. If none does, all are given it, and will refuse it."""
    chosen = [key for key, each in entrants.items() if each.awards] or entrants
    given = {"tolerance": tolerance}
    return entrants | {
        key: replace(entrants[key], arguments=entrants[key].arguments | given) for key in chosen
    }


def entrants_of(
    plugins: Sequence[AnyPlugin], settings: Sequence[str], parts: Parts, with_requests: bool = False
) -> dict[tuple[str, str], Entrant]:
    """By label and setting."""
    if not all(isinstance(setting, str) for setting in settings):
        raise InputError(f"A setting is text such as 'workload' or 'both/perdiem', not {settings!r}.")
    settings = [setting.removesuffix("/none") for setting in settings]
    require_distinct("setting", settings)
    entrants: dict[tuple[str, str], Entrant] = {}
    for setting in settings:
        own = [each for plugin in plugins for each in _variants(plugin, setting, parts, with_requests)]
        require_distinct("plugin", [label for label, _ in own])
        entrants |= {(label, setting): entrant for label, entrant in own}
    return entrants


def _objective_and_bound(setting: str) -> tuple[str | None, str]:
    named, slash, bound = setting.rpartition("/")
    # A slash may also be part of a parameter's value, such as a column's name.
    if not slash or (":" in named and bound not in BOUNDS):
        named, bound = setting, "none"
    return None if named == DEFAULT_SETTING else named, bound or "none"


def _variants(
    plugin: AnyPlugin, setting: str, parts: Parts, with_requests: bool
) -> Iterator[tuple[str, Entrant]]:
    objective, bound = _objective_and_bound(setting)
    for ending, given in parts.choices():
        start = given.pop("construction", DEFAULT_CONSTRUCTION)
        construction = None if start == DEFAULT_CONSTRUCTION else registry().make("construction", start)
        arguments = {"plugin": plugin, "objective": objective, "bound": bound, **given}
        choice = choose(**arguments, with_requests=with_requests)
        entrant = Entrant(
            arguments=arguments | {"construction": start}, choice=choice, construction=construction
        )
        yield choice.label + ending, entrant
        for move in parts.add_neighborhoods:
            extended = _extended(entrant, move)
            yield extended.choice.label + ending, extended


def _extended(entrant: Entrant, move: AnyPlugin) -> Entrant:
    """The move is asked as often as the others are on average, and they keep their proportions."""
    technique, method = entrant.choice.technique, entrant.choice.method
    if not (method and isinstance(technique, Technique)):
        raise InputError(f"{technique.name} is a solver: no neighborhood can be added to it.")
    added = registry().make("neighborhood", move)
    own: Sequence[Any] = method.neighborhoods
    recipe = replace(
        technique.recipe(),
        neighborhoods=[*own, added],
        weights=[*method.weights, fmean(method.weights)] if method.weights else None,
        acceptance=method.acceptance,
        objective=method.objective,
        selection=method.selection or Recipe.selection,
        random=True,
    )
    plugin = Extended(label=f"{entrant.choice.label} + {added}", made=recipe)
    arguments = {"plugin": plugin, **{name: entrant.arguments[name] for name in ("bound", "construction")}}
    choice = replace(choose(plugin, bound=arguments["bound"]), technique=technique)
    return replace(entrant, arguments=arguments, choice=choice)


def figure_of(objective: Objective) -> str:
    """What it minimises. The SDs are given in their own units."""
    return SD_BY_OBJECTIVE.get(str(objective), OBJECTIVE_VALUE) if is_built_in(objective) else OBJECTIVE_VALUE


def common_figure(entrants: Sequence[Entrant]) -> str:
    """That of the objective which they all have. Values of different objectives cannot be compared."""
    first, *others = (entrant.choice.objective for entrant in entrants)
    return figure_of(first) if all(_same(first, other) for other in others) else TOTAL_SD


def _same(one: Objective, other: Objective) -> bool:
    def marks(objective: Objective) -> list[object]:
        return [(weight, type(term), identity.plugins_digest([term])) for weight, term in terms_of(objective)]

    return one is other or marks(one) == marks(other)
