import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rosterx import csv_bytes
from rosterx._base.csv_text import guard, unguard


@pytest.mark.parametrize("text", ["=1+1", "+66", "-5", "@SUM(A1)", "\t=1", "\r=1", "  =1", "\uff1d1"])
def test_what_a_spreadsheet_would_run_is_guarded(text):
    assert guard(text) == "'" + text


@pytest.mark.parametrize("text", ["", "0001", "O'Brien", "'t Hart", "a=b", "สมชาย"])
def test_other_text_is_left_alone_both_ways(text):
    assert guard(text) == unguard(text) == text


@settings(derandomize=True, max_examples=300)
@given(st.text("'=+-@ \t\r\na1", max_size=5))
def test_unguard_undoes_guard(text):
    assert unguard(guard(text)) == text


def test_csv_guards_text_but_not_negative_numbers():
    rows = csv.reader(io.StringIO(csv_bytes([["-5", -5, None, "a,\nb"]]).decode()))
    assert list(rows) == [["'-5", "-5", "", "a,\nb"]]


def test_csv_has_a_byte_order_mark_only_where_excel_needs_one():
    assert csv_bytes([["ก"]]) == "\ufeffก\r\n".encode()
    assert csv_bytes([["a"]]) == b"a\r\n"
