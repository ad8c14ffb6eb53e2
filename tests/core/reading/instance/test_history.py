"""Next month's history is what was flown."""

import csv
import json
import random
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

import rosterx
from rosterx import Assignment, Duty, InputError, Pairing, Result

FORMS = ["json", "csv", "xlsx"]
# Each is a zone and a day on which its clocks change.
CHANGES = [
    ("Europe/Paris", date(2027, 3, 28)),
    ("Europe/Paris", date(2027, 10, 31)),
    ("America/New_York", date(2027, 11, 7)),
    ("America/Santiago", date(2027, 9, 5)),
    ("Australia/Lord_Howe", date(2027, 4, 4)),
]
HEADER = "pairing,departure,arrival\n"
TRIP = HEADER + "Z,2027-03-31 08:00,2027-03-31 18:00\nZ,2027-04-02 08:00,2027-04-02 18:00\n"
APRIL = HEADER + "X,2027-04-02 09:00,2027-04-02 11:00\n"


def one_each(instance):
    roster = tuple(Assignment(p.id, m.id) for p, m in zip(instance.pairings, instance.crew, strict=False))
    return Result(
        instance=instance, assignments=roster, unassigned=(), initial=roster, plugin="", objective=""
    )


def random_legs(draw, zone, change, count):
    """Trips of several duties around the change, on half hours so that some begin or end within it."""
    for number in range(count):
        at = datetime.combine(change, datetime.min.time(), ZoneInfo(zone)).astimezone(UTC)
        at += timedelta(minutes=30 * draw.randint(-150, 40))
        for _ in range(draw.randint(1, 5)):
            lands = at + timedelta(minutes=draw.choice([30, 90, 300, draw.randint(40, 600)]))
            yield {
                "pairing": f"T{number}",
                "departure": at,
                "arrival": lands,
                "deadhead": draw.random() < 0.2,
            }
            at = lands + timedelta(minutes=draw.choice([30, 60, 479, 480, 900, 1500]))


def as_flown(instance, pairing):
    """In true time and by date, so that two instances can be compared."""
    zero = instance.start.toordinal() * 1440 - instance.utc_offset_minutes
    duties = [
        replace(
            each,
            report=zero + each.report,
            release=zero + each.release,
            fdp_end=None if each.fdp_end is None else zero + each.fdp_end,
            longitude_difference=each.longitude_difference and round(each.longitude_difference, 6),
        )
        for each in pairing.duties
    ]
    return (
        (pairing.id, pairing.activity, zero + pairing.start, zero + pairing.end, pairing.last_duty_minutes),
        duties,
        [(zero + leg.departure, zero + leg.arrival) for leg in pairing.legs if not leg.deadhead],
        instance.day_label(pairing.first_day),
        [round(hours, 9) for hours in (*pairing.block_by_day, *pairing.duty_by_day)],
    )


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", range(10))
def test_history_equals_what_was_flown_across_a_clock_change(tmp_path, form, seed):
    draw, (zone, change) = random.Random(seed), CHANGES[seed % len(CHANGES)]
    legs = list(random_legs(draw, zone, change, 40))
    start, following = change - timedelta(5), change + timedelta(2)
    month = rosterx.load(legs, crew=40, rules=(), timezone=zone, start=start, days=7)
    assert any(pairing.last_day >= 7 for pairing in month.pairings)
    one_each(month).save(path := tmp_path / f"month.{form}")
    flight = [{"pairing": "N", "departure": f"{following} 12:00", "arrival": f"{following} 14:00"}]
    later = rosterx.load(flight, crew=40, rules=(), history=path, timezone=zone if form == "csv" else None)
    assert later.clock.zone == zone
    assert [[as_flown(later, past) for past in member.history] for member in later.crew] == [
        [as_flown(month, pairing)] for pairing in month.pairings
    ]


@pytest.mark.parametrize("form", FORMS)
def test_all_that_a_duty_holds_is_kept(load, tmp_path, form):
    march = load(TRIP, timezone="UTC")
    trip = march.pairings[0]
    first = replace(trip.duties[0], pilots=3, rest_class=1, time_difference=-330, longitude_difference=-77.25)
    last = replace(trip.duties[1], activity="airport-standby", sectors=3, fdp_end=trip.end)
    march = replace(march, pairings=(replace(trip, duties=(first, last)),))
    one_each(march).save(path := tmp_path / f"march.{form}")
    april = load(APRIL, history=path, timezone="UTC")
    assert as_flown(april, april.crew[0].history[0]) == as_flown(march, march.pairings[0])


@pytest.mark.parametrize("form", FORMS)
def test_a_trip_that_runs_into_the_period_keeps_its_member_busy(load, tmp_path, form):
    one_each(load(TRIP, days=1)).save(path := tmp_path / f"march.{form}")
    april = load(APRIL, history=path, start="2027-04-01")
    assert april.time_label(april.crew[0].history[0].end) == "2027-04-02 18:30"
    assert [each.rule for each in rosterx.check(april, [("X", "1")]).breaches] == ["overlap"]


