"""The built-in techniques, and the neighborhoods, acceptances and objectives that they are made of."""

from rosterx import Acceptance, Neighborhood, Objective, Technique, hookimpl
from rosterx.plugins.search import climbing, greedy, objectives, simple_moves


@hookimpl
def rosterx_techniques() -> list[type[Technique]]:
    return [
        greedy.Direct,
        greedy.Descending,
        greedy.Ascending,
        greedy.HighDistribution,
        climbing.HillClimbing,
    ]


@hookimpl
def rosterx_neighborhoods() -> list[type[Neighborhood]]:
    return [
        greedy.DirectOrder,
        greedy.DescendingOrder,
        greedy.AscendingOrder,
        greedy.HighToLow,
        simple_moves.Relocate,
        simple_moves.Swap,
        simple_moves.Exchange,
    ]


@hookimpl
def rosterx_acceptances() -> list[type[Acceptance]]:
    return [climbing.NoWorse, climbing.Climb]


@hookimpl
def rosterx_objectives() -> list[type[Objective]]:
    return [objectives.Both, objectives.Workload, objectives.Perdiem, objectives.Weighted]
