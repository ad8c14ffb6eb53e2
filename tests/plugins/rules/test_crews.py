"""Rules across a crew: in the checker, the search, pins, a given start and a replanning."""

import random
from dataclasses import replace
from itertools import combinations, product

import pytest

import rosterx
from rosterx import CrewRule, InputError, Member, PluginError, Rule
from rosterx._checking.probe import Probe
from rosterx._model.suitability import seated_ranks
from rosterx.plugins.rules.crews import Apart, OnBoard

from brute_force import legal_rosters
from builders import instance, trip

COCKPIT = (("CA", 1), ("FO", 1))
ONE_NEW = OnBoard(qualification="new", at_most=1)


def member(name, marks="", also=""):
    """The name begins with the rank."""
    return Member(
        id=name, rank=name[:2], qualifications=frozenset(marks.split()), other_ranks=tuple(also.split())
    )


def airline(crew, rule, days=(0,), needs=COCKPIT, **more):
    pairings = [trip(f"P{at}", day, workload=1 + at % 3, needs=needs) for at, day in enumerate(days)]
    return instance(pairings, crew, [rule] if rule else [], **more)


CAPTAIN_HAS_IT = OnBoard(qualification="x", at_least=1, ranks=["CA"])
CAPTAIN_LACKS_IT = OnBoard(qualification="x", at_most=0, ranks=["ca"])
SOMEBODY_HAS_IT = OnBoard(qualification="X", at_least=1)


@pytest.mark.parametrize(
    ("rule", "aboard", "legal"),
    [
        (ONE_NEW, [member("CA1", "new"), member("FO1")], True),
        (ONE_NEW, [member("CA1", "new"), member("FO1", "NEW")], False),
        (SOMEBODY_HAS_IT, [member("CA1")], True),
        (SOMEBODY_HAS_IT, [member("CA1"), member("FO1")], False),
        (SOMEBODY_HAS_IT, [member("CA1"), member("FO1", "x")], True),
        (OnBoard(qualification="x", at_least=3), [member("CA1", "x")], False),
        (CAPTAIN_HAS_IT, [member("CA1")], False),
        (CAPTAIN_HAS_IT, [member("CA1"), member("FO1", "x")], False),
        (CAPTAIN_HAS_IT, [member("CA1", "x", "FO"), member("FO1")], True),
        (CAPTAIN_HAS_IT, [member("CA1", "x"), member("FO1", "", "CA")], True),
        (CAPTAIN_HAS_IT, [member("CA1", "x", "FO"), member("FO1", "", "CA")], True),
        (CAPTAIN_HAS_IT, [member("CA1", "", "FO"), member("FO1", "x", "CA")], False),
        (CAPTAIN_HAS_IT, [member("CA1", "x"), member("CA2", "", "FO")], True),
        (CAPTAIN_HAS_IT, [member("CA1"), member("CA2", "x", "FO")], False),
        (CAPTAIN_HAS_IT, [member("CA1", "x", "FO"), member("CA2", "x", "FO")], True),
        (CAPTAIN_HAS_IT, [member("CA1", "x", "FO"), member("CA2", "", "FO")], False),
        (CAPTAIN_LACKS_IT, [member("CA1"), member("FO1", "x", "CA")], True),
        (CAPTAIN_LACKS_IT, [member("FO2"), member("FO1", "x", "CA")], False),
        (Apart(crew=["CA1", "FO1"]), [member("CA1"), member("FO1")], False),
    ],
)
def test_a_crew_is_judged_by_the_seats_that_its_members_fill(rule, aboard, legal):
    made = airline(aboard, rule)
    assert rosterx.check(made, [("P0", each.id) for each in aboard]).legal == legal
    assert Probe(made, rule).allows_crew(made.pairings[0], aboard) == legal


