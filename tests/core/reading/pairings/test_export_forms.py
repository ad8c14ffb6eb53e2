"""One made-up month, written as different airlines would export it, reads back the same."""

import csv
import io
import random
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

import pytest

ZONES = {
    "LHR": "Europe/London",
    "CDG": "Europe/Paris",
    "JFK": "America/New_York",
    "LAX": "America/Los_Angeles",
    "SFO": "America/Los_Angeles",
    "HND": "Asia/Tokyo",
    "SYD": "Australia/Sydney",
    "DEL": "Asia/Kolkata",
}
ROUTES = {
    "LHR": {"CDG": 75, "JFK": 450, "DEL": 530},
    "LAX": {"SFO": 85, "HND": 690, "SYD": 880},
}
CREW = "crew,base\nAnn,LHR\nBo,LAX\n"
MINUTE = timedelta(minutes=1)


class Row(NamedTuple):
    activity: str
    flight: str
    origin: str
    destination: str
    begin: datetime
    end: datetime


class Duty(NamedTuple):
    report: datetime
    release: datetime
    rows: list


class Trip(NamedTuple):
    number: str
    base: str
    duties: list

    @property
    def rows(self):
        return [row for duty in self.duties for row in duty.rows]


def local(moment, airport):
    return moment.astimezone(ZoneInfo(ZONES[airport]))


def template(rng, number, base):
    """Duties of (activity, flight, from, to, minutes from the trip's start, minutes long)."""
    if rng.random() < 0.15:
        return [[(rng.choice(["SBY", "ASBY", "SIM"]), "", base, base, 0, rng.randrange(240, 600, 5))]]
    duties, now = [[]], 0
    for turn in range(rng.choice([1, 1, 2])):
        there, minutes = rng.choice(list(ROUTES[base].items()))
        for leg, (origin, destination) in enumerate([(base, there), (there, base)]):
            if duties[-1]:
                rests = minutes > 200 or duties[-1][-1][5] > 200 or rng.random() < 0.3
                now += rng.randrange(720, 1400 + 1500 * leg, 5) if rests else rng.randrange(40, 100, 5)
                duties += [[]] * rests
            length = minutes + rng.randrange(0, 30, 5)
            activity = "DHD" if rng.random() < 0.15 else "FLT"
            duties[-1].append((activity, f"XA{number}{turn}{leg}", origin, destination, now, length))
            now += length
    return duties


def month(seed, usual_minutes=True):
    """Numbers operate once, weekly or daily, so that their trips overlap. The clocks change in March."""
    rng, trips = random.Random(seed), []
    for number in range(101, 111):
        base = rng.choice(list(ROUTES)) if number > 102 else list(ROUTES)[number % 2]
        duties = template(rng, number, base)
        first = datetime(2027, 3, rng.randint(2, 22), tzinfo=UTC) + rng.randrange(0, 1440, 5) * MINUTE
        lead, tail = (60, 30) if usual_minutes else (rng.choice([45, 75, 90]), rng.choice([15, 45]))
        for days in rng.choice([[0], [0, 7, 14], [0, 1, 2], [0, 2]]):
            made = []
            for duty in duties:
                rows = []
                for *names, after, length in duty:
                    begin = first + timedelta(days, minutes=after)
                    rows.append(Row(*names, begin, begin + length * MINUTE))
                aboard = bool(rows[0].flight)
                made.append(
                    Duty(rows[0].begin - aboard * lead * MINUTE, rows[-1].end + aboard * tail * MINUTE, rows)
                )
            trips.append(Trip(str(number), base, made))
    return trips


