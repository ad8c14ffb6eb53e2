"""Saves a result through the format plugins, and finds unusable targets before any work is done."""

import os
import stat
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from rosterx._base.csv_text import csv_bytes
from rosterx._base.errors import InputError, PluginError, RosterxError, describe_exception, unknown_name
from rosterx._base.whole_files import (
    MANIFEST,
    AnyPath,
    own_files,
    scratch_beside,
    write_folder,
    write_whole,
    writing,
)
from rosterx._model.instance import Instance
from rosterx._model.result import Result
from rosterx._plugins.kinds import Format
from rosterx._plugins.queries import overrides
from rosterx._plugins.registry import registry
from rosterx._storing.instance_json import shareable_notes


def save(result: Result, path: AnyPath) -> None:
    check_targets([path], [], result.instance)
    chosen = _format_of(path)
    earlier = _replaced_files(path) if overrides(chosen, Format, "render_over_earlier") else {}
    doubts: list[str] = []
    with _shareable(result) as shown, _blamed_on(chosen, path):
        content = chosen.render_over_earlier(shown, earlier, doubts.append)
    if isinstance(content, bytes):
        write_whole(path, content)
    elif isinstance(content, Mapping) and all(
        isinstance(name, str) and isinstance(data, bytes) for name, data in content.items()
    ):
        write_folder(path, content)
    else:
        raise PluginError(
            f"The format '{chosen.name}' must render bytes, or a mapping of names to bytes, "
            f"not this {type(content).__name__}."
        )
    # Only now, so that a program that makes errors of warnings has its files all the same.
    for doubt in doubts:
        warnings.warn(f"{path}: {doubt}", stacklevel=3)


@contextmanager
def _shareable(result: Result) -> Iterator[Result]:
    """With no local path in its notes. A copy is made once, and the two find the reasons once."""
    if (notes := shareable_notes(result.instance)) == result.instance.notes:
        yield result
        return
    if "shareable" not in vars(result):
        vars(result)["shareable"] = replace(result, instance=replace(result.instance, notes=notes))
    copy: Result = vars(result)["shareable"]
    if "reasons" in vars(result):
        vars(copy)["reasons"] = result.reasons
    yield copy
    if "reasons" in vars(copy):
        vars(result)["reasons"] = copy.reasons


def _replaced_files(path: AnyPath) -> dict[str, bytes]:
    with writing(path) as target:
        if target.is_dir():
            return {name: (target / name).read_bytes() for name in sorted(own_files(target) - {MANIFEST})}
        return {target.name: target.read_bytes()} if target.exists() else {}


def save_changes(result: Result, path: AnyPath) -> None:
    """Write who loses and gains what, and why, as CSV."""
    if result.changes is None:
        raise InputError(f"Cannot write {path}: only a run that began --from a roster has changes.")
    check_targets([], [], result.instance, changes=path)
    rows = [(c.pairing, c.loses, c.gains, "yes" if c.forced else "no", c.reason) for c in result.changes]
    write_whole(path, csv_bytes([("pairing", "loses", "gains", "forced", "reason"), *rows]))


def check_targets(
    paths: Iterable[AnyPath],
    inputs: Iterable[AnyPath],
    instance: Instance | None = None,
    *,
    changes: AnyPath | None = None,
) -> None:
    """Raise InputError unless `save` can write each of `paths`, and `save_changes` can write `changes`.

    The instance's own sources count as inputs. Nothing is left on the disk.
    """
    protected = {_identity(each): each for each in (*inputs, *(instance.sources if instance else ()))}
    protected.pop(None, None)
    targets = [(path, _format_of(path)) for path in paths]
    if changes is not None:
        if not os.fspath(changes).lower().endswith(".csv"):
            raise InputError(
                f"Cannot write {changes}: changes are saved as CSV, so the name must end in .csv."
            )
        targets.append((changes, Format()))
    seen: dict[str, AnyPath] = {}
    for path, chosen in targets:
        with writing(path) as target:
            # Names that differ only in case are one file on Windows and macOS.
            if (place := str(target).casefold()) in seen:
                raise InputError(f"{seen[place]} and {path} are the same target. Name each once.")
            seen[place] = path
            replaced = [target / name for name in own_files(target)] if target.is_dir() else [target]
            for identity in protected.keys() & map(_identity, replaced):
                raise InputError(
                    f"Cannot write {path}: that would overwrite the input {protected[identity]}. "
                    "Choose another name."
                )
            if obstacle := _obstacle(target, chosen):
                raise InputError(f"Cannot write {path}: {obstacle}.")
        if instance is not None:
            with _blamed_on(chosen, path):
                chosen.check(instance)


def _format_of(path: AnyPath) -> Format:
    names, file_name = registry().names("format"), Path(path).name.lower()
    fitting = [name for name in names if file_name.endswith(f".{name.lower()}")]
    if not fitting:
        error = unknown_name("file ending", Path(path).suffix, (f".{name}" for name in names))
        raise InputError("\n".join([f"Cannot write {path}. {error}", *map(str, registry().failures)]))
    chosen: Format = registry().make("format", max(fitting, key=len))
    return chosen


@contextmanager
def _blamed_on(chosen: Format, path: AnyPath) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"Cannot write {path}: {error}") from None
    except RosterxError:
        raise
    except (Exception, SystemExit) as error:
        raise PluginError(
            f"The format '{chosen.name}' failed on {path}: {describe_exception(error)}"
        ) from error


def _identity(path: AnyPath) -> object:
    """What all names of one file share, links and other spellings included. None if there is no file."""
    with suppress(OSError):
        status = os.stat(path)
        # Some network disks number no files.
        return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(os.path.realpath(path))
    return None


def _obstacle(target: Path, chosen: Format) -> str | None:
    if not target.parent.is_dir():
        return "its folder does not exist"
    probe = scratch_beside(target)
    probe.touch(exist_ok=False)
    probe.unlink()
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        return None
    if not (mode & 0o222 and os.access(target, os.W_OK)):
        return "it is read-only"
    if stat.S_ISDIR(mode):
        ours = own_files(target)
        if not (chosen.folder or ours):
            return "it is a folder"
        for name in sorted(set(os.listdir(target)) - ours):
            if name.lower().endswith(f".{chosen.name.lower()}"):
                return f"it holds {name}, which rosterx did not write. Move that, or choose another name"
    elif chosen.folder:
        return f"it is a file, and .{chosen.name} is written as a folder of files"
    elif not stat.S_ISREG(mode):
        return "it is not an ordinary file"
    else:
        # Windows refuses this while a spreadsheet has the file open.
        os.close(os.open(target, os.O_WRONLY))
    return None
