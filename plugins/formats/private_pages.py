"""A small page for each member, with their own line and wishes and nobody else's."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import timedelta
from functools import cache
from importlib import resources
from typing import NamedTuple

from rosterx import Format, Instance, Member, Pairing, Result
from rosterx.plugins.formats.clocks import clock_name
from rosterx.plugins.formats.tables import days_shown, name_of, route_of
from rosterx.plugins.formats.work import absences, kind_of


class Entry(NamedTuple):
    """A row of a member's line. They sort by time."""

    minute: int
    begins: str
    ends: str
    title: str
    route: str = ""


class Pages(Format):
    """A folder with a private page for each member: their line, and what became of their wishes."""

    folder = True

    def render(self, result: Result) -> Mapping[str, bytes]:
        import jinja2

        source = (resources.files(__package__) / "templates" / "private.html").read_text("utf-8")
        environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
        template, instance = environment.from_string(source), result.instance
        satisfaction = result.audit.awards.satisfaction if instance.requests else {}
        wishes, days = defaultdict(list), days_shown(instance)
        for each in result.reasons:
            wishes[each.crew].append(each)
        flown = cache(lambda pairing: _entry(instance, instance.pairing_by_id[pairing]))

        def page(member: Member) -> bytes:
            line = [flown(each.id) for each in result.audit.lines[member.id]]
            line += [_entry(instance, each) for each in member.ground_duties]
            for first, last, why in absences(member, days):
                if first < days.stop and last >= days.start:
                    span = _day(instance, first), _day(instance, last) * (last > first)
                    line.append(Entry(member.clock.minute(first), *span, why.capitalize()))
            return template.render(
                member=member,
                name=name_of(member),
                period=f"{instance.day_label(0)} to {instance.day_label(max(instance.days - 1, 0))}",
                clock=clock_name(instance, member.clock),
                block_hours=result.fairness.members[member.id].block_hours,
                satisfaction=satisfaction.get(member.id),
                wishes=wishes[member.id],
                line=sorted(line),
            ).encode()

        return {f"{member.id}.html": page(member) for member in instance.crew}


def _day(instance: Instance, day: int) -> str:
    if not instance.start:
        return instance.day_label(day)
    dated = instance.start + timedelta(day)
    return f"{dated:%a} {dated.day} {dated:%b}"


def _entry(instance: Instance, work: Pairing) -> Entry:
    if work.last_duty_minutes is None:
        begins, ends = (
            _day(instance, work.first_day),
            _day(instance, work.last_day) * (work.last_day > work.first_day),
        )
    else:
        times = (divmod(work.clock.wall(each), 1440) for each in (work.start, work.end))
        begins, ends = (f"{_day(instance, day)} {minute // 60:02}:{minute % 60:02}" for day, minute in times)
    return Entry(work.start, begins, ends, f"{kind_of(work).capitalize()} {work.id}", route_of(work))
