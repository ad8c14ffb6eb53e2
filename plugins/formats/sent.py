"""What a folder of calendars shows to have been sent: its files, and those of the periods before them."""

import hashlib
import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property

from rosterx import Lineage
from rosterx.plugins.formats.events import Event, uid_of
from rosterx.plugins.formats.ical_text import LINEAGE_PROPERTY, read_calendar

# Last month is often replanned after next month is out, so a folder remembers a few other periods.
OTHER_PERIODS = ".rosterx-record"
_MOST_OTHER_PERIODS = 3

_LINEAGE_LINE = re.compile(rb"^%s:(.*(?:\n .*)*)" % LINEAGE_PROPERTY.encode(), re.IGNORECASE | re.MULTILINE)
_LONGEST_PERIOD_DAYS = 1_100
_EVENTS_TRIED = 5


@dataclass
class Edition:
    """The calendars of one version of one period, by the names of their files."""

    files: Mapping[str, bytes]
    owners: Mapping[str, str]
    """The crew of those files whose crew are known."""

    @cached_property
    def calendars(self) -> dict[str, tuple[str, dict[str, Event]]]:
        """Those that can be read."""
        found = {}
        for name, content in self.files.items():
            with suppress(ValueError):
                found[name] = read_calendar(content)
        return found

    @cached_property
    def lineage(self) -> Lineage:
        for content in self.files.values():
            if (line := _LINEAGE_LINE.search(content)) and (
                found := Lineage.from_text(line[1].decode("ascii", "replace"))
            ):
                return found
        # The first release wrote none, and so came before all that do.
        live = [
            (self.owners.get(name), uid, event)
            for name, (_, events) in self.calendars.items()
            for uid, event in events.items()
            if not event.cancelled
        ]
        starts = [_instant(event.start) for _, _, event in live]
        known = [(crew, uid, event) for crew, uid, event in live if crew][:_EVENTS_TRIED]
        return Lineage(
            made=datetime.min.replace(tzinfo=UTC),
            revision=0,
            day_one=next((day for each in known for day in _day_one(*each)), None),
            reports=(min(starts), max(starts)) if starts else None,
        )

    @property
    def dates(self) -> str:
        days = dict.fromkeys(str(each.date()) for each in self.lineage.reports or ())
        return " to ".join(days)


def _instant(start: date) -> datetime:
    return start.astimezone(UTC) if isinstance(start, datetime) else datetime.combine(start, time(), UTC)


def _day_one(crew: str, uid: str, event: Event) -> Iterator[date]:
    """The date that the UID was made with. The summary has the pairing's id, and perhaps a route."""
    words = event.summary.split(" ")[1:]
    ids = [" ".join(words[:count]) for count in range(1, len(words) + 1)]
    days = (_instant(event.start).date() - timedelta(back) for back in range(-1, _LONGEST_PERIOD_DAYS))
    return (day for day in days if any(uid_of(day, each, crew) == uid for each in ids))


def editions_in(folder: Mapping[str, bytes], crew: Iterable[str]) -> list[Edition]:
    """The latest written first."""
    found = [{name: content for name, content in folder.items() if name.endswith(".ics")}]
    # Without the record, its periods count as never seen, of which the planner is warned.
    with suppress(KeyError, ValueError, AttributeError, TypeError):
        for files in json.loads(folder[OTHER_PERIODS]):
            found.append({name: text.encode() for name, text in files.items()})
    # A file is named by its member's id, or if that is no safe name, ends in a digest of it.
    marks = {each: each for each in crew}
    marks |= {f"~{hashlib.sha256(f'{each}.ics'.encode()).hexdigest()[:12]}": each for each in marks}

    def owners(names: Iterable[str]) -> dict[str, str]:
        stems = {name: unicodedata.normalize("NFC", name).removesuffix(".ics") for name in names}
        ends = {name: stem[max(stem.rfind("~"), 0) :] for name, stem in stems.items()}
        return {name: marks[end] for name, end in ends.items() if end in marks}

    return [Edition(files, owners(files)) for files in found if files]


def set_aside(editions: Sequence[Edition]) -> dict[str, bytes]:
    """The file that remembers them, if there are any."""
    kept = [
        {name: content.decode(errors="replace") for name, content in edition.files.items()}
        for edition in editions[:_MOST_OTHER_PERIODS]
    ]
    return {OTHER_PERIODS: json.dumps(kept).encode()} if kept else {}
