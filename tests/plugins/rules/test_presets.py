"""The presets as a planner meets them: verdicts, waivers, coarse input, ground duties and replanning."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import rosterx
from rosterx import InputError

from builders import trip
from schedules import DAY, HOUR, airline, at, broken, day_trip, minutes_over, shift, work

law = pytest.mark.parametrize("preset", ["easa", "faa-117"])

LEGS = """pairing,from,to,departure,arrival
short,HUB,FAR,2027-03-01 08:00,2027-03-01 10:00
short,FAR,HUB,2027-03-01 11:00,2027-03-01 13:00
long,HUB,FAR,2027-03-03 08:00,2027-03-03 10:00
long,FAR,HUB,2027-03-03 17:00,2027-03-03 23:00
""".replace("HUB", "BASE1").replace("FAR", "AIR2")


def said(done):
    return " ".join(done.stdout.split())


@law
def test_a_printed_preset_is_the_same_rules_each_with_its_section(preset, cli):
    Path("copy.toml").write_text(cli("rules", preset).stdout)
    rules = rosterx.load("example-air", rules="copy.toml").rules
    assert rules == rosterx.load("example-air", rules=preset).rules
    assert all(rule.section and rule.section in rule.label for rule in rules)
    assert preset in cli("rules").stdout


def test_an_unknown_preset_is_named(cli):
    done = cli("rules", "faa")
    assert (done.exit_code, "Did you mean faa-117" in done.stderr) == (2, True)


def test_a_figure_can_be_tightened():
    line = [day_trip(0, HOUR), day_trip(14 * HOUR, HOUR)]
    assert minutes_over(line, {"preset": "easa", "duty_rest": {"hours": 14}}) == HOUR


@law
def test_a_pairing_that_fails_stays_open_unless_it_is_trusted(preset, cli):
    Path("legs.csv").write_text(LEGS)
    done = cli("run", "legs.csv", "--crew", 2, "--rules", preset, "--iterations", 5, "--json")
    (seat,) = json.loads(done.stdout)["unassigned"]
    assert (done.exit_code, seat["pairing"], seat["proven"]) == (3, "long", True)
    assert "an FDP of 16:00" in seat["reason"]
    done = cli(
        "run",
        "legs.csv",
        "--crew",
        2,
        "--rules",
        preset,
        "--trust-pairings",
        "--iterations",
        5,
        "--out",
        "r.json",
    )
    assert done.exit_code == 0
    assert f"legal under {preset}, with the checks inside pairings waived" in said(done)
    assert "1 pairing fails the checks" in said(done)
    assert "waived" in said(cli("check", "r.json"))
    assert "waived" in said(cli("run", "legs.csv", "--crew", 2, "--from", "r.json", "--iterations", 5))
    done = cli("check", "r.json", "--rules", preset)
    assert (done.exit_code, f"not legal under {preset}: 1 breach" in said(done)) == (1, True)


def test_the_default_says_how_old_it_is_and_a_stranded_pairing_is_named(cli):
    Path("legs.csv").write_text("".join(LEGS.splitlines(keepends=True)[:4]))
    output = said(cli("run", "legs.csv", "--crew", 2, "--iterations", 5))
    assert "legal under thai;" in output
    assert "from 2015. For today's law, give --rules easa or --rules faa-117" in output
    assert "1 pairing does not return to where it began: long." in output


@law
def test_coarse_pairings_are_refused_or_taken_on_the_safe_side(preset):
    with pytest.raises(InputError, match="which a day table lacks"):
        rosterx.load("TA84M", rules=preset, start="2027-03-01")
    row = {"pairing": "A", "start": "2027-03-01 08:00", "end": "2027-03-03 12:00", "block_hours": 9}
    with pytest.raises(InputError, match="only the whole trip's are known"):
        rosterx.load([row], crew=1, rules=preset)
    instance = rosterx.load([row | {"end": "2027-03-01 20:00"}], crew=1, rules=preset)
    assert any("each counts as one FDP" in note for note in instance.notes)
    assert "sectors not given" in rosterx.check(instance, [("A", "1")]).breaches[0].message


def test_coarse_history_counts_as_the_worst_that_it_can_have_been():
    flown = work("H", *(shift(at(day, "09:00"), 2 * HOUR) for day in (-3, -2, -1)))
    night = [day_trip(at(0, "02:00"), 11 * HOUR)]
    assert not broken(night, "faa-117", history=[flown], only="117.23")
    found = broken(night, "faa-117", history=[replace(flown, duties=(), legs=())], only="117.23")
    assert [each.message for each in found] == ["61.00 FDP hours in 168 hours"]
    limit = {"duty_limit": {"days": 7, "hours": 50}}
    assert minutes_over([day_trip(0, 3 * HOUR)], limit, history=[trip("H", -3, days=2)]) == HOUR


def test_block_hours_with_no_legs_count_wherever_they_could_lie():
    rule = {"rolling_limit": {"of": "block", "hours": 10, "within_hours": 24}}
    assert minutes_over([trip("A", 0, days=3, block=6), trip("B", 3, days=3, block=5)], rule) == HOUR
    assert minutes_over([trip("A", 0, days=3, block=6), trip("B", 4, days=3, block=5)], rule) == 0


def test_ground_duties_keep_pairings_and_their_rest_away_and_lower_the_fair_share():
    course = day_trip(at(1, "08:00"), 8 * HOUR, "ground")
    assert broken([day_trip(at(1, "15:59"), HOUR)], "thesis", ground=[course])[0].rule == "ground duty"
    for more in (0, 1):
        assert minutes_over([day_trip(at(0, "23:00") + more, HOUR)], "thai", ground=[course]) == more
        assert minutes_over([day_trip(at(2) - more, HOUR)], "thai", ground=[course]) == more
    crew = [rosterx.Member(id="1", ground_duties=(course,)), rosterx.Member(id="2")]
    made = airline([day_trip(at(2, "12:00"), HOUR)], "thai", crew)
    loads = rosterx.solve(made, iterations=0).fairness.members
    assert (loads["1"].workload_share, loads["2"].workload_share) == pytest.approx((2 / 5, 3 / 5))
    with pytest.raises(InputError, match="cp-sat cannot model ground duties"):
        rosterx.solve(made, "cp-sat")


def test_ground_duties_that_break_a_rule_by_themselves_are_refused():
    week = tuple(day_trip(at(day, "08:00"), 9 * HOUR, "ground") for day in range(7))
    with pytest.raises(InputError, match=r"not legal by themselves:\n  1: duty_limit 60 h in 7 days \(ORO"):
        rosterx.solve(airline([day_trip(20 * DAY, HOUR)], "easa", ground_duties=week))


@law
def test_replanning_hours_left_bounds_and_cp_sat(preset):
    made = airline([day_trip(at(day, "09:00"), (4 + day % 3) * HOUR) for day in range(9)], preset, 3)
    result = rosterx.with_lower_bound(rosterx.solve(made, iterations=300))
    assert result.lower_bound.value <= result.total_sd
    (label,) = (label for label in result.audit.hours_left["1"] if label.startswith("block_limit 100 h"))
    assert result.audit.hours_left["1"][label] == pytest.approx(100 - 3)
    away = tuple(replace(each, leave=((0, 8),)) for each in made.crew[1:])
    alone = rosterx.solve(replace(made, crew=(made.crew[0], *away)), published=result, iterations=50)
    (seat,) = alone.unassigned
    assert "recovery_rest" in seat.reason
    with pytest.raises(InputError, match="cp-sat cannot model the rule 'duty_rest'"):
        rosterx.solve(made, "cp-sat")


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"fdp_table": {"table": [["6 am", 13]]}}, "each row of table must be a time of day"),
        ({"fdp_table": {"table": [["06:00", 13]], "augmented": [["06:00", 15]]}}, "and 6 in hours"),
        ({"fdp_table": {"table": 13}}, "each row of table"),
        ({"fdp_table": {"table": [["06:00", 13]], "unacclimatised": 11}}, "unacclimatised"),
        ({"night_run": {"most": 3, "opens": "25:00"}}, "no time of day"),
        ({"calendar_limit": {"of": "block", "hours": 9}}, "one of days, months and years"),
        ({"free_days": {"times": 7}}, "needs dates"),
    ],
)
def test_a_rule_that_cannot_be_used_says_why(rules, cause):
    with pytest.raises(InputError, match=cause):
        rosterx.load("TA84M", rules=rules)
