"""The entries of a roster, with what stood beside their ids.

A roster is read without its instance, and may name a trip by its number and a date.
"""

import re
from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._model.instance import Assignment, Instance, Pairing

_DATED_ID = re.compile(r"(.+)@(?:(\d{4}-\d\d-\d\d)|day(\d{1,4}))", re.DOTALL)
DAY_NUMBERS = range(10_000)
_BETWEEN_IDS = (r"[;|\n]", r"[;|\n,/+&]", r"[;|,/+&\s]")


class When(NamedTuple):
    days: tuple[int, ...]
    """The date's ordinal, or two where day and month could be either way round. Or the day's number."""
    minute: int | None = None
    offset: int | None = None


class Beside(NamedTuple):
    """What a roster says beside an assignment."""

    written: str
    """The pairing, as the roster has it."""
    where: str = ""
    dates: tuple[When, ...] = ()
    """One, or one for each leg."""
    of_report: bool = False
    """Whether they are of the report, not of a departure."""
    binding: bool = True
    """False for a saved result's dates, which nobody typed: they only tell trips of one number apart."""
    once: bool = True
    """Whether the roster has this number on one date alone."""
    rank: str = ""
    """That of the column in which the member stands."""


class Entry(Assignment):
    """Equal to the plain assignment."""

    beside: Beside


def entry(pairing: str, crew: str, beside: Beside) -> Entry:
    made = Entry(pairing, crew)
    made.beside = beside
    return made


def trip_number(pairing_id: str) -> str:
    return number_and_date(pairing_id)[0]


def dated_id(number: str, day: int) -> str:
    return f"{number}@{date_label(day).replace(' ', '')}"


def with_dates(assignments: Iterable[Assignment], instance: Instance) -> tuple[Assignment, ...]:
    """A result's roster, able to find its trips in another version of the period."""
    besides = {
        each.id: Beside(
            written=each.id,
            dates=(When((local_time(instance, each, first_departure(each))[0],)),),
            binding=False,
        )
        for each in instance.pairings
        if trip_number(each.id) == each.id
    }
    return tuple(
        entry(*each, besides[each.pairing]) if each.pairing in besides else each for each in assignments
    )


def members_in(cell: str, known: Container[str] | None) -> list[str]:
    """The ids in a cell. An id may itself hold a space or a comma, which only the crew list can tell."""
    if known is not None and cell in known:
        return [cell]
    splits = [[part.strip() for part in re.split(between, cell) if part.strip()] for between in _BETWEEN_IDS]
    return next((ids for ids in splits if known and all(each in known for each in ids)), splits[1])


def ranks_of(instance: Instance) -> Iterator[str]:
    yield from (rank for pairing in instance.pairings for rank, _ in pairing.needs if rank)
    yield from (rank for member in instance.crew for rank in (member.rank, *member.other_ranks) if rank)


def rank_key(rank: str) -> str:
    return re.sub(r"[\W_]", "", rank.casefold())


def number_and_date(pairing_id: str) -> tuple[str, int | None]:
    if isinstance(pairing_id, str) and (match := _DATED_ID.fullmatch(pairing_id)):
        with suppress(ValueError):
            return match[1], date.fromisoformat(match[2]).toordinal() if match[2] else int(match[3])
    return pairing_id, None


def first_departure(pairing: Pairing) -> int:
    return pairing.legs[0].departure if pairing.legs else pairing.start


def local_time(
    instance: Instance, pairing: Pairing, minute: int, offset: int | None = None
) -> tuple[int, int]:
    """The date's ordinal and the time of day: at this offset, or else at the pairing's base."""
    if offset is None or instance.utc_offset_minutes is None:
        wall = pairing.clock.wall(minute)
    else:
        wall = minute + offset - instance.utc_offset_minutes
    return divmod(wall + (instance.start or date.min).toordinal() * MINUTES_PER_DAY, MINUTES_PER_DAY)


def date_label(ordinal: int) -> str:
    return f"day {ordinal}" if ordinal in DAY_NUMBERS else date.fromordinal(ordinal).isoformat()
