"""The one search loop. It alone scores moves, decides legality and changes the roster."""

import math

from rosterx._engine.numba.calls import call, call_for_number
from rosterx._plugins.views.randomness import Random
from rosterx._plugins.views.search import Change, Line, Move, Roster, Search, aim
from rosterx._plugins.views.state import (
    NOBODY,
    PERDIEM,
    WORKLOAD,
    Candidates,
    Effect,
    Progress,
    SeatSet,
    State,
)
from rosterx._plugins.views.struct import Floats, FloatTable, Ints, Struct

TIE = 1e-9
"""Scores this close are equal."""

# Slots of the call table. The neighborhoods follow, then the rules.
THRESHOLD, VALUE, PREDICT, APPLIED, FIRST_NEIGHBORHOOD = range(5)


class Engine(Struct):
    state: State
    effect: Effect
    candidates: Candidates
    progress: Progress
    roster: Roster
    move: Move
    change: Change
    line: Line
    search: Search
    random: Random

    functions: Ints
    components: Ints
    calling: int
    """The slot called last, and so the one to blame for an exception."""
    proposer: int
    cumulative_weight: Floats
    may_open: bool
    change_limit: int
    enough_open_count: int
    enough_score: float
    """The search ends once its best roster is within both."""

    seat_position: Ints
    """Where a seat stands in `effect`. Never cleared: an entry counts only if `effect` confirms it."""
    pool_gain: FloatTable
    new_lines: Ints
    new_line_end: Ints

    best_holder: Ints
    best_open_count: int
    best_squares: Floats
    moved_since_best: SeatSet
    moves_scored: int
    moves_applied: int
    steps_left_in_iteration: int
    steps_between_refreshes: int
    steps_to_refresh: int
    largest_drift: float
    """Between the objective's predictions and its value worked out afresh."""

    batch: int
    fraction_per_step: float
    clock_fraction: float
    clock_fraction_per_step: float


def advance(engine: Engine) -> None:
    """Take up to `batch` steps. Under a limit on steps, how they are batched changes nothing."""
    progress = engine.progress
    if progress.step == 0:
        engine.state.retotal()
        progress.current = _value(engine)
        _remember_best(engine)
    for done in range(engine.batch):
        if progress.stopped or engine.candidates.exhausted:
            progress.stopped = True
            break
        by_clock = engine.clock_fraction + done * engine.clock_fraction_per_step
        progress.fraction = min(1.0, max(progress.step * engine.fraction_per_step, by_clock))
        _step(engine)
        progress.step += 1
        engine.steps_left_in_iteration -= 1
        if engine.steps_left_in_iteration == 0:
            engine.steps_left_in_iteration = engine.state.seat_count
            engine.state.iteration += 1
        engine.steps_to_refresh -= 1
        if engine.steps_to_refresh <= 0:
            _refresh(engine)


def _step(engine: Engine) -> None:
    state, effect = engine.state, engine.effect
    _gather_candidates(engine)
    engine.calling = THRESHOLD
    bar = call_for_number(
        engine.functions[THRESHOLD], engine.components[THRESHOLD], (engine.search, engine.random)
    )
    if math.isnan(bar):
        raise ValueError("the threshold is not a number")
    chosen, chosen_open_count = -1, state.open.count
    for candidate in range(engine.candidates.count):
        if not _measure(engine, candidate):
            continue
        score = _predict(engine)
        if engine.may_open or effect.open_count == chosen_open_count:
            wanted = score <= bar + TIE and effect.changed_count <= max(
                engine.change_limit, state.changed.count
            )
        else:
            wanted = effect.open_count < chosen_open_count
        # Legality costs more than scoring, so only a move that would be taken is checked.
        if wanted and _build_lines(engine) and _rules_allow(engine):
            chosen, chosen_open_count, bar = candidate, effect.open_count, score
    if chosen >= 0:
        if chosen < engine.candidates.count - 1:
            _measure(engine, chosen)
            _build_lines(engine)
        _apply(engine, bar)


