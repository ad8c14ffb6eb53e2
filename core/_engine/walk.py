"""One search of one part: an engine, wired to its components."""

import math
import threading
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rosterx._base.errors import blame
from rosterx._engine import loop
from rosterx._engine.binding import Prepared
from rosterx._engine.machine import Engine
from rosterx._engine.method import Method
from rosterx._engine.numba import ticks
from rosterx._engine.numba.calls import CallbackError
from rosterx._engine.parts import Part
from rosterx._engine.wiring import Wiring
from rosterx._plugins.kinds import Construction, Context, LineObjective, terms_of
from rosterx._plugins.views.calls import ENTRY_POINTS
from rosterx._plugins.views.move import Move
from rosterx._plugins.views.randomness import Random
from rosterx._plugins.views.roster import view_of
from rosterx._plugins.views.search import Change, Crew, Line, Lines, Search, Step
from rosterx._plugins.views.state import NO_QUESTION, Candidates, Effect, Progress, State, empty_set
from rosterx._plugins.views.struct import Floats, Ints, address_of
from rosterx._plugins.wishful import wish_terms

_ITERATIONS_BETWEEN_REFRESHES = 16


class Best(NamedTuple):
    """The best roster of one part so far."""

    open_count: int
    score: float
    holder: Ints
    squares: Floats
    """This part's own sums of squared distances from fair share."""


def context_for(part: Part, state: State, method: Method) -> Context:
    return Context(
        instance=part.instance,
        roster=view_of(state),
        pairings=part.pairings,
        members=part.members,
        objective=method.objective,
        bound=method.bound,
        weights=tuple(method.weights or [1.0] * len(method.neighborhoods)),
        budgets=lambda: [(uses.copy(), rooms.copy()) for uses, rooms in part.budgets],
    )


def show_wishes(part: Part, state: State, context: Context) -> None:
    state.asked, state.prices = part.asked, np.zeros((state.crew_count, 2))
    state.prices[:, 0] = 0 if wish_terms(context.objective) else part.asked.unit
    for weight, term in wish_terms(context.objective):
        with blame(term):
            state.prices += weight * np.column_stack(term.prices(context))


def run_compiled(function: Callable[[State], None], state: State) -> None:
    from rosterx._engine.numba.compiler import compile_function

    compile_function(function, [State], returns_number=False).function(address_of(state))


def rebuild(state: State) -> None:
    """Derive all else from who holds each seat."""
    run_compiled(State.rebuild, state)


class Walk:
    def __init__(
        self, part: Part, state: State, method: Method, random: Random, rules: dict[int, Prepared]
    ) -> None:
        from rosterx._engine.numba.compiler import compile_function

        self.part, self.state, self.seconds = part, state, 0.0
        self.turns_done: float | None = None
        """As a part of all, if members are served in turns."""
        self.thread: int | None = None
        """The one that is in the loop, while any is."""
        native = compile_function(loop.advance, [Engine], returns_number=False)
        self._advance = ENTRY_POINTS[native.address] = native.function
        self.engine = engine = _new_engine(state, method, random)
        engine.candidates.loop_address, engine.candidates.engine_address = native.address, address_of(engine)
        rebuild(state)
        self._context = context_for(part, state, method)
        show_wishes(part, state, self._context)
        self.wiring = Wiring(engine, method, self._context, rules)
        self._rewind()

    @property
    def fraction_done(self) -> float:
        progress = self.engine.progress
        return self.turns_done or (1.0 if progress.stopped else progress.fraction)

    def steps_for(self, proposals: float) -> int:
        """Budgets count proposals, so that a technique that makes many a step gets no more."""
        return -(-round(proposals) // len(self.engine.proposer))

    def restart(self) -> None:
        """Begin a new search from the state as it now is."""
        for each in self.wiring.stateful:
            each.prepare_again(self._context)
        self._rewind()

    def _rewind(self) -> None:
        engine, state = self.engine, self.state
        engine.progress.step = state.iteration = 0
        engine.progress.stopped = False
        engine.steps_left_in_iteration = engine.steps_to_refresh = state.seat_count
        engine.best_holder[:] = state.holder
        self.best = Best(
            state.open.count, math.inf, state.holder.copy(), state.squares - state.outside_squares
        )

    def advance(self, steps: int) -> None:
        """Take steps, then copy out the best roster, so that another thread can read it at any time."""
        engine, began = self.engine, time.perf_counter()
        engine.batch, self.thread = steps, threading.get_ident()
        try:
            self._advance(address_of(engine))
        except Exception as error:
            # A plain neighborhood that asks about its move holds what a compiled component raised in answer.
            passed_on = [each for owner, _ in self.wiring.slots.values() for each in owner.errors]
            cause = passed_on[0] if passed_on and isinstance(error, CallbackError) else error
            self.wiring.slots[engine.calling][0].reraise(cause)
        finally:
            self.thread = None
        self.seconds += time.perf_counter() - began
        self.best = Best(
            engine.best_open_count,
            engine.progress.best,
            engine.best_holder.copy(),
            engine.best_squares.copy(),
        )


def _new_engine(state: State, method: Method, random: Random) -> Engine:
    seats, crew, terms = state.seat_count, state.crew_count, terms_of(method.objective)
    # Memory that is never written to costs nothing.
    room = (16 * (seats + crew) + 4096) * min(method.proposals, 128) + 64 * method.proposals
    candidates = Candidates(
        seat_count=seats,
        crew_count=crew,
        question=NO_QUESTION,
        **{name: np.zeros(room, dtype=np.int64) for name in ("seats", "receivers", "ends")},
    )
    effect = Effect(
        **{name: np.zeros(seats) for name in ("seats", "givers", "receivers")},
        members=np.zeros(crew),
        gain=np.zeros((crew, 2)),
        squares=np.zeros(2),
    )
    progress = Progress(seat_count=seats, crew_count=crew)
    new_lines, aboard = np.zeros(seats, dtype=np.int64), np.zeros(seats, dtype=np.int64)
    return Engine(
        state=state,
        effect=effect,
        candidates=candidates,
        progress=progress,
        roster=view_of(state),
        move=Move(_candidates=candidates),
        change=Change(_state=state, _effect=effect),
        line=Line(_seats=new_lines),
        lines=Lines(),
        crew=Crew(_members=aboard),
        search=Search(_progress=progress),
        step=Step(),
        random=random,
        weights=[weight for weight, _ in terms],
        scores_lines=any(isinstance(term, LineObjective) for _, term in terms),
        **{name: np.zeros((len(terms), crew)) for name in ("line_score", "new_line_score")},
        **{name: np.zeros(len(terms)) for name in ("line_sum", "outside_line_sum")},
        **{name: np.zeros(method.proposals) for name in ("proposer", "proposal_end", "proposal_outcome")},
        may_open=method.may_open,
        ends_when_idle=isinstance(method.neighborhoods[0], Construction),
        change_limit=seats,
        enough_open_count=-1,
        seat_position=np.zeros(seats),
        pool_gain=np.zeros_like(state.pool_total),
        new_lines=new_lines,
        new_line_end=np.zeros(crew),
        aboard=aboard,
        best_holder=state.holder.copy(),
        best_squares=np.zeros(2),
        moved_since_best=empty_set(seats),
        steps_between_refreshes=_ITERATIONS_BETWEEN_REFRESHES * (seats + crew),
        counts=np.zeros((len(method.neighborhoods), 6)),
        gains=np.zeros(len(method.neighborhoods)),
        clock_address=ticks.ADDRESS,
        clock_reading=np.zeros(2),
    )
