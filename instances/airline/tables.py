"""Draws a crew, and then as much flying as it can be given, so that a full roster is known to exist."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import rosterx
from rosterx import InputError, Instance
from rosterx.instances.airline.lines import Line
from rosterx.instances.airline.network import BASES, LANGUAGES, far_trip, near_trip
from rosterx.instances.airline.period import RULES, Airline
from rosterx.instances.airline.schedule import Schedule
from rosterx.instances.airline.wishes import add_wishes
from rosterx.instances.draws import Draws, for_haul, require_whole

_PILOTS = {"CA": 1, "FO": 1}
_FAR_SHARE = {"short": 0.0, "mixed": 0.25, "long": 1.0}
_PART_TIME_SHARE, _PART_TIMES = 0.15, (0.5, 0.75, 0.8)
# No pairing is long enough to begin before a leave and end after it.
_LEAVE_SHARE, _LEAVE_DAYS = 0.25, (5, 12)
_MONTH = 30
_FEWEST_TRIPS = 12
_SPEAKER_SHARE = 0.12
# A line may have no room for training on the day that it is due, but has within so many.
_DAYS_TO_TRAIN = 8
# A month's last pairings, and the rest after them, reach so far into the next.
_DAYS_AHEAD = 10


def generate_airline(
    crew: int,
    *,
    bases: int = 1,
    ranks: Mapping[str, int] | None = None,
    haul: str = "mixed",
    block_hours: int = 85,
    start: date | str = "2027-06-01",
    days: int = 30,
    seed: int = 0,
    rules: Any = RULES,
    training: int = 0,
    standby: int = 0,
    languages: int = 0,
    wishes: int = 0,
) -> Instance:
    """A made-up airline with clock times and leave, which can be covered under `easa` and `faa-117`.

    `ranks` gives the seats on each pairing, `{"CA": 1, "FO": 1}` by default. `block_hours` is the most flying
    that there is for a full-time member in 30 days, on average: the higher, the tighter the crew.
    Each member has `training` days and `wishes` requests, `standby` percent stand by on each day, and some
    pairings need a speaker of one of so many `languages`, unless other `rules` are given.
    """
    options = {name: value for name, value in locals().items() if name != "rules"}
    arguments = make_airline(**options).arguments | ({} if rules == RULES else {"rules": rules})
    return replace(rosterx.load(**arguments), name=f"airline-{crew}{haul[0].upper()}-seed{seed}")


def make_airline(
    crew: int,
    *,
    bases: int = 1,
    ranks: Mapping[str, int] | None = None,
    haul: str = "mixed",
    block_hours: int = 85,
    start: date | str = "2027-06-01",
    days: int = 30,
    seed: int = 0,
    training: int = 0,
    standby: int = 0,
    languages: int = 0,
    wishes: int = 0,
    previous_month: bool = False,
) -> Airline:
    """One seed gives the same tables in every release."""
    seats = _checked(_PILOTS if ranks is None else ranks)
    require_whole("number of bases", bases, 1, len(BASES))
    require_whole("number of crew, for these bases and ranks,", crew, bases * sum(seats.values()), 200_000)
    require_whole("block hours", block_hours, 1, 100)
    require_whole("number of days", days, 14, 184)
    require_whole("number of training days", training, 0, 3)
    require_whole("percentage on standby", standby, 0, 25)
    require_whole("number of languages", languages, 0, len(LANGUAGES))
    require_whole("number of wishes", wishes, 0, 100)
    far_share, draws, spoken = for_haul(haul, _FAR_SHARE), Draws(seed), list(LANGUAGES)[:languages]
    day_one = _day_one(start)
    before = _month_before(day_one, spoken) if previous_month else None
    airline = Airline(day_one, days, spoken, before)
    periods = [before, airline] if before else [airline]
    # Each base is smaller than the one before.
    teams = _shared(crew // sum(seats.values()), [1 / (place + 1) for place in range(bases)])
    for base, size in zip(BASES, _shared(crew, teams, least=0), strict=False):
        sizes = _shared(size, list(seats.values()), least=0)
        pools = {
            rank: [_hire(periods, base, rank, number + 1, training, draws) for number in range(count)]
            for rank, count in zip(seats, sizes, strict=True)
        }
        # No trip operates twice on a day, so there is one for each full crew.
        trips = [
            (far_trip if draws.chance(far_share) else near_trip)(base, draws)
            for _ in range(max(size // sum(seats.values()), _FEWEST_TRIPS))
        ]
        schedule = Schedule(
            base=base,
            trips=trips,
            pools=pools,
            seats=seats,
            minutes_a_day=block_hours * 60 / _MONTH,
            standby_share=standby / 100,
            languages=spoken,
            draws=draws,
            first_date=periods[0].start,
        )
        for period in periods:
            schedule.fill(period)
    if not all(period.legs for period in periods):
        raise InputError(f"{crew:,} crew are too few: there is no day on which they can fill every seat.")
    if before:
        _tell_what_follows(before, airline)
    if wishes:
        add_wishes(periods, wishes, draws)
    return airline


def _hire(periods: Sequence[Airline], base: str, rank: str, number: int, training: int, draws: Draws) -> Line:
    line = Line(f"{base}-{rank}-{number}", draws.one_of(_PART_TIMES) if draws.chance(_PART_TIME_SHARE) else 1)
    line.languages = [each for each in periods[0].languages if draws.chance(_SPEAKER_SHARE)]
    spoken = {"qualifications": " ".join(line.languages)} if periods[0].languages else {}
    for period in periods:
        length = draws.whole(*_LEAVE_DAYS) * draws.chance(_LEAVE_SHARE)
        first, offset = draws.whole(0, period.days - length), (period.start - periods[0].start).days
        away = range(first, first + length)
        line.leave.update(offset + day for day in away)
        line.training_due += sorted(offset + day for day in _training_days(period, away, training, draws))
        leave = "..".join(str(period.start + timedelta(day)) for day in (away[0], away[-1])) if away else ""
        period.crew.append(
            {"crew": line.crew, "base": base, "rank": rank, "fte": line.fte, "leave": leave} | spoken
        )
    return line


def _training_days(period: Airline, away: range, count: int, draws: Draws) -> Iterator[int]:
    """Early enough for it to fit before the period ends, whatever leave comes between."""
    free = [day for day in range(period.days) if day not in away]
    last = period.days - _DAYS_TO_TRAIN
    last = away[0] - _DAYS_TO_TRAIN if away and away[-1] + count >= period.days - 1 else last
    return (draws.one_of([day for day in free if day < last] or free[:1]) for _ in range(count))


def _month_before(day_one: date, languages: Sequence[str]) -> Airline:
    last = day_one.replace(day=1) - timedelta(1)
    start = last.replace(day=min(day_one.day, last.day))
    return Airline(start, (day_one - start).days, languages)


def _tell_what_follows(before: Airline, airline: Airline) -> None:
    """Or the earlier roster could run into leave and training that it knew nothing of."""
    soon = str(airline.start + timedelta(_DAYS_AHEAD))
    before.duties.extend(row for row in airline.duties if row["start"] < soon)
    for then, now in zip(before.crew, airline.crew, strict=True):
        if now["leave"] and now["leave"] < soon:
            then["leave"] = "; ".join(filter(None, (then["leave"], now["leave"])))


def _shared(total: int, weights: list[float] | list[int], least: int = 1) -> list[int]:
    """Whole parts in proportion, each of `least` or more."""
    rest, whole = total - least * len(weights), sum(weights)
    parts = [least + int(rest * weight / whole) for weight in weights]
    return [part + (place < total - sum(parts)) for place, part in enumerate(parts)]


def _checked(ranks: Mapping[str, int]) -> Mapping[str, int]:
    if not isinstance(ranks, Mapping) or not ranks:
        raise InputError(f"The ranks must give the seats on a pairing, such as {_PILOTS}, not {ranks!r}.")
    for rank, count in ranks.items():
        if not (isinstance(rank, str) and re.fullmatch(r"[^\W\d_]\w*", rank)):
            raise InputError(f"The ranks must be single words that begin with a letter, not {rank!r}.")
        require_whole(f"seats of {rank}", count, 1, 100)
    if len({rank.casefold() for rank in ranks}) < len(ranks):
        raise InputError(f"The ranks must differ by more than their case: {', '.join(ranks)}.")
    require_whole("seats of all ranks together", sum(ranks.values()), 1, 100)
    return ranks


def _day_one(start: date | str) -> date:
    try:
        day = date.fromisoformat(str(start))
    except ValueError:
        day = date.min
    if not 2000 <= day.year <= 2099:
        raise InputError(
            f"The start must be a date from 2000 to 2099, such as 2027-06-01, not {str(start)!r}."
        )
    return day
