"""Every cause, against all the legal rosters of tiny random cases."""

import random
from collections import Counter
from dataclasses import replace

import pytest
from sample_awards import MARCH, avoid, awarded, fly, off

import rosterx
from rosterx import Breach, Member, Rule
from rosterx._checking.lines import LineJudge
from rosterx._checking.reasons.trying import MONOTONE
from rosterx._checking.rulebook import read_rules
from rosterx._model.wishes import days_taken, days_touched

from brute_force import legal_rosters
from builders import DAY, duty, instance


class NotAlone(Rule):
    """One more pairing mends it."""

    def allows(self, roster, line):
        return len(line.seats) != 1 or line.member > 0

    def breaches(self, member, line):
        if len(line) == 1 and member.id == "0":
            yield Breach(crew="0", rule=self.label, first_day=0, last_day=0, pairings=(), message="alone")


def random_case(seed):
    draw = random.Random(seed)

    def sometimes(value, otherwise=(), chance=0.2):
        return value if draw.random() < chance else otherwise

    def work(name, days=(0, 1, 2), **more):
        return duty(
            name, draw.choice(days) * DAY + draw.randrange(0, DAY, 240), draw.choice([240, 480, 1200]), **more
        )

    wide = frozenset({"wide"})
    pairings = [
        work(
            name,
            base=sometimes("B", "A", 0.1),
            qualifications=sometimes(wide, frozenset()),
            needs=(("", sometimes(2, 1, 0.1)),),
        )
        for name in "PQRS"
    ]
    crew = [
        Member(
            id=str(number),
            base=sometimes(draw.choice(["", "B"]), "A", 0.15),
            qualifications=sometimes(frozenset(), wide, 0.3),
            leave=sometimes(((day := draw.randrange(3), day),)),
            ground_duties=sometimes((work("SIM", activity="ground"),)),
            history=sometimes((work("old", days=[-1]),)),
            max_credit=sometimes(10, None),
            seniority=draw.randrange(3),
        )
        for number in range(3)
    ]
    tables = {"rest": {"duty_up_to": 24, "hours": 6}, "credit": {"max_hours": draw.choice([22, 40])}}
    tables |= sometimes({"days_off": {"days": 3, "off": 1}}, {}) | sometimes({"duty_rest": {"hours": 10}}, {})
    tables |= sometimes({"block_limit": {"days": 2, "hours": 18}}, {})
    wishes = [
        make(member.id, *draw.sample(among, draw.choice([1, 1, 1, 2, 3])), points=draw.randint(1, 3))
        for member in crew
        for make, among in [(fly, "PQRS")] * 3 + [(off, range(4)), (avoid, "PQRS")]
    ]
    rules = [*read_rules(tables)[1], *sometimes([NotAlone()])]
    problem = instance(pairings, crew, rules, requests=tuple(wishes), start=MARCH)
    if rosters := list(legal_rosters(problem)):
        chosen = draw.choice(sometimes(rosters, [r for r in rosters if len(r) == max(map(len, rosters))]))
        pins = sometimes(tuple(chosen[:1]), chance=0.3)
        rosters = [frozenset(each) for each in rosters if set(pins) <= set(each)]
        return awarded(replace(problem, pins=pins), chosen, draw.choice(["points", "seniority"])), rosters
    return None, []


def gifts(problem, roster, wish):
    """What the roster gives of the wish: the pairings flown, or True for all of it."""
    line = [problem.pairing_by_id[pairing] for pairing, crew in roster if crew == wish.crew]
    if wish.wish == "off":
        worked = days_touched(line) | days_taken(problem.member_by_id[wish.crew])
        horizon = set(range(problem.days))
        return {True} if worked.isdisjoint(horizon.intersection(wish.conditions.dates)) else set()
    flown = {each.id for each in line}.intersection(wish.conditions.pairing)
    return flown if wish.wish == "fly" else set() if flown else {True}


def faults_of(result, rosters, seen):
    problem, own = result.instance, frozenset(result.assignments)
    crew = problem.member_by_id
    turn = {each.id: place for place, each in enumerate(sorted(problem.crew, key=lambda m: m.seniority))}

    def points(roster, member):
        return rosterx.check(problem, roster).awards.by_crew[member]

    def is_plain(roster, member):
        """A handover or a trade of one for one, with a junior of their pool."""
        lost, gained = own - roster, roster - own
        others = {each.crew for each in lost | gained} - {member}
        return (
            Counter(each.pairing for each in lost) == Counter(each.pairing for each in gained)
            and len({each.crew for each in lost}) == len(lost)
            and [(crew[each].pool, turn[each] > turn[member]) for each in others]
            == [(crew[member].pool, True)]
        )

    for wish, told in zip(problem.requests, result.reasons, strict=True):
        had = gifts(problem, own, wish)
        better = [each for each in rosters if gifts(problem, each, wish) - had]
        seen[wish.wish, told.cause] += 1
        if told.impossible and told.cause != "outside" and any(len(each) >= len(own) for each in better):
            yield told
        if told.cause == "junior" and len(wish.conditions.pairing) <= 1:
            plain = [each for each in better if is_plain(each, wish.crew)]
            yield from (told for each in plain if points(each, wish.crew) > points(own, wish.crew))
        if (wish.wish, told.cause) == ("fly", "senior"):
            wanted = {
                each
                for each in set(wish.conditions.pairing) - had
                if crew[wish.crew].base in ("", problem.pairing_by_id[each].base)
            }
            yield from (told for each in own if each.pairing in wanted and turn[each.crew] > turn[wish.crew])
        if told.cause == "own-wish" and NotAlone() not in problem.rules:
            mine = [each for each in problem.requests if each.crew == wish.crew]
            yield from (
                told for r in better if all(gifts(problem, own, w) <= gifts(problem, r, w) for w in mine)
            )


def test_no_cause_is_belied_by_any_legal_roster():
    seen = Counter()
    for seed in range(250):
        result, rosters = random_case(seed)
        assert not result or list(faults_of(result, rosters, seen)) == [], seed
    flying = "base qualification leave duty history pin rule own-wish senior junior traded several"
    assert {("fly", cause) for cause in flying.split()} <= set(seen)
    sparing = "pin cover shortage own-wish senior junior traded"
    assert {(wish, cause) for wish in ("off", "avoid") for cause in sparing.split()} <= set(seen)


def test_a_reason_is_the_same_whatever_others_wish():
    for seed in range(30):
        if result := random_case(seed)[0]:
            others = (fly("1", "P", points=9), off("2", 1))
            problem = replace(result.instance, requests=result.instance.requests[:5] + others)
            assert replace(result, instance=problem).reasons[:5] == result.reasons[:5]


@pytest.mark.parametrize("preset", ["easa", "faa-117"])
def test_no_further_pairing_mends_a_rule_that_is_taken_as_proof(preset):
    problem, draw, compared = rosterx.load("export-march", rules=preset), random.Random(1), 0
    judge, labels = LineJudge(problem), {rule.label for rule in problem.rules if rule.name in MONOTONE}
    for _ in range(60):
        line = []
        for each in sorted(draw.sample(problem.pairings, 30), key=lambda each: each.start):
            line += [each] * (not line or line[-1].end <= each.start)
        member, shorter = draw.choice(problem.crew), [each for each in line if draw.random() < 0.8]
        before, after = ({each.rule for each in judge.breaches(member, work)} for work in (shorter, line))
        assert before & labels <= after
        compared += len(before & labels)
    assert compared > 40
