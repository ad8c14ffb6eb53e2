"""The codes by which airlines name what a row is."""

import re

from rosterx._reading.notation.cells import Cell
from rosterx._reading.notation.dates import plain_lower

OFF = "off"
"""A day off or leave, which is no work at all."""

# Without case, spaces or punctuation. Messages list the first three of each.
_CODES = {
    "flight": "flt fly op flying flown flights operate operated operating ops opr oper leg sector ferry "
    "line linecheck linetraining turn turnaround",
    "deadhead": "dhd pos pax dh dhc dhf deadheading positioning passenger paxing psn posn taxi limo",
    "standby": "sby hsby stby sb hsb hs stb stdby homestandby homesby hotelstandby shortcall "
    "shortcallreserve",
    "airport-standby": "asby asb apsby aptsby astby apstby aptstby airportsby airportreserve readyreserve "
    "hotreserve",
    "reserve": "rsv res rsrv resv longcall longcallreserve",
    "ground": "sim trg ofc gnd grd trn trng tng training simulator office admin adm meeting mtg course "
    "crm sep cbt groundduty groundschool groundtraining officeduty officeday",
    OFF: "do lve vac dayoff daysoff offday rdo gdo free leave lv al annualleave vacation hol holiday sick sl "
    "sickleave rest layover hotel htl",
}
_ACTIVITY_OF = {
    code: activity
    for activity, codes in _CODES.items()
    for code in (activity.replace("-", ""), *codes.split())
}
_YES = ("yes", "y", "true", "t", "1", "1.0", "x", "d", "✓", "ใช่")
_NO = ("no", "n", "false", "f", "0", "0.0", "-", "ไม่", "ไม่ใช่")
_ACCEPTED = ", ".join(f"{name} ({' '.join(codes.upper().split()[:3])})" for name, codes in _CODES.items())
_CODE = re.compile(r"\D+|[a-z]{3}\D*\d\d?")
_BESIDE_A_FLIGHT = re.compile(
    r"(?:dhd?|pos|pax)\W+[a-z0-9]{2,3} ?\d+|(?:dhd|pax)\W*\d+"
    r"|(?:[a-z]{2,3}[ -]|\d[a-z][ -]|[a-z]\d[ -])?[a-z0-9]{0,3}\d+\W*\b(?:dhd?|pos|pax)\)?"
)


def activity_in(cell: Cell) -> str | None:
    """A code may be numbered, as SBY2 is."""
    return _ACTIVITY_OF.get(re.sub(r"[\W_]|\d{1,2}$", "", plain_lower(str(cell))))


def parse_activity(cell: Cell) -> str:
    if activity := activity_in(cell):
        return activity
    raise ValueError(
        f"is no activity that rosterx knows. Write one of {_ACCEPTED}. "
        "If every row is a flight, give --columns activity="
    )


def parse_deadhead(cell: Cell) -> str:
    word = plain_lower(str(cell)).rstrip(".")
    if activity := "deadhead" if word in _YES else "flight" if word in _NO else activity_in(cell):
        return activity
    raise ValueError(f"is neither yes nor no, nor one of {_ACCEPTED}")


def activity_of_flight(number: str) -> str:
    """What a flight number says. DH10 and SB2 may be an airline's flights, and so they count as flown."""
    text = number.lower()
    if _CODE.fullmatch(text):
        return activity_in(text) or "flight"
    return "deadhead" if _BESIDE_A_FLIGHT.fullmatch(text[:40]) else "flight"
