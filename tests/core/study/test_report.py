import csv
import re
from xml.etree import ElementTree

import pytest
from sample_studies import made_up

NAME = "=<script>$a_b$|&/../x"


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    scores = {
        NAME: {"_one": [1.0], "many": [0.5, (1, 0.2), 0.6], "broken": [None]},
        "zero": {"_one": [0.0], "many": [0.0, None, 0.0], "broken": [None]},
    }
    made_up(scores).save(folder)
    return folder


def test_runs_csv_has_a_row_for_each_run_and_no_formula(saved):
    with (saved / "runs.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 10
    assert (rows[0]["instance"], rows[0]["total_sd"], rows[4]["error"]) == (f"'{NAME}", "1.0", "it broke")
    assert all((saved / row["roster"]).is_file() for row in rows if not row["error"])


@pytest.mark.parametrize("name", ["total-sd", "convergence", "spread", "profile", "trade-off"])
def test_figures_come_as_png_and_svg_and_name_every_plugin(saved, name):
    assert (saved / "figures" / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    svg = (saved / "figures" / f"{name}.svg").read_text()
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert all(
        f"<!-- {label} -->" in svg for label in ("_one", "many", "broken" if name == "profile" else "zero")
    )


def test_names_stay_text_in_the_tables(saved):
    assert (
        r"| =\<script\>\$a\_b\$\|\&/../x | 1.0000 | **0.6000** | - |"
        in (saved / "tables/medians.md").read_text()
    )
    assert (
        r"=\textless{}script\textgreater{}\$a\_b\$\textbar{}\&/../x & 1.0000 & \textbf{0.6000} & - \\"
        in (saved / "tables/medians.tex").read_text()
    )


def test_the_report_needs_no_other_file_and_runs_nothing(saved):
    page = (saved / "report.html").read_text()
    assert [link[:5] for link in re.findall(r'(?:src|href)="([^"]*)"', page)] == ["data:"] * 5
    assert "<script" not in page
    assert "broken failed in 2 runs" in page
