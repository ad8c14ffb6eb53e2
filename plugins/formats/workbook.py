"""The roster as an Excel workbook that a planner can edit and hand back."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta

from rosterx import Format, InputError, Instance, Pairing, Result
from rosterx.plugins.formats import awards, summary
from rosterx.plugins.formats.cells import MOST_CHARACTERS
from rosterx.plugins.formats.sheets import LINE_POINTS, MOST_ROWS, Book, line_count, shown_width
from rosterx.plugins.formats.tables import Cell, assignment_rows, days_shown, name_of
from rosterx.plugins.formats.work import absences, kind_of

GOES_ON = "→"
_ROUND_TO_SQUARE = str.maketrans("()", "[]")
_DAYS_A_PAGE = 18
_NEEDS_QUOTES = re.compile(r'[,;\n→"()]|^\s|\s$')

_EDITING = (
    "On Timetable, a pairing stands on the day that it starts; move its id to another member's row to give "
    "it to them. Put commas between ids. Arrows and remarks in brackets are ignored. Or change the crew "
    "column of Assignments. Then run `rosterx check` on this file; if you edited only one sheet, add "
    "--sheet Timetable or --sheet Assignments. Totals and other sheets do not follow edits."
)


class Xlsx(Format):
    """A workbook: the crew-by-day timetable, assignments, fairness, open pairings and changes."""

    def check(self, instance: Instance) -> None:
        if sum(seats for pairing in instance.pairings for _, seats in pairing.needs) >= MOST_ROWS:
            raise InputError("the roster has more seats than a sheet has rows. Save as CSV instead.")

    def render(self, result: Result) -> bytes:
        book = Book()
        _write_timetable(book, result)
        book.table("Assignments", assignment_rows(result), frozen_columns=2)
        book.table("Fairness", _fairness_rows(result))
        book.table("Pools", awards.with_satisfaction(result, summary.pool_rows(result)), number=book.precise)
        if result.instance.requests:
            book.table("Awards", awards.wish_rows(result))
        book.table("Open pairings", summary.open_rows(result))
        if result.changes is not None:
            book.table("Changes", summary.change_rows(result))
        if result.audit.shortfalls:
            book.table("Short of credit", summary.shortfall_rows(result))
        _write_about(book, result)
        return book.to_bytes()


def _write_about(book: Book, result: Result) -> None:
    facts = [*summary.facts(result), *awards.planner_facts(result), *_read_with(result.instance)]
    rows = [("Roster", result.instance.name), *facts, ("Editing", _EDITING)]
    sheet = book.table("About", rows)
    # It holds the roster as it was before any edit, which the next calendars must call off.
    record = result.lineage.to_text() if result.lineage else ""
    for row, start in enumerate(range(0, len(record), MOST_CHARACTERS), len(rows)):
        book.write(sheet, row, 0, "Lineage")
        book.write(sheet, row, 1, record[start : start + MOST_CHARACTERS])
        sheet.set_row(row, None, None, {"hidden": True})


def _read_with(instance: Instance) -> list[tuple[str, str]]:
    """`--from` and `--history` read their pairings likewise."""
    zone, local = instance.read_with.get("timezone"), instance.read_with.get("local_times")
    flags = [f"--timezone {zone}"] * bool(zone) + ["--local-times"] * bool(local)
    return [("Read with", " ".join(flags))] if flags else []


def _write_timetable(book: Book, result: Result) -> None:
    instance, days = result.instance, days_shown(result.instance)
    loads = [result.fairness.members[member.id] for member in instance.crew]
    described: dict[str, Sequence[Cell]] = {
        "name": [name_of(member) for member in instance.crew],
        "base": [member.base for member in instance.crew],
        "rank": [member.rank for member in instance.crew],
    }
    columns = {
        "crew": [member.id for member in instance.crew],
        **{header: cells for header, cells in described.items() if any(cells)},
        "block hours": [load.block_hours for load in loads],
        "workload": [load.workload for load in loads],
        "per diem": [load.perdiem for load in loads],
    }
    rows = zip(*columns.values(), strict=True)
    sheet = book.table("Timetable", [list(columns), *rows], frozen_columns=1 + ("name" in columns))
    # The filter must span the days too, or sorting would part members from their pairings.
    sheet.autofilter(0, 0, len(instance.crew), len(columns) + len(days) - 1)
    sheet.fit_to_pages(math.ceil(len(days) / _DAYS_A_PAGE), 0)
    sheet.repeat_columns(0)

    cell = {"num_format": "@", "align": "center", "text_wrap": True, "border": 1, "border_color": "#D5DBE1"}
    free, flying = book.style(**cell), book.style(**cell, bg_color="#D6E6F7")
    not_flying = book.style(**cell, bg_color="#DDEBD3")
    gained, on_leave = (
        book.style(**cell, bg_color="#FBD9A5"),
        book.style(**cell, bg_color="#E6E6E6", italic=True),
    )
    look = {"num_format": "d mmm" if instance.start else '"day "0', "align": "center", "valign": "top"}
    weekday, weekend = book.heading(**look), book.heading(**look, bg_color="#5A7694")
    for column, day in enumerate(days, len(columns)):
        dated = instance.start + timedelta(day) if instance.start else None
        book.write(sheet, 0, column, dated or day + 1, weekend if dated and dated.weekday() >= 5 else weekday)
    longest = max((shown_width(pairing.id) for pairing in instance.pairings), default=0)
    remarks = any(each.ground_duties for each in instance.crew) or any(
        pairing.activity != "flight" for pairing in instance.pairings
    )
    width = max(min(longest + 4, 24), 14 if remarks else 9)
    sheet.set_column(len(columns), len(columns) + len(days) - 1, width, book.style(num_format="@"))

    gains = {(change.pairing, change.gains) for change in result.changes or ()}
    for row, member in enumerate(instance.crew, 1):
        flown, on_ground = _by_day(result.audit.lines[member.id]), _by_day(member.ground_duties)
        away = {
            day: f"({why})"
            for first, last, why in absences(member, days)
            for day in range(max(first, days.start), min(last + 1, days.stop))
        }
        lines = 1
        for column, day in enumerate(days, len(columns)):
            if day in flown or day in on_ground:
                pairings = flown.get(day, [])
                text = _day_text(pairings, day)
                for duty in on_ground.get(day, ()):
                    text = f"{text} {_remark(duty, day)}".strip()
                if gains and any((each.id, member.id) in gains for each in pairings):
                    style = gained
                else:
                    style = flying if "flight" in [each.activity for each in pairings] else not_flying
            else:
                text, style = away.get(day, ""), on_leave if day in away else free
            book.write(sheet, row, column, text, style)
            if len(text) >= width:
                lines = max(lines, line_count(text, width - 1))
        # Not every spreadsheet program makes a row taller for text that wraps.
        if lines > 1:
            sheet.set_row(row, LINE_POINTS * lines)


def _by_day(line: Sequence[Pairing]) -> dict[int, list[Pairing]]:
    days = defaultdict(list)
    for pairing in line:
        for day in range(pairing.first_day, pairing.last_day + 1):
            days[day].append(pairing)
    return days


def _day_text(pairings: Sequence[Pairing], day: int) -> str:
    starting = [
        _quoted(pairing.id) + ("" if pairing.activity == "flight" else f" ({kind_of(pairing)})")
        for pairing in pairings
        if pairing.first_day == day
    ]
    return f"{GOES_ON if len(starting) < len(pairings) else ''} {', '.join(starting)}".strip()


def _remark(duty: Pairing, day: int) -> str:
    """A ground duty is no assignment, so it stands in brackets, which must hold no others."""
    name = duty.id.translate(_ROUND_TO_SQUARE)
    if duty.last_duty_minutes is None or duty.first_day != duty.last_day:
        return f"({name})" if duty.first_day == day else f"({GOES_ON} {name})"
    start, end = (divmod(duty.clock.wall(each) - day * 1440, 60) for each in (duty.start, duty.end))
    return f"({name} {start[0]:02}:{start[1]:02}-{end[0]:02}:{end[1]:02})"


def _quoted(pairing_id: str) -> str:
    return '"' + pairing_id.replace('"', '""') + '"' if _NEEDS_QUOTES.search(pairing_id) else pairing_id


def _fairness_rows(result: Result) -> Iterator[Sequence[Cell]]:
    limits, earned = summary.limit_labels(result), result.audit.awards if result.instance.requests else None
    parts = ("", " fair share", " over share, before", " over share, after")
    yield [
        *("crew", "pool", "fte", "block hours"),
        *(f"{measure}{part}" for measure in ("workload", "per diem") for part in parts),
        *(f"hours left: {label}" for label in limits),
        *(("points earned", "satisfaction") if earned else ()),
    ]
    for member in result.instance.crew:
        load, over = result.fairness.members[member.id], summary.distances(result, member.id)
        yield [
            *(member.id, member.pool, member.fte, load.block_hours),
            *(load.workload, load.workload_share, *over[:2], load.perdiem, load.perdiem_share, *over[2:]),
            *(result.audit.hours_left[member.id].get(label) for label in limits),
            *((earned.by_crew[member.id], earned.satisfaction.get(member.id)) if earned else ()),
        ]
