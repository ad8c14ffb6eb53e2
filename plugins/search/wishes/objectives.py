"""Three ways to award requests."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from rosterx import Context, InputError, Instance, Member, WishObjective, compiled, parameter

LAST_IN_LINE = 2**62


def _satisfaction_per_unit(context: Context) -> np.ndarray:
    """By member; 0 if nothing is at stake."""
    wishes, members = context.roster.wishes, range(context.roster.crew_count)
    width = np.array([wishes.best(each) - wishes.worst(each) for each in members])
    per_unit: np.ndarray = np.divide(1, width, out=np.zeros(len(width)), where=width > 0)
    return per_unit


@compiled
class Points(WishObjective):
    """The most points in all."""

    def prices(self, context: Context) -> tuple[ArrayLike, ArrayLike]:
        members = range(context.roster.crew_count)
        return [context.roster.wishes.points_per_unit(each) for each in members], np.zeros(len(members))


@compiled
class FairShare(WishObjective):
    """Raises everybody's satisfaction, and most that of those who have least. The default with requests."""

    default_tolerance: ClassVar[float | None] = 10.0
    tilt: float = parameter(
        4.0, help="how many times more a gain counts at satisfaction 0 than at 1", low=1, high=1000
    )
    memory: float = parameter(
        4.0,
        help="how many times more one who had nothing before counts than one who had all",
        low=1,
        high=1000,
    )

    def prices(self, context: Context) -> tuple[ArrayLike, ArrayLike]:
        known = [
            each.prior_satisfaction for each in context.instance.crew if each.prior_satisfaction is not None
        ]
        usual = float(np.mean(known or [0]))
        before = np.array(
            [
                usual if each.prior_satisfaction is None else each.prior_satisfaction
                for each in context.members
            ]
        )
        weight, per_unit = self.memory ** (usual - before), _satisfaction_per_unit(context)
        return weight * per_unit, weight * (self.tilt - 1) / 2 * per_unit**2


@compiled
class Seniority(WishObjective):
    """No gain for juniors outweighs any loss for a senior."""

    def turns(self, members: Sequence[Member]) -> Sequence[int]:
        known = [LAST_IN_LINE if each.seniority is None else each.seniority for each in members]
        return sorted(range(len(members)), key=known.__getitem__)

    def check(self, instance: Instance) -> None:
        crew, asking = instance.crew, {each.crew for each in instance.requests}
        if unknown := [each.id for each in crew if each.seniority is None and each.id in asking]:
            more = f" and {len(unknown) - 1:,} more" if len(unknown) > 1 else ""
            raise InputError(
                f"The objective seniority needs the seniority of all who have requests, and lacks that of "
                f"{unknown[0]}{more}. Give the crew table a column of seniority, or of hire dates."
            )

    def prices(self, context: Context) -> tuple[ArrayLike, ArrayLike]:
        """The turns decide. The score only sums up: satisfaction, weighted from 1 down to 0.1 by place."""
        crew = context.instance.crew
        weight = {
            crew[number].id: 1 - 0.9 * place / len(crew) for place, number in enumerate(self.turns(crew))
        }
        return _satisfaction_per_unit(context) * [weight[each.id] for each in context.members], np.zeros(
            len(context.members)
        )