def _gather_candidates(engine: Engine) -> None:
    engine.candidates.length = engine.candidates.count = 0
    slot = FIRST_NEIGHBORHOOD
    if len(engine.cumulative_weight) > 1:
        drawn = engine.random.uniform()
        for weight in engine.cumulative_weight:
            slot += int(drawn > weight)
    engine.calling = engine.proposer = slot
    call(engine.functions[slot], engine.components[slot], (engine.roster, engine.move, engine.random))
    engine.move.next_candidate()


def _predict(engine: Engine) -> float:
    engine.moves_scored += 1
    engine.calling = PREDICT
    score = call_for_number(
        engine.functions[PREDICT], engine.components[PREDICT], (engine.roster, engine.change)
    )
    if math.isnan(score):
        raise ValueError("the predicted score is not a number")
    return score


def _value(engine: Engine) -> float:
    engine.calling = VALUE
    score = call_for_number(engine.functions[VALUE], engine.components[VALUE], (engine.roster,))
    if not math.isfinite(score):
        raise ValueError("the score is not a finite number")
    return score


def _refresh(engine: Engine) -> None:
    engine.steps_to_refresh = engine.steps_between_refreshes
    engine.state.retotal()
    score = _value(engine)
    engine.largest_drift = max(
        engine.largest_drift, abs(score - engine.progress.current) / max(1.0, abs(score))
    )
    engine.progress.current = score


def _measure(engine: Engine, candidate: int) -> bool:
    """Fill `effect`. False if the move changes nothing or touches a pinned seat."""
    state, effect, candidates = engine.state, engine.effect, engine.candidates
    effect.seat_count = effect.member_count = 0
    effect.open_count, effect.changed_count = state.open.count, state.changed.count
    effect.shifts_shares = False
    for entry in range(candidates.ends[candidate - 1] if candidate else 0, candidates.ends[candidate]):
        seat, receiver = candidates.seats[entry], candidates.receivers[entry]
        giver = state.holder[seat]
        if giver == receiver:
            continue
        if state.pinned[seat]:
            return False
        if _is_moving(engine, seat):
            engine.calling = engine.proposer
            raise ValueError("one move gives the same seat twice")
        engine.seat_position[seat] = effect.seat_count
        effect.seats[effect.seat_count], effect.receivers[effect.seat_count] = seat, receiver
        effect.seat_count += 1
        if giver == NOBODY or receiver == NOBODY:
            effect.shifts_shares = True
            effect.open_count += 1 if receiver == NOBODY else -1
        elif state.pool[giver] != state.pool[receiver]:
            effect.shifts_shares = True
        if state.published[seat] != NOBODY:
            effect.changed_count += int(giver == state.published[seat]) - int(
                receiver == state.published[seat]
            )
        if giver != NOBODY:
            _add_gain(engine, giver, -state.load[seat, WORKLOAD], -state.load[seat, PERDIEM])
        if receiver != NOBODY:
            _add_gain(engine, receiver, state.load[seat, WORKLOAD], state.load[seat, PERDIEM])
    for measure in range(2):
        squares = state.squares[measure]
        for at in range(effect.member_count):
            gain = effect.gain[at, measure]
            squares += gain * (2 * state.excess(effect.members[at], measure) + gain)
        effect.squares[measure] = squares
    if effect.shifts_shares:
        _shift_shares(engine)
    return effect.seat_count > 0


def _is_moving(engine: Engine, seat: int) -> bool:
    at = engine.seat_position[seat]
    return bool(at < engine.effect.seat_count and engine.effect.seats[at] == seat)


def _add_gain(engine: Engine, member: int, workload: float, perdiem: float) -> None:
    effect = engine.effect
    at = 0
    while at < effect.member_count and effect.members[at] != member:
        at += 1
    if at == effect.member_count:
        effect.member_count += 1
        effect.members[at], effect.gain[at, WORKLOAD], effect.gain[at, PERDIEM] = member, workload, perdiem
    else:
        effect.gain[at, WORKLOAD] += workload
        effect.gain[at, PERDIEM] += perdiem


