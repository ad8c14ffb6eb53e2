"""What the benchmarks share: finding the data, the outside audit, and printing tables."""

import argparse
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

import rosterx

ROSTERX = Path(sys.executable).with_name("rosterx")
WARM = [ROSTERX, "run", "--plugin", "high-distribution"]


def parser(description: str | None) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    made.add_argument("data", type=Path, help="a folder that holds gerad-1, gerad-4 and gerad-7")
    made.add_argument(
        "--audit", type=Path, help="an outside checker, run as AUDIT RESULT PAIRINGS CREW --rules RULES"
    )
    return made


def load_month(folder: Path, rules: str | Path = "thai") -> rosterx.Instance:
    return rosterx.load(folder / "legs.csv", crew=folder / "crew.csv", rules=rules)


def measured(command: Sequence[object]) -> tuple[float, float]:
    """The process's seconds, and its peak memory in MB."""
    # Bytecode is cached, as it is for a user.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    began = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)), env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    # A short search need not cover every pairing, which is status 3.
    if os.waitstatus_to_exitcode(status) not in (0, 3):
        raise SystemExit(f"This failed: {command}")
    return time.perf_counter() - began, usage.ru_maxrss / 1024


def require_audit(audit: Path | None, result: rosterx.Result | Path, *arguments: object) -> None:
    """Stop unless the outside checker, if there is one, accepts the result."""
    if audit is None:
        return
    with tempfile.TemporaryDirectory() as folder:
        path = result if isinstance(result, Path) else Path(folder, "result.json")
        if not isinstance(result, Path):
            path.write_text(json.dumps(result.to_dict()))
        done = subprocess.run(
            [sys.executable, audit, path, *map(str, arguments)], capture_output=True, text=True
        )
    if done.returncode:
        sys.exit(f"The audit refuses a result:\n{done.stdout}{done.stderr}")


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, each row as soon as it is known."""
    print(f"\n{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    for row in (headers, ["---"] * len(headers)):
        print("|", " | ".join(row), "|")
    for cells in rows:
        print("|", " | ".join(map(str, cells)), "|", flush=True)