def expected(trips):
    found = {}
    for trip in trips:
        repeats = sum(each.number == trip.number for each in trips) > 1
        id = trip.number + f"@{local(trip.rows[0].begin, trip.base).date()}" * repeats
        flown = [row for row in trip.rows if row.activity == "FLT"]
        found[id] = (
            ZONES[trip.base],
            [(duty.report, duty.release, sum(row in flown for row in duty.rows)) for duty in trip.duties],
            [(row.flight, row.begin, row.end, row not in flown) for row in trip.rows if row.flight],
            sum((row.end - row.begin) // MINUTE for row in flown),
            local(trip.duties[0].report, trip.base).date(),
        )
    return found


def found_in(instance):
    zero = datetime.combine(instance.start, time(), UTC) - instance.utc_offset_minutes * MINUTE
    return {
        each.id: (
            each.clock.zone,
            [
                (zero + duty.report * MINUTE, zero + duty.release * MINUTE, duty.sectors)
                for duty in each.duties
            ],
            [
                (leg.flight, zero + leg.departure * MINUTE, zero + leg.arrival * MINUTE, leg.deadhead)
                for leg in each.legs
            ],
            round(each.block_hours * 60),
            instance.start + timedelta(each.first_day),
        )
        for each in instance.pairings
    }


def as_csv(records):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(records[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(records)
    return text.getvalue()


HOURS = {
    "h:mm": lambda minutes: f"{minutes // 60}:{minutes % 60:02}",
    "h.mm": lambda minutes: f"{minutes // 60}.{minutes % 60:02}",
    "hhmm": lambda minutes: f"{minutes // 60:02}{minutes % 60:02}",
    "minutes": str,
    "decimal": lambda minutes: f"{minutes / 60:.2f}",
}


def leg_table(trips, clock, dates, *, hours=None, reports=None, codes="column", by_time=False):
    def shown(moment, airport):
        return moment if clock == "utc" else local(moment, airport)

    unit, records = " (UTC)" * (clock == "utc"), []
    for trip in trips:
        first = shown(trip.rows[0].begin, trip.base).date()
        for duty in trip.duties:
            for row in duty.rows:
                begin, end = shown(row.begin, row.origin), shown(row.end, row.destination)
                record = {"Trip": trip.number, "Base": trip.base, "From": row.origin, "To": row.destination}
                if codes == "column":
                    record |= {"Activity": row.activity, "Flight": row.flight}
                else:
                    record |= {"Flight": row.flight or row.activity, "DH": "POS" * (row.activity == "DHD")}
                if dates == "each":
                    offset = "%z" * (clock == "offsets")
                    record |= {
                        f"Dep{unit}": f"{begin:%Y-%m-%d %H:%M{offset}}",
                        f"Arr{unit}": f"{end:%d%b%y %H%M{offset}}",
                    }
                else:
                    record |= {f"STD{unit}": f"{begin:%H%M}".lstrip("0") or "0", f"STA{unit}": f"{end:%H:%M}"}
                    record |= {
                        "leg": {
                            "Flight Date": begin.date(),
                            "Arr Date": "" if end.date() == begin.date() else end.date(),
                        },
                        "duty": {
                            "Duty Date": shown(
                                duty.report if reports else duty.rows[0].begin, duty.rows[0].origin
                            ).date()
                        },
                        "day": {"Date": first, "Day": (begin.date() - first).days + 1},
                    }[dates]
                if hours:
                    record["Block"] = HOURS[hours]((row.end - row.begin) // MINUTE * (row.activity == "FLT"))
                if reports:
                    report, release = (
                        shown(duty.report, duty.rows[0].origin),
                        shown(duty.release, duty.rows[-1].destination),
                    )
                    form = "%Y-%m-%d %H:%M" if reports == "dated" else "%H:%M"
                    record["Report"] = f"{report:{form}}" * (reports != "edges" or row is duty.rows[0])
                    record["Release"] = f"{release:{form}}" * (reports != "edges" or row is duty.rows[-1])
                records.append((row.begin, record))
    return as_csv(
        [record for _, record in (sorted(records, key=lambda each: each[0]) if by_time else records)]
    )


FORMS = [
    ("offsets", "each", {}),
    ("offsets", "each", {"by_time": True, "hours": "decimal", "codes": "flight"}),
    ("utc", "each", {"reports": "dated"}),
    ("utc", "leg", {"hours": "minutes", "by_time": True}),
    ("utc", "duty", {"reports": "edges", "hours": "hhmm"}),
    ("utc", "day", {"codes": "flight"}),
    ("local", "each", {"reports": "all"}),
    ("local", "leg", {"reports": "edges", "hours": "h.mm"}),
    ("local", "duty", {"reports": "all"}),
    ("local", "day", {"hours": "h:mm"}),
    ("proven", "leg", {"hours": "h.mm", "codes": "flight"}),
    ("proven", "duty", {"hours": "hhmm", "reports": "dated"}),
]


@pytest.mark.parametrize(("clock", "dates", "more"), FORMS)
def test_a_leg_table_in_any_form(load, clock, dates, more):
    for seed in range(12):
        trips = month(seed, usual_minutes="reports" not in more)
        table = leg_table(trips, clock, dates, **more)
        instance = load(table, crew=CREW, local_times=True if clock == "local" else None)
        assert found_in(instance) == expected(trips), seed


@pytest.mark.parametrize("hours", HOURS)
def test_a_timed_table_with_days_beside_its_times(load, hours):
    for seed in range(8):
        trips, records = month(seed), []
        for trip in trips:
            report, release = (
                local(trip.duties[0].report, trip.base),
                local(trip.duties[-1].release, trip.base),
            )
            flown = sum((row.end - row.begin) // MINUTE for row in trip.rows if row.activity == "FLT")
            records.append(
                {"Trip": trip.number, "Base": trip.base, "Date": report.date(), "Report": f"{report:%H:%M}"}
                | {"Days": (release.date() - report.date()).days + 1, "Release": f"{release:%H:%M}"}
                | {
                    f"Block ({hours})": HOURS[hours](flown),
                    "Duty code": "FLT" if trip.rows[0].flight else "SBY",
                }
            )
        instance = load(as_csv(records), crew=CREW, local_times=True)
        zero = datetime.combine(instance.start, time(), UTC) - instance.utc_offset_minutes * MINUTE
        found = [
            (zero + p.start * MINUTE, zero + p.end * MINUTE, round(p.block_hours * 60))
            for p in instance.pairings
        ]
        assert found == [(each[1][0][0], each[1][-1][1], each[3]) for each in expected(trips).values()], seed


@pytest.mark.parametrize("listed", [True, False])
def test_trips_that_are_written_once_for_all_their_dates(load, listed):
    for seed in range(12):
        trips, records = month(seed), []
        for number in dict.fromkeys(trip.number for trip in trips):
            own = [trip for trip in trips if trip.number == number]
            days = [trip.rows[0].begin.date() for trip in own]
            operates = {"Operating dates": "; ".join(f"{day:%d%b%y}" for day in days)}
            if not listed:
                weekdays = "".join(str(n) if n in map(date.isoweekday, days) else "." for n in range(1, 8))
                operates = {"Effective from": days[0], "Effective to": days[-1], "Frequency": weekdays}
            for at, record in enumerate(csv.DictReader(io.StringIO(leg_table(own[:1], "utc", "day")))):
                del record["Date"]
                records.append(record | (dict.fromkeys(operates, "") if at and seed % 2 else operates))
        assert found_in(load(as_csv(records), crew=CREW)) == expected(trips), seed


def test_history_is_read_in_the_same_ways(load):
    trips = [trip for trip in month(3) if trip.base == "LHR"]
    records = list(csv.DictReader(io.StringIO(leg_table(trips, "local", "duty", hours="h.mm"))))
    members = [f"{trip.number}-{trip.rows[0].begin:%d}" for trip in trips for _ in trip.rows]
    history = as_csv([record | {"Crew": member} for record, member in zip(records, members, strict=True)])
    may = "pairing,from,to,departure,arrival\nA,LHR,LHR,2027-05-01 08:00Z,2027-05-01 10:00Z\n"
    instance = load(may, crew="\n".join(["crew", *dict.fromkeys(members), ""]), history=history)
    flown = {past.id: round(past.block_hours * 60) for member in instance.crew for past in member.history}
    assert flown == {id: each[3] for id, each in expected(trips).items()}
