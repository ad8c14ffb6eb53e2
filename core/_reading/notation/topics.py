"""What an unread column or sheet may be about, going by its name, and how to make that count.

Advice must be safe to follow. So it maps a header to a column only where a wrong guess is refused or does
no harm: never to `leave` or `needs`, of which one column is often only a part.
"""

import re
from typing import NamedTuple


class Topic(NamedTuple):
    tables: tuple[str, ...]
    """Those in which such a column bears on the roster. `sheet` stands for a workbook's sheets."""
    words: str
    """A pattern, which must begin at the start of a word."""
    advice: str
    column: str = ""
    """What `--columns` may map it to, if the table has no such column yet."""
    part_of: str = ""
    """The column that it would have been read as a part of, had its values looked right."""


_FLYING = ("pairings", "history")
_ABSENCE = (
    r"leave|vac(?:ation|\b)|holiday|sick|absen|unavail|avail|off\b|(?:day|time)s?off|pto\b|maternity|paternity"
    r"|furlough|away|urlaub|abwesen|krank|cong[eé]|vacaci|วันลา|ลาป่วย|ลาพัก|ลากิจ"
)
_RANKS = (
    r"(?:ca|cp|cpt|capt|captain|cmd|pic|sic|f ?o|sfo|so|first officer|pur?|purser|s?ccm?|csd|csm|s?f ?a)s?"
    r"(?: ?\d| req\w*| count)?$"
)
_BOOKKEEPING = re.compile(r"balance|entitle|accru")
_AS_LEAVE = "give those days with --leave FILE, in rows of crew, from, to"
REMARKS = r"comment|remark|note|reason|name|description"
"""Headers of free text."""

TOPICS = (
    Topic(("requests",), r"priorit|order|importance", "If it ranks wishes, give more points to the first"),
    Topic(
        ("requests",),
        rf"^(?!.*(?:{REMARKS}))",
        "Each wish holds whatever stands there. If it is a condition, give it the header of a column of "
        "the pairings, or one such as dates, layover or report_after",
    ),
    Topic(
        ("crew", "sheet"),
        r"expir|valid|medical|licen[cs]e|recency|currency|due\b|visa|passport|restrict|limitation|status"
        r"|(?:in)?active|suspen|grounded",
        f"If it keeps a member from flying on some days, {_AS_LEAVE}",
    ),
    Topic(("sheet",), r"bid(?:s|ding)?\b|preferences", "If it holds the crew's wishes, name it Requests"),
    Topic(("crew", "sheet"), _ABSENCE, f"If it tells when a member is away, {_AS_LEAVE}", part_of="leave"),
    Topic(
        ("crew", "pairings", "sheet"),
        r"fleet|aircraft|acft|a ?c\b|equip|eqp|qual|rat(?:ing|ed)|type rat|endorse|muster|flotte",
        "If it limits who may fly what, add its values to a column headed qualifications, "
        "in both the pairings and the crew",
    ),
    Topic(("pairings", "crew"), r"base|domicile|home", "If it is the base, {mapping}", "base"),
    Topic(
        ("pairings",),
        r"^crew(?: id| members?| names?)?$|assigned",
        "If it names who must fly a pairing, give the table as --pins; if it counts seats, head it needs",
    ),
    Topic(
        ("pairings", "sheet"),
        rf"seats?\b|complement|need|crew(?! (?:hotel|meal|rest|brief|rep|rel|check))|ranks?\b|positions?\b"
        rf"|manning|cockpit|cabin|attendants?|{_RANKS}",
        "If it tells whom a pairing needs, give all its seats in one column headed needs, as in CA:1 FO:1",
        part_of="needs",
    ),
    Topic(
        ("crew",),
        r"rank|position|role|grade|seat|function|job|title|category|cat\b",
        "If it is the rank, {mapping}",
        "rank",
    ),
    Topic(("crew",), r"part ?time|percent|pct|.*%", "If it is the part of full time, {mapping}", "fte"),
    Topic(
        ("crew",),
        r"join|hire|employ(?:ed|ment)|contract|start|end\b|termina|retire|resign|leaving|exit|entry|until"
        r"|(?:first|last) (?:work|day)|from\b|to\b|eintritt|austritt",
        "If it is the first or last day of service, head it joins or leaves; "
        f"if it begins or ends an absence, {_AS_LEAVE}",
    ),
    Topic(
        ("crew", "sheet"),
        r"train|course|sim(?:ulator)?\b|office|dut(?:y|ies)|standby|reserve|ground|activit",
        "If it is work that a member has been given, list that with --duties FILE, "
        "in rows of crew, activity, start, end",
    ),
    Topic(
        ("crew", "sheet"),
        r"(?:max|min)(?:imum)?\b|limits?\b|rules?\b",
        "If it sets a limit, put that in a rules file and give --rules FILE",
    ),
    Topic(
        ("crew", "sheet"),
        r"histor|flown|block|hours|hrs|ytd|(?:last|prev\w*|prior) (?:month|\d)|carry",
        "If it is earlier flying, give the pairings that were flown with --history FILE",
    ),
    Topic(
        _FLYING,
        r"dead ?head|dhd?\b|positioning",
        "If it marks the flights that crew only ride on, head it deadhead, with yes or no in each row",
    ),
    Topic(
        _FLYING,
        r"activit|standby|sby|reserve|(?:duty|leg|work|service|trip|pairing) (?:type|code|kind)"
        r"|^(?:type|kind)$",
        "If it marks rows that are no flight, {mapping}",
        "activity",
    ),
    Topic(
        _FLYING,
        r"freq|week ?days|days of|operat(?:es|ing) d|effective|valid|except|cancel|status",
        "If it tells on which dates a row operates, give rows for those dates and no others, or give them "
        "in a column headed dates and take the dates out of the other columns",
    ),
    Topic(
        _FLYING,
        r"report|release|rpt|rls|(?:de)?brief|check ?(?:in|out)|c [io]$|sign|show"
        r"|duty (?:start|begin|end|on|off)",
        "Times and hours are taken from {times} alone. If it is when duty begins or ends, and those do not "
        "say so, head it report or release",
    ),
    Topic(
        ("leave", "duties"),
        r"month|year|week|repeat|recur|freq",
        "If it tells on which dates a row holds, write each of those dates in full",
    ),
    Topic(
        (*_FLYING, "duties"),
        r"time|hours|hrs|date|days?\b|report|release"
        r"|dut(?:y|ies)|fdp|rest\b|block|blk|dep(?:art\w*)?\b|arr(?:iv\w*)?\b|[sae]t[da]\b|start|end\b"
        r"|finish|duration|length|utc|gmt|local|zone|offset|take ?off|landing",
        "Times and hours are taken from {times} alone. If it shows that work is longer or at other times, "
        "correct those",
    ),
)


def topic_of(name: str, table: str) -> Topic | None:
    """The first that a header, or the title of a sheet, speaks of."""
    words = " ".join(re.sub(r"(?<=[a-z])(?=[A-Z])|[-_/.,:#()\[\]]", " ", name[:200]).casefold().split())
    fitting = (each for each in TOPICS if table in each.tables and not _BOOKKEEPING.search(words))
    return next((each for each in fitting if re.search(rf"(?<![^\W\d])(?:{each.words})", words)), None)
