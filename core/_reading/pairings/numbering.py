"""The ids of pairings whose number operates on several dates."""

from collections import Counter
from collections.abc import Sequence

from rosterx._model.instance import Pairing
from rosterx._reading.pairings.flying import Flying


def dated_id(number: str, trip: Flying | Pairing) -> str:
    """`4101@2027-03-08`, by the first departure at base. Where there are no dates, `4101@day8`."""
    day = trip.clock.day(trip.legs[0].departure if trip.legs else trip.start)
    start = trip.clock.start
    return f"{number}@{start.fromordinal(start.toordinal() + day) if start else f'day{day + 1}'}"


def ids_of(numbers: Sequence[str], flown: Sequence[Flying]) -> list[str]:
    """Each one's id, given the number on each row. A number that operates once keeps its plain id.

    A pairing that stands once for each of its crew, as in history, operates once.
    """
    own = [numbers[each.rows[0]] for each in flown]
    repeated = {number for number, count in Counter(own).items() if count > 1}
    ids = [
        dated_id(number, each) if number in repeated else number
        for number, each in zip(own, flown, strict=True)
    ]
    dates = Counter(number for number, _ in set(zip(own, ids, strict=True)))
    return [id if dates[number] > 1 else number for number, id in zip(own, ids, strict=True)]
