"""Small, varied instances made from a seed. Every ten seeds in a row cover all the features."""

import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from zoneinfo import ZoneInfo

from rosterx._checking.checker import check
from rosterx._checking.rulebook import from_tables
from rosterx._model.clock import MINUTES_PER_DAY, Clock, clock_of, hours_by_day
from rosterx._model.instance import Assignment, Duty, Instance, Member, Pairing
from rosterx._model.requests import Conditions, Request

FEATURES = (
    "whole days",
    "clock times",
    "bases and ranks",
    "part time, leave and carried-over totals",
    "too few crew",
    "pools that share seats",
    "history and pins",
    "one member",
    "two members and no per diem",
    "a published roster",
)
_START, _ZONE, _UTC_OFFSET_MINUTES = date(2027, 3, 24), "Europe/Paris", 60
"""Summer time begins on the fifth day, and a new month on the ninth."""


@dataclass(frozen=True)
class Case:
    seed: int
    feature: str
    instance: Instance
    published: tuple[Assignment, ...] = ()


def make_case(seed: int, pairing_count: int = 28, crew_count: int = 9) -> Case:
    draw, feature = random.Random(seed), FEATURES[seed % len(FEATURES)]
    days = max(4, pairing_count // 2)
    timed = feature != "whole days" and (feature == "clock times" or draw.random() < 0.7)
    few = {"one member": 1, "two members and no per diem": 2, "too few crew": max(1, crew_count // 3)}
    offset = _UTC_OFFSET_MINUTES if timed else None
    clock = clock_of(_START, offset, ZoneInfo(_ZONE) if timed else None)
    pairings = [
        _pairing(draw, f"P{number}", draw.randrange(days), timed, clock) for number in range(pairing_count)
    ]
    crew = [Member(id=f"C{number}", clock=clock) for number in range(few.get(feature, crew_count))]
    if feature == "bases and ranks":
        crew = [
            replace(
                each, base="AB"[at % 3 == 2], rank="XY"[at % 2], qualifications=frozenset("Q" * (at % 4 < 3))
            )
            for at, each in enumerate(crew)
        ]
        needs = [(("X", 1),), (("Y", 1),), (("X", 1), ("Y", 1)), (("X", 2),)]
        pairings = [
            replace(
                each,
                base=draw.choice("AAB"),
                needs=draw.choice(needs),
                qualifications=frozenset("Q" * (draw.random() < 0.2)),
            )
            for each in pairings
        ]
    elif feature == "part time, leave and carried-over totals":
        crew = [_with_terms(draw, each, days) for each in crew]
        # Away throughout, so that some lines stay empty.
        crew[4::4] = [replace(each, leave=((0, 2 * days),)) for each in crew[4::4]]
    elif feature == "pools that share seats":
        crew = [
            replace(each, rank="XYZ"[at % 3], fte=draw.choice([1.0, 0.6])) for at, each in enumerate(crew)
        ]
    elif feature == "history and pins":
        crew = [
            replace(each, history=(_pairing(draw, f"H{each.id}", -draw.randint(1, 3), timed, clock),))
            for each in crew
        ]
    elif feature == "two members and no per diem":
        pairings = [replace(each, perdiem=0.0) for each in pairings]
    tables = {
        "preset": "thai",
        "days_off": [{"days": 7, "off": 1}],
        **({"duty_limit": [{"days": 7, "hours": 55}]} if timed else {}),
    }
    instance = Instance(
        name=f"case-{seed}",
        pairings=tuple(pairings),
        crew=tuple(crew),
        days=max(each.last_day for each in pairings) + 1,
        largest_workload=max(each.workload for each in pairings),
        largest_perdiem=max(each.perdiem for each in pairings),
        rules=from_tables(tables),
        rules_name="custom",
        start=_START,
        utc_offset_minutes=offset,
        clock=clock,
    )
    if feature == "history and pins":
        instance = replace(instance, pins=_legal_sample(draw, instance, pairing_count // 5))
    published = (
        _legal_sample(draw, instance, pairing_count * 3 // 4) if feature == "a published roster" else ()
    )
    return Case(seed, feature, instance, published)


def with_crews(case: Case) -> Case:
    """Several seats a pairing, of up to three ranks, and members who differ in all that a rule may ask."""
    draw, instance = random.Random(case.seed), case.instance
    ranks = ("CA", "FO", "FA") if case.seed % 4 else ("",)
    crew = [
        replace(
            each,
            base="",
            rank=ranks[at % len(ranks)],
            other_ranks=("FO",) if case.seed % 2 and at == 0 else (),
            qualifications=frozenset("Q" * (draw.random() < 0.5)),
            fte=draw.choice([1.0, 0.5]),
        )
        for at, each in enumerate(instance.crew)
    ]
    needs = [tuple(zip(ranks, counts, strict=False)) for counts in ((2,), (1, 1), (1, 1, 1), (1, 2, 2))]
    pairings = [
        replace(each, base="", needs=draw.choice(needs), qualifications=frozenset())
        for each in instance.pairings[::2]
    ]
    crewed = replace(instance, crew=tuple(crew), pairings=tuple(pairings), pins=())
    return replace(case, instance=crewed, published=())


def with_requests(case: Case) -> Case:
    """Up to four wishes a member, of every kind, and seniority."""
    draw, instance = random.Random(case.seed), case.instance
    requests: list[Request] = []
    for member in instance.crew:
        day = draw.randrange(instance.days)
        wishes = [
            Request(member.id, "off", Conditions(dates=tuple(range(day, day + draw.randint(1, 3))))),
            Request(member.id, "off", Conditions(weekdays=(draw.randrange(7),))),
            Request(member.id, "fly", Conditions(pairing=(draw.choice(instance.pairings).id,))),
            Request(member.id, draw.choice(("fly", "avoid")), Conditions(days=(draw.randint(1, 3),))),
        ]
        chosen = draw.sample(wishes, draw.randint(0, 4) if requests else 4)
        requests += [each._replace(points=draw.choice([1, 1, 2.5, 30])) for each in chosen]
    places = draw.sample(range(1, len(instance.crew) + 1), len(instance.crew))
    crew = [replace(each, seniority=place) for each, place in zip(instance.crew, places, strict=True)]
    return replace(case, instance=replace(instance, crew=tuple(crew), requests=tuple(requests)))


def with_crew_rules(case: Case) -> Case:
    """Where pairings have several seats."""
    if case.feature != "bases and ranks":
        return case
    pair = [each.id for each in case.instance.crew[:2]]
    added = from_tables({"on_board": {"qualification": "Q", "at_least": 1}, "apart": {"crew": pair}}, True)
    return replace(case, instance=replace(case.instance, rules=(*case.instance.rules, *added)))


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str) and value:
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for each in value.values() if isinstance(value, Mapping) else value:
            yield from _texts(each)


def with_names(case: Case, parameters: Mapping[str, object]) -> Case:
    """Each text among a rule's parameters becomes a member's id, and a qualification of some."""
    draw, instance = random.Random(case.seed), case.instance
    texts = list(dict.fromkeys(_texts(parameters)))
    unnamed = [each.id for each in instance.crew if each.id not in texts]
    ids = dict(zip(unnamed, (each for each in texts if each not in instance.member_by_id), strict=False))
    crew = [
        replace(
            each,
            id=ids.get(each.id, each.id),
            qualifications=each.qualifications.union(text for text in texts if draw.random() < 0.4),
        )
        for each in instance.crew
    ]
    published = tuple(Assignment(pairing, ids.get(member, member)) for pairing, member in case.published)
    return replace(case, instance=replace(instance, crew=tuple(crew), pins=()), published=published)


def _pairing(draw: random.Random, name: str, day: int, timed: bool, clock: Clock) -> Pairing:
    start = day * MINUTES_PER_DAY + (draw.randrange(0, MINUTES_PER_DAY, 5) if timed else 0)
    minutes = draw.choice([300, 540, 780, 1800, 3100]) if timed else draw.randint(1, 3) * MINUTES_PER_DAY
    end, flying = start + minutes, draw.uniform(0.5, 0.7) if minutes < 900 else draw.uniform(0.15, 0.3)
    block = tuple(round(60 * hours) / 60 for hours in hours_by_day([(start, end)], start, end, flying, clock))
    return Pairing(
        id=name,
        start=start,
        end=end,
        workload=round(sum(block) + draw.uniform(0, 8), 2),
        perdiem=round(minutes * draw.uniform(1, 2)),
        block_by_day=block,
        duty_by_day=tuple(1.25 * hours for hours in block) if timed else (),
        last_duty_minutes=min(minutes, 660) if timed else None,
        duties=_duties(start, end) if timed else (),
        clock=clock,
    )


def _duties(start: int, end: int) -> tuple[Duty, ...]:
    """Up to 11 hours from the report, and as much up to the release."""
    spans = [(start, end)] if end - start < 2 * 660 else [(start, start + 660), (end - 660, end)]
    return tuple(
        Duty(report=report, release=release, fdp_end=release - 30, sectors=2) for report, release in spans
    )


def _with_terms(draw: random.Random, member: Member, days: int) -> Member:
    first = draw.randrange(days)
    return replace(
        member,
        fte=draw.choice([1.0, 1.0, 0.5, 0.75]),
        leave=((first, first + draw.randrange(4)),) if draw.random() < 0.5 else (),
        prior_workload=round(draw.uniform(0, 15), 2),
        prior_perdiem=round(draw.uniform(0, 2000)),
    )


def _legal_sample(draw: random.Random, instance: Instance, size: int) -> tuple[Assignment, ...]:
    chosen: list[Assignment] = []
    for pairing in draw.sample(instance.pairings, size):
        tried = [*chosen, Assignment(pairing.id, draw.choice(instance.crew).id)]
        if check(instance, tried).legal:
            chosen = tried
    return tuple(chosen)
