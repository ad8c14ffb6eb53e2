"""The seats of an instance, and which pools could fill the same ones."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from rosterx._model.instance import Instance, Member, Pairing, once_for_an_instance
from rosterx._model.suitability import seat_ranks, standing, unsuited

Pool = tuple[str, str]


class Seat(NamedTuple):
    pairing: Pairing
    rank: str
    demands: Hashable
    """Seats with equal demands suit the same members, dates aside."""

    @classmethod
    def of(cls, pairing: Pairing, rank: str) -> "Seat":
        return cls(pairing, rank, (pairing.base, rank, pairing.qualifications, () if rank else pairing.needs))

    def admits(self, member: Member) -> bool:
        """Whether base, rank and qualifications fit."""
        available = replace(member, leave=()) if member.leave else member
        return self.rank in seat_ranks(self.pairing, member) and not any(unsuited(available, self.pairing))


@once_for_an_instance
def seats_of(instance: Instance) -> Sequence[Seat]:
    seats: list[Seat] = []
    for pairing in instance.pairings:
        for rank, needed in pairing.needs:
            seats += [Seat.of(pairing, rank)] * needed
    return seats


def groups_of(seats: Iterable[Seat], crew: Iterable[Member]) -> tuple[dict[Pool, int], dict[Hashable, Pool]]:
    """A number for each pool, shared by those that could fill one seat; and a pool for each kind of seat."""
    models = {standing(member): member for member in crew}
    group = {key[:2]: number for number, key in enumerate(models)}
    pool_by_demands = {}
    for demands, seat in {seat.demands: seat for seat in seats}.items():
        if pools := [key[:2] for key, member in models.items() if seat.admits(member)]:
            pool_by_demands[demands] = pools[0]
            group = merged(group, pools)
    return group, pool_by_demands


def merged(group: dict[Pool, int], pools: Iterable[Pool]) -> dict[Pool, int]:
    numbers = {group[pool] for pool in pools}
    return {pool: min(numbers) if number in numbers else number for pool, number in group.items()}
