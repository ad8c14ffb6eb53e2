"""The crew-by-day timetable, fitted to the width of the terminal."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import NamedTuple

from rich.cells import cell_len
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from rosterx import Instance, Member, Pairing, Result
from rosterx._frontend import scale
from rosterx.cli.terminal import plain, table

_MOST_ROWS = 60
_ROWS_AT_EACH_END = 8
_TOTALS = ("Block", "Workload", "Per diem")
_FREE, _CONTINUED, _LEAVE, _NOT_EMPLOYED, _REPORTS = ".", "-", "L", "x", "#"
_ACTIVITY_MARKS = {"standby": "S", "airport-standby": "A", "reserve": "R", "ground": "G", "deadhead": "D"}
_MEANINGS = {
    _LEAVE: "leave",
    _NOT_EMPLOYED: "not employed",
    **{mark: activity.replace("-", " ") for activity, mark in _ACTIVITY_MARKS.items()},
    "G": "ground duty",
}


class _Day(NamedTuple):
    marks: tuple[str, ...]
    names: tuple[str, ...] = ()
    """Of the work that starts on it, one for each mark."""

    @property
    def text(self) -> str:
        return "+".join(self.names or self.marks)


def timetable(result: Result, width: int) -> Iterator[RenderableType]:
    instance, members = result.instance, _members_shown(result)
    names = [plain(member.id) for member in members]
    loads = [result.fairness.members[member.id] for member in members]
    decimals = 0 if max(load.perdiem for load in loads) >= 1000 else 1
    totals = [
        (f"{each.block_hours:.1f}", f"{each.workload:,.1f}", f"{each.perdiem:,.{decimals}f}")
        for each in loads
    ]
    length = max([instance.days, *(pairing.last_day + 1 for pairing in instance.pairings)])
    days = [_days(length, member, result.audit.lines[member.id]) for member in members]
    room = width - max(4, *(name.cell_len for name in names)) - 1
    room -= sum(1 + max(map(len, column)) for column in zip(_TOTALS, *totals, strict=True))
    cell = 1 + max(2, *(cell_len(day.text) for row in days for day in row))
    used = {mark for row in days for day in row for mark in day.marks}
    legend = f"{_CONTINUED} still away, {_FREE} free"
    legend += "".join(f", {mark} {meaning}" for mark, meaning in _MEANINGS.items() if mark in used)
    if cell * length - 1 <= room:
        heading = _spaced([str(_day_number(instance, day)) for day in range(length)], cell)
        rows = [_spaced([day.text for day in row], cell) for row in days]
        legend = f"Each pairing is named on its first day: {legend}."
    elif length <= room:
        heading, legend = _ruler(instance, length), f"A mark a day: {_REPORTS} reports, {legend}."
        rows = ["".join(_REPORTS if _REPORTS in day.marks else day.marks[0] for day in row) for row in days]
    else:
        heading, legend = "Pairings", "The period is too long to show day by day."
        rows = [str(len(result.audit.lines[member.id])) for member in members]
    made: Table = table(
        "Roster" + (f" from {instance.start}" if instance.start else ""),
        "Crew",
        heading,
        *_TOTALS,
        text_columns=(0, 1),
    )
    made.padding = (0, 0)
    for name, row, figures in zip(names, rows, totals, strict=True):
        made.add_row(name, Text(row), *figures)
    yield made
    yield Text(legend, "dim")
    if len(members) < len(instance.crew):
        shown = f"Of {len(instance.crew):,} crew, those furthest above and below fair share are shown."
        yield Text(f"{shown}\nFor everybody, add --out roster.xlsx or --out roster.html.", "dim")


def _members_shown(result: Result) -> Sequence[Member]:
    instance = result.instance
    if len(instance.crew) <= _MOST_ROWS:
        return instance.crew

    def excess(member: Member) -> float:
        load = result.fairness.members[member.id]
        workload = (load.workload - load.workload_share) / scale(instance.largest_workload)
        return workload + (load.perdiem - load.perdiem_share) / scale(instance.largest_perdiem)

    ranked = sorted(instance.crew, key=excess, reverse=True)
    return ranked[:_ROWS_AT_EACH_END] + ranked[-_ROWS_AT_EACH_END:]


def _days(length: int, member: Member, line: Sequence[Pairing]) -> list[_Day]:
    days = [_Day((_FREE,))] * length
    spans = [(*span, _LEAVE) for span in member.leave]
    spans += [(0, member.joins - 1, _NOT_EMPLOYED)] if member.joins is not None else []
    spans += [(member.leaves + 1, length, _NOT_EMPLOYED)] if member.leaves is not None else []
    spans += [(each.first_day, each.last_day, _CONTINUED) for each in (*member.history[-1:], *line)]
    spans += [(each.first_day, each.last_day, "G") for each in member.ground_duties]
    for first, last, mark in spans:
        for day in range(max(first, 0), min(last + 1, length)):
            days[day] = _Day((mark,))
    starts = [(duty, "G", "G") for duty in member.ground_duties]
    for pairing in line:
        mark = _ACTIVITY_MARKS.get(pairing.activity, _REPORTS)
        name = plain(pairing.id).plain.replace("\n", " ")
        starts.append((pairing, mark, name if mark == _REPORTS else f"{mark}:{name}"))
    for work, mark, name in sorted(starts, key=lambda each: each[0].start):
        if 0 <= work.first_day < length:
            marks, names = days[work.first_day]
            days[work.first_day] = _Day((*marks[: len(names)], mark), (*names, name))
    return days


def _day_number(instance: Instance, day: int) -> int:
    return (instance.start + timedelta(days=day)).day if instance.start else day + 1


def _spaced(texts: Sequence[str], cell: int) -> str:
    return "".join(" " * (cell - cell_len(text)) + text for text in texts)[1:]


def _ruler(instance: Instance, length: int) -> str:
    weeks = "".join(f"{_day_number(instance, day):<7}" for day in range(0, length - 1, 7))
    return weeks[:length].ljust(length)
