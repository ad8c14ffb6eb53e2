from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest
from icalendar import Calendar
from sample_results import AWKWARD_TEXTS, autumn, awkward, day_table, not_only_flying, replanned

pytestmark = pytest.mark.filterwarnings("ignore:.*no earlier calendars")


def published(made, folder):
    made.save(folder / "crew.ics")
    return {file.stem: Calendar.from_ical(file.read_bytes()) for file in (folder / "crew.ics").glob("*.ics")}


def test_clock_times_are_in_utc(tmp_path):
    (event,) = published(replanned(), tmp_path)["007"].events
    # Report at 21:00 and release at 02:00 in Bangkok.
    assert (event.start, event.end) == (
        datetime(2026, 3, 1, 14, tzinfo=UTC),
        datetime(2026, 3, 1, 19, tzinfo=UTC),
    )
    assert event["summary"] == "Pairing N1 BKK-CNX-BKK"
    assert "02 Mar 00:00-01:30 X2 CNX-BKK deadhead" in event["description"]


def test_descriptions_are_in_local_time(tmp_path):
    across, late = published(autumn(), tmp_path)["Ann"].events
    assert across["description"].endswith("in Europe/Paris:\n31 Oct 00:00-02:10 UTC+01:00 X1 NCE-CDG")
    assert late.end == datetime(2027, 11, 3, 5, tzinfo=UTC)


def test_work_that_is_not_flying_is_called_what_it_is(tmp_path):
    found = published(not_only_flying(), tmp_path)
    assert [event["summary"] for crew in ("Ann", "Bo") for event in found[crew].events] == [
        *("Standby S1", "Pairing F1", "Ground duty SIM (A320)", "Ground duty Office", "Ground duty Office"),
        "Deadhead P1",
    ]
    assert found["Ann"].events[0]["description"] == "01 Mar 06:00-14:00, in UTC+00:00"


def test_a_day_table_gives_whole_days_and_everyone_a_valid_calendar(tmp_path):
    found = published(day_table(start=date(2026, 2, 27)), tmp_path)
    assert [(event.start, event.end) for event in found["2"].events] == [
        (date(2026, 2, 28), date(2026, 3, 3))
    ]
    assert [part.name for part in found["3"].subcomponents] == ["VTIMEZONE"]


def test_a_new_version_replaces_moves_and_calls_off_the_old_events(tmp_path):
    new = replanned()
    earlier_times = tuple(replace(p, start=p.start - 30) for p in new.instance.pairings)
    roster = (*new.assignments[:4], new.assignments[4]._replace(crew="y1"))
    old = replace(
        new,
        instance=replace(new.instance, name="v1", pairings=earlier_times),
        assignments=roster,
        changes=None,
    )
    before = published(old, tmp_path)["y1"].events

    found = published(new, tmp_path)
    after = found["y1"].events
    assert [event["uid"] for event in after] == [event["uid"] for event in before]
    assert [event["status"] for event in after] == ["CONFIRMED", "CONFIRMED", "CANCELLED"]
    assert after[0].start - before[0].start == timedelta(minutes=30)
    assert after[0]["sequence"] > before[0]["sequence"]
    assert [event["status"] for event in found["gone"].events] == ["CANCELLED"]


def test_no_two_members_or_periods_share_a_uid(tmp_path):
    uids = [
        event["uid"]
        for start in (date(2026, 3, 1), date(2026, 3, 15))
        for calendar in published(replanned(start=start), tmp_path).values()
        for event in calendar.events
    ]
    assert len(set(uids)) == len(uids) == 14


def test_ids_become_neither_paths_nor_calendar_lines(tmp_path):
    texts = (*AWKWARD_TEXTS, "ann", "ANN", "x\nEND:VEVENT\nBEGIN:VEVENT")
    found = published(awkward(texts), tmp_path)
    assert len({name.lower() for name in found}) == len(texts)
    assert [path.name for path in tmp_path.iterdir()] == ["crew.ics"]
    summaries = [event["summary"] for calendar in found.values() for event in calendar.events]
    assert sorted(summaries) == sorted(f"Pairing {text}" for text in texts)
