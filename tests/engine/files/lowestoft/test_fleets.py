import numpy as np
import pytest

from engine.core.errors import InputError
from engine.files.sources import read
from tests.engine.files.lowestoft.samples import notes_of, saved, values

NAN = np.nan
TRAWL = np.array([[10, 20, 30], [11, 25, 31], [12, 22, 37]])
SEINE = np.array([[5, 1, 0], [7, 3, 2], [4, 0, 1]])
LINES = np.array([[0, 4, 9], [1, 6, 5], [0, 8, 3]])


def put(folder, name, rows, first_year=2001, first_age=1, code=2, layout=1):
    years = f"{first_year} {first_year + len(rows) - 1}"
    ages = f"{first_age} {first_age + len(rows[0]) - 1}"
    body = [" ".join(map(str, row)) for row in rows]
    saved(folder / name, ["A stock", f"1 {code}", years, ages, str(layout), *body])


def reading_with(folder, files):
    for name, rows in files.items():
        put(folder, name, rows)
    return read(folder)


def levels(reading):
    return {note.code: note.level for note in reading.notes if note.level != "info"}


def assert_table(reading, name, expected):
    np.testing.assert_allclose(values(reading.tables[name]), expected, rtol=1e-11)


@pytest.mark.parametrize(
    "names",
    [
        "cn_00001.dat cn_00002.dat",
        "cn_A.dat cn_F.dat",
        "cn1.dat cn2.dat",
        "cnA.dat cnB.dat",
        "CN-01.DAT CN-02.DAT",
        "canum1.txt canum2.txt",
        "cn_fleet1.dat cn_fleet_2.dat",
        "fleet1_cn.dat fleet2_cn.dat",
        "HER3ACN1.DAT HER3ACN2.DAT",
        "her2019_cn_1.dat her2019_cn_2.dat",
        "catch_fleet1.dat catch_fleet2.dat",
        "ln_1.dat ln_2.dat",
        "cn.001 cn.002",
    ],
)
def test_numbered_fleets_are_summed(tmp_path, names):
    reading = reading_with(tmp_path, dict(zip(names.split(), (TRAWL, SEINE), strict=True)))
    assert_table(reading, "catch", TRAWL + SEINE)
    assert all(name in notes_of(reading)["fleets-summed"].text for name in names.split())
    assert (levels(reading), "files-left-over" in notes_of(reading)) == ({}, False)


@pytest.mark.parametrize("names", ["cn_east.dat cn_west.dat", "trawl_canum.txt seine_canum.txt"])
def test_fleets_with_other_names_are_summed_with_a_warning(tmp_path, names):
    reading = reading_with(tmp_path, dict(zip(names.split(), (TRAWL, SEINE), strict=True)))
    assert_table(reading, "catch", TRAWL + SEINE)
    assert levels(reading) == {"fleets-summed": "warning"}


@pytest.mark.parametrize(
    "names",
    ["cn_2018.dat cn_2019.dat", "cn_new.dat cn_old.dat", "cn_v_1.dat cn_v_2.dat", "a.dat b.dat"],
)
def test_versions_and_files_of_unknown_meaning_are_not_summed(tmp_path, names):
    reading = reading_with(tmp_path, dict(zip(names.split(), (TRAWL, SEINE), strict=True)))
    assert_table(reading, "catch", TRAWL)
    assert levels(reading) == {"several-candidates": "serious"}


def test_two_stocks_in_one_folder_are_not_summed(tmp_path):
    files = {"cod_cn.dat": TRAWL, "had_cn.dat": SEINE, "cod_sw.dat": LINES, "had_sw.dat": TRAWL}
    reading = reading_with(tmp_path, files)
    assert_table(reading, "catch", TRAWL)
    assert "several-candidates" in levels(reading)


@pytest.mark.parametrize("spare", ["cn_1 - Copy.dat", "cn_1 (2).dat", "cn_1.dat.bak", "ln.dat"])
def test_a_spare_file_beside_the_fleets_is_not_added(tmp_path, spare):
    reading = reading_with(tmp_path, {"cn_1.dat": TRAWL, "cn_2.dat": SEINE, spare: LINES})
    assert_table(reading, "catch", TRAWL + SEINE)
    assert spare in notes_of(reading)["files-left-over"].text


