"""Puts an instance together from pairings, crew, rules, history, pins and requests."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from rosterx._base.errors import InputError
from rosterx._checking.rulebook import PRESETS, read_rules, with_rules
from rosterx._model.instance import Instance, Member
from rosterx._plugins.queries import is_built_in
from rosterx._reading.crew.commitments import kept_from, with_commitments
from rosterx._reading.crew.members import open_crew, outline_of, read_crew
from rosterx._reading.faults import some
from rosterx._reading.instance.from_result import stored_instance
from rosterx._reading.instance.history import with_history
from rosterx._reading.instance.placing import LENT_AIRPORTS
from rosterx._reading.instance.rosters import read_pins
from rosterx._reading.instance.standing import with_stored_leave
from rosterx._reading.notation.headers import AIRPORTS, CREW, HISTORY, PAIRINGS, PINS
from rosterx._reading.options import Reading
from rosterx._reading.pairings.clocks import clocks_by_base
from rosterx._reading.pairings.origin import Origin
from rosterx._reading.pairings.period import read_pairings
from rosterx._reading.requests.table import with_requests
from rosterx._reading.tables.companions import source_of, sources_of
from rosterx._reading.tables.sources import Source, is_path, is_saved_result, note_file, read_table
from rosterx._reading.tables.table import Table
from rosterx._reading.tables.unread import note_unread, refuse_telling_errors
from rosterx._reading.values.airports import read_airports


def assemble(source: Source, given: Mapping[str, Any], reading: Reading) -> Instance:
    """Each input is read even if another has failed, so that all their faults are reported together."""
    faults, days, start = reading.faults, reading.days, reading.start
    instance, table, crew = None, None, None
    reading.hosts, reading.given_apart = (source, given.get("crew")), set(given)
    with faults.catching():
        if is_saved_result(source):
            note_file(source, PAIRINGS, reading)
            instance = stored_instance(source, given, days, start)
        else:
            table = read_table(source, PAIRINGS, reading)
    with faults.catching():
        if (of_crew := source_of(CREW, given.get("crew"), reading)) is not None:
            crew = open_crew(of_crew, reading)
    with faults.catching():
        for airports in (given.get(LENT_AIRPORTS), source_of(AIRPORTS, given.get("airports"), reading)):
            if airports is not None:
                zones = read_airports(read_table(airports, AIRPORTS, reading))
                reading.airports = {**reading.airports, **zones}
    with faults.catching():
        if table is not None:
            name = Path(source).stem if is_path(source) else "pairings"
            instance = read_pairings(table, name, Origin(start), days, outline_of(crew))
    sound = instance if not faults.count else None
    with faults.catching():
        if crew is not None:
            members = read_crew(crew, sound)
            instance = instance and _with_crew(instance, members, table, reading)
        elif table and not faults.count:
            raise InputError(f"Give the crew for {table.name} with --crew: a number, or a crew table.")
    instance = (
        with_commitments(instance if sound and instance and instance.crew else None, given, reading)
        or instance
    )
    with faults.catching():
        if "rules" in given or not is_saved_result(source):
            rules = given.get("rules", "thai")
            rules_name, rule_objects = read_rules(rules)
            instance = instance and replace(
                instance, rules=rule_objects, waived_rules=(), rules_name=rules_name
            )
            if is_path(rules) and rules not in PRESETS:
                reading.files.append(os.path.abspath(rules))
            if not rule_objects and (is_path(rules) or isinstance(rules, Mapping)):
                empty = rules_name if is_path(rules) else "The table of rules"
                reading.notes.append(f"{empty} holds no rules, so no limit on hours or rest applies.")
        if instance:
            trusted = given.get("trust_pairings", bool(instance.waived_rules))
            instance = with_rules(instance, (*instance.rules, *instance.waived_rules), trusted)
    with faults.catching():
        history = given["history"] if "history" in given else sources_of(HISTORY, None, reading) or None
        if instance and sound and instance.crew and history is not None:
            instance = replace(instance, crew=with_history(history, instance, reading))
    with faults.catching():
        if (pins := source_of(PINS, given.get("pins"), reading)) is not None:
            found = read_pins(pins, None if faults.count else instance, reading)
            instance = instance and replace(instance, pins=found)
    with faults.catching():
        instance = (
            with_requests(instance if sound and instance and instance.crew else None, given, reading)
            or instance
        )
    if not faults.count:
        _refuse_unused_columns(reading)
    refuse_telling_errors(reading)
    faults.raise_any()
    assert instance is not None
    _count_as_read(instance, reading)
    note_unread(reading)
    # They refer back to `reading`, and so would wait for the garbage collector.
    reading.tables.clear()
    return instance


def _count_as_read(instance: Instance, reading: Reading) -> None:
    """The pairings' own columns that a rule or a request goes by."""
    used = {name for rule in instance.rules if is_built_in(rule) for name in getattr(rule, "columns", ())}
    used.update(name for each in instance.requests for name, _ in each.conditions.columns)
    folded = {name.casefold() for name in used}
    for table in (each for each in reading.tables if each.role is PAIRINGS):
        table.named.update(place for place, name in enumerate(table.headers) if name.casefold() in folded)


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
    if "" in crew_bases and len({each.shifts for each in clocks_by_base(instance).values()}) > 1:
        blank = some([each.id for each in members if not each.base])
        reading.faults.add(f"The pairings' bases are on different clocks, so crew {blank} must have a base.")
    idle = [base for base in crew_bases if base and base not in pairing_bases]
    if idle and "" not in pairing_bases:
        reading.notes.append(f"No pairing is of base {some(idle)}, so its crew will fly nothing.")
    _note_unmet_needs(instance, members, reading)
    # A saved result brings history, duties, pins and requests, which stay with those of its crew who do.
    crew = kept_from(instance.crew, with_stored_leave(instance, members), reading)
    ids = {member.id for member in crew}
    pins = tuple(pin for pin in instance.pins if pin.crew in ids)
    requests = tuple(each for each in instance.requests if each.crew in ids)
    return replace(instance, crew=crew, pins=pins, requests=requests)


def _note_unmet_needs(instance: Instance, members: tuple[Member, ...], reading: Reading) -> None:
    ranks = {rank for member in members for rank in (member.rank, *member.other_ranks)}
    needs = {pairing.needs for pairing in instance.pairings}
    held = frozenset().union(*{member.qualifications for member in members})
    asked = frozenset().union(*{pairing.qualifications for pairing in instance.pairings})
    for what, lacking in (
        ("is of rank", {rank for each in needs for rank, _ in each if rank} - ranks),
        ("holds", asked - held),
    ):
        if lacking:
            reading.notes.append(f"No member {what} {some(sorted(lacking))}, so those seats stay open.")


def _refuse_unused_columns(reading: Reading) -> None:
    # A roster, which is read apart from the instance, may be the one with these three.
    for column, header in reading.columns.items():
        if header and column not in reading.columns_found and column not in ("pairing", "crew", "date"):
            reading.faults.add(f"--columns {column}={header}: no table has the header '{header}'.")
