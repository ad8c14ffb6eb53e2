"""Splits an instance into parts that share no seat, and lays each out as the engine's arrays."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count, pairwise, starmap
from operator import attrgetter, itemgetter
from typing import Any

import numpy as np

from rosterx._base.errors import blame
from rosterx._engine.asking import asked_by, nothing_asked
from rosterx._engine.seats import Seat, groups_of, merged, seats_of
from rosterx._model.fairness import scale, share_fractions
from rosterx._model.instance import Assignment, Instance, Member, Pairing, assignments_of
from rosterx._model.suitability import seated_ranks, standing
from rosterx._plugins.budgets import budgets_of
from rosterx._plugins.queries import barred, crew_rules
from rosterx._plugins.rest import commitments, rests_after, rests_among
from rosterx._plugins.views.state import NO_PROMISE, NOBODY, Asked, State, empty_set
from rosterx._plugins.views.struct import Flags, Floats, Ints, layout_of


def _numbered(keys: Iterable[Hashable]) -> tuple[list[int], list[int]]:
    """A number for each distinct key, and where each first appears."""
    first_by_key: dict[Hashable, int] = {}
    firsts, numbers = np.unique(list(map(first_by_key.setdefault, keys, count())), return_inverse=True)
    return numbers.tolist(), firsts.tolist()


@dataclass(frozen=True, eq=False)
class Part:
    instance: Instance
    seats: Sequence[Seat]
    members: Sequence[Member]
    unfit: Container[str]
    """The ids of the pairings that a rule lets nobody fly."""
    is_searched: bool = True
    """False if it is only looked at."""

    @cached_property
    def pairings(self) -> Sequence[Pairing]:
        return tuple(map(itemgetter(0), self.seats))

    @cached_property
    def _demands(self) -> tuple[list[int], list[int]]:
        return _numbered(map(attrgetter("demands"), self.seats))

    @cached_property
    def arrays(self) -> Mapping[str, Any]:
        """The fields of `State` that never change, shared by all searches of this part."""
        instance, pairings, members = self.instance, self.pairings, self.members
        # Each pairing is looked at once, and `of_seat` spreads what is found over its seats.
        of_seat, firsts = _numbered(map(id, pairings))
        distinct = [pairings[first] for first in firsts]
        unfit, fractions = self.unfit, share_fractions(instance)
        pairing_of = np.array(of_seat, dtype=np.int64)

        def spread(values: Sequence[float]) -> Any:
            return np.array(values)[pairing_of]

        def column(name: str) -> Any:
            return spread(list(map(attrgetter(name), distinct)))

        seat_class, model_seats = self._demands
        if unfit:
            seat_class, model_seats = _numbered(
                zip(seat_class, [each.id in unfit for each in pairings], strict=True)
            )
        member_class, model_members = _numbered(map(standing, members))
        pool, _ = _numbered((each.base, each.rank) for each in members)
        fraction = np.array([fractions[each.id] for each in members])
        leave = [run for each in members for run in each.leave]
        ends, due = column("end"), rests_after(instance.rules, distinct)
        by_day = list(map(attrgetter("block_by_day"), pairings))
        busy = commitments(instance.rules, members)
        suits = [
            [
                self.seats[seat].admits(members[member]) and pairings[seat].id not in unfit
                for seat in model_seats
            ]
            for member in model_members
        ]
        template = State(
            **{name: column(name) for name in ("start", "first_day", "last_day")},
            end=ends,
            ready=ends + spread(rests_among(instance.rules, distinct, due)),
            rested=ends + spread(due),
            load=np.column_stack([column("workload"), column("perdiem")]),
            block=column("block_hours"),
            first_day_entry=np.cumsum([0, *map(len, by_day)]),
            block_by_day=np.fromiter(chain.from_iterable(by_day), float),
            duty_by_day=np.fromiter(
                chain.from_iterable([each.duty_by_day or [0] * len(each.block_by_day) for each in pairings]),
                float,
            ),
            seat_class=seat_class,
            **self._companions(of_seat, firsts),
            pool=pool,
            fraction=fraction,
            prior=np.reshape([(each.prior_workload, each.prior_perdiem) for each in members], (-1, 2)),
            member_class=member_class,
            class_suits=np.reshape(suits, (len(model_members), len(model_seats))),
            suits_all=[
                all(suits[number]) and not (each.leave or own)
                for each, number, own in zip(members, member_class, busy, strict=True)
            ],
            first_busy_entry=np.cumsum([0, *map(len, busy)]),
            busy=np.reshape([span for spans in busy for span in spans], (-1, 2)),
            first_leave_entry=np.cumsum([0, *(len(each.leave) for each in members)]),
            leave=np.reshape(leave, (-1, 2)).clip(-(10**6), 10**6),
            pool_concentration=np.bincount(np.array(pool, dtype=int), fraction**2),
            largest=[scale(instance.largest_workload), scale(instance.largest_perdiem)],
        )
        return {name: value for name, value in vars(template).items() if name in layout_of(State).fields}

    def _companions(self, number: Sequence[int], firsts: Sequence[int]) -> dict[str, Any]:
        """Which seats are of one pairing, and which members can trade."""
        kinds, models = self._demands[0], [self.seats[first] for first in self._demands[1]]
        by_pool, pool_by_demands = groups_of(models, self.members)
        group, _ = _numbered(by_pool[each.base, each.rank] for each in self.members)
        renumbered = {(each.base, each.rank): own for each, own in zip(self.members, group, strict=True)}
        of_kind = [renumbered.get(pool_by_demands.get(each.demands, ("", "")), 0) for each in models]
        return {
            "first_mate": np.take(firsts, number) if number else [],
            "end_of_mates": np.take([*firsts[1:], len(number)], number) if number else [],
            "seat_group": np.take(of_kind, kinds) if kinds else [],
            "group": group,
            "first_peer": np.cumsum([0, *np.bincount(np.array(group, dtype=int))]),
            "peers": np.argsort(group, kind="stable"),
        }

    @cached_property
    def longest_line(self) -> int:
        """The most seats that fit in one line without a clash."""
        length, free = 0, -(2**31)
        order = np.lexsort((self.arrays["start"], self.arrays["ready"]))
        for ready, start in zip(
            *(self.arrays[name][order].tolist() for name in ("ready", "start")), strict=True
        ):
            if start >= free:
                length, free = length + 1, ready
        return length

    @property
    def idle_squares(self) -> Floats:
        """The sums of squared distances from fair share while nobody flies."""
        pool, prior = self.arrays["pool"], self.arrays["prior"]
        totals = np.array([np.bincount(pool, column) for column in prior.T]).T
        squares: Floats = np.sum((prior - self.arrays["fraction"][:, np.newaxis] * totals[pool]) ** 2, axis=0)
        return squares

    def new_state(self) -> State:
        """With every seat open."""
        seats, crew, pools = len(self.seats), len(self.members), len(self.arrays["pool_concentration"])
        return State(
            **self.arrays,
            seat_count=seats,
            crew_count=crew,
            day_count=self.arrays["last_day"].max(initial=self.instance.days - 1) + 1,
            per_degree=1 / max(len(self.instance.crew) - 1, 1),
            pinned=np.zeros(seats),
            published=np.full(seats, NOBODY),
            holder=np.full(seats, NOBODY),
            lines=np.zeros((crew, self.longest_line), dtype=np.int64),
            line_length=np.zeros(crew),
            total=np.zeros((crew, 2)),
            pool_total=np.zeros((pools, 2)),
            pool_moment=np.zeros((pools, 2)),
            squares=np.zeros(2),
            outside_squares=np.zeros(2),
            open=empty_set(seats),
            changed=empty_set(seats),
            promised=np.full(crew, NO_PROMISE),
            turn=NOBODY,
            tolerance=np.inf,
        )

    @cached_property
    def asked(self) -> Asked:
        if not self.instance.requests:
            return nothing_asked(len(self.seats), len(self.members))
        return asked_by(self.instance, self.members, self.pairings, self.arrays, aims=self.is_searched)

    @cached_property
    def budgets(self) -> Sequence[tuple[Floats, Floats]]:
        """What each seat uses and each member's room, the tightest first."""
        found = budgets_of(self.instance.rules, self.pairings, self.members)
        return [each[1:] for each in sorted(found, key=lambda each: each.rooms.sum() / each.uses.sum())]

    @cached_property
    def _seats_by_need(self) -> Mapping[tuple[str, str | None], range]:
        needs = [(pairing.id, rank) for pairing, rank, _ in self.seats]
        ends = dict(zip(needs, count(1)))
        return dict(zip(ends, starmap(range, pairwise([0, *ends.values()])), strict=True))

    def seats_for(self, pairing: str, rank: str | None) -> range:
        """They stand side by side."""
        return self._seats_by_need.get((pairing, rank), range(0))

    def seated(self, assignments: Iterable[Assignment], like: Ints | None = None) -> Ints:
        """The holder of each seat. Those who have a seat on their pairing in `like` get the same one."""
        numbers = {member.id: number for number, member in enumerate(self.members)}
        holder, known = [NOBODY] * len(self.seats), self.instance.pairing_by_id
        before, options = holder[:0] if like is None else like.tolist(), []
        ours = [each for each in assignments if each[1] in numbers and each[0] in known]
        ours = list(dict.fromkeys(ours))
        for (pairing_id, crew), rank in zip(ours, seated_ranks(self.instance, ours), strict=True):
            seats, number = self.seats_for(pairing_id, rank), numbers[crew]
            if number in (earlier := before[seats.start : seats.stop]):
                holder[seats.start + earlier.index(number)] = number
            else:
                options.append((number, seats))
        for number, seats in options:
            if NOBODY in (now := holder[seats.start : seats.stop]):
                holder[seats.start + now.index(NOBODY)] = number
        return np.array(holder, dtype=np.int64)

    def holding(self, holder: Ints, assignments: Iterable[Assignment]) -> Flags:
        """The seats at which `holder` has one of these assignments."""
        wanted, found = set(assignments), np.zeros(len(holder), dtype=bool)
        if wanted:
            found[holder != NOBODY] = [each in wanted for each in self.assignments(holder)]
        return found

    def assignments(self, holder: Ints) -> list[Assignment]:
        held = holder != NOBODY
        crew = np.array([each.id for each in self.members], dtype=object)[holder[held]]
        return list(assignments_of(zip(self._pairing_ids[held].tolist(), crew.tolist(), strict=True)))

    @cached_property
    def _pairing_ids(self) -> np.ndarray:
        return np.array([each.id for each in self.pairings], dtype=object)


