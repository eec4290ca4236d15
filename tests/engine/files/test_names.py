import os
import zipfile

import pytest

from engine.core.errors import InputError
from engine.files.export import save_table
from engine.files.names import file_stem, unreserved
from engine.project.file import open_project, save_project
from engine.project.project import Project
from engine.tables.table import Table

RESERVED = ["CON", "nul", "Prn", "aux", "COM1", "lpt9", "COM¹", "LPT³", "CONIN$", "conout$"]
TABLE = Table.of({"year": [2000]})


@pytest.mark.parametrize("name", RESERVED)
@pytest.mark.parametrize("ending", ["", ".", " ", " . .", "?", ":"])
def test_a_reserved_name_is_no_stem(name, ending):
    assert file_stem(name + ending) == f"{name}_"


@pytest.mark.parametrize("name", RESERVED)
@pytest.mark.parametrize("ending", [".csv", ".tar.gz", " .txt", ". "])
def test_an_extension_does_not_free_a_reserved_name(name, ending):
    assert unreserved(name + ending) == f"{name}_{ending}"


@pytest.mark.parametrize("name", ["Conger", "COM10", "COM", "Con report", "Bacon", "nul-2"])
def test_names_that_only_look_reserved_stay(name):
    assert file_stem(name) == name


def test_the_parts_of_a_project_can_be_unzipped_on_windows(tmp_path):
    project = Project(tables={"AUX": TABLE, "aux_": Table.of({"year": [2001]})})
    save_project(project, tmp_path / "a.leadline")
    with zipfile.ZipFile(tmp_path / "a.leadline") as archive:
        assert archive.namelist()[:2] == ["tables/aux_.csv", "tables/aux_-2.csv"]
    assert open_project(tmp_path / "a.leadline").tables == project.tables


def test_a_typed_name_that_is_reserved_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"“Nul\.csv” cannot be used"):
        save_table(tmp_path / "Nul.csv", TABLE)
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name == "nt", reason="no such file can exist there")
def test_a_project_that_has_a_reserved_name_already_can_be_saved(tmp_path):
    (path := tmp_path / "con.leadline").touch()
    save_project(Project("Conger"), path)
    assert open_project(path).name == "Conger"
