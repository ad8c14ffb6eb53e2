"""Copies a bundled instance out, as files or as one workbook."""

import csv
import io
import os
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from rosterx._base.csv_text import csv_bytes
from rosterx._base.errors import InputError
from rosterx._base.whole_files import write_whole, writing
from rosterx._checking.rulebook import PRESETS
from rosterx._plugins.kinds import BundledInstance

FILE_ARGUMENTS = (
    "source",
    "crew",
    "rules",
    "history",
    "pins",
    "published",
    "airports",
    "leave",
    "duties",
    "requests",
)
"""The arguments of `load` that may be paths."""

_SHEETS = {"source": "Pairings"} | {
    name: name.title() for name in ("crew", "leave", "duties", "airports", "history", "pins", "requests")
}
_NUMBER = re.compile(r"(?:0|[1-9]\d{0,8})(?:\.(\d+))?")


def copy_bundle(bundle: BundledInstance, target: Path) -> list[str]:
    """Write it, never over other files, and return the arguments of `run` that read the copy."""
    credit = f"{bundle.name}: {bundle.description}\n{bundle.credit}\n"
    files = {
        argument: file for argument, value in bundle.arguments.items() if (file := _as_file(argument, value))
    }
    if target.suffix.lower() == ".xlsx":
        if any(argument not in _SHEETS or not name.endswith(".csv") for argument, (name, _) in files.items()):
            raise InputError(f"{bundle.name} does not fit in one workbook. Copy it to a folder.")
        sheets = {_SHEETS[argument]: content.decode("utf-8-sig") for argument, (_, content) in files.items()}
        written = {target: _workbook(sheets, credit)}
        arguments = {"source": target} | {
            key: value for key, value in bundle.arguments.items() if key not in files
        }
    else:
        written = {target / "CREDIT.txt": credit.encode()} | {
            target / name: content for name, content in files.values()
        }
        arguments = {**bundle.arguments, **{argument: target / name for argument, (name, _) in files.items()}}
    if taken := [str(path) for path in written if os.path.lexists(path)]:
        raise InputError(f"There is already a {', '.join(taken)}. Choose another name.")
    for path, content in written.items():
        with writing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, content)
    words = [str(arguments.pop("source"))]
    for argument, value in arguments.items():
        flag = "--from" if argument == "published" else f"--{argument.replace('_', '-')}"
        if isinstance(value, bool):
            words += [flag] * value
            continue
        for each in (
            [f"{key}={each}" for key, each in value.items()] if isinstance(value, dict) else [str(value)]
        ):
            words += [flag, each]
    return words


def _workbook(sheets: Mapping[str, str], credit: str) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_formulas": False}) as book:
        # 1.20 must look as it did, since it may be hours and minutes.
        shown_to = cache(lambda places: book.add_format({"num_format": f"0.{'0' * places}"}))
        for name, text in sheets.items():
            sheet, rows = book.add_worksheet(name), list(csv.reader(io.StringIO(text)))
            titles = next((number for number, row in enumerate(rows) if len(row) > 1), 0)
            for number, row in enumerate(rows[titles:], titles):
                for place, cell in enumerate(row):
                    if figure := _NUMBER.fullmatch(cell):
                        sheet.write(number, place, float(cell), figure[1] and shown_to(len(figure[1])))
                    else:
                        sheet.write(number, place, cell)
            sheet.freeze_panes(titles + 1, 0)
            sheet.autofit()
            # A title is written last, so that it widens no column.
            sheet.write_column(0, 0, ["".join(row) for row in rows[:titles]])
        book.add_worksheet("About").write_column(0, 0, credit.splitlines())
    return content.getvalue()


def _as_file(argument: str, value: Any) -> tuple[str, bytes] | None:
    """The name and content of the file that an argument is, or that its rows make."""
    if argument not in FILE_ARGUMENTS:
        return None
    if isinstance(value, str | os.PathLike):
        path = Path(value)
        return (path.name, path.read_bytes()) if value not in PRESETS and path.is_file() else None
    if isinstance(value, int):
        return None
    if argument == "rules" or not all(isinstance(row, dict) for row in value):
        raise InputError(f"This instance's {argument} is neither a file nor rows, so it cannot be copied.")
    headers = list(dict.fromkeys(header for row in value for header in row))
    content = csv_bytes([headers, *([row.get(header) for header in headers] for row in value)])
    return f"{'pairings' if argument == 'source' else argument}.csv", content
