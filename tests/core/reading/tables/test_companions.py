"""Optional inputs are found as sheets beside the pairings or the crew."""

import pytest
import python_calamine

import rosterx

TRIPS = [["pairing", "day", "days", "block_hours"], ["A", 1, 1, 5], ["B", 3, 1, 6]]
CREW = [["crew"], ["ann"], ["bob"]]
PAST = [["pairing", "crew", "day", "days", "block_hours"], ["Z", "bob", 1, 1, 7]]
PINS = [["pairing", "crew"], ["B", "ann"]]
AWAY = [["crew", "from", "to"], ["ann", 1, 1]]


def flown(instance):
    return {member.id: [each.id for each in member.history] for member in instance.crew}


@pytest.mark.parametrize(
    "titles", [("Crew", "History", "Pins"), ("Staff list", "LAST MONTH", "Pre-assigned 2027")]
)
def test_sheets_of_a_usual_name_are_read(book, titles):
    instance = rosterx.load(book({**dict(zip(titles, (CREW, PAST, PINS), strict=True)), "May": TRIPS}))
    assert [each.id for each in instance.pairings] == ["A", "B"]
    assert flown(instance) == {"ann": [], "bob": ["Z"]}
    assert instance.pins == (("B", "ann"),)


def test_the_crews_workbook_may_hold_them(load, book):
    instance = load(book({"May": TRIPS}), crew=book({"Pins": PINS, "BKK": CREW, "History": PAST}, "c.xlsx"))
    assert (flown(instance), instance.pins) == ({"ann": [], "bob": ["Z"]}, (("B", "ann"),))


def test_a_sheet_is_named_set_aside_or_overridden(book):
    path = book({"Pairings": TRIPS, "Crew": CREW, "April": PAST, "Pins": PINS})
    instance = rosterx.load(path, sheet={"history": "april", "pins": ""})
    assert (flown(instance)["bob"], instance.pins) == (["Z"], ())
    assert rosterx.load(path, pins=[("A", "bob")]).pins == (("A", "bob"),)
    with pytest.raises(rosterx.InputError, match="Did you mean April"):
        rosterx.load(path, sheet={"history": "Apri"})


def test_a_sheet_cannot_be_named_without_a_workbook(refusal):
    assert "no workbook" in refusal("pairing,day,days,block\nA,1,1,5\n", sheet={"pins": "Fixed"})


@pytest.mark.parametrize("title", ["Leave", "Duties", "Absences"])
def test_a_sheet_of_leave_or_duties_is_not_the_crew(load, refusal, book, title):
    unread = {"leave": "", "duties": ""}
    crew = book({title: AWAY, "BKK": CREW}, "crew.xlsx")
    assert [each.id for each in load(book({"May": TRIPS}), crew=crew, sheet=unread).crew] == ["ann", "bob"]
    path = book({"May": TRIPS, title: AWAY})
    assert "no column for crew" in refusal(path, crew=path, sheet=unread)


def test_history_is_not_taken_for_pairings_that_lack_a_column(refusal, book):
    path = book({"May": [row[:3] for row in TRIPS], "History": PAST, "Crew": CREW})
    assert "sheet May, row 1: no column for block_hours" in refusal(path, crew=None)


def test_a_misleading_title_or_a_bare_header_gives_nothing(book):
    log = [["Version", "Change"], [1, "First draft"]]
    instance = rosterx.load(book({"May": TRIPS, "Crew": CREW, "History": log, "Pins": PINS[:1]}))
    assert (flown(instance)["bob"], instance.pins) == ([], ())


def test_a_workbook_is_opened_once(book, monkeypatch):
    opened, real = [], python_calamine.CalamineWorkbook

    class Counting:
        @staticmethod
        def from_filelike(file):
            opened.append(file)
            return real.from_filelike(file)

    monkeypatch.setattr(python_calamine, "CalamineWorkbook", Counting)
    path = book({"May": TRIPS, "Crew": CREW, "History": PAST, "Pins": PINS})
    assert rosterx.load(path, crew=str(path)).pins
    assert len(opened) == 1
