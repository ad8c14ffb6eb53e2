"""Puts an instance together from pairings, crew, rules, history and pins."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from rosterx._base.errors import InputError
from rosterx._checking.rulebook import PRESETS, read_rules
from rosterx._model.instance import Instance, Member
from rosterx._reading.crew.members import read_crew
from rosterx._reading.faults import some
from rosterx._reading.instance.from_result import stored_instance
from rosterx._reading.instance.history import with_history
from rosterx._reading.instance.rosters import read_pins
from rosterx._reading.notation.headers import CREW, HISTORY, PAIRINGS, PINS, ROSTER
from rosterx._reading.options import Reading
from rosterx._reading.pairings.clocks import clock_for
from rosterx._reading.pairings.origin import Origin
from rosterx._reading.pairings.period import read_pairings
from rosterx._reading.tables.companions import source_of, sources_of
from rosterx._reading.tables.sources import Source, is_path, is_saved_result, note_file, read_table
from rosterx._reading.tables.table import Table


def assemble(source: Source, given: Mapping[str, Any], reading: Reading) -> Instance:
    """Each input is read even if another has failed, so that all their faults are reported together."""
    faults, days, start = reading.faults, reading.days, reading.start
    instance, table = None, None
    reading.hosts = source, given.get("crew")
    with faults.catching():
        if is_saved_result(source):
            note_file(source, PAIRINGS, reading)
            instance = stored_instance(source, given, days, start)
        else:
            table = read_table(source, PAIRINGS, reading)
            instance = read_pairings(
                table, Path(source).stem if is_path(source) else "pairings", Origin(start), days
            )
    sound = instance if not faults.count else None
    with faults.catching():
        crew = source_of(CREW, given.get("crew"), reading)
        if crew is not None:
            members = read_crew(crew, sound, reading)
            instance = instance and _with_crew(instance, members, table, reading)
        elif table and not faults.count:
            raise InputError(f"Give the crew for {table.name} with --crew: a number, or a crew table.")
    with faults.catching():
        if "rules" in given or not is_saved_result(source):
            rules = given.get("rules", "thai")
            rules_name, rule_objects = read_rules(rules)
            instance = instance and replace(instance, rules=rule_objects, rules_name=rules_name)
            if is_path(rules) and rules not in PRESETS:
                reading.files.append(os.path.abspath(rules))
            if not rule_objects and (is_path(rules) or isinstance(rules, Mapping)):
                empty = rules_name if is_path(rules) else "The table of rules"
                reading.notes.append(f"{empty} holds no rules, so no limit on hours or rest applies.")
    with faults.catching():
        history = given["history"] if "history" in given else sources_of(HISTORY, None, reading) or None
        if instance and sound and instance.crew and history is not None:
            instance = replace(instance, crew=with_history(history, instance, reading))
    with faults.catching():
        if (pins := source_of(PINS, given.get("pins"), reading)) is not None:
            found = read_pins(pins, None if faults.count else instance, reading)
            instance = instance and replace(instance, pins=found)
    if not faults.count:
        _refuse_unused_columns(reading)
    faults.raise_any()
    assert instance is not None
    return instance


def _with_crew(
    instance: Instance, members: tuple[Member, ...], table: Table | None, reading: Reading
) -> Instance:
    crew_bases = dict.fromkeys(member.base for member in members)
    pairing_bases = dict.fromkeys(pairing.base for pairing in instance.pairings)
    for base in () if "" in crew_bases else pairing_bases:
        if base and base not in crew_bases:
            problem = f"is a base with no crew; the crew's bases are {some(sorted(crew_bases), 10)}"
            if table:
                table.fault(table.labels("base").index(base), "base", problem)
            else:
                reading.faults.add(f"'{base}' {problem}.")
    for what, bases, owners in (("crew", crew_bases, members), ("pairing", pairing_bases, instance.pairings)):
        if "" in bases and len(bases) > 1:
            blank = some([each.id for each in owners if not each.base])
            reading.notes.append(f"No base is given for {what} {blank}, so any base will do.")
    idle = [base for base in crew_bases if base and base not in pairing_bases]
    if idle and "" not in pairing_bases:
        reading.notes.append(f"No pairing is of base {some(idle)}, so its crew will fly nothing.")
    # A saved result brings history and pins, which stay with those of its crew who do.
    history = {member.id: member.history for member in instance.crew}
    clocks = {base: clock_for(base, instance) for base in crew_bases}
    crew = tuple(replace(each, history=history.get(each.id, ()), clock=clocks[each.base]) for each in members)
    ids = {member.id for member in crew}
    return replace(instance, crew=crew, pins=tuple(pin for pin in instance.pins if pin.crew in ids))


def _refuse_unused_columns(reading: Reading) -> None:
    # A roster, which is read apart from the instance, may be the one with these two.
    for column, header in reading.columns.items():
        if header and column not in reading.columns_found and column not in ROSTER.columns[:2]:
            reading.faults.add(f"--columns {column}={header}: no table has the header '{header}'.")
