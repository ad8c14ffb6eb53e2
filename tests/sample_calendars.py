"""A planner who publishes version after version, and members who import each."""

import warnings
from collections import defaultdict
from datetime import UTC, datetime, timedelta

from icalendar import Calendar

import rosterx

MARCH = datetime(2027, 3, 1, tzinfo=UTC)


class Members:
    """As RFC 5545 has it: an import removes nothing, and under one UID only a higher SEQUENCE wins."""

    def __init__(self):
        self.events = defaultdict(dict)

    def take(self, folder):
        for file in folder.glob("*.ics"):
            held = self.events[file.stem.split("~")[0].replace("_", " ")]
            for event in Calendar.from_ical(file.read_bytes()).events:
                if event["uid"] not in held or event["sequence"] > held[event["uid"]]["sequence"]:
                    held[event["uid"]] = event

    def send(self, result, folder):
        """Gives the planner's warnings."""
        with warnings.catch_warnings(record=True, action="always") as caught:
            result.save(folder)
        self.take(folder)
        return " ".join(str(each.message) for each in caught)

    @property
    def uids(self):
        return {uid for held in self.events.values() for uid in held}

    @property
    def work(self):
        return sorted(
            (crew, event["summary"].removeprefix("Ground ").split()[1], event.start)
            for crew, held in self.events.items()
            for event in held.values()
            if event["status"] != "CANCELLED"
        )


def work_of(*results):
    found = []
    for result in results:
        instance = result.instance
        zero = datetime(*instance.start.timetuple()[:3], tzinfo=UTC)
        for member in instance.crew:
            found += [
                (member.id, each.id, zero + timedelta(minutes=each.start - instance.utc_offset_minutes))
                for each in (*result.audit.lines[member.id], *member.ground_duties)
            ]
    return sorted(found)


def problem(trips, crew=("Ann", "Bo"), **options):
    """`trips` has each id's report, in hours from 1 March."""
    rows = [
        {
            "pairing": name,
            "start": f"{MARCH + timedelta(hours=hour):%Y-%m-%d %H:%M}",
            "end": f"{MARCH + timedelta(hours=hour + 4):%Y-%m-%d %H:%M}",
            "block_hours": 2,
        }
        for name, hour in trips.items()
    ]
    return rosterx.load(rows, crew=[{"crew": each} for each in crew], timezone="UTC", **options)


def planned(trips, crew=("Ann", "Bo"), source=None, seed=0, **options):
    """As `rosterx run`, with `source` for --from."""
    instance = problem(trips, crew, published=source, **options)
    published = source and rosterx.read_roster(source)
    return rosterx.solve(instance, iterations=2, workers=1, seed=seed, published=published)
