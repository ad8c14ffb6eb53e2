"""A calendar for each member, which replaces those sent before it.

Importing a file removes nothing, and of two events with one UID the higher SEQUENCE wins. So all that a
member was ever sent and has no longer must be called off by name. The lineage and the folder tell of it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime
from functools import cache

from rosterx import Format, InputError, Instance, Lineage, Result
from rosterx.plugins.formats.clocks import has_clock_times
from rosterx.plugins.formats.events import Event, event_of, text, uid_of
from rosterx.plugins.formats.ical_text import write_calendar
from rosterx.plugins.formats.sent import Edition, editions_in, set_aside
from rosterx.plugins.formats.tables import name_of

Events = defaultdict[str, dict[str, Event]]
"""By the file's name, and then by UID."""


class Ics(Format):
    """A folder with a calendar for each member. A later version's events replace the earlier ones."""

    folder = True

    def check(self, instance: Instance) -> None:
        if instance.start is None:
            raise InputError(
                "calendars need dates. Give the date of day 1 with --start, such as --start 2026-03-01."
            )
        duties = (duty for member in instance.crew for duty in member.ground_duties)
        timed = has_clock_times(instance) or any(duty.last_duty_minutes is not None for duty in duties)
        if timed and instance.utc_offset_minutes is None:
            raise InputError(
                "calendars need to know which clock the times are on. "
                "Give it with --timezone, such as --timezone Asia/Bangkok or --timezone UTC."
            )

    def render(self, result: Result) -> Mapping[str, bytes]:
        return self.render_over_earlier(result, {}, lambda warning: None)

    def render_over_earlier(
        self, result: Result, earlier: Mapping[str, bytes], warn: Callable[[str], None]
    ) -> Mapping[str, bytes]:
        self.check(result.instance)
        lineage = _lineage(result)
        editions = editions_in(earlier, [*result.instance.member_by_id, *(crew for _, crew in lineage.given)])
        same = [each for each in editions if _same_roster(each, lineage)]
        others = [each for each in editions if not _same_roster(each, lineage)]
        # A time still to come is a wrong clock's, and would shut out every new version.
        if later := [each for each in same if lineage.made < each.lineage.made <= datetime.now(UTC)]:
            warn(
                f"it holds a later version of these calendars, made {later[0].lineage.made:%Y-%m-%d %H:%M} "
                "UTC, and keeps it, since members' calendars would ignore this older one. "
                "To go back to this roster, run again with it as --from."
            )
            kept = {_file_name(later[0], name): content for name, content in later[0].files.items()}
            return kept | set_aside([each for each in editions if each is not later[0]])
        for warning in _doubts(result, same, others):
            warn(warning)
        day_one = next((each.lineage.day_one for each in same if each.lineage.day_one), lineage.day_one)
        return _files(result, replace(lineage, day_one=day_one), same) | set_aside(others)


def _lineage(result: Result) -> Lineage:
    """The result's own, with the dates that an export may have added. One built by hand is made now."""
    own = result.lineage
    lost = [(each.pairing, each.loses) for each in result.changes or () if each.loses and own is None]
    lineage = Lineage.of(result.instance, [*lost, *result.assignments], own)
    if own and set(result.assignments) <= set(own.given):
        return replace(lineage, made=own.made, revision=own.revision)
    return lineage


def _same_roster(edition: Edition, lineage: Lineage) -> bool:
    """With no member in common, it is another fleet's."""
    return bool(edition.owners) and (
        edition.lineage.day_one == lineage.day_one or edition.lineage.overlaps(lineage)
    )


def _doubts(result: Result, same: Sequence[Edition], others: Sequence[Edition]) -> Iterator[str]:
    if not same:
        reach = (
            "call off nothing. If others were sent for these days"
            if result.changes is None
            else "replace those sent only if each version was made --from the JSON or workbook of the one "
            "before. If not"
        )
        beside = next((f" Those of {each.dates} are left standing." for each in others if each.dates), "")
        yield (
            f"it held no earlier calendars of this roster, so these {reach}, "
            f"write into the folder that was sent.{beside}"
        )
    if damaged := [name for each in same for name in each.files if name not in each.calendars]:
        yield f"{', '.join(damaged)} could not be read, so trips that they held may stay in those calendars."


