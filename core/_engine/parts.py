"""Splits an instance into parts that share no seat, and lays each out as the engine's arrays."""

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from rosterx._base.errors import blame
from rosterx._engine.asking import asked_by, nothing_asked
from rosterx._model.fairness import scale, share_fractions
from rosterx._model.instance import Assignment, Instance, Member, Pairing
from rosterx._model.suitability import seat_ranks, seated_ranks, standing, unsuited
from rosterx._plugins.queries import barred, crew_rules
from rosterx._plugins.rest import commitments, rests_after, rests_among
from rosterx._plugins.views.state import NO_PROMISE, NOBODY, Asked, State, empty_set
from rosterx._plugins.views.struct import Flags, Floats, Ints, layout_of

Pool = tuple[str, str]


class Seat(NamedTuple):
    pairing: Pairing
    rank: str

    @property
    def demands(self) -> Hashable:
        """Seats with equal demands suit the same members, dates aside."""
        pairing = self.pairing
        return pairing.base, self.rank, pairing.qualifications, pairing.needs if not self.rank else ()

    def admits(self, member: Member) -> bool:
        """Whether base, rank and qualifications fit."""
        available = replace(member, leave=()) if member.leave else member
        return self.rank in seat_ranks(self.pairing, member) and not any(unsuited(available, self.pairing))


