"""The columns that each table may have, and which headers are taken for them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from rosterx._reading.notation.spellings import SPELLINGS
from rosterx._reading.notation.units import without_units

COLUMNS = tuple(SPELLINGS)
IDS = ("pairing", "crew", "airport")
"""The columns that say what a row is about."""


def _moment(name: str) -> tuple[str, ...]:
    return name, f"{name}_time", f"{name}_date"


Shape = tuple[tuple[str, ...], ...]
"""What a table must have: one column of each group."""

SHAPES: dict[str, Shape] = {
    "leg": (("pairing",), _moment("departure")[:2], _moment("arrival")[:2]),
    "timed": (("pairing",), _moment("start"), _moment("end"), ("block_hours", "activity")),
    "day": (
        ("pairing",),
        ("day", "date", "start_date", "dates", "valid_from", "weekdays"),
        ("days", "printed_days"),
        ("block_hours", "activity"),
    ),
}
_OF_PAIRINGS = (
    *("pairing", "day", "days", "printed_days", "date", "block_hours", "duty_hours", "last_duty_hours"),
    *(column for name in ("departure", "arrival", "start", "end") for column in _moment(name)),
    *("activity", "credit", "pilots", "rest_class", "sectors"),
    *("dates", "weekdays", "valid_from", "valid_to", "except_dates"),
    *("flight", "from", "to", "deadhead", "base", "needs", "qualifications", "workload", "perdiem"),
    *("block_by_day", "duty_by_day", "fleet"),
)
# Their readers heed what a header says of the clock, or of how hours are written.
_WITH_UNITS = (
    *(column for name in ("departure", "arrival", "start", "end") for column in _moment(name)),
    *("date", "block_hours", "duty_hours", "last_duty_hours", "credit"),
)
_OF_CREW = (
    *("crew", "base", "rank", "qualifications", "fte", "leave", "prior_workload", "prior_perdiem"),
    *("leave_from", "leave_to", "leave_balance", "joins", "leaves", "min_credit", "max_credit"),
    *("fleet", "other_ranks", "seniority", "prior_satisfaction"),
)


@dataclass(frozen=True)
class Role:
    """What a table is read as."""

    name: str
    columns: tuple[str, ...]
    shapes: Mapping[str, Shape]
    sheet_titles: tuple[str, ...]
    last_resorts: Mapping[str, str] = field(default_factory=dict)
    """Vague spellings, best first, that count only when no other header fits."""
    several: tuple[str, ...] = ()
    """Columns that may be there under several headers, which their reader looks for."""
    spellings: Mapping[str, str] = field(default_factory=dict)
    """In place of the usual ones, for columns that mean something else in this table."""


PAIRINGS = Role(
    "pairings",
    _OF_PAIRINGS,
    SHAPES,
    ("pairings", "legs"),
    {
        "pairing": "id",
        "days": "length duration",
        "departure": "out",
        "arrival": "in",
        "start_date": "dutydate pairingdate tripdate pairingstartdate tripstartdate",
        "fleet": "aircraft acft",
    },
)
CREW = Role(
    "crew",
    _OF_CREW,
    {"crew": (("crew",),)},
    ("crew",),
    {"crew": "id crewname name ชื่อ", "rank": "position role ranks", "fleet": "aircraft acft"},
    several=("leave", "leave_from", "leave_to", "seniority", "prior_satisfaction"),
)
LEAVE = Role(
    "leave",
    ("crew", "from", "to", "date", "days", "leave", "leave_from", "leave_to", "leave_balance"),
    {"leave": (("crew",),)},
    ("leave",),
    {"crew": CREW.last_resorts["crew"], "from": "start startdate", "to": "end enddate"},
    several=("leave", "leave_from", "leave_to"),
)
DUTIES = Role(
    "duties",
    ("crew", "activity", *_moment("start"), *_moment("end"), "date", "day", "days", "credit"),
    {"duties": (("crew",), ("activity",), (*_moment("start"), "date", "day"))},
    ("duties",),
    {
        "crew": CREW.last_resorts["crew"],
        "activity": "duty code type event course training description",
        "start": "from begin begins starts fromtime timefrom von",
        "end": "to until ends totime timeto till through thru bis",
        "start_date": "fromdate datefrom",
        "end_date": "todate dateto lastday endday",
        "date": "dutydate",
    },
)
AIRPORTS = Role(
    "airports",
    ("airport", "zone", "longitude"),
    {"airports": (("airport",), ("zone",))},
    ("airports",),
    {"airport": "code icao icaocode", "zone": "utcoffset offset"},
)
HISTORY = Role(
    "history",
    (*_OF_PAIRINGS, "crew", "duty_log"),
    {name: (*shape, ("crew",)) for name, shape in SHAPES.items()},
    ("history", "assignments"),
    {**PAIRINGS.last_resorts, "crew": "crewname name"},
)
ROSTER = Role(
    "roster",
    ("pairing", "crew", *_moment("departure"), *_moment("start"), "date", "day", "flight"),
    {"roster": (("pairing",), ("crew",))},
    ("assignments", "roster"),
    {"crew": "crewname name"},
)
PINS = Role("pins", ROSTER.columns, ROSTER.shapes, ("pins", "assignments"), ROSTER.last_resorts)
TIMES_OF_DAY = ("report_before", "report_after", "release_before", "release_after")
REQUESTS = Role(
    "requests",
    (
        *("crew", "wish", "points", "dates", "from", "to", "weekdays"),
        *("pairing", "flight", "layover", "days", *TIMES_OF_DAY),
    ),
    {"requests": (("crew",), ("wish",))},
    ("requests",),
    {
        "crew": "crewname name id ชื่อ",
        "wish": "request bid preference type kind",
        "points": "score",
        "dates": "day",
        "pairing": "pairings trips",
        "flight": "flights",
        "days": "length duration",
    },
    spellings={
        "dates": "date daterange requestdates requesteddate requesteddates",
        "from": "fromdate datefrom start startdate firstday firstdate",
        "to": "todate dateto end enddate lastday lastdate until",
        "weekdays": "weekday dayofweek dayoftheweek daysofweek daysoftheweek dow",
        "days": f"{SPELLINGS['days']} triplength pairinglength",
    },
)

# A unit in brackets is dropped, unless it would change what the values mean.
_UNIT = re.compile(r"[(\[](?![^)\]]*\b(?:min\w*|local|lt|hhmm)\b)[^)\]]*[)\]]")


@lru_cache(maxsize=4096)
def header_key(header: str, keep_unit: bool = False) -> str:
    """A header without its case, spacing, punctuation and unit."""
    text = unicodedata.normalize("NFKC", header[:200]).casefold()
    text = text if keep_unit else _UNIT.sub("", text).removesuffix("utc")
    return "".join(char for char in text if unicodedata.category(char)[0] in "LNM")


_KEYS = {column: {header_key(each) for each in spellings.split()} for column, spellings in SPELLINGS.items()}
_ANY_KEY = set(map(header_key, _KEYS)).union(*_KEYS.values())


@lru_cache(maxsize=4096)
def _is_known(header: str) -> bool:
    keys = header_key(header), header_key(header, True), header_key(without_units(header))
    return not _ANY_KEY.isdisjoint(keys)


def match_headers(headers: Sequence[str], role: Role, given: Mapping[str, str]) -> dict[str, list[int]]:
    """For each column found, the places of the headers that fit it best: more than one is ambiguous."""
    found: dict[str, list[int]] = {}
    free = {place: header_key(header) for place, header in enumerate(headers) if header}
    # Many rows of data are tried as a header, and most can be told at a glance.
    vague = set(map(header_key, " ".join(role.last_resorts.values()).split()))
    if not (given or any(key in vague or _is_known(headers[place]) for place, key in free.items())):
        return found

    def take(column: str, places: list[int]) -> None:
        if places and column not in found:
            found[column] = places
            for place in places:
                del free[place]

    # A column mapped to no header at all is one that the user wants left unread.
    columns = [column for column in role.columns if given.get(column) != ""]
    for column in columns:
        if column in given:
            wanted = header_key(given[column], True)
            take(column, [place for place in free if headers[place] == given[column]])
            take(column, [place for place in free if wanted and header_key(headers[place], True) == wanted])
    for column in columns:
        take(column, [place for place in free if header_key(headers[place], True) == header_key(column)])
        take(column, [place for place, key in free.items() if key == header_key(column)])
    for column in columns:
        spelled = role.spellings[column].split() if column in role.spellings else _KEYS[column]
        take(column, [place for place, key in free.items() if key in spelled])
    bare = {place: header_key(without_units(headers[place])) for place in free if headers[place][0].isalpha()}
    for column in (column for column in _WITH_UNITS if column in columns and bare):
        keys = {header_key(column), *_KEYS[column]}
        take(column, [place for place, key in bare.items() if key in keys and place in free])
    for column in columns:
        for spelling in role.last_resorts.get(column, "").split():
            take(column, [place for place, key in free.items() if key == header_key(spelling)])
    return found


def lacking(shape: Shape, found: Mapping[str, object]) -> list[str]:
    return [group[0] for group in shape if not any(column in found for column in group)]
