"""Wishes and days as crew would say them."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from itertools import groupby

from rosterx._model.instance import Instance
from rosterx._model.requests import Conditions, Request

# The standard library's would follow the locale.
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_MOST_LISTED = 12
_BEYOND_ANY_TRIP = 100
_DAYS_WITHOUT_YEAR = range(-90, 270)


def listed(items: Iterable[object], word: str = "and") -> str:
    texts = list(map(str, items))
    if len(texts) > _MOST_LISTED:
        texts[_MOST_LISTED - 1 :] = [f"{len(texts) - _MOST_LISTED + 1:,} more"]
    return f" {word} ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


class Wording:
    def __init__(self, instance: Instance) -> None:
        self.start = instance.start
        self._wishes: dict[tuple[str, int], str] = {}
        self._days: dict[tuple[frozenset[int], str], str] = {}

    def wish(self, request: Request) -> str:
        # Equal conditions are mostly one object, which is far quicker to tell by than their values.
        if (key := (request.wish, id(request.conditions))) not in self._wishes:
            words = self._off if request.wish == "off" else self._pairings
            self._wishes[key] = " ".join([request.wish, *words(request.conditions)])
        return self._wishes[key]

    def days(self, days: Iterable[int], word: str = "and") -> str:
        """Such as "3 and 12-14 March", or "days 3 and 12-14"."""
        if (key := (frozenset(days), word)) not in self._days:
            self._days[key] = self._worded(_runs(key[0]), word)
        return self._days[key]

    def _worded(self, runs: Sequence[Sequence[int]], word: str) -> str:
        months = {self._month(day) for run in runs for day in run}
        if len(months) > 1:
            return listed(map(self._run, runs), word)
        text = listed(("-".join(map(self._number, dict.fromkeys((r[0], r[-1])))) for r in runs), word)
        return text + "".join(months) if self.start else f"day{'s' * (sum(map(len, runs)) > 1)} {text}"

    def _run(self, run: Sequence[int]) -> str:
        first, last = (self._number(day) + self._month(day) for day in (run[0], run[-1]))
        if self._month(run[0]) == self._month(run[-1]):
            first = self._number(run[0])
        return f"{first}-{last}" if len(run) > 1 else last

    def _number(self, day: int) -> str:
        return str((self.start + timedelta(day)).day if self.start else day + 1)

    def _month(self, day: int) -> str:
        if not self.start:
            return ""
        dated = self.start + timedelta(day)
        return f" {_MONTHS[dated.month - 1]}" + f" {dated.year}" * (day not in _DAYS_WITHOUT_YEAR)

    def _off(self, conditions: Conditions) -> Iterator[str]:
        if conditions.weekdays:
            yield f"on {_weekdays(conditions.weekdays, 'and')}" + " in" * bool(conditions.dates)
        if conditions.dates:
            yield self.days(conditions.dates)

    def _pairings(self, conditions: Conditions) -> Iterator[str]:
        flights = listed(conditions.flight, "or")
        if conditions.pairing:
            yield f"pairing {listed(conditions.pairing, 'or')}" + f" on flight {flights}" * bool(flights)
        else:
            yield f"flight {flights}" if flights else "pairings"
        if conditions.days:
            lengths = listed(map(_lengths, _runs(conditions.days)), "or")
            yield f"of {lengths} day{'s' * (conditions.days != (1,))}"
        features = [f"a layover in {listed(conditions.layover, 'or')}"] * bool(conditions.layover)
        features += [f"{header} {listed(values, 'or')}" for header, values in conditions.columns]
        for moment, after, before in (
            ("report", conditions.report_after, conditions.report_before),
            ("release", conditions.release_after, conditions.release_before),
        ):
            limits = [
                f"{word} {minute // 60:02}:{minute % 60:02}"
                for word, minute in (("after", after), ("before", before))
                if minute is not None
            ]
            features += [f"a {moment} {listed(limits)}"] * bool(limits)
        if features:
            yield f"with {listed(features)}"
        if conditions.weekdays:
            yield f"on {_weekdays(conditions.weekdays, 'or')}"
        if conditions.dates:
            yield f"{'in' if conditions.weekdays else 'on'} {self.days(conditions.dates, 'or')}"


def _runs(numbers: Iterable[int]) -> list[list[int]]:
    numbered = enumerate(sorted(set(numbers)))
    return [[number for _, number in run] for _, run in groupby(numbered, lambda each: each[1] - each[0])]


def _lengths(run: Sequence[int]) -> str:
    if run[-1] >= _BEYOND_ANY_TRIP:
        return f"{run[0]} or more"
    return f"{run[0]} to {run[-1]}" if len(run) > 2 else listed(run, "or")


def _weekdays(numbers: Sequence[int], word: str) -> str:
    return listed((f"{_WEEKDAYS[each]}s" for each in numbers), word)
