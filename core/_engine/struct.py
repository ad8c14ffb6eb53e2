"""Objects whose fields live in one flat block of memory, so Python and compiled code share them.

Compiled code sees such an object as a bare pointer: passing one costs nothing and no reference is
counted. The Python object keeps the memory, and every array that it points to, alive.
"""

import ctypes
from collections.abc import Mapping
from functools import cache
from typing import Any, ClassVar, NamedTuple, get_args, get_origin

import numpy as np

from rosterx._engine.sources import class_digest

Ints = np.ndarray[tuple[int], np.dtype[np.int64]]
Floats = np.ndarray[tuple[int], np.dtype[np.float64]]
Flags = np.ndarray[tuple[int], np.dtype[np.bool_]]
IntTable = np.ndarray[tuple[int, int], np.dtype[np.int64]]
FloatTable = np.ndarray[tuple[int, int], np.dtype[np.float64]]
FlagTable = np.ndarray[tuple[int, int], np.dtype[np.bool_]]

_SCALARS: dict[type, Any] = {bool: ctypes.c_bool, int: ctypes.c_int64, float: ctypes.c_double}


class ArrayKind(NamedTuple):
    dtype: str
    dimensions: int


class Field(NamedTuple):
    word: int
    """Where it starts in the block, in 8-byte words. An array takes its address, then its shape."""
    kind: Any
    """bool, int, float, an ArrayKind or a Struct class."""


def lay_out(kinds: Mapping[str, Any]) -> tuple[dict[str, Field], type[ctypes.Structure]]:
    fields, slots = {}, []
    for name, kind in kinds.items():
        fields[name] = Field(len(slots), kind)
        slots += [kind] * (1 + (kind.dimensions if isinstance(kind, ArrayKind) else 0))
    members = [
        (f"word{i}", ctypes.c_double if kind is float else ctypes.c_int64) for i, kind in enumerate(slots)
    ]
    return fields, type("Block", (ctypes.Structure,), {"_fields_": members})


class Struct:
    """Annotated attributes are its fields. Compiled code can set numbers and flags, and call methods."""

    _fields: ClassVar[dict[str, Field]]
    _block_class: ClassVar[type[ctypes.Structure]]
    _methods_from: ClassVar[type]
    _version: ClassVar[str] = ""

    def __init_subclass__(
        cls, kinds: Mapping[str, Any] | None = None, methods_from: type | None = None
    ) -> None:
        if kinds is None:
            kinds = {name: _kind(hint) for name, hint in cls.__annotations__.items()}
        cls._fields, cls._block_class = lay_out(kinds)
        cls._methods_from = methods_from or cls
        for name, field in cls._fields.items():
            if field.kind in _SCALARS:
                setattr(cls, name, _scalar_property(field))

    def __init__(self, **values: Any) -> None:
        block = self._block_class()
        vars(self).update(_block=block, _address=ctypes.addressof(block))
        for name, value in values.items():
            setattr(self, name, value)

    def __setattr__(self, name: str, value: Any) -> None:
        field = self._fields.get(name)
        if field is None:
            raise AttributeError(f"{type(self).__name__}.{name} cannot be set")
        if isinstance(field.kind, ArrayKind):
            value = np.require(value, field.kind.dtype, ["C", "W"])
            if value.ndim != field.kind.dimensions:
                raise ValueError(f"{name} must have {field.kind.dimensions} dimensions")
            words = (value.ctypes.data, *value.shape)
        else:
            words = () if field.kind in _SCALARS else (address_of(value),)
        for offset, word in enumerate(words):
            setattr(vars(self)["_block"], f"word{field.word + offset}", word)
        object.__setattr__(self, name, value)


def address_of(struct: Struct) -> int:
    address: int = vars(struct)["_address"]
    return address


def _kind(hint: Any) -> Any:
    if get_origin(hint) is np.ndarray:
        shape, dtype = get_args(hint)
        return ArrayKind(np.dtype(get_args(dtype)[0]).name, len(get_args(shape)))
    return hint


def _scalar_property(field: Field) -> property:
    slot, convert = f"word{field.word}", field.kind
    return property(
        lambda self: convert(getattr(self._block, slot)),
        lambda self, value: setattr(self._block, slot, convert(value)),
    )


def mirror(component: object) -> Struct:
    """A struct with the component's numbers and arrays as fields, and its methods: `self` when compiled."""
    values = {}
    for owner in (*reversed(type(component).__mro__), component):
        values.update({name: value for name, value in vars(owner).items() if not name.startswith("__")})
    kinds: dict[str, Any] = {}
    for name, value in sorted(values.items()):
        if isinstance(value, np.ndarray) and value.dtype.kind in "biuf" and value.ndim:
            kinds[name] = ArrayKind(value.dtype.name, value.ndim)
        elif isinstance(value, bool | np.bool_):
            kinds[name] = bool
        elif isinstance(value, int | np.integer):
            kinds[name] = int
        elif isinstance(value, float | np.floating):
            kinds[name] = float
    owner = type(component)
    return _mirror_class(owner, tuple(kinds.items()), class_digest(owner))(
        **{name: values[name] for name in kinds}
    )


@cache
def _mirror_class(owner: type, kinds: tuple[tuple[str, Any], ...], version: str) -> type[Struct]:
    return type(owner.__name__, (Struct,), {"_version": version}, kinds=dict(kinds), methods_from=owner)
