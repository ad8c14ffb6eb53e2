"""Runs the examples in the docs, each page in an empty folder, from top to bottom."""

import re
import shlex
import sys
from pathlib import Path

import openpyxl
import pytest

import rosterx
from rosterx._plugins.registry import registry

ROOT = Path(__file__).parent.parent
PAGES = [*sorted((ROOT / "docs").glob("*.md")), ROOT / "README.md", ROOT / "CONTRIBUTING.md"]


def follow(page, cli, before=lambda command: None):
    """A block that begins with a file's name as a comment is written to it. Other blocks are run."""
    shown = []
    for language, block in re.findall(r"```(\w*)\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S):
        if named := re.match(r"# (\S+\.(?:py|toml))(, continued)?\n", block):
            with open(named[1], "a" if named[2] else "w", encoding="utf-8") as file:
                file.write(block)
        elif language == "python":
            exec(block, {})
        elif language == "sh":
            for words in map(shlex.split, block.splitlines()):
                before(words)
                if words[0] == "rosterx":
                    done = cli(*words[1:])
                    assert done.exit_code == 0, (words, done.output)
                    shown.append(done.stdout)
    return shown


@pytest.mark.parametrize("page", ["plugin-reference.md", "python.md", "rules.md", "search.md"])
def test_the_examples_run(page, cli, tmp_path):
    assert follow(page, cli) or list(tmp_path.iterdir())


def test_the_planner_publishes_and_replans(cli):
    def fall_sick(words):
        if "--from" in words:
            book = openpyxl.load_workbook("air.xlsx")
            (row,) = (row for row in book["Crew"].iter_rows() if row[0].value == "BKK-P1")
            row[5].value = "2027-03-08..2027-03-14"
            book.save("air.xlsx")

    assert "the member is on leave" in follow("planner.md", cli, fall_sick)[-1]
    before, after = map(rosterx.read_result, ["march.json", "march-2.json"])
    lost = set(before.assignments) - set(after.assignments)
    assert {(each.pairing, each.loses) for each in after.changes} == lost
    assert min(after.instance.pairing_by_id[pairing].first_day for pairing, _ in lost) >= 7
    assert len(list(Path("calendars.ics").glob("*.ics"))) == 24


def test_the_tutorial_ends_in_a_working_plugin(cli, tmp_path, monkeypatch):
    module = tmp_path / "rosterx-zigzag" / "rosterx_zigzag.py"
    monkeypatch.setenv("ROSTERX_NO_PLUGINS", "0")

    def stand_in_for_pip(words):
        """A real installation is tried by .ci/run."""
        if module.exists():
            rosterx.load_plugins(module)
            monkeypatch.syspath_prepend(module.parent)

    shown = follow("plugin-tutorial.md", cli, stand_in_for_pip)
    sys.modules.pop(module.stem)
    assert shown.count("zigzag: no faults in 20 cases.\n") == 2
    source = module.read_text()
    module.write_text(source.replace(" or shorter == 0", ""))
    assert "rosterx_zigzag.py, line" in cli("test-plugin", module).stdout
    module.write_text(source.replace("\nclass ", "\nfrom rosterx import compiled\n@compiled\nclass "))
    assert cli("test-plugin", module, "--cases", 3).exit_code == 0


def test_the_reference_lists_all_that_a_plugin_can_see():
    reference = (ROOT / "docs" / "plugin-reference.md").read_text("utf-8")
    views = rosterx.Roster, rosterx.Move, rosterx.Change, rosterx.Line, rosterx.Search, rosterx.Random
    assert [name for view in views for name in vars(view) if name[0] != "_" and name not in reference] == []


def test_every_built_in_plugin_is_described():
    docs = "".join(page.read_text("utf-8") for page in PAGES)
    ours = [entry for entry in registry().entries if entry.package == "rosterx" and entry.kind != "instance"]
    assert [entry.name for entry in ours if f"{entry.name}`" not in docs] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M) if anchor else []
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings
        ]
