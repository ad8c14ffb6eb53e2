"""Reads what the crew flew before the period, and places it on the period's clock."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from rosterx._base.errors import InputError
from rosterx._checking.entries import trip_number
from rosterx._model.instance import Instance, Member, Pairing
from rosterx._model.moving import moved
from rosterx._model.result import Result
from rosterx._reading.faults import some
from rosterx._reading.instance.first_release import (
    cut_warning,
    perhaps_cut,
    refuse_changed_clocks,
    with_duties,
)
from rosterx._reading.instance.past import Past, misplaced, once_each, placing_between, thinned
from rosterx._reading.instance.past_tables import from_table
from rosterx._reading.instance.standing import leave_to_come
from rosterx._reading.limits import MAX_HISTORY_DAYS
from rosterx._reading.notation.headers import HISTORY
from rosterx._reading.options import Reading
from rosterx._reading.requests.carried import with_satisfaction
from rosterx._reading.tables.sheets import Sheet
from rosterx._reading.tables.sources import Source, is_path, is_saved_result, note_file
from rosterx._storing.result_json import open_result


def with_history(source: Source, instance: Instance, reading: Reading) -> tuple[Member, ...]:
    """The crew, each with their history from one source or a list of them."""
    lines: defaultdict[str, list[Past]] = defaultdict(list)
    results: list[tuple[str, Result]] = []
    for each in several(source):
        name = name_of(each)
        with reading.faults.catching():
            if result := _saved(each, reading):
                _refuse_two_versions(name, result, results)
                results.append((name, result))
                flown = list(_from_result(result, name, instance, reading))
            else:
                flown = list(from_table(each, name, instance, reading))
            _account_for_strangers(name, flown, instance, reading)
            for past in flown:
                lines[past.crew].append(past)
    crew = []
    cut: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for member in instance.crew:
        line = _each_once(member, lines[member.id])
        _refuse_overlaps(member, line, instance, reading)
        for past in line:
            cut[past.source].update({past.pairing.id: None} if past.perhaps_cut else {})
        pairings = (each.pairing for each in line)
        history = [each if each.clock == member.clock else moved(each, member.clock) for each in pairings]
        crew.append(replace(member, history=tuple(history)))
    remedy = "Give it whole, with its crew, in a further --history table"
    reading.notes += [cut_warning(name, list(ids), remedy) for name, ids in cut.items() if ids]
    return with_satisfaction(crew, [result for _, result in results])


def name_of(source: Source) -> str:
    return str(source) if is_path(source) or isinstance(source, Sheet) else "the history given"


def _each_once(member: Member, line: Iterable[Past]) -> list[Past]:
    """A result carries its own history, which may be given again. The fullest account counts."""
    given = {(each.start, each.end) for each in member.ground_duties}
    kept: dict[tuple[str, int], list[Past]] = defaultdict(list)
    for past in sorted(
        line, key=lambda each: (each.perhaps_cut, not each.pairing.duties, not each.pairing.legs)
    ):
        pairing = past.pairing
        ends = [each.pairing.end for each in kept[trip_number(pairing.id), pairing.start]]
        if not any(end == pairing.end or (past.perhaps_cut and end > pairing.end) for end in ends):
            kept[trip_number(pairing.id), pairing.start].append(past)
    once = (past for each in kept.values() for past in each)
    own = (past for past in once if (past.pairing.start, past.pairing.end) not in given)
    return sorted(own, key=lambda past: past.pairing.start)


def several(source: Source) -> Sequence[Source]:
    if not isinstance(source, list | tuple) or any(
        isinstance(each, Mapping) or hasattr(each, "_asdict") for each in source
    ):
        return [source]
    return source


def _saved(source: Source, reading: Reading) -> Result | None:
    if not is_saved_result(source):
        return source if isinstance(source, Result) else None
    note_file(source, HISTORY, reading)
    return open_result(source)


def _refuse_two_versions(name: str, result: Result, others: Sequence[tuple[str, Result]]) -> None:
    """Taken together, they would charge a replanned pairing to its old and its new holder."""
    for other_name, other in others:
        one, two = _holders(result), _holders(other)
        both = result.instance.member_by_id.keys() & other.instance.member_by_id.keys()
        for trip in sorted(one.keys() & two.keys()):
            for crew in sorted((one[trip] ^ two[trip]) & both):
                raise InputError(
                    f"{other_name} and {name} disagree on whether {crew} flew {trip[0]}. "
                    "Give only the last version of each period as history."
                )


def _holders(result: Result) -> dict[tuple[str, str], set[str]]:
    """By number and date."""
    instance = result.instance
    if instance.start is None:
        return {}
    trips = {
        each.id: (trip_number(each.id), instance.day_label(each.first_day)) for each in instance.pairings
    }
    holders: dict[tuple[str, str], set[str]] = {trip: set() for trip in trips.values()}
    for pairing, crew in result.assignments:
        holders[trips[pairing]].add(crew)
    return holders


def _from_result(result: Result, name: str, instance: Instance, reading: Reading) -> Iterator[Past]:
    earlier = with_duties(result.instance)
    if (earlier.utc_offset_minutes is None) != (instance.utc_offset_minutes is None):
        if instance.utc_offset_minutes is None and instance.start and not earlier.clock.zone:
            refuse_changed_clocks(name, earlier.notes)
        reading.notes.append(
            f"Only one of {name} and the pairings has a time zone. They are taken to share it."
        )
    cut = {each.id for each in perhaps_cut(earlier)}
    still_to_come = []
    place, thin = placing_between(earlier, instance, -earlier.days), once_each(thinned)
    for member in earlier.crew:
        now = instance.member_by_id.get(member.id)
        placed = partial(place, clock=(now or instance).clock)
        work = [(each, thin(placed(each)), False) for each in member.history]
        for each in result.audit.lines[member.id]:
            work.append((each, placed(earlier.pairing_by_id[each.id]), each.id in cut))
        for each, past in ((each, placed(each)) for each in member.ground_duties):
            if past.first_day < 0:
                work.append((each, past, False))
            elif now and past.first_day < instance.days and not _is_busy(now, past):
                still_to_come.append(f"{past.id} of {member.id} on {instance.day_label(past.first_day)}")
        for pairing, past, is_cut in work:
            if past.first_day < -MAX_HISTORY_DAYS and pairing.start < 0:
                continue  # Carried on from result to result, it is by now beyond every window.
            if problem := misplaced(past, instance):
                raise InputError(
                    f"{name}: pairing {pairing.id}, of {earlier.day_label(pairing.first_day)}, {problem}."
                )
            yield Past(member.id, past, name, is_cut)
    if away := leave_to_come(earlier, instance):
        reading.notes.append(
            f"{name} has leave in this period, which counts only if --leave gives it again: {some(away)}."
        )
    if still_to_come:
        reading.notes.append(
            f"{name} has ground duties in this period, which no rule sees unless --duties gives them again: "
            f"{some(still_to_come)}."
        )


def _is_busy(member: Member, duty: Pairing) -> bool:
    return any(each.start < duty.end and duty.start < each.end for each in member.ground_duties)


def _account_for_strangers(name: str, flown: Iterable[Past], instance: Instance, reading: Reading) -> None:
    named = dict.fromkeys(each.crew for each in flown)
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


def _refuse_overlaps(member: Member, line: Sequence[Past], instance: Instance, reading: Reading) -> None:
    for (_, before, one, _), (_, after, other, _) in pairwise(line):
        if after.start < before.end:
            undated = one != other and after.last_duty_minutes is None
            reading.faults.add(
                f"{one if one == other else f'{one} and {other}'}: crew '{member.id}' flew {before.id} and "
                f"{after.id} at once, on {instance.day_label(after.first_day)}."
                + " Each table without dates ends the day before day 1; join them into one."
                * undated,
                file=other,
            )
