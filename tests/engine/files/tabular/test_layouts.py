"""A file as people save it gives the clean table, or a message that names the cause."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from engine.core.bundled import data_path
from engine.core.errors import InputError
from tests.engine.files.tabular.support import AS_SAVED, CLEAN, HEADINGS, ROWS, Imported

PLAIN = HEADINGS + ROWS
ACROSS = "Catch,100,120,130,90\nEffort,10,12,14,11\n"
SAME_AS_CLEAN = {
    "semicolons": PLAIN.replace(",", ";"),
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": PLAIN.replace(",", " "),
    "aligned": PLAIN.replace(",", "     "),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "declared separator": "sep=;\n" + PLAIN.replace(",", ";"),
    "Markdown": "".join(
        f"| {line.replace(',', ' | ')} |\n" for line in (HEADINGS + "---,---,---\n" + ROWS).split()
    ),
    "whole lines in quotes": "".join(f'"{line}"\n' for line in PLAIN.split()),
    "margins": ",,,,\n" + "".join(f",{line},\n" for line in PLAIN.split()) + ",,,,\n",
    "R's row names": '"","year","catch","effort"\n'
    + "".join(f'"{row}",{line}\n' for row, line in enumerate(ROWS.split(), 1)),
    "title with a number": "Table 3,2019\nAlbacore,,\n\n" + PLAIN,
    "title as wide as the table": "Stock,Region,Author\nAlbacore,South,Fisheries\n\n" + PLAIN,
    "title of numbers": "Stock code,27,2019\n" + PLAIN,
    "units": HEADINGS + ",t,1000\n" + ROWS,
    "dashes for units": HEADINGS + ",-,-\n" + ROWS,
    "headings over two rows": "Year,Total,Fishing\n,catch,effort\n" + ROWS,
    "headings in two languages": "Año,Captura,Esfuerzo\nYear,Catch,Effort\n" + ROWS,
    "synonyms": "Yr,Landings,EFFORT\n" + ROWS,
    "long headings": "Fishing season,Reported landings (mt),Days fished\n" + ROWS,
    "unknown word for year": "Mwaka,catch,effort\n" + ROWS,
    "repeated headings": PLAIN.replace("1992", HEADINGS + "1992"),
    "newest first": HEADINGS + "\n".join(reversed(ROWS.split())),
    "total": PLAIN + "Total,440,47\n",
    "total with no label": PLAIN + ",440,47\n",
    "statistics": PLAIN + "Mean 1990-1993,110,12\nSD,17,1.5\nMax,130,14\n",
    "footnote marks": PLAIN.replace("1993", "1993¹").replace("130", "130*") + "* provisional\n",
    "remark on a year": PLAIN.replace("1993", "1993 (prov.)"),
    "footnote with a year": PLAIN + "1993 data are provisional\n",
    "footnote with commas": PLAIN + "\nData from FAO,2019\nSource: yearbook, 2019, table 3\n",
    "years across": "Year,1990,1991,1992,1993\n" + ACROSS,
    "years across, with no corner": "Title\n,1990,1991,1992,1993\n" + ACROSS + "Source: us\n",
    "years across, the last marked": "Year,1990,1991,1992,1993*\n" + ACROSS,
    "seasons across": "Season,1990/91,1991/92,1992/93,1993/94\n" + ACROSS,
    "years across, with totals": "Year,1990,1991,1992,1993,Total\n" + ACROSS.replace("\n", ",5\n"),
}


@pytest.mark.parametrize("text", SAME_AS_CLEAN.values(), ids=SAME_AS_CLEAN)
def test_gives_the_clean_table(imported, text):
    result = imported(text)
    assert result.cells == CLEAN
    assert not result.warnings


@pytest.mark.parametrize(
    "name",
    ["french-excel.csv", "unicode-text.txt", "years-across.csv", "with-title-and-total.xlsx"],
)
def test_the_albacore_series_as_offices_save_it(name):
    clean, saved = Imported(data_path("albacore/1967-2002.csv")), Imported(AS_SAVED / name)
    assert saved.cells["year"] == clean.cells["year"]
    assert saved.cells["catch"] == clean.cells["catch"]
    ratios = saved.table["effort"].numbers / clean.table["effort"].numbers
    assert ratios == pytest.approx(1e-6 if "million" in saved.table["effort"].unit else 1)


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data())
def test_habits_in_any_combination(imported, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    quarters = st.lists(st.integers(1, 4_000_000), min_size=5, max_size=5)
    catch, effort = ([0.25, *(one / 4 for one in data.draw(quarters))] for _ in range(2))
    decimal, thousands = pick(
        (".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\xa0")
    )

    def written(number):
        return f"{number:,.2f}".translate({ord(","): thousands, ord("."): decimal})

    years = list(range(1990, 1996))
    rows = [[str(y), written(c), written(e)] for y, c, e in zip(years, catch, effort, strict=True)]
    headings = pick(["Año", "Captura (t)", "Esfuerzo"], ["YR", "Landings", "effort "])
    rows = [headings, *pick(rows, rows[::-1])]
    if pick(False, True):
        rows.append(["Total", written(sum(catch)), written(sum(effort))])
    if pick(False, True):
        rows = [list(row) for row in zip(*rows, strict=True)]
    else:
        rows[3:3] = pick([], [[]])
        rows[1:1] = pick([], [["", "t", "days"]])
    rows = pick([], [["Pêche 1990-1995"], []]) + rows + pick([], [[], ["Source: yearbook"]])
    separator, margin = pick(",", ";", "\t"), pick([], [""])
    lines = [separator.join(f'"{c}"' if separator in c else c for c in margin + r) for r in rows]
    content = pick("\n", "\r\n").join(lines).encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252"))
    assert imported(content).cells == {"year": years, "catch": catch, "effort": effort}


def test_says_what_it_skipped(imported):
    notes = imported("Albacore\n" + PLAIN + "Total,440,47\n\nSource: yearbook\n").notes
    assert "(row 1 of the file): “Albacore”" in notes["title-skipped"].text
    assert "(row 7 of the file): “Total 440 47”" in notes["totals-skipped"].text
    assert "“Source: yearbook”" in notes["footnotes-skipped"].text


@pytest.mark.parametrize("top", ["Catch (t)", "Catch [t]", "Catch（t）", "catch_t", '"Catch, t"'])
def test_units_in_headings(imported, top):
    assert imported(f"year,{top},effort\n{ROWS}").table["catch"].unit == "t"


def test_two_columns_are_not_one_with_decimal_commas(imported):
    text = "# Exported: 2024-11-19\nyear,catch\n1977,37095\n1979,48404\n1980,1\n1981,2\n1982,3\n"
    assert imported(text, "standardize", "totals").cells["year"][:2] == [1977, 1979]


def test_a_gap_in_aligned_text_stays_in_its_column(imported):
    text = "Year   Catch (t)   Effort\n1990      40 318       10\n1991                   12\n"
    assert imported(text).cells == {
        "year": [1990, 1991],
        "catch": [40318, None],
        "effort": [10, 12],
    }


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (PLAIN + "1994,9", "short-rows"),
        (PLAIN + "1994,-999,5\n", "possible-missing-code"),
        ("year,catch,effort,note\n1990,12,5,10\n1991,13,12,\n", "stray-numbers"),
        (PLAIN + "\nboat,price,value\nA,1,2\n", "second-table"),
        (HEADINGS + '1990,"1,2\n1991,3,4\n1992,5",6\n', "rows-in-quotes"),
    ],
)
def test_warns_of_what_may_be_wrong(imported, text, warning):
    assert warning in imported(text).warnings


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        (HEADINGS, "no rows of data"),
        (HEADINGS + "1990,12,5,10\n1991,13,12\n", "row 2: there are 4 cells, but only 3"),
        ("year,catch,effort,\n1990,12,5,10,\n1991,13,12,\n", "row 2: there are 5 cells"),
        (PLAIN + '1994,"5,6\n', "row 6: a quotation mark is opened and never closed"),
        ("year,catch\n1990,1\n", "no column “effort”.*--column effort=HEADER"),
        ("year,landings,yield,effort\n1990,1,2,3\n", "“landings” or “yield” could be “catch”"),
        ("<html><table>", "web page"),
        (b"%PDF-1.4", "neither text nor a workbook"),
        (bytes(range(256)) * 9, "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "damaged"),
        (PLAIN.encode("utf-16")[:-1], "cut short"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_refuses_with_the_cause(imported, content, cause):
    with pytest.raises(InputError, match=cause):
        imported(content)


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(
        st.sampled_from(
            [
                *',,,;\t\n\n\n "',
                *[
                    "year",
                    "catch",
                    "age",
                    "Total",
                    "SE",
                    "1",
                    "2",
                    "3+",
                    "1990",
                    "1991",
                    "1.5",
                    "NA",
                    "#",
                    "'",
                    "*",
                    "-",
                ],
            ]
        ),
        max_size=40,
    ),
    st.sampled_from(["two-step", "standardize", "xsa"]),
)
def test_any_text_gives_a_table_or_a_refusal(imported, pieces, method):
    try:
        assert len(imported("".join(pieces), method).table.columns)
    except InputError as error:
        assert str(error)
