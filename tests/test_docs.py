"""Runs the examples in the docs, each page in an empty folder, from top to bottom."""

import json
import re
import runpy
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
        if named := re.match(r"# (\S+\.(?:py|toml|csv))(, continued)?\n", block):
            with open(named[1], "a" if named[2] else "w", encoding="utf-8") as file:
                file.write(block[named.end() :] if language == "csv" else block)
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


@pytest.mark.parametrize(
    "page", ["plugin-reference.md", "python.md", "requests.md", "rules.md", "search.md", "studies.md"]
)
def test_the_examples_run(page, cli, tmp_path):
    assert follow(page, cli) or list(tmp_path.iterdir())


def test_the_planner_goes_through_a_month(cli):
    def fall_sick(words):
        if "--from" in words:
            book = openpyxl.load_workbook("export.xlsx")
            book["Leave"].append([40112, "Sick", "15MAR27", "21MAR27"])
            book.save("export.xlsx")

    def days_worked(result, member):
        line = result.audit.lines[member]
        return {day + 1 for each in line for day in range(each.first_day, each.last_day + 1)}

    shown = follow("planner.md", cli, fall_sick)
    march, replanned, april = map(rosterx.read_result, ["march.json", "march-2.json", "april.json"])
    trips = march.instance.pairing_by_id
    # Out 11:30 to 19:05 UTC. Boston's clocks then go forward, so back 22:50 to 05:20 UTC.
    assert trips["1310@2027-03-13"].block_hours == pytest.approx(7 + 35 / 60 + 6.5)
    # From 20:45 to 08:30 at Lisbon, in the night that loses an hour.
    assert trips["1520@2027-03-27"].end - trips["1520@2027-03-27"].start == 10 * 60 + 45
    assert trips["1415@2027-03-04"].block_hours == pytest.approx((135 + 140) / 60)
    assert (trips["9001@2027-03-05"].activity, trips["9001@2027-03-05"].workload) == ("standby", 2)
    assert len(march.assignments) == 2 * len(trips) == 2 * (14 + 13 + 9 + 4 + 4 + 8 + 18 + 13)
    assert days_worked(march, "40112").isdisjoint(range(8, 15))
    assert days_worked(march, "40113").isdisjoint({9, 10})
    assert len(list(Path("calendars.ics").glob("*.ics"))) == 20

    assert "the member is on leave" in shown[3]
    assert days_worked(replanned, "40112").isdisjoint(range(15, 22))
    lost = set(march.assignments) - set(replanned.assignments)
    assert {(each.pairing, each.loses) for each in replanned.changes} == lost
    assert min(trips[pairing].first_day + 1 for pairing, _ in lost) >= 15

    # Released at 06:50 on 2 April, they are due the next two nights.
    homecoming = [crew for pairing, crew in replanned.assignments if pairing == "1310@2027-03-31"]
    assert [min(days_worked(april, crew)) >= 4 for crew in homecoming] == [True, True]
    assert "1310@2027-03-31" in str(
        rosterx.check(april.instance, [("1204@2027-04-01", homecoming[0])]).breaches
    )

    book = openpyxl.load_workbook("march.xlsx")
    rows = {row[0].value: row for row in book["Timetable"].iter_rows()}
    cell = next(cell for row in rows.values() for cell in row if cell.value == "1101@2027-03-10")
    rows["40112"][cell.column - 1].value, cell.value = cell.value, None
    book.save("march.xlsx")
    checked = cli("check", "march.xlsx", "march.json", "--sheet", "roster=Timetable", "--json")
    breaches = {(each["crew"], each["rule"]) for each in json.loads(checked.stdout)["breaches"]}
    assert (checked.exit_code, ("40112", "leave") in breaches) == (1, True)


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
    views += (rosterx.Wishes,)
    assert [name for view in views for name in vars(view) if name[0] != "_" and name not in reference] == []


def test_the_reference_of_the_commands_is_as_their_help_has_it():
    written = runpy.run_path(str(ROOT / "docs" / "commands.py"))["page"]()
    assert (ROOT / "docs" / "commands.md").read_text("utf-8") == written, "run make docs"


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
