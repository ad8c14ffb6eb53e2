"""Writes files and folders whole or not at all."""

import hashlib
import os
import re
import secrets
import shutil
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from rosterx._base.errors import InputError

AnyPath = str | os.PathLike[str]

# Lists the files that rosterx put in a folder, the only ones that it may later replace or remove.
MANIFEST = ".rosterx-files"
# The one hidden file that a format may keep for itself.
_RECORD = ".rosterx-record"

_MARK = re.compile(r"~[0-9a-f]{12}")
_UNUSUAL = re.compile(r"[^-_.a-zA-Z0-9]")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@contextmanager
def writing(path: AnyPath) -> Iterator[Path]:
    """Give the place that `path` stands for, and report the system's errors as the user's to mend."""
    try:
        yield Path(os.path.realpath(path))
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from None


def scratch_beside(target: Path) -> Path:
    """An unused name in the target's folder, since only a rename inside one disk is atomic."""
    return target.with_name(f".rosterx-{secrets.token_hex(8)}.tmp")


def write_whole(path: AnyPath, data: bytes) -> None:
    """Put `data` at `path`. Whatever goes wrong, the path holds the old content or the new."""
    with writing(path) as target:
        scratch = scratch_beside(target)
        try:
            with scratch.open("xb") as file:
                if target.exists():
                    shutil.copymode(target, scratch)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)


def own_files(folder: Path) -> set[str]:
    """The names in a folder that rosterx wrote."""
    if not (folder / MANIFEST).is_file():
        return set()
    listed = {MANIFEST, *(folder / MANIFEST).read_text("utf-8", errors="replace").splitlines()}
    # Some disks give names back decomposed.
    listed |= {unicodedata.normalize("NFD", name) for name in listed}
    return {entry.name for entry in os.scandir(folder) if entry.name in listed and not entry.is_dir()}


def write_folder(path: AnyPath, files: Mapping[str, bytes]) -> None:
    """Make `path` a folder of these files, in place of those that rosterx put there before."""
    names = safe_names(files)
    with writing(path) as target:
        others = set(os.listdir(target)) - own_files(target) if target.exists() else set()
        taken = set(map(_folded, names.values()))
        if clash := next((name for name in sorted(others) if _folded(name) in taken), None):
            raise InputError(f"Cannot write {path}: it holds {clash}, which rosterx did not write.")
        staged = scratch_beside(target)
        staged.mkdir()
        try:
            for name, content in files.items():
                (staged / names[name]).write_bytes(content)
            (staged / MANIFEST).write_text("".join(f"{name}\n" for name in names.values()), "utf-8")
            _swap(staged, target)
        finally:
            shutil.rmtree(staged, ignore_errors=True)


def _swap(staged: Path, target: Path) -> None:
    if not target.exists():
        staged.rename(target)
        return
    shutil.copymode(target, staged)
    ours, retired = own_files(target), scratch_beside(target)
    try:
        target.rename(retired)
        staged.rename(target)
    finally:
        if not target.exists():
            retired.rename(target)
    for name in set(os.listdir(retired)) - ours:
        (retired / name).rename(target / name)
    with suppress(OSError):
        for name in ours:
            (retired / name).unlink()
        retired.rmdir()


def safe_names(names: Iterable[str]) -> dict[str, str]:
    """For each name, one that is a plain file name everywhere, and unlike the others in more than case."""
    cleaned = {name: _cleaned(name) for name in names}
    uses = Counter(_folded(name) for name, clean in cleaned.items() if name == clean)
    for name, clean in cleaned.items():
        if name != clean or uses[_folded(name)] > 1:
            stem, ending = os.path.splitext(clean)
            # No name that is kept as it is has a tilde, so a marked one cannot meet it.
            cleaned[name] = f"{stem}~{hashlib.sha256(name.encode()).hexdigest()[:12]}{ending}"
    taken = set(map(_folded, cleaned.values()))
    for name in filter(_is_final, cleaned):
        if _folded(name) not in taken:
            cleaned[name] = name
            taken.add(_folded(name))
    return cleaned


def _is_final(name: str) -> bool:
    """Whether it is the format's record, or was made safe before and is handed back."""
    unmarked = _MARK.sub("", name, count=1)
    return name == _RECORD or (unmarked != name and _cleaned(unmarked) == unmarked)


def _cleaned(name: str) -> str:
    kept = _UNUSUAL.sub(lambda found: found[0] if unicodedata.category(found[0])[0] in "LMN" else "_", name)
    kept = re.sub(r"^[.-]|\.(?=\.)|\.$|^$", "_", unicodedata.normalize("NFC", kept))
    stem, ending = os.path.splitext(f"_{kept}" if _WINDOWS_DEVICE.match(kept) else kept)
    return stem[:40] + ending[:16]


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKD", name.upper().casefold())
