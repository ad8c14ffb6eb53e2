"""Puts a plain Python component behind an address that the compiled loop can call."""

import ctypes
from typing import Any

import numpy as np

from rosterx._plugins.views.struct import Struct

# Statuses of numba's calling convention, which a Python callback imitates.
_RETURNED, _RAISED_IN_PYTHON = 0, -1


class CallbackError(Exception):
    """A plain Python component raised. Its `Callback` holds the exception."""


class Callback:
    """A Python method, bound to its views, behind an address that the loop can call."""

    def __init__(self, component: object, name: str, views: tuple[Struct, ...], returns_number: bool) -> None:
        self.errors: list[BaseException] = []
        errors, method, is_verdict = (
            self.errors,
            getattr(component, name),
            name in ("allows", "allows_crew", "permits"),
        )
        refused, wanted = (
            ((str,), "True or False")
            if is_verdict
            else ((str, bool, np.bool_), "a score" if name != "choose" else "a number")
        )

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
