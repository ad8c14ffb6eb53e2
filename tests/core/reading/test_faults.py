"""Bad input gets one message that places every fault."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import rosterx
from rosterx._reading.files import delimited

DAYS = "pairing,day,days,block_hours,workload,perdiem\n"
GOOD = DAYS + "a,1,1,1,1,1\n"


def test_faults_of_all_files_come_together_each_with_its_place(refusal):
    message = refusal(
        DAYS + "a,1,1,1,1,1\n\na,0,1.5,-2,inf,\nb,1,1,1,#REF!,1,5\nc,1,1,1,#REF!,1\na,1,1,1,1,1\n",
        crew="crew,fte\nx,50\nx,1\n",
        rules="thia",
    )
    for expected in (
        "pairings.csv, row 7, column pairing: 'a' is a duplicate of row 2.",
        "row 4, column day: '0' is not a whole number",
        "row 4, column days: '1.5' is not a whole number",
        "row 4, column block_hours: '-2' is negative.",
        "row 4, column workload: 'inf' is not a finite number.",
        "row 4, column perdiem: the cell is empty.",
        "row 5: '5' lies beyond the last header",
        "row 6, column workload: '#REF!' is a spreadsheet error.",
        "crew.csv, row 2, column fte: '50'",
        "crew.csv, row 3, column crew: 'x' is a duplicate",
        "Did you mean thai",
    ):
        assert expected in message
    assert message.startswith("11 faults")


def test_faults_of_legs(refusal):
    message = refusal(
        "pairing,base,departure,arrival\n"
        "A,BKK,2026-03-01 08:00,2026-03-01 07:00\n"
        "B,BKK,2026-03-01 08:00,2026-03-01 10:00\n"
        "B,BKK,2026-03-01 09:59,2026-03-01 11:00\n"
        "C,HKT,2026-03-01 08:00,2026-03-01 10:00\n"
        "D,BKK,2026-03-01 08:00,2206-03-01 10:00\n"
        "E,BKK,2026-03-01 08:00,2027-03-01 10:00\n",
        crew="crew,base\nx,bkk\n",
    )
    for expected in (
        "row 2, column arrival: '2026-03-01 07:00' is before the departure",
        "row 4, column departure: '2026-03-01 09:59' overlaps the same pairing's leg of row 3",
        "row 5, column base: 'HKT' is a base with no crew",
        "row 6, column arrival: '2206-03-01 10:00' lies 65,743 days from",
        "row 7, column arrival: '2027-03-01 10:00' is 365 days after",
    ):
        assert expected in message
    assert message.startswith("5 faults")


def test_block_time_that_fits_in_no_form_is_caught(refusal):
    table = "pairing,start,end,block\nA,2026-03-01 08:00,2026-03-01 18:00,48\n"
    assert "'48' is more than the 10 hours from start to end" in refusal(table)


def test_a_column_that_is_wrong_throughout_does_not_hide_the_rest(refusal):
    message = refusal(DAYS + "".join(f"{n},1,1,x,1,1\n" for n in range(500)) + "z,1,1,1,-1,1\n")
    assert "'-1' is negative" in message
    assert message.endswith("... and 485 more.")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (DAYS, "has no pairings"),
        (GOOD + '"b,1,1,1,1,1\nc,1,1,1,1,1\n', "row 3: a quotation mark"),
        (b"PK\x03\x04 cut short", "is damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "is damaged"),
        (b"%PDF-1.7\n\xe2\xe3", "is not a table"),
        ("pairing,departure\na,1\n", "no column for arrival"),
    ],
)
def test_files_that_hold_no_table(refusal, write, content, cause):
    assert cause in refusal(write(content))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"crew": None}, "with --crew"),
        ({"crew": "0"}, "--crew must be a whole number from 1"),
        ({"crew": 10**9}, "to 200,000"),
        ({"crew": "absent.csv"}, "Cannot read the crew file absent.csv"),
        ({"days": 10**6}, "--days must be a whole number from 1 to 1,100"),
        ({"start": "03/04/2026"}, "--start must be a date"),
        ({"timezone": "Asia/Bankok"}, "Did you mean Asia/Bangkok"),
        ({"encoding": "thai-ish"}, "Unknown --encoding"),
        ({"decimal": "x"}, "point or comma"),
        ({"perdiem_rate": float("nan")}, "--perdiem-rate must be"),
        ({"pins": {"a": "1"}}, "must be a path, rows or a data frame"),
    ],
)
def test_bad_options(refusal, options, cause):
    assert cause in refusal(GOOD, **options)


def test_a_mistyped_name_gets_the_near_ones(refusal):
    assert "Did you mean TA84M?" in refusal("ta84")
    assert "Cannot read the pairings file absent.csv" in refusal("absent.csv")


def test_limits_on_size(refusal, write, monkeypatch):
    with open(huge := write(b""), "wb") as file:
        file.truncate(2_000_000_001)
    assert "larger than 2 GB" in refusal(huge)
    assert "'9999999' is not a whole number from 1 to 1,100" in refusal(DAYS + "a,9999999,1,1,1,1\n")
    monkeypatch.setattr(delimited, "MAX_ROWS", 1)
    assert "more than 1 rows" in refusal(GOOD)


TABLES = [
    (DAYS.strip() + ",needs,block_by_day", "a,1,2,3,4,5,Y:1,1 2"),
    ("pairing,start,end,block_hours,last_duty_hours", "a,2026-03-01 08:00,2026-03-02 09:00,5,6"),
    ("pairing,date,departure,arrival,deadhead", "a,2026-03-01,08:00,09:00,no"),
    ("pairing,departure,arrival", "a,2026-03-01 08:00,2026-03-01 09:00"),
]
PIECES = [
    *"0123456789-:./, +e",
    "2026-03-01",
    "24:00",
    "Z",
    "mar",
    "1e999",
    "99999",
    "๑",
    "²",
    "nan",
    "h",
    "%",
]
CELLS = st.lists(st.sampled_from(PIECES), max_size=6).map("".join) | st.floats() | st.none() | st.datetimes()


@settings(max_examples=400, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.sampled_from(TABLES), st.integers(0, 7), CELLS, CELLS, st.sampled_from([None, "Europe/Paris"]))
def test_any_cell_gives_a_sound_instance_or_a_message(table, place, cell, leave, zone):
    headers, cells = (line.split(",") for line in table)
    row = dict(zip(headers, cells, strict=True)) | {headers[place % len(headers)]: cell}
    for crew in (1, [{"crew": "x", "leave": leave}]):
        try:
            instance = rosterx.load([row], crew=crew, timezone=zone)
        except rosterx.InputError:
            continue
        (pairing,) = instance.pairings
        assert 0 <= pairing.start < pairing.end <= instance.days * 1440
        assert len(pairing.block_by_day) == pairing.last_day - pairing.first_day + 1