def undivided(instance: Instance, is_searched: bool = True) -> Part:
    return Part(instance, seats_of(instance), instance.crew, barred(instance), is_searched)


def divide(instance: Instance) -> list[Part]:
    """Pools go in one part if they could fill the same seat, or if a rule looks at them on one pairing.

    Seats that suit no pool are in none.
    """
    seats = seats_of(instance)
    group, pool_by_demands = groups_of(seats, instance.crew)
    pools_by_pairing = defaultdict(set)
    for seat in seats if crew_rules(instance.rules) else ():
        pools_by_pairing[seat.pairing.id].add(pool_by_demands.get(seat.demands))
    for rule in crew_rules(instance.rules):
        with blame(rule):
            concerned = {(each.base, each.rank) for each in instance.crew if rule.concerns(each)}
        for pools in dict.fromkeys(map(frozenset, pools_by_pairing.values())):
            numbers = {group[pool] for pool in concerned}
            group = merged(group, [pool for pool in pools if pool and group[pool] in numbers])
    members_by_group, seats_by_group = defaultdict(list), defaultdict(list)
    for member in instance.crew:
        members_by_group[group[member.base, member.rank]].append(member)
    for seat in seats:
        if pool := pool_by_demands.get(seat.demands):
            seats_by_group[group[pool]].append(seat)
    unfit = barred(instance)
    return [Part(instance, seats_by_group[key], members, unfit) for key, members in members_by_group.items()]
