import random
from dataclasses import replace
from datetime import date

import pytest

import rosterx
from rosterx import Assignment, InputError, Member
from rosterx._authoring.cases import FEATURES, make_case

from brute_force import legal_rosters
from builders import instance, trip


@pytest.fixture(scope="module")
def climbed(ta84m):
    return rosterx.solve(ta84m, "hill-climbing", workers=1)


def with_leave(original, crew, first, last):
    changed = (replace(each, leave=((first, last),)) if each.id in crew else each for each in original.crew)
    return replace(original, crew=tuple(changed))


def replan(changed, published, **more):
    return rosterx.solve(changed, published=published, **{"iterations": 300, **more})


def summary(result):
    return [(each.pairing, each.loses, each.gains, each.forced, each.reason) for each in result.changes]


def test_whoever_falls_sick_at_most_two_other_pairings_move(ta84m, climbed):
    for member in ta84m.crew:
        result = replan(with_leave(ta84m, {member.id}, 0, 13), climbed)
        assert len(result.assignments) == 84
        lost = set(climbed.assignments) - set(result.assignments)
        assert sum(each.crew != member.id for each in lost) <= 2
        assert {(each.pairing, each.loses) for each in result.changes} == lost


def test_unchanged_inputs_change_nothing_however_unfair_the_roster(ta84m):
    unfair = rosterx.solve(ta84m, iterations=0)
    result = replan(ta84m, unfair)
    assert (result.assignments, result.changes) == (unfair.assignments, ())


@pytest.mark.parametrize("name", ["TA84M", "example-air"])
def test_extra_changes_buy_fairness_and_are_never_exceeded(name):
    original = rosterx.load(name)
    unfair = rosterx.solve(original, iterations=0)
    results = [replan(original, unfair, extra_changes=extra) for extra in (0, 1, 4, 12)]
    assert [len(each.changes) for each in results] == [0, 1, 4, 12]
    assert [each.total_sd for each in results] == sorted({each.total_sd for each in results}, reverse=True)
    assert {(each.forced, each.reason) for each in results[-1].changes} == {(False, "for fairness")}


def test_each_kind_of_change_has_its_reason():
    published = [("kept", "1"), ("cancelled", "1"), ("retimed", "1"), ("orphan", "gone"), ("sick", "2")]
    crew = [Member(id="1"), Member(id="2", leave=((6, 6),))]
    pairings = [trip("kept", 0), trip("retimed", 0), trip("orphan", 4), trip("sick", 6), trip("new", 8)]
    found = {each[0]: each for each in summary(replan(instance(pairings, crew), published))}
    assert found.pop("cancelled")[1:] == ("1", None, True, "the pairing is cancelled")
    assert found.pop("sick")[1:] == ("2", "1", True, "the member is on leave")
    assert found.pop("orphan")[3:] == (True, "the member is no longer on the crew list")
    assert found.pop("new")[3:] == (True, "the pairing is new, or was open")
    ((_, loses, gains, forced, reason),) = found.values()
    assert (loses, gains, forced, reason.partition(":")[0]) == ("1", "2", True, "overlap")


@pytest.mark.parametrize("heavy", ["a", "b"])
def test_whichever_of_two_clashing_pairings_is_fairer_to_move_the_change_is_forced(heavy):
    pairings = [trip(name, 0, workload=5 if name == heavy else 1) for name in "ab"] + [
        trip("c", 2, workload=4)
    ]
    ((*_, forced, reason),) = summary(replan(instance(pairings), [("a", "1"), ("b", "1"), ("c", "1")]))
    assert (forced, reason.partition(":")[0]) == (True, "overlap")


def test_a_pairing_moves_to_make_room():
    crew = [
        Member(id="sick", leave=((0, 0),)),
        Member(id="able", qualifications=frozenset("Q")),
        Member(id="spare"),
    ]
    changed = instance([trip("hard", 0, qualifications=frozenset("Q")), trip("easy", 0)], crew)
    assert summary(replan(changed, [("hard", "sick"), ("easy", "able")]))[1] == (
        "easy",
        "able",
        "spare",
        False,
        "to make room for a pairing that needed cover",
    )


