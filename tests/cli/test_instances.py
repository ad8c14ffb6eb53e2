import json

import openpyxl
import pytest
from typer.testing import CliRunner

import rosterx
from rosterx.cli.app import app
from rosterx.instances import BUNDLED


def instances(*words):
    return CliRunner().invoke(app, ["instances", *map(str, words)])


def test_the_list_gives_sizes_and_credit():
    shown = instances().stdout
    assert ["TA84M", "84", "30", "14", "thesis"] in [line.split()[:5] for line in shown.splitlines()]
    assert "Limgitnuwat" in shown
    assert json.loads(instances("example-air", "--json").stdout)[0]["crew"] == 24


@pytest.mark.parametrize("name", [bundle.name for bundle in BUNDLED])
@pytest.mark.parametrize("target", ["copy", "copy.xlsx"])
def test_a_copy_loads_as_the_original(tmp_path, name, target):
    source, *words = json.loads(instances(name, "--out", tmp_path / target, "--json").stdout)["arguments"]
    options = {flag[2:].replace("-", "_"): value for flag, value in zip(words[::2], words[1::2], strict=True)}
    copy, original = rosterx.load(source, **options), rosterx.load(name)
    assert (copy.pairings, copy.crew, copy.rules) == (original.pairings, original.crew, original.rules)


def test_a_copy_never_overwrites(tmp_path):
    (tmp_path / "crew.csv").write_text("mine")
    assert instances("example-air", "--out", tmp_path).exit_code == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_an_unknown_name_gets_the_near_ones():
    assert "Did you mean example-air?" in instances("example").stderr


def test_a_workbook_looks_as_its_text_did(tmp_path):
    instances("export-march", "--out", tmp_path / "export.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "export.xlsx")["Pairings"]
    assert "Made up" in sheet["A1"].value
    assert (sheet.freeze_panes, sheet.column_dimensions["A"].width < 12) == ("A3", True)
    assert (sheet["L2"].value, sheet["L3"].value, sheet["L3"].number_format) == ("Block", 1.2, "0.00")
