"""What a replanning and the notes make of options and columns that are given elsewhere."""

import pytest

import rosterx

CREW = [{"crew": "A", "qualifications": "FR"}, {"crew": "B", "qualifications": "FR"}]
FRENCH = {"on_board": [{"qualification": "FR", "at_least": 1, "pairings": {"Language": "FR"}}]}


def trips(*days):
    return [
        {
            "pairing": f"P{day}",
            "start": f"2027-03-{day:02} 20:00",
            "end": f"2027-03-{day + 1:02} 06:00",
            "block_hours": 5,
            "language": "FR",
        }
        for day in days
    ]


@pytest.mark.parametrize(
    ("first", "again", "last_trip", "days"),
    [(5, None, 5, 5), (9, None, 5, 9), (5, 7, 5, 7), (None, None, 8, 9), (5, None, 8, 9)],
)
def test_a_replanning_keeps_the_days_that_were_given_while_they_hold_all_pairings(
    first, again, last_trip, days
):
    published = rosterx.solve(rosterx.load(trips(1, 5), crew=CREW, days=first), iterations=0)
    assert rosterx.load(trips(1, last_trip), crew=CREW, days=again, published=published).days == days


def calls_unread(instance):
    return any("Not read" in note and "language" in note for note in instance.notes)


def test_a_column_that_only_a_rule_uses_is_read():
    assert calls_unread(rosterx.load(trips(1), crew=CREW))
    assert not calls_unread(rosterx.load(trips(1), crew=CREW, rules=FRENCH))


def test_a_column_that_only_a_request_uses_is_read_in_a_replanning_too():
    asked = rosterx.load(trips(1), crew=CREW, requests=[{"crew": "A", "wish": "fly", "language": "FR"}])
    assert not calls_unread(asked)
    assert not calls_unread(rosterx.load(trips(1), crew=CREW, published=rosterx.solve(asked, iterations=0)))
