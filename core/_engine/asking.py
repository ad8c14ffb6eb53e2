"""Lays the requests of a part's members out as the engine's arrays."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from rosterx._model.instance import Instance, Member, Pairing, once_for_an_instance
from rosterx._model.reach import reaches_of
from rosterx._model.wishes import wishes_of
from rosterx._plugins.views.state import SPANS_IN_A_WORD, WORKLOAD, Asked

_MOST_WANTED = 128


class _Table(NamedTuple):
    """What each pairing of their base is worth to each member. Those who do not mind share a row of zeros."""

    worth: np.ndarray
    row: dict[str, int]
    column: np.ndarray
    """By place in the instance."""


@once_for_an_instance
def _table_of(instance: Instance) -> _Table:
    wishes, places = wishes_of(instance), defaultdict(list)
    apart = all(each.base for each in instance.crew) and all(each.base for each in instance.pairings)
    for place, pairing in enumerate(instance.pairings):
        places[pairing.base if apart else ""].append(place)
    column, widest = (
        np.zeros(len(instance.pairings), dtype=np.int64),
        max(map(len, places.values()), default=0),
    )
    for own in places.values():
        column[own] = range(len(own))
    row_of = {base: wishes.rows(np.array(own)) for base, own in places.items()}
    minding = [
        (each, each.base if apart else "")
        for each in instance.crew
        if any(request.wish != "off" for request in wishes.by_crew.get(each.id, ()))
    ]
    rows = np.cumsum([widest, *(len(places[base]) for _, base in minding)]).tolist()
    worth = np.zeros(rows[-1] + widest, dtype=np.int32)
    for (member, base), (row, end) in zip(minding, pairwise(rows), strict=True):
        if end > row:
            worth[row:end] = row_of[base](member).clip(-(2**31) + 1, 2**31 - 1)
    return _Table(worth, {member.id: row for (member, _), row in zip(minding, rows, strict=False)}, column)


def nothing_asked(seat_count: int, crew_count: int) -> Asked:
    return Asked(
        worth=[0],
        column=np.zeros(seat_count, dtype=np.int64),
        **{name: np.zeros(crew_count + 1, dtype=np.int64) for name in ("row", "first_wanted", "first_span")},
        **{name: [] for name in ("wanted", "alike", "span_worth")},
        spans_on_day=np.zeros((0, 0, 0)),
        unit=np.ones(crew_count),
        reach=np.zeros((crew_count, 2)),
    )


def asked_by(
    instance: Instance,
    members: Sequence[Member],
    pairings: Sequence[Pairing],
    arrays: Mapping[str, Any],
    aims: bool,
) -> Asked:
    """`pairings` are by seat, and `arrays` are the part's fields of `State`. Only moves need `aims`."""
    wishes, table, reaches = wishes_of(instance), _table_of(instance), reaches_of(instance)
    column = table.column[[wishes.place[pairing.id] for pairing in pairings]]
    kinds = np.column_stack([arrays["first_mate"], arrays["seat_class"]])
    firsts = np.flatnonzero(np.diff(kinds, axis=0, prepend=-1).any(axis=1))
    alike = np.zeros(len(pairings), dtype=np.int64)
    alike[firsts] = np.diff(firsts, append=len(pairings))
    wanted = _wanted(table, members, column, firsts, arrays) if aims else [firsts[:0]] * len(members)
    spans = [sorted(wishes.spans(each), key=lambda span: -span.units) for each in members]
    words = -(-max(map(len, spans), default=0) // SPANS_IN_A_WORD)
    spans_on_day = np.zeros((len(members), words, wishes.matcher.horizon), dtype=np.int64)
    for member, own in enumerate(spans):
        for number, span in enumerate(own):
            word, bit = divmod(number, SPANS_IN_A_WORD)
            for day in span.days:
                spans_on_day[member, word, day] |= 1 << bit
    return Asked(
        worth=table.worth,
        row=[table.row.get(each.id, 0) for each in members],
        column=column,
        first_wanted=np.cumsum([0, *map(len, wanted)]),
        wanted=np.concatenate([[], *wanted]),
        alike=alike,
        first_span=np.cumsum([0, *map(len, spans)]),
        span_worth=[span.units for own in spans for span in own],
        spans_on_day=spans_on_day,
        unit=[wishes.unit(each) for each in members],
        reach=np.reshape([reaches.get(each.id, (0, 0)) for each in members], (-1, 2)),
    )


def _wanted(
    table: _Table,
    members: Sequence[Member],
    column: np.ndarray,
    firsts: np.ndarray,
    arrays: Mapping[str, Any],
) -> list[np.ndarray]:
    """For each member, the first seats of the pairings that are worth most to them for the work."""
    work, wanted = arrays["load"][:, WORKLOAD], []
    size, shuffle = np.sqrt(work + (work.mean() if work.any() else 1) / 4), np.random.default_rng(0)
    suited = [firsts[suits[arrays["seat_class"][firsts]]] for suits in arrays["class_suits"]]
    columns = [column[each] for each in suited]
    for member, kind in zip(members, arrays["member_class"].tolist(), strict=True):
        if member.id not in table.row:
            wanted.append(firsts[:0])
            continue
        worth = table.worth[table.row[member.id] :].take(columns[kind])
        liked = (worth > 0).nonzero()[0]
        own, worth = suited[kind][liked], worth[liked]
        # Without the noise, all who ask for the same thing would aim at the same few seats.
        appeal = worth / size[own] * shuffle.uniform(1, 1.1, len(own))
        wanted.append(own[np.argsort(-appeal)[:_MOST_WANTED]])
    return wanted
