"""The ceiling on points, against every roster of tiny cases."""

import random
from collections import Counter
from dataclasses import replace
from datetime import date
from itertools import combinations, count, product

import numpy as np
import pytest
from scipy.optimize import linprog

import rosterx
from rosterx import Assignment, Conditions, Member, Request
from rosterx._checking.checker import line_breaches
from rosterx._model.awards import awards_of
from rosterx._model.suitability import seat_ranks
from rosterx._solving.bound import ceiling, descent

from builders import DAY, duty, instance, trip

CASES = 30
LIMITS = {
    "rest": {"duty_up_to": 24, "hours": 20},
    "credit": {"max_hours": 15},
    "days_off": {"days": 4, "off": 1},
    "block_limit": {"hours": 19, "days": 7},
}


class NeverOne(rosterx.Rule):
    """Refuses a line that one more pairing would mend, and states a budget that proves little."""

    def breaches(self, member, line):
        if len(line) == 1 and member.id == "A":
            yield rosterx.Breach(crew="A", rule="one", first_day=0, last_day=0, pairings=(), message="one")

    def budgets(self, pairings, members):
        yield [-1.0] * len(pairings), [0.0] * len(members)
        yield [1.0] * len(pairings), [np.inf] * len(members)


class Feud(rosterx.CrewRule):
    def allows_crew(self, roster, crew):
        return not {0, 1} <= set(crew.members)


def drawn_request(draw, crew):
    points = draw.choice([1, 2, 3, 7, 0.5, 1 / 3])
    if draw.random() < 0.4:
        first = draw.randrange(6)
        days = draw.choice([range(first, first + draw.randint(1, 3)), sorted(draw.sample(range(-1, 8), 3))])
        when = Conditions(weekdays=(0, 3)) if draw.random() < 0.2 else Conditions(dates=tuple(days))
        return Request(crew, "off", when, points)
    which = Conditions(pairing=tuple(map(str, draw.sample(range(6), draw.randint(1, 3)))))
    return Request(crew, draw.choice(["fly", "fly", "avoid"]), which, points)


def drawn_case(seed):
    draw = random.Random(seed)
    needs = [(("", 1),), (("CP", 1),), (("CP", 1), ("FO", 1)), (("FO", 2),), (("CP", 1),)]
    pairings = [
        duty(
            number,
            draw.randrange(0, 6 * DAY, 240),
            draw.choice([190, 300, 415, 600]),
            needs=draw.choice(needs),
        )
        for number in range(6)
    ]
    pairings[0] = trip(
        0, draw.randrange(5), days=2, block=7.5, qualifications=frozenset(draw.choice(["", "Q"]))
    )
    crew = [
        Member(
            id=name,
            rank=rank,
            other_ranks=draw.choice([(), ("FO",)]) if rank == "CP" else (),
            qualifications=frozenset(draw.choice(["", "Q"])),
            leave=draw.choice([(), (), ((2, 2),)]),
            history=draw.choice([(), (duty("before", -400, 380),)]),
            ground_duties=draw.choice([(), (), (duty("course", 4 * DAY + 480, 200),)]),
            max_credit=draw.choice([None, None, 11]),
        )
        for name, rank in zip("ABC", ("CP", "CP", "FO"), strict=True)
    ]
    rules = {name: terms for name, terms in LIMITS.items() if draw.random() < 0.6}
    requests = tuple(drawn_request(draw, name) for name in "ABC" for _ in range(draw.choice([0, 3, 5])))
    made = instance(pairings, crew, rules, start=date(2027, 3, 1), days=7)
    made = replace(made, requests=requests or (drawn_request(draw, "B"),))
    member, pairing = draw.choice(crew), draw.choice(pairings)
    if draw.random() < 0.4 and not any(line_breaches(made, member, [pairing])):
        made = replace(made, pins=(Assignment(pairing.id, member.id),))
    return made