@pytest.mark.parametrize("form", FORMS)
def test_so_does_one_without_dates(load, tmp_path, form):
    header = "pairing,day,days,block_hours,workload,perdiem\n"
    one_each(load(header + "a,6,4,8,1,1\nb,2,1,1,1,1\n", days=7)).save(path := tmp_path / f"week.{form}")
    crew = load(header + "c,1,1,1,1,1\n", history=path).crew
    assert [(each.history[0].first_day, each.history[0].last_day) for each in crew] == [(-2, 1), (-6, -6)]


@pytest.mark.parametrize(
    ("log", "cause"),
    [
        ("flight: 0-690 (60-660); 2880-3500 (2940-3480)", "lasts 3500 minutes, for a pairing of 3570"),
        ("flight: 0-690 (60-600); 2880-3570 (2940-3540)", "has 19 block hours, not 20"),
        ("flight: 0-690 (60-660); 2900-3570 (2940-3540)", "has a last duty of"),
        ("flight: 0-600 (60-660); 2880-3570 (2940-3540)", "flight outside its duty"),
        ("flight: 0-2900 (60-660); 2880-3570 (2940-3540)", "out of order"),
        ("flight: 0-3570 wings=2", "not a list of duties"),
        ("12", "not a list of duties"),
    ],
)
def test_a_log_that_an_edit_left_behind_is_refused(load, refusal, tmp_path, log, cause):
    one_each(load(TRIP)).save(path := tmp_path / "march.csv")
    rows = list(csv.DictReader(path.read_text().splitlines()))
    assert rows[0]["duty_log"] == "flight: 0-690 (60-660); 2880-3570 (2940-3540)"
    message = refusal(APRIL, history=[rows[0] | {"duty_log": log}])
    assert "column duty_log" in message
    assert cause in message


def with_training(instance, *days):
    def training(day):
        start = day * 1440 + 540
        duties = (Duty(report=start, release=start + 480, activity="ground"),)
        figures = {"workload": 0, "perdiem": 0, "block_by_day": (0.0,), "duty_by_day": (8.0,)}
        times = {"start": start, "end": start + 480, "last_duty_minutes": 480, "clock": instance.clock}
        return Pairing(id="SIM", activity="ground", duties=duties, **figures, **times)

    trained = replace(instance.crew[1], ground_duties=tuple(map(training, days)))
    return replace(instance, crew=(instance.crew[0], trained))


def test_ground_duties_carry_over_from_a_result_and_a_table_says_that_they_do_not(load, tmp_path):
    march = one_each(with_training(load(TRIP), 1, 2))
    april = load(APRIL, history=march)
    assert [(april.time_label(each.start), each.activity) for each in april.crew[1].history] == [
        ("2027-04-01 09:00", "ground")
    ]
    assert "unless --duties gives them again: SIM of 2 on 2027-04-02" in april.notes[0]
    for form in ("csv", "xlsx"):
        march.save(path := tmp_path / f"march.{form}")
        assert "does not hold the ground duties" in load(APRIL, history=path).notes[0]


def test_the_same_trip_from_a_table_and_a_result_counts_once_with_its_duties(load, write):
    coarse = write("crew,pairing,start,end,block\n1,Z,2027-03-31 07:00,2027-04-02 18:30,20\n", "old.csv")
    (past,) = load(APRIL, history=[coarse, one_each(load(TRIP))]).crew[0].history
    assert len(past.duties) == 2


def test_old_history_sheds_what_no_rule_counts():
    def month(day, history):
        leg = {"departure": f"{day} 08:00", "arrival": f"{day} 10:00", "flight": "X1", "hotel": "Plaka"}
        return one_each(rosterx.load([{"pairing": f"T{day}", **leg}], crew=1, rules=(), history=history))

    result = None
    for day in ("2026-01-05", "2026-12-05", "2027-03-05", "2027-04-05"):
        result = month(day, result)
    history = result.instance.crew[0].history
    assert [([leg.flight for leg in each.legs], bool(each.extra)) for each in history] == [
        ([], False),
        ([""], False),
        (["X1"], True),
    ]
    assert [(each.block_hours, len(each.duties)) for each in history] == [(2, 1)] * 3


def test_history_lends_its_zone_and_says_so(load):
    march = one_each(load(TRIP, timezone="Europe/Paris"))
    april = load(APRIL, history=march)
    assert (april.clock.zone, april.utc_offset_minutes) == ("Europe/Paris", 120)
    assert april.notes == ("The times are read as those of the history given were: --timezone Europe/Paris.",)
    assert load(APRIL, history=march, timezone="UTC").utc_offset_minutes == 0
    with pytest.raises(InputError, match="different clocks"):
        load(APRIL, history=[march, one_each(load(TRIP, timezone="UTC"))])


