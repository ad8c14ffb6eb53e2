"""A member's line, built in time order under a few habits that are stricter than `easa` and `faa-117`."""

from dataclasses import dataclass, field
from typing import NamedTuple

_REST, _REST_AFTER_FAR = 12 * 60, 80 * 60
# A run of work lasts five days at most. Two free days and 60 hours end it.
_DAYS_IN_A_RUN, _FREE_DAYS, _BREAK = 5, 2, 60 * 60
_WINDOW_DAYS, _MOST_BLOCK, _MOST_DUTY = 28, 100 * 60, 190 * 60


class Work(NamedTuple):
    """A pairing, in minutes and in days at its base."""

    start: int
    end: int
    first_day: int
    last_day: int
    block: int
    duty: int
    is_far: bool


@dataclass
class Line:
    crew: str
    fte: float
    leave: set[int] = field(default_factory=set)
    languages: list[str] = field(default_factory=list)
    training_due: list[int] = field(default_factory=list)
    flown: list[Work] = field(default_factory=list)
    load: float = 0
    """Block minutes, or a quarter of other work, as if full time."""
    _run_began: int = 0

    def fits(self, work: Work) -> bool:
        if work.first_day in self.leave or work.last_day in self.leave:
            return False
        if not self.flown:
            return True
        if work.start - self.flown[-1].end < (_REST_AFTER_FAR if self.flown[-1].is_far else _REST):
            return False
        if not self._follows_a_break(work) and work.last_day - self._run_began >= _DAYS_IN_A_RUN:
            return False
        recent = [work, *(each for each in self.flown if each.last_day >= work.first_day - _WINDOW_DAYS)]
        block, duty = sum(each.block for each in recent), sum(each.duty for each in recent)
        return block <= _MOST_BLOCK and duty <= _MOST_DUTY

    def owes_training(self, day: int) -> bool:
        return bool(self.training_due) and self.training_due[0] <= day

    def add(self, work: Work) -> None:
        if not self.flown or self._follows_a_break(work):
            self._run_began = work.first_day
        self.flown.append(work)
        self.load += (work.block or work.duty / 4) / self.fte

    def _follows_a_break(self, work: Work) -> bool:
        last = self.flown[-1]
        return work.first_day - last.last_day > _FREE_DAYS and work.start - last.end >= _BREAK
