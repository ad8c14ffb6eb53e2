import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import rosterx
from rosterx import Neighborhood, PluginError, compiled
from rosterx._engine.numba import compiler, sources

from builders import instance, trip

PLUGIN = """
import helper
from rosterx import Neighborhood, compiled

@compiled
class Fixed(Neighborhood):
    def propose(self, roster, move, random):
        move.give(0, helper.receiver())
"""


def run_fixed(folder):
    """In a new process: who gets the one pairing, and whether anything was compiled."""
    (folder / "pairings.csv").write_text("pairing,day,days,block_hours,workload,perdiem\na,1,1,1,1,1\n")
    command = "run pairings.csv --crew 9 --load plugin.py --plugin fixed --iterations 1 --out roster.csv"
    done = subprocess.run(
        [sys.executable, "-B", "-c", "from rosterx.cli import main; main()", *command.split()],
        cwd=folder,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return rosterx.read_roster(folder / "roster.csv")[0].crew, "Compiling" in done.stderr


def test_compiled_code_is_reused_until_a_callee_in_another_file_changes(tmp_path):
    (tmp_path / "plugin.py").write_text(PLUGIN)
    (tmp_path / "helper.py").write_text("WHO = 3\ndef receiver():\n    return WHO\n")
    assert run_fixed(tmp_path) == ("4", True)
    assert run_fixed(tmp_path) == ("4", False)
    (tmp_path / "helper.py").write_text("WHO = 5\ndef receiver():\n    return WHO\n")
    assert run_fixed(tmp_path) == ("6", True)


RECEIVER = 1


def receiver():
    return RECEIVER


@compiled
class ToReceiver(Neighborhood):
    def propose(self, roster, move, random):
        move.give(0, receiver())


def holder_after_one_step():
    return rosterx.solve(instance([trip("a", 0)], crew=9), ToReceiver, iterations=1).assignments[0].crew


def test_a_global_changed_in_a_notebook_is_compiled_again(monkeypatch):
    assert holder_after_one_step() == "2"
    monkeypatch.setitem(globals(), "RECEIVER", 7)
    assert holder_after_one_step() == "8"


def test_any_change_to_the_engines_source_changes_every_cache_key(tmp_path, monkeypatch):
    shutil.copytree(Path(sources.__file__).parents[2], tmp_path / "core")
    before = sources.engine_digest()
    monkeypatch.setattr(sources, "__file__", str(tmp_path / "core" / "_engine" / "numba" / "sources.py"))
    assert sources.engine_digest.__wrapped__() == before
    with open(tmp_path / "core" / "_plugins" / "views" / "search.py", "a") as file:
        file.write("# upgraded\n")
    assert sources.engine_digest.__wrapped__() != before


def test_with_no_writable_cache_the_code_is_compiled_all_the_same(tmp_path, monkeypatch, caplog):
    (tmp_path / "file").touch()
    holder_after_one_step()
    monkeypatch.setenv(compiler.CACHE_VARIABLE, str(tmp_path / "file" / "cache"))
    monkeypatch.setitem(globals(), "RECEIVER", 4)
    with caplog.at_level("INFO", "rosterx"):
        assert holder_after_one_step() == "5"
    assert compiler.CACHE_VARIABLE in caplog.text
    assert not list(Path(__file__).parent.rglob("*.nb[ci]"))


def test_a_damaged_cache_entry_is_compiled_again(tmp_path, monkeypatch):
    holder_after_one_step()
    monkeypatch.setenv(compiler.CACHE_VARIABLE, str(tmp_path))
    monkeypatch.setitem(globals(), "RECEIVER", 2)
    loaded = dict(compiler._compiled)
    holder_after_one_step()
    entries = list(tmp_path.rglob("*.nbc"))
    assert entries
    for entry in entries:
        entry.write_bytes(b"torn")
    monkeypatch.setattr(compiler, "_compiled", loaded)
    assert holder_after_one_step() == "3"


def test_entries_unused_for_a_month_are_removed(tmp_path, monkeypatch):
    monkeypatch.setenv(compiler.CACHE_VARIABLE, str(tmp_path))
    old, recent = compiler._cache_folder("a" * 24), compiler._cache_folder("b" * 24)
    os.utime(old, (0, 0))
    compiler._cache_folder("c" * 24)
    assert (old.exists(), recent.exists()) == (False, True)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("roster.holdr(0)", "holdr"),
        ("move.give(0, 'x')", "move.give"),
        ("open('x')", "open"),
        ("self.calls += 0.5", "cannot hold a fraction"),
        ("self.names.append(1)", "cannot see self.names, a list"),
        ("if not roster.line(0): return", "test len(...) == 0"),
        ("if roster.open_seats: return", "test len(...) == 0"),
        ("roster.line(0)[0] = 1", "setitem"),
        ("roster.holder()", "holder"),
    ],
)
def test_a_compile_failure_points_at_the_authors_line(tmp_path, ta84m, line, cause):
    source = (
        "from rosterx import Neighborhood, compiled\n@compiled\nclass Broken(Neighborhood):\n"
        "    def prepare(self, context):\n        self.calls, self.names = 0, []\n"
        f"    def propose(self, roster, move, random):\n        random.below(2)\n        {line}\n"
    )
    (tmp_path / "broken.py").write_text(source)
    rosterx.load_plugins(tmp_path / "broken.py")
    with pytest.raises(PluginError, match="'broken' cannot be compiled") as caught:
        rosterx.solve(ta84m, "broken")
    assert f"broken.py, line 8: {line}" in str(caught.value)
    assert cause in str(caught.value)