def test_history_without_a_zone_keeps_its_times_on_the_wall(load):
    march = one_each(load(HEADER + "W,2027-03-20 20:00,2027-03-20 23:00\n"))
    april = load(APRIL, history=march, timezone="Europe/Paris")
    assert april.time_label(april.crew[0].history[0].end) == "2027-03-20 23:30"


def test_a_damaged_note_of_the_zone_is_refused(load, refusal, tmp_path):
    content = one_each(load(TRIP, timezone="UTC")).to_dict()
    content["input"]["read_with"]["timezone"] = "Mars/Olympus"
    (path := tmp_path / "march.json").write_text(json.dumps(content))
    assert "is taken from" in refusal(APRIL, history=path)


def test_a_number_flown_on_two_dates_is_two_trips(load):
    rows = "".join(
        f"H{n},1,2027-02-{day} 08:00,2027-02-{day} 12:00\n" for n, day in ((1, 10), (2, 13), (1, 17))
    )
    history = load(APRIL, history="pairing,crew,departure,arrival\n" + rows).crew[0].history
    assert [(each.id, each.block_hours) for each in history] == [
        ("H1@2027-02-10", 4),
        ("H2", 4),
        ("H1@2027-02-17", 4),
    ]


def local_legs(draw, change, count):
    """Out and back from two bases, each time as the wall shows it at its airport."""
    zones = {
        "CDG": "Europe/Paris",
        "JFK": "America/New_York",
        "DEL": "Asia/Kolkata",
        "AKL": "Pacific/Auckland",
    }
    for number in range(count):
        base, away = ("CDG", "JFK")[number % 2], draw.choice(["DEL", "AKL"])
        at = datetime.combine(change, datetime.min.time(), UTC) - timedelta(minutes=draw.randint(-900, 4000))
        for origin, destination in ((base, away), (away, base)):
            lands = at + timedelta(minutes=draw.randint(600, 900))
            times = [at.astimezone(ZoneInfo(zones[origin])), lands.astimezone(ZoneInfo(zones[destination]))]
            leg = dict(
                zip(("departure", "arrival"), (each.replace(tzinfo=None) for each in times), strict=True)
            )
            yield {"pairing": f"T{number}", "base": base, "from": origin, "to": destination, **leg}
            at = lands + timedelta(minutes=draw.randint(700, 2000))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("change", [date(2027, 3, 14), date(2027, 3, 28)])
def test_so_it_does_with_local_times_at_two_bases(tmp_path, form, change):
    draw = random.Random(change.day)
    crew = [{"crew": number, "base": ("CDG", "JFK")[number % 2]} for number in range(30)]
    month = rosterx.load(list(local_legs(draw, change, 30)), crew=crew, rules=(), local_times=True)
    one_each(month).save(path := tmp_path / f"month.{form}")
    following = list(local_legs(draw, change + timedelta(40), 2))
    later = rosterx.load(following, crew=crew, rules=(), history=path, local_times=form == "csv" or None)
    assert later.read_with["local_times"]
    assert [[as_flown(later, past) for past in member.history] for member in later.crew] == [
        [as_flown(month, pairing)] for pairing in month.pairings
    ]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", range(3))
def test_so_it_does_for_a_timed_table_with_standby(tmp_path, form, seed):
    draw, (zone, change), rows = random.Random(seed), CHANGES[seed], []
    for number in range(40):
        start = datetime.combine(change, datetime.min.time(), UTC) + timedelta(
            minutes=30 * draw.randint(-90, 40)
        )
        row = {"pairing": number, "start": start, "end": start + timedelta(hours=draw.choice([6, 11, 40]))}
        activity = draw.choice(["flight", "flight", "standby", "airport-standby", "reserve", "ground"])
        flown = {"block_hours": 4.25, "sectors": draw.choice([2, None])} if activity == "flight" else {}
        rows.append(row | {"activity": activity} | flown)
    month = rosterx.load(rows, crew=40, rules=(), timezone=zone)
    one_each(month).save(path := tmp_path / f"month.{form}")
    day = change + timedelta(9)
    flight = [{"pairing": "N", "departure": f"{day} 12:00", "arrival": f"{day} 14:00"}]
    later = rosterx.load(flight, crew=40, rules=(), history=path, timezone=zone)
    assert [[as_flown(later, past) for past in member.history] for member in later.crew] == [
        [as_flown(month, pairing)] for pairing in month.pairings
    ]


def test_history_counts_on_its_members_days():
    crew = [{"crew": base, "base": base} for base in ("CDG", "JFK")]
    night = {"pairing": "H", "departure": "2027-03-02 02:00Z", "arrival": "2027-03-02 06:00Z"}
    following = list(local_legs(random.Random(1), date(2027, 4, 9), 2))
    later = rosterx.load(
        following, crew=crew, history=[night | {"crew": each["crew"]} for each in crew], local_times=True
    )
    assert [as_flown(later, member.history[0])[3] for member in later.crew] == ["2027-03-02", "2027-03-01"]
    assert [member.history[0].block_by_day for member in later.crew] == [(4,), (3, 1)]
