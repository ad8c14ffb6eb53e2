"""Small instances built straight from the model, for tests that are not about reading files."""

from rosterx import Instance, Member, Pairing
from rosterx._checking.rulebook import read_rules

DAY = 1440


def trip(name, day, days=1, block=1.0, workload=1.0, perdiem=1.0, **more):
    """A pairing of whole days, with `day` counted from 0."""
    return Pairing(
        id=str(name),
        start=day * DAY,
        end=(day + days) * DAY,
        workload=workload,
        perdiem=perdiem,
        block_by_day=(block / days,) * days,
        **more,
    )


def duty(name, start, minutes, **more):
    """A pairing of one duty, all of it flown, with times in minutes."""
    end = start + minutes
    hours = tuple(
        (min(end, (day + 1) * DAY) - max(start, day * DAY)) / 60
        for day in range(start // DAY, (end - 1) // DAY + 1)
    )
    figures = {"workload": minutes / 60, "perdiem": minutes / 60, "last_duty_minutes": minutes} | more
    return Pairing(id=str(name), start=start, end=end, block_by_day=hours, duty_by_day=hours, **figures)


def instance(pairings, crew=2, rules=(), **more):
    if isinstance(crew, int):
        crew = [Member(id=str(number + 1)) for number in range(crew)]
    rules_name, rule_objects = read_rules(rules)
    figures = {
        "name": "made-up",
        "days": max((pairing.last_day + 1 for pairing in pairings), default=1),
        "largest_workload": max((pairing.workload for pairing in pairings), default=0),
        "largest_perdiem": max((pairing.perdiem for pairing in pairings), default=0),
    } | more
    return Instance(
        pairings=tuple(pairings), crew=tuple(crew), rules=rule_objects, rules_name=rules_name, **figures
    )
