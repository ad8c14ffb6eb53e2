import sys
from dataclasses import replace

import pytest

import rosterx
from rosterx._authoring.cases import FEATURES, make_case
from rosterx.plugins.cp_sat import CpSat, phases
from rosterx.plugins.rules.limits import BlockLimit
from rosterx.plugins.search.objectives import Both

from brute_force import best_by_brute_force, legal_rosters
from builders import instance, trip
from extremes import FIGURES, assert_truly_optimal, extreme_case

each_feature = pytest.mark.parametrize("seed", range(len(FEATURES)), ids=FEATURES)


def tiny(seed):
    return make_case(seed, pairing_count=6, crew_count=3).instance


def standing(result):
    return len(result.unassigned), result.total_sd


@pytest.fixture
def in_pieces(monkeypatch):
    monkeypatch.setattr(phases, "_SMALL", 0)


@each_feature
@pytest.mark.parametrize("more", [0, 10])
def test_proves_what_brute_force_finds(seed, more):
    case = tiny(seed + more)
    result = rosterx.solve(case, "cp-sat", time_limit=60, workers=2)
    assert result.optimal
    assert standing(result) == pytest.approx(best_by_brute_force(case), abs=1e-5)


@pytest.mark.parametrize("measure", ["workload", "perdiem"])
def test_proves_one_measure_alone(measure):
    case, figure = tiny(3), f"{measure}_sd"
    result = rosterx.solve(case, "cp-sat", objective=measure, time_limit=60, workers=2)
    reached = len(result.unassigned), getattr(result.fairness.overall, figure)
    assert result.optimal
    assert reached == pytest.approx(best_by_brute_force(case, figure), rel=1e-5)


@pytest.mark.parametrize("objective", FIGURES)
@pytest.mark.parametrize("seed", range(40))
def test_at_any_magnitude_there_is_a_roster_and_no_false_proof(seed, objective):
    case = extreme_case(seed)
    result = rosterx.solve(case, "cp-sat", objective=objective, iterations=5, workers=1)
    rosters = list(legal_rosters(case))
    assert len(result.assignments) == max(map(len, rosters))
    if result.optimal:
        fullest = [each for each in rosters if len(each) == len(result.assignments)]
        assert_truly_optimal(result, fullest, FIGURES[objective])


@pytest.mark.parametrize("prior", [0, 5e5, 1e9])
def test_large_priors_in_two_pools_cancel(prior):
    crew = [
        rosterx.Member(id=f"{rank}{at}", rank=rank, prior_perdiem=prior + 100 * at)
        for rank in "ab"
        for at in range(2)
    ]
    trips = [
        trip(at, at, perdiem=pay, needs=(("a", 1), ("b", 1))) for at, pay in enumerate([900, 1200, 1500])
    ]
    result = rosterx.solve(instance(trips, crew), "cp-sat", objective="perdiem", time_limit=60, workers=2)
    # In each pool, 2100 against 1600.
    assert result.fairness.overall.perdiem_sd == pytest.approx((4 * 250**2 / 3) ** 0.5)
    assert result.optimal


def test_small_pairings_are_not_rounded_away_beside_huge_ones():
    loads = [1e8, 1e8, 3, 3, 2, 2, 2]
    case = instance([trip(at, at, workload=load) for at, load in enumerate(loads)])
    result = rosterx.solve(case, "cp-sat", objective="workload", time_limit=60, workers=2)
    assert result.fairness.overall.workload_sd == 0


