"""What components see of the crew's requests.

A member's wishes are counted in whole *units* of their own, so that sums tie exactly.
"""

from rosterx._plugins.views.calls import inlined
from rosterx._plugins.views.randomness import Random
from rosterx._plugins.views.search import Line
from rosterx._plugins.views.state import NOBODY, SPANS_IN_A_WORD, State
from rosterx._plugins.views.struct import Struct


class Wishes(Struct):
    """A read-only view of the requests. Where there are none, everything is worth 0."""

    _state: State

    def _member(self, member: int) -> int:
        if not 0 <= member < self._state.crew_count:
            raise IndexError("member out of range")
        return member

    def _seat(self, seat: int) -> int:
        if not 0 <= seat < self._state.seat_count:
            raise IndexError("seat out of range")
        return seat

    @property
    def turn(self) -> int:
        """While members are served one after another, the one whose wishes count. Otherwise NOBODY."""
        return self._state.turn

    def points_per_unit(self, member: int) -> float:
        return float(self._state.asked.unit[self._member(member)])

    def worst(self, member: int) -> float:
        """An estimate of the fewest units that a line of their own could earn."""
        return float(self._state.asked.reach[self._member(member), 0])

    def best(self, member: int) -> float:
        return float(self._state.asked.reach[self._member(member), 1])

    @inlined
    def worth(self, member: int, seat: int) -> int:
        """By wishes to fly and to avoid, if the seat is of the member's base."""
        return self._state.worth(self._member(member), self._seat(seat))

    def wanted(self, member: int, random: Random) -> int:
        """A seat that the member would like, the best most often; -1 if there is none."""
        asked = self._state.asked
        first = asked.first_wanted[self._member(member)]
        count = asked.first_wanted[member + 1] - first
        if count == 0:
            return -1
        seat = asked.wanted[first + int(count * random.uniform() ** 2)]
        return int(seat + random.below(asked.alike[seat]))

    def span_count(self, member: int) -> int:
        """How many sets of days they want off. Only the 62 of most worth are shown here."""
        first = self._state.asked.first_span
        return int(min(first[self._member(member) + 1] - first[member], SPANS_IN_A_WORD))

    def span_worth(self, member: int, span: int) -> int:
        if not 0 <= span < self.span_count(member):
            raise IndexError("span out of range")
        return int(self._state.asked.span_worth[self._state.asked.first_span[member] + span])

    @inlined
    def spoils(self, member: int, seat: int) -> int:
        """The member's spans that the seat touches, a bit for each."""
        return self._state.spoils(self._member(member), self._seat(seat), 0)

    def earned(self, member: int) -> int:
        """The units that their present line earns."""
        state = self._state
        return state.earned(self._member(member), state.lines[member][: state.line_length[member]])

    def of_line(self, line: Line) -> int:
        return self._state.earned(line.member, line.seats)

    def least(self, member: int) -> int:
        """The units that they have been promised, and that no move may take from them."""
        return int(self._state.promised[self._member(member)])

    @inlined
    def cost(self, member: int, units: float) -> float:
        """What the objective charges if they earn so many. If it minds no wish, their points negated."""
        prices = self._state.prices
        return self.cost_at(member, units, prices[self._member(member), 0], prices[member, 1])

    @inlined
    def cost_at(self, member: int, units: float, per_unit: float, per_square: float) -> float:
        """What these prices would."""
        if self._state.turn != NOBODY and self._state.turn != member:
            return 0.0
        short = max(self._state.asked.reach[self._member(member), 1] - units, 0.0)
        return float(per_square * short * short - per_unit * units)

    def leeway(self, member: int) -> tuple[float, float, float, float]:
        """The least and the most change of workload that the tolerance allows them, and then of per diem."""
        return self._state.leeway(self._member(member), 0, 0.0) + self._state.leeway(member, 1, 0.0)