def legal_lines(made, member):
    """(points, the seats taken as pairing and rank) of each, under the rules that explain themselves."""
    pinned = {each.pairing for each in made.pins if each.crew == member.id}
    in_order = sorted(made.pairings, key=lambda each: each.start)
    for line in (line for size in range(7) for line in combinations(in_order, size)):
        if pinned <= {each.id for each in line} and not any(line_breaches(made, member, line)):
            lines = {each.id: line if each is member else () for each in made.crew}
            points = awards_of(made, lines).by_crew[member.id]
            for seats in product(*([(each.id, rank) for rank in seat_ranks(each, member)] for each in line)):
                yield points, seats


def every_roster(made, lines):
    """(points, assignments), the best first. Rules across a crew are not yet asked."""
    room, rosters = seats_of(made), [(0.0, (), ())]
    for member, own in zip(made.crew, lines, strict=True):
        rosters = [
            (points + more, taken + seats, roster + tuple(Assignment(each, member.id) for each, _ in seats))
            for points, taken, roster in rosters
            for more, seats in own
            if all(taken.count(seat) < room[seat] for seat in seats)
        ]
    return sorted(((points, roster) for points, _, roster in rosters), reverse=True)


def seats_of(made):
    return {(each.id, rank): size for each in made.pairings for rank, size in each.needs}


def filled(made, roster):
    """In each pool, where those that could share a seat count as one."""
    return Counter(
        number
        for number, part in enumerate(ceiling.divide(made))
        for each in roster
        if made.member_by_id[each.crew] in part.members
    )


def best_mix(made, lines, roster):
    """The most that fractions of legal lines can earn, which no prices on seats can undercut."""
    columns = [(member, *line) for member, own in zip(made.crew, lines, strict=True) for line in own]
    at_most = [[seat in seats for _, _, seats in columns] for seat in seats_of(made)]
    parts, least = ceiling.divide(made), filled(made, roster)
    at_most += [[-len(seats) * (who in part.members) for who, _, seats in columns] for part in parts]
    return -linprog(
        [-points for _, points, _ in columns],
        A_ub=at_most,
        b_ub=[*seats_of(made).values(), *(-least[number] for number in range(len(parts)))],
        A_eq=[[who is member for who, _, _ in columns] for member in made.crew],
        b_eq=[1] * len(made.crew),
    ).fun


def result_of(made, roster, objective="points"):
    audit = rosterx.check(made, roster)
    unassigned = tuple(rosterx.OpenSeat(pairing=each.pairing, reason="") for each in audit.missing)
    return rosterx.Result(
        instance=made,
        assignments=tuple(roster),
        unassigned=unassigned,
        initial=(),
        plugin="",
        objective=objective,
    )


def stop_after(monkeypatch, looks):
    """In place of the clock, so that every run is the same."""
    made = count()
    monkeypatch.setattr(ceiling.Markets, "_stopped", lambda _: next(made) >= looks)


