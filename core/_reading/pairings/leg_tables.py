"""Leg tables: one row a flight."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from rosterx._model.clock import MINUTES_PER_DAY, hours_by_day
from rosterx._model.instance import Duty, Leg
from rosterx._reading.limits import MAX_PAIRING_DAYS
from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import plain_lower
from rosterx._reading.options import Figures
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.origin import Origin
from rosterx._reading.tables.table import Table
from rosterx._reading.values.times import read_spans

_YES = ("yes", "y", "true", "t", "1", "1.0", "x", "dh", "dhd", "deadhead", "✓", "ใช่")
_NO = ("no", "n", "false", "f", "0", "0.0", "-", "op", "operating", "ไม่", "ไม่ใช่")


def from_legs(table: Table, keys: Sequence[Hashable], origin: Origin, longest_days: int) -> Iterator[Flying]:
    """Rows with the same key make one pairing, in the order of each one's first row."""
    figures = table.reading.figures
    spans = read_spans(table, "departure", "arrival", longest_days)
    zero = origin.zero_for_times(table, spans, figures.report_minutes)
    deadheads = table.parsed("deadhead", _yes_or_no)
    flights, origins, destinations = table.texts("flight"), table.texts("from"), table.texts("to")
    grouped: defaultdict[Hashable, list[tuple[int, int, int]]] = defaultdict(list)
    for row, (key, departure, arrival) in enumerate(zip(keys, spans.begins, spans.ends, strict=True)):
        if key and departure is not None and arrival is not None:
            grouped[key].append((departure - zero, arrival - zero, row))
    bases = table.labels("base")
    for timed in grouped.values():
        timed.sort()
        if not _fit_together(table, timed, spans.begin_column, spans.end_column):
            continue
        legs = [
            Leg(
                departure=departure,
                arrival=arrival,
                flight=flights[row],
                origin=origins[row],
                destination=destinations[row],
                deadhead=bool(deadheads[row]),
            )
            for departure, arrival, row in timed
        ]
        duties = _duties(legs, figures)
        start, end = duties[0].report, duties[-1].release
        clock = origin.clock(table, bases[timed[0][2]])
        flown = [(leg.departure, leg.arrival) for leg in legs if not leg.deadhead]
        yield Flying(
            [row for _, _, row in timed],
            start,
            end,
            hours_by_day(flown, start, end, clock=clock),
            hours_by_day([(duty.report, duty.release) for duty in duties], start, end, clock=clock),
            end - duties[-1].report,
            tuple(legs),
            tuple(duties),
            "flight" if flown else "deadhead",
            clock,
        )


def _yes_or_no(cell: Cell) -> bool:
    word = plain_lower(str(cell)).rstrip(".")
    if word not in _YES + _NO:
        raise ValueError("is neither yes nor no")
    return word in _YES


def _fit_together(table: Table, timed: Sequence[tuple[int, int, int]], departs: str, arrives: str) -> bool:
    """Whether one pairing's legs, in time order, follow one another within a pairing's greatest length."""
    first_departure, landed, landed_row = timed[0]
    for departure, arrival, row in timed[1:]:
        if departure < landed:
            other = f"row {table.row_numbers[landed_row]}, which arrives '{table.peek(arrives)[landed_row]}'"
            table.fault(row, departs, f"overlaps the same pairing's leg of {other}")
        if arrival > landed:
            landed, landed_row = arrival, row
    days = (landed - first_departure) / MINUTES_PER_DAY
    if days > MAX_PAIRING_DAYS:
        since = f"the pairing's first departure, in row {table.row_numbers[timed[0][2]]}"
        table.fault(
            landed_row, arrives, f"is {days:,.0f} days after {since}; the limit is {MAX_PAIRING_DAYS}"
        )
    return days <= MAX_PAIRING_DAYS


def _duties(legs: Sequence[Leg], figures: Figures) -> list[Duty]:
    duties = []
    report, landed = legs[0].departure - figures.report_minutes, legs[0].departure
    sectors, fdp_end = 0, None

    def close(release: int) -> None:
        activity = "flight" if sectors else "deadhead"
        duties.append(
            Duty(report=report, release=release, activity=activity, fdp_end=fdp_end, sectors=sectors)
        )

    for leg in legs:
        if leg is not legs[0] and leg.departure - landed >= figures.duty_gap_hours * 60:
            next_report = leg.departure - figures.report_minutes
            close(min(landed + figures.release_minutes, next_report))
            report, sectors, fdp_end = next_report, 0, None
        landed = max(landed, leg.arrival)
        if not leg.deadhead:
            sectors, fdp_end = sectors + 1, leg.arrival
    close(landed + figures.release_minutes)
    return duties
