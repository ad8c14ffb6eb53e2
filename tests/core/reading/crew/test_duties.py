from datetime import date, datetime

import pandas as pd
import pytest

import rosterx
from rosterx._model.instance import Duty

MARCH = (
    "pairing,start,end,block\nA,2027-03-01 08:00,2027-03-01 12:00,3\nB,2027-03-30 08:00,2027-03-30 12:00,3\n"
)
UNDATED = "pairing,day,days,block,workload,perdiem\nA,1,20,5,5,5\n"
HEADER = "crew,activity,start,end\n"
DAY = 1440


def spans(instance):
    return [(each.start, each.end) for each in instance.crew[0].ground_duties]


def test_a_row_becomes_work_that_is_not_flying(load):
    duties = "crew,activity,start,end,credit\n1,Sim check,2027-03-03 22:00,2027-03-04 02:30,4:30\n"
    (duty,) = load(MARCH, duties=duties).crew[0].ground_duties
    assert (duty.id, duty.activity, duty.credit, duty.workload, duty.perdiem) == (
        "Sim check",
        "ground",
        4.5,
        0,
        0,
    )
    assert (duty.block_by_day, duty.duty_by_day, duty.last_duty_minutes) == ((0, 0), (2, 2.5), 270)
    assert duty.duties == (Duty(report=2 * DAY + 1320, release=3 * DAY + 150, activity="ground"),)


@pytest.mark.parametrize(
    "table",
    [
        "crew,activity,date,start,end\n1,SIM,2027-03-03,22:00,02:30",
        "Staff No,Duty,Date,From,To\n1,SIM,03MAR27,2200,0230",
        "crew,Code,Start date,Start time,End date,End time\n1,SIM,3 Mar 2027,10:00 PM,4 Mar 2027,2:30 AM",
        "crew,activity,day,start,end\n1,SIM,3,22:00,02:30",
        "crew,activity,Day,Date,Start,End\n1,SIM,Wed,2027-03-03,22:00,02:30+1",
    ],
)
def test_forms_of_times(load, table):
    assert spans(load(MARCH, duties=table + "\n")) == [(2 * DAY + 1320, 3 * DAY + 150)]


def test_dates_alone_are_whole_days_and_rows_outside_the_period_are_kept_in_order(load):
    rows = (
        "1,CRM,14/04/2027,15/04/2027\n1,OFC,02/03/2027 09:00,02/03/2027 17:00\n1,SIM,27/02/2027,27/02/2027\n"
    )
    instance = load(MARCH, duties=HEADER + rows)
    assert spans(instance) == [(-2 * DAY, -DAY), (DAY + 540, DAY + 1020), (44 * DAY, 46 * DAY)]
    assert [each.credit for each in instance.crew[0].ground_duties] == [0, 0, 0]
    assert "row 2, 4: a duty without times counts 24 hours" in instance.notes[0]


@pytest.mark.parametrize("table", [HEADER + "1,CRM,3,4\n", "crew,activity,day,days\n1,CRM,3,2\n"])
def test_day_numbers(load, table):
    assert spans(load(UNDATED, duties=table)) == [(2 * DAY, 4 * DAY)]


def test_codes_say_what_a_duty_is_and_days_off_are_leave(load):
    codes = ("SBY", "ASBY", "RSV", "DHD", "FLT", "OFF", "Maternity leave")
    rows = "".join(f"1,{code},{day},{day}\n" for day, code in enumerate(codes, 2))
    member = load(MARCH, duties=HEADER + rows).crew[0]
    activities = [each.activity for each in member.ground_duties]
    assert activities == ["standby", "airport-standby", "reserve", "deadhead", "ground"]
    assert member.leave == ((6, 6), (7, 7))


def test_times_and_days_follow_a_clock_change(load):
    rows = "1,CRM,2027-03-28,2027-03-28\n1,SIM,2027-03-29 09:00,2027-03-29 10:00Z\n"
    instance = load(MARCH, duties=HEADER + rows, timezone="Europe/Paris")
    assert spans(instance) == [(27 * DAY, 28 * DAY - 60), (28 * DAY + 480, 28 * DAY + 660)]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("3,SIM,4,4", "'3' is not among the crew"),
        ("1,,4,4", "column activity: the cell is empty"),
        (
            "1,SIM,2,9\n1,CRM,3,3",
            "row 3, column activity: 'CRM' overlaps 1's SIM of 2027-03-02 00:00, in row 2",
        ),
        ("1,SIM,2027-03-04 08:00,", "has no end"),
        ("1,SIM,,4", "has no date"),
        ("1,SIM,2027-03-04,2027-03-03", "ends before it begins"),
        ("1,SIM,2027-03-04 08:00,2027-03-04 07:00", "is before the start"),
        ("1,SIM,2027-03-04 08:00Z,2027-03-04 09:00Z", "--timezone"),
        ("1,SIM,2027-03-04,2028-03-04", "the limit is 100"),
        ("1,SIM,03/04/2027,03/04/2027", "--date-order"),
    ],
)
def test_faults(refusal, rows, cause):
    assert cause in refusal(MARCH, duties=f"{HEADER}{rows}\n")


