"""Whether a member may have a pairing at all, whatever else they fly, and which of its seats."""

from collections.abc import Container, Iterator, Sequence

from rosterx._model.instance import Assignment, Instance, Member, Pairing, once_for_an_instance


def standing(member: Member) -> tuple[str, str, frozenset[str], tuple[str, ...]]:
    """Members of equal standing suit the same seats, dates aside."""
    return member.base, member.rank, member.qualifications, member.other_ranks


def seat_ranks(pairing: Pairing, member: Member) -> Sequence[str]:
    """The ranks of the seats that the member could fill on this pairing, their own first."""
    for rank, _ in pairing.needs:
        if rank == member.rank and not member.other_ranks:
            return [rank]
    needed = dict(pairing.needs)
    return [rank for rank in (member.rank, *member.other_ranks) if rank in needed] or [""] * ("" in needed)


def seat_rank(pairing: Pairing, member: Member) -> str | None:
    """The rank of the seat that the member would fill if they had the choice."""
    ranks = seat_ranks(pairing, member)
    return ranks[0] if ranks else None


@once_for_an_instance
def _ranks_by_id(instance: Instance) -> tuple[dict[str, Container[str]], dict[str, str], set[str]]:
    """Those that each pairing needs, each member's own, and the members who have others too."""
    needed = {needs: dict(needs) for needs in {each.needs for each in instance.pairings}}
    return (
        {each.id: needed[each.needs] for each in instance.pairings},
        {each.id: each.rank for each in instance.crew},
        {each.id for each in instance.crew if each.other_ranks},
    )


def seated_ranks(instance: Instance, assignments: Sequence[Assignment]) -> list[str | None]:
    """The rank of the seat that each assignment fills, or overfills. None where there is no such seat."""
    pairings, crew = instance.pairing_by_id, instance.member_by_id
    needed, own, flexible = _ranks_by_id(instance)
    ranks = [
        own[member] if own[member] in needed[pairing] else seat_rank(pairings[pairing], crew[member])
        for pairing, member in assignments
    ]
    in_doubt: dict[str, list[int]] = {
        pairing: [] for pairing, member in (assignments if flexible else ()) if member in flexible
    }
    for place, each in enumerate(assignments if in_doubt else ()):
        in_doubt.get(each.pairing, []).append(place)
    for pairing, places in in_doubt.items():
        members = [crew[assignments[place].crew] for place in places]
        for place, rank in zip(places, _seating(pairings[pairing], members), strict=True):
            ranks[place] = rank
    return ranks


def _seating(pairing: Pairing, members: Sequence[Member]) -> list[str | None]:
    """The rank that each fills, so that as many as possible have a seat. The rest get their first choice."""
    choices = [seat_ranks(pairing, member) for member in members]
    room = dict(pairing.needs)
    seated: dict[int, str] = {}

    def place(number: int, tried: set[str]) -> bool:
        """In a free seat, or in that of somebody who can move to another."""
        options = [rank for rank in choices[number] if rank not in tried]
        tried.update(options)
        holders = {rank: [each for each in seated if seated[each] == rank] for rank in options}
        for rank in sorted(options, key=lambda each: len(holders[each]) >= room[each]):
            if len(holders[rank]) < room[rank] or any(place(each, tried) for each in holders[rank]):
                seated[number] = rank
                return True
        return False

    for number in sorted(range(len(members)), key=lambda each: len(choices[each])):
        place(number, set())
    return [seated.get(number, next(iter(own), None)) for number, own in enumerate(choices)]


def unsuited(member: Member, pairing: Pairing) -> Iterator[tuple[str, str]]:
    """Why the member cannot fly the pairing whatever else they fly, as (condition, message)."""
    if member.base and pairing.base and member.base != pairing.base:
        yield "base", f"the pairing is of base {pairing.base}, the member of {member.base}"
    if not seat_ranks(pairing, member):
        yield "rank", f"the pairing has no seat for rank {member.rank or '(none)'}"
    if lacking := pairing.qualifications - member.qualifications:
        yield "qualification", f"the member lacks {', '.join(sorted(lacking))}"
    if member.leave and any(
        first <= pairing.last_day and pairing.first_day <= last for first, last in member.leave
    ):
        if member.joins is not None and pairing.first_day < member.joins:
            yield "leave", "the member has not yet joined"
        elif member.leaves is not None and pairing.last_day > member.leaves:
            yield "leave", "the member has left by then"
        else:
            yield "leave", "the member is on leave"
