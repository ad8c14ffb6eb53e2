"""The ids of pairings whose number operates on several dates."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from rosterx._checking.entries import dated_id
from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._model.instance import Pairing
from rosterx._reading.faults import some
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.tables.table import Table


def _trip_id(number: str, trip: Flying | Pairing) -> str:
    """`4101@2027-03-08`, by the first departure at base. Where there are no dates, `4101@day8`."""
    day = trip.clock.day(trip.legs[0].departure if trip.legs else trip.start)
    start = trip.clock.start
    return dated_id(number, day + (start.toordinal() if start else 1))


def ids_of(numbers: Sequence[str], flown: Sequence[Flying]) -> list[str]:
    """Each one's id, given the number on each row. A number that operates once keeps its plain id.

    A pairing that stands once for each of its crew, as in history, operates once.
    """
    own = [numbers[each.rows[0]] for each in flown]
    if len(set(own)) == len(own):
        return own
    repeated = {number for number, count in Counter(own).items() if count > 1}
    ids = [
        _trip_id(number, each) if number in repeated else number
        for number, each in zip(own, flown, strict=True)
    ]
    dates = Counter(number for number, _ in set(zip(own, ids, strict=True)))
    return [id if dates[number] > 1 else number for number, id in zip(own, ids, strict=True)]


def distinct_ids(table: Table, numbers: Sequence[str], flown: Sequence[Flying]) -> list[str]:
    """The ids of the period's pairings. Two trips of one number on one date are a fault."""
    ids = ids_of(numbers, flown)
    first: dict[str, Flying] = {}
    dated: defaultdict[str, list[Flying]] = defaultdict(list)
    for id, each in zip(ids, flown, strict=True):
        row = each.rows[0]
        if id and first.setdefault(id, each) is not each:
            table.fault(row, "pairing", f"is a duplicate of row {table.row_numbers[first[id].rows[0]]}")
        elif id != numbers[row]:
            dated[numbers[row]].append(each)
    if dated:
        example = next(id for id, each in first.items() if id != numbers[each.rows[0]])
        table.reading.notes.append(
            f"{table.name}: pairing {some(list(dated))} operates on several dates. Each time is a pairing of "
            f"its own, such as {example}."
        )
    if table.shape != "leg":
        _refuse_duties_as_trips(table, dated.values())
    return ids


def _refuse_duties_as_trips(table: Table, repeated: Iterable[Sequence[Flying]]) -> None:
    """A table with a row for each duty of a pairing looks much like one whose numbers repeat."""
    origins, destinations = table.peek("from"), table.peek("to")
    unlike = []
    for trips in repeated:
        for before, after in pairwise(sorted(trips, key=lambda each: each.start)):
            one, two = before.rows[0], after.rows[0]
            if destinations[one] and origins[one] != destinations[one] == origins[two]:
                problem = (
                    f"goes on from row {table.row_numbers[one]}. Give a row for each leg, or one for the "
                    "whole trip"
                )
                table.fault(two, "pairing", problem)
            elif (
                after.start - before.end < MINUTES_PER_DAY
                and abs(sum(before.block_by_day) - sum(after.block_by_day)) > 0.01
            ):
                unlike.append(str(table.peek("pairing")[one]))
    if unlike:
        table.reading.notes.append(
            f"{table.name}: the rows of pairing {some(list(dict.fromkeys(unlike)))} differ from one day "
            "to the next. If they are the duties of one trip, join them in one row, or they may go to "
            "different crew."
        )
