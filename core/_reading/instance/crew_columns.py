"""Finds the columns of a roster that hold crew: one headed `crew`, or one for each rank."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from rosterx._base.errors import InputError
from rosterx._checking.entries import members_in, ranks_of
from rosterx._model.instance import Instance
from rosterx._reading.faults import quoted, some
from rosterx._reading.notation.headers import PAIRINGS, Role, header_key, match_headers
from rosterx._reading.notation.ranks import usual_kind
from rosterx._reading.tables.table import Table

# Beside the usual ranks and those of the instance, as `header_key` leaves them.
_OTHER_RANKS = re.compile(
    r"(?:senior|junior|relief|chief|lead)?(?:sic|ro|captain|pilot|purser|csd|csm|im|s?fa|(?:cabin)?attendant"
    r"|steward|stewardess|cabin|flightdeck|cockpit|crew)"
)
_SEAT_NUMBER = re.compile(r"(?:\d+|id|no|name)$")
_NOBODY = re.compile(r"[-\u2013\u2014?.]*|open|vacant|none|nil|n/?a|tb[acdn]|unassigned", re.IGNORECASE)
_SMALL_NUMBER = re.compile(r"[1-9]?\d|[1-9]\d\d")


@dataclass(frozen=True)
class CrewColumn:
    column: str
    """Its name in the table."""
    rank: str
    members: list[list[str]]
    """Of each row."""


def without_crew(role: Role) -> Role:
    """For a table whose crew stand under other headers."""
    shapes = {name: tuple(each for each in shape if each != ("crew",)) for name, shape in role.shapes.items()}
    return replace(role, shapes=shapes)


def crew_columns(table: Table, instance: Instance | None) -> list[CrewColumn]:
    """Empty if there is none. A note says which were taken, unless that is `crew` and none is in doubt."""
    known = instance.member_by_id if instance and instance.crew else None
    own = {header_key(rank): rank for rank in ranks_of(instance)} if instance else {}
    taken = {place for column, place in table.places.items() if column != "crew"}
    cells = {
        place: list(map(str, table.peek_at(place)))
        for place, header in enumerate(table.headers)
        if header and place not in taken
    }
    holds_crew = {place: known is not None and _holds_crew(each, known) for place, each in cells.items()}
    ranks = {place: _rank(table.headers[place], own) for place in cells if place != table.places.get("crew")}
    by_rank = [place for place, rank in ranks.items() if rank]
    chosen = _chosen(table)
    plain = table.places.get("crew")
    # Beside a column for each rank, Crew may be a count and Name the trip's.
    if (
        plain is not None
        and any(cells[plain])
        and not holds_crew[plain]
        and any(map(holds_crew.get, by_rank))
    ):
        plain = None
    if plain is not None and not chosen:
        rivals = [each for each in by_rank if holds_crew[each] or not known]
        _note_unread(table, [plain], [] if "crew" in table.reading.columns else rivals)
        return [CrewColumn("crew", "", [_split_if_known(cell, known) for cell in table.texts("crew")])]
    if not chosen:
        _refuse_doubtful(table, by_rank, {place: cells[place] for place in ranks if holds_crew[place]})
        chosen = by_rank
        others = [place for place in cells if place not in chosen and (holds_crew[place] or not known)]
        _note_unread(table, chosen, others, always=True)
    return [
        CrewColumn(
            table.adopt(place),
            ranks.get(place, ""),
            [_members(cell, known) for cell in table.texts(table.adopt(place))],
        )
        for place in chosen
    ]


def _rank(header: str, own: Mapping[str, str]) -> str:
    """The rank that a header such as F/O, FA 2 or Captain ID names, spelled as the instance does."""
    key = header_key(header)
    keys = [key, _SEAT_NUMBER.sub("", key), key.removesuffix("s")]
    if rank := next((own[each] for each in keys if each in own), ""):
        return rank
    if kinds := set(map(usual_kind, keys)) - {None}:
        return next((rank for rank in own.values() if usual_kind(rank) in kinds), header)
    return header if any(map(_OTHER_RANKS.fullmatch, keys)) else ""


def _members(cell: str, known: Mapping[str, object] | None) -> list[str]:
    def is_somebody(text: str) -> bool:
        return text in (known or ()) or not _NOBODY.fullmatch(text)

    return list(filter(is_somebody, members_in(cell, known))) if is_somebody(cell) else []


def _split_if_known(cell: str, known: Mapping[str, object] | None) -> list[str]:
    several = members_in(cell, known) if known and cell else []
    return several if known and any(each in known for each in several) else [cell] * bool(cell)


def _holds_crew(cells: list[str], known: Mapping[str, object]) -> bool:
    named = {each for cell in set(cells) for each in _members(cell, known)}
    return len(named & known.keys()) * 2 >= len(named) > 0


def _chosen(table: Table) -> list[int]:
    """The places that `--columns crew=CA,FO` names."""
    wanted = table.reading.columns.get("crew", "")
    keys = [header_key(header, True) for header in table.headers]
    if header_key(wanted, True) in keys or len(names := wanted.split(",")) < 2:
        return []
    chosen = {header_key(name, True) for name in names}
    places = [place for place, key in enumerate(keys) if key and key in chosen]
    if places and (absent := [name for name in names if header_key(name, True) not in keys]):
        raise InputError(f"--columns crew={wanted}: {table.name} has no header {quoted(absent[0].strip())}.")
    return places


def _refuse_doubtful(table: Table, by_rank: list[int], with_crew: Mapping[int, list[str]]) -> None:
    """Crew under a header that is no rank may fly the trip, or may have signed it off."""
    usual = {place for places in match_headers(table.headers, PAIRINGS, {}).values() for place in places}
    doubtful = [
        place
        for place, cells in with_crew.items()
        # Where the crew are numbered, any count looks like one of them.
        if place not in (*by_rank, *usual) and not all(map(_SMALL_NUMBER.fullmatch, filter(None, cells)))
    ]
    if doubtful:
        raise InputError(
            f"{table.name}: column {_headers(table, doubtful)} holds crew, and is headed by no rank. "
            f"Name all the columns of those who fly: {_option(table, [*by_rank, *doubtful])}"
        )


def _note_unread(table: Table, read: list[int], unread: list[int], *, always: bool = False) -> None:
    unread = [place for place in unread if any(cell != "" for cell in table.peek_at(place))]
    if read and (unread or always):
        note = f"{table.name}: the crew are read from {_headers(table, read)}"
        if unread:
            note += f", not from {_headers(table, unread)}. To add one: {_option(table, [*read, unread[0]])}"
        table.named.update(unread)
        table.reading.notes.append(note + "." * (not unread))


def _headers(table: Table, places: list[int]) -> str:
    return some([quoted(table.headers[place]) for place in places], 20)


def _option(table: Table, places: list[int]) -> str:
    return f"--columns crew='{','.join(dict.fromkeys(table.headers[place] for place in sorted(places)))}'"
