"""A component as compiled code sees it."""

from functools import cache
from typing import Any

import numpy as np

from rosterx._engine.numba.sources import class_digest
from rosterx._plugins.views.struct import ArrayKind, Struct, layout_of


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
    kind_of: Any = type(component)
    left_out = tuple((name, type(value).__name__) for name, value in values.items() if name not in kinds)
    mirror_class = _mirror_class(kind_of, tuple(kinds.items()), left_out, class_digest(kind_of))
    return mirror_class(**{name: values[name] for name in kinds})


def refill(struct: Struct, component: object) -> None:
    """Bring a mirror up to date with its component."""
    for name in layout_of(struct).fields:
        setattr(struct, name, getattr(component, name))


@cache
def _mirror_class(
    owner: type, kinds: tuple[tuple[str, Any], ...], left_out: tuple[tuple[str, str], ...], version: str
) -> type[Struct]:
    layout = {"kinds": dict(kinds), "methods_from": owner, "version": version, "left_out": dict(left_out)}
    return type(owner.__name__, (Struct,), {}, **layout)
