from datetime import date, datetime

import pandas as pd
import pytest
import xlsxwriter

import rosterx

MARCH = "pairing,start,end,block\nA,2027-03-01 08:00,2027-03-20 09:00,5\n"
CREW = "crew\nAnn\nBo\n"
THIRD_TO_FIFTH = ((2, 4),)


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Leave From,Leave To", "2027-03-03,2027-03-05"),
        ("Leave To,Leave From", "2027-03-05,2027-03-03"),
        ("Leave (from),Leave (to)", "3,5"),
        ("VacationStartDate,VacationEndDate", "3 Mar 2027,5 Mar 2027"),
        ("First day of leave,Last day of leave", "2027-03-03,2027-03-05"),
        ("Unavailable from,Until", "2027-03-03,2027-03-05"),
        ("Leave,Leave end", "2027-03-03,2027-03-05"),
        ("Leave,,Name", "2027-03-03,2027-03-05,x"),
        ("Leave start,Leave days", "2027-03-03,3"),
        ("Leave from,Leave to,Leave days", "2027-03-03,2027-03-05,25"),
        ("Leave type,Start date,End date", "Annual,2027-03-03,2027-03-05"),
        ("Leave,From,To", "Annual,2027-03-03,2027-03-05"),
        ("Leave from,Leave to", "2027-03-03 23:00,2027-03-05 00:30"),
        ("leave", "2027-03-03 14:00 - 2027-03-05 09:00"),
        ("leaves", "3-5"),
        ("leaves", "2027-03-03..2027-03-05"),
        ("Leave balance,Sick", "25,3-5"),
        ("leave,Holidays", "3-5,12"),
        ("Type,Start date,End date", "Vacation,2027-03-03,2027-03-05"),
        ("Approved leave,Holiday pay,Sick days,Leave approved", "3-5,1200.50,0,yes"),
        ("AL from,AL to,Leave year start", "3,5,2027-01-01"),
    ],
)
def test_leave_in_the_crew_table(load, headers, cells):
    (member,) = load(MARCH, crew=f"crew,{headers}\nAnn,{cells}\n").crew
    assert (member.leave, member.joins, member.leaves) == (THIRD_TO_FIFTH, None, None)


@pytest.mark.parametrize(
    "headers",
    [
        "Leave 1 from,Leave 1 to,Leave 2 from,Leave 2 to",
        "Leave from,Leave to,Leave from,Leave to",
        "Vacation start,Vacation end,Sick from,Sick until",
    ],
)
def test_several_pairs(load, headers):
    crew = load(MARCH, crew=f"crew,{headers}\nAnn,3,5,9,10\nBo,,,7,7\n").crew
    assert [each.leave for each in crew] == [((2, 4), (8, 9)), ((6, 6),)]


def test_pairs_go_by_their_names_and_not_their_order(load):
    crew = "crew,Sick from,Vacation from,Vacation to,Sick to\nAnn,3,9,10,5\n"
    assert load(MARCH, crew=crew).crew[0].leave == ((2, 4), (8, 9))


def test_all_sources_add_up(load):
    crew = "crew,Vacation,Holiday,Sick leave,Unavailable\nAnn,2-3,5-6,2027-03-08,2027-03-10\n"
    instance = load(MARCH, crew=crew, leave="crew,date\nAnn,2027-03-12\nAnn,2027-03-14\n")
    assert instance.crew[0].leave == ((1, 2), (4, 5), (7, 7), (9, 9), (11, 11), (13, 13))


@pytest.mark.parametrize("header", ["Leave From", "Leave To"])
def test_naming_one_end_as_leave_still_reads_the_range(load, header):
    instance = load(MARCH, crew="crew,Leave From,Leave To\nAnn,3,5\n", columns={"leave": header})
    assert instance.crew[0].leave == THIRD_TO_FIFTH


