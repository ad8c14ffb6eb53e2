"""The best roster of a tiny instance, by trying every one against the plain checker."""

from itertools import combinations, product

import rosterx
from rosterx._checking.checker import line_breaches
from rosterx._model.fairness import measure
from rosterx._model.suitability import seat_rank


def legal_rosters(instance):
    """Every legal roster, complete or not. Only for the rules that explain their breaches."""
    crews = [_crews(instance, pairing) for pairing in instance.pairings]
    verdicts = {}

    def allowed(member, line):
        key = member.id, tuple(pairing.id for pairing in line)
        if key not in verdicts:
            in_order = sorted(line, key=lambda pairing: pairing.start)
            verdicts[key] = not any(line_breaches(instance, member, in_order))
        return verdicts[key]

    for choice in product(*crews):
        flown = list(zip(instance.pairings, choice, strict=True))
        if all(
            allowed(member, [each for each, crew in flown if member.id in crew]) for member in instance.crew
        ):
            roster = [rosterx.Assignment(pairing.id, member) for pairing, crew in flown for member in crew]
            if set(instance.pins) <= set(roster):
                yield roster


def _crews(instance, pairing):
    by_rank = []
    for rank, count in pairing.needs:
        fitting = [member.id for member in instance.crew if seat_rank(pairing, member) == rank]
        by_rank.append([group for size in range(count + 1) for group in combinations(fitting, size)])
    return [sum(groups, ()) for groups in product(*by_rank)]


def best_by_brute_force(instance, figure="total_sd"):
    """(the fewest open seats, the least `figure` among the rosters that leave so few)."""
    rosters = list(legal_rosters(instance))
    most = max(map(len, rosters))
    least = min(getattr(measure(instance, each).overall, figure) for each in rosters if len(each) == most)
    return sum(count for pairing in instance.pairings for _, count in pairing.needs) - most, least
