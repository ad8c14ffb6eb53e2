"""Reads what the crew flew before the period, and places it on the period's clock."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from rosterx._base.errors import InputError
from rosterx._model.clock import MINUTES_PER_DAY
from rosterx._model.instance import Instance, Member, Pairing
from rosterx._model.moving import moved
from rosterx._model.result import Result
from rosterx._reading.faults import some
from rosterx._reading.instance.rosters import read_assignments
from rosterx._reading.limits import MAX_HISTORY_DAYS
from rosterx._reading.notation.headers import HISTORY
from rosterx._reading.options import Reading
from rosterx._reading.pairings.origin import Origin
from rosterx._reading.pairings.period import pairing_of, read_flying, start_column
from rosterx._reading.pairings.row_tables import day_column
from rosterx._reading.tables.sources import Source, is_path, is_saved_result, note_file
from rosterx._storing.result_json import open_result

Flown = tuple[str, Pairing]
"""A member's id and something that they flew."""


def with_history(source: Source, instance: Instance, reading: Reading) -> tuple[Member, ...]:
    """The crew, each with their history from one source or a list of them."""
    lines: defaultdict[str, dict[tuple[str, int, int], tuple[Pairing, str]]] = defaultdict(dict)
    results: list[tuple[str, Result]] = []
    for each in _several(source):
        name = str(each) if is_path(each) else "the history given"
        with reading.faults.catching():
            if result := _saved(each, reading):
                _refuse_two_versions(name, result, results)
                results.append((name, result))
                flown = list(_from_result(result, name, instance, reading))
            else:
                flown = list(_from_table(each, instance, reading))
            _account_for_strangers(name, flown, instance, reading)
            for crew, pairing in flown:
                # A result carries its own history, which the user may well have given too.
                lines[crew].setdefault((pairing.id, pairing.start, pairing.end), (pairing, name))
    crew_with_history = []
    for member in instance.crew:
        line = sorted(lines[member.id].values(), key=lambda each: each[0].start)
        _refuse_overlaps(member, line, instance, reading)
        crew_with_history.append(replace(member, history=tuple(pairing for pairing, _ in line)))
    return tuple(crew_with_history)


def _several(source: Source) -> Sequence[Source]:
    if not isinstance(source, list | tuple) or any(
        isinstance(each, Mapping) or hasattr(each, "_asdict") for each in source
    ):
        return [source]
    return source


def _from_table(source: Source, instance: Instance, reading: Reading) -> Iterator[Flown]:
    roster = read_assignments(source, HISTORY, reading)
    table = roster.table
    assert table is not None
    ids, crew = (list(map(str, table.peek(column))) for column in ("pairing", "crew"))
    origin = Origin(instance.start, instance.utc_offset_minutes, settled=True)
    flown = read_flying(table, list(zip(ids, crew, strict=True)), origin, MAX_HISTORY_DAYS)
    undated = table.shape == "day" and not day_column(table)[1]
    shift = -max((each.end for each in flown), default=0) if undated else 0
    # Read from a timetable, the assignments are not those in the table's own crew column.
    holders = defaultdict(list)
    for each in () if roster.rows else roster.assignments:
        holders[each.pairing].append(each.crew)
    for flying in flown:
        row = flying.rows[0]
        pairing = pairing_of(flying, ids[row], 0.0, 0.0)
        pairing = replace(pairing, start=pairing.start + shift, end=pairing.end + shift) if shift else pairing
        if problem := _misplaced(pairing, instance):
            table.fault(row, start_column(table), problem)
        else:
            yield from (
                (member, pairing) for member in ([crew[row]] if roster.rows else holders[ids[row]]) if member
            )


def _saved(source: Source, reading: Reading) -> Result | None:
    if not is_saved_result(source):
        return source if isinstance(source, Result) else None
    note_file(source, HISTORY, reading)
    return open_result(source)


