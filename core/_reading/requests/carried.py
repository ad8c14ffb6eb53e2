"""What earlier results hand on: their requests to a replanning, and their satisfaction to the next period."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from functools import cache

from rosterx._model.instance import Instance, Member
from rosterx._model.requests import Conditions, Request
from rosterx._model.result import Result
from rosterx._reading.crew.days import first_day_of
from rosterx._reading.faults import some

LENDER = "lender_of_requests"
"""Among the arguments, the published instance. Apart from `requests`, so that a sheet is still read."""


def inherited_requests(earlier: Instance, instance: Instance, notes: list[str]) -> tuple[Request, ...]:
    """Of those who are still crew, and counted from the new day 1."""
    days = first_day_of(earlier, instance)

    @cache
    def recounted(conditions: Conditions) -> Conditions:
        return replace(conditions, dates=tuple(day + days for day in conditions.dates))

    kept = [each for each in earlier.requests if each.crew in instance.member_by_id]
    if kept:
        gone = sorted({each.crew for each in earlier.requests} - instance.member_by_id.keys())
        less = f", but for those of {some(gone)}, who are no longer crew" * bool(gone)
        notes.append(f"The published result's requests still hold{less}. --requests replaces them.")
    return tuple(each._replace(conditions=recounted(each.conditions)) if days else each for each in kept)


def with_satisfaction(crew: Iterable[Member], results: Sequence[Result]) -> tuple[Member, ...]:
    """Each period counts as much as all those before it. A member's own figure wins."""
    priors: dict[str, float] = {}
    for result in sorted(results, key=lambda each: each.instance.start or date.min):
        for member in result.instance.crew:
            if member.prior_satisfaction is not None:
                priors[member.id] = member.prior_satisfaction
        awards = result.audit.awards if result.instance.requests else None
        for id, satisfaction in awards.satisfaction.items() if awards else ():
            priors[id] = (priors.get(id, satisfaction) + satisfaction) / 2
    return tuple(
        replace(each, prior_satisfaction=priors[each.id])
        if each.prior_satisfaction is None and each.id in priors
        else each
        for each in crew
    )
