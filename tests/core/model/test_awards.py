from dataclasses import replace
from datetime import date

import pytest

import rosterx
from rosterx import Conditions, Member, Request
from rosterx._model.reach import reaches_of
from rosterx._model.wishes import wishes_of

from builders import duty, instance, trip
from sample_wishes import avoid, fly, off

TRIPS = [trip("a", 0, 2), trip("b", 1), trip("c", 4), trip("d", 5, 3)]


def awards(requests, *held, crew=2, pairings=TRIPS, **more):
    made = instance(pairings, crew, requests=tuple(requests), **more)
    return rosterx.check(made, [(each, "1") for each in held]).awards


def test_each_kind_of_wish_earns_as_the_contract_says():
    weekends = Request("1", "off", Conditions(weekdays=(5, 6)), 7)
    requests = [fly(1, "a", "c", points=10), avoid(1, "c", points=3), off(1, 2, 3), off(1, 3, 4), weekends]
    # 1 March 2027 is a Monday, so days 5 and 6 are the weekend.
    got = awards(requests, "a", "c", start=date(2027, 3, 1))
    assert (got.times, got.by_crew, got.points) == ((2, 1, 1, 0, 2), {"1": 32, "2": 0}, 32)


def test_training_and_last_months_trip_spoil_a_day_off():
    busy = Member(id="1", history=(trip("old", -1, 2),), ground_duties=(trip("sim", 3, activity="ground"),))
    assert awards([off(1, 0), off(1, 2), off(1, 3)], crew=[busy]).times == (0, 1, 0)


@pytest.mark.parametrize(
    ("requests", "held", "satisfaction"),
    [
        ([fly(1, "a", points=3), fly(1, "b")], "a", 1),
        ([fly(1, "a", points=3), fly(1, "b")], "b", 1 / 3),
        ([off(1, 0, 1, 2, 3, 4, points=5), fly(1, "c")], "", 1),
        ([off(1, 0, 1, 2, 3, 4, points=5), fly(1, "c")], "c", 1 / 5),
        ([off(1, 0, 1), off(1, 1, 2, 3, 4)], "c", 1 / 2),
        ([avoid(1, "c", points=3), fly(1, "a")], "", 3 / 4),
        ([off(1, 2, points=100), fly(1, "a")], "", 0),
    ],
)
def test_satisfaction_lies_between_the_worst_and_the_best_line(requests, held, satisfaction):
    assert awards(requests, *held).satisfaction == {"1": pytest.approx(satisfaction)}


def test_those_with_nothing_at_stake_are_left_out():
    crew = [Member(id="1", leave=((0, 1),)), Member(id="2"), Member(id="3")]
    got = awards([fly(1, "a"), off(1, 0), fly(2, "nowhere")], crew=crew)
    assert (got.satisfaction, got.overall, got.pools, got.points) == ({}, None, {}, 1)


def test_a_pairing_on_the_day_that_history_ends_is_at_stake():
    back = Member(id="1", history=(duty("old", -60, 180),))
    assert awards([fly(1, "late")], crew=[back], pairings=[duty("late", 1200, 60)]).satisfaction == {"1": 0}


def test_the_best_line_is_not_much_longer_than_a_fair_share():
    daily = [trip(f"{day}{copy}", day) for day in range(32) for copy in "ab"]
    made = instance(daily, 4, requests=(Request("1", "fly", Conditions(days=(1,))),))
    assert reaches_of(made) == {"1": (0, 20)}


def test_a_pools_figures():
    many = [trip(number, number) for number in range(11)]
    got = awards([fly(number + 1, str(number)) for number in range(11)], "0", crew=11, pairings=many)
    pool = got.pools["all"]
    assert (pool.crew_count, pool.mean, pool.worst_tenth, pool.least) == (11, pytest.approx(1 / 11), 0, 0)
    assert pool.sd == pytest.approx(11**-0.5)


def test_units_are_whole_and_do_not_hang_on_the_scale_of_points():
    made = instance(
        TRIPS, requests=(fly(1, "a", points=0.07), avoid(1, "b", points=0.1), off(1, 4, points=0.3))
    )
    scaled = replace(made, requests=tuple(each._replace(points=each.points * 100) for each in made.requests))
    for each, unit in (made, 0.01), (scaled, 1):
        wishes, member = wishes_of(each), each.crew[0]
        assert (wishes.row(member).tolist(), wishes.spans(member)[0][:2]) == ([7, -10, 0, 0], ((4,), 30))
        assert wishes.unit(member) == pytest.approx(unit)


@pytest.mark.parametrize("work", ["history", "ground_duties"])
@pytest.mark.parametrize("wish", [fly, avoid])
def test_a_wish_that_matches_nothing_may_stand_beside_fixed_work(wish, work):
    busy = Member(id="1", **{work: (trip("fixed", 0, activity="ground"),)})
    assert awards([wish(1, "nowhere"), off(1, 4)], crew=[busy]).satisfaction == {"1": 1}
