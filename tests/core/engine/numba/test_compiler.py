import shutil
from pathlib import Path

import pytest

import rosterx
from rosterx import Neighborhood, PluginError, compiled
from rosterx._engine.numba import cache, compiler, sources
from rosterx._engine.numba.waiting import Wait

from builders import instance, trip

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
    monkeypatch.setenv(cache.CACHE_VARIABLE, str(tmp_path / "file" / "cache"))
    monkeypatch.setitem(globals(), "RECEIVER", 4)
    monkeypatch.setattr(compiler, "_wait", Wait(quiet_seconds=0))
    with caplog.at_level("INFO", "rosterx"):
        assert holder_after_one_step() == "5"
    assert cache.CACHE_VARIABLE in caplog.text
    assert not list(Path(__file__).parent.rglob("*.nb[ci]"))


@pytest.mark.parametrize(("quiet_seconds", "messages"), [(0, 1), (3600, 0)])
def test_only_a_long_wait_is_announced_and_only_once(tmp_path, monkeypatch, caplog, quiet_seconds, messages):
    holder_after_one_step()
    monkeypatch.setenv(cache.CACHE_VARIABLE, str(tmp_path))
    monkeypatch.setattr(compiler, "_compiled", dict(compiler._compiled))
    monkeypatch.setattr(compiler, "_wait", Wait(quiet_seconds))
    with caplog.at_level("INFO", "rosterx"):
        for who in (2, 3):
            monkeypatch.setitem(globals(), "RECEIVER", who)
            assert holder_after_one_step() == str(who + 1)
    assert [each.split()[0] for each in caplog.messages] == ["Compiling"] * messages


def test_loading_from_the_cache_is_never_announced(tmp_path, monkeypatch, caplog):
    holder_after_one_step()
    monkeypatch.setenv(cache.CACHE_VARIABLE, str(tmp_path))
    monkeypatch.setitem(globals(), "RECEIVER", 5)
    loaded = dict(compiler._compiled)
    holder_after_one_step()
    monkeypatch.setattr(compiler, "_compiled", loaded)
    monkeypatch.setattr(compiler, "_wait", Wait(quiet_seconds=0))
    with caplog.at_level("INFO", "rosterx"):
        assert holder_after_one_step() == "6"
    assert caplog.messages == []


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
