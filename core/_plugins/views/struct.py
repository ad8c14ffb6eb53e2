"""Objects whose fields live in one flat block of memory, so Python and compiled code share them.

Compiled code sees such an object as a bare pointer: passing one costs nothing and no reference is
counted. The Python object keeps the memory, and every array that it points to, alive.
"""

import ctypes
from collections.abc import Mapping
from operator import attrgetter
from typing import Any, ClassVar, NamedTuple, get_args, get_origin

import numpy as np

Ints = np.ndarray[tuple[int], np.dtype[np.int64]]
Floats = np.ndarray[tuple[int], np.dtype[np.float64]]
Flags = np.ndarray[tuple[int], np.dtype[np.bool_]]
IntTable = np.ndarray[tuple[int, int], np.dtype[np.int64]]
FloatTable = np.ndarray[tuple[int, int], np.dtype[np.float64]]
FlagTable = np.ndarray[tuple[int, int], np.dtype[np.bool_]]

_SCALARS = (bool, int, float)


class ArrayKind(NamedTuple):
    dtype: str
    dimensions: int


class Field(NamedTuple):
    word: int
    """Where it starts in the block, in 8-byte words. An array takes its address, then its shape."""
    kind: Any
    """bool, int, float, an ArrayKind or a Struct class."""


class Layout(NamedTuple):
    fields: Mapping[str, Field]
    methods_from: type
    version: str = ""
    left_out: Mapping[str, str] = {}
    """Of a mirror: the types of the attributes that cannot be fields."""


def _lay_out(kinds: Mapping[str, Any]) -> tuple[dict[str, Field], type[ctypes.Structure]]:
    fields = {}
    words: list[tuple[str, Any]] = []
    for name, kind in kinds.items():
        fields[name] = Field(len(words), kind)
        words.append((name, ctypes.c_double if kind is float else ctypes.c_int64))
        if isinstance(kind, ArrayKind):
            words += [(f"{name}.{axis}", ctypes.c_int64) for axis in range(kind.dimensions)]
    return fields, type("Block", (ctypes.Structure,), {"_fields_": words})


class Struct:
    """Annotated attributes are its fields. Compiled code can set numbers and flags, and call methods."""

    _block: ctypes.Structure
    _layout: ClassVar[Layout]
    _block_class: ClassVar[type[ctypes.Structure]]

    def __init_subclass__(
        cls, kinds: Mapping[str, Any] | None = None, methods_from: type | None = None, **mirrored: Any
    ) -> None:
        if kinds is None:
            kinds = {name: _kind(hint) for name, hint in cls.__annotations__.items()}
        fields, cls._block_class = _lay_out(kinds)
        cls._layout = Layout(fields, methods_from or cls, **mirrored)
        for name, field in fields.items():
            if field.kind in _SCALARS:
                setattr(cls, name, property(attrgetter(f"_block.{name}")))

    def __init__(self, **values: Any) -> None:
        vars(self)["_block"] = self._block_class()
        for name, value in values.items():
            setattr(self, name, value)

    def __deepcopy__(self, memo: object) -> "Struct":
        raise TypeError(f"a {type(self).__name__} cannot be copied")

    def __setattr__(self, name: str, value: Any) -> None:
        field = self._layout.fields.get(name)
        if field is None:
            raise AttributeError(f"{type(self).__name__}.{name} cannot be set")
        kind = field.kind
        if kind in _SCALARS:
            setattr(self._block, name, kind(value))
            return
        if isinstance(kind, ArrayKind):
            value = np.require(value, kind.dtype, ["C", "W"])
            for axis, length in zip(range(kind.dimensions), value.shape, strict=True):
                setattr(self._block, f"{name}.{axis}", length)
        setattr(self._block, name, value.ctypes.data if isinstance(kind, ArrayKind) else address_of(value))
        vars(self)[name] = value


def layout_of(struct: Struct | type[Struct]) -> Layout:
    return struct._layout


def bytes_of(struct: Struct) -> bytes:
    return bytes(struct._block)


def address_of(struct: Struct) -> int:
    return ctypes.addressof(struct._block)


def _kind(hint: Any) -> Any:
    if get_origin(hint) is np.ndarray:
        shape, dtype = get_args(hint)
        return ArrayKind(np.dtype(get_args(dtype)[0]).name, len(get_args(shape)))
    return hint
