"""Puts an instance together from pairings, crew and rules."""

import csv
from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime
from itertools import pairwise
from pathlib import Path
from typing import Any

from rosterx._model import Assignment, Instance, Leg, Member, Pairing
from rosterx._registry import registry
from rosterx._rulebook import read_rules


def _rows(source: Any) -> list[dict[str, Any]]:
    if not isinstance(source, str | Path):
        return list(source)
    with open(source, newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def _split(spans: list[tuple[int, int]], start: int, end: int) -> tuple[float, ...]:
    return tuple(
        sum(max(0, min(b, day * 1440 + 1440) - max(a, day * 1440)) for a, b in spans) / 60
        for day in range(start // 1440, (end - 1) // 1440 + 1)
    )


def load(source: Any = "TA84M", *, crew: Any = None, days: int | None = None, rules: Any = None) -> Instance:
    """Read an instance from a bundled name or a clean day or leg table."""
    name = Path(source).stem if isinstance(source, str | Path) else "rows"
    if isinstance(source, str) and not Path(source).is_file():
        given = registry().find("instance", source).item.arguments
        source, crew, days = given["source"], crew or given.get("crew"), days or given.get("days")
        rules = given.get("rules") if rules is None else rules
    rows, pairings, first_date = _rows(source), [], None
    if "departure" in rows[0]:
        zero = min(datetime.fromisoformat(row["departure"]) for row in rows)
        first_date = date.fromordinal(zero.toordinal() - (zero.hour < 1))
        zero = datetime.fromordinal(first_date.toordinal())
        grouped, bases = defaultdict(list), {}
        for row in rows:
            off, on = (
                int((datetime.fromisoformat(row[k]) - zero).total_seconds()) // 60
                for k in ("departure", "arrival")
            )
            grouped[row["pairing"]].append(
                Leg(departure=off, arrival=on, deadhead=row.get("deadhead") == "yes")
            )
            bases[row["pairing"]] = row.get("base", "")
        for key, legs in grouped.items():
            legs.sort(key=lambda leg: leg.departure)
            start, end = legs[0].departure - 60, legs[-1].arrival + 30
            gaps = [
                (a.arrival + 30, b.departure - 60)
                for a, b in pairwise(legs)
                if b.departure - a.arrival >= 480
            ]
            duties = list(zip([start, *(b for _, b in gaps)], [*(a for a, _ in gaps), end], strict=True))
            block = _split([(leg.departure, leg.arrival) for leg in legs if not leg.deadhead], start, end)
            pairings.append(
                Pairing(
                    id=key,
                    start=start,
                    end=end,
                    workload=sum(block),
                    perdiem=(end - start) / 60,
                    block_by_day=block,
                    duty_by_day=_split(duties, start, end),
                    last_duty_minutes=end - duties[-1][0],
                    base=bases[key],
                    legs=tuple(legs),
                )
            )
        largest = max(p.workload for p in pairings), max(p.perdiem for p in pairings)
    else:
        for row in rows:
            first, length = int(row["day"]) - 1, int(row["days"])
            kept = min(length, days - first) if days else length
            pairings.append(
                Pairing(
                    id=str(row["pairing"]),
                    start=first * 1440,
                    end=(first + kept) * 1440,
                    workload=float(row["workload"]) * kept / length,
                    perdiem=float(row["perdiem"]) * kept / length,
                    block_by_day=(float(row["block_hours"]) / length,) * kept,
                )
            )
        largest = max(float(r["workload"]) for r in rows), max(float(r["perdiem"]) for r in rows)
    if str(crew).isdigit():
        members = [Member(id=str(number + 1)) for number in range(int(crew))]
    else:
        members = [Member(id=row["crew"], base=row.get("base", "")) for row in _rows(crew)]
    rules_name, rule_objects = read_rules("thai" if rules is None else rules)
    instance = Instance(
        name=name,
        pairings=tuple(pairings),
        crew=tuple(members),
        days=days or max(p.last_day for p in pairings) + 1,
        largest_workload=largest[0],
        largest_perdiem=largest[1],
        rules=rule_objects,
        rules_name=rules_name,
        start=first_date,
    )
    return replace(
        instance, notes=tuple(dict.fromkeys(n for rule in rule_objects for n in rule.notes(instance)))
    )


def read_roster(source: Any) -> tuple[Assignment, ...]:
    """Read the assignments of a clean roster table."""
    return tuple(Assignment(row["pairing"], row["crew"]) for row in _rows(source) if row["crew"])
