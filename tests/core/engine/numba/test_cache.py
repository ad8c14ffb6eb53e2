import os
import subprocess
import sys

import llvmlite
import numba
import pytest

from rosterx._engine.numba import cache

# One small function in place of the whole search, so that a process compiles in a moment.
PROGRAM = """
import os
import helper
from rosterx import Random
from rosterx._engine.numba.compiler import compile_function
from rosterx._plugins.views.struct import address_of

def answer(random):
    return helper.look_up(random.below(1))

def show():
    random = Random()
    native = compile_function(answer, [Random], returns_number=True)
    try:
        value = int(native.function(address_of(random)))
    except IndexError:
        value = "IndexError"
    print(value, "loaded" if native.dispatcher.stats.cache_hits else "compiled")

show()
"""
HELPER = "import numpy\ndef look_up(at):\n    return numpy.arange(9.0)[:4][at + {}]\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    (tmp_path / "helper.py").write_text(HELPER.format(3))
    return tmp_path


def start(folder, **variables):
    environment = os.environ | {cache.CACHE_VARIABLE: str(folder / "cache")} | variables
    command = [sys.executable, "-B", "program.py"]
    return subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True)


def outcome(process):
    printed = process.communicate()[0]
    assert process.returncode == 0
    return printed.strip()


def run(folder, **variables):
    return outcome(start(folder, **variables))


def test_code_is_reused_until_a_callee_in_another_file_changes(folder):
    assert run(folder) == "3 compiled"
    assert run(folder, NUMBA_NUM_THREADS="1", NUMBA_CACHE_DIR="elsewhere") == "3 loaded"
    (folder / "helper.py").write_text(HELPER.format(2))
    assert run(folder) == "2 compiled"


def test_processes_that_race_to_mend_a_damaged_entry_all_succeed(folder):
    run(folder)
    (entry,) = folder.rglob("*.nbc")
    content = entry.read_bytes()
    entry.write_bytes(content[:4096] + bytes(4096) + content[8192:])
    outcomes = [outcome(each) for each in [start(folder) for _ in range(3)]]
    assert "3 compiled" in outcomes
    assert set(outcomes) <= {"3 compiled", "3 loaded"}
    assert run(folder) == "3 loaded"
    assert list(entry.parent.iterdir()) == [entry]


@pytest.mark.parametrize("way", ["environment", "file"])
def test_a_run_without_checks_on_indexing_leaves_later_runs_theirs(folder, way):
    (folder / "helper.py").write_text(HELPER.format(6))
    if way == "file":
        pytest.importorskip("yaml")
        (folder / ".numba_config.yaml").write_text("boundscheck: 0\n")
    assert run(folder, **({} if way == "file" else {"NUMBA_BOUNDSCHECK": "0"})) == "6 compiled"
    (folder / ".numba_config.yaml").unlink(missing_ok=True)
    assert run(folder) == "IndexError compiled"


def test_code_made_under_two_settings_in_one_process_is_not_kept(folder):
    change = "if 'NUMBA_BOUNDSCHECK' in os.environ:\n    show()\n    del os.environ['NUMBA_BOUNDSCHECK']\n"
    again = "def answer(random):\n    return 1 + helper.look_up(random.below(1))\nshow()\n"
    (folder / "helper.py").write_text(HELPER.format(6))
    (folder / "program.py").write_text(PROGRAM.removesuffix("show()\n") + change + again)
    assert run(folder, NUMBA_BOUNDSCHECK="0") == "6 compiled\n7 compiled"
    assert run(folder) == "IndexError compiled"


def one():
    return 1


@pytest.fixture
def entry(tmp_path, monkeypatch):
    """Finds the entry of `one` afresh, after compiling it if asked."""
    monkeypatch.setenv(cache.CACHE_VARIABLE, str(tmp_path))
    monkeypatch.setattr(cache, "_toolchains_used", set())

    def find(digest="", *, keep=False):
        if keep:
            find(digest).save_overload((), numba.njit(())(one).overloads[()])
        return cache.Entry(one, digest, ())

    return find


def test_any_damage_to_an_entry_is_seen(entry):
    path, other = entry(keep=True)._path, entry("other", keep=True)._path
    sound = path.read_bytes()
    places = [*range(0, len(sound), 211), len(sound) - 1]
    flipped = [sound[:at] + bytes([sound[at] ^ 1]) + sound[at + 1 :] for at in places]
    for damaged in [b"", sound[:32], sound[:-1], sound + b"\0", other.read_bytes(), *flipped]:
        path.write_bytes(damaged)
        assert not entry().is_sound
    path.write_bytes(sound)
    assert entry().is_sound


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [
        *((numba.config, name, 7) for name in ("OPT", "LOOP_VECTORIZE", "DEBUGINFO_DEFAULT", "YET_TO_COME")),
        (llvmlite, "__version__", "0"),
        (type(cache.registry.cpu_target.target_context.codegen()), "magic_tuple", lambda _: "another CPU"),
    ],
)
def test_another_toolchain_does_not_find_the_entry(entry, monkeypatch, owner, name, value):
    assert entry(keep=True).is_sound
    monkeypatch.setattr(owner, name, value, raising=False)
    assert not entry().is_sound


def test_entries_unused_for_a_month_are_removed(entry):
    for digest in ("unused", "used"):
        entry(digest, keep=True)
    for digest in ("unused", "used"):
        os.utime(entry(digest)._path.parent, (0, 0))
    assert entry("used").load_overload((), cache.registry.cpu_target.target_context).entry_point() == 1
    entry("new", keep=True)
    assert [entry(digest).is_sound for digest in ("unused", "used", "new")] == [False, True, True]
