"""The roster as one web page that needs no network."""

import base64
import hashlib
from datetime import datetime
from importlib import resources
from typing import Any

from rosterx import Format, Instance, Member, Pairing, Result
from rosterx.plugins.formats import awards, summary
from rosterx.plugins.formats.clocks import has_clock_times
from rosterx.plugins.formats.tables import Cell, days_shown, name_of, route_of
from rosterx.plugins.formats.work import LEAVE, absences, kind_of

# With more limits, one column shows each member's tightest, and their details show all.
_MOST_LIMIT_COLUMNS = 4


class Html(Format):
    """One page with a timeline by member, fairness, hours left, open pairings and changes."""

    def render(self, result: Result) -> bytes:
        import jinja2

        folder = resources.files(__package__) / "templates"
        page, style, script = ((folder / f"page.{end}").read_text("utf-8") for end in ("html", "css", "js"))
        environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
        environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
        environment.filters["shown"] = _shown
        text = environment.from_string(page).render(
            result=result,
            instance=result.instance,
            facts=_facts(result),
            legend=_legend(result.instance),
            open_rows=list(summary.open_rows(result)),
            change_rows=list(summary.change_rows(result)),
            shortfall_rows=list(summary.shortfall_rows(result)),
            pool_rows=list(summary.pool_rows(result)),
            satisfaction_rows=list(awards.public_rows(result)) if result.instance.requests else [],
            wish_facts=[text for _, text in awards.public_facts(result)],
            data=_timeline(result),
            style=style,
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
        return text.encode()


def _facts(result: Result) -> list[tuple[str, str]]:
    facts = list(summary.facts(result))
    if not (result.instance.requests and result.instance.notes):
        return facts
    # Nothing marks the notes that quote a wish.
    left_out = "Notes on the input can tell of wishes, so only the planner's workbook has them."
    return [*(each for each in facts if each[0] != "Note"), ("Note", left_out)]


def _shown(cell: Cell, decimals: int = 4) -> str:
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d %H:%M}"
    if isinstance(cell, float):
        return f"{cell:,.{decimals}f}"
    return "" if cell is None else str(cell)


def _legend(instance: Instance) -> dict[str, str]:
    """By their style, the kinds of bar that only some rosters have."""
    kinds = sorted({kind_of(pairing) for pairing in instance.pairings if pairing.activity != "flight"})
    days = days_shown(instance)
    reasons = {why for member in instance.crew for _, _, why in absences(member, days)}
    legend = {
        "pairing other": ", ".join(kinds),
        "pairing fixed": "own ground duty" * any(member.ground_duties for member in instance.crew),
        "absent": "not employed" * bool(reasons - {LEAVE}),
    }
    return {style: text for style, text in legend.items() if text}


def _timeline(result: Result) -> dict[str, Any]:
    """What the script draws. It only places and rounds these figures."""
    instance, days, limits = result.instance, days_shown(result.instance), summary.limit_labels(result)
    index = {pairing.id: number for number, pairing in enumerate(instance.pairings)}
    gains = {(change.pairing, change.gains) for change in result.changes or ()}

    def described(member: Member) -> dict[str, Any]:
        load, line = result.fairness.members[member.id], result.audit.lines[member.id]
        left = result.audit.hours_left[member.id]
        return {
            "id": member.id,
            "name": name_of(member),
            "pool": member.pool,
            "fte": member.fte,
            "line": [index[pairing.id] for pairing in line],
            "gained": [index[pairing.id] for pairing in line if (pairing.id, member.id) in gains],
            "away": list(absences(member, days)),
            "ground": [_pairing(instance, duty, "ground duty") for duty in member.ground_duties],
            "block": round(load.block_hours, 4),
            "totals": _rounded(load.workload, load.workload_share, load.perdiem, load.perdiem_share),
            "over": _rounded(*summary.distances(result, member.id)),
            "left": [round(left[label], 4) if label in left else None for label in limits],
        }

    return {
        "start": instance.start.isoformat() if instance.start else None,
        "firstDay": days.start,
        "days": len(days),
        "timed": has_clock_times(instance),
        "pairings": [_pairing(instance, pairing, kind_of(pairing)) for pairing in instance.pairings],
        "limits": [label.replace("_limit", "") for label in limits],
        "tightestOnly": len(limits) > _MOST_LIMIT_COLUMNS,
        "crew": [described(member) for member in instance.crew],
    }


def _pairing(instance: Instance, pairing: Pairing, kind: str) -> list[object]:
    """Its start, its end and that of the rest after it are as the wall shows them at its base."""
    rest = 0
    for rule in instance.rules:
        rest = int(max(rest, rule.rest_minutes(pairing), *rule.implied_rest_minutes([pairing])))
    timed = pairing.last_duty_minutes is not None
    if timed:
        start, end, rested = map(pairing.clock.wall, (pairing.start, pairing.end, pairing.end + rest))
    else:
        start, end = pairing.first_day * 1440, (pairing.last_day + 1) * 1440
        rested = end + rest
    figures = _rounded(pairing.block_hours, pairing.workload, pairing.perdiem)
    return [pairing.id, kind, timed, start, end, rested, route_of(pairing), *figures]


def _rounded(*figures: float) -> list[float]:
    return [round(figure, 4) for figure in figures]
