import math
import statistics

import pytest

import rosterx
from rosterx import Member

from builders import instance, trip


def fairness(pairings, crew, roster, **more):
    return rosterx.check(instance(pairings, crew, **more), roster).fairness


def test_among_equals_it_is_the_sample_sd_with_idle_crew_included():
    pairings = [trip("a", 0, workload=10, perdiem=100), trip("b", 0, workload=4, perdiem=400)]
    spread = fairness(pairings, 3, [("a", "1"), ("b", "2")]).overall
    workload, perdiem = statistics.stdev([10, 4, 0]), statistics.stdev([100, 400, 0])
    assert (spread.workload_sd, spread.perdiem_sd) == pytest.approx((workload, perdiem))
    assert spread.total_sd == pytest.approx(workload / 10 + perdiem / 400)


def test_shares_follow_fte_and_days_not_on_leave_and_priors_count():
    crew = [
        Member(id="full", prior_workload=3),
        Member(id="half", fte=0.5),
        Member(id="away", leave=((0, 3), (2, 4))),
    ]
    members = fairness([trip("a", 6, workload=5)], crew, [("a", "half")], days=10).members.values()
    assert [(each.workload, each.workload_share) for each in members] == [(3, 4), (5, 2), (0, 2)]


def test_pools_are_measured_apart_and_pooled_overall():
    crew = [Member(id=f"{base}{number}", base=base) for base in "AB" for number in (1, 2)]
    pairings = [
        trip("a", 0, workload=2, base="A"),
        trip("b", 0, workload=100, base="B"),
        trip("c", 0, workload=100, base="B"),
    ]
    found = fairness(pairings, crew, [("a", "A1"), ("b", "B1"), ("c", "B2")])
    assert {name: pool.workload_sd for name, pool in found.pools.items()} == {"A": math.sqrt(2), "B": 0}
    assert found.overall.workload_sd == pytest.approx(math.sqrt(2 / 3))
