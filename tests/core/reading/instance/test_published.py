"""What a replanning takes over from the published result."""

from datetime import date

import openpyxl
import pytest

import rosterx
from rosterx import InputError

RULES = {"days_off": [{"days": 7, "off": 3}]}
CREW = [{"crew": "a", "leave": "3"}, {"crew": "b", "leave": ""}]


def flights(**days):
    return [
        {"pairing": name, "start": f"{day} 08:00", "end": f"{day} 12:00", "block_hours": 3}
        for name, day in days.items()
    ]


@pytest.fixture
def march(tmp_path):
    pairings, history = (
        flights(p="2027-03-01", q="2027-03-05"),
        [{**flights(old="2027-02-27")[0], "crew": "a"}],
    )
    instance = rosterx.load(pairings, crew=CREW, rules=RULES, history=history, timezone="Asia/Bangkok")
    rosterx.solve(instance, iterations=0).save(tmp_path / "march.json")
    return tmp_path / "march.json"


def test_rules_history_zone_and_day_one_hold_when_the_first_day_is_cancelled(march):
    earlier = rosterx.read_result(march).instance
    again = rosterx.load(flights(q="2027-03-05"), crew=CREW, published=march)
    assert (again.rules, again.start, again.utc_offset_minutes) == (earlier.rules, date(2027, 3, 1), 420)
    assert (again.crew, again.notes) == (earlier.crew, ())


def test_what_is_given_wins_and_differences_are_noted(march):
    again = rosterx.load(flights(new="2027-02-28", q="2027-03-06"), crew=CREW, rules="thai", published=march)
    assert (again.rules_name, again.start) == ("thai", date(2027, 2, 28))
    assert again.day_label(again.crew[0].history[0].first_day) == "2027-02-27"
    assert [note.split()[:3] for note in again.notes] == [
        ["the", "crew", "given:"],
        ["The", "published", "result"],
        ["The", "rules", "differ"],
        ["Day", "1", "is"],
        ["Retimed", "since", "the"],
    ]


def test_a_plain_roster_lends_nothing(march):
    rosterx.read_result(march).save(march.with_suffix(".csv"))
    assert (
        rosterx.load(flights(q="2027-03-05"), crew=2, published=march.with_suffix(".csv")).rules_name
        == "thai"
    )


def test_two_versions_of_a_period_are_refused_as_history(march):
    first = rosterx.read_result(march)
    second = rosterx.solve(first.instance, published=[("p", "b"), ("q", "a")], iterations=0)
    assert rosterx.load(flights(r="2027-04-01"), crew=CREW, history=[march, first]).crew[0].history
    with pytest.raises(InputError, match="disagree on whether a flew p"):
        rosterx.load(flights(r="2027-04-01"), crew=CREW, history=[march, second])


@pytest.mark.parametrize("form", ["json", "xlsx"])
def test_the_zone_is_inherited_by_name(tmp_path, form):
    pairings = flights(p="2027-03-20", q="2027-03-30")
    first = rosterx.load(pairings, crew=2, timezone="Europe/Paris")
    rosterx.solve(first, iterations=0).save(path := tmp_path / f"march.{form}")
    again = rosterx.load(pairings, crew=2, published=path)
    assert (again.pairings, again.clock) == (first.pairings, first.clock)
    assert not any("Retimed" in note for note in again.notes)
    assert any("brings no rules, history, leave" in note for note in again.notes) == (form == "xlsx")


def test_a_start_and_a_zone_given_afterwards_reach_every_clock(tmp_path):
    days = [{"pairing": "p", "day": 9, "days": 2, "block_hours": 3}]
    rosterx.solve(rosterx.load(days, crew=1), iterations=0).save(path := tmp_path / "days.json")
    instance = rosterx.read_result(path, start="2027-03-20", timezone="Europe/Paris").instance
    (pairing,) = instance.pairings
    assert pairing.clock == instance.crew[0].clock == instance.clock
    assert (pairing.clock.start, pairing.first_day, pairing.last_day) == (date(2027, 3, 20), 8, 9)
    assert pairing.end - pairing.start == 47 * 60


def test_a_zone_given_afterwards_must_leave_the_roster_legal(tmp_path):
    night = [
        {"crew": "1", "pairing": "h", "start": "2027-03-27 20:00", "end": "2027-03-28 00:00", "block": 2}
    ]
    instance = rosterx.load(flights(p="2027-03-28"), crew=1, history=night)
    rosterx.solve(instance, iterations=0).save(path := tmp_path / "march.json")
    assert rosterx.read_result(path, timezone="Asia/Bangkok").assignments
    with pytest.raises(InputError, match=r"breaks 'rest'\. Run again with --timezone Europe/Paris"):
        rosterx.read_result(path, timezone="Europe/Paris")


LEAVE = [{"crew": "b", "from": "2027-03-04", "to": "2027-03-05"}]
DUTIES = [
    {"crew": "a", "activity": "SIM", "start": "2027-03-02 09:00", "end": "2027-03-02 17:00"},
    {"crew": "a", "activity": "OFF", "start": "2027-03-04 00:00", "end": "2027-03-04 23:59"},
]


@pytest.fixture
def busy(tmp_path):
    instance = rosterx.load(flights(p="2027-03-01", q="2027-03-05"), crew=CREW, leave=LEAVE, duties=DUTIES)
    rosterx.solve(instance, iterations=0).save(tmp_path / "busy.json")
    return tmp_path / "busy.json"


