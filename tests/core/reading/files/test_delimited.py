"""Text without quotation marks is split by a shortcut, which must give what the csv module does."""

import csv
import io
import random

import pytest

from rosterx import InputError
from rosterx._reading.files import delimited

ODDITIES = [" ", '"a,\nb"', "\n", "\r", "\r\n", ",", ",\n,", "\x0b", "\u2028", "é", "\0", "\t"]


@pytest.mark.parametrize("delimiter", [",", "\t", " "])
@pytest.mark.parametrize("width", [1, 2, 5])
def test_rows_are_those_of_the_csv_module(monkeypatch, delimiter, width):
    monkeypatch.setattr(delimited, "_CHARACTERS_AT_ONCE", 40)
    for seed in range(300):
        draw = random.Random(seed)
        cells = [[draw.choice(["", "x", "1.5"]) for _ in range(width)] for _ in range(30)]
        for _ in range(seed % 3):
            draw.choice(cells)[draw.randrange(width)] = draw.choice(ODDITIES).replace(",", delimiter)
        ending = draw.choice(["\n", "\r\n"])
        text = ending.join(map(delimiter.join, cells)) + draw.choice(["", ending])
        expected = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        assert list(delimited._by_column(text, delimiter, "file")) == list(expected), repr(text)


def test_a_long_row_cannot_make_up_for_a_short_one():
    assert list(delimited._by_column("a,b\nc,d\ne\nf,g,h\n", ",", "file"))[2:] == [["e"], ["f", "g", "h"]]


def test_an_open_quotation_mark_is_named_by_its_row_after_many_plain_ones():
    with pytest.raises(InputError, match="row 9001: a quotation mark"):
        delimited._by_column("a,b\n" * 9000 + 'c,"d\n' + "a,b\n", ",", "file")
