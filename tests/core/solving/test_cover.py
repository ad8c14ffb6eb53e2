import pytest

import rosterx
from rosterx import Member
from rosterx._authoring.cases import make_case
from rosterx._solving.peaks import Peaks

from brute_force import best_by_brute_force
from builders import duty, instance, trip


def reasons(*arguments, **more):
    return [
        (each.proven, each.reason)
        for each in rosterx.solve(instance(*arguments, **more), iterations=20).unassigned
    ]


@pytest.mark.parametrize("plugin", ["direct", "high-distribution", "hill-climbing", "anneal"])
def test_every_technique_covers_what_the_construction_could_not(plugin):
    crew = [Member(id="both", qualifications=frozenset("Q")), Member(id="plain")]
    trap = instance([trip("easy", 0), trip("hard", 0, qualifications=frozenset("Q"))], crew)
    assert len(rosterx.solve(trap, plugin, iterations=0).unassigned) == 1
    assert rosterx.solve(trap, plugin, iterations=5).assignments == (("easy", "plain"), ("hard", "both"))


def test_cover_comes_before_fairness():
    """Leaving the heavy pairing open would make the roster perfectly even."""
    lopsided = instance([trip("a", 0), trip("b", 0), trip("heavy", 1, workload=100)])
    assert not rosterx.solve(lopsided, iterations=50).unassigned


def test_nobody_is_qualified():
    pairing = trip("p", 0, base="HKT", needs=(("IM", 1),), qualifications=frozenset(["A350"]))
    assert reasons([pairing], [Member(id="m", base="HKT", rank="IM")]) == [
        (True, "Impossible: nobody of rank IM at base HKT is qualified for A350.")
    ]


def test_a_pairing_that_breaks_a_limit_by_itself():
    assert reasons([trip("p", 0, 3, block=35)], rules="thai") == [
        (
            True,
            "Impossible: by itself it breaks block_limit 34 h in 7 days, with 35.00 block hours in 7 days.",
        )
    ]


def test_more_pairings_away_than_crew():
    expected = "Impossible: the pairings away on day 1 10:00 need 9 crew at base A, and there are 7."
    pairings = [duty(number, 600, 60, base="A") for number in range(9)]
    assert (
        reasons(pairings, [Member(id=str(number), base="A") for number in range(7)]) == [(True, expected)] * 2
    )


def test_leave_and_rest_count_toward_a_peak():
    crew = [Member(id="here"), Member(id="away", leave=((1, 1),))]
    assert "need 2 crew, and there is 1 not on leave" in reasons([trip("a", 0, 2), trip("b", 1)], crew)[0][1]
    assert "away or in rest" in reasons([duty("a", 0, 60), duty("b", 120, 60)], 1, rules="thai")[0][1]


def test_what_is_only_not_found_says_so_and_names_the_rule():
    ((proven, reason),) = reasons([trip(day, day, block=20) for day in range(3)], 2, rules="thai")
    assert not proven
    assert reason.startswith("Not found, though not proven impossible")
    assert "2 would break a rule (1, 2: block_limit 34 h in 7 days)" in reason


@pytest.mark.parametrize("seed", range(40))
def test_no_more_seats_are_called_impossible_than_must_stay_open(seed):
    tiny = make_case(seed, pairing_count=6, crew_count=2).instance
    proven = sum(each.proven for each in rosterx.solve(tiny, iterations=0).unassigned)
    assert proven <= best_by_brute_force(tiny)[0]


def test_one_long_pairing_can_relieve_two_peaks():
    assert Peaks([(0, 10), (1, 2), (5, 6)], 1, []).least_open == 1
    assert Peaks([(0, 3), (1, 2), (5, 6), (5, 7)], 1, []).least_open == 2


def test_with_too_few_crew_the_least_possible_number_stay_open():
    unassigned = rosterx.solve(rosterx.load("TA84M", crew=12, rules={}), iterations=50).unassigned
    assert unassigned
    assert all(each.proven for each in unassigned)