@pytest.mark.parametrize(
    ("table", "cause", "columns", "leave"),
    [
        ("Leave from,Fin\nAnn,3,5", "--columns leave_to=", {"leave_to": "Fin"}, THIRD_TO_FIFTH),
        ("Debut,Leave to\nAnn,3,5", "--columns leave_from=", {"leave_from": "Debut"}, THIRD_TO_FIFTH),
        ("From,To\nAnn,3,5", "could bound leave", {"leave_from": "From", "leave_to": "To"}, THIRD_TO_FIFTH),
        ("From,To\nAnn,3,5", "joins=", {"joins": "From", "leaves": "To"}, ((0, 1), (5, 19))),
        ("Leave days\nAnn,12", "leave='Leave days'", {"leave": "Leave days"}, ((11, 11),)),
        ("Annual leave,Sick\nAnn,12,3-5", "balance", {"leave_balance": "Annual leave"}, THIRD_TO_FIFTH),
        ("leaves\nAnn,2027-03-05", "leave='leaves'", {"leave": "leaves"}, ((4, 4),)),
        ("leaves\nAnn,2027-03-05", "leaves='leaves'", {"leaves": "leaves"}, ((5, 19),)),
        ("leave,End date\nAnn,3,5", "could end leave", {"leave_to": "End date"}, THIRD_TO_FIFTH),
        ("leave,End date\nAnn,3,5", "leaves=", {"leaves": "End date"}, ((2, 2), (5, 19))),
        ("Leave,Days\nAnn,2027-03-03,3", "leave_from='Leave'", {"leave_from": "Leave"}, THIRD_TO_FIFTH),
        ("Leave,Days\nAnn,2027-03-03,3", "leave_balance='Days'", {"leave_balance": "Days"}, ((2, 2),)),
        ("Hired,Leave date\nAnn,1,5", "last day", {"leaves": "Leave date"}, ((5, 19),)),
    ],
)
def test_a_column_in_doubt_is_asked_about_and_the_advice_works(load, refusal, table, cause, columns, leave):
    assert cause in refusal(MARCH, crew=f"crew,{table}\n")
    assert load(MARCH, crew=f"crew,{table}\n", columns=columns).crew[0].leave == leave


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("leave\nAnn,3/5", "could be a date without its year"),
        ("Leave from,Leave to\nAnn,3,", "column Leave to: the cell leaves the end of this leave open"),
        ("Leave from,Leave to\nAnn,,5", "lacks the first day"),
        ("Leave from,Leave to\nAnn,5,3", "ends before it begins"),
        ("Leave from,Leave to\nAnn,3,2027-03-05", "mixes day numbers with dates"),
        ("leave\nAnn,2027-03-03 22:00-06:00", "Write each end with its date"),
        ("Unavailable\nAnn,Mondays", "is not days or dates"),
        ("rank,leave\nAnn,CA,3\nAnn,FO,5", "is a duplicate of row 2, with another 'rank'"),
        ("rank,leave\nAnn,CA,3\nAnn,CA,3", "is a duplicate of row 2."),
        ("joins,leaves\nAnn,2027-03-05,2027-03-02", "is before the day of joining"),
        ("Hire date\nAnn,soon", "is not a date"),
        ("min_credit,max_credit\nAnn,80,70", "is less than the least credit"),
    ],
)
def test_faults_in_the_crew_table(refusal, table, cause):
    assert cause in refusal(MARCH, crew=f"crew,{table}\n")


def test_a_member_may_have_a_row_for_each_absence(load):
    crew = "crew,rank,Leave from,Leave to,Reason\nAnn,CA,3,5,rest\nBo,FO,,,\nAnn,CA,9,9,ill\nAnn,,11,12,\n"
    ann, bo = load(MARCH, crew=crew).crew
    assert (ann.rank, ann.leave, bo.leave) == ("CA", ((2, 4), (8, 8), (10, 11)), ())


@pytest.mark.parametrize(
    "table",
    [
        "crew,from,to\nAnn,2027-03-03,2027-03-05",
        "Staff No,First name,Last name,Type,Start Date,End Date,Days\nAnn,A,B,AL,2027-03-03,2027-03-05,2",
        "crew,Start date,Start time,End date,End time\nAnn,2027-03-03,14:00,2027-03-05,09:00",
        "crew,Request date,Date from,Date to\nAnn,2027-03-01,2027-03-03,2027-03-05",
        "crew,First day,Number of days\nAnn,2027-03-03,2.5",
        "crew,date,days\nAnn,2027-03-03,3",
        "crew,start,days\nAnn,2027-03-03 12:00,2",
        "crew,date,until\nAnn,Wed 3 Mar 2027,Fri 5 Mar 2027",
        "crew,Dates\nAnn,2027-03-03..2027-03-05",
        "crew,days\nAnn,3-5",
        "No,crew,Date,Day,Total days\n1,Ann,2027-03-03,Wed,3",
        "crew,from,to,Last modified,Days left\nAnn,3,5,2027-03-01,20",
    ],
)
def test_a_leave_table(load, table):
    assert [each.leave for each in load(MARCH, crew=CREW, leave=table + "\n").crew] == [THIRD_TO_FIFTH, ()]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("crew,from,to\nann,3,5", "row 2, column crew: 'ann' is not among the crew. The nearest is 'Ann'"),
        ("crew,from,to\n,3,5", "is empty"),
        ("crew,date,Ende\nAnn,2027-03-03,2027-03-05", "--columns leave_to='Ende'"),
        ("crew,from\nAnn,3", "none holds its last"),
        ("crew,days\nAnn,12", "balance"),
        ("crew,from,to,days\nAnn,3,5,9", "is more than the 3 days"),
        ("crew,Beginn,Ende\nAnn,3,5", "--columns from=HEADER"),
    ],
)
def test_faults_in_a_leave_table(refusal, table, cause):
    assert cause in refusal(MARCH, crew=CREW, leave=table + "\n")


