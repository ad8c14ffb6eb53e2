"""Lays out a part's seats, wishes and budgets for `price_lines`."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from rosterx._engine.parts import Part
from rosterx._model.instance import Member
from rosterx._model.requests import Conditions
from rosterx._model.wishes import Wishes, wishes_of
from rosterx._plugins.views.roster import view_of
from rosterx._plugins.views.search import Line
from rosterx._plugins.views.struct import Floats, FloatTable, Ints
from rosterx._solving.bound.best_line import LEVELS, MARGIN
from rosterx._solving.bound.pricing import Pricing

_MOST_BUDGETS = 3
_MOST_NODES = 50_000
_LEAST_CHARGE = 1e-3
"""Of the first charge. One of 0 could never grow again."""


def lay_out(part: Part, usual_points: float) -> tuple[Pricing, Floats]:
    """With the number of seats in each row."""
    state, wishes, crew = part.new_state(), wishes_of(part.instance), len(part.members)
    keys = [(each.pairing.id, each.rank) for each in part.seats]
    seat_of, sizes = {key: seat for seat, key in enumerate(keys)}, Counter(keys)
    seat = np.array(sorted(seat_of.values(), key=lambda each: state.start[each]), dtype=np.int64)
    rows, longest = len(seat), part.longest_line + 1
    uses, rooms = _budgets(part)
    charge = usual_points / np.where(uses.any(axis=0), uses.sum(axis=0) / max(len(uses), 1), 1)
    columns, line_seats = len(LEVELS) * len(charge), np.zeros(longest, dtype=np.int64)
    latest_first_day = np.maximum.accumulate(state.first_day[seat])
    pinned = defaultdict(list)
    for pin in set(part.instance.pins):
        pinned[pin.crew].append(wishes.place[pin.pairing])
    pricing = Pricing(
        state=state,
        roster=view_of(state),
        line=Line(_seats=line_seats),
        line_seats=line_seats,
        limits=np.zeros((0, 2)),
        seat=seat,
        place=[wishes.place[keys[each][0]] for each in seat.tolist()],
        next_row=np.maximum(np.searchsorted(state.start[seat], state.ready[seat]), np.arange(rows) + 1),
        first_row_from=np.searchsorted(latest_first_day, np.arange(wishes.matcher.horizon + 1)),
        uses=uses[seat],
        rooms=rooms,
        least_charge=charge * _LEAST_CHARGE,
        **_flying(wishes, part.members),
        **_runs(wishes, part.members),
        first_pin=_firsts([pinned[each.id] for each in part.members]),
        pins=[place for each in part.members for place in pinned[each.id]],
        charge=np.tile(charge, (crew, 1)),
        kept=np.zeros((crew, longest), dtype=np.int64),
        kept_length=np.zeros(crew),
        worth=np.zeros(len(part.instance.pairings)),
        charges=np.zeros(columns),
        trial=np.zeros(longest),
        left=np.zeros((_MOST_NODES + longest, len(charge))),
        **{name: np.zeros(rows) for name in ("price", "fall", "taken", "gain")},
        **{name: np.zeros(rows + 1) for name in ("options", "first_option")},
        **{name: np.zeros((rows + 1, columns)) for name in ("with_option", "from_option")},
        **{name: np.zeros(_MOST_NODES + longest) for name in ("parent", "added", "gained")},
    )
    return pricing, np.array([sizes[keys[each]] for each in seat.tolist()], dtype=float)


def _firsts(lists: Sequence[Sequence[Any]]) -> Ints:
    return np.cumsum([0, *map(len, lists)])


def _budgets(part: Part) -> tuple[FloatTable, FloatTable]:
    """A column for each of the tightest, by seat and by member. With none, one that nothing uses."""
    chosen = part.budgets[:_MOST_BUDGETS] or [(np.zeros(len(part.seats)), np.zeros(len(part.members)))]
    uses, rooms = map(np.column_stack, zip(*chosen, strict=True))
    return uses, rooms * (1 + MARGIN)


def _flying(wishes: Wishes, members: Sequence[Member]) -> dict[str, Any]:
    """Members who ask for the same pairings share one list of them, which keeps a large crew small."""
    own = [[each for each in wishes.by_crew.get(member.id, ()) if each.wish != "off"] for member in members]
    numbers: dict[Conditions, int] = {}
    asked = np.array(
        [numbers.setdefault(each.conditions, len(numbers)) for one in own for each in one], dtype=int
    )
    matches: list[Any] = [wishes.matcher.pairings(each) for each in numbers]
    firsts = _firsts(matches)
    return {
        "first_wish": _firsts(own),
        "wish_matches": np.column_stack([firsts[asked], firsts[asked + 1]]),
        "wish_points": [each.points if each.wish == "fly" else -each.points for one in own for each in one],
        "matches": np.concatenate(matches) if matches else [],
    }


def _runs(wishes: Wishes, members: Sequence[Member]) -> dict[str, Any]:
    by_member = []
    for member in members:
        runs = []
        for number, span in enumerate(wishes.spans(member)):
            runs += [(*run, number, span.points / len(own)) for own in [span.runs] for run in own]
        by_member.append(sorted(runs, key=lambda run: run[1]))
    table = np.reshape([run for runs in by_member for run in runs], (-1, 4))
    return {
        "first_run": _firsts(by_member),
        "runs": table[:, :3],
        "run_points": table[:, 3],
        "spoilt": np.zeros(max(map(len, by_member))),
    }
