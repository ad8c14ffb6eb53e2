"""The most that each member could gain from a line of their own, if seats had prices. It is compiled.

Dynamic programming, with a charge in place of each budget, tells the most that can follow each seat. Guided
by that, branch and bound finds the best line within the budgets and limits. If it runs out of effort, the
most hopeful branch still open stands for the line, so the figure is never too low.
"""

import heapq
import math

from rosterx._plugins.views.calls import call_for_number, inlined
from rosterx._plugins.views.search import aim
from rosterx._plugins.views.struct import FloatTable
from rosterx._solving.bound.pricing import Pricing

LEVELS = (0.0, 0.4, 0.65, 0.85, 1.0, 1.2, 1.6, 2.5)
"""Of the member's charge for a budget. Every level gives a bound, and the least is taken."""
MARGIN = 1e-9
"""Far more than the relative error of any sum here."""
_WIDTH = len(LEVELS)
_BEFORE_ALL = -(2**31)
_AFTER_ALL = 2**31


def price_lines(pricing: Pricing) -> None:
    for member in range(pricing.first_member, pricing.end_of_members):
        count, bonus = _find_options(pricing, member)
        _look_ahead(pricing, member, count)
        best, most = _branch(pricing, member, count)
        pricing.total += most - bonus + 2 * MARGIN * abs(most)
        pricing.unsettled += most - best
        for at in range(pricing.kept_length[member]):
            pricing.taken[pricing.kept[member, at]] += 1
            pricing.price[pricing.kept[member, at]] += pricing.step
        for row in range(len(pricing.price) if pricing.step else 0):
            pricing.price[row] -= pricing.fall[row]


def _find_options(pricing: Pricing, member: int) -> tuple[int, float]:
    """How many there are, and the bonus for pins, which is so large that the best line has them all."""
    worth, gain, rows = pricing.worth, pricing.gain, len(pricing.seat)
    for wish in range(pricing.first_wish[member], pricing.first_wish[member + 1]):
        points = pricing.wish_points[wish]
        for at in range(pricing.wish_matches[wish, 0], pricing.wish_matches[wish, 1]):
            worth[pricing.matches[at]] += points
    for row in range(rows if pricing.bidding else 0):
        if worth[pricing.place[row]] > pricing.price[row] and pricing.state.suits(member, pricing.seat[row]):
            pricing.price[row] = worth[pricing.place[row]]
    bonus, pins = 0.0, range(pricing.first_pin[member], pricing.first_pin[member + 1])
    if len(pins):
        for row in range(rows):
            bonus += 2 * abs(worth[pricing.place[row]] - pricing.price[row])
        bonus += 2 * _rested(pricing, member, _BEFORE_ALL, _AFTER_ALL) + pricing.least_charge[0]
        for pin in pins:
            worth[pricing.pins[pin]] += bonus
    count = 0
    for row in range(rows):
        gain[row] = worth[pricing.place[row]] - pricing.price[row]
        pricing.first_option[row], pricing.options[count] = count, row
        count += gain[row] > 0
    pricing.first_option[rows] = count
    for place in range(len(worth)):
        worth[place] = 0.0
    return count, bonus * len(pins)


@inlined
def _rested(pricing: Pricing, member: int, after: int, before: int) -> float:
    """The points of the runs between two days."""
    points = 0.0
    for run in range(pricing.first_run[member], pricing.first_run[member + 1]):
        if after < pricing.runs[run, 0] and pricing.runs[run, 1] < before:
            points += pricing.run_points[run]
    return points


@inlined
def _follow(pricing: Pricing, member: int, into: int, day: int, first_row: int) -> None:
    """Write down the most that can follow work that ends on `day`: at once, or after some runs off."""
    table, best, option = pricing.with_option, pricing.from_option, pricing.first_option[first_row]
    for column in range(table.shape[1]):
        table[into, column] = best[option, column]
    points = 0.0
    for run in range(pricing.first_run[member], pricing.first_run[member + 1]):
        if day < pricing.runs[run, 0]:
            points += pricing.run_points[run]
            option = pricing.first_option[max(first_row, pricing.first_row_from[pricing.runs[run, 1] + 1])]
            for column in range(table.shape[1]):
                table[into, column] = max(table[into, column], points + best[option, column])