@pytest.mark.parametrize("seed", range(3 * len(FEATURES)))
def test_no_roster_covers_more_or_changes_less_or_is_fairer_with_as_few_changes(seed):
    original = make_case(seed, pairing_count=6, crew_count=3).instance
    published = rosterx.solve(original, iterations=20, workers=1).assignments
    draw = random.Random(seed)
    retimed = draw.choice([each for each in original.pairings if each.id not in dict(original.pins)])
    moved = replace(retimed, start=retimed.start + 1440, end=retimed.end + 1440)
    changed = replace(
        original,
        days=original.days + 1,
        pairings=tuple(moved if each is retimed else each for each in original.pairings),
    )
    changed = with_leave(changed, {draw.choice(changed.crew).id} - set(dict(changed.pins).values()), 1, 1)

    def standing(roster):
        total_sd = rosterx.check(changed, roster).fairness.overall.total_sd
        return -len(roster), len(set(published) - set(roster)), total_sd

    result = replan(changed, published, iterations=3000, workers=1)
    assert "for fairness" not in [each.reason for each in result.changes]
    assert standing(result.assignments) == pytest.approx(min(map(standing, legal_rosters(changed))), abs=1e-7)


def test_a_freeze_holds_whatever_fairness_would_gain(ta84m):
    unfair = rosterx.solve(ta84m, iterations=0)
    result = replan(ta84m, unfair, extra_changes=84, freeze_before=8)
    days = [ta84m.pairing_by_id[each.pairing].first_day for each in result.changes]
    assert min(days) == 7


def test_a_seat_that_was_open_in_the_frozen_days_stays_open():
    result = replan(instance([trip("past", 0), trip("soon", 3)]), [("soon", "1")], freeze_before=3)
    assert [(each.pairing, "frozen" in each.reason) for each in result.unassigned] == [("past", True)]


def test_a_new_pin_displaces_the_published_holder():
    pinned = instance([trip("p", 0, needs=(("", 2),))], 3, pins=(Assignment("p", "3"),))
    assert summary(replan(pinned, [("p", "1"), ("p", "2")])) == [
        ("p", "2", "3", True, "the seat is pinned to another member")
    ]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"freeze_before": 5}, "frozen days are not legal"),
        ({"freeze_before": 99}, "the period runs from day 1 to day 14"),
        ({"freeze_before": date(2027, 1, 1)}, "no dates"),
        ({"freeze_before": "soon"}, "must be a date"),
        ({"plugin": "cp-sat"}, "cannot start from a published roster"),
    ],
)
def test_what_cannot_be_replanned_is_refused(ta84m, climbed, more, message):
    with pytest.raises(InputError, match=message):
        replan(with_leave(ta84m, set(map(str, range(10))), 0, 13), climbed, **more)


def test_the_roster_of_another_instance_is_refused(ta84m):
    with pytest.raises(InputError, match="No assignment of the published roster"):
        replan(ta84m, [("TG1", "Z")])


def test_among_many_seats_the_steps_go_by_those_that_can_move(ta84m, climbed, monkeypatch):
    crew, line = next(iter(climbed.audit.lines.items()))
    sick = with_leave(ta84m, {crew}, line[0].first_day, line[0].first_day)
    monkeypatch.setattr("rosterx._solving.effort._MANY_SEATS", 50)
    result = rosterx.solve(sick, published=climbed)
    assert result.iterations == 60
    assert not result.unassigned
    assert [each.pairing for each in result.changes if each.forced] == [line[0].id]


def test_a_replanning_names_duties_that_are_illegal_by_themselves(ta84m, climbed):
    duties = tuple(trip(f"course-{day}", day, block=20.0) for day in range(7))
    busy = replace(ta84m, crew=(replace(ta84m.crew[0], ground_duties=duties), *ta84m.crew[1:]))
    with pytest.raises(InputError, match="not legal by themselves"):
        replan(busy, climbed)
