"""Number formats are decided from the whole file, and never guessed."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.files.reading import Ambiguity
from engine.files.tabular import delimited, fast_block
from engine.files.tabular.fast_block import BlockReader
from engine.files.tabular.grid import Vocabulary
from engine.files.tabular.numerals import number, parse_cell
from tests.engine.files.tabular.support import HEADINGS


def series(*catches, effort="10", separator=";"):
    rows = [f"{1990 + row},{{}},{{}}\n".replace(",", separator) for row in range(len(catches))]
    filled = (row.format(catch, effort) for row, catch in zip(rows, catches, strict=True))
    return HEADINGS.replace(",", separator) + "".join(filled)


@pytest.mark.parametrize(
    ("written", "values"),
    [
        (["0,435", "1,234"], [0.435, 1.234]),
        (["1,234", "1,234,567"], [1234, 1234567]),
        (["1.234", "1.234,5"], [1234, 1234.5]),
        (["1,234", "12 345"], [1.234, 12345]),
        (["1'234.5", "12,34,567"], [1234.5, 1234567]),
        (["1,5E+03", "−2,5"], [1500, -2.5]),
        (["１２．５", "٣"], [12.5, 3]),
        (["NA", "5", "n/a", "-", "..", "#N/A"], [None, 5, None, None, None, None]),
        (["12 t", "7.5 t"], [12, 7.5]),
        (
            ["31O27", "<1", "10³", "inf", "5", "6", "7", "8"],
            ["31O27", "<1", "10³", "inf", 5, 6, 7, 8],
        ),
    ],
)
def test_reads_a_column(imported, written, values):
    assert imported(series(*written)).cells["catch"] == values


def test_another_column_settles_the_mark(imported):
    assert imported(series("1,234", effort="0,5")).cells["catch"] == [1.234]
    assert imported(series("1,234", effort="0.5")).cells["catch"] == [1234]


def test_a_plain_csv_file_is_not_questioned(imported):
    assert imported(series("1", "1.234", "2.345", separator=",")).cells["catch"] == [
        1,
        1.234,
        2.345,
    ]


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        (series("1,234", "987"), 1234, 1.234),
        (series("1.234", "987"), 1.234, 1234),
        (series('"1,234"', "987", separator=","), 1234, 1.234),
        (series("1.234", "987", separator=","), 1.234, 1234),
    ],
)
def test_asks_where_the_file_does_not_say(imported, text, point, comma):
    with pytest.raises(Ambiguity, match=r"“1.234” in row 2.*--decimal point or --decimal comma"):
        imported(text)
    assert imported(text, decimal=".").cells["catch"][0] == point
    assert imported(text, decimal=",").cells["catch"][0] == comma


@pytest.mark.parametrize("stray", ["13.125", "13.5"])
def test_a_point_among_decimal_commas_is_not_taken_for_thousands(imported, stray):
    text = series("12,5", stray, "14,25")
    with pytest.raises(Ambiguity, match=f"two ways: “{stray}” in row 3") as caught:
        imported(text)
    assert [value for value, _ in caught.value.answers] == [".", ",", "both"]
    assert imported(text, decimal="both").cells["catch"] == [12.5, float(stray), 14.25]
    assert imported(text, decimal=",").warnings


@pytest.mark.parametrize(("last", "value"), [("0,5", 1.234), ("0.5", 1234)])
def test_the_last_row_of_a_large_file_settles_the_first(imported, monkeypatch, last, value):
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 2**12)
    text = "year;catch;effort\n" + "2000;1,234;7\n" * 3000 + f"2000;{last};7\n"
    assert imported(text, "standardize").cells["catch"] == [value] * 3000 + [0.5]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_large_file_is_read_exactly(imported, monkeypatch, line_end):
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 2**13)
    random, count = np.random.default_rng(1), 6000
    names = ["A", "007", "São Tomé", "a, b", "x" * 17, "x" * 16 + "y", "long name " * 6 + "end"]
    truth = {
        "vessel": [names[one] for one in random.integers(0, len(names), count)],
        "catch": random.lognormal(0, 9, count).tolist(),
        "effort": random.uniform(-9, 900, count).round(1).tolist(),
    }
    truth["effort"][4000] = None
    lines = [
        f'"{v}",{c!r},{"NA" if e is None else e}' for v, c, e in zip(*truth.values(), strict=True)
    ]
    lines[3000:3000] = ["", "# second half"]
    text = line_end.join(["vessel,catch,effort", *lines, "Source: logbooks"])
    assert imported(text, "standardize").cells == truth


def test_serial_numbers_and_a_total_among_them_are_read_as_few_would_be(imported, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 2**12)
    monkeypatch.setattr(fast_block, "_MANY_WORDS", 0)
    trips = [f"{('T', 'Pêche n°', 'a b')[row % 3]}{row % 2900}" for row in range(3000)]
    rows = [f"{trip},{row % 7 + 1},2" for row, trip in enumerate(trips)]
    total = f"Total 1,{sum(row % 7 + 1 for row in range(3000))},6000"
    text = "\n".join(["trip,catch,effort", *rows, total, ""])
    assert imported(text, "standardize").cells["trip"] == trips


def test_long_fractions_are_rounded_as_python_rounds_them():
    random = np.random.default_rng(2)
    values = random.lognormal(0, 6, 20_000).tolist()
    # Halfway between two floats, a wrong last bit is likeliest.
    ties = [(Fraction(one) + Fraction(math.nextafter(one, math.inf))) / 2 for one in values]
    cells = ["4503599627370496.5", "4503599627370497.5", "0.0000000000000012"]
    for value, digits in zip([*values, *ties], random.integers(16, 21, 40_000), strict=True):
        decimals = max(int(digits) - len(str(int(value))), 1)
        text = str(round(Fraction(value) * 10**decimals)).zfill(decimals + 1)
        cells.append(f"{text[:-decimals]}.{text[-decimals:]}")
    reader = BlockReader(";", ".", Vocabulary(), len(cells))
    [read] = reader.read(memoryview("".join(f"{cell}\n" for cell in cells).encode())).numbers
    is_read = ~np.isnan(read)
    assert is_read.sum() >= len(cells) - 2
    assert (read == np.array(list(map(float, cells))))[is_read].all()


@settings(max_examples=150)
@given(
    st.lists(
        st.lists(st.text("0123456789.,-eE+a", max_size=20), min_size=1), min_size=1, max_size=3
    ),
    st.sampled_from(".,"),
)
def test_the_fast_path_agrees_with_the_slow_one(blocks, decimal):
    vocabulary = Vocabulary()
    # Room for so few rows makes cells clash in the memory.
    reader = BlockReader(";", decimal, vocabulary, rows=2)
    for cells in blocks * 2:
        block = reader.read(memoryview("".join(f"{cell};x\n" for cell in cells).encode()))
        for cell, value, code in zip(cells, block.numbers[0], block.codes[0], strict=True):
            if math.isnan(value):
                assert vocabulary.words[code] == cell
            else:
                assert (value, code) == (parse_cell(cell, decimal), 0)


@pytest.mark.parametrize(
    "text", ["1,23", "12,3456", "0,435", "1,234,56", "1.2.3", "1e999", "1_000"]
)
def test_thousands_marks_must_stand_in_their_places(text):
    assert math.isnan(number(text, "."))
