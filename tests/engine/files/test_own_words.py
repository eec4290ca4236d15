"""A workbook whose sheets and headings are the window's own words, in any language, is read."""

import openpyxl
import pytest

from engine.core.units import named_in
from engine.files.sources import read_for
from engine.files.tabular.planning import parts_by_name
from engine.methods import all_methods, get_method
from engine.project.examples import example_project
from engine.text.catalogues import language, language_codes
from engine.text.column_words import column_label
from engine.text.message import _
from engine.text.wording import titled
from tests.engine.files.test_sources import together

CASES = [(one.name, code) for one in all_methods() for code in language_codes()]


@pytest.mark.parametrize(("name", "code"), CASES)
def test_an_example_typed_in_the_windows_words_is_the_same_data(tmp_path, name, code):
    method, written = get_method(name), language(code).text
    tables = example_project(method, method.examples[0]).snapshot(method).tables
    book = openpyxl.Workbook()
    book.remove(book.active)
    for key, table in tables.items():
        spec, sheet = method.table(key), book.create_sheet(written(method.table(key).title))
        labels = [
            _("Age {age}", age=one.name) if spec.by_age and one.name.isdigit() else one.name
            for one in table.columns
        ]
        declared = [one.name for one in spec.columns]
        labels = [
            column_label(one) if one in declared or spec.takes_by_name(one) else one
            for one in labels
        ]
        units = [written(one.unit) for one in table.columns]
        sheet.append(
            [titled(written(label), unit) for label, unit in zip(labels, units, strict=True)]
        )
        for row in zip(*(one.cells() for one in table.columns), strict=True):
            sheet.append(row)
    book.save(tmp_path / "stock.xlsx")

    read = read_for(method, [("", tmp_path / "stock.xlsx")]).tables
    assert read.keys() == tables.keys()
    for key, table in tables.items():
        assert read[key].names == table.names
        assert [one.cells() for one in read[key].columns] == [one.cells() for one in table.columns]


@pytest.mark.parametrize(("name", "code"), CASES)
def test_every_tables_title_names_it(tmp_path, name, code):
    method, book = get_method(name), openpyxl.Workbook()
    titles = {spec.name: language(code).text(spec.title) for spec in method.tables}
    for title in titles.values():
        book.create_sheet(title).append(["year", "value"])
    book.save(tmp_path / "stock.xlsx")
    found = parts_by_name(method, together([tmp_path / "stock.xlsx"]))
    assert found == titles or len(titles) == 1


@pytest.mark.parametrize(
    ("title", "found"),
    [
        ("Captura en número (miles)", ["miles"]),
        ("Catch in numbers (thousands)", ["thousands"]),
        ("Catch in numbers", ["numbers"]),
        ("Catch in numbers, and landings (t)", ["t", "numbers"]),
    ],
)
def test_a_title_that_says_numbers_and_their_multiple_names_one_unit(title, found):
    assert named_in(title) == found


@pytest.mark.parametrize("code", language_codes())
def test_a_list_of_fish_is_read_by_the_windows_headings(tmp_path, code):
    names = ("date", "species", "sex", "length", "weight", "count")
    headings = ";".join(language(code).text(column_label(name)) for name in names)
    rows = [f"2020-0{1 + n % 9}-15;Hake;F;{20 + n};{300 + 9 * n};{1 + n % 3}" for n in range(30)]
    (tmp_path / "fish.csv").write_text("\n".join([headings, *rows]), "utf-8")
    [table] = read_for(get_method("length-growth"), [("", tmp_path / "fish.csv")]).tables.values()
    assert table.names == names
