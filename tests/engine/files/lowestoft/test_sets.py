import pytest

from engine.core.errors import InputError
from engine.files.sources import read
from tests.engine.files.lowestoft.samples import FLEET, data_file, notes_of, saved

# Every file has the code 2, as in some real sets.
FILES = {
    "la": data_file(["2040", "2142", "2244", "2346"], layout=5),
    "cn": data_file(),
    **{name: data_file(["1 1 1"], layout=2) for name in ("cw", "sw", "mo")},
    **{name: data_file(["0.2"], layout=3) for name in ("nm", "pf", "pm")},
    "survey": ["Fleets", "101", *FLEET],
}
TABLES = {
    "la": "landings",
    "cn": "catch",
    "cw": "catch_weight",
    "sw": "stock_weight",
    "nm": "natural_mortality",
    "mo": "maturity",
    "pf": "f_before_spawning",
    "pm": "m_before_spawning",
    "survey": "surveys",
}
NAMES = [f"{name}.dat" for name in TABLES]
SOURCES = dict(zip(TABLES.values(), NAMES, strict=True))


@pytest.fixture
def folder(tmp_path):
    for name, lines in FILES.items():
        saved(tmp_path / f"{name}.dat", lines)
    return tmp_path


def indexed(folder, names):
    return read(saved(folder / "index.txt", ["Cod: index file", "1", *names]))


def test_a_folder_goes_by_names(folder):
    reading = read(folder)
    assert reading.sources == SOURCES
    assert reading.methods[0] == "state-space-age"


@pytest.mark.parametrize(
    "names",
    [
        [*NAMES[:-1], "****", "****", NAMES[-1]],
        NAMES,
        [*NAMES[1:], NAMES[0]],
        [name.upper() for name in NAMES],
        [f"C:\\VPA\\COD\\{name}" for name in NAMES],
    ],
    ids=["slots", "no slots", "landings last", "letter case", "another computer"],
)
def test_forms_of_the_index(folder, names):
    reading = indexed(folder, names)
    assert (reading.title, reading.sources) == ("Cod", SOURCES)
    assert {note.level for note in reading.notes} == {"info"}


def test_the_place_in_the_index_serves_where_names_say_nothing(folder):
    names = [f"file{number}.txt" for number in range(len(NAMES))]
    for old, new in zip(NAMES, names, strict=True):
        (folder / old).rename(folder / new)
    assert indexed(folder, names).sources == dict(zip(TABLES.values(), names, strict=True))


def test_a_name_at_odds_with_its_place_is_warned_of(folder):
    reading = indexed(folder, [*NAMES[:2], "sw.dat", "cw.dat", *NAMES[4:]])
    assert reading.sources["catch_weight"] == "sw.dat"
    assert notes_of(reading)["out-of-place"].level == "warning"


def test_an_absent_file_is_named_and_moves_no_other(folder):
    (folder / "sw.dat").unlink()
    reading = indexed(folder, NAMES)
    assert reading.sources == {table: name for table, name in SOURCES.items() if name != "sw.dat"}
    assert "sw.dat" in notes_of(reading)["file-absent"].text


def test_an_index_without_its_files_is_refused(tmp_path):
    with pytest.raises(InputError, match="none of the files that it names"):
        indexed(tmp_path, NAMES)


def test_the_total_catch_is_used_in_place_of_landings(folder):
    saved(folder / "discards.dat", data_file(code=22))
    assert "discards-not-added" in notes_of(indexed(folder, [*NAMES, "discards.dat"]))
    saved(folder / "total.dat", data_file(code=25))
    reading = indexed(folder, [*NAMES, "discards.dat", "total.dat"])
    assert reading.sources["catch"] == "total.dat"
    assert "discards-not-added" not in notes_of(reading)


def test_weights_in_grams_are_noticed(folder):
    saved(folder / "cw.dat", data_file(["1000"], layout=3))
    assert "1,000 times the landings" in notes_of(read(folder))["sum-of-products"].text


def test_a_tuning_file_that_the_index_omits_is_taken(folder):
    reading = indexed(folder, NAMES[:-1])
    assert reading.sources == SOURCES
    assert notes_of(reading)["tuning-not-in-index"].level == "warning"


@pytest.mark.parametrize("has_index", [True, False])
def test_the_tuning_file_of_another_set_is_not_taken(folder, has_index):
    (folder / "survey.dat").rename(folder / "hadtun.dat")
    saved(folder / "hadcn.dat", data_file())
    if has_index:
        saved(folder / "other.txt", ["Haddock", "1", "hadcn.dat", "hadtun.dat"])
    reading = indexed(folder, NAMES[:-1])
    assert "surveys" not in reading.tables
    assert "hadtun.dat" in notes_of(reading)["files-left-over"].text


def test_a_second_tuning_file_is_warned_of(folder):
    saved(folder / "acoustic.dat", FILES["survey"])
    assert "acoustic.dat" in notes_of(indexed(folder, NAMES))["several-tuning-files"].text


def test_a_needed_file_that_the_index_omits_is_warned_of(folder):
    reading = indexed(folder, [name.replace("mo.dat", "****") for name in NAMES])
    assert "mo.dat" in notes_of(reading)["file-not-in-index"].text


def test_catch_weights_may_stand_for_the_stocks_in_an_index(folder):
    (folder / "sw.dat").rename(folder / "cw_s.dat")
    reading = indexed(folder, [name.replace("sw", "cw_s") for name in NAMES])
    assert reading.sources == {**SOURCES, "stock_weight": "cw_s.dat"}


@pytest.mark.parametrize(
    ("name", "lines", "code"),
    [
        ("cod_mo.dat", ["Maturity", "0 1 1"], "file-unread"),
        ("cod_survey.dat", ["Fleets", "101", "Trawl", "2001-2003"], "file-unread"),
        ("extra.dat", data_file(code=77), "file-unknown"),
    ],
)
def test_a_file_that_is_left_out_is_warned_of(folder, name, lines, code):
    saved(folder / name, lines)
    note = notes_of(read(folder))[code]
    assert (note.level, name in note.text) == ("warning", True)


def test_a_refusal_tells_what_was_skipped_before_it(folder):
    (folder / "sw.dat").unlink()
    saved(folder / "mo.dat", data_file(["not yet known"]))
    with pytest.raises(InputError) as refusal:
        indexed(folder, NAMES)
    assert [problem.text for problem in refusal.value.problems] == [
        "mo.dat: there are no values after the heading.",
        "index.txt names sw.dat, which its folder lacks.",
        "mo.dat: the remarks in line 6 are skipped.",
    ]


def test_a_set_with_nothing_of_use_is_refused_with_what_it_holds(tmp_path):
    saved(tmp_path / "dn.dat", data_file(code=22))
    with pytest.raises(InputError, match=r"Not used: dn.dat \(discards at age\)"):
        read(tmp_path)
