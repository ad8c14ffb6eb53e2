"""The score: a weighted sum of objectives. For those over lines, the engine keeps the differences."""

import math

from rosterx._engine.machine import PREDICT, SCORE_LINE, TOTAL, UNUSED, VALUE, Engine
from rosterx._plugins.views.calls import call_for_number, inlined
from rosterx._plugins.views.search import aim, set_sum


def predict(engine: Engine) -> float:
    """After the move that has been measured. With `scores_lines`, its lines must have been built."""
    return predict_terms(engine, len(engine.weights), engine.scores_lines)


@inlined
def predict_terms(engine: Engine, count: int, by_lines: bool) -> float:
    engine.moves_scored += 1
    score = 0.0
    for term in range(count):
        slot = engine.calling = engine.terms[term, PREDICT]
        if by_lines and slot == UNUSED:
            score += engine.weights[term] * _total(engine, term, _rescore_lines(engine, term))
        else:
            views = engine.roster, engine.change
            score += engine.weights[term] * call_for_number(
                engine.functions[slot], engine.components[slot], views
            )
        if math.isnan(score):
            raise ValueError("the predicted score is not a number")
    return score


def value(engine: Engine) -> float:
    """Of the roster as it stands, worked out afresh."""
    state, score = engine.state, 0.0
    for term in range(len(engine.weights)):
        slot = engine.calling = engine.terms[term, VALUE]
        if slot == UNUSED:
            engine.line_sum[term] = 0.0
            for member in range(state.crew_count):
                for at in range(state.line_length[member]):
                    engine.new_lines[at] = state.lines[member, at]
                engine.line_score[term, member] = _score_line(
                    engine, term, member, 0, state.line_length[member]
                )
                engine.line_sum[term] += engine.line_score[term, member]
            score += engine.weights[term] * _total(engine, term, engine.line_sum[term])
        else:
            views = (engine.roster,)
            score += engine.weights[term] * call_for_number(
                engine.functions[slot], engine.components[slot], views
            )
        if not math.isfinite(score):
            raise ValueError("the score is not a finite number")
    return score


def keep_line_scores(engine: Engine) -> None:
    """Of the move that was predicted last."""
    for term in range(len(engine.weights)):
        for at in range(engine.effect.member_count if engine.terms[term, PREDICT] == UNUSED else 0):
            member = engine.effect.members[at]
            engine.line_sum[term] += engine.new_line_score[term, at] - engine.line_score[term, member]
            engine.line_score[term, member] = engine.new_line_score[term, at]


def _rescore_lines(engine: Engine, term: int) -> float:
    total, first = float(engine.line_sum[term]), 0
    for at in range(engine.effect.member_count):
        member = engine.effect.members[at]
        engine.new_line_score[term, at] = _score_line(engine, term, member, first, engine.new_line_end[at])
        total += engine.new_line_score[term, at] - engine.line_score[term, member]
        first = engine.new_line_end[at]
    return total


def _score_line(engine: Engine, term: int, member: int, first: int, end: int) -> float:
    aim(engine.line, member, first, end)
    slot = engine.calling = engine.terms[term, SCORE_LINE]
    return call_for_number(engine.functions[slot], engine.components[slot], (engine.roster, engine.line))


def _total(engine: Engine, term: int, line_sum: float) -> float:
    summed, slot = float(line_sum + engine.outside_line_sum[term]), engine.terms[term, TOTAL]
    if slot == UNUSED:
        return summed
    engine.calling = slot
    set_sum(engine.lines, summed)
    return call_for_number(engine.functions[slot], engine.components[slot], (engine.lines,))
