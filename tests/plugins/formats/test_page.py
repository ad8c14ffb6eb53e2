import shutil

import pytest
from sample_results import (
    AWKWARD_TEXTS,
    autumn,
    awkward,
    day_table,
    not_only_flying,
    replanned,
    result,
    short_of_credit,
)

from builders import duty, instance

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on the PATH")


@pytest.fixture(scope="module")
def browser():
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a result's page offline, far from the roster's zone, and fails on any error or request."""
    page = browser.new_page(
        offline=True, timezone_id="America/Los_Angeles", viewport={"width": 1400, "height": 900}
    )
    troubles, file = [], tmp_path / "roster.html"
    page.on("pageerror", lambda error: troubles.append(error))
    page.on("console", lambda message: troubles.append(message.text))
    page.on("request", lambda request: request.url == file.as_uri() or troubles.append(request.url))

    def opened(made):
        made.save(file)
        page.goto(file.as_uri())
        return page

    yield opened
    page.close()
    assert troubles == []


def names(page):
    return page.locator("tr.line button").all_text_contents()


def test_the_timeline_places_pairings_rest_and_leave(show):
    row = show(replanned()).locator("tr.line").nth(1)
    track = row.locator(".track").bounding_box()

    def hours(selector):
        box = row.locator(selector).first.bounding_box()
        return pytest.approx(
            [120 * px / track["width"] for px in (box["x"] - track["x"], box["width"])], abs=0.5
        )

    assert hours(".pairing") == [21, 5]
    assert hours(".rest") == [26, 8]
    assert hours(".leave") == [72, 48]
    assert (
        row.locator(".pairing").first.get_attribute("title").endswith("2026-03-01 21:00 to 2026-03-02 02:00")
    )


def test_figures_open_pairings_and_changes(show):
    made = replanned()
    page = show(made)
    row = page.locator("tr.line").nth(2)
    before, after = (each.members["y2"] for each in (made.initial_fairness, made.fairness))
    expected = (
        f"{before.workload - before.workload_share:+.2f} → {after.workload - after.workload_share:+.2f}"
    )
    assert row.locator(".share").first.inner_text() == expected
    assert row.locator(".number").all_inner_texts() == ["13.0", "21.0", "97.0", "987.0"]
    assert row.locator(".gained").all_inner_texts() == ["D3"]
    assert "the base has 2 crew of rank Y" in page.inner_text("#open")
    assert "y1 is on leave" in page.inner_text("#changes")
    assert f"{made.total_sd:.4f}" in page.inner_text("header")


def test_search_filter_and_order(show):
    page = show(replanned())
    for sought, found in {
        "ZOE": ["Zoë"],
        "007": ["สมชาย"],
        "สม": ["สมชาย"],
        "d3": ["y2"],
        "none": [],
    }.items():
        page.fill("#search", sought)
        assert names(page) == found
    page.fill("#search", "")
    page.select_option("#pool", label="BKK / Y")
    assert names(page) == ["Zoë", "y2"]
    page.select_option("#order", "left")
    assert names(page) == ["y2", "Zoë"]


def test_a_members_name_opens_their_pairings(show):
    page = show(day_table())
    page.click("tr.line button")
    assert page.locator(".details tr").nth(1).inner_text() == "1\t\tday 1\tday 2\t9.0\t10.0\t1.0"
    page.click("tr.line button")
    assert page.locator(".details").count() == 0


def test_text_stays_text(show):
    texts = AWKWARD_TEXTS[7:] + AWKWARD_TEXTS[:7]
    page = show(awkward(texts))
    assert tuple(names(page)) == texts
    assert page.title() == f"Roster: {texts[0]}"
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)


def test_a_long_list_grows_with_scrolling_and_prints_whole(show):
    page = show(result(instance([], 350), []))
    at_first = len(names(page))
    assert at_first < 350
    page.locator("tr.line").last.scroll_into_view_if_needed()
    page.locator("tr.line").nth(at_first).wait_for()
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    assert len(names(page)) == 350
    assert page.evaluate("scroller.scrollHeight <= scroller.clientHeight + 1")
    assert not page.is_visible("#search")


def titles(row, selector):
    return [bar.get_attribute("title") for bar in row.locator(selector).all()]


def test_times_are_local_and_a_pairing_past_the_period_is_whole(show):
    rows = show(autumn()).locator("tr.line")
    assert titles(rows.nth(0), ".pairing") == [
        "Pairing across NCE-CDG\n2027-10-30 20:00 to 2027-10-31 02:30",
        "Pairing late \n2027-11-01 23:30 to 2027-11-03 06:00",
    ]
    track, bar = (rows.nth(2).locator(each).bounding_box() for each in (".track", ".pairing"))
    assert 120 * (bar["x"] - track["x"]) / track["width"] == pytest.approx(21, abs=0.5)


def test_work_that_is_not_flying(show):
    page = show(not_only_flying())
    ann, bo = page.locator("tr.line").all()
    assert titles(ann, ".other") == ["Standby S1 \n2027-03-01 06:00 to 2027-03-01 14:00"]
    assert titles(ann, ".fixed")[0] == "Ground duty SIM (A320) \n2027-03-02 09:00 to 2027-03-02 13:00"
    assert titles(bo, ".leave") == ["Leave, 2027-03-05 to 2027-03-05"]
    assert [title.split(",")[0] for title in titles(bo, ".absent")] == ["Not yet joined", "Has left"]
    assert "deadhead, standby" in page.inner_text(".legend")
    ann.locator("button").click()
    listed = page.locator(".details table td:first-child").all_inner_texts()
    assert listed[:3] == ["S1 (standby)", "SIM (A320) (ground duty)", "F1"]


def test_of_many_limits_the_tightest_shows_and_the_details_have_all(show):
    limits = [{"days": days, "hours": hours} for days, hours in enumerate([20, 12, 30, 40, 50], 1)]
    page = show(result(instance([duty("A", 0, 300)], 1, {"block_limit": limits}), [("A", "1")]))
    assert page.locator("tr.line .number").all_inner_texts() == ["5.0", "7.0\nblock 12 h in 2 days"]
    page.click("tr.line button")
    assert page.locator(".limits td.number").all_inner_texts() == ["15.0", "7.0", "25.0", "35.0", "45.0"]


def test_the_verdict_its_cautions_and_shortfalls(show):
    page = show(short_of_credit())
    assert page.inner_text(".verdict") == "The roster as saved is legal under thai."
    assert "from 2015" in page.inner_text(".caution")
    assert page.inner_text("#short tbody").split() == ["Ann", "CP", "7.00"]