def poor_and_best(made, lines, seed):
    """The worst roster of some size, and the points of the best that fills as many seats."""
    rosters = every_roster(made, lines)
    size = max(max(len(roster) for _, roster in rosters) - seed % 3 // 2, len(made.pins))
    by_size = sorted((each for _, each in reversed(rosters) if len(each) <= size), key=len, reverse=True)
    poor = next(each for each in by_size if rosterx.check(made, each).legal)
    least = filled(made, poor)
    rivals = (each for each in rosters if len(each[1]) >= len(poor) and filled(made, each[1]) >= least)
    return poor, next(points for points, each in rivals if rosterx.check(made, each).legal)


@pytest.mark.parametrize("seed", range(CASES))
def test_the_ceiling_lies_between_the_best_roster_and_the_best_mix_of_lines(seed, monkeypatch):
    made = drawn_case(seed)
    lines = [list(legal_lines(made, member)) for member in made.crew]
    poor, best = poor_and_best(made, lines, seed)
    values = []
    for looks in (0, 6, 30, 1000):
        stop_after(monkeypatch, looks)
        values.append(rosterx.with_lower_bound(result_of(made, poor)).ceiling.value)
    assert values == sorted(values, reverse=True)
    assert best - 1e-9 <= values[-1] <= best_mix(made, lines, poor) + 0.05


@pytest.mark.parametrize("seed", range(1000, 1000 + CASES // 3))
def test_it_holds_under_rules_from_outside_and_with_no_effort_to_spare(seed, monkeypatch):
    made = drawn_case(seed)
    made = replace(made, rules=(*made.rules, NeverOne(), Feud()), pins=())
    poor, best = poor_and_best(made, [list(legal_lines(made, member)) for member in made.crew], seed)
    monkeypatch.setattr(descent, "_FIRST_EFFORT", 0)
    stop_after(monkeypatch, 300)
    assert rosterx.with_lower_bound(result_of(made, poor)).ceiling.value >= best - 1e-9


def fly(crew, pairing, points):
    return Request(crew, "fly", Conditions(pairing=(pairing,)), points)


@pytest.fixture
def rivals():
    requests = fly("1", "X", 0.3), fly("2", "X", 0.2), fly("2", "Y", 0.1)
    return instance([trip("X", 0), trip("Y", 0)], requests=requests)


def test_a_roster_that_reaches_the_ceiling_is_optimal_only_under_points_and_when_whole(rivals):
    best = [Assignment("X", "1"), Assignment("Y", "2")]
    for objective in ("points", "fair-share", "seniority"):
        result = rosterx.with_lower_bound(result_of(rivals, best, objective))
        assert (result.ceiling.value, result.ceiling.gap, result.lower_bound) == (0.4, 0, None)
        assert result.optimal == (objective == "points")
    crowded = replace(rivals, pairings=(*rivals.pairings, trip("Z", 0)))
    result = rosterx.with_lower_bound(result_of(crowded, best))
    assert (result.ceiling.gap, result.optimal) == (0, False)
    assert "at least as many seats" in result.ceiling.method


def test_the_gap_is_the_part_of_the_ceiling_that_is_not_earned(rivals):
    result = rosterx.with_lower_bound(result_of(rivals, [Assignment("X", "2"), Assignment("Y", "1")]))
    assert (result.ceiling.value, result.ceiling.gap) == pytest.approx((0.4, 0.5))
    assert not result.optimal
    assert "time" not in result.ceiling.method


def test_under_an_objective_of_evenness_there_are_both_bounds_and_without_requests_no_ceiling(rivals):
    roster = [Assignment("X", "2"), Assignment("Y", "1")]
    both = rosterx.with_lower_bound(result_of(rivals, roster, "both"))
    assert both.lower_bound
    assert both.ceiling.value == pytest.approx(0.4)
    assert rosterx.with_lower_bound(result_of(replace(rivals, requests=()), roster, "both")).ceiling is None


def test_a_ceiling_cut_short_says_that_it_is_weak(rivals, monkeypatch):
    stop_after(monkeypatch, 0)
    result = rosterx.with_lower_bound(result_of(rivals, [Assignment("X", "1"), Assignment("Y", "2")]))
    assert "weak" in result.ceiling.method
    assert not result.optimal


def test_ctrl_c_stops_it_and_keeps_the_roster(rivals, monkeypatch):
    stops = []

    def interrupt(work, stop):
        stop.set()
        work()
        stops.append(work.__self__.markets[0].least)
        raise KeyboardInterrupt

    monkeypatch.setattr("rosterx._solving.bound.lower_bound.wait_for", interrupt)
    result = result_of(rivals, [Assignment("X", "2"), Assignment("Y", "1")])
    with pytest.raises(rosterx.Interrupted) as caught:
        rosterx.with_lower_bound(result, time_limit=1000)
    assert (caught.value.result.assignments, caught.value.result.ceiling, stops) == (
        result.assignments,
        None,
        [np.inf],
    )


def test_budgets_of_the_wrong_length_are_blamed_on_their_rule(rivals):
    class Short(rosterx.Rule):
        def budgets(self, pairings, members):
            yield [1.0], [1.0]

    with pytest.raises(rosterx.PluginError, match="'short' need a number for each"):
        rosterx.with_lower_bound(result_of(replace(rivals, rules=(Short(),)), [Assignment("X", "2")]))
