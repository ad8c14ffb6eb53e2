"""What the moves and the acceptance on wishes share."""

import numpy as np

from rosterx import NOBODY, Context, Random, Roster, Wishes

AIMED_SHARE = 0.7
"""The other draws are blind, which is how a day off is won and an avoided pairing passed on."""
MEMBERS_SAMPLED, SEATS_SAMPLED = 100, 300


def in_need(roster: Roster, random: Random) -> tuple[int, int]:
    """A member to act for, and a seat of somebody else's that they want, or -1."""
    wishes = roster.wishes
    # In a member's turn the others keep trading too, so that room is made.
    in_turn = wishes.turn != NOBODY and random.below(2) == 0
    member = wishes.turn if in_turn else random.below(roster.crew_count)
    seat = wishes.wanted(member, random) if random.uniform() < AIMED_SHARE else -1
    if seat >= 0 and (roster.holder(seat) == member or roster.holder(seat) == NOBODY):
        seat = -1
    return member, seat


def spoiled_by_line(roster: Roster, member: int) -> int:
    spoiled = 0
    for seat in roster.line(member):
        spoiled |= roster.wishes.spoils(member, seat)
    return spoiled


def worth_of_spans(wishes: Wishes, member: int, spans: int) -> int:
    """Of those whose bits are set."""
    worth = 0
    for span in range(wishes.span_count(member) if spans else 0):
        worth += wishes.span_worth(member, span) * (spans >> span & 1)
    return worth


def unit_prices(context: Context) -> np.ndarray:
    """By member, what a unit is worth to the objective halfway between their worst and their best."""
    wishes = context.roster.wishes
    middles = (
        (each, (wishes.worst(each) + wishes.best(each)) / 2) for each in range(context.roster.crew_count)
    )
    return np.array([wishes.cost(each, middle) - wishes.cost(each, middle + 1) for each, middle in middles])


def wish_sizes(context: Context) -> tuple[float, float]:
    """What a small and a large wish are worth to the objective: the quartiles, in a sample."""
    roster, wishes, prices, sizes = context.roster, context.roster.wishes, unit_prices(context), []
    asking = [each for each in np.flatnonzero(prices > 0).tolist() if wishes.best(each) > wishes.worst(each)]
    seats = range(0, roster.seat_count, roster.seat_count // SEATS_SAMPLED + 1)
    for member in asking[:: len(asking) // MEMBERS_SAMPLED + 1]:
        units = [abs(wishes.worth(member, seat)) for seat in seats]
        units += [wishes.span_worth(member, span) for span in range(wishes.span_count(member))]
        units = [each for each in units if each] or [1]
        sizes.append(np.quantile(units, [0.25, 0.75]) * prices[member])
    return (np.quantile(sizes, 0.25, axis=0)[0], np.quantile(sizes, 0.75, axis=0)[1]) if sizes else (0.0, 0.0)
