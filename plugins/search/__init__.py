"""The built-in techniques, and the neighborhoods, acceptances and objectives that they are made of."""

from rosterx import Acceptance, Construction, Neighborhood, Objective, Selection, Technique, hookimpl
from rosterx.plugins.search.alns import Alns, Rebuild
from rosterx.plugins.search.annealing import Anneal, Annealing, Late, LateAcceptance
from rosterx.plugins.search.climbing import Climb, HillClimbing, NoWorse
from rosterx.plugins.search.constructions import Deal, LargestFirst
from rosterx.plugins.search.covering import Cooling, Cover, Eject, OpenSeats, Pack
from rosterx.plugins.search.crediting import ReachCredit, Shortfall
from rosterx.plugins.search.evenness import Evenness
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
from rosterx.plugins.search.iterated import Iterated, Kicks
from rosterx.plugins.search.objectives import Both, Perdiem, Weighted, Workload
from rosterx.plugins.search.redivide import Redivide
from rosterx.plugins.search.replanning import Rebalance, Restore, Revise
from rosterx.plugins.search.selections import Adaptive, Fixed
from rosterx.plugins.search.simple_moves import Exchange, Relocate, Swap
from rosterx.plugins.search.spread import Range
from rosterx.plugins.search.tabu import Tabu, TabuList
from rosterx.plugins.search.wishes.award import Award, ByWish
from rosterx.plugins.search.wishes.bargain import Bargain
from rosterx.plugins.search.wishes.claim import Claim, Settle
from rosterx.plugins.search.wishes.market import Market
from rosterx.plugins.search.wishes.objectives import FairShare, Points, Seniority


@hookimpl
def rosterx_techniques() -> list[type[Technique]]:
    greedy = [Direct, Descending, Ascending, HighDistribution]
    return [
        *greedy,
        HillClimbing,
        Anneal,
        LateAcceptance,
        Tabu,
        Alns,
        Iterated,
        Award,
        Cover,
        Restore,
        Rebalance,
        ReachCredit,
        Settle,
    ]


@hookimpl
def rosterx_neighborhoods() -> list[type[Neighborhood]]:
    greedy = [DirectOrder, DescendingOrder, AscendingOrder, HighToLow]
    by_wishes = [Bargain, Market, Claim]
    return [*greedy, Relocate, Swap, Exchange, Redivide, Rebuild, Eject, Pack, Revise, *by_wishes]


@hookimpl
def rosterx_acceptances() -> list[type[Acceptance]]:
    return [NoWorse, Climb, Annealing, Late, Cooling, TabuList, Kicks, ByWish]


@hookimpl
def rosterx_objectives() -> list[type[Objective]]:
    return [
        Both,
        Workload,
        Perdiem,
        Weighted,
        Range,
        Evenness,
        OpenSeats,
        Shortfall,
        FairShare,
        Seniority,
        Points,
    ]


@hookimpl
def rosterx_selections() -> list[type[Selection]]:
    return [Fixed, Adaptive]


@hookimpl
def rosterx_constructions() -> list[type[Construction]]:
    return [Deal, LargestFirst]