def _refuse_two_versions(name: str, result: Result, others: Sequence[tuple[str, Result]]) -> None:
    """Taken together, they would charge a replanned pairing to its old and its new holder."""
    for other_name, other in others:
        one, two = result.instance, other.instance
        for pairing, crew in sorted(set(result.assignments) ^ set(other.assignments)):
            if all(
                each.start and pairing in each.pairing_by_id and crew in each.member_by_id
                for each in (one, two)
            ):
                days = {each.day_label(each.pairing_by_id[pairing].first_day) for each in (one, two)}
                if len(days) == 1:
                    raise InputError(
                        f"{other_name} and {name} disagree on whether {crew} flew {pairing}. "
                        "Give only the last version of each period as history."
                    )


def _from_result(result: Result, name: str, instance: Instance, reading: Reading) -> Iterator[Flown]:
    earlier = result.instance
    days = (earlier.start - instance.start).days if earlier.start and instance.start else -earlier.days
    ahead = _minutes_ahead(earlier, instance)
    if (earlier.utc_offset_minutes is None) != (instance.utc_offset_minutes is None):
        reading.notes.append(
            f"Only one of {name} and the pairings has a time zone. They are taken to share it."
        )
    for member in earlier.crew:
        for pairing in (*member.history, *result.audit.lines[member.id]):
            past = moved(pairing, instance.clock, days * MINUTES_PER_DAY - ahead, days)
            if past.first_day < -MAX_HISTORY_DAYS and pairing.start < 0:
                continue  # Carried on from result to result, it is by now beyond every window.
            if problem := _misplaced(past, instance):
                raise InputError(
                    f"{name}: pairing {pairing.id}, of {earlier.day_label(pairing.first_day)}, {problem}."
                )
            yield member.id, past


def moved_between(pairing: Pairing, earlier: Instance, instance: Instance) -> Pairing:
    """From one version of a period to another, whose day 1 or clock may differ."""
    days = (earlier.start - instance.start).days if earlier.start and instance.start else 0
    ahead = _minutes_ahead(earlier, instance)
    return moved(pairing, instance.clock, days * MINUTES_PER_DAY - ahead, days)


def _minutes_ahead(earlier: Instance, instance: Instance) -> int:
    if earlier.utc_offset_minutes is None or instance.utc_offset_minutes is None:
        return 0
    return earlier.utc_offset_minutes - instance.utc_offset_minutes


def _misplaced(pairing: Pairing, instance: Instance) -> str | None:
    # Day 1 itself is allowed: a first flight just after midnight makes the day before it day 1.
    same = instance.pairing_by_id.get(pairing.id)
    if pairing.first_day > 0 or (same and same.start == pairing.start):
        return f"is not before the period, which begins {instance.day_label(0)}. History is earlier flying"
    if pairing.first_day < -MAX_HISTORY_DAYS:
        return f"lies {-pairing.first_day:,} days before the period; history may go back {MAX_HISTORY_DAYS:,}"
    return None


def _account_for_strangers(name: str, flown: Iterable[Flown], instance: Instance, reading: Reading) -> None:
    named = dict.fromkeys(crew for crew, _ in flown)
    strangers = [crew for crew in named if crew not in instance.member_by_id]
    if strangers and len(strangers) == len(named):
        raise InputError(
            f"{name} is the history of {some(strangers)}, and none of them is among the crew, "
            f"whose ids are {some(list(instance.member_by_id))}."
        )
    if strangers:
        reading.notes.append(
            f"{name}: the history of {some(strangers)} is left out, as they are not among the crew."
        )


def _refuse_overlaps(
    member: Member, line: Sequence[tuple[Pairing, str]], instance: Instance, reading: Reading
) -> None:
    for (before, one), (after, other) in pairwise(line):
        if after.start < before.end:
            undated = one != other and after.last_duty_minutes is None
            reading.faults.add(
                f"{one if one == other else f'{one} and {other}'}: crew '{member.id}' flew {before.id} and "
                f"{after.id} at once, on {instance.day_label(after.first_day)}."
                + " Each table without dates ends the day before day 1; join them into one."
                * undated,
                file=other,
            )