def test_a_version_is_known_by_its_numbers(tmp_path):
    reading = reading_with(tmp_path, {"cn18.dat": TRAWL[:2], "cn19.dat": TRAWL})
    assert_table(reading, "catch", TRAWL)
    assert levels(reading) == {"fleet-repeated": "serious"}


def test_equal_files_that_are_named_as_fleets_both_count(tmp_path):
    reading = reading_with(tmp_path, {"cn_00001.dat": TRAWL, "cn_00002.dat": TRAWL})
    assert_table(reading, "catch", 2 * TRAWL)
    assert levels(reading) == {"fleets-alike": "warning"}


@pytest.mark.parametrize(
    ("total", "code"),
    [
        ("cn.dat", "total-beside-fleets"),
        ("cn_total.dat", "total-beside-fleets"),
        ("cn_3.dat", "total-among-fleets"),
        ("cn_0.dat", "total-among-fleets"),
    ],
)
def test_a_total_is_never_added_to_its_parts(tmp_path, total, code):
    rounded = TRAWL + SEINE + 0.1
    reading = reading_with(tmp_path, {"cn_1.dat": TRAWL, "cn_2.dat": SEINE, total: rounded})
    assert_table(reading, "catch", rounded)
    assert (reading.sources["catch"], code in notes_of(reading)) == (total, True)


def test_a_subtotal_counts_once_and_its_parts_fill_its_missing_year(tmp_path):
    files = {"cn_1.dat": TRAWL, "cn_2.dat": SEINE, "cn_3.dat": LINES}
    reading = reading_with(tmp_path, {**files, "cn_12.dat": (TRAWL + SEINE)[:2]})
    assert_table(reading, "catch", TRAWL + SEINE + LINES)
    assert levels(reading) == {"total-among-fleets": "warning"}


@pytest.mark.parametrize(("total", "level"), [(TRAWL * 2, "warning"), (LINES, "serious")])
def test_a_total_that_is_not_the_sum_is_used_alone(tmp_path, total, level):
    reading = reading_with(tmp_path, {"cn_1.dat": TRAWL, "cn_2.dat": SEINE, "cn.dat": total})
    assert_table(reading, "catch", total)
    assert levels(reading) == {"total-differs": level}


def test_a_total_for_the_early_years_is_joined_to_the_fleets(tmp_path):
    put(tmp_path, "cn_all.dat", LINES, first_year=1998)
    put(tmp_path, "cw_all.dat", [[9] * 3] * 3, first_year=1998)
    files = {"cn_A.dat": TRAWL, "cn_C.dat": TRAWL * 3, "cw_A.dat": [[1] * 3] * 3}
    reading = reading_with(tmp_path, {**files, "cw_C.dat": [[5] * 3] * 3})
    assert_table(reading, "catch", [*LINES, *(TRAWL * 4)])
    assert_table(reading, "catch_weight", [[9] * 3] * 3 + [[4] * 3] * 3)
    assert reading.tables["catch"]["year"].cells() == list(range(1998, 2004))
    assert levels(reading) == {}


def test_a_fleet_caught_nothing_outside_its_years_and_ages(tmp_path):
    put(tmp_path, "cn_2.dat", [[1, 2], [3, 4]], first_year=2002, first_age=0)
    reading = reading_with(tmp_path, {"cn_1.dat": TRAWL})
    assert_table(reading, "catch", [[0, 10, 20, 30], [1, 13, 25, 31], [3, 16, 22, 37]])
    assert levels(reading) == {"fleet-years-differ": "warning", "fleet-ages-differ": "warning"}
    assert "set the plus group to 1" in notes_of(reading)["fleet-ages-differ"].text


def test_a_large_fleet_that_lacks_the_last_year_is_serious(tmp_path):
    reading = reading_with(tmp_path, {"cn_1.dat": TRAWL[:2], "cn_2.dat": SEINE})
    assert levels(reading) == {"fleet-years-differ": "serious"}


def test_a_year_that_no_fleet_covers_is_a_gap(tmp_path):
    put(tmp_path, "cn_2.dat", SEINE, first_year=2005)
    assert_table(reading_with(tmp_path, {"cn_1.dat": TRAWL}), "catch", [*TRAWL, [NAN] * 3, *SEINE])


