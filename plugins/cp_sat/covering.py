"""Pieces that fill open seats."""

from collections.abc import Sequence
from itertools import islice

from ortools.sat.python import cp_model

from rosterx import Member
from rosterx.plugins.cp_sat.incumbent import Incumbent
from rosterx.plugins.cp_sat.model import Model, Piece, Seat
from rosterx.plugins.cp_sat.pieces import PieceSearch

_MOST_OPEN_SEATS = 12
_WORTH, _WORTH_AN_HOUR, _WORTH_AN_OFFER, _NOISE = 100, 10, 2, 10
_MOST_HOURS = 10_000
_WEEK = 7 * 1440


class Covering(PieceSearch):
    """Each time that a pairing is offered it gains worth, so hard ones displace easy ones."""

    member_counts, shortlist = (1, 1, 1, 2), 4

    def __init__(self, best: Incumbent) -> None:
        super().__init__(best)
        self.worth = {
            each.id: _WORTH + round(_WORTH_AN_HOUR * min(each.block_hours, _MOST_HOURS))
            for each in self.instance.pairings
        }
        self.hopeless: set[Seat] = set()

    def _suits(self, member: Member, seat: Seat) -> bool:
        return self.task.seat_for(member, self.instance.pairing_by_id[seat[0]]) == seat[1]

    def _minutes_away(self, member: Member, minute: int) -> int:
        line = (self.instance.pairing_by_id[name] for name in self.best.lines[member.id])
        return sum(each.end - each.start for each in line if abs(each.start - minute) < _WEEK)

    def propose(self, busy: Sequence[Piece]) -> Piece | None:
        pairings, idle = self.instance.pairing_by_id, self.idle(busy)
        offered = self.hopeless.union(*(piece.seats for piece in busy))
        vacant = [seat for seat in self.best.vacant if seat not in offered]
        for seat in self.random.sample(vacant, len(vacant)):
            if able := [member for member in idle if self._suits(member, seat)]:
                minute = pairings[seat[0]].start
                vacant.sort(key=lambda each: (abs(pairings[each[0]].start - minute), each != seat))
                near = list(islice((each for each in vacant if self._suits(able[0], each)), _MOST_OPEN_SEATS))
                able[: self.shortlist] = sorted(
                    able[: self.shortlist], key=lambda member: self._minutes_away(member, minute)
                )
                for name, _ in near:
                    self.worth[name] += _WORTH_AN_OFFER
                return self.cut(able, minute, near)
            if not busy:
                self.hopeless.add(seat)
        return None

    def aim(self, model: Model) -> None:
        # The noise picks among equal answers, so that lines keep changing while no seat is gained.
        worths = [self.worth[name] + self.random.randrange(_NOISE) for name, _ in model.flies]
        model.cp.maximize(cp_model.LinearExpr.weighted_sum(list(model.flies.values()), worths))