def seats_of(instance: Instance) -> list[Seat]:
    return [
        Seat(each, rank) for each in instance.pairings for rank, seats in each.needs for _ in range(seats)
    ]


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
    fractions: Mapping[str, float]
    unfit: Container[str]
    """The ids of the pairings that a rule lets nobody fly."""

    @cached_property
    def pairings(self) -> Sequence[Pairing]:
        return tuple(seat.pairing for seat in self.seats)

    @cached_property
    def _demands(self) -> tuple[list[int], list[int]]:
        return _numbered([seat.demands for seat in self.seats])

    @cached_property
    def arrays(self) -> Mapping[str, Any]:
        """The fields of `State` that never change, shared by all searches of this part."""
        instance, pairings, members = self.instance, self.pairings, self.members
        # Each pairing is looked at once, and `of_seat` spreads what is found over its seats.
        of_seat, firsts = _numbered(each.id for each in pairings)
        distinct, unfit = [pairings[first] for first in firsts], self.unfit

        def spread(values: Sequence[float]) -> Any:
            return np.array(values)[np.array(of_seat, dtype=int)]

        seat_class, model_seats = _numbered(
            zip(self._demands[0], [each.id in unfit for each in pairings], strict=True)
        )
        member_class, model_members = _numbered(map(standing, members))
        pool, _ = _numbered((each.base, each.rank) for each in members)
        fraction = np.array([self.fractions[each.id] for each in members])
        leave = [run for each in members for run in each.leave]
        ends = [each.end for each in pairings]
        busy = [commitments(instance.rules, each) for each in members]
        suits = [
            [
                self.seats[seat].admits(members[member]) and pairings[seat].id not in unfit
                for seat in model_seats
            ]
            for member in model_members
        ]
        template = State(
            start=[each.start for each in pairings],
            end=ends,
            first_day=spread([each.first_day for each in distinct]),
            last_day=spread([each.last_day for each in distinct]),
            ready=np.add(ends, spread(rests_among(instance.rules, distinct))),
            rested=np.add(ends, spread(rests_after(instance.rules, distinct))),
            load=np.reshape([(each.workload, each.perdiem) for each in pairings], (-1, 2)),
            block=spread([each.block_hours for each in distinct]),
            first_day_entry=np.cumsum([0, *(len(each.block_by_day) for each in pairings)]),
            block_by_day=[hours for each in pairings for hours in each.block_by_day],
            duty_by_day=[
                hours for each in pairings for hours in each.duty_by_day or [0] * len(each.block_by_day)
            ],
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
        by_pool, pool_by_demands = _groups(models, self.members)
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
        return asked_by(self.instance, self.members, self.pairings, self.arrays)

    @cached_property
    def _seats_by_need(self) -> Mapping[tuple[str, str], list[int]]:
        seats = defaultdict(list)
        for index, seat in enumerate(self.seats):
            seats[seat.pairing.id, seat.rank].append(index)
        return seats

    def seats_for(self, pairing: str, rank: str | None) -> Sequence[int]:
        """They stand side by side."""
        return () if rank is None else self._seats_by_need.get((pairing, rank), ())

    def seated(self, assignments: Iterable[Assignment], like: Ints | None = None) -> Ints:
        """The holder of each seat. Those who have a seat on their pairing in `like` get the same one."""
        numbers = {member.id: number for number, member in enumerate(self.members)}
        holder = np.full(len(self.seats), NOBODY, dtype=np.int64)
        options = []
        known = self.instance.pairing_by_id
        ours = [each for each in assignments if each[1] in numbers]
        ours = [each for each in dict.fromkeys(ours) if each.pairing in known]
        for (pairing_id, crew), rank in zip(ours, seated_ranks(self.instance, ours), strict=True):
            seats = self.seats_for(pairing_id, rank)
            if own := [seat for seat in seats if like is not None and like[seat] == numbers[crew]]:
                holder[own[0]] = numbers[crew]
            else:
                options.append((numbers[crew], seats))
        for number, seats in options:
            if (free := next((seat for seat in seats if holder[seat] == NOBODY), None)) is not None:
                holder[free] = number
        return holder

    def holding(self, holder: Ints, assignments: Iterable[Assignment]) -> Flags:
        """The seats at which `holder` has one of these assignments."""
        wanted, found = set(assignments), np.zeros(len(holder), dtype=bool)
        if wanted:
            found[holder != NOBODY] = [each in wanted for each in self.assignments(holder)]
        return found

    def assignments(self, holder: Ints) -> list[Assignment]:
        held = zip(self.pairings, holder.tolist(), strict=True)
        return [
            Assignment(pairing.id, self.members[member].id) for pairing, member in held if member != NOBODY
        ]


def undivided(instance: Instance) -> Part:
    unfit = barred(instance.rules, instance.pairings)
    return Part(instance, seats_of(instance), instance.crew, share_fractions(instance), unfit)


def divide(instance: Instance) -> list[Part]:
    """Pools go in one part if they could fill the same seat, or if a rule looks at them on one pairing.

    Seats that suit no pool are in none.
    """
    seats = seats_of(instance)
    group, pool_by_demands = _groups(seats, instance.crew)
    pools_by_pairing = defaultdict(set)
    for seat in seats if crew_rules(instance.rules) else ():
        pools_by_pairing[seat.pairing.id].add(pool_by_demands.get(seat.demands))
    for rule in crew_rules(instance.rules):
        with blame(rule):
            concerned = {(each.base, each.rank) for each in instance.crew if rule.concerns(each)}
        for pools in dict.fromkeys(map(frozenset, pools_by_pairing.values())):
            numbers = {group[pool] for pool in concerned}
            group = _merged(group, [pool for pool in pools if pool and group[pool] in numbers])
    members_by_group, seats_by_group = defaultdict(list), defaultdict(list)
    for member in instance.crew:
        members_by_group[group[member.base, member.rank]].append(member)
    for seat in seats:
        if pool := pool_by_demands.get(seat.demands):
            seats_by_group[group[pool]].append(seat)
    fractions, unfit = share_fractions(instance), barred(instance.rules, instance.pairings)
    return [
        Part(instance, seats_by_group[key], members, fractions, unfit)
        for key, members in members_by_group.items()
    ]


def _groups(seats: Iterable[Seat], crew: Iterable[Member]) -> tuple[dict[Pool, int], dict[Hashable, Pool]]:
    """A number for each pool, shared by those that could fill one seat; and a pool for each kind of seat."""
    models = {standing(member): member for member in crew}
    group = {key[:2]: number for number, key in enumerate(models)}
    pool_by_demands = {}
    for demands, seat in {seat.demands: seat for seat in seats}.items():
        if pools := [key[:2] for key, member in models.items() if seat.admits(member)]:
            pool_by_demands[demands] = pools[0]
            group = _merged(group, pools)
    return group, pool_by_demands


def _merged(group: dict[Pool, int], pools: Iterable[Pool]) -> dict[Pool, int]:
    merged = {group[pool] for pool in pools}
    return {pool: min(merged) if number in merged else number for pool, number in group.items()}
