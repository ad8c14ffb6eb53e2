"""A pairing's workload, per diem and credit: as given, and otherwise by default."""

from collections.abc import Sequence

from rosterx._reading.faults import some
from rosterx._reading.pairings.activities import ABOARD
from rosterx._reading.pairings.flying import Flying
from rosterx._reading.pairings.per_pairing import of_each
from rosterx._reading.tables.table import Table
from rosterx._reading.values.durations import durations
from rosterx._reading.values.numbers import numbers

# Of the hours of work that is not flying, as EASA counts standby. With no workload it would not be shared.
_WORKLOAD_SHARE = 0.25


def read_credits(table: Table, flown: Sequence[Flying]) -> list[float | None]:
    """A pairing's own figure, or the sum of its legs' where those differ."""
    if not table.has("credit") or not flown:
        return [None] * len(flown)
    room: list[float | None] = [None] * len(table)
    for each in flown:
        room[each.rows[0]] = max((each.end - each.start) / 60, 24)
    values = durations(table, ["credit"], room, flown[0].hour_form)[0]["credit"]
    given = [[value for row in each.rows if (value := values[row]) is not None] for each in flown]
    by_leg = any(len(set(each)) > 1 for each in given)

    def credit(hours: list[float], block: float) -> float:
        # Legs of equal length have equal credit, which then falls short of the pairing's block hours.
        adds_up = hours[0] < block and (by_leg or abs(sum(hours) - block) < 0.05)
        return sum(hours) if len(set(hours)) > 1 or adds_up else hours[0]

    return [
        credit(hours, sum(each.block_by_day)) if hours else None
        for hours, each in zip(given, flown, strict=True)
    ]


def read_workloads(table: Table, flown: Sequence[Flying], credits: Sequence[float | None]) -> list[float]:
    def default(flying: Flying, credit: float | None) -> float:
        if flying.activity in ABOARD:
            return sum(flying.block_by_day)
        hours = sum(flying.duty_by_day) or (flying.end - flying.start) / 60
        return hours * _WORKLOAD_SHARE if credit is None else credit

    return _measure(table, "workload", flown, list(map(default, flown, credits)))


def read_perdiems(table: Table, flown: Sequence[Flying]) -> list[float]:
    rate = table.reading.figures.perdiem_rate
    return _measure(table, "perdiem", flown, [(each.end - each.start) / 60 * rate for each in flown])


def _measure(table: Table, column: str, flown: Sequence[Flying], defaults: Sequence[float]) -> list[float]:
    is_given = table.has(column)
    required = is_given and table.shape == "day" and not table.has("activity")
    values = of_each(table, column, numbers(table, column, required=required), flown)
    default = "its block hours" if column == "workload" else "its hours away times --perdiem-rate"
    blank = [
        each.rows[0]
        for each, value in zip(flown, values, strict=True)
        if value is None and each.activity == "flight"
    ]
    if blank and (is_given or table.shape == "day"):
        where = (
            f", row {some([str(table.row_numbers[row]) for row in dict.fromkeys(blank)])}" if is_given else ""
        )
        table.reading.notes.append(f"{table.name}{where}: with no {column} given, a pairing's is {default}.")
    return [default if value is None else value for value, default in zip(values, defaults, strict=True)]
