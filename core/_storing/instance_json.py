"""A whole instance as JSON, so that a saved result needs no other file."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from rosterx._base.errors import InputError
from rosterx._base.hours import in_form
from rosterx._base.json_columns import from_columns, plain_data, to_columns, typed
from rosterx._checking.rulebook import from_tables
from rosterx._model.audit import Breach
from rosterx._model.clock import MINUTES_PER_DAY, Clock, clock_of
from rosterx._model.instance import Assignment, Instance, Member, Pairing
from rosterx._plugins.kinds import Rule
from rosterx._plugins.queries import is_built_in
from rosterx._plugins.registry import FIRST_NAMES, registry
from rosterx._storing.requests_json import requests_from_dict, requests_to_dict

# Far beyond any period that can be loaded; it keeps a mangled number from filling the memory.
_MOST_DAYS = 16_000

_SETTINGS: dict[str, Any] = {
    "name": str,
    "days": int,
    "largest_workload": float,
    "largest_perdiem": float,
    "rules_name": str,
    "pins": tuple[Assignment, ...],
    "start": date | None,
    "utc_offset_minutes": int | None,
}
# The first release stored none of these.
_LATER_SETTINGS: dict[str, Any] = {"clock": Clock, "read_with": dict[str, Any]}
FIRST_RELEASE = "first_release"
"""A key of `read_with`: pairings may have been cut at the period's end, and the zone's name is lost."""

# An older key of `read_with`, which put the block hours of all the pairings in doubt at once.
_BLOCK_IN_DOUBT = "hours_in_doubt"


class AbsentRule(Rule):
    """Stands in for a stored rule whose plugin is not installed. It keeps the table and passes nothing."""

    rule: str
    rows: Sequence[Mapping[str, Any]]

    @property
    def label(self) -> str:
        return self.rule

    @property
    def note(self) -> str:
        return f"The rule '{self.rule}' cannot be applied: its plugin is not installed, or loaded by --load."

    def to_rows(self) -> Sequence[Mapping[str, Any]]:
        return self.rows

    def notes(self, instance: Instance) -> Iterable[str]:
        raise InputError(self.note)

    def breaches(self, member: Member, line: Sequence[Pairing]) -> Iterator[Breach]:
        if line:
            yield Breach(
                crew=member.id,
                rule=self.rule,
                first_day=line[0].first_day,
                last_day=line[-1].last_day,
                pairings=tuple(pairing.id for pairing in line),
                message="not checked, as the rule's plugin is not installed",
            )


def instance_to_dict(instance: Instance, in_full: bool = False) -> dict[str, Any]:
    """The instance in JSON's types, free of local paths.

    `in_full`, it repeats the history that members share, and so is the same however it was read.
    """
    passing, rules = _absence_notes(instance.rules), (*instance.rules, *instance.waived_rules)
    settings = {name: getattr(instance, name) for name in _SETTINGS | _LATER_SETTINGS} | {
        "notes": [note for note in shareable_notes(instance) if note not in passing],
        "rules": _tables(instance.rules),
        "waived_rules": _tables(instance.waived_rules),
        "outside_rules": sorted(
            {_name_of(rule) for rule in rules if isinstance(rule, AbsentRule) or not is_built_in(rule)}
        ),
    }
    tables = {
        "pairings": to_columns(Pairing, instance.pairings, clock=instance.clock),
        "crew": to_columns(Member, instance.crew, () if in_full else ("history",), clock=instance.clock),
    }
    if instance.requests:
        tables["requests"] = requests_to_dict(instance.requests, instance.crew)
    return {**plain_data(settings), **tables}


def _tables(rules: Iterable[Rule]) -> list[dict[str, Any]]:
    """One for each rule, since two rules of one name need not mean the same as their rows together."""
    return [{_name_of(rule): rule.to_rows()} for rule in rules]


def _name_of(rule: Rule) -> str:
    return rule.rule if isinstance(rule, AbsentRule) else rule.name


def shareable_notes(instance: Instance) -> tuple[str, ...]:
    """The notes, with each of the instance's files called by its name alone."""
    notes = instance.notes
    for source in sorted(instance.sources, key=len, reverse=True):
        # A note spells the path as the user did, which may not be as `sources` does.
        spelled = re.compile(rf"{re.escape(source)}|\S*[/\\]{re.escape(os.path.basename(source))}")
        notes = tuple(os.path.basename(source).join(spelled.split(note)) for note in notes)
    return notes


