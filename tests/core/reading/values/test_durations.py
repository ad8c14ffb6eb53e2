"""Hours that are written 6.55, 0655 or 415."""

import pytest

import rosterx


def timed(header, *cells):
    rows = [f"P{day},2027-03-0{day} 07:30,2027-03-0{day} 16:15,{cell}" for day, cell in enumerate(cells, 1)]
    return "\n".join([f"Pairing,Report,Release,{header}", *rows])


def minutes(instance):
    return round(instance.pairings[0].block_hours * 60)


@pytest.mark.parametrize(
    ("header", "cells", "hours"),
    [
        ("Block (hh.mm)", ["6.55"], None),
        ("Block HHMM", ["655"], None),
        ("Block (hh:mm)", ["6.55"], None),
        ("Block [min]", ["415"], None),
        ("block_minutes", ["415"], "h.mm"),
        ("Block", ["0655"], None),
        ("Block", ["655"], None),
        ("Block", ["415", "290"], None),
        ("Block", ["6.55"], "h.mm"),
        ("Block", ["415", "6:00"], "minutes"),
        ("Block,Duty hours", ["6.55,8.45"], None),
    ],
)
def test_the_header_the_times_or_the_option_show_the_form(load, header, cells, hours):
    assert minutes(load(timed(header, *cells), hours=hours)) == 415


@pytest.mark.parametrize(
    ("cells", "options"),
    [(["6.55", "5.30"], "decimal or --hours h.mm"), (["415"], "hhmm or --hours minutes")],
)
def test_a_form_in_doubt_is_asked_about(refusal, cells, options):
    assert f"Give --hours {options}" in refusal(timed("Block", *cells))


def test_decimals_stay_decimals_with_a_note_where_nothing_proves_it(load):
    for header, cells, noted in (
        ("Block", ["6.55", "5.75"], False),
        ("block_hours", ["6.55", "5.5"], False),
        ("block_hours", ["6.55"], True),
        ("Block", ["6.55", "4.58"], True),
    ):
        instance = load(timed(header, *cells))
        assert (minutes(instance), any("--hours h.mm" in note for note in instance.notes)) == (393, noted)


def test_a_cell_that_is_not_of_the_form_given_is_a_fault(refusal):
    assert "'6.75' is not written as h.mm" in refusal(timed("Block", "6.55", "6.75"), hours="h.mm")
    assert "--hours must be" in refusal(timed("Block", "6"), hours="h:mm")


@pytest.mark.parametrize("cell", ["1900-01-01 02:30:00", "1904-01-02 02:30:00"])
def test_a_duration_that_a_spreadsheet_shows_as_a_date(load, cell):
    assert load(f"pairing,day,days,block\nA,1,3,{cell}\n").pairings[0].block_hours == 26.5


@pytest.mark.parametrize(
    ("cell", "days", "hours", "warned"),
    [
        ("6.50", 5, None, True),
        ("6.50", 4, None, False),
        ("6.50", 5, "decimal", False),
        ("6.5", 5, None, False),
    ],
)
def test_a_verdict_that_hangs_on_the_form_is_warned_of(load, cell, days, hours, warned):
    """Five times 6 h 50 min is 34 h 10 min, where 34 h are allowed."""
    instance = load(timed("Block", *[cell] * days), rules="thai", hours=hours, crew=1)
    roster = rosterx.read_roster([(each.id, "1") for each in instance.pairings], instance=instance)
    assert rosterx.check(instance, roster).legal
    for audit in (rosterx.check(instance, roster), rosterx.solve(instance, iterations=0).audit):
        assert any("The verdict is in doubt" in each for each in audit.cautions) == warned
