"""The crew-by-day timetable, fitted to the width of the terminal."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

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
_FREE, _CONTINUED, _LEAVE, _REPORTS = ".", "-", "L", "#"


def timetable(result: Result, width: int) -> Iterator[RenderableType]:
    instance, members = result.instance, _members_shown(result)
    names = [plain(member.id) for member in members]
    loads = [result.fairness.members[member.id] for member in members]
    decimals = 0 if max(load.perdiem for load in loads) >= 1000 else 1
    totals = [
        (f"{each.block_hours:.1f}", f"{each.workload:,.1f}", f"{each.perdiem:,.{decimals}f}")
        for each in loads
    ]
    days = [_days(instance, member, result.audit.lines[member.id]) for member in members]
    room = width - max(4, *(name.cell_len for name in names)) - 1
    room -= sum(1 + max(map(len, column)) for column in zip(_TOTALS, *totals, strict=True))
    cell = 1 + max(2, *(cell_len(text) for row in days for text in row))
    legend = f"{_CONTINUED} still away, {_FREE} free" + (
        f", {_LEAVE} leave" if any(m.leave for m in members) else ""
    )
    if cell * instance.days - 1 <= room:
        heading = _spaced([str(_day_number(instance, day)) for day in range(instance.days)], cell)
        rows = [_spaced(row, cell) for row in days]
        legend = f"Each pairing is named on its first day: {legend}."
    elif instance.days <= room:
        heading, legend = _ruler(instance), f"A mark a day: {_REPORTS} reports, {legend}."
        rows = ["".join(_mark(text) for text in row) for row in days]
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


class _Reported(str):
    """The ids of the pairings that report on a day, which a mark such as `L` must not be taken for."""


def _mark(text: str) -> str:
    return _REPORTS if isinstance(text, _Reported) else text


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


def _days(instance: Instance, member: Member, line: Sequence[Pairing]) -> list[str]:
    days = [_FREE] * instance.days
    spans = [(*span, _LEAVE) for span in member.leave]
    spans += [(each.first_day, each.last_day, _CONTINUED) for each in (*member.history[-1:], *line)]
    for first, last, mark in spans:
        for day in range(max(first, 0), min(last + 1, instance.days)):
            days[day] = mark
    for pairing in line:
        earlier = days[pairing.first_day]
        name = plain(pairing.id).plain.replace("\n", " ")
        days[pairing.first_day] = _Reported(f"{earlier}+{name}" if isinstance(earlier, _Reported) else name)
    return days


def _day_number(instance: Instance, day: int) -> int:
    return (instance.start + timedelta(days=day)).day if instance.start else day + 1


def _spaced(texts: Sequence[str], cell: int) -> str:
    return "".join(" " * (cell - cell_len(text)) + text for text in texts)[1:]


def _ruler(instance: Instance) -> str:
    weeks = "".join(f"{_day_number(instance, day):<7}" for day in range(0, instance.days - 1, 7))
    return weeks[: instance.days].ljust(instance.days)
