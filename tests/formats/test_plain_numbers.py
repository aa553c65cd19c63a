"""The compiled parser gives what Arrow gives, or leaves the block to it."""

import sys

import numpy as np
import pytest

from gaitmill.formats.text import delimited, plain_numbers
from gaitmill.formats.text.plain_numbers import is_worth_compiling, parse_plain
from gaitmill.layouts.read import read_file


def random_cell(rng):
    digits = "".join(map(str, rng.integers(10, size=rng.integers(1, 16))))
    mark = rng.integers(len(digits) + 2)
    return "-" * rng.integers(2) + (
        f"{digits[:mark]}.{digits[mark:]}" if mark <= len(digits) else digits
    )


@pytest.mark.parametrize(("delimiter", "decimal", "end"), [(",", ".", "\n"), (";", ",", "\r\n")])
def test_every_decimal_of_up_to_15_digits_is_rounded_as_python_rounds_it(delimiter, decimal, end):
    rng = np.random.default_rng(0)
    rows = [[random_cell(rng) for _ in range(3)] for _ in range(2000)] + [["-0", "-0.0", "0"]]
    text = end.join(delimiter.join(cell.replace(".", decimal) for cell in row) for row in rows)
    parsed = parse_plain(text.encode(), delimiter, decimal, 3, [0, 1, 2])
    assert parsed.T.tobytes() == np.array([list(map(float, row)) for row in rows]).tobytes()


def test_empty_cells_are_missing_and_other_columns_may_hold_text():
    parsed = parse_plain(b"1,walk,\n,,2.5\n", ",", ".", 3, [0, 2])
    np.testing.assert_array_equal(parsed, [[1, np.nan], [np.nan, 2.5]])


@pytest.mark.parametrize(
    "row",
    [
        *("1e3,a,2", "+1,a,2", " 1,a,2", "-,a,2", ".,a,2", "1.2.3,a,2", "1-,a,2", "nan,a,2"),
        *("1234567890123456,a,2", '1,"a",2', "1,a\rb,2", "1,a", "1,a,2,3", "1,a,2\r3", ""),
    ],
)
def test_anything_else_is_left_to_arrow(row):
    for text in (f"{row}\n1,a,2\n", f"1,a,2\n{row}\n"):
        assert parse_plain(text.encode(), ",", ".", 3, [0, 2]) is None


def test_a_process_compiles_only_after_many_bytes(monkeypatch):
    monkeypatch.setattr(plain_numbers, "_bytes_seen", 0)
    assert [is_worth_compiling(60_000_000) for _ in range(3)] == [False, False, True]


def test_without_numba_arrow_reads_everything(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.setattr(plain_numbers, "_compiled", plain_numbers._compiled.__wrapped__)
    assert parse_plain(b"1,2\n", ",", ".", 2, [0, 1]) is None


@pytest.mark.parametrize(
    "name",
    [
        "gaitpdb/GaCo01_01.txt",
        "hugadb/HuGaDB_v2_various_01_04.txt",
        "stroke-imu/MR001_FBIC_leftfoot.txt",  # with an empty column
    ],
)
def test_real_files_read_the_same_with_either_parser(data, monkeypatch, name):
    monkeypatch.setattr(delimited, "is_worth_compiling", lambda _: False)
    by_arrow = read_file(data / name)
    monkeypatch.setattr(delimited, "is_worth_compiling", lambda _: True)
    monkeypatch.delattr(delimited, "_parse")
    compiled = read_file(data / name)
    assert compiled.findings == by_arrow.findings
    for one, other in zip(compiled.channels, by_arrow.channels, strict=True):
        np.testing.assert_array_equal(one.values, other.values, strict=True)
