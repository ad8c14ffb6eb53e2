"""All that one search of one part holds."""

from rosterx._plugins.views.move import Move
from rosterx._plugins.views.randomness import Random
from rosterx._plugins.views.roster import Roster
from rosterx._plugins.views.search import Change, Crew, Line, Lines, Search, Step
from rosterx._plugins.views.state import Candidates, Effect, Progress, SeatSet, State
from rosterx._plugins.views.struct import Floats, FloatTable, Ints, IntTable, Struct

UNUSED = 0
"""The slot of a method that its component does not define."""

# Columns of `Engine.terms`, and of `Engine.counts`.
VALUE, PREDICT, SCORE_LINE, TOTAL = range(4)
ASKED, PROPOSED, ACCEPTED, SAMPLED, SAMPLED_LEGAL, TICKS = range(6)


class Engine(Struct):
    state: State
    effect: Effect
    candidates: Candidates
    progress: Progress
    roster: Roster
    move: Move
    change: Change
    line: Line
    lines: Lines
    crew: Crew
    search: Search
    step: Step
    random: Random

    functions: Ints
    components: Ints
    """By slot: a method's address, and that of its `self`. The fields below hold slots."""
    calling: int
    """The slot called last, and so the one to blame for an exception."""
    threshold: int
    permits: int
    choose: int
    propose: Ints
    after_own_step: Ints
    """By neighborhood, like `propose`."""
    after_any_step: Ints
    after_move: Ints
    line_rules: Ints
    crew_rules: Ints
    terms: IntTable
    weights: Floats
    """Of the objective's terms."""

    is_plain: bool
    """One proposal a step, one objective that predicts, and nobody who vetoes moves or learns outcomes."""
    scores_lines: bool
    line_score: FloatTable
    """By term and member."""
    new_line_score: FloatTable
    """By term and position in `effect.members`."""
    line_sum: Floats
    outside_line_sum: Floats

    proposer: Ints
    proposal_end: Ints
    proposal_outcome: Ints
    """For each proposal of this step: its neighborhood, where its candidates end, and what became of it."""
    may_open: bool
    ends_when_idle: bool
    change_limit: int
    enough_open_count: int
    enough_score: float
    """The search ends once its best roster is within both."""

    seat_position: Ints
    """Where a seat stands in `effect`. Never cleared: an entry counts only if `effect` confirms it."""
    pool_gain: FloatTable
    new_lines: Ints
    new_line_end: Ints
    aboard: Ints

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

    counts: IntTable
    gains: Floats
    """Both by neighborhood."""
    steps_to_sample: int
    clock_address: int
    clock_reading: Ints

    batch: int
    fraction_per_step: float
    clock_fraction: float
    clock_fraction_per_step: float
