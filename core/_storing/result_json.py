"""The result as JSON. Format 1 may gain keys, but those it has keep their meaning for ever."""

import dataclasses
import json
import math
import os
from collections.abc import Container, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import msgspec

from rosterx._base.errors import InputError
from rosterx._base.garbage import without_garbage_collection
from rosterx._base.json_columns import plain_data, typed
from rosterx._base.version import VERSION
from rosterx._model.instance import Assignment, Instance
from rosterx._model.lineage import Lineage, revision_at
from rosterx._model.result import LowerBound, OpenSeat, Reassignment, Result, Usage
from rosterx._storing.awards_json import awards_to_dict, run_from_awards
from rosterx._storing.instance_json import AbsentRule, instance_from_dict, instance_to_dict

FORMAT = 1

# The fields of Result that are stored as they are, under their own names.
_RUN: dict[str, Any] = {
    "plugin": str,
    "objective": str,
    "bound": str,
    "seed": int,
    "workers": int,
    "iterations": int | None,
    "time_limit": float | None,
    "seconds": float,
    "moves_evaluated": int,
    "optimal": bool,
    "interrupted": bool,
}
_DETAILS: dict[str, Any] = {
    "unassigned": tuple[OpenSeat, ...],
    "changes": tuple[Reassignment, ...] | None,
    "components": dict[str, Any],
    "trace": tuple[tuple[float, float], ...],
    "initial": tuple[Assignment, ...],
}
# The first release stored none of these.
_LATER: dict[str, Any] = {
    "objective_value": float | None,
    "neighborhoods": tuple[Usage, ...],
    "lineage": Lineage | None,
}


@without_garbage_collection()
def result_to_dict(result: Result) -> dict[str, Any]:
    overall, before = result.fairness.overall, result.initial_fairness
    content = {
        "format": FORMAT,
        "version": VERSION,
        "instance": result.instance.name,
        **{name: getattr(result, name) for name in _RUN},
        "sd": {"workload": overall.workload_sd, "perdiem": overall.perdiem_sd},
        "total_sd": overall.total_sd,
        "lower_bound": result.lower_bound.value if result.lower_bound else None,
        "lower_bound_details": result.lower_bound,
        "gap": result.gap,
        "pools": result.fairness.pools,
        **{name: getattr(result.audit, name) for name in ("cautions", "shortfalls")},
        "before": {"overall": before.overall, "pools": before.pools},
        "assignments": (),  # Holds the key's place. The list is plain already, and too long to convert.
        **{name: getattr(result, name) for name in _DETAILS},
        **{name: getattr(result, name) for name in _LATER},
    }
    asked = (
        {"requests": awards_to_dict(result.audit, result.reasons, result)} if result.instance.requests else {}
    )
    listed = {"assignments": [{"pairing": pairing, "crew": crew} for pairing, crew in result.assignments]}
    return {**plain_data(content), **listed, **asked, "input": instance_to_dict(result.instance)}


def result_from_dict(content: Mapping[str, Any]) -> Result:
    """The result, checked afresh: one that was damaged or edited is refused."""
    refuse_newer(content)
    try:
        typed(content, "format", int)
        result = Result(
            instance=instance_from_dict(typed(content, "input", dict)),
            assignments=_assignments(content),
            lower_bound=typed(content, "lower_bound_details", LowerBound | None),
            **{
                name: typed(content, name, annotation)
                for name, annotation in _LATER.items()
                if name in content
            },
            **(run_from_awards(typed(content, "requests", dict)) if "requests" in content else {}),
            **{name: typed(content, name, annotation) for name, annotation in (_RUN | _DETAILS).items()},
        )
        if fault := next(_faults(result, typed(content, "total_sd", float)), None):
            raise InputError(fault)
    except (InputError, OverflowError) as error:
        raise InputError(
            f"Not a result as rosterx saved it: {str(error).rstrip('.')}. "
            "To use an edited roster, give it to `rosterx check` or `rosterx run --from`."
        ) from None
    return result


def open_result(path: str | os.PathLike[str]) -> Result:
    content = read_json(path)
    try:
        result = result_from_dict(content)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    # Set in place, since a copy would lose the audit just made; `sources` is no part of equality.
    object.__setattr__(result.instance, "sources", (os.path.abspath(path),))
    if "lineage" not in content:
        object.__setattr__(result, "lineage", _first_lineage(path, content, result.instance))
    return result


def lineage_in(content: Mapping[str, Any], path: str | os.PathLike[str]) -> Lineage | None:
    """Of the result at `path`, even if its roster was edited. `content` may be only a part of it."""
    stored: Lineage | None = typed(content, "lineage", Lineage | None) if "lineage" in content else None
    if stored:
        return stored
    content = read_json(path)
    return _first_lineage(path, content, instance_from_dict(typed(content, "input", dict)))