def _shift_shares(engine: Engine) -> None:
    """When a pool's total grows by g, every share in it grows by fraction * g. Add what that does."""
    state, effect = engine.state, engine.effect
    for measure in range(2):
        for at in range(effect.member_count):
            engine.pool_gain[state.pool[effect.members[at]], measure] += effect.gain[at, measure]
        for at in range(effect.member_count):
            member = effect.members[at]
            grown = engine.pool_gain[state.pool[member], measure]
            effect.squares[measure] -= 2 * grown * state.fraction[member] * effect.gain[at, measure]
        for at in range(effect.member_count):
            pool = state.pool[effect.members[at]]
            grown, concentration = engine.pool_gain[pool, measure], state.pool_concentration[pool]
            weighted_excess = (
                state.pool_moment[pool, measure] - state.pool_total[pool, measure] * concentration
            )
            effect.squares[measure] += grown * (grown * concentration - 2 * weighted_excess)
            engine.pool_gain[pool, measure] = 0.0


def _build_lines(engine: Engine) -> bool:
    """Write the touched members' new lines end to end. False if a seat does not suit or two clash."""
    state, effect, lines = engine.state, engine.effect, engine.new_lines
    end = 0
    for at in range(effect.member_count):
        member, first = effect.members[at], end
        for position in range(state.line_length[member]):
            if not _is_moving(engine, state.lines[member, position]):
                lines[end] = state.lines[member, position]
                end += 1
        for entry in range(effect.seat_count):
            if effect.receivers[entry] == member:
                seat, position = effect.seats[entry], end
                while position > first and state.start[lines[position - 1]] > state.start[seat]:
                    lines[position] = lines[position - 1]
                    position -= 1
                lines[position] = seat
                end += 1
                if position > first and state.ready[lines[position - 1]] > state.start[seat]:
                    return False
                if position + 1 < end and state.ready[seat] > state.start[lines[position + 1]]:
                    return False
                if not state.suits(member, seat):
                    return False
        engine.new_line_end[at] = end
    return True


def _rules_allow(engine: Engine) -> bool:
    line = engine.line
    for slot in range(FIRST_NEIGHBORHOOD + len(engine.cumulative_weight), len(engine.functions)):
        engine.calling = slot
        first = 0
        for at in range(engine.effect.member_count):
            aim(line, engine.effect.members[at], first, engine.new_line_end[at])
            first = engine.new_line_end[at]
            if call_for_number(engine.functions[slot], engine.components[slot], (engine.roster, line)) == 0:
                return False
    return True


def _apply(engine: Engine, score: float) -> None:
    state, effect, progress = engine.state, engine.effect, engine.progress
    for entry in range(effect.seat_count):
        state.hand_over(effect.seats[entry], effect.receivers[entry])
        engine.moved_since_best.put(effect.seats[entry], True)
    first = 0
    for at in range(effect.member_count):
        member = effect.members[at]
        state.line_length[member] = engine.new_line_end[at] - first
        for position in range(state.line_length[member]):
            state.lines[member, position] = engine.new_lines[first + position]
        first = engine.new_line_end[at]
        for measure in range(2):
            gain = effect.gain[at, measure]
            state.total[member, measure] += gain
            state.pool_total[state.pool[member], measure] += gain
            state.pool_moment[state.pool[member], measure] += gain * state.fraction[member]
    state.squares[WORKLOAD], state.squares[PERDIEM] = effect.squares[WORKLOAD], effect.squares[PERDIEM]
    progress.current = score
    engine.moves_applied += 1
    if engine.functions[APPLIED]:
        engine.calling = APPLIED
        call(engine.functions[APPLIED], engine.components[APPLIED], (engine.roster, engine.change))
    as_well_covered = state.open.count == engine.best_open_count
    if state.open.count < engine.best_open_count or (as_well_covered and score <= progress.best + TIE):
        _remember_best(engine)


def _remember_best(engine: Engine) -> None:
    state, moved = engine.state, engine.moved_since_best
    for at in range(moved.count):
        seat = moved.seats[at]
        engine.best_holder[seat] = state.holder[seat]
        moved.position[seat] = -1
    moved.count = 0
    engine.best_open_count, engine.progress.best = state.open.count, engine.progress.current
    if state.open.count <= engine.enough_open_count and engine.progress.best <= engine.enough_score:
        engine.progress.stopped = True
    engine.best_squares[WORKLOAD] = state.squares[WORKLOAD] - state.outside_squares[WORKLOAD]
    engine.best_squares[PERDIEM] = state.squares[PERDIEM] - state.outside_squares[PERDIEM]