def test_rows_and_frames(load):
    rows = [
        {"crew": 1, "activity": "SIM", "start": datetime(2027, 3, 2), "end": datetime(2027, 3, 2, 4)},
        {"crew": 1, "activity": "CRM", "start": datetime(2027, 3, 4), "end": datetime(2027, 3, 5)},
    ]
    for duties in (rows, pd.DataFrame(rows)):
        assert spans(load(MARCH, duties=duties)) == [(DAY, DAY + 240), (3 * DAY, 5 * DAY)]


def test_a_bundled_instance_and_a_saved_result_take_leave_and_duties(write, tmp_path):
    duties = write(HEADER + "1,SIM,3,3\n", "duties.csv")
    instance = rosterx.load("TA84M", leave=[{"crew": 1, "from": 5, "to": 6}], duties=duties)
    rosterx.solve(instance, iterations=0).save(saved := tmp_path / "result.json")
    later = [{"crew": 1, "date": date(2027, 3, 9)}]
    again = rosterx.load(saved, start="2027-03-01", leave=later, duties=duties)
    assert (again.crew[0].leave, spans(again)) == (((4, 5), (8, 8)), [(2 * DAY, 3 * DAY)])
    anew = rosterx.load(saved, crew=31)
    assert spans(anew) == spans(again)
    assert anew.crew[0].leave == ((4, 5),)
    rosterx.solve(rosterx.load("TA84M", crew=[{"crew": 1, "leave": 2}]), iterations=0).save(saved)
    assert any("The saved leave of 1 is not kept" in note for note in rosterx.load(saved, crew=2).notes)


@pytest.mark.parametrize("option", ["leave", "duties"])
def test_no_output_overwrites_them(load, write, option):
    path = write(text := HEADER + "1,OFF,3,3\n", "mine.csv")
    with pytest.raises(rosterx.InputError, match="input"):
        rosterx.solve(load(MARCH, **{option: path}), iterations=0).save(path)
    assert path.read_text() == text


def test_times_are_local_to_the_members_base(load):
    legs = """pairing,base,from,to,departure,arrival
A,LHR,LHR,LHR,2027-03-01 08:00,2027-03-01 09:00
B,JFK,JFK,JFK,2027-03-20 08:00,2027-03-20 09:00
"""
    duties = HEADER + "".join(f"{who},SIM,2027-03-16 09:00,2027-03-16 12:00\n" for who in "xy")
    crew = load(legs, crew="crew,base\nx,LHR\ny,JFK\n", duties=duties, local_times=True).crew
    (london,), (new_york,) = (each.ground_duties for each in crew)
    assert new_york.start - london.start == 4 * 60
    assert new_york.clock.wall(new_york.start) == 15 * DAY + 9 * 60


def test_credit_is_written_as_other_durations_are(load):
    duties = "crew,activity,day,credit\n1,SIM,3,4.30\n"
    assert load(MARCH, duties=duties, hours="h.mm").crew[0].ground_duties[0].credit == 4.5


def test_times_beside_a_range_of_dates_hold_on_each_date(load):
    table = "crew,course,From date,To date,Start time,End time,credit\n1,CRM,27MAR27,29MAR27,0900,1700,12\n"
    instance = load(MARCH, duties=table, timezone="Europe/Paris", rules="easa")
    assert spans(instance) == [
        (day * DAY + at, day * DAY + at + 480) for day, at in ((26, 540), (27, 480), (28, 480))
    ]
    assert [each.credit for each in instance.crew[0].ground_duties] == [4, 4, 4]


@pytest.mark.parametrize("days", ["2027-03-08,2027-03-12", "2027-03-08 09:00,2027-03-12 17:00"])
def test_a_course_that_is_illegal_for_want_of_times_asks_for_them(load, refusal, days):
    assert "Give each day's times" in refusal(MARCH, duties=f"{HEADER}1,CRM,{days}\n", rules="easa")
    assert len(spans(load(MARCH, duties=f"{HEADER}1,CRM,{days}\n"))) == 1


def test_an_end_under_another_header_is_read_or_refused(load, refusal):
    table = "crew,activity,start,{}\n1,CRM,2027-03-02,2027-03-04\n"
    assert spans(load(MARCH, duties=table.format("Through"))) == [(DAY, 4 * DAY)]
    assert "column 'Fin' holds dates or times" in refusal(MARCH, duties=table.format("Fin"))


def test_an_error_in_the_only_end_is_named(refusal):
    assert "'#N/A' is a spreadsheet error" in refusal(MARCH, duties=HEADER + "1,SIM,2027-03-04 08:00,#N/A\n")


def test_an_evening_in_a_workbook_may_end_at_midnight(load):
    row = {"crew": 1, "activity": "SIM", "start": datetime(2027, 3, 2, 20), "end": datetime(2027, 3, 3)}
    assert spans(load(MARCH, duties=[row])) == [(DAY + 1200, 2 * DAY)]


@pytest.mark.parametrize("name", ["Holiday standby", "Sick passenger training"])
def test_work_with_a_word_of_absence_in_its_name_is_work(load, name):
    member = load(MARCH, duties=f"{HEADER}1,{name},2027-03-02 18:00,2027-03-02 23:00\n").crew[0]
    assert (member.leave, len(member.ground_duties)) == ((), 1)
