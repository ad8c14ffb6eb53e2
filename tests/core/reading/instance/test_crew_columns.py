"""A roster with a column for each rank."""

import openpyxl
import pytest

import rosterx
from rosterx import InputError

pytestmark = pytest.mark.filterwarnings("ignore:Not read for the roster")

LEGS = """pairing,needs,departure,arrival
A,CA:1 FO:1 Koch:2,2027-03-01 08:00,2027-03-01 10:00
B,CA:1 FO:1,2027-03-03 08:00,2027-03-03 10:00
"""
CREW = 'crew,rank\nAnn,CA\n"Lee, Bo",FO\nCy,Koch\nDi,Koch\n'
ROSTER = [("A", "Ann"), ("A", "Lee, Bo"), ("A", "Cy"), ("A", "Di"), ("B", "Ann")]


@pytest.fixture
def instance(load):
    return load(LEGS, crew=CREW)


@pytest.mark.parametrize(
    "text",
    [
        'Pairing,CA,FO,Koch\nA,Ann,"Lee, Bo",Cy; Di\nB,Ann,-,\n',
        'Trip,Captain,F/O,Koch 1,Koch 2\nA,Ann,"Lee, Bo",Cy,Di\nB,Ann,OPEN,,\n',
        'Pairing,CA,First Officer,Koch,Koch\nA,Ann,"Lee, Bo",Cy,Di\nB,Ann,n/a,,\n',
        'Pairing,Name,CA,FO,Koch\nA,Nice,Ann,"Lee, Bo",Cy Di\nB,Rome,Ann,,\n',
        'Pairing,Crew,CA,FO,Koch\nA,4,Ann,"Lee, Bo",Cy/Di\nB,2,Ann,,\n',
        'Pairing,Flight,CA,FO,Koch\nA,X1,Ann,"Lee, Bo","Cy, Di"\nA,X2,Ann,"Lee, Bo","Cy, Di"\nB,X3,Ann,,\n',
    ],
)
def test_each_rank_is_read_and_named(instance, write, text):
    with pytest.warns(UserWarning, match="the crew are read from .*Koch"):
        assert list(rosterx.read_roster(write(text), instance=instance)) == ROSTER


def test_without_an_instance_a_column_that_is_passed_over_is_named(write):
    path = write("Pairing,CA,Koch\nA,Ann,Cy\n")
    with pytest.warns(UserWarning, match="not from 'Koch'. To add one: --columns crew='CA,Koch'"):
        assert rosterx.read_roster(path) == (("A", "Ann"),)
    assert rosterx.read_roster(path, columns={"crew": "CA,Koch"}) == (("A", "Ann"), ("A", "Cy"))
    with pytest.raises(InputError, match="no header 'Cook'"):
        rosterx.read_roster(path, columns={"crew": "CA,Cook"})


def test_crew_under_a_header_that_is_no_rank_are_asked_about(instance, write):
    with pytest.raises(InputError, match="'Signed' holds crew, and is headed by no rank"):
        rosterx.read_roster(write("Pairing,CA,Signed\nA,Ann,Cy\n"), instance=instance)


def test_a_count_is_not_taken_for_a_numbered_member(load):
    legs = "pairing,departure,arrival\nA,2027-03-01 08:00,2027-03-01 10:00\n"
    instance = load(legs, pins="Pairing,Sectors,Captain\nA,2,1\n")
    assert instance.pins == (("A", "1"),)
    assert any("not from 'Sectors'" in note for note in instance.notes)


def test_a_table_with_no_crew_at_all_is_refused(write):
    with pytest.raises(InputError, match="no column for crew"):
        rosterx.read_roster(write("Pairing,Hotel\nA,Plaka\n"))


def test_several_ids_in_a_crew_cell_are_told_by_the_crew_list(instance, write):
    roster = rosterx.read_roster(write('pairing,crew\nA,"Ann; Lee, Bo; Cy; Di"\nB,Ann\n'))
    assert list(rosterx.check(instance, roster).assignments) == ROSTER


@pytest.mark.filterwarnings("ignore:.*the crew are read from")
def test_a_member_under_another_rank_is_refused(instance, write):
    roster = rosterx.read_roster(write('Pairing,Captain,F/O\nB,"Lee, Bo",Ann\n'), instance=instance)
    with pytest.raises(InputError, match="row 2: pairing 'B' has Ann, whose rank is CA, under FO"):
        rosterx.check(instance, roster)


def test_a_pin_to_a_stranger_is_found_in_its_own_column(refusal):
    assert "row 2, column FO: 'Zed' is not among the crew" in refusal(
        LEGS, crew=CREW, pins="Pairing,CA,FO\nA,Ann,Zed\n"
    )


def test_history_counts_every_leg_for_crew_named_on_the_first(load):
    history = (
        "pairing,departure,arrival,CA,Koch\n"
        "H,2027-02-20 08:00,2027-02-20 10:00,Ann,Cy Di\nH,2027-02-20 11:00,2027-02-20 14:00,,\n"
    )
    crew = load(LEGS, crew=CREW, history=history).crew
    assert [[past.block_hours for past in member.history] for member in crew] == [[5], [], [5], [5]]


def test_its_sheet_is_found_beside_the_pairings(instance, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Pairings"
    book.active.append(["Pairing", "CA", "FO"])
    book.active.append(["B", 1, 1])
    sheet = book.create_sheet("Roster")
    sheet.append(["Pairing", "CA"])
    sheet.append(["B", "Ann"])
    book.save(tmp_path / "all.xlsx")
    with pytest.warns(UserWarning, match="Roster"):
        assert rosterx.read_roster(tmp_path / "all.xlsx", instance=instance) == (("B", "Ann"),)
