"""The built-in techniques, and the neighborhoods, acceptances and objectives that they are made of."""

from rosterx import Acceptance, Neighborhood, Objective, Technique, hookimpl
from rosterx.plugins.search.annealing import Anneal, Annealing, Late, LateAcceptance
from rosterx.plugins.search.climbing import Climb, HillClimbing, NoWorse
from rosterx.plugins.search.covering import Cooling, Cover, Eject, OpenSeats
from rosterx.plugins.search.crediting import ReachCredit, Shortfall
from rosterx.plugins.search.greedy import (
    Ascending,
    AscendingOrder,
    Descending,
    DescendingOrder,
    Direct,
    DirectOrder,
    HighDistribution,
    HighToLow,
)
from rosterx.plugins.search.objectives import Both, Perdiem, Weighted, Workload
from rosterx.plugins.search.redivide import Redivide
from rosterx.plugins.search.replanning import Rebalance, Restore, Revise
from rosterx.plugins.search.simple_moves import Exchange, Relocate, Swap
from rosterx.plugins.search.spread import Range


@hookimpl
def rosterx_techniques() -> list[type[Technique]]:
    greedy = [Direct, Descending, Ascending, HighDistribution]
    return [*greedy, HillClimbing, Anneal, LateAcceptance, Cover, Restore, Rebalance, ReachCredit]


@hookimpl
def rosterx_neighborhoods() -> list[type[Neighborhood]]:
    greedy = [DirectOrder, DescendingOrder, AscendingOrder, HighToLow]
    return [*greedy, Relocate, Swap, Exchange, Redivide, Eject, Revise]


@hookimpl
def rosterx_acceptances() -> list[type[Acceptance]]:
    return [NoWorse, Climb, Annealing, Late, Cooling]


@hookimpl
def rosterx_objectives() -> list[type[Objective]]:
    return [Both, Workload, Perdiem, Weighted, Range, OpenSeats, Shortfall]