def test_a_time_with_an_offset_takes_the_local_day_too(load):
    for leave in (
        "from,to\nAnn,2027-03-03 09:00Z,2027-03-04 20:00Z",
        "From (UTC),To (UTC)\nAnn,2027-03-03,2027-03-04",
    ):
        instance = load(MARCH, crew=CREW, leave=f"crew,{leave}\n", timezone="Asia/Bangkok")
        assert instance.crew[0].leave == THIRD_TO_FIFTH


def test_day_numbers_are_explained_when_day_1_is_not_the_first(load):
    assert load(MARCH, crew="crew,leave\nAnn,10\n").notes == ()
    (note,) = load(MARCH.replace("03-01", "03-03"), crew="crew,leave\nAnn,10\nBo,11\n").notes
    assert "so 10 is 2027-03-12" in note


def test_leave_past_the_period_counts_while_a_pairing_is_away(load):
    instance = load(MARCH, days=10, crew="crew,leave\nAnn,2027-03-15..2027-04-15\n")
    assert instance.crew[0].leave == ((14, 19),)
    assert [breach.rule for breach in rosterx.check(instance, [("A", "Ann")]).breaches] == ["leave"]


@pytest.mark.parametrize("headers", ["joins,leaves", "Hire Date,Last working day", "Start date,End date"])
def test_days_outside_service_are_leave(load, headers):
    crew = f"crew,{headers}\nAnn,2027-03-04,2027-03-10\nBo,2027-02-01,9999-12-31\nCy,,2027-02-27\n"
    assert [(each.joins, each.leaves, each.leave) for each in load(MARCH, crew=crew).crew] == [
        (3, 9, ((0, 2), (10, 19))),
        (-28, None, ()),
        (None, -2, ((0, 19),)),
    ]


def test_a_hire_date_is_asked_about_only_where_it_matters(load, refusal):
    crew = load(MARCH, crew="crew,Hire date\nAnn,03/04/2015\nBo,01/02/98\n").crew
    assert [(each.leave, each.extra) for each in crew] == [
        ((), {"Hire date": "03/04/2015"}),
        ((), {"Hire date": "01/02/98"}),
    ]
    assert "--date-order" in refusal(MARCH, crew="crew,Hire date\nAnn,03/02/2027\n")


def test_credit_is_in_hours(load):
    (member,) = load(MARCH, crew="crew,Min credit,Max credit (h)\nAnn,65:30,90\n").crew
    assert (member.min_credit, member.max_credit) == (65.5, 90)


def test_sheets_add_to_the_option(load, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "air.xlsx") as book:
        for title, text in (("Pairings", MARCH), ("Crew", CREW), ("Leave", "crew,from,to\nAnn,3,5")):
            sheet = book.add_worksheet(title)
            for row, line in enumerate(text.splitlines()):
                sheet.write_row(row, 0, line.split(","))
    crew = load(tmp_path / "air.xlsx", crew=None, leave="crew,date\nBo,2027-03-09\n").crew
    assert [each.leave for each in crew] == [THIRD_TO_FIFTH, ((8, 8),)]


def test_an_accent_may_be_one_character_or_two(load):
    instance = load(MARCH, crew="crew\nRen\u00e9\n", leave="crew,from,to\nRene\u0301,3,5\n")
    assert instance.crew[0].leave == THIRD_TO_FIFTH


def test_rows_and_frames(load):
    rows = [{"crew": 2, "from": date(2027, 3, 3), "to": datetime(2027, 3, 5)}]
    for leave in (rows, pd.DataFrame(rows)):
        assert [each.leave for each in load(MARCH, leave=leave).crew] == [(), THIRD_TO_FIFTH]
    assert [each.leave for each in load(MARCH, leave=[]).crew] == [(), ()]
