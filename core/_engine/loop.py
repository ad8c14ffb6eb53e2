"""The one search loop. It alone scores moves, decides legality and changes the roster."""

import math

from rosterx._engine.effects import measure
from rosterx._engine.legality import build_lines, rules_allow
from rosterx._engine.machine import ACCEPTED, ASKED, PROPOSED, SAMPLED, SAMPLED_LEGAL, TICKS, UNUSED, Engine
from rosterx._engine.numba.ticks import ticks
from rosterx._engine.scoring import keep_line_scores, predict, predict_terms, value
from rosterx._engine.tolerance import tolerated
from rosterx._plugins.views.calls import call, call_for_number, inlined
from rosterx._plugins.views.search import Outcome, describe_step
from rosterx._plugins.views.state import EVERYBODY, NO_QUESTION, PERDIEM, WHAT_SCORE, WORKLOAD

TIE = 1e-9
"""Scores this close are equal."""
STEPS_BETWEEN_SAMPLES = 61
"""Time and legality are measured in one step of so many: a prime, to fall in with no neighborhood's cycle."""

NEW_BEST, BETTER, TAKEN, REJECTED, ILLEGAL, NO_MOVE = map(int, Outcome)


def advance(engine: Engine) -> None:
    """Take up to `batch` steps. Under a limit on steps, how they are batched changes nothing.

    A neighborhood that asks about its move comes in here too, so that there is one function to compile.
    """
    progress = engine.progress
    if engine.candidates.question != NO_QUESTION:
        _answer(engine)
        return
    if progress.returning:
        _return_to_best(engine)
    if progress.step == 0:
        engine.state.retotal()
        progress.current = value(engine)
        _remember_best(engine)
    for done in range(engine.batch):
        if progress.stopped:
            break
        by_clock = engine.clock_fraction + done * engine.clock_fraction_per_step
        progress.fraction = min(1.0, max(progress.step * engine.fraction_per_step, by_clock))
        engine.steps_to_sample -= 1
        # The same step twice: knowing that it is plain, the compiler leaves out all that is not needed.
        if engine.is_plain and engine.steps_to_sample >= 0:
            _step(engine, True)
        else:
            _step(engine, False)
        if progress.returning:
            _return_to_best(engine)
        progress.step += 1
        engine.steps_left_in_iteration -= len(engine.proposer)
        while engine.steps_left_in_iteration <= 0:
            engine.steps_left_in_iteration += engine.state.seat_count
            engine.state.iteration += 1
        engine.steps_to_refresh -= 1
        if engine.steps_to_refresh <= 0:
            _refresh(engine)


@inlined
def _step(engine: Engine, plain: bool) -> None:
    sampled, proposals = not plain and engine.steps_to_sample < 0, 1 if plain else len(engine.proposer)
    began = _gather_proposals(engine, proposals, sampled)
    slot = engine.calling = engine.threshold
    bar = call_for_number(engine.functions[slot], engine.components[slot], (engine.search, engine.random))
    if math.isnan(bar):
        raise ValueError("the threshold is not a number")
    if sampled:
        began -= _now(engine)
        _sample_legality(engine)
        began += _now(engine)
    before, best, best_open = engine.progress.current, engine.progress.best, engine.best_open_count
    open_count = engine.state.open.count
    winner = _take_best(engine, proposals, bar, plain)
    gain = before - engine.progress.current
    if winner >= 0 and not plain:
        is_best = engine.best_open_count < best_open or engine.progress.best < best - TIE
        filled = open_count - engine.state.open.count
        better = filled > 0 or (filled == 0 and gain > TIE)
        engine.proposal_outcome[winner] = NEW_BEST if is_best else BETTER if better else TAKEN
    if winner >= 0:
        engine.counts[engine.proposer[winner], ACCEPTED] += 1
        engine.gains[engine.proposer[winner]] += max(gain, 0.0)
    for proposal in range(0 if plain else proposals):
        _tell_outcome(engine, proposal, gain if proposal == winner else 0.0)
    if sampled:
        engine.steps_to_sample = STEPS_BETWEEN_SAMPLES - 1
        share = (_now(engine) - began) // proposals
        for neighborhood in engine.proposer:
            engine.counts[neighborhood, TICKS] += share


def _now(engine: Engine) -> int:
    return ticks(engine.clock_address, engine.clock_reading)


@inlined
def _gather_proposals(engine: Engine, proposals: int, sampled: bool) -> int:
    """Returns the clock at the end, in a step that is sampled."""
    candidates, now = engine.candidates, _now(engine) if sampled else 0
    candidates.length = candidates.count = 0
    for proposal in range(proposals):
        neighborhood = 0
        if engine.choose != UNUSED:
            slot = engine.calling = engine.choose
            chosen = call_for_number(
                engine.functions[slot], engine.components[slot], (engine.search, engine.random)
            )
            if not 0 <= chosen < len(engine.propose):
                raise IndexError("choose must return the number of a neighborhood")
            neighborhood = int(chosen)
        count, candidates.proposer = candidates.count, neighborhood
        slot = engine.calling = engine.propose[neighborhood]
        call(engine.functions[slot], engine.components[slot], (engine.roster, engine.move, engine.random))
        engine.move.next_candidate()
        engine.proposer[proposal], engine.proposal_end[proposal] = neighborhood, candidates.count
        engine.counts[neighborhood, ASKED] += 1
        engine.counts[neighborhood, PROPOSED] += candidates.count > count
        if sampled:
            earlier, now = now, _now(engine)
            engine.counts[neighborhood, TICKS] += now - earlier
    if engine.ends_when_idle and candidates.count == 0:
        engine.progress.stopped = True
    return now


