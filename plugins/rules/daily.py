"""Limits on a single duty: its FDP, its flying, and the length of standby."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal

import numpy as np

from rosterx import Breach, Context, InputError, Instance, Line, Member, Pairing, Roster, compiled, parameter
from rosterx.plugins.rules.acclimatisation import State, easa_states, faa_states, notes_on_airports
from rosterx.plugins.rules.base import CitedRule, given_to
from rosterx.plugins.rules.inside import InsideRule
from rosterx.plugins.rules.local_time import DAY, HOUR, minutes, spelled, time_of_day
from rosterx.plugins.rules.memory import remembered
from rosterx.plugins.rules.shifts import Shift, notes_on_coarseness, shifts_of

Table = Sequence[Sequence[Any]]
"""Rows of a time of day and hours. A row holds until the next one's time, and the last past midnight."""

_LONG_SECTOR_MINUTES = 9 * HOUR


def _tidy(rule: str, key: str, table: Table, width: int | None = None) -> Table:
    try:
        rows = tuple((time, *map(float, hours)) for time, *hours in table)
        usable = all(
            len(row) == (width or len(row)) > 1 and 0 <= min(row[1:]) <= max(row[1:]) < 99 for row in rows
        )
        if usable and len({time_of_day(row[0]) for row in rows}) == len(rows):
            return tuple(sorted(rows, key=lambda row: time_of_day(row[0])))
    except (TypeError, ValueError):
        pass
    hours = f"{width - 1} in hours" if width else "hours"
    raise InputError(
        f'{rule}: each row of {key} must be a time of day of its own and {hours}, as ["06:00", 13].'
    )


def _row_at(table: Table, wall: int) -> Sequence[float]:
    return next((row for row in reversed(table) if time_of_day(row[0]) <= wall % DAY), table[-1])[1:]


