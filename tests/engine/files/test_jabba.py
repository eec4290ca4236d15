import pytest

from engine.core.errors import InputError
from engine.files import jabba
from engine.files.sources import read
from tests.engine.methods.biomass.support import codes, note_text

FILES = {
    "CatchHKE.csv": "Yr,Total\n2001,10\n2002,20\n2003,30\n",
    "cpueHKE.csv": "Yr,North,South\n2002,1.5,NA\n2003,1.25,4\n",
    "seHKE.csv": "Yr,South,North\n2003,0.4,0.2\n2002,,0.1\n",
}
TABLE = {
    "year": [2001, 2002, 2003],
    "catch": [10, 20, 30],
    "North": [None, 1.5, 1.25],
    "South": [None, None, 4],
    "se_North": [None, 0.1, 0.2],
    "se_South": [None, None, 0.4],
}


@pytest.fixture
def folder(tmp_path):
    def write(**changes):
        for name, text in (FILES | {f"{name}.csv": text for name, text in changes.items()}).items():
            if text:
                (tmp_path / name).write_text(text)
        return tmp_path

    return write


def cells(reading):
    return {column.name: column.cells() for column in reading.tables["series"].columns}


@pytest.mark.parametrize("name", ["", *FILES])
def test_the_folder_or_any_of_its_files_gives_one_table_joined_by_year_and_heading(folder, name):
    reading = read(folder() / name)
    assert cells(reading) == TABLE
    assert reading.settings["indices"] == ["North", "South"]
    assert (reading.title, reading.methods[0]) == ("HKE", "state-space")


def test_standard_errors_are_optional_and_other_files_are_not_taken_for_them(folder):
    reading = read(folder(seHKE="", seasons="year,length\n2002,0.5\n2003,0.4\n"))
    assert list(cells(reading)) == ["year", "catch", "North", "South"]


def test_names_need_not_end_alike_in_a_folder_with_one_set(folder):
    assert cells(read(folder(seHKE="", SE_2024=FILES["seHKE.csv"]))) == TABLE


def test_other_headings_for_the_errors_go_by_position(folder):
    reading = read(folder(seHKE="Yr,a,b\n2002,0.1,\n2003,0.2,0.4\n"))
    assert cells(reading) == TABLE
    assert "“a” for “North”" in note_text(reading, "se-by-position")


def test_an_index_without_errors_is_reported(folder):
    reading = read(folder(seHKE="Yr,South\n2002,0.3\n2003,0.4\n"))
    assert "North" in note_text(reading, "se-unmatched")


def test_fleets_are_summed_unless_one_column_is_their_total(folder):
    fleets = read(folder(CatchHKE="Yr,Trawl,Line\n2001,10,\n2002,15,5\n2003,,\n"))
    assert cells(fleets)["catch"] == [10, 20, None]
    assert "catches-summed" in codes(fleets, "warning")
    totalled = read(
        folder(CatchHKE="Yr,Trawl,Line,Total\n2001,9,1,10\n2002,15,5,20\n2003,0,30,30\n")
    )
    assert cells(totalled) == TABLE


def test_a_bad_cell_is_kept_for_the_user_to_mend(folder):
    reading = read(folder(cpueHKE="Yr,North,South\n2001,2,5\n2002,1.5,5\n2003,1.25,four\n"))
    assert cells(reading)["South"][2] == "four"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"cpueHKE": "Yr,North\n2002,1\n2002,2\n"}, "cpueHKE.csv.*2002 is given more than once"),
        ({"CatchHKE": "Yr,A,B\n2001,1,2\n2002,1,2\n2003,1,lots\n"}, "CatchHKE.csv.*2003.*lots"),
        ({"catchB": FILES["CatchHKE.csv"], "cpueB": FILES["cpueHKE.csv"]}, "several sets"),
    ],
)
def test_faulty_files_are_refused_by_name(folder, changes, cause):
    with pytest.raises(InputError, match=cause):
        read(folder(**changes))


@pytest.mark.parametrize(
    "changes",
    [
        {"CatchHKE": "year,1,2,3\n2001,5,4,3\n2002,6,5,4\n"},
        {"cpueHKE": "year,vessel,catch,effort\n2002,1,5,2\n2002,2,6,3\n"},
        {"CatchHKE": "year,catch,effort\n2001,5,4\n2002,6,5\n"},
    ],
)
def test_other_tables_with_such_names_are_left_alone(folder, changes):
    assert not jabba.recognises(folder(seHKE="", **changes))
