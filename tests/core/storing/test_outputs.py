import os
import warnings
from datetime import date

import pytest
from sample_results import day_table, replanned

from rosterx import InputError, PluginError
from rosterx._plugins.registry import Registry
from rosterx._storing import outputs
from rosterx._storing.outputs import check_targets, save_changes

PLUGINS = """
import rosterx

class Txt(rosterx.Format):
    def render(self, result):
        return {f"{crew}.txt": pairing.encode() for pairing, crew in result.assignments}

class Payroll(rosterx.Format):
    name = "pay.csv"
    def render(self, result):
        return b"paid"

class Log(rosterx.Format):
    def render_over_earlier(self, result, earlier, warn):
        warn(f"it replaces {len(earlier)}")
        return b"".join(earlier.values()) + b"x"

class Boom(rosterx.Format):
    def render(self, result):
        return 1 / 0

class Wrong(rosterx.Format):
    def render(self, result):
        return "text"
"""


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def _outside_formats(tmp_path_factory, monkeypatch):
    file = tmp_path_factory.mktemp("plugins") / "formats.py"
    file.write_text(PLUGINS)
    registry = Registry()
    registry.load_file(file)
    monkeypatch.setattr(outputs, "registry", lambda: registry)


def test_good_targets_pass_and_leave_nothing_behind():
    check_targets(
        ["a.JSON", "a.csv", "a.xlsx", "a.html", "a.ics"], ["TA84M"], replanned().instance, changes="b.csv"
    )
    assert os.listdir() == []


@pytest.mark.parametrize(
    ("targets", "cause"),
    [
        (["a.xslx"], r"Did you mean \.xlsx"),
        (["roster"], r"Known: \.csv"),
        (["missing/a.csv"], "folder does not exist"),
        (["in.csv/a.csv"], "folder does not exist"),
        (["folder.csv"], "it is a folder"),
        (["file.ics"], "written as a folder"),
        (["theirs.ics"], r"holds holiday\.ics"),
        (["locked.csv"], "read-only"),
        (["pipe.csv"], "not an ordinary file"),
        (["a" * 300 + ".csv"], "too long"),
        (["a.csv", "folder.csv/../A.csv"], "same target"),
        *(([alias], "overwrite the input in.csv") for alias in ("./in.csv", "soft.csv", "hard.csv")),
    ],
)
def test_a_bad_target_is_found_beforehand(targets, cause, tmp_path):
    for folder in ("folder.csv", "theirs.ics"):
        os.mkdir(folder)
    for file in ("in.csv", "file.ics", "theirs.ics/holiday.ics"):
        (tmp_path / file).touch()
    (tmp_path / "locked.csv").touch(0o444)
    os.mkfifo("pipe.csv")
    os.symlink("in.csv", "soft.csv")
    os.link("in.csv", "hard.csv")
    with pytest.raises(InputError, match=cause):
        check_targets(targets, ["in.csv"])


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write anywhere")
def test_an_unwritable_folder_is_found_beforehand():
    os.mkdir("shut", 0o500)
    with pytest.raises(InputError, match="Permission denied"):
        check_targets(["shut/a.csv"], [])


def test_a_format_that_cannot_serve_the_instance_is_found_beforehand():
    with pytest.raises(InputError, match=r"a\.ics.*--start"):
        check_targets(["a.ics"], [], day_table().instance)
    with pytest.raises(InputError, match=r"a\.ics.*--timezone"):
        check_targets(["a.ics"], [], replanned(utc_offset_minutes=None).instance)
    check_targets(["a.ics"], [], day_table(start=date(2026, 3, 1)).instance)


def test_save_never_overwrites_a_source(tmp_path):
    (tmp_path / "in.csv").write_text("mine")
    made = replanned(sources=(str(tmp_path / "in.csv"),))
    for save in (made.save, lambda path: save_changes(made, path)):
        with pytest.raises(InputError, match="overwrite the input"):
            save("in.csv")
    assert (tmp_path / "in.csv").read_text() == "mine"


def test_changes_alone(tmp_path):
    save_changes(replanned(), "changes.csv")
    assert (tmp_path / "changes.csv").read_text().splitlines() == [
        "pairing,loses,gains,forced,reason",
        "D3,y1,y2,yes,y1 is on leave",
        "OLD,gone,,yes,cancelled",
    ]
    with pytest.raises(InputError, match="--from"):
        save_changes(day_table(), "none.csv")
    with pytest.raises(InputError, match=r"end in \.csv"):
        save_changes(replanned(), "changes.xlsx")


@pytest.mark.usefixtures("_outside_formats")
def test_outside_formats_are_chosen_by_the_longest_ending(tmp_path):
    for name in ("march.pay.csv", "crew.txt", "crew.txt"):
        day_table().save(name)
    assert (tmp_path / "march.pay.csv").read_text() == "paid"
    assert (tmp_path / "crew.txt/2.txt").read_text() == "3"


@pytest.mark.usefixtures("_outside_formats")
def test_a_format_sees_what_it_replaces_and_warns_once_it_is_written(tmp_path):
    for count in (0, 1):
        with warnings.catch_warnings(action="error"), pytest.raises(UserWarning, match=f"log: it .* {count}"):
            day_table().save("a.log")
    assert (tmp_path / "a.log").read_text() == "xx"


@pytest.mark.usefixtures("_outside_formats")
@pytest.mark.parametrize(
    ("name", "cause"),
    [("a.boom", r"'boom'.*ZeroDivisionError.*formats\.py, line"), ("a.wrong", "'wrong' must render bytes")],
)
def test_a_faulty_format_is_named_and_writes_nothing(name, cause):
    with pytest.raises(PluginError, match=cause):
        day_table().save(name)
    assert os.listdir() == []
