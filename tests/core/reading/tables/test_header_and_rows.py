"""Totals, headers and positions."""

import pytest

import rosterx

HEADER = "Pairing,Date,STD,STA,Flight,Block\n"
P1, P2 = "P1,2027-03-01,0830,0945,11,1:15\n", "P2,2027-03-02,0830,0945,12,1:15\n"
BARE = "0001;11;2027-03-01;3:20;2027-03-01;4:20\n0001;12;2027-03-01;5:00;2027-03-01;6:05\n"
DAYS = "pairing,day,days,block_hours\nA,1,1,5\n"


def ids(owners):
    return [each.id for each in owners]


@pytest.mark.parametrize(
    "total",
    [
        "Total,,,,,1:15",
        "Sub-total:,,,,,1:15",
        "P1 Total,,,,,1:15",
        "Total for trip,,,,1,1:15",
        ",,,TTL,,1:15",
        "P1,2027-03-01,,,Pairing total,1:15",
        "Summe",
    ],
)
def test_totals_between_pairings_are_skipped(load, total):
    instance = load(f"{HEADER}{P1}{total}\n{P2}Grand Total,,,,,2:30\n")
    assert [(each.id, each.block_hours) for each in instance.pairings] == [("P1", 1.25), ("P2", 1.25)]
    assert any("rows 3, 5 were skipped as rows of totals" in note for note in instance.notes)


def test_a_pairing_called_total_is_kept(load, refusal):
    assert ids(load(HEADER + P1 + P2.replace("P2", "Total")).pairings) == ["P1", "Total"]
    assert ids(load(DAYS + "Total,3,1,5\nTotal,,2,10\n").pairings) == ["A", "Total"]
    assert "row 3" in refusal(HEADER + P1 + "P2,,,,Total,1:15\n")


@pytest.mark.parametrize(
    ("crew", "kept"),
    [
        ("crew\nAnn\nTotal\n", ["Ann", "Total"]),
        ("crew,base\nAnn,BKK\nTotal,BKK\n", ["Ann", "Total"]),
        ("crew,base\nAnn,BKK\nTotal,\nAnn Total,\n", ["Ann", "Total", "Ann Total"]),
        ("crew,fte\nAnn,1\nBob,0.5\nTotal,1\n", ["Ann", "Bob", "Total"]),
        ("crew,fte\nAnn,1\nBob,0.5\nTotal,1.5\n", ["Ann", "Bob"]),
        ("crew,base,fte\nAnn,BKK,1\nBKK Total,,1\nBob,HKT,1\nSubtotal,,1\nTotal,,2\n", ["Ann", "Bob"]),
        ("crew\nAnn\nBob\nTotal: 2\n", ["Ann", "Bob"]),
    ],
)
def test_a_member_called_total_is_told_from_a_total(load, crew, kept):
    assert ids(load(DAYS, crew=crew).crew) == kept


def test_a_roster_keeps_a_member_called_total(write):
    assert rosterx.read_roster(write("pairing,crew\nA,Ann\nA,Total\n")) == (("A", "Ann"), ("A", "Total"))


def test_a_file_without_a_header_is_told_so(refusal):
    message = refusal(BARE)
    assert "has no header row" in message
    assert "--columns pairing=1" in message
    assert "no position for arrival" in refusal(BARE, columns={"pairing": "1", "departure": "4"})


@pytest.mark.parametrize("places", [(1, 3, 4, 5, 6), "ACDEF", "acdef"])
@pytest.mark.parametrize("top", ["", "Umlauf;Flug;Tag;Ab;Tag;An\n", "März\n\nUmlauf;Flug;Tag;Ab;Tag;An\n"])
def test_positions_read_every_row(load, places, top):
    names = ("pairing", "departure_date", "departure_time", "arrival_date", "arrival_time")
    instance = load(top + BARE, columns=dict(zip(names, places, strict=True)))
    assert [(each.id, each.block_hours) for each in instance.pairings] == [("0001", pytest.approx(125 / 60))]
    assert any("no header row" in note for note in instance.notes) == (not top)


@pytest.mark.parametrize("first", ["1,2,3,4", "A,1,1,5"])
@pytest.mark.parametrize("places", ["1234", "ABCD"])
def test_a_first_row_that_looks_like_the_positions_is_data(load, first, places):
    columns = dict(zip(("pairing", "day", "days", "block_hours"), places, strict=True))
    assert ids(load(f"{first}\nZ,9,1,5\n", columns=columns).pairings) == [first[0], "Z"]


def test_a_header_of_that_name_comes_before_a_position(load):
    assert ids(load("B,day,days,block\nP,1,1,5\n", columns={"pairing": "B"}).pairings) == ["P"]
    numbered = {"pairing": "0", "day": "1", "days": "2", "block_hours": "3"}
    assert [each.block_hours for each in load("0,1,2,3\nP,1,1,5\n", columns=numbered).pairings] == [5]


def test_a_list_of_crew_without_a_header(load):
    assert ids(load(DAYS, crew="Ann\nBob\n", columns={"crew": "1"}).crew) == ["Ann", "Bob"]


def test_a_position_leaves_other_tables_alone(load):
    columns = {"pairing": "2", "base": "1", "day": "3", "days": "4", "block_hours": "5"}
    instance = load(
        "BKK,P,1,1,5\n", crew="crew,base\nAnn,BKK\n", pins="pairing,crew\nP,Ann\n", columns=columns
    )
    assert (instance.crew[0].base, instance.pins) == ("BKK", (("P", "Ann"),))


def test_a_position_chooses_between_like_headers(load, refusal):
    twice = "pairing,day,days,block,block\nA,1,1,5,6\n"
    assert "--columns block_hours=4 or 5" in refusal(twice)
    assert load(twice, columns={"block_hours": "5"}).pairings[0].block_hours == 6


@pytest.mark.parametrize(
    ("table", "advice"),
    [
        (
            "Trip,Date,Ab,An\nP,2027-03-01,08:30,09:45\n",
            "--columns departure=HEADER --columns arrival=HEADER",
        ),
        ("Trip,Date,Tage,Zeit\nP,2027-03-01,2,9:45\n", "--columns days=HEADER --columns block_hours=HEADER"),
    ],
)
def test_advice_is_for_the_likeliest_shape(refusal, table, advice):
    assert advice in refusal(table)


def test_a_vague_header_for_the_pairing_is_noted(load):
    vague = DAYS.replace("pairing", "ID")
    assert "column 'ID' is taken for the pairing" in load(vague).notes[0]
    assert "taken for" not in " ".join(load(vague, columns={"pairing": "ID"}).notes)


def merging(*ranges):
    return lambda workbook: [workbook.worksheets[0].merge_cells(each) for each in ranges]


def test_a_header_of_two_rows(load, book):
    rows = [["March"], ["Trip", "Departure", None, "Arrival"], [None, "Date", "Time", "Date", "Time"]]
    rows.append(["P", "2027-03-01", "22:00", "2027-03-02", "01:00"])
    instance = load(book({"May": rows}, edit=merging("A1:E1", "A2:A3", "B2:C2", "D2:E2")))
    assert [(each.id, each.block_hours) for each in instance.pairings] == [("P", 3)]


def test_a_value_merged_across_counts_under_each_header(load, book):
    rows = [["pairing", "day", "days", "block", "workload", "perdiem"], ["A", 1, 1, 5, 70], ["B", 3, 1, 5]]
    instance = load(book({"May": [*rows, ["Total", None, None, 10]]}, edit=merging("E2:F3", "A4:C4")))
    assert [(each.workload, each.perdiem) for each in instance.pairings] == [(70, 70), (70, 70)]
