"""Hours that are written 6.55, 0655 or 415."""

import json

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


def is_doubted(instance):
    audit = rosterx.check(instance, [(each.id, "1") for each in instance.pairings])
    assert audit.legal
    return any("The verdict is in doubt" in each for each in audit.cautions)


def is_legal(instance):
    return rosterx.check(instance, [(each.id, "1") for each in instance.pairings]).legal


FIFTH_DAY = "Pairing,Report,Release,Block\nP5,2027-03-05 07:30,2027-03-05 16:15,7.00\n"


@pytest.mark.parametrize(("cell", "doubted"), [("6.50", True), ("6.25", False), ("6:30", False)])
def test_so_is_one_that_hangs_on_a_table_of_history(load, cell, doubted):
    """Four times 6 h 50 min and 7 h are 34 h 20 min."""
    given = {"rules": "thai", "crew": 1, "history": timed("Block,crew", *[f"{cell},1"] * 4)}
    assert is_doubted(load(FIFTH_DAY, **given)) == doubted
    assert is_legal(load(FIFTH_DAY, **given, hours="h.mm")) != doubted
    assert not is_doubted(load(FIFTH_DAY, **given, hours="decimal"))


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
@pytest.mark.parametrize(("hours", "doubted"), [(None, True), ("decimal", False)])
def test_a_saved_roster_keeps_the_doubt_for_the_next_period(load, tmp_path, ending, hours, doubted):
    given, saved = {"rules": "thai", "crew": 1}, tmp_path / f"before.{ending}"
    rosterx.solve(load(timed("Block", *["6.50"] * 4), **given, hours=hours), iterations=0).save(saved)
    assert is_doubted(load(FIFTH_DAY, **given, history=saved)) == doubted
    assert not is_doubted(load(FIFTH_DAY, **given, history=saved, hours="decimal"))


def test_the_doubt_is_handed_on_from_result_to_result(load, tmp_path):
    given = {"rules": "thai", "crew": 1}
    first, second = tmp_path / "first.json", tmp_path / "second.json"
    rosterx.solve(load(timed("Block", *["6.50"] * 4), **given), iterations=0).save(first)
    assert is_doubted(load(FIFTH_DAY, **given, history=first, hours="h.mm"))
    assert not is_doubted(load(FIFTH_DAY, **given, history=first, hours="decimal"))
    rosterx.solve(load(FIFTH_DAY, **given, history=first), iterations=0).save(second)
    assert is_doubted(rosterx.load(second))
    assert is_doubted(load(FIFTH_DAY, crew=1, rules=None, published=second))
    assert not is_doubted(rosterx.load(second, hours="decimal"))


def test_a_result_that_put_all_its_block_hours_in_doubt_at_once(load, tmp_path):
    given = {"rules": "thai", "crew": 1}
    content = rosterx.solve(load(timed("Block", *["6.50"] * 4), **given), iterations=0).to_dict()
    del content["input"]["pairings"]["doubtful_hours"]
    content["input"]["read_with"]["hours_in_doubt"] = True
    (tmp_path / "old.json").write_text(json.dumps(content))
    assert is_doubted(load(FIFTH_DAY, **given, history=tmp_path / "old.json"))


MOST_CREDIT = {"credit": [{"max_hours": 13.5}]}
SIMULATOR = "crew,activity,start,end,credit\n1,SIM,2027-03-01 17:00,2027-03-01 23:00,{}\n"


@pytest.mark.parametrize(
    ("pairings", "given"),
    [
        (timed("Block,Credit", "5:00,6.50", "5:00,6.50"), {"rules": MOST_CREDIT}),
        (timed("Block,Credit", "5,6.50", "5,6.50"), {"rules": MOST_CREDIT}),
        (timed("Block,Credit", "5.25,6.50", "5.25,6.50"), {"rules": MOST_CREDIT}),
        (timed("Block", "6.50", "6:45"), {"rules": MOST_CREDIT}),
        (timed("Block", "4:00", "4:00"), {"rules": MOST_CREDIT, "duties": SIMULATOR.format("5.50")}),
        (
            timed("Block,Duty hours", "5,7.50", "5,7.50"),
            {"rules": {"duty_limit": [{"days": 7, "hours": 15.5}]}},
        ),
    ],
)
def test_credit_and_duty_hours_can_be_in_doubt_too(load, pairings, given):
    assert is_doubted(load(pairings, crew=1, **given))
    assert not is_legal(load(pairings, crew=1, **given, hours="h.mm"))


def test_block_hours_that_are_plainly_decimal_settle_the_credit(load):
    assert not is_doubted(load(timed("Block,Credit", "5.75,6.50", "5.75,6.50"), crew=1, rules=MOST_CREDIT))
