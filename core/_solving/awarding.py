"""The last stages of a run with requests: an even roster to measure from, the wishes, and evenness again."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rosterx._base.errors import InputError, blame
from rosterx._engine.method import Method
from rosterx._engine.pacing import Budget
from rosterx._engine.parts import Part
from rosterx._engine.run import Goal, Run, Terms
from rosterx._engine.tally import Tally
from rosterx._engine.tolerance import count_outside, exceptions_in, is_tolerated
from rosterx._engine.turns import Promised, promise_earnings, take_turns
from rosterx._engine.walk import Walk, run_compiled
from rosterx._model.fairness import Spread
from rosterx._model.instance import Instance
from rosterx._plugins.kinds import Objective
from rosterx._plugins.views.state import NO_PROMISE
from rosterx._plugins.wishful import wish_terms
from rosterx._solving.choice import Choice, choose

_CLAIM_TECHNIQUE = "settle"
_BASELINE_SHARE, _SHORT_BASELINE_SHARE = 0.15, 0.04
"""Of the time. Without a tolerance, the first roster only shows what the wishes cost."""
_MORE_ROUNDS = 4
_TIDY_SHARE = (0.5, 0.08)
"""Of the time after that, if nobody has a wish and if everybody has."""


def tolerance_of(given: float | str | None, objective: Objective, replanning: bool) -> float | None:
    """In percent. A replanning has none unless it is given, as it makes few changes in any case."""
    terms = wish_terms(objective)
    if given is None:
        return None if replanning or not terms else terms[0][1].default_tolerance
    if isinstance(given, str) and given.strip().casefold() == "none":
        return None
    try:
        percent = float(given.strip().removesuffix("%") if isinstance(given, str) else given)
    except (TypeError, ValueError):
        percent = math.nan
    if isinstance(given, bool) or not percent >= 0:
        raise InputError(f"The tolerance must be a percentage of at least 0, or none, not {given!r}.")
    if not terms:
        raise InputError(
            f"A tolerance limits what wishes may cost, but the objective {objective} looks at none. "
            "It needs --requests, and the objective fair-share, seniority or points."
        )
    return None if percent == math.inf else percent


def require_awardable(instance: Instance, choice: Choice, tolerance: float | None) -> None:
    for _, term in wish_terms(choice.objective):
        with blame(term):
            term.check(instance)
            in_turns = bool(term.turns(instance.crew))
        # A solver is told only the objective's score.
        if not choice.method and (in_turns or tolerance is not None):
            asked = f"the objective {term}" if in_turns else "a tolerance"
            raise InputError(f"{choice.label} is a solver, and cannot keep to {asked}.")


@dataclass(kw_only=True)
class Awarding:
    run: Run
    method: Method
    """The user's, with any guards."""
    evening: Method
    """The one that a run without requests would use."""
    tolerance: float | None
    seconds_left: Callable[[float], float | None]
    announce: Callable[[str], None]
    without_requests: Spread | None = None
    tally: Tally | None = None

    def measure_from(self, goals: Mapping[Part, Goal], iterations: int | None, keep_start: bool) -> None:
        """Even the roster out. With `keep_start`, parts that were within the tolerance then go back."""
        self.announce("evening out")
        run, before, short = self.run, dict(self.run.best), self.tolerance is None
        if short:
            iterations = iterations and iterations // 4 + 1
        budget = Budget(iterations, self.seconds_left(_SHORT_BASELINE_SHARE if short else _BASELINE_SHARE))
        run.improve(self.evening, goals, budget, scout=True)
        # Given all of the time, a run without requests might bring in those who are still outside.
        outside = {part: math.inf for part in goals if iterations is None and not short}
        for _ in range(_MORE_ROUNDS):
            now = {part: count_outside(run.state_of(part), (self.tolerance or 0) / 100) for part in outside}
            if outside := {part: count for part, count in now.items() if 0 < count < outside[part]}:
                further = {part: goals[part] for part in outside}
                run.improve(self.evening, further, Budget(None, self.seconds_left(_BASELINE_SHARE)))
        self.without_requests = run.spread
        self.hold_to_tolerance()
        for part, best in before.items() if keep_start else ():
            if best.open_count == run.best[part].open_count and is_tolerated(run.state_of(part, best)):
                run.best[part] = best

    def hold_to_tolerance(self) -> None:
        """From the roster as it stands."""
        for part in self.run.best if self.tolerance is not None else ():
            tolerance = (self.tolerance or 0) / 100
            self.run.terms[part] = Terms(tolerance, exceptions_in(self.run.state_of(part), tolerance))

    def award(self, goals: Mapping[Part, Goal], iterations: int | None, by_turns: bool) -> None:
        self.announce("awarding requests")
        run, asking = self.run, _asking(goals)
        part_asking = sum(_at_stake(part).sum() for part in asking) / max(len(run.instance.crew), 1)
        budget = Budget(iterations, self.seconds_left(1 - float(np.interp(part_asking, (0, 1), _TIDY_SHARE))))
        try:
            if by_turns and self._ranks:
                self._in_turns(self.method, asking, budget)
            else:
                run.improve(self.method, asking, budget)
        finally:
            self.tally = run.tally

    def tidy(self, goals: Mapping[Part, Goal], iterations: int | None) -> None:
        """Even out as far as costs nobody a point."""
        self.announce("evening out")
        run, course, terms = self.run, self.run.snapshots, dict(self.run.terms)
        for part in goals:
            state = run.state_of(part)
            state.promised = np.zeros_like(state.promised)
            run_compiled(promise_earnings, state)
            promised = np.where(_at_stake(part), state.promised, NO_PROMISE)
            run.terms[part] = terms.get(part, Terms())._replace(promised=promised)
        try:
            method = replace(self.evening, guards=[Promised(), *self.evening.guards])
            run.improve(method, goals, Budget(iterations, self.seconds_left(1.0)), scout=True)
        finally:
            run.terms, run.snapshots = terms, course

    def settle_claims(self, goals: Mapping[Part, Goal]) -> None:
        """Whatever the budget, until nobody can gain by a handover or trade at a later member's cost."""
        if not self._ranks:
            return
        self.announce("settling claims")
        claiming, course = choose(_CLAIM_TECHNIQUE).method, self.run.snapshots
        assert claiming
        method = replace(claiming, objective=self.method.objective, guards=self.method.guards)
        self._in_turns(method, _asking(goals), Budget())
        self.run.snapshots = course

    @property
    def _ranks(self) -> bool:
        return any(map(self._turns, self.run.best))

    def _turns(self, part: Part) -> Sequence[int]:
        for _, term in wish_terms(self.method.objective):
            with blame(term):
                if order := list(term.turns(part.members)):
                    asks = _at_stake(part)
                    return [each for each in order if asks[each]]
        return ()

    def _in_turns(self, method: Method, goals: Mapping[Part, Goal], budget: Budget) -> None:
        def order(walk: Walk) -> Sequence[int]:
            return self._turns(walk.part)

        # Independent starts could not be compared by their scores.
        in_turns = replace(method, guards=[Promised(), *method.guards], random=False)
        self.run.improve(in_turns, goals, budget, runner=partial(take_turns, order))


def _at_stake(part: Part) -> np.ndarray:
    """By member, whether a roster can change their points."""
    asks: np.ndarray = part.asked.reach[:, 1] > part.asked.reach[:, 0]
    return asks


def _asking(goals: Mapping[Part, Goal]) -> dict[Part, Goal]:
    return {part: goal for part, goal in goals.items() if _at_stake(part).any()}
