"""The calendars' text, against the icalendar library."""

from datetime import UTC, date, datetime

import icalendar
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rosterx.plugins.formats.events import Event
from rosterx.plugins.formats.ical_text import read_calendar, write_calendar

MADE = datetime(2027, 3, 1, 8, 30, 5, 99, UTC)
TEXTS = st.text("a :;,\\^\nnก😀", min_size=1, max_size=200)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(TEXTS, TEXTS, st.sampled_from([date(2027, 3, 2), MADE.replace(microsecond=0)]), st.booleans())
def test_any_text_comes_back_from_short_lines_of_whole_characters(title, words, start, cancelled):
    event = Event(summary=words, start=start, end=start, description=title, cancelled=cancelled, sequence=7)
    written = write_calendar(title, [("one", event)], MADE, "mark")
    assert all(len(line.decode().encode()) <= 75 for line in written.split(b"\r\n"))
    assert read_calendar(written) == (title, {"one": event})
    assert read_calendar(b"\xef\xbb\xbf" + written.replace(b"\r\n", b"\n")) == (title, {"one": event})


def test_the_library_and_rosterx_read_each_other():
    event = Event(summary="ก, b; c\\d " * 20, start=MADE.replace(microsecond=0), description="e\nf")
    theirs = icalendar.Calendar.from_ical(write_calendar("Ann", [("one", event)], MADE, "mark"))
    (part,) = theirs.walk("VEVENT")
    assert (part["summary"], part["description"]) == (event.summary, event.description)
    assert part["dtstart"].dt == part["dtstamp"].dt == event.start
    alarm = icalendar.Alarm()
    alarm.add("description", "Wake up")
    part.add_component(alarm)
    assert read_calendar(theirs.to_ical()) == ("Ann", {"one": event})


@pytest.mark.parametrize(
    "lost", [b"END:VCALENDAR", b"END:VEVENT", b"BEGIN:VEVENT", b"BEGIN:VCALENDAR", b"UID", b"SEQUENCE", b"Z"]
)
def test_a_calendar_with_a_piece_missing_is_refused(lost):
    written = write_calendar("Ann", [("one", Event(summary="Trip", start=MADE))], MADE, "mark")
    with pytest.raises(ValueError, match=r"\w"):
        read_calendar(written.replace(lost, b""))