def instance_from_dict(content: Mapping[str, Any]) -> Instance:
    rules = tuple(_rules(content, "rules"))
    kinds = _SETTINGS | {name: kind for name, kind in _LATER_SETTINGS.items() if name in content}
    settings = {name: typed(content, name, annotation) for name, annotation in kinds.items()}
    clock = settings.setdefault("clock", clock_of(settings["start"]))
    settings.setdefault("read_with", {FIRST_RELEASE: True})
    crew = from_columns(Member, typed(content, "crew", dict), clock=clock)
    instance = Instance(
        pairings=from_columns(Pairing, typed(content, "pairings", dict), clock=clock),
        crew=crew,
        requests=requests_from_dict(typed(content, "requests", dict), crew) if "requests" in content else (),
        rules=rules,
        waived_rules=tuple(_rules(content, "waived_rules")) if "waived_rules" in content else (),
        notes=(*typed(content, "notes", list[str]), *_absence_notes(rules)),
        **settings,
    )
    if fault := next(_faults(instance), None):
        raise InputError(fault)
    return _with_block_in_doubt(instance) if instance.read_with.get(_BLOCK_IN_DOUBT) else instance


def _with_block_in_doubt(instance: Instance) -> Instance:
    def marked(pairing: Pairing) -> Pairing:
        hours = in_form(pairing.block_hours, "h.mm")
        return (
            replace(pairing, doubtful_hours=(("block_hours", hours / pairing.block_hours),))
            if hours
            else pairing
        )

    read_with = {key: value for key, value in instance.read_with.items() if key != _BLOCK_IN_DOUBT}
    return replace(instance, pairings=tuple(map(marked, instance.pairings)), read_with=read_with)


def _rules(content: Mapping[str, Any], key: str) -> Iterator[Rule]:
    """A built-in rule and one from outside may share a name, and neither may stand in for the other."""
    outside = typed(content, "outside_rules", list[str]) if "outside_rules" in content else None
    offered = {(each.name, each.package == "rosterx") for each in registry().entries if each.kind == "rule"}
    for table in typed(content, key, list[dict[str, list[dict[str, Any]]]]):
        for name, rows in table.items():
            built_in = name in FIRST_NAMES if outside is None else name not in outside
            found = (name, built_in) in offered
            yield from from_tables({name: rows}, built_in) if found else [AbsentRule(rule=name, rows=rows)]


def _absence_notes(rules: Iterable[Rule]) -> list[str]:
    return list(dict.fromkeys(rule.note for rule in rules if isinstance(rule, AbsentRule)))


def _faults(instance: Instance) -> Iterator[str]:
    """Values of the right type that no input could have given."""
    if not 0 <= instance.days <= _MOST_DAYS:
        yield f"the period is {instance.days} days long"
    if instance.start and not _MOST_DAYS < instance.start.toordinal() < date.max.toordinal() - _MOST_DAYS:
        yield f"the period starts on {instance.start}"
    if abs(instance.utc_offset_minutes or 0) >= MINUTES_PER_DAY:
        yield "the clock is a day or more from UTC"
    if len(instance.pairing_by_id) < len(instance.pairings) or len(instance.member_by_id) < len(
        instance.crew
    ):
        yield "an id is listed twice"
    for pin in instance.pins:
        if pin.pairing not in instance.pairing_by_id or pin.crew not in instance.member_by_id:
            yield f"the pin of {pin.pairing} to {pin.crew} names an unknown id"
    for member in instance.crew:
        if member.fte < 0:
            yield f"the fte of {member.id} is negative"
        if not 0 <= (member.prior_satisfaction or 0) <= 1:
            yield f"the prior satisfaction of {member.id} is not from 0 to 1"
    reach = _MOST_DAYS * MINUTES_PER_DAY
    fixed = (each for member in instance.crew for each in (*member.history, *member.ground_duties))
    for pairing in {id(each): each for each in (*instance.pairings, *fixed)}.values():
        times = all(-reach < leg.departure <= leg.arrival < reach for leg in pairing.legs)
        times &= all(pairing.start <= each.report < each.release <= pairing.end for each in pairing.duties)
        times &= all(abs(shift) <= 2 * MINUTES_PER_DAY for _, shift in pairing.clock.shifts)
        if not (times and -reach < pairing.start < pairing.end < reach):
            yield f"the times of pairing {pairing.id} are impossible"
        if not all(0 <= seats < 10_000 for _, seats in pairing.needs):
            yield f"the seats of pairing {pairing.id} are impossible"
