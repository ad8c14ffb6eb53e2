"""What the formats share: the table of assignments, and how people and times are named."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import groupby

from rosterx import Clock, Instance, Member, Pairing, Result
from rosterx.plugins.formats.clocks import has_clock_times, moment, needs_offset
from rosterx.plugins.formats.duty_log import log_headers, log_of

Cell = str | float | date | None

# The last two are Thai for "name" and "surname".
_NAME_HEADER = re.compile("name|ชื่อ|นามสกุล", re.IGNORECASE)


def name_of(member: Member) -> str:
    """The member's name, from the carried-along columns whose headers speak of one."""
    return " ".join(text for header, text in member.extra.items() if text and _NAME_HEADER.search(header))


def route_of(pairing: Pairing) -> str:
    """The airports in the order flown, where the legs give them."""
    stops = [stop for leg in pairing.legs for stop in (leg.origin, leg.destination) if stop]
    return "-".join([stop for stop, _ in groupby(stops)])


def when_headers(instance: Instance) -> list[str]:
    return ["start", "end"] if has_clock_times(instance) else ["day", "days"]


def when(instance: Instance, pairing: Pairing) -> list[Cell]:
    """The cells under `when_headers`."""
    if pairing.last_duty_minutes is None:
        day = instance.start + timedelta(pairing.first_day) if instance.start else pairing.first_day + 1
        return [day, pairing.last_day - pairing.first_day + 1]
    return [_time_cell(instance, pairing.clock, minute) for minute in (pairing.start, pairing.end)]


def _time_cell(instance: Instance, clock: Clock, minute: int) -> Cell:
    if not instance.start:
        return instance.time_label(minute, clock)
    local = moment(instance, clock, minute)
    # Only text can hold an offset in a workbook.
    return local.isoformat(" ", "minutes") if needs_offset(clock, minute) else local


def assignment_rows(result: Result) -> Iterator[Sequence[Cell]]:
    """Headers, then a row for each seat, with blank crew where it is open. Pairings keep their order."""
    instance = result.instance
    timed = has_clock_times(instance)
    headers = [
        "pairing",
        "crew",
        "rank",
        "base",
        *when_headers(instance),
        *(["last_duty_hours"] if timed else []),
    ]
    headers += ["block_hours", "workload", "perdiem", "block_by_day", "duty_by_day"]
    headers += (logged := log_headers(instance))
    mixed = any(pairing.activity != "flight" for pairing in instance.pairings)
    headers += ["activity"] * mixed
    of_crew, of_pairings = _carried(instance.crew), _carried(instance.pairings)
    # Unmarked, a member's "start date" would be taken for the pairing's when the table is read back.
    marked = [header if _NAME_HEADER.search(header) else f"crew_{header}" for header in of_crew]
    for owner, carried in (("crew", marked), ("pairing", of_pairings)):
        for header in carried:
            while _letters(header) in map(_letters, headers):
                header = f"{owner}_{header}"
            headers.append(header)
    yield headers

    seats: dict[str, list[tuple[Member, str]]] = {pairing.id: [] for pairing in instance.pairings}
    for each in result.assignments:
        member = instance.member_by_id[each.crew]
        seats[each.pairing].append((member, result.audit.seats[each] or member.rank))
    for short in result.audit.missing:
        seats[short.pairing] += [(Member(id=""), short.rank)] * (short.needed - len(short.crew))
    for pairing in instance.pairings:
        figures = when(instance, pairing)
        if timed:
            figures.append((pairing.last_duty_minutes or 0) / 60)
        figures += [pairing.block_hours, pairing.workload, pairing.perdiem]
        figures += [_spaced(pairing.block_by_day), _spaced(pairing.duty_by_day)]
        figures += [log_of(pairing, instance) for _ in logged]
        figures += [pairing.activity] * mixed
        of_pairing = list(map(pairing.extra.get, of_pairings))
        for member, rank in seats[pairing.id]:
            seat = pairing.id, member.id, rank, pairing.base or member.base
            yield [*seat, *figures, *map(member.extra.get, of_crew), *of_pairing]


def _carried(owners: Iterable[Member | Pairing]) -> list[str]:
    return list(dict.fromkeys(header for owner in owners for header in owner.extra))


def _letters(header: str) -> str:
    return re.sub(r"[\W_]", "", header.lower())


def _spaced(hours: Iterable[float]) -> str:
    return " ".join(map(_digits, hours))


@lru_cache(maxsize=2**12)
def _digits(hours: float) -> str:
    # Enough that a year of history, summed, stays far inside the rules' tolerance.
    return f"{hours:.12g}"


def days_shown(instance: Instance) -> range:
    """The period, and any days outside it that a pairing touches."""
    first = min([0, *(pairing.first_day for pairing in instance.pairings)])
    return range(first, max([1, instance.days, *(pairing.last_day + 1 for pairing in instance.pairings)]))