@pytest.mark.parametrize("seed", range(40))
def test_on_board_never_passes_a_full_crew_that_breaks_it_as_seated(seed):
    draw, ranks = random.Random(seed), ["CA", "FO", "FA"]
    crew = [
        member(f"{ranks[at % 3]}{at}", "x" * draw.randrange(2), draw.choice(["", "", *ranks]))
        for at in range(7)
    ]
    counted, least, most = (
        draw.sample(ranks, draw.randint(1, 2)),
        *draw.choice([(1, None), (None, 1), (1, 1)]),
    )
    rule = OnBoard(qualification="x", at_least=least, at_most=most, ranks=counted)
    made = airline(crew, rule, needs=(*COCKPIT, ("FA", 2)))
    probe, pairing = Probe(made, rule), made.pairings[0]
    for aboard in combinations(crew, 4):
        seats = seated_ranks(made, [rosterx.Assignment("P0", each.id) for each in aboard])
        allowed = probe.allows_crew(pairing, aboard)
        assert allowed != any(rule.crew_faults(pairing, aboard))
        if sorted(seats) == ["CA", "FA", "FA", "FO"]:
            count = sum(
                bool(each.qualifications) for each, at in zip(aboard, seats, strict=True) if at in counted
            )
            keeps_it = (least or 0) <= count <= (most or 9)
            assert allowed == keeps_it if seats == [each.rank for each in aboard] else allowed <= keeps_it
            assert not allowed or all(probe.allows_crew(pairing, some) for some in combinations(aboard, 3))


def test_on_board_narrows_by_a_column():
    pairings = [trip(to, 0, needs=COCKPIT, extra={"To": to}) for to in ("NRT", "SIN")]
    rule = OnBoard(qualification="jp", at_least=1, pairings={"to": ["nrt"]})
    made = instance(pairings, [member("CA1"), member("FO1")], [rule])
    assert [rosterx.check(made, [(to, "CA1"), (to, "FO1")]).legal for to in ("NRT", "SIN")] == [False, True]


def drawn_airline(seed, flexible=False):
    draw = random.Random(seed)
    names = "CA1", "CA2", "FO1", "FO2", "FO3"
    crew = [member(name, draw.choice(["", "x"]), "FO" * (flexible and name == "CA1")) for name in names]
    rules = [
        OnBoard(qualification="x", at_most=1),
        SOMEBODY_HAS_IT,
        Apart(crew=draw.sample(names, 3)),
        OnBoard(qualification="x", at_least=1, ranks=["FO"]),
    ]
    return airline(crew, rules[seed % 4], days=(0, 0, 1))


def lawful_rosters(made):
    return [each for each in legal_rosters(made) if rosterx.check(made, each).legal]


@pytest.mark.parametrize("seed", range(12))
def test_the_search_covers_as_brute_force_does_and_the_bound_lies_below_the_best(seed):
    made = drawn_airline(seed)
    rosters = lawful_rosters(made)
    most = max(map(len, rosters))
    least = min(rosterx.check(made, each).fairness.overall.total_sd for each in rosters if len(each) == most)
    result = rosterx.solve(made, iterations=2000, workers=1)
    assert len(result.assignments) == most
    if not result.unassigned:
        # The best itself may be out of reach, where two whole crews would have to trade at once.
        bounded = rosterx.with_lower_bound(result)
        assert bounded.lower_bound.value - 1e-9 <= least <= result.total_sd + 1e-9
        assert not bounded.optimal or result.total_sd == pytest.approx(least)
    for seat in (each for each in result.unassigned if each.proven):
        assert not any(
            pairing == seat.pairing and crew.startswith(seat.rank)
            for each in rosters
            for pairing, crew in each
        )


def test_the_bound_holds_where_the_rule_keeps_one_pool_from_its_best():
    made = airline([Member(id=name) for name in "abcd"], Apart(crew=list("abc")), (0, 1), (("", 2),))
    result = rosterx.with_lower_bound(rosterx.solve(made, iterations=200))
    assert [each.crew for each in result.assignments].count("d") == 2
    assert result.lower_bound.value < result.total_sd
    assert not result.optimal