@pytest.mark.parametrize("small", [0, 400])
@pytest.mark.parametrize(("hours", "limit"), [(1e15, 30), (4e14, 1e15)])
def test_block_hours_of_any_size_are_held_to_their_limit(hours, limit, small, monkeypatch):
    monkeypatch.setattr(phases, "_SMALL", small)
    trips = [trip(at, at, block=hours if at else 5) for at in range(7)]
    case = instance(trips, rules=[BlockLimit(days=7, hours=limit)])
    result = rosterx.solve(case, "cp-sat", iterations=2, workers=1)
    assert len(result.assignments) == 1 + 2 * (limit // hours)


@pytest.mark.usefixtures("in_pieces")
@pytest.mark.parametrize("prior", [1e4, 1e12])
def test_pieces_unload_a_member_who_is_far_ahead(prior):
    crew = [rosterx.Member(id="ahead", prior_perdiem=prior), rosterx.Member(id="behind")]
    case = instance([trip(at, at) for at in range(6)], crew)

    class FromABadStart(CpSat):
        def solve(self, task):
            start = tuple(rosterx.Assignment(each.id, "ahead") for each in case.pairings)
            return super().solve(replace(task, start=start))

    result = rosterx.solve(case, FromABadStart, objective="perdiem", iterations=10, workers=1)
    assert {crew for _, crew in result.assignments} == {"behind"}


@each_feature
@pytest.mark.usefixtures("in_pieces")
def test_pieces_improve_on_the_construction_legally_and_claim_no_proof(seed):
    case = make_case(seed).instance
    result = rosterx.solve(case, "cp-sat", iterations=4, workers=2)
    start = rosterx.solve(case, "cp-sat", iterations=0, workers=2)
    assert rosterx.check(case, result.assignments).legal
    assert not result.optimal
    assert standing(result) <= standing(start)
    if len(case.crew) > 3 and not start.unassigned:
        assert result.total_sd < start.total_sd


@pytest.mark.usefixtures("in_pieces")
def test_pieces_make_room_for_an_open_pairing():
    crew = [rosterx.Member(id="1", qualifications=frozenset("Q")), rosterx.Member(id="2")]
    case = instance([trip("any", 0), trip("special", 0, qualifications=frozenset("Q"))], crew)

    class FromABadStart(CpSat):
        def solve(self, task):
            return super().solve(replace(task, start=(rosterx.Assignment("any", "1"),)))

    assert set(rosterx.solve(case, FromABadStart, iterations=2).assignments) == {
        ("any", "2"),
        ("special", "1"),
    }


def test_a_search_cut_short_claims_no_proof():
    assert not rosterx.solve(make_case(1).instance, "cp-sat", iterations=1, workers=2).optimal


def test_iterations_repeat_on_a_larger_case():
    case = make_case(1, pairing_count=60, crew_count=12).instance
    first, again, other = (rosterx.solve(case, "cp-sat", iterations=2, workers=2, seed=n) for n in (1, 1, 2))
    assert first.assignments == again.assignments != other.assignments


@pytest.mark.parametrize("pairing_count", [28, 80])
def test_stops_when_told(pairing_count):
    answers = iter([False] * 40)

    class Stopped(CpSat):
        def solve(self, task):
            return super().solve(replace(task, stopped=lambda: next(answers, True)))

    result = rosterx.solve(make_case(1, pairing_count).instance, Stopped, time_limit=3600, workers=2)
    assert next(answers, None) is None
    assert not result.optimal


def test_refuses_another_rule():
    class NoSundays(rosterx.Rule):
        def allows(self, roster, line):
            return all(roster.first_day(seat) % 7 != 6 for seat in line.seats)

    with pytest.raises(rosterx.InputError, match="cannot model the rule 'no-sundays'"):
        rosterx.solve(instance([trip(1, 0)], rules=[NoSundays()]), "cp-sat")


def test_refuses_another_objective():
    class Mine(Both):
        pass

    with pytest.raises(rosterx.InputError, match="cannot model the objective 'mine'"):
        rosterx.solve(instance([trip(1, 0)]), "cp-sat", objective=Mine())


def test_names_the_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools", None)
    with pytest.raises(rosterx.InputError, match=r"pip install '\.\[cp-sat\]'"):
        rosterx.solve(instance([trip(1, 0)]), "cp-sat")


def test_an_illegal_roster_from_a_solver_is_withheld():
    class Careless(rosterx.Solver):
        def solve(self, task):
            task.report([("a", "1"), ("b", "1")])
            return True

    with pytest.raises(rosterx.PluginError, match=r"(?s)'careless' failed its check.*overlap"):
        rosterx.solve(instance([trip("a", 0), trip("b", 0)]), Careless)
