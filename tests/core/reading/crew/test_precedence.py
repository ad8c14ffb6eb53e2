"""The crew's seniority and prior satisfaction."""

import pytest

PAIRINGS = "pairing,date,days,block\nA,2027-03-01,1,5\n"
WISH = "crew,wish,pairing\na,fly,A\n"


def crew(header, *cells):
    return "\n".join([f"crew,{header}", *(f"{id},{cell}" for id, cell in zip("abc", cells, strict=True))])


@pytest.mark.parametrize(
    ("header", "cells", "expected", "note"),
    [
        ("seniority", ["12", "3", "#7"], [12, 3, 7], None),
        ("Seniority No", ["1", "", "2"], [1, None, 2], "No seniority is given for b"),
        ("seniority", ["1", "high", "2"], [1, None, 2], "in row 3: 'high' is not a whole number"),
        ("seniority", ["junior", "senior", "#N/A"], [None] * 3, "gives no seniority in row 2, 3, 4"),
        ("seniority", ["2", "1", "2"], [2, 1, 2], "is the senior: a = c"),
        ("seniority", ["12.5", "3", "7"], [None] * 3, "a length of service"),
        ("Seniority (years)", ["12", "3", "7"], [None] * 3, "a length of service"),
        ("Seniority date", ["2015-03-04", "2001-12-30", "2015-03-05"], [2, 1, 3], None),
        ("Hire date", ["25/03/2015", "01/04/98", "01/04/2015"], [2, 1, 3], None),
        ("Hire date", ["03/04/2015", "04/03/2015", "01/01/2010"], [None] * 3, "--date-order"),
        ("Hire date", ["03/04/2015", "04/03/2016", "01/01/2010"], [2, 3, 1], None),
        ("joins", ["", "2027-03-01", ""], [None] * 3, None),
        ("joins,Hired", [",2020-01-01", "2027-03-01,2027-02-01", ",2010-01-01"], [2, 3, 1], None),
    ],
)
def test_seniority_is_noted_only_with_requests(load, header, cells, expected, note):
    plain, wishing = (load(PAIRINGS, crew=crew(header, *cells), requests=each) for each in (None, WISH))
    assert [each.seniority for each in plain.crew] == expected
    assert plain.crew[0].extra.get(header.split(",")[-1], "") == cells[0].split(",")[-1]
    more = [each for each in wishing.notes if each not in plain.notes]
    assert any(note in each for each in more) if note else not more


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["0.25", "1", ""], [0.25, 1, None]),
        (["25%", "0.5", "0"], [0.25, 0.5, 0]),
        (["25", "1", "100"], [0.25, 0.01, 1]),
        (["-1", "good", "nan"], [None] * 3),
    ],
)
def test_prior_satisfaction(load, cells, expected):
    instance = load(PAIRINGS, crew=crew("Prior satisfaction", *cells))
    assert [each.prior_satisfaction for each in instance.crew] == expected
