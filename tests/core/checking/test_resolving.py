"""A trip number on several dates, in rosters, pins and a replanning."""

from datetime import date, timedelta

import pytest

import rosterx
from rosterx import InputError

FIRST, SECOND = "4101@2027-03-01", "4101@2027-03-08"


def weekly(*days, departs="08:00", nights=0, **options):
    """Trip 4101 on these days of March."""
    rows = []
    for day in (date(2027, 3, each) for each in days):
        name = f"4101@{day}" if len(days) > 1 else "4101"
        rows.append({"pairing": name, "departure": f"{day} {departs}", "arrival": f"{day} 10:00"})
        day += timedelta(nights)
        rows.append({"pairing": name, "departure": f"{day} 11:00", "arrival": f"{day} 13:00"})
    return rosterx.load(rows, crew=["Ann", "Bo"], rules=(), **options)


def roster(text, **options):
    header, *rows = (line.split(",") for line in text.split("\n"))
    return rosterx.read_roster([dict(zip(header, row, strict=True)) for row in rows], **options)


@pytest.mark.parametrize(
    "text",
    [
        f"pairing,crew\n{FIRST},Ann\n{SECOND},Ann",
        "pairing,date,crew\n4101,2027-03-01,Ann\n4101,2027-03-08,Ann",
        "Trip,Date,Crew\n4101,01/03/2027,Ann\n4101,08/03/2027,Ann",
        "Trip,Day,Crew\n4101,1,Ann\n4101,8,Ann",
        "Trip,Report,Crew\n4101,01MAR27 07:00,Ann\n4101,08MAR27 07:00,Ann",
        "Trip,Start date,Start time,Crew\n4101,2027-03-01,07:00,Ann\n4101,2027-03-08,07:00,Ann",
        "pairing,departure,crew\n4101,2027-03-01 08:00,Ann\n4101,2027-03-02 11:00,Ann\n"
        "4101,2027-03-08 08:00,Ann\n4101,2027-03-09 11:00,Ann",
    ],
)
def test_a_number_and_a_date_name_a_trip(text):
    audit = rosterx.check(weekly(1, 8, nights=1), roster(text))
    assert (audit.assignments, audit.legal) == (((FIRST, "Ann"), (SECOND, "Ann")), True)


def test_a_later_leg_is_not_the_next_days_trip():
    legs = roster("pairing,departure,crew\n4101,2027-03-01 08:00,Ann\n4101,2027-03-02 11:00,Ann")
    assert rosterx.check(weekly(1, 2, nights=1), legs).assignments == ((FIRST, "Ann"),)


def test_a_report_before_midnight_belongs_to_the_next_dates_trip():
    daily = weekly(2, 3, departs="00:30")
    for column, meant in (("report", "4101@2027-03-03"), ("date", "4101@2027-03-02")):
        listed = roster(f"pairing,{column},crew\n4101,2027-03-02,Ann")
        assert rosterx.check(daily, listed).assignments == ((meant, "Ann"),)


def test_a_time_with_an_offset_is_dated_on_that_clock():
    listed = roster("pairing,departure,crew\n4101,2027-03-01 22:00Z,Ann")
    daily = weekly(1, 2, departs="05:00", timezone="Asia/Bangkok")
    assert rosterx.check(daily, listed).assignments == (("4101@2027-03-02", "Ann"),)


def test_a_plain_number_says_what_to_write():
    instance = weekly(1, 8)
    for attempt in (
        lambda: rosterx.check(instance, [("4101", "Ann")]),
        lambda: rosterx.solve(instance, published=[("4101", "Ann")], iterations=0),
        lambda: weekly(1, 8, pins=[("4101", "Ann")]),
    ):
        with pytest.raises(InputError, match=f"operates on 2 dates. Write its full id, such as {FIRST}"):
            attempt()


@pytest.mark.parametrize("days", [(1,), (1, 8)])
def test_another_date_is_a_conflict(days):
    with pytest.raises(InputError, match="row 1: pairing '4101' is dated 2027-03-15 here, and 2027-03-01"):
        rosterx.check(weekly(*days), roster("pairing,date,crew\n4101,2027-03-15,Ann"))


def test_a_full_id_of_no_trip_is_unknown():
    assert rosterx.check(weekly(1), [(SECOND, "Ann")]).unknown_pairings == (SECOND,)


def test_a_date_that_fits_two_trips_asks_for_its_order():
    rows = [
        {"pairing": f"4101@{day}", "departure": f"{day} 08:00", "arrival": f"{day} 10:00"}
        for day in ("2027-03-04", "2027-04-03")
    ]
    instance, text = rosterx.load(rows, crew=1), "pairing,date,crew\n4101,03/04/2027,1"
    with pytest.raises(InputError, match="--date-order"):
        rosterx.check(instance, roster(text))
    assert rosterx.check(instance, roster(text, date_order="dmy")).assignments == (("4101@2027-04-03", "1"),)


def test_pins_by_date():
    pins = [{"pairing": "4101", "date": "2027-03-08", "crew": "Bo"}]
    assert weekly(1, 8, pins=pins).pins == ((SECOND, "Bo"),)


@pytest.mark.parametrize("holder", ["Ann", "Bo"])
@pytest.mark.parametrize("form", ["result", "json", "csv", "xlsx"])
@pytest.mark.parametrize(
    ("before", "after", "then", "now", "changed"),
    [
        ((8,), (1, 8), "4101", SECOND, [FIRST]),
        ((1, 8), (8,), SECOND, "4101", [FIRST]),
        ((8,), (9,), "4101", "4101", []),
    ],
)
def test_a_trip_keeps_its_holder_when_its_id_or_date_changes(
    tmp_path, holder, form, before, after, then, now, changed
):
    published = rosterx.solve(weekly(*before, pins=[(then, holder)]), iterations=0)
    if form != "result":
        published.save(tmp_path / f"march.{form}")
        published = rosterx.read_roster(tmp_path / f"march.{form}")
    again = rosterx.solve(weekly(*after), published=published, iterations=0)
    assert (now, holder) in again.assignments
    assert [change.pairing for change in again.changes] == changed
