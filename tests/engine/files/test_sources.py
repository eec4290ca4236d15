import pytest

from engine.core.bundled import data_path
from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.files import lowestoft
from engine.files.reading import ReadOptions
from engine.files.sources import open_together, read, read_for
from engine.files.tabular.planning import likeliest_method
from engine.methods import all_methods, get_method
from tests.engine.files.tabular.support import AS_SAVED

XSA = get_method("xsa")
STOCK = data_path("simulated-stock")


def together(paths):
    return open_together(paths, ReadOptions(), Progress())


def test_a_folder_gives_the_tables_that_its_files_are_named_like():
    tables = read_for(XSA, [("", STOCK)]).tables
    assert {"catch", "surveys", "natural_mortality", "stock_weight"} <= set(tables)


def test_a_named_table_replaces_the_one_in_a_folder(tmp_path):
    (tmp_path / "m.csv").write_text("age,m\n1,0.5\n2,0.4\n")
    reading = read_for(XSA, [("natural_mortality", tmp_path / "m.csv"), ("", STOCK)])
    assert reading.tables["natural_mortality"]["2"].cells() == [0.4]
    assert "table-replaced" in [note.code for note in reading.notes]


def test_two_files_for_one_table_are_refused():
    paths = [("", data_path(f"albacore/1967-{last}.csv")) for last in (1998, 2002)]
    with pytest.raises(InputError, match="would be the table “series”"):
        read_for(get_method("two-step"), paths)


def test_the_files_of_a_set_are_read_once(tmp_path):
    paths = [tmp_path / f"{kind}.csv" for kind in ("catch", "cpue", "se")]
    for path in paths:
        path.write_text("year,LL\n1990,0.5\n1991,0.25\n")
    reading = read_for(get_method("state-space"), [("", path) for path in paths])
    assert reading.tables["series"].names == ("year", "catch", "LL", "se_LL")
    assert together(paths).reading.tables == reading.tables


def test_lowestoft_files_chosen_together_are_their_set(tmp_path):
    written = lowestoft.write(read_for(XSA, [("", STOCK)]).tables, tmp_path, "Stock")
    assert {"catch", "surveys", "maturity"} <= set(together(list(written)).reading.tables)


@pytest.mark.parametrize(
    ("path", "method"),
    [
        ("silver-hake/sample-1.csv", "standardize"),
        ("albacore/all-gears.csv", "production"),
        ("ds6/catch.csv", "separable-vpa"),
        ("anchovy", "pelagic"),
    ],
)
def test_data_find_their_method(path, method):
    assert likeliest_method(all_methods(), together([data_path(path)]), Progress()).name == method


@pytest.mark.parametrize(("more", "method"), [("", "catch-only"), (";CPUE", "production")])
def test_catches_alone_go_to_the_method_that_needs_no_index(tmp_path, more, method):
    rows = [f"{1990 + n};{900 + 7 * n}{f';{50 - n}' * bool(more)}" for n in range(20)]
    (tmp_path / "a.csv").write_text("\n".join([f"Año;Desembarques (t){more}", *rows]), "utf-8")
    source = together([tmp_path / "a.csv"])
    assert likeliest_method(all_methods(), source, Progress()).name == method


def test_a_year_given_twice_does_not_make_a_logbook():
    source = together([AS_SAVED / "year-twice.csv"])
    assert likeliest_method(all_methods(), source, Progress()).tables[0].name == "series"


def test_reading_with_no_method(tmp_path):
    (tmp_path / "my-stock.csv").write_text("Año;Edad;N\n1990;1;0,5\n1990;2;0,25\n", "utf-8")
    table = read(tmp_path / "my-stock.csv").tables["my_stock"]
    assert (table.names, table["2"].cells()) == (("year", "1", "2"), [0.25])


def test_paths_that_hold_nothing(tmp_path):
    with pytest.raises(InputError, match="There is no file or folder"):
        read(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="holds no CSV file"):
        read(tmp_path)
