"""Lists of dates that give a month or a year once."""

import pytest

OPERATING = 'pairing,dates,days,block\nA,"{}",1,5\n'
WINTER = "pairing,date,days,block\nA,2026-12-01,1,5\nB,2027-03-31,1,5\n"


@pytest.mark.parametrize(
    ("cell", "dates"),
    [
        ("1,8,15 Mar 2027", "2027-03-01 2027-03-08 2027-03-15"),
        ("1st-2nd & 8th March 2027", "2027-03-01 2027-03-02 2027-03-08"),
        ("Feb 27, 28, Mar 2, 2027", "2027-02-27 2027-02-28 2027-03-02"),
        ("28FEB, 01MAR27", "2027-02-28 2027-03-01"),
        ("31 Dec - 1 Jan 2027", "2026-12-31 2027-01-01"),
        ("1 Mar 2027; 3, 5 Mar 2027", "2027-03-01 2027-03-03 2027-03-05"),
    ],
)
def test_as_operating_dates_and_as_leave(load, cell, dates):
    assert [each.id for each in load(OPERATING.format(cell)).pairings] == [
        f"A@{day}" for day in dates.split()
    ]
    instance = load(WINTER, leave=[{"crew": 1, "dates": cell}])
    days = [day for first, last in instance.crew[0].leave for day in range(first, last + 1)]
    assert list(map(instance.day_label, days)) == dates.split()


@pytest.mark.parametrize("cell", ["1, 8, 15 Mar", "28-3 Mar 2027", "1, 31 Feb 2027", "1-3-5, 9 Mar 2027"])
def test_what_gives_no_dates_is_refused(refusal, cell):
    assert f"'{cell}'" in refusal(OPERATING.format(cell))
