import csv
import json
from dataclasses import replace

import pytest
from sample_results import AWKWARD_TEXTS, awkward, day_table, replanned

from rosterx._base.csv_text import unguard


def saved_rows(made, folder):
    made.save(folder / "roster.csv")
    with open(folder / "roster.csv", newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_a_day_table_keeps_its_columns(tmp_path):
    day_table().save(tmp_path / "roster.csv")
    assert (tmp_path / "roster.csv").read_text().splitlines()[:2] == [
        "pairing,crew,rank,base,day,days,block_hours,workload,perdiem,block_by_day,duty_by_day",
        "1,1,,,1,2,9,10,1,4.5 4.5,",
    ]


def test_each_seat_has_a_row_with_times_and_carried_columns(tmp_path):
    rows = saved_rows(replanned(), tmp_path)
    assert [(row["crew"], row["rank"]) for row in rows[:4]] == [
        ("007", "IM"),
        ("y1", "Y"),
        ("y2", "Y"),
        ("", "Y"),
    ]
    expected = {
        "start": "2026-03-01 21:00+07:00",
        "block_by_day": "3 2",
        "name": "สมชาย",
        "pairing_name": "Night",
    }
    assert rows[0].items() >= expected.items()
    assert float(rows[4]["last_duty_hours"]) * 60 == pytest.approx(200)


def test_no_cell_starts_a_formula_and_all_come_back(tmp_path):
    rows = saved_rows(awkward(), tmp_path)
    assert not [cell for row in rows for cell in row.values() if cell.startswith(tuple("=+-@"))]
    for column in ("pairing", "crew", "name"):
        assert tuple(unguard(row[column]) for row in rows) == AWKWARD_TEXTS


@pytest.mark.parametrize("name", ["é", "“นก”", "😀", "\\xe9é\\", "\x80\uffff"])
def test_json_is_ascii_and_keeps_every_letter(tmp_path, name):
    made = day_table()
    replace(made, instance=replace(made.instance, name=name)).save(tmp_path / "roster.json")
    assert json.loads((tmp_path / "roster.json").read_text("ascii"))["instance"] == name
