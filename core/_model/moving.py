"""Puts a pairing at another time, or on another clock, and counts its hours by day afresh."""

from collections.abc import Sequence
from dataclasses import replace

from rosterx._model.clock import Clock, hours_by_day
from rosterx._model.instance import Instance, Pairing


def moved(pairing: Pairing, clock: Clock, minutes: int = 0, days: int = 0) -> Pairing:
    """The pairing `minutes` later on the axis of `clock`, whose days are numbered `days` higher."""
    first_day = pairing.first_day + days
    if pairing.last_duty_minutes is None:
        # A day table gives days and no times, so it is the days that stay.
        start, end = clock.minute(first_day), clock.minute(pairing.last_day + days + 1)
        return replace(pairing, start=start, end=end, clock=clock)
    if not (minutes or days) and pairing.clock is clock:
        return pairing
    start, end = pairing.start + minutes, pairing.end + minutes
    legs, duties = pairing.legs, pairing.duties
    if minutes:
        legs = tuple(
            replace(leg, departure=leg.departure + minutes, arrival=leg.arrival + minutes) for leg in legs
        )
        duties = tuple(
            replace(
                duty,
                report=duty.report + minutes,
                release=duty.release + minutes,
                fdp_end=None if duty.fdp_end is None else duty.fdp_end + minutes,
            )
            for duty in duties
        )
    block_by_day, duty_by_day = pairing.block_by_day, pairing.duty_by_day
    midnights = range(pairing.first_day, pairing.last_day + 2)
    if any(pairing.clock.minute(day) + minutes != clock.minute(day + days) for day in midnights):
        first, last = clock.day(start), clock.day(end - 1)
        block_by_day, duty_by_day = (
            refit(each, first_day, first, last) for each in (block_by_day, duty_by_day)
        )
        if legs:
            flights = [(leg.departure, min(leg.arrival, end)) for leg in legs if not leg.deadhead]
            block_by_day = hours_by_day(flights, start, end, clock=clock)
        if duties:
            duty_by_day = hours_by_day(
                [(each.report, each.release) for each in duties], start, end, clock=clock
            )
    return replace(
        pairing,
        start=start,
        end=end,
        legs=legs,
        duties=duties,
        block_by_day=block_by_day,
        duty_by_day=duty_by_day,
        clock=clock,
    )


def on_one_clock(instance: Instance, clock: Clock) -> Instance:
    """With all that it holds on this clock."""

    def placed(pairings: Sequence[Pairing]) -> tuple[Pairing, ...]:
        return tuple(each if each.clock == clock else moved(each, clock) for each in pairings)

    crew = tuple(
        replace(each, clock=clock, history=placed(each.history), ground_duties=placed(each.ground_duties))
        for each in instance.crew
    )
    return replace(instance, clock=clock, pairings=placed(instance.pairings), crew=crew)


def refit(hours: Sequence[float], counted_from: int, first_day: int, last_day: int) -> tuple[float, ...]:
    """Hours by day that were counted on another clock, on the days that they now touch."""
    fitted = [0.0] * (last_day - first_day + 1)
    for day, amount in enumerate(hours, counted_from):
        fitted[min(max(day, first_day), last_day) - first_day] += amount
    return tuple(fitted) if hours else ()
