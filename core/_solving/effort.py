"""How many iterations a stage gets when the user does not say."""

import math
from typing import NamedTuple

_STEPS_TO_EVEN_OUT, _STEPS_TO_AWARD = 12_000_000, 5_000_000
_STEPS_TO_REPLAN, _STEPS_TO_SPEND_CHANGES = 1_500_000, 6_000_000
_EARLY_STAGE_STEPS = 4_000_000
_LEAST_ITERATIONS, _MOST_ITERATIONS = 100, 10_000
_MANY_SEATS = 10_000
"""With more, a replanning's steps go by the seats that can move, which are few among so many."""
_STEPS_A_LOOSE_SEAT, _EARLY_STEPS_A_LOOSE_SEAT = 5_000, 20_000


class Effort(NamedTuple):
    seats: int
    held: int | None
    """In a replanning, the seats that begin as published."""
    spends_changes: bool

    def of_technique(self, awarding: bool) -> int:
        if self.held is None:
            steps = _STEPS_TO_AWARD if awarding else _STEPS_TO_EVEN_OUT
        else:
            steps = _STEPS_TO_SPEND_CHANGES if self.spends_changes else _STEPS_TO_REPLAN
        iterations = min(max(steps // max(self.seats, 1), _LEAST_ITERATIONS), _MOST_ITERATIONS)
        if self.spends_changes:
            return iterations
        return self._for_what_can_move(iterations, _STEPS_A_LOOSE_SEAT, self.seats)

    def of_early_stage(self, most: int, seats_searched: int) -> int:
        iterations = min(most, max(_EARLY_STAGE_STEPS // seats_searched, _LEAST_ITERATIONS))
        return self._for_what_can_move(iterations, _EARLY_STEPS_A_LOOSE_SEAT, seats_searched)

    def _for_what_can_move(self, iterations: int, steps_each: int, seats_searched: int) -> int:
        if self.held is None or self.seats <= _MANY_SEATS:
            return iterations
        return min(iterations, math.ceil(steps_each * max(self.seats - self.held, 1) / seats_searched))
