"""Work with real duties and a local clock, for tests of flight and duty limits. Day 0 is 1 March 2027."""

from dataclasses import replace
from datetime import date
from zoneinfo import ZoneInfo

import rosterx
from rosterx import Duty, Leg, Member, Pairing
from rosterx._checking.rulebook import read_rules, with_rules
from rosterx._model.clock import clock_of, hours_by_day
from rosterx._model.instance import ACTIVITIES
from rosterx._model.moving import on_one_clock

from builders import instance

START = date(2027, 3, 1)
HOUR, DAY = 60, 1440
PLAIN = clock_of(START)
# Its clocks go forward at 02:00 on day 27.
PARIS = clock_of(START, 60, ZoneInfo("Europe/Paris"))


def at(day, time="00:00", clock=PLAIN):
    hours, minutes = time.split(":")
    return clock.minute(day, int(hours) * HOUR + int(minutes))


def shift(report, minutes, activity="flight", *, sectors=1, block=None, after=0, to="", **more):
    """A duty and its legs. Flying ends `after` minutes before release, and lasts `block` minutes."""
    landed, legs = report + minutes - after, []
    if activity in ("flight", "deadhead"):
        block = min(HOUR, landed - report) if block is None else block
        edges = [landed - block + block * number // sectors for number in range(sectors + 1)]
        legs = [
            Leg(departure=edges[n], arrival=edges[n + 1], destination=to, deadhead=activity == "deadhead")
            for n in range(sectors)
        ]
    flown = {"fdp_end": landed, "sectors": sectors} if activity == "flight" else {}
    return Duty(report=report, release=report + minutes, activity=activity, **flown, **more), legs


def work(name, *shifts, **more):
    duties, legs = tuple(each for each, _ in shifts), tuple(leg for _, own in shifts for leg in own)
    start, end = duties[0].report, duties[-1].release
    flights = [(leg.departure, leg.arrival) for leg in legs if not leg.deadhead]
    return Pairing(
        id=str(name),
        start=start,
        end=end,
        workload=1.0,
        perdiem=(end - start) / HOUR,
        block_by_day=hours_by_day(flights, start, end),
        duty_by_day=hours_by_day([(each.report, each.release) for each in duties], start, end),
        last_duty_minutes=end - duties[-1].report,
        legs=legs,
        duties=duties,
        activity=min((each.activity for each in duties), key=ACTIVITIES.index),
        **more,
    )


def day_trip(report, minutes, activity="flight", **more):
    return work(f"T{report}", shift(report, minutes, activity, **more))


def airline(pairings, rules, crew=1, *, clock=PLAIN, trust=False, **member):
    crew = [Member(id=str(number + 1), **member) for number in range(crew)] if isinstance(crew, int) else crew
    made = instance(pairings, crew, rules, start=START, utc_offset_minutes=60)
    return with_rules(on_one_clock(made, clock), made.rules, trust)


def broken(line, rules, *, only="", history=(), ground=(), **more):
    """The breaches of one member's line, which the search must agree with. `only` is part of a label."""
    chosen = [rule for rule in read_rules(rules)[1] if only in rule.label]
    assert chosen
    made = airline(line, chosen, history=tuple(history), ground_duties=tuple(ground), **more)
    breaches = rosterx.check(made, [(each.id, "1") for each in line]).breaches
    if rosterx.check(made, []).legal:
        in_order = replace(made, pairings=tuple(sorted(made.pairings, key=lambda each: each.start)))
        assert bool(rosterx.solve(in_order, "direct", iterations=0, workers=1).unassigned) == bool(breaches)
    return breaches


def minutes_over(line, rules, **more):
    """By how much the worst breach passes its limit; 0 if there is none."""
    return max((round(each.amount * HOUR) for each in broken(line, rules, **more)), default=0)


def drawn_work(
    draw, name, report, kinds=("flight",) * 6 + ("deadhead", "standby", "airport-standby", "reserve")
):
    shifts, count, east = [], draw.choice([1, 1, 1, 2, 2, 3]), draw.choice([0, 0, 0, 7, -7, 4])
    for number in range(count if len(kinds) > 1 else 1):
        minutes, away = draw.randrange(2 * HOUR, 13 * HOUR, 30), east * (number < count - 1)
        terms = {"time_difference": away * HOUR, "longitude_difference": away * 15.0}
        terms |= {"sectors": draw.randint(1, 3), "block": minutes // 2, "pilots": draw.choice([2, 2, 2, 3])}
        shifts.append(shift(report, minutes, draw.choice(kinds), after=draw.choice([0, 30]), **terms))
        report += minutes + draw.choice([9, 12, 14, 20, 36] + [36] * abs(away)) * HOUR
    return work(name, *shifts)


def drawn_member(draw, name):
    history, report = [], -draw.choice([0, 3, 10]) * DAY
    while (flown := drawn_work(draw, f"H{len(history)}", report)).end < 6 * HOUR:
        history.append(replace(flown, duties=(), legs=()) if draw.random() < 0.15 else flown)
        report = flown.end + draw.randrange(10, 70) * HOUR
    days = sorted(draw.sample(range(1, 36, 2), draw.choice([0, 0, 2])))
    given = [drawn_work(draw, "course", day * DAY + 8 * HOUR, ("ground",)) for day in days]
    return Member(
        id=name, history=tuple(history), ground_duties=tuple(replace(each, credit=3.0) for each in given)
    )
