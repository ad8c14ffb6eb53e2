"""Compiles a function for given struct types, or takes its machine code from the cache."""

import linecache
import re
import threading
import warnings
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any, NamedTuple

import numba

from rosterx._base.errors import PluginError, RosterxError
from rosterx._base.garbage import without_garbage_collection
from rosterx._engine.numba import lowering
from rosterx._engine.numba.cache import CACHE_VARIABLE, Entry
from rosterx._engine.numba.sources import Sources
from rosterx._engine.numba.waiting import Wait
from rosterx._plugins.views.struct import Struct, layout_of

_lock = threading.RLock()
_wait = Wait()


class Native(NamedTuple):
    function: Any
    """Callable from Python with the addresses of its structs."""
    address: int
    dispatcher: Any
    """Keeps the machine code alive."""


_compiled: dict[object, Native] = {}


def compile_function(
    function: Callable[..., Any], structs: Sequence[type[Struct]], returns_number: bool
) -> Native:
    key = (function, *structs)
    with _lock:
        if key not in _compiled:
            _compiled[key] = _compile(function, structs, returns_number)
        return _compiled[key]


def _compile(function: Callable[..., Any], structs: Sequence[type[Struct]], returns_number: bool) -> Native:
    # numba would do so as it compiles, after the entry has been named by its settings.
    numba.config.reload_config()
    if numba.config.DISABLE_JIT:
        raise RosterxError("rosterx cannot search while NUMBA_DISABLE_JIT is set.")
    owner = layout_of(structs[0]).methods_from
    sources = Sources([function], owner)
    arguments = tuple(map(lowering.numba_type, structs))
    signature = (numba.float64 if returns_number else numba.none)(*arguments)
    entry = Entry(function, sources.digest, signature)
    try:
        with (
            nullcontext() if entry.is_sound else _wait.counting(),
            lowering.allowing_calls_to(sources.functions),
            without_garbage_collection(),
        ):
            dispatcher = _build(function, signature, entry)
    except (numba.core.errors.NumbaError, numba.core.errors.UnsupportedBytecodeError, TypeError) as error:
        if not hasattr(owner, "kind"):
            raise
        raise PluginError(_explain(error, owner, function)) from error
    if entry.why_not_kept:
        _wait.explain(f"{entry.why_not_kept} To keep the code, set {CACHE_VARIABLE} to a writable folder.")
    result = dispatcher.overloads[arguments]
    return Native(
        result.entry_point, result.library.get_pointer_to_function(result.fndesc.llvm_func_name), dispatcher
    )


def _build(function: Callable[..., Any], signature: Any, entry: Entry) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", numba.NumbaWarning)
        dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True, **lowering.options_for(function))(function)
        dispatcher._cache = entry
        dispatcher.compile(signature)
    return dispatcher


def _explain(error: Exception, owner: Any, function: Callable[..., Any]) -> str:
    """numba's report, cut down to the cause and the author's line."""
    report = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
    report = re.sub(r"\(<class '[\w.]*StructType'>, '(\w+)'\)", r"\1", report)
    report = re.sub(r"(?<=[a-zA-Z])_[0-9a-f]{16}\b", "", report)
    files = {each.__code__.co_filename for each in Sources([function], owner).functions}
    places = [(file, int(line)) for file, line in re.findall(r'File "(.+?)", line (\d+)', report)]
    places += [(file, int(line)) for file, line in re.findall(r" at (.+?) \((\d+)\)", report)]
    theirs = [
        (known, line)
        for file, line in places
        for known in files
        if Path(known).resolve() == Path(file).resolve()
    ]
    file, line = theirs[0] if theirs else (function.__code__.co_filename, function.__code__.co_firstlineno)
    lines = [text.strip() for text in report.splitlines()]
    cause = [
        text
        for text in lines
        if text and not text.startswith(("Failed in", "- Resolution", "File ", "During", "Pass "))
    ]
    shown = " ".join(cause[:2]) if cause and cause[0].endswith(":") else "".join(cause[:1])
    return (
        f"The {owner.kind} '{owner.name}' cannot be compiled: {shown}\n"
        f"  {file}, line {line}: {linecache.getline(file, line).strip()}\n"
        "Compiled code can use numbers, tuples, numpy arrays and loops, and sees only those attributes of\n"
        "self that are numbers or numpy arrays. Without @compiled, any Python works."
    )
