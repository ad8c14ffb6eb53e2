"""The study folder's stored part: the design, and each run with its roster."""

import json
import os
from pathlib import Path
from typing import Any

from rosterx._base.errors import InputError
from rosterx._base.json_columns import plain_data, typed
from rosterx._base.whole_files import AnyPath, write_whole, writing
from rosterx._study.identity import sha256
from rosterx._study.records import FORMAT, Design, Outcome, Run, Slot, require_known_format

DESIGN = "study.json"
_WRITTEN = (
    DESIGN,
    "runs.csv",
    "summary.csv",
    "tests.csv",
    "friedman.csv",
    "neighborhoods.csv",
    "report.html",
    "runs",
    "rosters",
    "tables",
    "figures",
)


class Folder:
    def __init__(self, path: AnyPath) -> None:
        self.path = Path(path)

    def begin(self, design: Design) -> None:
        """Make this the design's folder. Files that no study wrote are never overwritten."""
        with writing(self.path):
            if (self.path / DESIGN).exists():
                self.design()
            elif taken := [name for name in _WRITTEN if os.path.lexists(self.path / name)]:
                raise InputError(
                    f"Cannot write to {self.path}: it holds {taken[0]}, but is not a study's folder. "
                    "Choose another."
                )
            self.path.mkdir(parents=True, exist_ok=True)
            _write_json(self.path / DESIGN, {"study": design}, indent=1)
            for name in ("runs", "rosters"):
                (self.path / name).mkdir(exist_ok=True)

    def design(self) -> Design:
        file = self.path / DESIGN
        if not file.exists():
            raise InputError(f"{self.path} is not a study's folder: it has no {DESIGN}.")
        try:
            content = json.loads(file.read_bytes())
            number = typed(content, "format", Any)
        except (OSError, ValueError) as error:
            raise _damaged(file, error) from None
        require_known_format(number, f"The study in {self.path}")
        try:
            design: Design = typed(content, "study", Design)
        except InputError as error:
            raise _damaged(file, error) from None
        if any(Path(slot.name).name != slot.name for slot in design.slots):
            raise _damaged(file, "a run's name is a path")
        return design

    def keep(self, run: Run) -> None:
        """The record comes last, so a run that has one is whole."""
        if run.outcome:
            write_whole(self.path / roster_file(run.slot), run.roster)
        outcome = plain_data(run.outcome)
        if outcome and outcome["points"] is None:
            del outcome["points"], outcome["satisfaction"]
        _write_json(self._record(run.slot), {"slot": run.slot, "outcome": outcome, "error": run.error})

    def recall(self, slot: Slot) -> Run | None:
        """The saved run, unless it is missing or damaged, or was made from anything else."""
        try:
            content = json.loads(self._record(slot).read_bytes())
            require_known_format(typed(content, "format", int), "The run")
            outcome = typed(content, "outcome", Outcome | None)
            roster = (self.path / roster_file(slot)).read_bytes() if outcome else b""
            if typed(content, "slot", Slot) != slot or (outcome and outcome.roster_sha256 != sha256(roster)):
                return None
            return Run(slot=slot, outcome=outcome, error=typed(content, "error", str), roster=roster)
        except (OSError, ValueError):
            return None

    def _record(self, slot: Slot) -> Path:
        return self.path / "runs" / f"{slot.name}.json"


def roster_file(slot: Slot) -> str:
    return f"rosters/{slot.name}.csv"


def _damaged(file: Path, cause: object) -> InputError:
    return InputError(f"{file} is not a study as rosterx saved it: {cause}.")


def _write_json(path: Path, content: dict[str, Any], indent: int | None = None) -> None:
    write_whole(path, (json.dumps({"format": FORMAT, **plain_data(content)}, indent=indent) + "\n").encode())
