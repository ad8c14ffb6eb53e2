"""Whether a member may have a pairing at all, whatever else they fly."""

from collections.abc import Iterator

from rosterx._model.instance import Member, Pairing


def seat_rank(pairing: Pairing, member: Member) -> str | None:
    """The rank of the seat that the member would fill on this pairing, if it has one for them."""
    ranks = [rank for rank, _ in pairing.needs]
    return member.rank if member.rank in ranks else "" if "" in ranks else None


def unsuited(member: Member, pairing: Pairing) -> Iterator[tuple[str, str]]:
    """Why the member cannot fly the pairing whatever else they fly, as (condition, message)."""
    if member.base and pairing.base and member.base != pairing.base:
        yield "base", f"the pairing is of base {pairing.base}, the member of {member.base}"
    if seat_rank(pairing, member) is None:
        yield "rank", f"the pairing has no seat for rank {member.rank or '(none)'}"
    if lacking := pairing.qualifications - member.qualifications:
        yield "qualification", f"the member lacks {', '.join(sorted(lacking))}"
    if any(first <= pairing.last_day and pairing.first_day <= last for first, last in member.leave):
        yield "leave", "the member is on leave"
