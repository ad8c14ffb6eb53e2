"""One search of one part: an engine, wired to its components."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rosterx._engine import loop
from rosterx._engine.binding import Prepared
from rosterx._engine.parts import Part
from rosterx._plugins.kinds import (
    Acceptance,
    Context,
    Neighborhood,
    Objective,
    Rule,
    is_built_in,
    is_compiled,
    overrides,
)
from rosterx._plugins.views.randomness import Random
from rosterx._plugins.views.search import Change, Line, Move, Roster, Search
from rosterx._plugins.views.state import Candidates, Effect, Progress, State, empty_set
from rosterx._plugins.views.struct import Floats, Ints, Struct, address_of

_ITERATIONS_BETWEEN_REFRESHES = 16


@dataclass(frozen=True, kw_only=True)
class Method:
    """A recipe with every name resolved."""

    neighborhoods: Sequence[Neighborhood]
    acceptance: Acceptance
    objective: Objective
    weights: Sequence[float] | None = None
    guards: Sequence[Rule] = ()
    """Rules that steer the search and are no part of legality."""
    bound: str = "none"
    may_open: bool = False
    random: bool = True

    def is_compiled(self, rules: Sequence[Rule]) -> bool:
        called = [*self.neighborhoods, self.acceptance, self.objective, *line_rules([*self.guards, *rules])]
        return all(map(is_compiled, called))


class Best(NamedTuple):
    """The best roster of one part so far."""

    open_count: int
    score: float
    holder: Ints
    squares: Floats
    """This part's own sums of squared distances from fair share."""


def line_rules(rules: Sequence[Rule]) -> list[Rule]:
    """Those that the loop must call. Rest is folded into each seat's `ready` time instead."""
    return [rule for rule in rules if overrides(rule, Rule, "allows")]


def context_for(part: Part, state: State, objective: Objective, bound: str = "none") -> Context:
    return Context(
        instance=part.instance,
        roster=Roster(_state=state),
        pairings=part.pairings,
        members=part.members,
        objective=objective,
        bound=bound,
    )


class Walk:
    def __init__(
        self, part: Part, state: State, method: Method, random: Random, rules: dict[int, Prepared]
    ) -> None:
        """`rules` keeps built-in rules from one walk of the part to the next, as they are slow to prepare."""
        from rosterx._engine.numba.compiler import compile_function

        self.part, self.state = part, state
        self._advance = compile_function(loop.advance, [loop.Engine], returns_number=False).function
        self.engine = engine = _new_engine(state, random)
        weights = np.array(method.weights or [1.0] * len(method.neighborhoods))
        engine.cumulative_weight = np.append(np.cumsum(weights)[:-1] / weights.sum(), 1.0)
        engine.may_open = method.may_open
        self._slots: list[Prepared] = []
        compile_function(State.rebuild, [State], returns_number=False).function(address_of(state))
        self._wire(method, context_for(part, state, method.objective, method.bound), rules)
        self.best = Best(
            state.open.count, math.inf, state.holder.copy(), state.squares - state.outside_squares
        )

    def _wire(self, method: Method, context: Context, kept: dict[int, Prepared]) -> None:
        engine = self.engine

        objective = Prepared(method.objective, context)
        rules = [Prepared(guard, context) for guard in method.guards]
        for number, rule in enumerate(line_rules(context.instance.rules)):
            if number not in kept or not is_built_in(rule):
                kept[number] = Prepared(rule, context)
            rules.append(kept[number])
        table: list[tuple[Prepared, str, tuple[Struct, ...], bool]] = [
            (Prepared(method.acceptance, context), "threshold", (engine.search, engine.random), True),
            (objective, "value", (engine.roster,), True),
            (objective, "predict", (engine.roster, engine.change), True),
            (objective, "applied", (engine.roster, engine.change), False),
            *(
                (Prepared(each, context), "propose", (engine.roster, engine.move, engine.random), False)
                for each in method.neighborhoods
            ),
            *((each, "allows", (engine.roster, engine.line), True) for each in rules),
        ]
        unused = set() if overrides(method.objective, Objective, "applied") else {"applied"}
        addresses = [
            (0, 0) if name in unused else owner.addresses(name, views, returns_number)
            for owner, name, views, returns_number in table
        ]
        engine.functions, engine.components = np.array(addresses, dtype=np.int64).T
        self._slots = [row[0] for row in table]

    def advance(self, steps: int) -> None:
        """Take steps, then copy out the best roster, so that another thread can read it at any time."""
        self.engine.batch = steps
        try:
            self._advance(address_of(self.engine))
        except Exception as error:
            self._slots[self.engine.calling].reraise(error)
        engine = self.engine
        self.best = Best(
            engine.best_open_count,
            engine.progress.best,
            engine.best_holder.copy(),
            engine.best_squares.copy(),
        )


def _new_engine(state: State, random: Random) -> loop.Engine:
    seats, crew = state.seat_count, state.crew_count
    room = 16 * (seats + crew) + 4096
    candidates = Candidates(
        seat_count=seats,
        crew_count=crew,
        **{name: np.zeros(room, dtype=np.int64) for name in ("seats", "receivers", "ends")},
    )
    effect = Effect(
        seats=np.zeros(seats),
        receivers=np.zeros(seats),
        members=np.zeros(crew),
        gain=np.zeros((crew, 2)),
        squares=np.zeros(2),
    )
    progress = Progress(seat_count=seats, crew_count=crew)
    new_lines = np.zeros(seats, dtype=np.int64)
    return loop.Engine(
        state=state,
        effect=effect,
        candidates=candidates,
        progress=progress,
        roster=Roster(_state=state),
        move=Move(_candidates=candidates),
        change=Change(_state=state, _effect=effect),
        line=Line(_seats=new_lines),
        search=Search(_progress=progress),
        random=random,
        change_limit=seats,
        enough_open_count=-1,
        seat_position=np.zeros(seats),
        pool_gain=np.zeros_like(state.pool_total),
        new_lines=new_lines,
        new_line_end=np.zeros(crew),
        best_holder=state.holder.copy(),
        best_squares=np.zeros(2),
        moved_since_best=empty_set(seats),
        steps_left_in_iteration=seats,
        steps_between_refreshes=_ITERATIONS_BETWEEN_REFRESHES * (seats + crew),
        steps_to_refresh=seats,
    )
