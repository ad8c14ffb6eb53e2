"""Keeps machine code between runs, in entries that can be neither stale nor damaged when they are loaded.

An entry is one file: a checksum, and then the code. It is written whole, read once, and checked before
numba sees it. So processes that race need no lock, and a bad entry is simply written over.
"""

import hashlib
import os
import pickle
import re
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
import platformdirs
from numba.core import caching, compiler, registry, serialize

from rosterx._base.errors import InputError
from rosterx._base.whole_files import write_whole
from rosterx._engine.numba.sources import engine_digest

CACHE_VARIABLE = "ROSTERX_CACHE"
_KEEP_SECONDS = 30 * 24 * 3600
_NAME_LENGTH = 24
_CHECKSUM_BYTES = hashlib.sha256().digest_size

# Every other setting counts, so that one which a later numba adds is not missed. Workers and shells differ
# in these, and must still share their code.
_LEAVES_CODE_ALONE = re.compile(r"CUDA|THREAD|^CACHE_|^DEBUG_CACHE$|^GDB_BINARY$|^COLOR_SCHEME$")

_toolchains_used: set[str] = set()


def _toolchain() -> str:
    """All that shapes machine code besides its source: versions, the CPU, and numba's settings."""
    settings = {
        name: value
        for name, value in sorted(vars(numba.config).items())
        if name.isupper() and not name.startswith("_") and not _LEAVES_CODE_ALONE.search(name)
    }
    settings |= {name: os.environ[name] for name in sorted(os.environ) if name.startswith("LLVMLITE_")}
    cpu = registry.cpu_target.target_context.codegen().magic_tuple()
    return repr((numba.__version__, llvmlite.__version__, np.__version__, cpu, settings))


class Entry(caching.NullCache):  # type: ignore[misc]
    """The place of one function's code. It stands in for numba's own cache, which checks nothing."""

    def __init__(self, function: Callable[..., Any], sources_digest: str, signature: Any) -> None:
        self.why_not_kept = ""
        file, toolchain = function.__code__.co_filename, _toolchain()
        _toolchains_used.add(toolchain)
        self._text_digest = _digest_of_file(file)
        source = engine_digest(), sources_digest, file, self._text_digest, function.__qualname__
        self._key = hashlib.sha256(repr((toolchain, source, signature)).encode())
        root = Path(os.environ.get(CACHE_VARIABLE) or platformdirs.user_cache_path("rosterx")) / "compiled"
        label = re.sub(r"[^\w.]", "", function.__qualname__, flags=re.ASCII)[-80:]
        self._path = root / self._key.hexdigest()[:_NAME_LENGTH] / f"{label}.nbc"
        self._code = self._read()

    @property
    def is_sound(self) -> bool:
        return bool(self._code)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled function, or None to have numba compile it."""
        code, self._code = self._code, b""
        if code:
            context.refresh()
            with suppress(OSError):
                os.utime(self._path.parent)
            # Sound code may still name a module that this process cannot import.
            with suppress(Exception):
                return compiler.CompileResult._rebuild(context, *pickle.loads(code))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        holds_addresses = result.lifted or result.library.has_dynamic_globals
        # Callees are compiled once in a process, so after a change of settings the code is a mixture.
        if holds_addresses or len(_toolchains_used) > 1 or not self._text_digest:
            return
        try:
            code = serialize.dumps(result._reduce())
        except (pickle.PicklingError, TypeError):
            return
        folder = self._path.parent
        try:
            _forget_unused(folder.parent)
            folder.mkdir(parents=True, exist_ok=True)
            write_whole(self._path, self._checksum(code) + code)
        except OSError as error:
            self.why_not_kept = f"Cannot write {folder.parent}: {error.strerror}."
        except InputError as error:
            self.why_not_kept = str(error)

    def _read(self) -> bytes:
        try:
            content = self._path.read_bytes()
        except OSError:
            return b""
        checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        return code if checksum == self._checksum(code) else b""

    def _checksum(self, code: bytes) -> bytes:
        """It covers the key too, so that sound code in the wrong place is refused."""
        return hashlib.sha256(self._key.digest() + code).digest()


def _digest_of_file(name: str) -> str:
    """Covers what `Sources` cannot look into, such as a decorator's options. Empty if there is no file."""
    try:
        return hashlib.sha256(Path(name).read_bytes()).hexdigest()
    except OSError:
        return ""


def _forget_unused(root: Path) -> None:
    for folder in root.glob("[0-9a-f]" * _NAME_LENGTH):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _KEEP_SECONDS:
                shutil.rmtree(folder)
