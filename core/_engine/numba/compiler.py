"""Compiles a function for given struct types, keeping the machine code in a cache that cannot go stale."""

import contextlib
import hashlib
import linecache
import logging
import os
import re
import shutil
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numba
import numpy as np
import platformdirs

from rosterx._base.errors import PluginError, RosterxError
from rosterx._base.garbage import without_garbage_collection
from rosterx._engine.numba import lowering
from rosterx._engine.numba.sources import Sources, engine_digest
from rosterx._plugins.views.struct import Struct, layout_of

CACHE_VARIABLE = "ROSTERX_CACHE"
_KEEP_SECONDS = 30 * 24 * 3600

log = logging.getLogger("rosterx")
_lock = threading.RLock()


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
    if numba.config.DISABLE_JIT:
        raise RosterxError("rosterx cannot search while NUMBA_DISABLE_JIT is set.")
    owner = layout_of(structs[0]).methods_from
    sources = Sources([function], owner)
    arguments = tuple(map(lowering.numba_type, structs))
    signature = (numba.float64 if returns_number else numba.none)(*arguments)
    made_from = (
        engine_digest(),
        numba.__version__,
        np.__version__,
        sources.digest,
        function.__qualname__,
        arguments,
    )
    folder = _cache_folder(hashlib.sha256(repr(made_from).encode()).hexdigest()[:24])
    if not (folder and any(folder.rglob("*.nbc"))):
        later = (
            "Later runs start at once"
            if folder
            else f"To keep the code, set {CACHE_VARIABLE} to a writable folder"
        )
        log.info("Compiling the search, which takes up to half a minute. %s.", later)

    try:
        with lowering.allowing_calls_to(sources.functions), without_garbage_collection():
            dispatcher = _build(function, signature, folder)
    except (numba.core.errors.NumbaError, numba.core.errors.UnsupportedBytecodeError, TypeError) as error:
        if not hasattr(owner, "kind"):
            raise
        raise PluginError(_explain(error, owner, function)) from error
    result = dispatcher.overloads[arguments]
    return Native(
        result.entry_point, result.library.get_pointer_to_function(result.fndesc.llvm_func_name), dispatcher
    )


def _build(function: Callable[..., Any], signature: Any, folder: Path | None) -> Any:
    def attempt(cached: bool) -> Any:
        options = lowering.options_for(function)
        return numba.njit(signature, nogil=True, no_cfunc_wrapper=True, cache=cached, **options)(function)

    users_folder = numba.config.CACHE_DIR
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", numba.NumbaWarning)
        if folder and Path(function.__code__.co_filename).is_file():
            try:
                numba.config.CACHE_DIR = str(folder)
                return attempt(cached=True)
            except (numba.core.errors.NumbaError, numba.core.errors.UnsupportedBytecodeError):
                raise
            except Exception:
                # A damaged entry or a full disk costs time, and nothing else.
                shutil.rmtree(folder, ignore_errors=True)
            finally:
                numba.config.CACHE_DIR = users_folder
        return attempt(cached=False)


def _cache_folder(digest: str) -> Path | None:
    """A folder for this one piece of code, or None if none can be written."""
    root = Path(os.environ.get(CACHE_VARIABLE) or platformdirs.user_cache_path("rosterx")) / "compiled"
    folder = root / digest
    try:
        if not folder.exists():
            _forget_unused(root)
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        os.utime(folder)
    except OSError:
        return None
    return folder


def _forget_unused(root: Path) -> None:
    for folder in root.glob("[0-9a-f]" * 24):
        with contextlib.suppress(OSError):
            if time.time() - folder.stat().st_mtime > _KEEP_SECONDS:
                shutil.rmtree(folder)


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
