"""Serves members one after another: each is promised what their turn has won them."""

import math
import time
from collections.abc import Callable, Sequence

from rosterx._engine.pacing import run_walk
from rosterx._engine.walk import Walk
from rosterx._plugins.kinds import Rule, compiled
from rosterx._plugins.views.roster import Roster
from rosterx._plugins.views.search import Line
from rosterx._plugins.views.state import NO_PROMISE, NOBODY, State


@compiled
class Promised(Rule):
    """Nobody earns less than they have been promised."""

    def allows(self, roster: Roster, line: Line) -> bool:
        least = roster.wishes.least(line.member)
        return least == NO_PROMISE or roster.wishes.of_line(line) >= least


def promise_earnings(state: State) -> None:
    """For `run_compiled`: each member is promised what their line earns."""
    for member in range(state.crew_count):
        state.promised[member] = state.earned(member, state.lines[member][: state.line_length[member]])


def take_turns(
    order: Callable[[Walk], Sequence[int]],
    walk: Walk,
    steps: float,
    seconds: float,
    stopped: Callable[[], bool],
    after_turn: Callable[[Walk], None],
) -> None:
    """In place of `run_walk`. With no limit at all, the turns go round until none changes anything."""
    state, engine, wishes = walk.state, walk.engine, walk.engine.roster.wishes
    members, deadline, served = order(walk), time.perf_counter() + seconds, 0
    endless, applied = steps == seconds == math.inf, -1
    while applied < 0 or (endless and applied < engine.moves_applied):
        applied, state.promised[:] = engine.moves_applied, NO_PROMISE
        for place, member in enumerate(members):
            if stopped():
                return
            state.turn, engine.progress.step, engine.progress.stopped = member, 0, False
            share = (deadline - time.perf_counter()) / (len(members) - place)
            run_walk(walk, steps if steps == math.inf else -(-steps // len(members)), share, stopped)
            engine.progress.returning = True
            walk.advance(0)
            state.promised[member], served = wishes.earned(member), served + 1
            # The scores of different turns cannot be compared, and a later roster is the better.
            walk.best, walk.turns_done = walk.best._replace(score=-served), (place + 1) / len(members)
            after_turn(walk)
    state.turn = NOBODY