@pytest.mark.parametrize(("cell", "kept"), [("NA", None), (-1, None), ("1O", "1O"), (-3, -3)])
def test_a_gap_or_a_bad_cell_in_one_fleet_is_not_hidden_in_the_sum(tmp_path, cell, kept):
    reading = reading_with(tmp_path, {"cn_1.dat": TRAWL, "cn_2.dat": [[5, cell, 0], *SEINE[1:]]})
    assert reading.tables["catch"]["2"].cells() == [kept, 28, 22]
    assert levels(reading) == {"fleet-gaps": "warning"}


def test_what_was_noticed_in_any_fleets_file_is_told(tmp_path):
    reading = reading_with(tmp_path, {"cn_1.dat": TRAWL, "cn_2.dat": [*SEINE[:2], [4, 0, 1, 9]]})
    assert "cn_2.dat" in notes_of(reading)["columns-left-over"].text


def test_a_fleet_that_cannot_be_read_stops_the_reading(tmp_path):
    saved(tmp_path / "cn_3.dat", ["A stock", "1 2", "2001-2003", "1 3", "1", "1 2 3"])
    with pytest.raises(InputError, match=r"(?s)cn_3.dat seems to hold.*does not begin as"):
        reading_with(tmp_path, {"cn_1.dat": TRAWL, "cn_2.dat": SEINE})


def test_mean_weights_keep_the_tonnes_of_the_fleets(tmp_path):
    heavy, light = np.array([[1, 2, 3]] * 3), np.where(SEINE > 0, 0.5, 0)
    tonnes = [(TRAWL * heavy).sum(1), (SEINE * light).sum(1)]
    for number, landed in enumerate(tonnes, 1):
        put(tmp_path, f"la_{number}.dat", landed[:, None], code=1, layout=5)
    files = {"cn_1.dat": TRAWL, "cn_2.dat": SEINE, "cw_01.dat": heavy, "cw_02.dat": light}
    reading = reading_with(tmp_path, {**files, "lw.dat": LINES})
    assert_table(reading, "catch_weight", (TRAWL * heavy + SEINE * light) / (TRAWL + SEINE))
    assert reading.tables["landings"]["landings"].cells() == list(sum(tonnes))
    assert (levels(reading), "fleet-weights-averaged" in notes_of(reading)) == ({}, True)


def test_fish_without_a_weight_weigh_as_the_others(tmp_path):
    put(tmp_path, "la_1.dat", [[1]] * 3, code=1, layout=5)
    reading = reading_with(tmp_path, {"cn_1.dat": TRAWL, "cn_2.dat": SEINE, "cw_1.dat": TRAWL / 10})
    assert_table(reading, "catch_weight", TRAWL / 10)
    assert levels(reading) == {"fleet-weights-missing": "warning"}
    assert "la_1.dat" in notes_of(reading)["files-left-over"].text


def test_weights_of_the_whole_catch_are_preferred(tmp_path):
    files = {"cn_1.dat": TRAWL, "cn_2.dat": SEINE, "cw_1.dat": SEINE, "cw_2.dat": LINES}
    assert_table(reading_with(tmp_path, {**files, "cw.dat": TRAWL}), "catch_weight", TRAWL)


@pytest.mark.parametrize(
    ("names", "warned"),
    [
        ("cn_1 cn_2 cw_1 cw_2 sw", {}),
        ("cn_1 cw_1 cn_2 cw_2 sw", {}),
        ("cn_1 cw_1 sw * * * * cn_2 cw_2", {}),
        ("cn_1 cw_1 sw", {"fleet-not-in-index": "warning"}),
    ],
)
def test_fleets_in_an_index(tmp_path, names, warned):
    lines = ["****" if name == "*" else f"{name}.dat" for name in names.split()]
    saved(tmp_path / "index.txt", ["A stock", "1", *lines])
    files = {"cn_1.dat": TRAWL, "cn_2.dat": TRAWL * 3, "cw_1.dat": TRAWL, "cw_2.dat": TRAWL * 5}
    reading = reading_with(tmp_path, {**files, "sw.dat": LINES})
    for name, expected in {"catch": 4 * TRAWL, "catch_weight": 4 * TRAWL}.items():
        assert_table(reading, name, expected)
    assert (reading.sources["stock_weight"], levels(reading)) == ("sw.dat", warned)


def test_one_fleet_opened_alone_names_the_others(tmp_path):
    reading_with(tmp_path, {"cn_1.dat": TRAWL, "cn_2.dat": SEINE})
    reading = read(tmp_path / "cn_1.dat")
    assert_table(reading, "catch", TRAWL)
    assert levels(reading) == {"one-fleet-of-several": "warning"}