class DailyLimit(InsideRule):
    table: Table = parameter(help='rows of a time of report and hours, such as ["06:00", 13]')
    acclimatisation: Literal["base", "easa", "faa"] = parameter(
        "base", help="which clock the table is read on"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self.table = _tidy(self.name, "table", self.table)
        if not self.table:
            raise InputError(f"{self.name}: the table is empty.")

    def notes(self, instance: Instance) -> Iterable[str]:
        yield from notes_on_coarseness(self.name, instance)
        yield from notes_on_airports(instance) if self.acclimatisation != "base" else ()

    def reports(self, pairing: Pairing) -> Iterator[tuple[Shift, int, bool]]:
        """Each duty, with its report on the body's clock and whether the member is acclimatised."""
        shifts = shifts_of(pairing)
        scheme = {"easa": easa_states, "faa": faa_states}.get(self.acclimatisation)
        for shift, state in zip(shifts, scheme(pairing) if scheme else [State()] * len(shifts), strict=False):
            yield shift, pairing.clock.wall(shift.duty.report) + state.ahead, state.acclimatised


class FdpTable(DailyLimit):
    """The longest FDP, by the time of report and the number of sectors."""

    name = "fdp_table"
    most_sectors: int = parameter(99, help="the most in one FDP", low=1)
    unacclimatised: Sequence[float] = parameter((), help="hours by sectors, in place of the table, if so")
    unacclimatised_less: float = parameter(0.0, help="or the hours to take off", low=0, high=24)
    augmented: Table = parameter((), help="rows for 3 and 4 pilots in a rest facility of class 1, 2 and 3")
    augmented_sectors: int = parameter(3, help="the most for which that holds", low=1)
    long_sector_bonus: float = parameter(
        0.0, help="more for 1 or 2 sectors, one over 9 hours", low=0, high=24
    )
    airport_standby: bool = parameter(False, help="whether airport standby counts as an FDP of one sector")

    def __post_init__(self) -> None:
        super().__post_init__()
        self.augmented = _tidy(self.name, "augmented", self.augmented, 7)
        if self.unacclimatised != ():
            given = self.unacclimatised if isinstance(self.unacclimatised, Sequence) else [None]
            self.unacclimatised = (
                _tidy(self.name, "unacclimatised", [["00:00", *given]])[0][1:] if given else ()
            )

    def faults(self, pairing: Pairing) -> Iterator[str]:
        for shift, wall, acclimatised in self.reports(pairing):
            duty = shift.duty
            if not shift.fdp or not (duty.fdp_end is not None or self.airport_standby):
                continue
            length, unknown = shift.fdp[1] - shift.fdp[0], duty.fdp_end is not None and not duty.sectors
            row = (
                _row_at(self.table, wall) if acclimatised or not self.unacclimatised else self.unacclimatised
            )
            most = self.most_sectors if row is not self.unacclimatised else min(self.most_sectors, len(row))
            hours = min(row) if unknown else row[min(max(duty.sectors, 1), len(row)) - 1]
            hours = max(hours, self._augmented_hours(shift, wall)) - self.unacclimatised_less * (
                not acclimatised
            )
            if duty.sectors > most:
                yield f"{duty.sectors} sectors in one FDP, where {most} are allowed"
            elif length > minutes(hours):
                sectors = (
                    "sectors not given" if unknown else f"{duty.sectors} sector{'s' * (duty.sectors != 1)}"
                )
                terms = f"report at {spelled(wall % DAY):0>5}, {sectors}"
                terms += "" if acclimatised else ", not acclimatised"
                yield f"an FDP of {spelled(length)}, where {spelled(minutes(hours))} are allowed ({terms})"

    def _augmented_hours(self, shift: Shift, wall: int) -> float:
        """With no rest facility given, it is taken to be the poorest that the tables know."""
        duty = shift.duty
        if not (self.augmented and duty.pilots > 2 and 0 < duty.sectors <= self.augmented_sectors):
            return 0.0
        long = duty.sectors <= 2 and any(end - begin > _LONG_SECTOR_MINUTES for begin, end in shift.flights)
        column = 2 * ((duty.rest_class or 3) - 1) + (duty.pilots > 3)
        return _row_at(self.augmented, wall)[column] + self.long_sector_bonus * long


class FlightTime(DailyLimit):
    """The most flying in one FDP, by the time of report."""

    name = "flight_time"
    three_pilots: float = parameter(0.0, help="the most with three pilots", low=0, high=99)
    four_pilots: float = parameter(0.0, help="and with four", low=0, high=99)

    def faults(self, pairing: Pairing) -> Iterator[str]:
        for shift, wall, _ in self.reports(pairing):
            extra = (0.0, self.three_pilots, self.four_pilots)[min(max(shift.duty.pilots - 2, 0), 2)]
            if shift.block_minutes > (most := minutes(max(_row_at(self.table, wall)[0], extra))):
                yield f"{spelled(shift.block_minutes)} flown in one FDP, where {spelled(most)} are allowed"


@compiled
class StandbyLimit(CitedRule):
    """The longest single period of standby or reserve."""

    name = "standby_limit"
    hours: float = parameter(help="the most", low=0)
    activity: Literal["standby", "airport-standby", "reserve", "ground"] = parameter(
        "standby", help="of what"
    )

    @property
    def summary(self) -> str:
        return f"standby_limit {self.hours:g} h"

    def notes(self, instance: Instance) -> Iterable[str]:
        return notes_on_coarseness(self.name, instance)

    def longest(self, pairing: Pairing) -> int:
        duties = (each.duty for each in shifts_of(pairing))
        return max(
            (each.release - each.report for each in duties if each.activity == self.activity), default=0
        )

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        work, most = (*given_to(member), *line), minutes(self.hours)
        for each, longest in zip(work, remembered(self.longest, work), strict=True):
            if (over := longest - most) > 0:
                yield self.breach(member, [each], f"{spelled(longest)} of {self.activity}", over / HOUR)

    def prepare(self, context: Context) -> None:
        self.too_long = np.array(remembered(self.longest, context.pairings)) > minutes(self.hours)
        self.given_too_long = np.array([any(self.breaches(member, ())) for member in context.members])

    def allows(self, roster: Roster, line: Line) -> bool:
        for seat in line.seats:
            if self.too_long[seat]:
                return False
        return not self.given_too_long[line.member]