def away(instance):
    return {
        member.id: [instance.day_label(day)[-2:] for run in member.leave for day in run]
        + [instance.time_label(each.start) for each in member.ground_duties]
        for member in instance.crew
    }


def test_tables_of_leave_and_duties_stand_through_every_version_and_the_crews_column_does_not(busy):
    published = busy
    for _ in range(2):
        again = rosterx.load(flights(o="2027-02-27", q="2027-03-05"), crew=["a", "b"], published=published)
        assert away(again) == {"a": ["04", "04", "2027-03-02 09:00"], "b": ["04", "05"]}
        assert sum("still holds" in note for note in again.notes) == 2
        published = rosterx.solve(again, iterations=0)
    assert away(rosterx.load(busy, crew=["a", "b"])) == away(again)


def test_a_new_table_replaces_only_its_own_kind(busy):
    def replanned(**tables):
        return away(rosterx.load(flights(q="2027-03-05"), crew=["a", "b"], published=busy, **tables))

    assert replanned(duties=[]) == {"a": [], "b": ["04", "05"]}
    assert replanned(leave=[{"crew": "b", "from": "2027-03-01", "to": "2027-03-01"}])["b"] == ["01", "01"]


def test_leave_that_a_sheet_drops_is_named(busy, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Crew"
    sheets = {book.active: [["crew"], ["a"], ["b"]]}
    sheets[book.create_sheet("Leave")] = [["crew", "from", "to"], ["b", "2027-03-04", "2027-03-04"]]
    for sheet, rows in sheets.items():
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "crew.xlsx")
    again = rosterx.load(flights(q="2027-03-05"), crew=tmp_path / "crew.xlsx", published=busy)
    assert away(again)["b"] == ["04", "04"]
    assert any("b on 1 day from 2027-03-05. That time is now free" in note for note in again.notes)


def test_the_waiver_is_inherited():
    legs = [{"pairing": "p", "departure": "2027-03-01 06:00", "arrival": "2027-03-01 22:00"}]
    first = rosterx.solve(rosterx.load(legs, crew=1, rules="easa", trust_pairings=True), iterations=0)
    assert rosterx.check(rosterx.load(legs, crew=1, published=first), first.assignments).legal
    strict = rosterx.load(legs, crew=1, published=first, trust_pairings=False)
    assert not rosterx.check(strict, first.assignments).legal


def test_local_times_and_airports_are_inherited(tmp_path):
    times = {"departure": "2027-03-01 08:00", "arrival": "2027-03-01 10:00"}
    legs = [{"pairing": "p", "from": "BKK", "to": "QQQ", **times}]
    first = rosterx.load(legs, crew=1, local_times=True, airports=[{"airport": "QQQ", "zone": "Asia/Dhaka"}])
    rosterx.solve(first, iterations=0).save(path := tmp_path / "march.json")
    again = rosterx.load(legs, crew=1, published=path)
    assert (again.pairings, again.read_with) == (first.pairings, first.read_with)
    assert again.pairings[0].block_hours == 3
    assert rosterx.load(path, published=path).pairings == first.pairings


def test_leave_beyond_the_period_counts_when_the_period_grows_and_is_named_in_the_next():
    leave = [{"crew": "a", "from": "2027-02-26", "to": "2027-03-09"}]
    first = rosterx.solve(rosterx.load(flights(p="2027-03-01"), crew=["a", "b"], leave=leave), iterations=0)
    again = rosterx.load(flights(o="2027-02-25", q="2027-03-20"), crew=["a", "b"], published=first)
    assert [again.day_label(day) for day in again.crew[0].leave[0]] == ["2027-02-26", "2027-03-09"]
    later = rosterx.load(flights(r="2027-03-08", s="2027-03-20"), crew=["a", "b"], history=first)
    assert any("--leave gives it again: a on 2 days from 2027-03-08" in note for note in later.notes)


def test_leave_that_stood_in_both_tables_outlives_the_crews_column():
    leave = [{"crew": "a", "from": 3, "to": 3}]
    pairings = flights(p="2027-03-01", q="2027-03-05")
    first = rosterx.solve(rosterx.load(pairings, crew=CREW, leave=leave), iterations=0)
    assert rosterx.load(pairings, crew=["a", "b"], published=first).crew[0].leave == ((2, 2),)


@pytest.mark.parametrize(
    ("tables", "lost"),
    [({}, "a on 1 day from 2027-03-03"), ({"leave": []}, "b on 2 days"), ({"duties": []}, "SIM of a on")],
)
def test_whatever_a_replanning_frees_is_named(busy, tables, lost):
    again = rosterx.load(flights(q="2027-03-05"), crew=["a", "b"], published=busy, **tables)
    assert any("no longer gives" in note and lost in note for note in again.notes)


def test_the_form_of_hours_and_the_minutes_to_report_are_inherited(tmp_path):
    legs = [{"pairing": "p", "departure": "2027-03-01 08:00", "arrival": "2027-03-01 10:00", "credit": 2.5}]
    first = rosterx.load(legs, crew=1, hours="h.mm", report_minutes=90, release_minutes=0)
    rosterx.solve(first, iterations=0).save(path := tmp_path / "march.json")
    again = rosterx.load(legs, crew=1, published=path)
    assert [(each.start, each.end, round(each.credit * 60)) for each in again.pairings] == [(390, 600, 170)]
    assert any("march.json were: --hours h.mm --report-minutes 90" in note for note in again.notes)
    assert rosterx.load(legs, crew=1, published=path, report_minutes=60).pairings[0].start == 420
    assert rosterx.load(path, published=path).pairings == first.pairings
