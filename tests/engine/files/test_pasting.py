import pytest

from engine.files.pasting import has_headings, parse_block
from engine.files.reading import Ambiguity
from engine.files.tabular.numerals import parse_cell
from engine.methods import get_method

SERIES, CATCH_AT_AGE = (get_method(name).tables[0] for name in ("two-step", "xsa"))


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("1990\t0,435\r\n1991\t1,234\r\n", [[1990, 1991], [0.435, 1.234]]),
        ("0,435\n1,5\n", [[0.435, 1.5]]),
        ("CPUE\n0,435\nlost\n", [["CPUE", 0.435, "lost"]]),
        ("40 318\n1 300\n", [[40318, 1300]]),
        ("1977,37095\n1978,48404\n", [[1977, 1978], [37095, 48404]]),
        ("1990 5.5 7\n1991 6.5 8\n", [[1990, 1991], [5.5, 6.5], [7, 8]]),
        ("1\n\n3\n", [[1, None, 3]]),
        ("\t2\n3\t\n", [[None, 3], [2, None]]),
        ("Smith, John", [["Smith, John"]]),
        ('"two\nlines"\t5\n', [["two\nlines"], [5]]),
    ],
)
def test_a_block_keeps_its_shape(text, columns):
    assert [column.cells() for column in parse_block(text).columns] == columns


def test_a_block_in_doubt_needs_an_answer():
    with pytest.raises(Ambiguity):
        parse_block("1,234\n2,345\n")
    assert parse_block("1,234\n", ",").columns[0].cells() == [1.234]


@pytest.mark.parametrize(
    ("text", "spec", "is_table"),
    [
        ("Año\tCaptura\n1990\t5\n", SERIES, True),
        ("\t1990\t1991\nLongline\t5\t6\n", SERIES, True),
        ("1990\t5\n1991\t6\n", SERIES, False),
        ("\t1\t2\t3\n1990\t5\t6\t7\n", CATCH_AT_AGE, True),
        ("1\t2\t3\n5\t6\t7\n", CATCH_AT_AGE, False),
        ("trawl\tnorth\nseine\tsouth\n", SERIES, False),
    ],
)
def test_tells_a_table_from_cells(text, spec, is_table):
    assert has_headings(text, spec) == is_table


@pytest.mark.parametrize(
    ("text", "decimal", "cell"),
    [(" 0,435 ", ",", 0.435), ("0,435", ".", "0,435"), ("007", ".", "007"), ("'5", ".", "5")],
)
def test_a_typed_cell(text, decimal, cell):
    assert parse_cell(text, decimal) == cell
