"""Requests, and small random instances that have them."""

import random

from rosterx import Conditions, Member, Request

from builders import instance, trip


def fly(crew, *pairings, points=1):
    return Request(str(crew), "fly", Conditions(pairing=pairings), points)


def avoid(crew, *pairings, points=1):
    return Request(str(crew), "avoid", Conditions(pairing=pairings), points)


def off(crew, *days, points=1):
    return Request(str(crew), "off", Conditions(dates=days), points)


def wishing(seed, crew_count=None, pairing_count=None, days=None):
    """Tiny unless told otherwise, and often too tight to cover."""
    draw = random.Random(seed)
    crew_count = crew_count or draw.randint(2, 3)
    days = days or draw.randint(5, 9)
    pairings = [
        trip(
            f"P{number}",
            draw.randrange(days),
            draw.randint(1, 3),
            block=draw.randint(3, 12),
            workload=draw.randint(3, 9),
            perdiem=draw.randint(3, 9),
        )
        for number in range(pairing_count or draw.randint(4, 12 - 2 * crew_count))
    ]
    places = draw.sample(range(1, crew_count + 1), crew_count)
    crew = [Member(id=f"C{number}", seniority=place) for number, place in enumerate(places)]
    most = round(sum(each.block_hours for each in pairings) / crew_count * draw.uniform(1.1, 1.5))
    rules = draw.choice([{"credit": [{"max_hours": most}]}, {"days_off": [{"days": 5, "off": 1}]}])
    requests = []
    for member in crew:
        for _ in range(draw.randint(0 if requests else 1, 4)):
            day, points = draw.randrange(days), draw.choice([1, 1, 2, 5, 30])
            wishes = [
                off(member.id, *range(day, day + draw.randint(1, 3)), points=points),
                fly(member.id, draw.choice(pairings).id, points=points),
                Request(
                    member.id, draw.choice(["fly", "avoid"]), Conditions(days=(draw.randint(1, 3),)), points
                ),
            ]
            requests.append(draw.choice(wishes))
    return instance(pairings, crew, rules, requests=tuple(requests))
