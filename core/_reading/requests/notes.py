"""Tells of requests that will do nothing, or not what was meant: one note for each kind."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from rosterx._model.instance import Instance, Member
from rosterx._model.matching import Matcher
from rosterx._model.requests import Conditions, Request
from rosterx._reading.crew.owners import nearest
from rosterx._reading.faults import quoted, some
from rosterx._reading.notation.headers import TIMES_OF_DAY
from rosterx._reading.tables.table import Table

_NAMED = 5
_NO_MATCH = "no pairing matches, so the wish has no effect"


def note_strangers(table: Table, members: Sequence[Member | None], instance: Instance) -> None:
    if not (rows := [row for row, member in enumerate(members) if not member]):
        return
    ids = table.texts("crew")
    strangers = list(dict.fromkeys(ids[row] for row in rows))
    for place, stranger in enumerate(strangers[:_NAMED]):
        near = nearest(stranger, instance)
        strangers[place] = quoted(stranger) + f" (did you mean {quoted(near)}?)" * bool(near)
    problem = f"left out, as the crew has no {some(strangers, _NAMED)}"
    _note(table, [table.row_numbers[row] for row in rows], problem)


def note_idle(table: Table, requests: Sequence[Request], rows: Sequence[int], matcher: Matcher) -> None:
    """`rows` are the requests' numbers in the table."""
    judge = _Judge(matcher)
    found: defaultdict[str, list[int]] = defaultdict(list)
    # Equal conditions are one object, which is far quicker to tell by than their values.
    verdicts: dict[tuple[int, bool], list[str]] = {}
    seen: set[tuple[str, str, int, float]] = set()
    for row, (crew, wish, conditions, points) in zip(rows, requests, strict=True):
        if (key := (id(conditions), wish == "off")) not in verdicts:
            verdicts[key] = list(judge.problems(conditions, is_off=key[1]))
        for problem in verdicts[key]:
            found[problem].append(row)
        if not points:
            found["a wish of 0 points has no effect"].append(row)
        if (whole := (crew, wish, key[0], points)) in seen:
            found["the same as an earlier row, so its points count again"].append(row)
        seen.add(whole)
    for problem, where in found.items():
        _note(table, where, problem)
    if judge.unknown:
        table.reading.notes.append(f"{table.name}: no pairing has {some(list(judge.unknown), 2 * _NAMED)}.")
    if not len(table):
        table.reading.notes.append(f"{table.name} has no requests, only a header.")


def seniority_notes(instance: Instance) -> Iterator[str]:
    equals: defaultdict[tuple[str, int], list[str]] = defaultdict(list)
    for member in instance.crew:
        if member.seniority is not None:
            equals[member.pool, member.seniority].append(member.id)
    if ties := [" = ".join(ids[:3]) + " = ..." * (len(ids) > 3) for ids in equals.values() if len(ids) > 1]:
        yield f"Of equals in seniority, the first in the crew table is the senior: {some(ties, _NAMED)}."
    if equals and (lacking := [each.id for each in instance.crew if each.seniority is None]):
        yield f"No seniority is given for {some(lacking, _NAMED)}."


def _note(table: Table, rows: Sequence[int], problem: str) -> None:
    where = f"row{'s' * (len(rows) > 1)} {some([str(row) for row in rows], _NAMED)}"
    table.reading.notes.append(f"{table.name}, {where}: {problem}.")


class _Judge:
    def __init__(self, matcher: Matcher) -> None:
        self.matcher, self.instance = matcher, matcher.instance
        self.unknown: dict[str, None] = {}
        """The values that no pairing has. In a list, the others would hide such a slip."""
        legs = [leg for each in self.instance.pairings for leg in each.legs]
        is_timed = any(each.last_duty_minutes is not None for each in self.instance.pairings)
        self._lacking = {
            "flight": "" if any(leg.flight for leg in legs) else "flight numbers",
            "layover": "" if any(leg.destination for leg in legs) else "legs with airports",
            **dict.fromkeys(TIMES_OF_DAY, "" if is_timed else "times of day"),
        }

    def problems(self, conditions: Conditions, *, is_off: bool) -> Iterator[str]:
        instance, matcher = self.instance, self.matcher
        inside = [day for day in conditions.dates if 0 <= day < matcher.horizon]
        if len(inside) < len(conditions.dates):
            period = f"{instance.day_label(0)} to {instance.day_label(instance.days - 1)}"
            yield f"a date lies outside the period, {period}, and has no effect"
            if not inside:
                return
        if is_off:
            if not matcher.spans(conditions):
                yield "no day of the period matches, so the wish has no effect"
            return
        for name, lack in self._lacking.items():
            if lack and getattr(conditions, name) not in (None, ()):
                yield f"the pairings have no {lack}, so a wish by {name} has no effect"
                return
        self._keep_unknown(conditions)
        if not len(matcher.pairings(conditions)):
            yield _NO_MATCH

    def _keep_unknown(self, conditions: Conditions) -> None:
        named = [(name, getattr(conditions, name), False) for name in ("pairing", "flight", "layover")]
        for name, values, own in [*named, *((*each, True) for each in conditions.columns)]:
            for value in values:
                if not self.matcher.knows(name, value, own=own):
                    self.unknown[f"{'the id' if name == 'pairing' else name} {quoted(value)}"] = None
