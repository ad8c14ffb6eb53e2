import json
import re
from dataclasses import replace

import openpyxl
import pytest
from sample_awards import fly, two_pools
from sample_results import awkward

import rosterx
from rosterx import Spread
from rosterx._checking.reasons import telling
from rosterx._model.result import Ceiling

RUN = {
    "tolerance": 12.5,
    "without_requests": Spread(crew_count=14, workload_sd=0.1, perdiem_sd=0.2, total_sd=0.3),
    "ceiling": Ceiling(value=60_000.0, gap=0.25, method="By hand."),
}


def test_the_json_holds_the_awards_and_reads_back(tmp_path):
    result = two_pools(**RUN)
    result.save(tmp_path / "r.json")
    stored = json.loads((tmp_path / "r.json").read_text())["requests"]
    assert (stored["points"], stored["ceiling"], stored["gap"]) == (49_042, 60_000, 0.25)
    assert (stored["by_crew"]["m2"], stored["by_crew"]["m3"], stored["satisfaction"]["m2"]) == (7002, 0, 1)
    assert [each["status"] for each in stored["wishes"]] == ["granted", "not granted"] * 7
    again = rosterx.read_result(tmp_path / "r.json")
    assert again == result
    assert again.to_dict()["requests"] == stored
    assert two_pools().to_dict()["requests"]["ceiling"] is None


@pytest.mark.parametrize(("key", "value"), [("ceiling", 5), ("ceiling", "high"), ("tolerance", [])])
def test_damaged_awards_are_refused(tmp_path, key, value):
    content = two_pools(**RUN).to_dict()
    content["requests"][key] = value
    (tmp_path / "r.json").write_text(json.dumps(content))
    with pytest.raises(rosterx.InputError, match=key):
        rosterx.read_result(tmp_path / "r.json")


def test_the_workbook_has_a_row_for_each_wish_and_still_reads_as_a_roster(tmp_path):
    result = two_pools(**RUN)
    result.save(tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    rows = list(book["Awards"].values)
    assert (len(rows), book["Awards"].auto_filter.ref) == (15, "A1:H15")
    assert rows[1][:6] == ("m0", "BKK", "fly pairings with hotel secret0x or own0x", "granted", 1, 7000)
    assert [row[-4:-2] for row in book["Pools"].values][1:] == [(12, 0.5), (2, 0.5), (14, 0.5)]
    assert set(rosterx.read_roster(tmp_path / "r.xlsx")) == set(result.assignments)


@pytest.mark.filterwarnings("ignore:.*no earlier calendars")
def test_what_everybody_gets_holds_nobodys_wishes(tmp_path):
    for ending in ("html", "csv", "ics"):
        two_pools(**RUN).save(tmp_path / f"r.{ending}")
    for path in (tmp_path / "r.html", tmp_path / "r.csv", *(tmp_path / "r.ics").glob("*.ics")):
        assert not re.search(r"own\d+x|\b7,?00\d\b|granted", path.read_text("utf-8")), path
    page = (tmp_path / "r.html").read_text("utf-8")
    shown = re.search('<section id="satisfaction">.*?</section>', page, re.S)[0]
    assert re.findall("<td.*?>(.*?)</td>", shown) == ["BKK", "12", "50.0", "52.2", "0.0"]
    assert "was 0.3000 without wishes" in page


def test_the_page_has_no_column_that_every_pool_is_too_small_for(tmp_path):
    result = two_pools()
    fewer = replace(result.instance, requests=result.instance.requests[:6])
    replace(result, instance=fewer).save(tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "crew with wishes" in page
    assert "worst tenth" not in page


def test_a_private_page_holds_only_the_members_own(tmp_path):
    two_pools().save(tmp_path / "crew.pages")
    for number in range(14):
        page = (tmp_path / "crew.pages" / f"m{number}.html").read_text("utf-8")
        assert set(re.findall(r"own(\d+)x", page)) == set(re.findall(r"\bm(\d+)\b", page)) == {str(number)}
        assert f"Pairing T{number}<" in page
        assert f"Satisfaction: {0 if number % 2 else 100}%" in page
        assert ("traded for others" in page) == bool(number % 2)


def test_private_pages_take_any_text(tmp_path):
    result = awkward()
    wishes = tuple(fly(each.id, "<script>") for each in result.instance.crew)
    replace(result, instance=replace(result.instance, requests=wishes)).save(tmp_path / "crew.pages")
    pages = [each.read_text("utf-8") for each in (tmp_path / "crew.pages").glob("*.html")]
    assert len(pages) == len(wishes)
    assert all("&lt;script&gt;" in each and "<script" not in each for each in pages)


def test_without_requests_nothing_tells_of_them(tmp_path):
    result = two_pools()
    result = replace(result, instance=replace(result.instance, requests=(), notes=()))
    for ending in ("json", "html", "xlsx", "pages"):
        result.save(tmp_path / f"r.{ending}")
    texts = [(tmp_path / name).read_text("utf-8") for name in ("r.json", "r.html")]
    texts.append((tmp_path / "r.pages/m0.html").read_text("utf-8").partition("</style>")[2])
    texts += [f"{sheet.title} {list(sheet.values)}" for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx")]
    assert not re.search('wish|award|"requests"|satisfaction', " ".join(texts), re.I)


def test_reasons_are_found_once_and_only_if_needed(tmp_path, monkeypatch):
    calls, find = [], telling.reasons_of
    monkeypatch.setattr(telling, "reasons_of", lambda *given: calls.append(1) or find(*given))
    result = two_pools()
    local = replace(result.instance, sources=("/data/requests.csv",), notes=("/data/requests.csv: a note.",))
    result = replace(result, instance=local)
    result.save(tmp_path / "r.html")
    assert calls == []
    for ending in ("json", "xlsx", "pages"):
        result.save(tmp_path / f"r.{ending}")
    result.to_dict()
    assert calls == [1]
