from dataclasses import replace

import pytest

import rosterx
from rosterx import Assignment, InputError, Member
from rosterx._authoring.cases import make_case, with_requests
from rosterx._checking.checker import line_breaches
from rosterx._model.awards import awards_of
from rosterx._model.fairness import lines_of

from brute_force import legal_rosters
from builders import instance, trip
from sample_wishes import avoid, fly, off, wishing


def solve(made, iterations=300, **more):
    return rosterx.solve(made, iterations=iterations, workers=1, **more)


def points_of(made, roster):
    return awards_of(made, lines_of(made, roster)).by_crew


def outside(result, percent=10):
    return {
        crew
        for crew, load in result.fairness.members.items()
        for total, share in ((load.workload, load.workload_share), (load.perdiem, load.perdiem_share))
        if abs(total - share) > percent / 100 * share + 1e-6
    }


@pytest.mark.parametrize("seed", range(25))
def test_seniority_and_points_match_brute_force(seed):
    tiny = wishing(seed)
    rosters = list(legal_rosters(tiny))
    most = max(map(len, rosters))
    earned = [points_of(tiny, each) for each in rosters if len(each) == most]
    seniors_first = sorted(tiny.crew, key=lambda each: each.seniority)
    merits = {
        "seniority": lambda points: [points[each.id] for each in seniors_first],
        "points": lambda points: sum(points.values()),
    }
    for objective, merit in merits.items():
        result = solve(tiny, 2000, objective=objective)
        assert len(result.assignments) == most
        assert merit(result.audit.awards.by_crew) == max(map(merit, earned))


@pytest.mark.parametrize("seed", range(3))
def test_however_short_the_search_no_senior_can_gain_from_a_junior(seed):
    made = wishing(seed, crew_count=7, pairing_count=24, days=14)
    result = solve(made, 1, objective="seniority")
    lines, earned, tried = result.audit.lines, result.audit.awards.by_crew, 0
    for senior in made.crew:
        for junior in (each for each in made.crew if each.seniority > senior.seniority):
            for given in [None, *lines[senior.id]]:
                for taken in [None, *lines[junior.id]]:
                    after = {
                        member: sorted(
                            filter(None, {*lines[member.id], gets} - {loses}), key=lambda p: p.start
                        )
                        for member, gets, loses in ((senior, taken, given), (junior, given, taken))
                    }
                    if not any(any(line_breaches(made, *each)) for each in after.items()):
                        tried += 1
                        traded = {**lines, **{member.id: line for member, line in after.items()}}
                        assert awards_of(made, traded).by_crew[senior.id] <= earned[senior.id]
    assert tried > 40


def test_seniority_must_be_known():
    made = instance([trip("a", 0)], [Member(id="1", seniority=1), Member(id="2")], requests=(fly(2, "a"),))
    with pytest.raises(InputError, match="lacks that of 2"):
        solve(made, objective="seniority")


def test_the_defaults_with_requests():
    result = solve(wishing(1))
    assert (result.plugin, result.objective, result.tolerance) == ("award", "fair-share", 10)
    assert solve(wishing(1), objective="points").tolerance is None
    ignoring = solve(wishing(1), objective="both")
    assert (ignoring.plugin, ignoring.tolerance, ignoring.without_requests) == ("anneal", None, None)


@pytest.mark.parametrize("seed", range(4))
def test_the_scale_of_one_members_points_changes_nothing_under_fair_share(seed):
    made = wishing(seed, crew_count=6, pairing_count=24, days=14)
    first = made.requests[0].crew
    louder = [
        each._replace(points=each.points * (100 if each.crew == first else 1)) for each in made.requests
    ]
    assert solve(replace(made, requests=tuple(louder))).assignments == solve(made).assignments


def test_fair_share_spreads_what_points_would_give_to_one():
    trips = [trip(name, day) for day, name in enumerate("abcd")]
    made = instance(trips, requests=(fly(1, *"abcd", points=9), fly(2, *"abcd")))
    assert solve(made, objective="points").audit.awards.satisfaction == {"1": 1, "2": 0}
    assert solve(made, tolerance="none").audit.awards.satisfaction == {"1": 0.5, "2": 0.5}


@pytest.mark.parametrize("loser", "12")
def test_last_months_loser_comes_first(loser):
    crew = [Member(id=each, prior_satisfaction=0.2 if each == loser else 0.6) for each in "12"]
    made = instance([trip("a", 0), trip("b", 0)], crew, requests=(fly(1, "a"), fly(2, "a")))
    assert Assignment("a", loser) in solve(made).assignments


@pytest.mark.parametrize("seed", range(10))
def test_wishes_take_nobody_beyond_the_tolerance_and_no_seat_from_the_cover(seed):
    made = with_requests(make_case(seed, pairing_count=40, crew_count=8)).instance
    without, granting = solve(replace(made, requests=()), 100), solve(made, 100, tolerance=25)
    assert outside(granting, 25) <= outside(without, 25)
    assert len(granting.assignments) >= len(without.assignments)
    assert granting.without_requests.total_sd == pytest.approx(without.total_sd, abs=1e-6)