def _first_lineage(path: str | os.PathLike[str], content: Mapping[str, Any], instance: Instance) -> Lineage:
    """The first release stored none. All that tells its versions apart is when each was saved."""
    changes = typed(content, "changes", _DETAILS["changes"]) or ()
    lost = [(change.pairing, change.loses) for change in changes if change.loses]
    saved = min(datetime.fromtimestamp(os.path.getmtime(path), UTC), datetime.now(UTC))
    lineage = Lineage.of(instance, [*lost, *_assignments(content)])
    return dataclasses.replace(lineage, made=saved, revision=revision_at(saved) + 1)


def read_roster_parts(path: str | os.PathLike[str]) -> tuple[tuple[Assignment, ...], dict[str, Any]]:
    """The roster in any JSON file with "assignments", legal or not, and the content that places it.

    That lacks history and requests, which may be most of the file.
    """
    only = ["format", "assignments", "objective", "lineage"]
    content = read_json(path, only, without=["input.crew.history", "input.requests"])
    try:
        refuse_newer(content)
        return _assignments(content), content
    except InputError as error:
        raise InputError(f"{path}: {str(error).rstrip('.')}.") from None


def read_json(
    path: str | os.PathLike[str], only: Container[str] | None = None, without: Sequence[str] = ()
) -> dict[str, Any]:
    """With `only`, the values of other keys may be left unparsed, which is much quicker.

    Those `without`, such as `input.crew.history`, may be left out.
    """
    try:
        content = _parsed(Path(path).read_bytes(), only, without)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not a result saved as JSON, or is damaged: {error}.") from None
    if not isinstance(content, dict):
        raise InputError(f"{path} is JSON, but not a result: it has no 'assignments'.")
    return content


def _parsed(content: bytes, only: Container[str] | None, without: Sequence[str]) -> Any:
    try:
        with without_garbage_collection():
            return _parts(content, only, without)
    except (msgspec.DecodeError, ValueError):
        # The standard parser names the line of a fault, and reads the UTF-16 that PowerShell's `>` writes.
        return json.loads(content, parse_float=_finite, parse_constant=_finite)


def _parts(
    content: bytes | msgspec.Raw, only: Container[str] | None, without: Sequence[str]
) -> dict[str, Any]:
    parts: dict[str, Any] = msgspec.json.decode(content, type=dict[str, msgspec.Raw])
    for key, raw in list(parts.items()):
        if key in without:
            del parts[key]
        elif inner := [each.removeprefix(f"{key}.") for each in without if each.startswith(f"{key}.")]:
            parts[key] = _parts(raw, None, inner)
        elif only is None or key in only:
            parts[key] = msgspec.json.decode(raw)
    return parts


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(f"{text} is not a finite number")
    return number


def refuse_newer(content: Mapping[str, Any]) -> None:
    number = content.get("format", FORMAT)
    if type(number) not in (int, float) or number < 1:
        raise InputError(f"The result's format, {number!r}, is none that rosterx has ever written.")
    if number > FORMAT:
        raise InputError(
            f"The result is of format {number}, newer than the format {FORMAT} that rosterx "
            f"{VERSION} reads. Upgrade rosterx to open it."
        )


@dataclasses.dataclass(slots=True)
class _Listed:
    """An assignment as other programs may write it too: with whole numbers for ids, or nobody for crew."""

    pairing: str | int
    crew: str | int | None


def _assignments(content: Mapping[str, Any]) -> tuple[Assignment, ...]:
    listed = typed(content, "assignments", list[_Listed])
    return tuple(
        Assignment(str(each.pairing), str(each.crew)) for each in listed if each.crew not in (None, "")
    )


def _faults(result: Result, stored_total_sd: float) -> Iterator[str]:
    instance, audit = result.instance, result.audit
    for name in (*audit.unknown_pairings, *audit.unknown_crew):
        yield f"the roster names the unknown id '{name}'"
    if any(p not in instance.pairing_by_id or c not in instance.member_by_id for p, c in result.initial):
        yield "the initial roster names an unknown id"
    for miscount in audit.doubled:
        yield f"pairing {miscount.pairing} has too many crew"
    unchecked = {rule.label for rule in instance.rules if isinstance(rule, AbsentRule)}
    for breach in audit.breaches:
        if breach.rule not in unchecked:
            yield f"the line of {breach.crew} breaks '{breach.rule}' ({breach.message})"
    for name in sorted(
        {each.pairing for each in audit.missing} ^ {seat.pairing for seat in result.unassigned}
    ):
        yield f"'assignments' and 'unassigned' disagree about pairing {name}"
    if not math.isclose(result.total_sd, stored_total_sd, rel_tol=1e-9, abs_tol=1e-12):
        yield f"the roster's total_sd is {result.total_sd:.6f}, not the {stored_total_sd:.6f} stored"
    if result.ceiling and result.ceiling.value < (points := audit.awards.points) - 1e-9 * abs(points):
        yield f"the roster earns {points:g} points, which is above the ceiling stored"
    if result.lower_bound and result.lower_bound.figure not in ("total_sd", "workload_sd", "perdiem_sd"):
        yield f"the lower bound is on the unknown figure '{result.lower_bound.figure}'"
