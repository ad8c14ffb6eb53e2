"""Small, varied instances made from a seed. Every ten seeds in a row cover all the features."""

import random
from dataclasses import dataclass, replace

from rosterx._checking.checker import check
from rosterx._checking.rulebook import from_tables
from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._model.instance import Assignment, Duty, Instance, Member, Pairing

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
    pairings = [_pairing(draw, f"P{number}", draw.randrange(days), timed) for number in range(pairing_count)]
    crew = [Member(id=f"C{number}") for number in range(few.get(feature, crew_count))]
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
            replace(each, history=(_pairing(draw, f"H{each.id}", -draw.randint(1, 3), timed),))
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
    )
    if feature == "history and pins":
        instance = replace(instance, pins=_legal_sample(draw, instance, pairing_count // 5))
    published = (
        _legal_sample(draw, instance, pairing_count * 3 // 4) if feature == "a published roster" else ()
    )
    return Case(seed, feature, instance, published)


def _pairing(draw: random.Random, name: str, day: int, timed: bool) -> Pairing:
    start = day * MINUTES_PER_DAY + (draw.randrange(0, MINUTES_PER_DAY, 5) if timed else 0)
    minutes = draw.choice([300, 540, 780, 1800, 3100]) if timed else draw.randint(1, 3) * MINUTES_PER_DAY
    end, flying = start + minutes, draw.uniform(0.5, 0.7) if minutes < 900 else draw.uniform(0.15, 0.3)
    edges = [start, *range((day + 1) * MINUTES_PER_DAY, end, MINUTES_PER_DAY), end]
    block = tuple(round((edges[at + 1] - edges[at]) * flying) / 60 for at in range(len(edges) - 1))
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