def test_the_tolerance_is_what_holds_a_greedy_member_back():
    trips = [trip(day, day) for day in range(20)]
    made = instance(trips, requests=(fly(1, *map(str, range(20))),))
    got = [solve(made, tolerance=each).audit.awards.points for each in (0, None, "25%", "none")]
    assert got == [10, 11, 12, 20]


def test_those_who_must_be_outside_the_tolerance_can_still_trade_places():
    for crew in "123":
        assert solve(instance([trip("a", 0)], 3, requests=(fly(crew, "a"),))).assignments == (("a", crew),)


@pytest.mark.parametrize("tolerance", [-1, "much", float("nan"), True])
def test_a_bad_tolerance_is_named(tolerance):
    with pytest.raises(InputError, match="percentage"):
        solve(wishing(1), tolerance=tolerance)


def test_options_that_cannot_go_with_wishes_are_refused(ta84m):
    with pytest.raises(InputError, match="looks at none"):
        solve(ta84m, tolerance=5)
    with pytest.raises(InputError, match="cannot keep to the objective seniority"):
        solve(wishing(1), plugin="cp-sat", objective="seniority")
    with pytest.warns(UserWarning, match="no requests to award"):
        solve(ta84m, 1, objective="points")


def test_what_costs_no_wish_is_evened_out():
    trips = [trip(day, day) for day in range(12)]
    result = solve(instance(trips, 4, requests=(fly(1, "0"), avoid(2, "5"))), objective="points")
    assert (result.audit.awards.points, result.total_sd) == (1, 0)


def test_an_initial_roster_is_not_given_up_for_a_worse():
    made = wishing(2, crew_count=8, pairing_count=30, days=14)
    good = solve(made, objective="points")
    assert solve(made, 1, objective="points", initial=good).audit.awards.points >= good.audit.awards.points


@pytest.mark.parametrize("objective", ["fair-share", "seniority", "points"])
@pytest.mark.parametrize("wisher", "23")
def test_a_replanning_spares_a_granted_wish_and_spends_no_change_on_new_ones(objective, wisher):
    trips = [trip("sick", 0), trip("b", 2, workload=9), trip("c", 3)]
    crew = [
        Member(id="1", seniority=1, leave=((0, 9),)),
        Member(id="2", seniority=2),
        Member(id="3", seniority=3),
    ]
    made = instance(trips, crew, requests=(off(wisher, 0), fly(2, "c"), fly(3, "b")))
    result = solve(made, objective=objective, published=[("sick", "1"), ("b", "2"), ("c", "3")])
    assert [(each.pairing, each.gains) for each in result.changes] == [("sick", "23".replace(wisher, ""))]


@pytest.mark.parametrize("objective", ["seniority", "points", "fair-share:tilt=8"])
def test_a_replanning_awards_as_the_published_result_did(objective, tmp_path):
    made = wishing(1)
    first = solve(made, 5, objective=objective)
    first.save(tmp_path / "r.json")
    for published in (first, rosterx.read_roster(tmp_path / "r.json")):
        assert solve(made, 5, published=published).objective == first.objective != "fair-share"
    assert solve(made, 5, published=first, objective="both").objective == "both"
    assert solve(replace(made, requests=()), 5, published=first).objective == "both"


def test_no_wish_deepens_a_shortfall_of_credit():
    trips = [trip(day, day, block=5) for day in range(4)]
    made = instance(trips, 2, {"credit": [{"min_hours": 30}]}, requests=(fly(1, *"0123"),))
    assert solve(made, objective="points").audit.shortfalls == {"1": 20, "2": 20}


@pytest.mark.parametrize("objective", ["fair-share", "seniority", "points"])
@pytest.mark.parametrize("pairings", [[], [trip("a", 0, workload=0, perdiem=0, block=0, base="elsewhere")]])
def test_wishes_with_nothing_to_fly(objective, pairings):
    crew = [Member(id="1", base="here", seniority=1)]
    result = solve(instance(pairings, crew, requests=(off(1, 0), fly(1, "a"))), objective=objective)
    assert (result.assignments, result.audit.awards.points) == ((), 1)
    assert [each.status for each in result.reasons] == ["granted", "not granted"]
    assert rosterx.with_lower_bound(result).ceiling.value == 1


def test_which_seat_stays_open_is_for_wishes_to_choose():
    made = instance([trip("a", 0, block=8), trip("b", 4, block=8)], 1, {"credit": [{"max_hours": 10}]})
    for wanted in "ab":
        result = solve(replace(made, requests=(fly(1, wanted),)), 100, objective="points")
        assert result.assignments == ((wanted, "1"),)
