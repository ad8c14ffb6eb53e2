"""Finds everything that a piece of compiled code is made from, and digests it.

numba's own cache looks only at the file of the outermost function. This digest also covers callees in
other files and the values of globals, which compiling freezes, so no edit can leave stale code in use.
"""

import hashlib
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

CALLED_BY_THE_LOOP = (
    *("propose", "choose", "threshold", "permits", "allows", "allows_crew"),
    *("value", "predict", "applied", "score_line", "total", "after_step", "after_move"),
)
_KNOWN_TO_NUMBA = {"numba", "numpy", *sys.stdlib_module_names}


@cache
def engine_digest() -> str:
    """Of the engine's source files, and of the views that every component is compiled against."""
    digest = hashlib.sha256(sys.version.encode())
    core = Path(__file__).parents[2]
    for path in sorted([*core.glob("_engine/**/*.py"), *core.glob("_plugins/views/*.py")]):
        digest.update(path.read_bytes())
    return digest.hexdigest()


@cache
def members_of(owner: type) -> dict[str, Any]:
    """The methods and properties of a class, inherited ones included."""
    everything = {name: value for base in reversed(owner.__mro__) for name, value in vars(base).items()}
    return {
        name: value
        for name, value in everything.items()
        if isinstance(value, FunctionType | property) and not name.startswith("__")
    }


def class_digest(owner: type) -> str:
    """Of all that a component's compiled methods can reach."""
    members = members_of(owner)
    return Sources([members[name] for name in CALLED_BY_THE_LOOP if name in members], owner).digest


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


class Sources:
    """The plain functions that `roots` can reach, through globals, closures and methods of `owner`."""

    def __init__(self, roots: Iterable[Callable[..., Any]], owner: type = object) -> None:
        self.functions: list[FunctionType] = []
        self._methods = members_of(owner)
        self._digest = hashlib.sha256()
        for root in roots:
            self._visit(root, [])
        self.digest = self._digest.hexdigest()

    def _visit(self, value: Any, names: list[str], modules: tuple[ModuleType, ...] = ()) -> None:
        value = getattr(value, "py_func", value) if callable(value) else value
        if isinstance(value, ModuleType):
            self._digest.update(value.__name__.encode())
            if _is_users(value) and value not in modules:
                for name in names:
                    if name in vars(value):
                        self._visit(vars(value)[name], names, (*modules, value))
        elif isinstance(value, FunctionType) and _is_users(sys.modules.get(value.__module__)):
            self._visit_function(value)
        elif isinstance(value, np.ndarray):
            self._digest.update(repr((value.dtype, value.shape)).encode() + value.tobytes())
        elif isinstance(value, tuple):
            self._digest.update(repr((len(value), getattr(value, "_fields", ()))).encode())
            for item in value:
                self._visit(item, names, modules)
        elif isinstance(value, type) and hasattr(value, "__members__"):
            self._digest.update(repr(list(value.__members__.items())).encode())
        elif callable(value):
            self._digest.update(
                repr((getattr(value, "__name__", ""), getattr(value, "_fields", ()))).encode()
            )
        elif isinstance(value, int | float | complex | str | bytes | np.generic | None):
            self._digest.update(repr(value).encode())

    def _visit_function(self, function: FunctionType) -> None:
        if function in self.functions:
            self._digest.update(str(self.functions.index(function)).encode())
            return
        self.functions.append(function)
        codes = list(_codes(function.__code__))
        names = sorted({name for code in codes for name in code.co_names})
        for code in codes:
            constants = [
                repr(sorted(each, key=repr) if isinstance(each, frozenset) else each)
                for each in code.co_consts
                if not isinstance(each, CodeType)
            ]
            self._digest.update(repr((code.co_code, code.co_names, code.co_varnames, constants)).encode())
        self._visit(function.__defaults__, names)
        for cell in function.__closure__ or ():
            self._visit(cell.cell_contents, names)
        for name in names:
            if name in function.__globals__:
                self._visit(function.__globals__[name], names)
            if name in self._methods:
                self._visit(getattr(self._methods[name], "fget", self._methods[name]), names)


def _is_users(module: ModuleType | None) -> bool:
    """False for the libraries that numba implements. A user's `code.py` shares only a name with one."""
    if module is None or module.__name__.partition(".")[0] not in _KNOWN_TO_NUMBA:
        return True
    file = getattr(module, "__file__", None)
    return bool(file) and not any(str(file).startswith(folder) for folder in _library_folders())


@cache
def _library_folders() -> tuple[str, ...]:
    return str(Path(hashlib.__file__).parent), str(Path(np.__file__).parent.parent), sys.base_prefix