def _look_ahead(pricing: Pricing, member: int, count: int) -> None:
    table, best, charges, budgets = (
        pricing.with_option,
        pricing.from_option,
        pricing.charges,
        pricing.uses.shape[1],
    )
    for column in range(len(charges)):
        charges[column] = pricing.charge[member, column // _WIDTH] * LEVELS[column % _WIDTH]
        best[count, column] = 0.0
    for option in range(count - 1, -1, -1):
        row = pricing.options[option]
        seat = pricing.seat[row]
        gain = pricing.gain[row] if pricing.state.suits(member, seat) else -math.inf
        _follow(pricing, member, option, pricing.state.last_day[seat], pricing.next_row[row])
        for budget in range(budgets):
            use = pricing.uses[row, budget]
            for level in range(_WIDTH):
                column = budget * _WIDTH + level
                table[option, column] += gain - charges[column] * use
                best[option, column] = max(best[option + 1, column], table[option, column])
    _follow(pricing, member, count, _BEFORE_ALL, 0)
    for budget in range(budgets):
        least, factor = math.inf, 1.0
        for column in range(budget * _WIDTH, (budget + 1) * _WIDTH):
            bound = table[count, column] + charges[column] * pricing.rooms[member, budget]
            if bound < least:
                least, factor = bound, max(LEVELS[column % _WIDTH], LEVELS[1])
        pricing.charge[member, budget] = max(
            pricing.charge[member, budget] * factor, pricing.least_charge[budget]
        )


@inlined
def _hope(pricing: Pricing, table: FloatTable, option: int, node: int) -> float:
    """The least of the bounds in a table, for the room that a node has left."""
    least = math.inf
    for budget in range(pricing.uses.shape[1]):
        left = pricing.left[node, budget]
        for level in range(_WIDTH):
            column = budget * _WIDTH + level
            least = min(least, table[option, column] + pricing.charges[column] * left)
    return least


def _branch(pricing: Pricing, member: int, count: int) -> tuple[float, float]:
    """What the best line found gains, and the most that any can. A node is a legal line that may yet grow."""
    state, left, budgets = pricing.state, pricing.left, pricing.uses.shape[1]
    for at in range(pricing.kept_length[member]):
        pricing.trial[at] = pricing.kept[member, at]
    best = _keep_if_better(pricing, member, pricing.kept_length[member], -math.inf)
    for budget in range(budgets):
        left[0, budget] = pricing.rooms[member, budget]
    waiting, node, length, day, first, work = [(math.inf, 0, 0)], 0, 0, _BEFORE_ALL, 0, 0
    while True:
        gained = pricing.gained[node]
        at_rest = gained + _rested(pricing, member, day, _AFTER_ALL)
        if at_rest > best:
            best = _keep_if_better(pricing, member, length, best)
        enough, chosen, chosen_hope = best * (1 + MARGIN) if best > 0 else best, -1, -math.inf
        for option in range(first, count):
            work += 1
            if option % _WIDTH == 0 and at_rest + _hope(pricing, pricing.from_option, option, node) <= enough:
                break
            hope, row = _hope(pricing, pricing.with_option, option, node), pricing.options[option]
            if at_rest + hope <= enough:
                continue
            hope += gained + _rested(pricing, member, day, state.first_day[pricing.seat[row]])
            fits = hope > enough
            for budget in range(budgets):
                fits = fits and pricing.uses[row, budget] <= left[node, budget]
            if fits:
                if hope > chosen_hope:
                    hope, chosen_hope, row, chosen = chosen_hope, hope, chosen, row
                if row >= 0:
                    heapq.heappush(waiting, (-hope, node, row))
        # To follow the best branch to its end finds good lines early.
        parent, node = node, node + 1
        while True:
            if chosen < 0:
                hope, parent, chosen = heapq.heappop(waiting)
                if -hope <= enough or work > pricing.effort or node + len(pricing.trial) >= len(left):
                    return best, max(best, -hope)
            pricing.parent[node], pricing.added[node] = parent, chosen
            length, work = _trace(pricing, node), work + _WIDTH
            if _allowed(pricing, member, length):
                break
            chosen = -1
        day = state.last_day[pricing.seat[pricing.added[parent]]] if parent else _BEFORE_ALL
        between = _rested(pricing, member, day, state.first_day[pricing.seat[chosen]])
        pricing.gained[node] = pricing.gained[parent] + between + pricing.gain[chosen]
        for budget in range(budgets):
            left[node, budget] = left[parent, budget] - pricing.uses[chosen, budget]
        day, first = state.last_day[pricing.seat[chosen]], pricing.first_option[pricing.next_row[chosen]]


def _trace(pricing: Pricing, node: int) -> int:
    """Make the node's line the trial, and return its length."""
    length, at = 0, node
    while at:
        length, at = length + 1, pricing.parent[at]
    for position in range(length - 1, -1, -1):
        pricing.trial[position], node = pricing.added[node], pricing.parent[node]
    return length


def _allowed(pricing: Pricing, member: int, length: int) -> bool:
    for at in range(length):
        pricing.line_seats[at] = pricing.seat[pricing.trial[at]]
    aim(pricing.line, member, 0, length)
    for rule in range(len(pricing.limits)):
        if not call_for_number(
            pricing.limits[rule, 0], pricing.limits[rule, 1], (pricing.roster, pricing.line)
        ):
            return False
    return True


def _keep_if_better(pricing: Pricing, member: int, length: int, best: float) -> float:
    """Returns the new best. Here a span earns nothing unless all its runs are free."""
    state, runs, gained = pricing.state, pricing.runs, 0.0
    own = range(pricing.first_run[member], pricing.first_run[member + 1])
    for run in own:
        pricing.spoilt[runs[run, 2]] = False
    for at in range(length):
        seat = pricing.seat[pricing.trial[at]]
        gained += pricing.gain[pricing.trial[at]]
        for run in own:
            if state.first_day[seat] <= runs[run, 1] and runs[run, 0] <= state.last_day[seat]:
                pricing.spoilt[runs[run, 2]] = True
    for run in own:
        gained += 0.0 if pricing.spoilt[runs[run, 2]] else pricing.run_points[run]
    if gained > best:
        for at in range(length):
            pricing.kept[member, at] = pricing.trial[at]
        pricing.kept_length[member] = length
    return max(gained, best)
