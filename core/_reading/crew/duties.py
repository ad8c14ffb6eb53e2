"""Adds a table of training, office days and the like to the crew's ground duties."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

from rosterx._base.errors import InputError
from rosterx._checking.checker import check
from rosterx._model.clock import MINUTES_PER_DAY, Clock, hours_by_day
from rosterx._model.instance import Duty, Instance, Member, Pairing
from rosterx._reading.crew.days import Run
from rosterx._reading.crew.duty_times import Span, duty_spans
from rosterx._reading.crew.leave_headers import ABSENCE
from rosterx._reading.crew.owners import owners
from rosterx._reading.crew.tabled import with_tabled_leave
from rosterx._reading.faults import some
from rosterx._reading.notation.activities import OFF, activity_in
from rosterx._reading.tables.table import Table, extra_of
from rosterx._reading.values.durations import doubts_of, durations


def with_duties_table(table: Table, instance: Instance | None) -> Instance | None:
    """`instance` is None if it could not be read. A row of leave or a day off is leave."""
    members, names = owners(table, instance), table.texts("activity", required=True)
    if instance is None or not len(table):
        return instance
    spans = duty_spans(table, instance, [(each or instance).clock for each in members])
    room = [span and max((span.end - span.start) / 60, 24) for span in spans]
    credits = durations(table, ["credit"], room)[0]["credit"]
    unread = table.unread()
    leave: list[tuple[str, Sequence[Run]]] = []
    added: defaultdict[str, list[tuple[Pairing, int]]] = defaultdict(list)
    whole_days: list[str] = []
    daily: list[str] = []
    made: dict[Hashable, Pairing] = {}

    def duty_of(row: int, span: Span, credit: float, clock: Clock) -> Pairing:
        """Those on one course get one object, so that a rule works out its figures once."""
        extra, doubts = extra_of(unread, [row]), doubts_of(table, [row])
        if (key := (names[row], span[:2], credit, id(clock), doubts, *extra.items())) not in made:
            made[key] = replace(_duty(names[row], span, credit, clock), extra=extra, doubtful_hours=doubts)
        return made[key]

    for row, (member, span) in enumerate(zip(members, spans, strict=True)):
        if member is None or span is None:
            continue
        duty = duty_of(row, span, credits[row] or 0.0, member.clock)
        if duty.activity == OFF:
            leave.append((member.id, [(duty.first_day, duty.last_day)]))
            continue
        if duty.activity == "ground" and span.days:
            credit = (duty.credit or 0.0) / len(span.days)
            added[member.id] += [(duty_of(row, each, credit, member.clock), row) for each in span.days]
            daily.append(str(table.row_numbers[row]))
            continue
        added[member.id].append((duty, row))
        whole_days += [str(table.row_numbers[row])] * span.is_whole_days
    if whole_days:
        table.reading.notes.append(
            f"{table.name}, row {some(whole_days)}: a duty without times counts 24 hours a day. "
            "Give each day's times to count less."
        )
    if daily:
        table.reading.notes.append(f"{table.name}, row {some(daily)}: the times hold on each of the dates.")
    crew = (
        replace(each, ground_duties=_in_order(table, each, added[each.id], instance))
        if each.id in added
        else each
        for each in instance.crew
    )
    return with_tabled_leave(replace(instance, crew=tuple(crew)), "duties", leave)


def refuse_unbroken_days(instance: Instance) -> None:
    """Nobody is in a classroom day and night, so a breach that comes of that is the input's fault."""
    for member in instance.crew:
        unbroken = [each for each in member.ground_duties if each.activity == "ground" and _fills_a_day(each)]
        if not unbroken:
            continue
        others = tuple(each for each in member.ground_duties if each not in unbroken)
        breaches, without = (
            check(replace(instance, pairings=(), crew=(each,), pins=(), requests=()), ()).breaches
            for each in (member, replace(member, ground_duties=others))
        )
        if len(breaches) > len(without):
            duty = max(unbroken, key=lambda each: each.end - each.start)
            raise InputError(
                f"{member.id}'s {duty.id} from {instance.day_label(duty.first_day)} counts as "
                f"{(duty.end - duty.start) / 60:g} hours of duty without a break, which breaks "
                f"{next(each for each in breaches if each not in without).rule}. Give each day's times: in a "
                "row for each day, or in columns start_time and end_time beside its dates."
            )


def _fills_a_day(duty: Pairing) -> bool:
    return duty.clock.wall(duty.end) - duty.clock.wall(duty.start) >= MINUTES_PER_DAY - 1


def _duty(name: str, span: Span, credit: float, clock: Clock) -> Pairing:
    # Holiday standby is work, and needs its rest.
    names_work = any(activity_in(word) not in (None, OFF) for word in re.findall(r"\w{3,}", name))
    code = activity_in(name) or (OFF if ABSENCE.search(name.lower()) and not names_work else "ground")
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
