import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from engine.core.result import ResultColumn, ResultTable
from engine.report.blocks import TEXT_WIDTH
from engine.report.cells import Printed, printed_columns
from engine.report.composer import Composer
from engine.report.grids import grids
from engine.report.tables import with_repeats_closed_up

of = ResultColumn.of


def table(*columns):
    return ResultTable("t", "Title", columns)


def cells(*columns, as_entered=False):
    printed = printed_columns(table(*columns), len(columns[0].cells), as_entered)
    return {one.heading: one.cells for one in printed}


def test_the_ends_of_an_interval_share_a_column():
    ends = of("b_q05", "Low", [1.5, np.nan]), of("b_q95", "High", [2.5, np.nan])
    assert cells(*ends) == {"90% interval": ("1.500–2.500", "–")}
    ends = of("q05", "Low", [-1.5]), of("q95", "High", [2.5])
    assert cells(*ends) == {"90% interval": ("-1.500 to 2.500",)}


def test_years_have_no_comma_and_small_values_keep_their_digits():
    printed = cells(of("year", "Year", [1984, 1985]), of("f", "F", [0.00123, 12.0]))
    assert printed == {"Year": ("1984", "1985"), "F": ("0.0012", "12.0000")}


def test_data_keep_every_digit_that_was_typed():
    assert cells(of("c", "C", [40318.125, 2.0]), as_entered=True)["C"] == ("40,318.125", "2.000")


def test_years_with_the_same_values_share_a_row():
    same = table(of("year", "Year", range(2000, 2006)), of("m", "M", [0.2] * 5 + [0.3]))
    assert cells(*with_repeats_closed_up(same).columns, as_entered=True) == {
        "Years": ("2000–2004", "2005"),
        "M": ("0.2", "0.3"),
    }


def test_each_part_of_a_wide_table_has_the_survey_and_the_year():
    ages = (of(str(age), f"Age {age}", [123456.0, 2.0], "thousands") for age in range(20))
    page = Composer()
    page.table(table(of("survey", "Survey", ["A", "B"]), of("year", "Year", [2000, 2001]), *ages))
    assert len(page.blocks) > 1
    assert all(part.headings[:2] == ("Survey", "Year") for part in page.blocks)
    assert [name for part in page.blocks for name in part.headings[2:]] == [
        f"Age {age}" for age in range(20)
    ]
    assert page.blocks[0].title.startswith("Table 1. Title (thousands) (part 1")


@given(st.data(), st.integers(1, 25), st.integers(1, 45))
def test_any_table_fits_the_page_and_loses_no_cell(data, width, length):
    kinds = st.tuples(st.booleans(), st.integers(0, 60), st.integers(0, 40))
    columns = [
        Printed(
            f"{place} " + "head " * (heading // 5),
            tuple(
                f"{place}.{row}." + ("9" * (size // 5) if numeric else "w " * size)
                for row in range(length)
            ),
            numeric,
        )
        for place, (numeric, size, heading) in enumerate(
            data.draw(st.lists(kinds, min_size=width, max_size=width))
        )
    ]
    parts = grids(columns)
    assert all(sum(part.widths) <= TEXT_WIDTH + 1e-6 for part in parts)
    shown = {cell for part in parts for row in part.rows for cell in row}
    assert shown - {""} == {cell for column in columns for cell in column.cells}
