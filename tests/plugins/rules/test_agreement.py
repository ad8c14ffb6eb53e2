"""On random lines, the compiled search and the plain checker reach the same verdict."""

import math
import random
from collections import Counter
from dataclasses import replace

import pytest

import rosterx
from rosterx import NOBODY
from rosterx._checking.lines import LineJudge

from schedules import DAY, PARIS, PLAIN, airline, drawn_member, drawn_work

# Tight enough that each is often, but not always, broken.
ALONE = [
    {"rolling_limit": {"of": "duty", "hours": 32, "within_hours": 100, "standby": 0.25, "reserve": 0}},
    {"rolling_limit": {"of": "fdp", "hours": 30, "within_hours": 168}},
    {"rolling_limit": {"of": "block", "hours": 9, "within_hours": 50}},
    {"calendar_limit": {"of": "fdp", "hours": 25, "days": 5}},
    {"calendar_limit": {"of": "duty", "hours": 110, "months": 1, "standby": 0.5}},
    {"calendar_limit": {"of": "block", "hours": 45, "years": 1}},
    {"duty_limit": {"hours": 40, "days": 7, "reserve": 0}},
    {"days_off": {"off": 2, "days": 7}},
    {"free_days": {"times": 19}},
    {"free_days": {"times": 4, "in_a_row": 3}},
    {"free_days": {"times": 345, "per": "year"}},
    {"duty_rest": {"hours": 12, "as_long_as_duty": True, "after_augmented": 20, "after_reserve": False}},
    {"duty_rest": {"hours": 10, "long_deadhead": 6}},
    {"recovery_rest": {"hours": 36, "local_nights": 2, "longer_hours": 60, "longer_after": 2}},
    {"recovery_rest": {"hours": 40, "within_hours": 140, "counted": "before_flying"}},
    {"night_run": {"most": 1, "gap_hours": 40}},
    {"night_run": {"most_sectors": 2, "opens": "22:00", "closes": "05:00"}},
    {"early_start": {"local_nights": 3}},
    {"east_west": {}},
    {"reacclimation": {"fdp_hours": 3}},
    {"time_zone_rest": {}},
    {"long_trip_rest": {"away_hours": 30}},
    {"standby_limit": {"hours": 10}},
    {"credit": {"max_hours": 35}},
    "thai",
    "easa",
    "faa-117",
]


def drawn_line(draw, pairings):
    line, eagerness = [], draw.choice([0.03, 0.1, 0.3, 0.8])
    for seat, pairing in enumerate(pairings):
        if (not line or pairings[line[-1]].end <= pairing.start) and draw.random() < eagerness:
            line.append(seat)
    return line


def verdicts_of_search(instance, trials):
    """Each trial is one move, which gives a member the whole line and opens all other seats."""
    taken = []

    class Offer(rosterx.Neighborhood):
        def prepare(self, context):
            self.offered = None
            self.left = list(trials)

        def propose(self, roster, move, random):
            if self.offered:
                taken.append(list(roster.line(self.offered[0])) == self.offered[1])
            # Opening every seat first keeps other lines out of the verdict.
            held = [seat for seat in range(roster.seat_count) if roster.holder(seat) != NOBODY]
            self.offered = self.left.pop(0) if self.left and not held else None
            for seat in self.offered[1] if self.offered else held:
                move.give(seat, self.offered[0] if self.offered else NOBODY)

    class Always(rosterx.Acceptance):
        def threshold(self, search, random):
            return math.inf

    class Trials(rosterx.Technique):
        def recipe(self):
            return rosterx.Recipe(neighborhoods=[Offer()], acceptance=Always(), may_open=True)

    rosterx.solve(instance, Trials(), iterations=2 * len(trials) // len(instance.pairings) + 2, workers=1)
    return taken


@pytest.mark.parametrize("rules", ALONE, ids=str)
def test_the_search_and_the_checker_agree(rules):
    seen = Counter()
    for seed, clock in enumerate((PLAIN, PARIS)):
        draw = random.Random(f"{seed} {rules}")
        reports = sorted(draw.randrange(0, 36 * DAY, 30) for _ in range(70))
        pairings = [drawn_work(draw, number, report) for number, report in enumerate(reports)]
        crew = [drawn_member(draw, str(number)) for number in range(8)]
        instance = airline(pairings, rules, crew, clock=clock, trust=True)
        at_fault = {breach.crew for breach in rosterx.check(instance, []).breaches}
        instance = replace(instance, crew=tuple(each for each in instance.crew if each.id not in at_fault))
        trials = [(draw.randrange(len(instance.crew)), drawn_line(draw, pairings)) for _ in range(200)]
        trials = [trial for trial in trials if trial[1]]
        plain = [
            rosterx.check(
                replace(instance, crew=(member,)), [(pairings[seat].id, member.id) for seat in line]
            )
            for member, line in ((instance.crew[number], line) for number, line in trials)
        ]
        assert verdicts_of_search(instance, trials) == [audit.legal for audit in plain]
        for audit in plain:
            if not any(breach.rule in ("overlap", "ground duty") for breach in audit.breaches):
                seen[audit.legal] += 1
    assert min(seen[True], seen[False]) >= 15, seen


@pytest.mark.parametrize("rules", ALONE, ids=str)
def test_a_whole_crew_is_judged_as_each_line_is_by_itself(rules):
    draw = random.Random(str(rules))
    reports = sorted(draw.randrange(0, 36 * DAY, 30) for _ in range(70))
    pairings = [drawn_work(draw, number, report) for number, report in enumerate(reports)]
    crew = [drawn_member(draw, str(number)) for number in range(120)]
    instance = airline(pairings, rules, crew, clock=PARIS, trust=True)
    lines = {each.id: [instance.pairings[seat] for seat in drawn_line(draw, pairings)] for each in crew}
    judge = LineJudge(instance)
    singly = [breach for each in instance.crew for breach in judge.breaches(each, lines[each.id])]
    assert judge.all_breaches(lines) == singly
    assert 0 < len({each.crew for each in singly}) < len(crew)
