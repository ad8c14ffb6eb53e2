"""Model objects as JSON tables, stored column by column, which is compact and quick to validate."""

import dataclasses
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from itertools import accumulate, chain, count, pairwise, starmap
from operator import attrgetter
from pathlib import PurePath
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

import msgspec

from rosterx._base import records
from rosterx._base.errors import InputError

T = TypeVar("T")

_PLAIN = {str, int, float, bool, type(None)}
_MOST_REPEATS = 20_000
"""Beyond so many rows that repeat another, each is stored once. Short of that, the plainer form is kept."""


def plain_data(value: Any) -> Any:
    """`value` in the types that JSON has."""
    return msgspec.json.decode(msgspec.json.encode(value, enc_hook=_plain_object))


def _plain_object(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    return value.name if isinstance(value, PurePath) else str(value)


def typed(content: Any, key: str, annotation: Any) -> Any:
    """The value under `key`, as the given type."""
    if not isinstance(content, Mapping) or key not in content:
        raise InputError(f"'{key}' is missing")
    try:
        return msgspec.convert(content[key], annotation)
    except msgspec.ValidationError as error:
        raise InputError(f"'{key}' is not as it should be ({error})") from None


def _fields(model: Any) -> list[tuple[str, Any, Any]]:
    """The name, type and default of each field."""
    hints = get_type_hints(model)
    return [
        (
            each.name,
            hints[each.name],
            each.default_factory() if callable(each.default_factory) else each.default,
        )
        for each in dataclasses.fields(model)
    ]


def _child_model(annotation: Any) -> Any:
    """For a tuple of model objects, such as a pairing's legs, their class."""
    item = get_args(annotation)[0] if get_origin(annotation) is tuple else None
    return item if dataclasses.is_dataclass(item) else None


def to_columns(
    model: type[T], items: Sequence[T], shared: Container[str] = (), **usual: Any
) -> dict[str, Any]:
    """A list for each field, but for those at their default, or their `usual` value, throughout.

    The `shared` fields hold model objects that many items may have in common.
    """
    table: dict[str, Any] = {}
    for name, annotation, default in _fields(model):
        values, common = list(map(attrgetter(name), items)), usual.get(name, default)
        if values == [common] * len(values):
            continue
        if dataclasses.is_dataclass(annotation):
            objects, places = _once_each(values)
            numbers: dict[Any, int] = {}
            equal = [numbers.setdefault(each, len(numbers)) for each in objects]
            table[name] = {"distinct": plain_data(list(numbers)), "numbers": [equal[each] for each in places]}
        elif child := _child_model(annotation):
            children = list(chain.from_iterable(values))
            objects, places = _once_each(children) if name in shared else (children, [])
            table[name] = {"counts": list(map(len, values))} | (
                {"distinct": to_columns(child, objects, **usual), "numbers": places}
                if len(children) - len(objects) > _MOST_REPEATS
                else {"table": to_columns(child, children, **usual)}
            )
        elif _PLAIN.issuperset(get_args(annotation) if get_origin(annotation) is UnionType else [annotation]):
            table[name] = msgspec.to_builtins(values, enc_hook=_plain_object)
        elif get_origin(annotation) is tuple and set(map(type, chain.from_iterable(values))) <= _PLAIN:
            table[name] = list(map(list, values))
        else:
            table[name] = plain_data(
                list(map(sorted, values)) if get_origin(annotation) is frozenset else values
            )
    return table


def _once_each(values: Sequence[T]) -> tuple[list[T], list[int]]:
    """The objects, told apart by identity, and where among them each of `values` is."""
    objects = dict(zip(map(id, values), values, strict=True))
    places = dict(zip(objects, count()))
    return list(objects.values()), list(map(places.__getitem__, map(id, values)))


def _numbered(table: Mapping[str, Any], name: str, distinct: Sequence[T]) -> list[T]:
    numbers = typed(table[name], "numbers", list[int])
    if not set(numbers) <= set(range(len(distinct))):
        raise InputError(f"the numbers of '{name}' do not match its table")
    return list(map(distinct.__getitem__, numbers))


def from_columns(model: type[T], table: Mapping[str, Any], **usual: Any) -> tuple[T, ...]:
    """Equal rows become one object, as the history of a pairing's crew was before it was stored."""
    made, firsts = _distinct_rows(model, table, usual)
    return tuple(map(made.__getitem__, firsts))


def _distinct_rows(
    model: type[T], table: Mapping[str, Any], usual: Mapping[str, Any]
) -> tuple[dict[int, T], tuple[int, ...]]:
    """The object of each row that is the first of its kind, and for every row the first like it."""
    children: dict[str, dict[int, Any]] = {}
    columns: dict[str, list[Any]] = {}
    keys: list[Iterable[Hashable]] = []
    for name, annotation, default in _fields(model):
        if name not in table and (default is not dataclasses.MISSING or not table):
            continue
        if dataclasses.is_dataclass(annotation):
            columns[name] = _numbered(table, name, typed(table[name], "distinct", list[annotation]))  # type: ignore[valid-type]
            keys.append(map(id, columns[name]))
        elif child := _child_model(annotation):
            counts = typed(table[name], "counts", list[int])
            is_shared = "distinct" in table[name]
            stored = typed(table[name], "distinct" if is_shared else "table", dict)
            children[name], own = _distinct_rows(child, stored, usual)
            own = tuple(_numbered(table, name, own)) if is_shared else own
            if sum(counts) != len(own) or min(counts, default=0) < 0:
                raise InputError(f"the counts of '{name}' do not match its table")
            columns[name] = list(
                map(own.__getitem__, starmap(slice, pairwise(accumulate(counts, initial=0))))
            )
            keys.append(columns[name])
        else:
            columns[name] = typed(table, name, list[annotation])  # type: ignore[valid-type]
            is_mapping = get_origin(annotation) is Mapping
            keys.append([tuple(each.items()) for each in columns[name]] if is_mapping else columns[name])
    if len(set(map(len, columns.values()))) > 1:
        raise InputError(f"the columns of the {model.__name__.lower()} table differ in length")
    first_rows: dict[Hashable, int] = {}
    firsts = tuple(map(first_rows.setdefault, zip(*keys, strict=True), count()))
    rows = list(first_rows.values())
    distinct_columns = {
        name: list(map(columns[name].__getitem__, rows))
        if name in columns
        else [usual.get(name, default)] * len(rows)
        for name, _, default in _fields(model)
    }
    for name, made in children.items():
        distinct_columns[name] = [tuple(map(made.__getitem__, each)) for each in distinct_columns[name]]
    return dict(zip(rows, records.from_columns(model, **distinct_columns), strict=True)), firsts
