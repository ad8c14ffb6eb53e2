import os
import re
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rosterx import InputError
from rosterx._base.whole_files import MANIFEST, safe_names, write_folder, write_whole


def tree(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file() and path.name != MANIFEST
    }


def failing(function, on_call, error):
    calls = []

    def replacement(*arguments, **options):
        calls.append(1)
        if len(calls) == on_call:
            raise error
        return function(*arguments, **options)

    return replacement


FAILURES = [(OSError(28, "No space left on device"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)]


@pytest.mark.parametrize(("error", "raised"), FAILURES)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(error, raised, tmp_path, monkeypatch):
    (tmp_path / "a").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", failing(os.fsync, 1, error))
    with pytest.raises(raised):
        write_whole(tmp_path / "a", b"new")
    assert tree(tmp_path) == {"a": b"old"}


def test_a_link_and_a_private_mode_survive(tmp_path):
    (tmp_path / "real").touch(0o600)
    (tmp_path / "link").symlink_to("real")
    write_whole(tmp_path / "link", b"new")
    assert (tmp_path / "real").read_bytes() == b"new"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


def test_a_folder_loses_only_the_files_that_rosterx_wrote(tmp_path):
    write_folder(tmp_path / "f", {"a": b"1", "gone": b"1"})
    (tmp_path / "f/mine").mkdir()
    (tmp_path / "f/mine/notes").write_bytes(b"mine")
    (tmp_path / "outside").write_bytes(b"mine")
    with (tmp_path / "f" / MANIFEST).open("a") as manifest:
        manifest.write("../outside\nmine\n")
    write_folder(tmp_path / "f", {"a": b"2"})
    assert tree(tmp_path) == {"f/a": b"2", "f/mine/notes": b"mine", "outside": b"mine"}
    assert sorted(os.listdir(tmp_path)) == ["f", "outside"]


def test_a_users_file_of_the_same_name_is_kept(tmp_path):
    (tmp_path / "f").mkdir()
    (tmp_path / "f/A").write_bytes(b"mine")
    with pytest.raises(InputError, match="holds A, which rosterx did not write"):
        write_folder(tmp_path / "f", {"a": b"1"})
    assert tree(tmp_path) == {"f/A": b"mine"}


@pytest.mark.parametrize(("error", "raised"), FAILURES)
@pytest.mark.parametrize(("method", "call"), [("write_bytes", 2), ("rename", 1), ("rename", 2)])
def test_a_failed_folder_leaves_the_old_one(method, call, error, raised, tmp_path, monkeypatch):
    write_folder(tmp_path / "f", {"a": b"1", "b": b"1"})
    monkeypatch.setattr(Path, method, failing(getattr(Path, method), call, error))
    with pytest.raises(raised):
        write_folder(tmp_path / "f", {"a": b"2", "b": b"2"})
    assert tree(tmp_path) == {"f/a": b"1", "f/b": b"1"}
    assert os.listdir(tmp_path) == ["f"]


def test_ordinary_names_are_kept():
    names = ["0001.ics", "BKK-7.2.ics", "สมชาย.ics"]
    assert safe_names(names) == {name: name for name in names}


def test_a_name_that_was_made_safe_is_kept_unless_it_is_taken():
    (safe,) = safe_names(["a b.ics"]).values()
    assert safe_names([safe, ".rosterx-record"]) == {safe: safe, ".rosterx-record": ".rosterx-record"}
    assert len(set(safe_names([safe, "a b.ics"]).values())) == 2
    assert "/" not in safe_names([f"{safe}/../x"])[f"{safe}/../x"]


PIECES = [*"aA./\\:~ \0\n", "..", "é", "e\u0301", "ß", "ss", "CON", "nul", ".ics", MANIFEST, "ก" * 200]


@settings(derandomize=True, max_examples=200)
@given(st.sets(st.lists(st.sampled_from(PIECES), max_size=3).map("".join), max_size=30))
def test_names_are_plain_and_distinct_on_any_disk(names):
    safe = safe_names(names).values()
    assert len({unicodedata.normalize("NFD", name.casefold()) for name in safe}) == len(names)
    for name in safe:
        assert re.fullmatch(r"[^./\\: \0\n][^/\\: \0\n]*(?<!\.)", name)
        assert name.split(".")[0].lower() not in ("con", "nul")
        assert len(name.encode()) <= 255
