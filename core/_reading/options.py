"""The reading options, validated, and what the tables of one load share."""

import math
import re
import unicodedata
import zoneinfo
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta, timezone, tzinfo
from typing import Any

from rosterx._base.errors import InputError, unknown_name
from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._reading.faults import Faults
from rosterx._reading.limits import MAX_PAIRING_DAYS, MAX_PERIOD_DAYS
from rosterx._reading.notation.airports import Airport
from rosterx._reading.notation.dates import DATE_ORDERS, parse_offset, parse_stamp
from rosterx._reading.notation.headers import COLUMNS
from rosterx._reading.notation.units import HOUR_FORMS

TABLES = ("any", "pairings", "crew", "leave", "duties", "airports", "history", "pins", "roster", "requests")
_DECIMAL_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


@dataclass(frozen=True, kw_only=True)
class Figures:
    """What turns flights into duties and pay."""

    report_minutes: int = 60
    release_minutes: int = 30
    duty_gap_hours: float = 8.0
    perdiem_rate: float = 1.0


@dataclass(kw_only=True)
class Reading:
    """The options and findings of one call to `load` or `read_roster`."""

    days: int | None = None
    start: date | None = None
    sheets: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    zone: tzinfo | None = None
    local_times: bool | None = None
    airports: Mapping[str, Airport] = field(default_factory=dict)
    """Those that the user listed."""
    hours: str | None = None
    figures: Figures = field(default_factory=Figures)
    faults: Faults = field(default_factory=Faults)
    notes: list[str] = field(default_factory=list)
    notes_if_requests: list[str] = field(default_factory=list)
    """Of what matters only where crew ask for something."""
    files: list[str] = field(default_factory=list)
    hosts: tuple[Any, ...] = ()
    """The sources of pairings and crew. If they are workbooks, their other sheets may hold other inputs."""
    books: dict[str, Any] = field(default_factory=dict)
    """The workbooks that are open, by their real paths."""
    given_apart: set[str] = field(default_factory=set)
    """The names of the arguments that the user gave. An input among them is not looked for as a sheet."""
    tables: list[Any] = field(default_factory=list)
    """All that were laid out, so that what is left unread in them can be named."""
    columns_found: set[str] = field(default_factory=set)
    date_order_seen: tuple[str, str] | None = None
    """The order that an earlier table's dates proved, and that table's name."""
    _labels: dict[tuple[str, str], str] = field(default_factory=dict)

    def label(self, kind: str, text: str) -> str:
        """The first spelling met of a base, rank or qualification, so that BKK and bkk are one."""
        key = " ".join(unicodedata.normalize("NFKC", text).casefold().split()).rstrip(".")
        return self._labels.setdefault((kind, key), text)


def reading_of(given: Mapping[str, Any], sheet_of: str) -> Reading:
    """From the arguments of `load`. A sheet that is named without its table is that of `sheet_of`."""

    def figure(name: str, high: int, *, whole: bool = False) -> float:
        value = given.get(name, getattr(Figures, name))
        return number_option(f"--{name.replace('_', '-')}", value, 0, high, whole=whole)

    days, order = given.get("days"), _date_order(given.get("date_order"))
    return Reading(
        days=None if days is None else int(number_option("--days", days, 1, MAX_PERIOD_DAYS, whole=True)),
        start=_start(given.get("start"), order),
        sheets=_sheets(given.get("sheet"), sheet_of),
        columns=_columns(given.get("columns")),
        date_order=order,
        decimal=_decimal(given.get("decimal")),
        encoding=_encoding(given.get("encoding")),
        zone=zone_of(given.get("timezone")),
        local_times=None if given.get("local_times") is None else bool(given["local_times"]),
        hours=given.get("hours") and _choice("--hours", str(given["hours"]).lower(), HOUR_FORMS),
        figures=Figures(
            report_minutes=int(figure("report_minutes", MINUTES_PER_DAY, whole=True)),
            release_minutes=int(figure("release_minutes", MINUTES_PER_DAY, whole=True)),
            duty_gap_hours=figure("duty_gap_hours", 24 * MAX_PAIRING_DAYS),
            perdiem_rate=figure("perdiem_rate", 10**9),
        ),
    )


def _sheets(given: str | Mapping[str, str] | None, table: str) -> dict[str, str]:
    if given is None:
        return {}
    sheets = given if isinstance(given, Mapping) else {table: given}
    for name in sheets:
        if name not in TABLES:
            raise unknown_name("table in --sheet", name, TABLES)
    return {name: str(sheet) for name, sheet in sheets.items()}


def _columns(given: Mapping[str, str] | None) -> dict[str, str]:
    for name in given or ():
        if name not in COLUMNS:
            error = unknown_name("column in --columns", name, COLUMNS)
            raise InputError(f"{error} Give rosterx's name first, then your header: pairing='Trip No'.")
    return {name: str(header) for name, header in (given or {}).items()}


def _date_order(given: str | None) -> str | None:
    return given and _choice("--date-order", given.lower(), DATE_ORDERS)


def _decimal(given: str | None) -> str | None:
    return given and (_DECIMAL_MARKS.get(given.lower()) or _choice("--decimal", given, ("point", "comma")))


def _encoding(given: str | None) -> str | None:
    if not given:
        return None
    name = "cp874" if given.lower() == "windows-874" else given
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise InputError(f"Unknown --encoding '{given}'. Examples: cp874 (Thai), cp1252, cp932.") from None
    return name


def zone_of(given: str | tzinfo | None) -> tzinfo | None:
    if given is None or isinstance(given, tzinfo):
        return given
    if (offset := parse_offset(given)) is not None:
        return timezone(timedelta(minutes=offset))
    try:
        return zoneinfo.ZoneInfo(given)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        error = unknown_name("--timezone", given, zoneinfo.available_timezones())
        raise InputError(f"{error} Give a name such as Asia/Bangkok, or an offset such as +07:00.") from None


def _start(given: date | str | None, date_order: str | None) -> date | None:
    if given is None:
        return None
    try:
        text = given.date().isoformat() if isinstance(given, datetime) else str(given)
        days = parse_stamp(text, date_order).days
    except ValueError:
        days = {}
    choices = {days[date_order]} if date_order in days else set(days.values())
    if len(choices) != 1:
        raise InputError(f"--start must be a date written as YYYY-MM-DD, not '{given}'.")
    return date.fromordinal(choices.pop())


def number_option(option: str, given: Any, low: float, high: float, *, whole: bool = False) -> float:
    try:
        value = math.nan if isinstance(given, bool) else float(given)
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if not low <= value <= high or (whole and not value.is_integer()):
        kind = "a whole number" if whole else "a number"
        raise InputError(f"{option} must be {kind} from {low:,} to {high:,}, not {given}.")
    return value


def is_count(source: object) -> bool:
    """Whether `crew` is meant as a number, be it a valid one or not."""
    if isinstance(source, str):
        return bool(re.fullmatch(r"\s*[-+]?\d+(\.\d*)?\s*", source))
    return hasattr(source, "__float__") and not isinstance(source, Iterable)


def _choice(option: str, given: str, choices: tuple[str, ...]) -> str:
    if given not in choices:
        raise InputError(f"{option} must be {', '.join(choices[:-1])} or {choices[-1]}, not '{given}'.")
    return given
