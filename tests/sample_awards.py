"""Rosters with requests, made by hand."""

from datetime import date

from rosterx import Assignment, Conditions, Member, Request, Result, check
from rosterx._model.result import OpenSeat

from builders import instance, trip

MARCH = date(2027, 3, 1)


def off(crew, *days, points=1.0, **more):
    return Request(crew, "off", Conditions(dates=days, **more), points)


def fly(crew, *pairings, points=1.0, **more):
    return Request(crew, "fly", Conditions(pairing=pairings, **more), points)


def avoid(crew, *pairings, points=1.0, **more):
    return Request(crew, "avoid", Conditions(pairing=pairings, **more), points)


def awarded(problem, roster, objective="points", **more):
    """`roster` is a list of pairs, or a text such as "A:1 B:2"."""
    pairs = [each.split(":") for each in roster.split()] if isinstance(roster, str) else roster
    assignments = tuple(Assignment(*each) for each in pairs)
    short = tuple(OpenSeat(pairing=each.pairing, reason="") for each in check(problem, assignments).missing)
    return Result(
        instance=problem,
        assignments=assignments,
        unassigned=short,
        initial=assignments,
        plugin="by hand",
        objective=objective,
        **more,
    )


def two_pools(**more):
    """Twelve at one base and two at another, each with a trip of their own and a wish that no other has."""
    crew = [Member(id=f"m{n}", base="BKK" if n < 12 else "CNX") for n in range(14)]
    trips = [trip(f"T{n}", n, base=each.base, extra={"hotel": f"secret{n}x"}) for n, each in enumerate(crew)]
    wishes = [
        fly(each.id, columns=(("hotel", (f"secret{n - n % 2}x", f"own{n}x")),), points=7000 + n)
        for n, each in enumerate(crew)
    ]
    notes = ("requests.csv: no pairing has hotel 'own3x'.",)
    problem = instance(trips, crew, requests=tuple(wishes), start=MARCH, notes=notes)
    return awarded(problem, [(f"T{n}", each.id) for n, each in enumerate(crew)], **more)
