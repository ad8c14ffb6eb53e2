"""Adds a table of training, office days and the like to the crew's ground duties."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from rosterx._model.clock import Clock, hours_by_day
from rosterx._model.instance import Duty, Instance, Member, Pairing
from rosterx._reading.crew.days import Run, clipped, last_touched
from rosterx._reading.crew.duty_times import Span, duty_spans
from rosterx._reading.crew.leave_headers import ABSENCE
from rosterx._reading.crew.leave_table import with_leave
from rosterx._reading.crew.owners import owners
from rosterx._reading.faults import some
from rosterx._reading.notation.activities import OFF, activity_in
from rosterx._reading.tables.table import Table, extra_of
from rosterx._reading.values.durations import durations


def with_duties_table(table: Table, instance: Instance | None) -> Instance | None:
    """`instance` is None if it could not be read. A row of leave or a day off is leave."""
    members, names = owners(table, instance), table.texts("activity", required=True)
    if instance is None or not len(table):
        return instance
    spans = duty_spans(table, instance, [(each or instance).clock for each in members])
    room = [span and max((span.end - span.start) / 60, 24) for span in spans]
    credits = durations(table, ["credit"], room)[0]["credit"]
    unread, last_day = table.unread(), last_touched(instance)
    leave: list[tuple[Member, Sequence[Run]]] = []
    added: defaultdict[str, list[tuple[Pairing, int]]] = defaultdict(list)
    whole_days = []
    for row, (member, name, span) in enumerate(zip(members, names, spans, strict=True)):
        if member is None or span is None:
            continue
        duty = replace(_duty(name, span, credits[row] or 0.0, member.clock), extra=extra_of(unread, [row]))
        if duty.activity == OFF:
            leave.append((member, clipped([(duty.first_day, duty.last_day)], last_day)))
            continue
        added[member.id].append((duty, row))
        whole_days += [str(table.row_numbers[row])] * span.is_whole_days
    if whole_days:
        table.reading.notes.append(
            f"{table.name}, row {some(whole_days)}: a duty without times counts 24 hours a day. "
            "Give each day's times to count less."
        )
    crew = (
        replace(each, ground_duties=_in_order(table, each, added[each.id], instance))
        if each.id in added
        else each
        for each in instance.crew
    )
    return with_leave(replace(instance, crew=tuple(crew)), leave)


def _duty(name: str, span: Span, credit: float, clock: Clock) -> Pairing:
    code = activity_in(name) or (OFF if ABSENCE.search(name.lower()) else "ground")
    activity = "ground" if code == "flight" else code
    hours = hours_by_day([(span.start, span.end)], span.start, span.end, clock=clock)
    return Pairing(
        id=name,
        start=span.start,
        end=span.end,
        workload=0.0,
        perdiem=0.0,
        block_by_day=(0.0,) * len(hours),
        duty_by_day=hours,
        last_duty_minutes=span.end - span.start,
        duties=(Duty(report=span.start, release=span.end, activity=activity),),
        activity=activity,
        credit=credit,
        clock=clock,
    )


def _in_order(
    table: Table, member: Member, added: Sequence[tuple[Pairing, int]], instance: Instance
) -> tuple[Pairing, ...]:
    """With those that the member has from elsewhere, unless the table gives them again."""
    again = {(duty.id, duty.start, duty.end) for duty, _ in added}
    kept = [(each, -1) for each in member.ground_duties if (each.id, each.start, each.end) not in again]
    line = sorted([*kept, *added], key=lambda each: each[0].start)
    latest = line[0]
    for entry in line[1:]:
        if entry[0].start < latest[0].end:
            (other, other_row), (_, row) = sorted((latest, entry), key=lambda each: each[1])
            where = f"in row {table.row_numbers[other_row]}" if other_row >= 0 else "given elsewhere"
            when = instance.time_label(other.start, member.clock)
            table.fault(row, "activity", f"overlaps {member.id}'s {other.id} of {when}, {where}")
        latest = max(latest, entry, key=lambda each: each[0].end)
    return tuple(duty for duty, _ in line)