def _file_name(edition: Edition, stored: str) -> str:
    return f"{edition.owners[stored]}.ics" if stored in edition.owners else stored


def _files(result: Result, lineage: Lineage, sent: Sequence[Edition]) -> dict[str, bytes]:
    instance = result.instance
    titles: dict[str, str] = {}
    before: Events = defaultdict(dict)
    for edition in reversed(sent):
        for stored, (title, found) in edition.calendars.items():
            titles[name := _file_name(edition, stored)] = title
            before[name] |= found
    titles |= {f"{member.id}.ics": f"Roster of {name_of(member) or member.id}" for member in instance.crew}
    events, flown = _held(result, lineage.day_one), set(_flown(instance, lineage.day_one))
    for name, found in before.items():
        for uid, event in found.items():
            events[name].setdefault(uid, event if uid in flown else event.called_off())
    for crew, uid, event in _lost(result, lineage, events):
        if uid not in flown:
            events[f"{crew}.ics"][uid] = event.called_off()

    def numbered(event: Event, old: Event | None) -> Event:
        if old is None or old.sequence < lineage.revision:
            return event._replace(sequence=lineage.revision)
        changed = event._replace(sequence=old.sequence) != old
        return event._replace(sequence=old.sequence + changed)

    # Each member reads their file, so it tells of nobody else's work.
    mark = replace(lineage, given=(), ground_duties=()).to_text()
    return {
        name: write_calendar(
            titles.get(name) or f"Roster of {name.removesuffix('.ics')}",
            ((uid, numbered(event, before[name].get(uid))) for uid, event in found.items()),
            lineage.made,
            mark,
        )
        for name, found in events.items()
    }


def _held(result: Result, day_one: date | None) -> Events:
    instance = result.instance
    events: Events = defaultdict(dict)
    shared = cache(lambda pairing_id: event_of(instance, instance.pairing_by_id[pairing_id]))
    for member in instance.crew:
        own = events[f"{member.id}.ics"]
        for pairing in result.audit.lines[member.id]:
            own[uid_of(day_one, pairing.id, member.id)] = shared(pairing.id)
        for duty in member.ground_duties:
            own[uid_of(None, Lineage.duty_name(instance, duty), member.id)] = event_of(instance, duty)
    return events


def _flown(instance: Instance, day_one: date | None) -> Iterator[str]:
    """The UIDs of this period's work that has since become history, and so was not lost."""
    assert instance.start
    assert day_one
    for member in instance.crew:
        for past in member.history:
            if past.first_day >= (day_one - instance.start).days and past.id not in instance.pairing_by_id:
                yield uid_of(day_one, past.id, member.id)
            if past.activity != "flight":
                yield uid_of(None, Lineage.duty_name(instance, past), member.id)


def _lost(result: Result, lineage: Lineage, listed: Events) -> Iterator[tuple[str, str, Event]]:
    """The crew, UID and event of all that the lineage knows of, and that is not yet listed."""
    instance, held = result.instance, set(result.audit.assignments)
    assert instance.start
    taken = [each for each in lineage.given if each not in held]
    kinds = ((lineage.day_one, "Pairing", taken), (None, "Ground duty", lineage.ground_duties))
    for period, kind, given in kinds:
        for name, crew in given:
            if (uid := uid_of(period, name, crew)) in listed[f"{crew}.ics"]:
                continue
            if pairing := instance.pairing_by_id.get(name):
                yield crew, uid, event_of(instance, pairing)
            else:
                # Its times went with it, but an event must have a start.
                yield crew, uid, Event(summary=text(f"{kind} {name}"), start=instance.start)