@pytest.mark.parametrize("seed", range(8))
def test_the_search_and_the_checker_give_one_verdict(seed):
    made, verdicts = drawn_airline(seed, flexible=True), {}
    pairs = list(product(["CA1", "CA2"], ["CA1", "FO1", "FO2", "FO3"]))

    class Asks(rosterx.Solver):
        def solve(self, task):
            for pair in pairs:
                roster = {("P0", each) for each in pair}
                verdicts[pair] = set(task.score(roster).assignments) == roster
            task.report(task.start)

    rosterx.solve(made, Asks)
    assert verdicts == {pair: rosterx.check(made, {("P0", each) for each in pair}).legal for pair in pairs}
    assert rosterx.solve(made, iterations=50).audit.legal


@pytest.mark.parametrize("technique", ["anneal", "tabu", "alns", "iterated", "hill-climbing", "direct"])
def test_every_technique_keeps_new_pilots_apart(technique):
    crew = [member(f"{rank}{at}", "new" * (at < 2)) for rank in ("CA", "FO") for at in range(6)]
    made = airline(crew, ONE_NEW, days=[at // 4 for at in range(24)])
    result = rosterx.solve(made, technique, iterations=30, construction="largest-first")
    new = [pairing for pairing, crew in result.assignments if crew[2] in "01"]
    assert len(new) == len(set(new)) > 0
    assert not result.unassigned


NEW_PAIR = [member("CA1", "new"), member("FO1", "new")]
TOGETHER = rosterx.Assignment("P0", "CA1"), rosterx.Assignment("P0", "FO1")


def test_pins_a_start_and_frozen_days_that_break_it_are_refused():
    made = airline(NEW_PAIR, ONE_NEW)
    for ruled, options in (
        (replace(made, pins=TOGETHER), {}),
        (made, {"initial": TOGETHER}),
        (replace(made, pins=TOGETHER[:1]), {"initial": TOGETHER[1:]}),
        (made, {"published": TOGETHER, "freeze_before": 2}),
    ):
        with pytest.raises(InputError, match=r"(?s)not legal.*on_board at most 1 new"):
            rosterx.solve(ruled, iterations=1, **options)


def test_a_pin_keeps_the_other_away_and_the_open_seat_names_the_rule(tmp_path):
    result = rosterx.solve(airline(NEW_PAIR, ONE_NEW, pins=TOGETHER[1:]), iterations=5)
    assert result.assignments == TOGETHER[1:]
    (seat,) = result.unassigned
    assert (seat.rank, seat.proven, "CA1: on_board at most 1 new" in seat.reason) == ("CA", False, True)


def test_a_seat_that_nobody_may_have_is_proven_so_by_the_rule():
    (seat,) = rosterx.solve(airline([member("CA1"), member("FO1")], CAPTAIN_HAS_IT), iterations=5).unassigned
    assert seat.reason == "Impossible: all 1 suitable crew are kept from it by on_board at least 1 x."


@pytest.mark.parametrize(
    "rule",
    [ONE_NEW, Apart(crew=["CA1", "FO1"]), replace(ONE_NEW, ranks=["CA", "FO"], pairings={"pairing": ["P0"]})],
    ids=["plain", "apart", "narrowed"],
)
def test_a_reopened_result_still_holds_the_rule(rule, tmp_path):
    result = rosterx.solve(airline([*NEW_PAIR, member("FO2")], rule), iterations=5)
    result.save(tmp_path / "result.json")
    reopened = rosterx.read_result(tmp_path / "result.json")
    assert reopened.instance.rules == (rule,)
    assert reopened.audit.legal
    assert not rosterx.check(reopened.instance, TOGETHER).legal


def replanned(crew, rule, aboard, **more):
    published = [(f"P{at}", each) for at, names in enumerate(aboard) for each in names.split()]
    made = airline(crew, rule, **{"days": range(len(aboard))} | more)
    result = rosterx.solve(made, published=published, iterations=50)
    assert not result.unassigned
    return [(each.pairing, each.loses, each.gains, each.forced, each.reason) for each in result.changes]


def test_a_new_rule_costs_one_change_for_each_crew_that_breaks_it():
    changes = replanned([*NEW_PAIR, member("FO2")], ONE_NEW, ["CA1 FO1", "CA1 FO2", "CA1 FO1"])
    why = "on_board at most 1 new: CA1, FO1 on board with new"
    assert changes == [("P0", "FO1", "FO2", True, why), ("P2", "FO1", "FO2", True, why)]


def test_two_who_must_both_leave_are_both_told_why():
    changes = replanned([*NEW_PAIR, member("CA2"), member("FO2")], replace(ONE_NEW, at_most=0), ["CA1 FO1"])
    assert [each[3:] for each in changes] == [
        (True, f"on_board at most 0 new: {name} on board with new") for name in ("CA1", "FO1")
    ]


def test_one_who_only_makes_room_is_not_said_to_break_the_rule():
    sick = replace(member("FA2", "jp"), leave=((0, 0),))
    crew = [*NEW_PAIR, member("FO2"), member("FA1", "jp"), sick, member("FA3")]
    pairings = [
        trip("P0", 0, needs=(("FA", 1), *COCKPIT)),
        trip("P1", 0, needs=(("FA", 1),), qualifications=frozenset({"jp"})),
    ]
    published = [("P0", "FA1"), *TOGETHER, ("P1", "FA2")]
    result = rosterx.solve(instance(pairings, crew, [ONE_NEW]), published=published, iterations=50)
    assert {each.loses: (each.forced, each.reason[:8]) for each in result.changes} == {
        "FA1": (False, "to make "),
        "FA2": (True, "the memb"),
        "FO1": (True, "on_board"),
    }


def test_the_sick_members_language_is_found_in_another_rank():
    crew = [replace(member("CA1", "x"), leave=((0, 0),)), member("CA2"), member("FO1"), member("FO2", "x")]
    changes = replanned(crew, SOMEBODY_HAS_IT, ["CA1 FO1"])
    assert [each[1:4] for each in changes] == [("CA1", "CA2", True), ("FO1", "FO2", False)]


def test_cp_sat_refuses_by_name():
    pytest.importorskip("ortools")
    with pytest.raises(InputError, match="cannot model the rule 'on_board'"):
        rosterx.solve(airline(NEW_PAIR, ONE_NEW), "cp-sat")
    with pytest.raises(InputError, match=r"cannot model the objective 'both\+evenness'"):
        rosterx.solve(airline(NEW_PAIR, None), "cp-sat", objective="both+evenness")


class Unexplained(CrewRule):
    def allows_crew(self, roster, crew):
        return len(crew.members) < 2


class HalfExplained(Unexplained):
    def crew_faults(self, pairing, members):
        return ()


class ByTheRoster(CrewRule):
    def allows_crew(self, roster, crew):
        return len(roster.open_seats) > 0


class ByTheLine(Rule):
    def allows(self, roster, line):
        return not (line.seats and roster.line(1 - line.member))


class Unconcerned(Unexplained):
    def concerns(self, member):
        return False


@pytest.mark.parametrize("rule", [Unexplained, HalfExplained, ByTheRoster, ByTheLine, Unconcerned])
def test_however_a_rule_is_written_no_roster_that_it_refuses_is_called_legal(rule):
    made = airline(NEW_PAIR, rule())
    assert not rosterx.check(made, TOGETHER).legal
    if rule in (Unexplained, HalfExplained):
        assert rule.name in rosterx.solve(made, iterations=5).unassigned[0].reason
    elif rule is Unconcerned:
        with pytest.raises(PluginError, match="withheld"):
            rosterx.solve(made, iterations=5)
