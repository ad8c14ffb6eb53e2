"""Ranks as people write them: a pairing's seats, and the several ranks of one member."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache

from rosterx._reading.notation.headers import header_key

# Each line is one rank.
_USUAL = (
    "Captain, CA, CPT, CAPT, Commander, CMD, CDR, PIC",
    "First Officer, FO, F/O, Co-pilot",
    "Senior First Officer, SFO, S/FO",
    "Second Officer, SO, S/O",
    "Relief Pilot, IRO, IRP",
    "Flight Engineer, FE, F/E",
    "Purser, PU, PUR, SCCM, Senior Cabin Crew",
    "Flight Attendant, FA, F/A, Cabin Crew, CC, CCM",
    "CP",
)
USUAL_RANKS = tuple(name for line in _USUAL for name in line.split(", "))
_KIND = {header_key(name): kind for kind, line in enumerate(_USUAL) for name in line.split(", ")}

_NOT_SEATS = "is not a list of ranks and seats, such as IM:1 Y:6"
_END = r"(?=$|[\s:=,;+(*\u00d7])"
_TOKEN = (
    r"\s*(?:(?P<stop>[,;+])|(?P<rank>{known}){end}"
    r"|(?:[:=*\u00d7(]|(?<=\s)x)?\s*(?P<count>\d+)(?![\d.])(?:\)|\s*(?:[*\u00d7]|x(?=\s)))?"
    r"|(?P<word>[^\W\d_][^\s:=,;]*))"
)


def usual_kind(rank: str) -> int | None:
    """The same for all usual names of one rank."""
    return _KIND.get(header_key(rank))


def parse_seats(text: str, known: tuple[str, ...]) -> list[tuple[str, int]]:
    """`IM:1 Y:6`, `1 CA, 2 FO`, or ranks alone for a seat each. A `known` rank is one, whatever its words."""
    text, tokens, place = " ".join(unicodedata.normalize("NFC", text).split()), [], 0
    while place < len(text):
        if not (match := _scanner(known).match(text, place)):
            raise ValueError(_NOT_SEATS)
        tokens.append((str(match.lastgroup), match[str(match.lastgroup)]))
        place = match.end()
    leads = text[:1].isdigit() and tokens[0][0] == "count"
    groups = _groups(tokens[::-1] if leads else tokens)
    all_counted = all(count is not None for _, count in groups)
    seats = []
    for names, count in groups:
        words = [name for _, name in names]
        # Where every rank has its count, words that are not all ranks themselves make one name.
        if all_counted and any(kind == "word" for kind, _ in names):
            words = [" ".join(words[::-1] if leads else words)]
        seats += [*((word, 1) for word in words[:-1]), (words[-1], 1 if count is None else count)]
    return seats[::-1] if leads else seats


def _groups(tokens: Iterable[tuple[str, str]]) -> list[tuple[list[tuple[str, str]], int | None]]:
    """The names up to each count or separator, with that count."""
    groups: list[tuple[list[tuple[str, str]], int | None]] = []
    names: list[tuple[str, str]] = []
    for kind, text in (*tokens, ("stop", "")):
        if kind in ("rank", "word"):
            names.append((kind, text))
        elif names:
            groups.append((names, int(text[:9]) if kind == "count" else None))
            names = []
        elif kind == "count":
            raise ValueError(_NOT_SEATS)
    return groups


@lru_cache(maxsize=8)
def _scanner(known: tuple[str, ...]) -> re.Pattern[str]:
    names = {" ".join(name.split()) for name in (*known, *USUAL_RANKS) if not name.isdigit()}
    longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    return re.compile(_TOKEN.format(known=f"(?i:{longest_first})", end=_END))


def split_ranks(text: str, seats: Collection[str], others: Collection[str] = ()) -> list[str]:
    """`CA/FO` or `CA; FO` as two ranks, but `F/O` as one.

    `seats` are the ranks that the pairings name, and `others` those of the crew, both in lower case.
    """

    def is_known(name: str) -> bool:
        return name.casefold() in seats or usual_kind(name) is not None

    if is_known(text):
        return [text]
    ranks = []
    for piece in re.split(r"[,;|+&\n]", text):
        parts = [part.strip() for part in piece.split("/") if part.strip()]
        while parts:
            whole = (size for size in range(len(parts), 0, -1) if is_known("/".join(parts[:size])))
            # An initial belongs to what follows it, as in A/C.
            size = next(whole, 2 if len(parts[0]) == 1 and parts[0].casefold() not in others else 1)
            ranks.append("/".join(parts[:size]))
            del parts[:size]
    if len(ranks) == 1 and all(map(is_known, text.split())):
        return text.split()
    return ranks if any(is_known(each) or each.casefold() in others for each in ranks) else [text]
