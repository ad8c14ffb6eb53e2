import pytest

from rosterx import Member

MARCH = "pairing,base,start,end,block\nA,BKK,2026-03-01 08:00,2026-03-20 09:00,5\n"
UNDATED = "pairing,day,days,block,workload,perdiem\nA,1,20,5,5,5\n"


def test_every_column(load):
    crew = (
        "Crew ID;Name;Base;Rank;Quals;FTE;Leave;Prior workload;Prior per diem\n"
        "007;'=1+1;bkk;IM;A350, B787;50%;2-3;12,5;1.200,5\n"
    )
    assert load(MARCH, crew=crew).crew == (
        Member(
            id="007",
            base="BKK",
            rank="IM",
            qualifications=frozenset({"A350", "B787"}),
            fte=0.5,
            leave=((1, 2),),
            prior_workload=12.5,
            prior_perdiem=1200.5,
            extra={"Name": "=1+1"},
        ),
    )


@pytest.mark.parametrize(
    "cell",
    [
        "3-5 14",
        "14;3..5",
        "3 to 5, 14",
        "2026-03-03..2026-03-05; 2026-03-14",
        "2026-03-03-2026-03-05 2026-03-14",
        "2026-03-03/2026-03-05\n2026-03-14",
        "03/03/2569 \u2013 05/03/2569, 14/03/2569",
        "Mar 3, 2026 to Mar 5, 2026, 14 Mar 2026",
    ],
)
def test_leave_spellings(load, cell):
    assert load(MARCH, crew=f'crew,leave\nx,"{cell}"\n').crew[0].leave == ((2, 4), (13, 13))


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("5-3", "ends before it begins"),
        ("3-2026-03-05", "mixes day numbers with dates"),
        ("0", "outside 1 to"),
        ("3.5", "is not days or dates"),
        ("next week", "is not days or dates"),
        ("04/03/2026", "--date-order"),
    ],
)
def test_bad_leave(refusal, cell, cause):
    message = refusal(MARCH, crew=f"crew,leave\nx,{cell}\n")
    assert f"row 2, column leave: '{cell}'" in message
    assert cause in message


def test_leave_takes_the_date_order_that_the_pairings_prove(load):
    pairings = "pairing,start,end,block\nA,01/03/2026 08:00,20/03/2026 09:00,5\n"
    instance = load(pairings, crew="crew,leave\nx,04/03/2026\n")
    assert instance.crew[0].leave == ((3, 3),)
    assert "read as dmy" in instance.notes[0]


def test_dated_leave_with_a_day_table_needs_a_start(load, refusal):
    crew = "crew,leave\nx,2026-03-04\n"
    assert "--start" in refusal(UNDATED, crew=crew)
    assert load(UNDATED, crew=crew, start="2026-03-02").crew[0].leave == ((2, 2),)


def test_leave_is_kept_to_the_period_and_a_run_wholly_outside_is_pointed_out(load):
    instance = load(MARCH, crew="crew,leave\nx,2026-03-19..2206-03-19\ny,2025-03-04\n")
    assert [member.leave for member in instance.crew] == [((18, 19),), ()]
    assert "row 3: some leave lies outside the period" in instance.notes[0]


def test_a_blank_base_among_others_and_a_base_with_no_pairings_are_pointed_out(load):
    blank, idle = load(MARCH, crew="crew,base\nx,BKK\ny,\nz,HKT\n").notes
    assert "No base is given for crew y" in blank
    assert "No pairing is of base HKT" in idle


@pytest.mark.parametrize(
    ("header", "cell"), [("Contract end", "Permanent"), ("Retires", "2040"), ("Hired", "yes")]
)
def test_service_that_does_not_bound_the_period(load, header, cell):
    member = load("pairing,date,days,block\nA,2027-03-01,1,5\n", crew=f"crew,{header}\nAnn,{cell}\n").crew[0]
    assert (member.joins, member.leaves, member.leave) == (None, None, ())


@pytest.mark.parametrize("header", ["FTE %", "FTE (%)", "Contract %", "Work pct"])
def test_a_header_in_percent_holds_percentages(load, header):
    crew = f"crew,{header}\na,100\nb,80\nc,50%\nd,0.75\ne,\n"
    read = load(MARCH, crew=crew, columns={} if "FTE" in header else {"fte": header})
    assert [each.fte for each in read.crew] == [1, 0.8, 0.5, 0.75, 1]


def test_an_unread_percentage_is_taken_for_the_part_of_full_time(load):
    notes = load(MARCH, crew="crew,Contract %\na,80\n").notes
    assert any("give --columns fte='Contract %'" in each for each in notes)