@inlined
def _measure(engine: Engine, candidate: int) -> bool:
    ends = engine.candidates.ends
    return measure(engine, ends[candidate - 1] if candidate else 0, ends[candidate])


def _is_legal(engine: Engine, only: int) -> bool:
    return build_lines(engine, only) and rules_allow(engine, only)


def _sample_legality(engine: Engine) -> None:
    first = 0
    for proposal in range(len(engine.proposer)):
        neighborhood, end = engine.proposer[proposal], engine.proposal_end[proposal]
        engine.candidates.proposer = neighborhood
        engine.counts[neighborhood, SAMPLED] += end > first
        for candidate in range(first, end):
            if _measure(engine, candidate) and _is_legal(engine, EVERYBODY):
                engine.counts[neighborhood, SAMPLED_LEGAL] += 1
                break
        first = end


@inlined
def _take_best(engine: Engine, proposals: int, bar: float, plain: bool) -> int:
    """Apply the best legal candidate that is within the bar. Returns the number of its proposal, or -1."""
    state, effect = engine.state, engine.effect
    chosen, winner, chosen_open_count, first = -1, -1, state.open.count, 0
    by_lines = not plain and engine.scores_lines
    for proposal in range(proposals):
        engine.candidates.proposer, outcome = engine.proposer[proposal], NO_MOVE
        for candidate in range(first, engine.proposal_end[proposal]):
            if not _measure(engine, candidate):
                outcome = min(outcome, ILLEGAL if effect.seat_count else NO_MOVE)
                continue
            if by_lines and not build_lines(engine, EVERYBODY):
                outcome = min(outcome, ILLEGAL)
                continue
            score = effect.score = predict_terms(engine, 1 if plain else len(engine.weights), by_lines)
            if engine.may_open or effect.open_count == chosen_open_count:
                within_limit = effect.changed_count <= max(engine.change_limit, state.changed.count)
                wanted = score <= bar + TIE and within_limit and (plain or _is_permitted(engine))
            else:
                wanted = effect.open_count < chosen_open_count
            # Legality costs more than scoring, so only a move that would be taken is checked.
            if wanted and not (
                (by_lines or build_lines(engine, EVERYBODY)) and rules_allow(engine, EVERYBODY)
            ):
                outcome = min(outcome, ILLEGAL)
                continue
            outcome = REJECTED
            if wanted:
                chosen, winner, chosen_open_count, bar = candidate, proposal, effect.open_count, score
        first = engine.proposal_end[proposal]
        if not plain:
            engine.proposal_outcome[proposal] = outcome
    if chosen >= 0:
        if chosen < engine.candidates.count - 1:
            _measure(engine, chosen)
            build_lines(engine, EVERYBODY)
            effect.score = predict(engine) if by_lines else bar
        _apply(engine, bar)
    return winner


def _is_permitted(engine: Engine) -> bool:
    if engine.state.tolerance < math.inf and not tolerated(engine):
        return False
    slot = engine.calling = engine.permits
    return slot == UNUSED or bool(
        call_for_number(engine.functions[slot], engine.components[slot], (engine.search, engine.change))
    )


def _tell_outcome(engine: Engine, proposal: int, gain: float) -> None:
    own = engine.after_own_step[engine.proposer[proposal]]
    for at in range(-1 if own != UNUSED else 0, len(engine.after_any_step)):
        describe_step(engine.step, engine.proposer[proposal], engine.proposal_outcome[proposal], gain)
        slot = engine.calling = own if at < 0 else engine.after_any_step[at]
        call(engine.functions[slot], engine.components[slot], (engine.search, engine.step))


def _answer(engine: Engine) -> None:
    """About the move that a neighborhood is still writing."""
    candidates, asker = engine.candidates, engine.calling
    question, candidates.question = candidates.question, NO_QUESTION
    if not measure(engine, candidates.first_entry(), candidates.length):
        changes_nothing = engine.effect.seat_count == 0
        worth = engine.progress.current if changes_nothing else math.inf
        candidates.answer = worth if question == WHAT_SCORE else 1.0 * changes_nothing
    elif question != WHAT_SCORE:
        candidates.answer = 1.0 * _is_legal(engine, question)
    elif engine.scores_lines and not build_lines(engine, EVERYBODY):
        candidates.answer = math.inf
    else:
        candidates.answer = predict(engine)
    engine.calling = asker


def _return_to_best(engine: Engine) -> None:
    """As one move, so that every component learns of it."""
    candidates, moved = engine.candidates, engine.moved_since_best
    engine.progress.returning = False
    for at in range(moved.count):
        candidates.seats[at], candidates.receivers[at] = moved.seats[at], engine.best_holder[moved.seats[at]]
    if measure(engine, 0, moved.count) and build_lines(engine, EVERYBODY):
        engine.effect.score = predict(engine)
        _apply(engine, engine.effect.score)


def _refresh(engine: Engine) -> None:
    engine.steps_to_refresh = engine.steps_between_refreshes
    engine.state.retotal()
    score = value(engine)
    engine.largest_drift = max(
        engine.largest_drift, abs(score - engine.progress.current) / max(1.0, abs(score))
    )
    engine.progress.current = score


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
        for figure in range(2):
            gain = effect.gain[at, figure]
            state.total[member, figure] += gain
            state.pool_total[state.pool[member], figure] += gain
            state.pool_moment[state.pool[member], figure] += gain * state.fraction[member]
    state.squares[WORKLOAD], state.squares[PERDIEM] = effect.squares[WORKLOAD], effect.squares[PERDIEM]
    progress.current = score
    engine.moves_applied += 1
    if engine.scores_lines:
        keep_line_scores(engine)
    for slot in engine.after_move:
        engine.calling = int(slot)
        call(engine.functions[slot], engine.components[slot], (engine.roster, engine.change))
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
