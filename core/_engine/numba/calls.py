"""How the compiled loop calls a component: through an address, whether it is compiled or not."""

import ctypes
from typing import Any

import numpy as np

from rosterx._plugins.views.struct import Struct

# Statuses of numba's calling convention, which a Python callback imitates.
_RETURNED, _RAISED_IN_PYTHON = 0, -1


class CallbackError(Exception):
    """A plain Python component raised. Its `Callback` holds the exception."""


def call(function: int, component: int, views: tuple[Struct, ...]) -> None:
    """Stands for a machine-level call, which `lowering` generates."""
    raise NotImplementedError("only compiled code can call through an address")


def call_for_number(function: int, component: int, views: tuple[Struct, ...]) -> float:
    raise NotImplementedError("only compiled code can call through an address")


class Callback:
    """A Python method, bound to its views, behind an address that the loop can call."""

    def __init__(self, component: object, name: str, views: tuple[Struct, ...], returns_number: bool) -> None:
        self.errors: list[BaseException] = []
        errors, method, is_verdict = self.errors, getattr(component, name), name == "allows"
        refused, wanted = ((str,), "True or False") if is_verdict else ((str, bool, np.bool_), "a score")

        def run(result: Any, *_: int) -> int:
            try:
                value = method(*views)
                if returns_number:
                    if value is None or isinstance(value, refused):
                        raise TypeError(f"{name} must return {wanted}, not {value!r}")
                    result[0] = float(value)
                elif value is not None:
                    raise TypeError(f"{name} must return nothing, not {value!r}")
            except BaseException as error:
                errors.append(error)
                return _RAISED_IN_PYTHON
            return _RETURNED

        pointers = (ctypes.c_void_p,) * (2 + len(views))
        self._function = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.POINTER(ctypes.c_double), *pointers)(run)
        self.address = ctypes.cast(self._function, ctypes.c_void_p).value or 0
