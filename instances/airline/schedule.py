"""Gives one base's crew their work day by day, so that a full roster is known to exist."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from itertools import islice
from zoneinfo import ZoneInfo

from rosterx.instances.airline.lines import Line, Work
from rosterx.instances.airline.network import BASES, Trip, language_of
from rosterx.instances.airline.period import Airline
from rosterx.instances.draws import Draws

# Hours on the base's clock.
_TRAINING, _STANDBY_SHIFTS = (9, 17), ((6, 14), (10, 18), (14, 22))
_TRAINING_CREDIT = 4


@dataclass(kw_only=True)
class Schedule:
    base: str
    trips: Sequence[Trip]
    pools: Mapping[str, list[Line]]
    seats: Mapping[str, int]
    minutes_a_day: float
    """Of flying, for a full-time member."""
    standby_share: float
    languages: Sequence[str]
    draws: Draws
    first_date: date
    """Day 0 of the lines, which is that of the earliest period."""
    _minutes_owed: float = 0.0
    _standby_owed: float = 0.0

    def fill(self, airline: Airline) -> None:
        """Trips operate until the crew have their hours, each only if all its seats can be filled."""
        for number in range(1, airline.days + 1):
            today = airline.start + timedelta(number - 1)
            day, team = (today - self.first_date).days, sum(self.seats.values())
            at_work = sum(line.fte for pool in self.pools.values() for line in pool if day not in line.leave)
            self._minutes_owed += self.minutes_a_day * at_work / team
            self._standby_owed += self.standby_share * at_work / team
            self._train(airline, today)
            # Whoever has flown least is asked first, and nobody begins two pairings on one day.
            free = {
                rank: sorted(
                    (line for line in pool if not line.owes_training(day)), key=lambda line: line.load
                )
                for rank, pool in self.pools.items()
            }
            self._stand_by(airline, today, free)
            for place in sorted(range(len(self.trips)), key=lambda _: self.draws.between(0, 1)):
                if self._minutes_owed <= 0:
                    break
                trip, pairing = self.trips[place].dated(today), f"{self.base}{place + 1}-{number:02}"
                work = self._work(trip.start, trip.end, trip.block_minutes, trip.duty_minutes, trip.is_far)
                language = language_of(trip, self.languages)
                if self._staff(airline, pairing, work, free, language):
                    more = {"language": language} if self.languages else {}
                    airline.legs.extend(row | more for row in self._legs(pairing, trip))
                    self._minutes_owed -= work.block

    def _train(self, airline: Airline, today: date) -> None:
        """On the day that it is due, or the first after it that the line has room for."""
        work = self._shift(today, _TRAINING)
        for line in (line for pool in self.pools.values() for line in pool):
            if line.owes_training(work.first_day) and line.fits(work):
                line.add(work)
                del line.training_due[0]
                times = {"start": _stamp(work.start), "end": _stamp(work.end)}
                airline.duties.append(
                    {"crew": line.crew, "activity": "TRG", **times, "credit": _TRAINING_CREDIT}
                )

    def _stand_by(self, airline: Airline, today: date, free: Mapping[str, list[Line]]) -> None:
        for place in range(int(self._standby_owed)):
            work = self._shift(today, self.draws.one_of(_STANDBY_SHIFTS))
            pairing = f"{self.base}SB{place + 1}-{(today - airline.start).days + 1:02}"
            if self._staff(airline, pairing, work, free):
                row = self._row(pairing, self.base, self.base, work.start, work.end)
                airline.legs.append(row | {"activity": "standby"})
        self._standby_owed %= 1

    def _staff(
        self, airline: Airline, pairing: str, work: Work, free: Mapping[str, list[Line]], language: str = ""
    ) -> bool:
        def able(rank: str) -> Iterator[int]:
            return (at for at, line in enumerate(free[rank]) if line.fits(work))

        crew = {rank: list(islice(able(rank), count)) for rank, count in self.seats.items()}
        if any(len(crew[rank]) < count for rank, count in self.seats.items()):
            return False
        if language and not any(language in free[rank][at].languages for rank in crew for at in crew[rank]):
            speakers = (
                (rank, at)
                for rank in reversed(crew)
                for at in able(rank)
                if language in free[rank][at].languages
            )
            if not (speaker := next(speakers, None)):
                return False
            crew[speaker[0]][-1] = speaker[1]
        for line in (free[rank].pop(at) for rank in self.seats for at in reversed(crew[rank])):
            line.add(work)
            airline.roster.append({"pairing": pairing, "crew": line.crew})
        return True

    def _shift(self, today: date, hours: tuple[int, int]) -> Work:
        zone = ZoneInfo(BASES[self.base])
        start, end = (int(datetime.combine(today, time(hour), zone).timestamp()) // 60 for hour in hours)
        return self._work(start, end, 0, end - start, False)

    def _work(self, start: int, end: int, block: int, duty: int, is_far: bool) -> Work:
        zone = ZoneInfo(BASES[self.base])
        first, last = (
            (datetime.fromtimestamp(60 * each, zone).date() - self.first_date).days
            for each in (start, end - 1)
        )
        return Work(start, end, first, last, block, duty, is_far)

    def _legs(self, pairing: str, trip: Trip) -> Iterator[dict[str, str]]:
        return (self._row(pairing, *flight) for duty in trip.duties for flight in duty)

    def _row(self, pairing: str, origin: str, destination: str, start: int, end: int) -> dict[str, str]:
        return {
            "pairing": pairing,
            "base": self.base,
            "needs": " ".join(f"{rank}:{count}" for rank, count in self.seats.items()),
            "from": origin,
            "to": destination,
            "departure": _stamp(start),
            "arrival": _stamp(end),
        }


def _stamp(minute: int) -> str:
    return f"{datetime.fromtimestamp(60 * minute, UTC):%Y-%m-%d %H:%M}Z"
