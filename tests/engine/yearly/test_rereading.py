import shutil
from pathlib import Path

import pytest

from engine.core.bundled import data_path
from engine.core.progress import Progress
from engine.methods import get_method
from engine.project.file import open_project, save_project
from engine.project.updating.rereading import name_in, paths_in, relocated, reread
from tests.engine.yearly.office import FILES, PRODUCTION, STANDARDIZE, from_file

ROWS = "".join(f"{2000 + n};{100 + n},5;{50 + n};{9 - n}\n" for n in range(6))
HEADINGS = "Año;Merluza (t);Lorna (t);CPUE\n"


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "desembarques.csv").write_text(HEADINGS + ROWS, "utf-8")
    return path


@pytest.fixture
def project(path, tmp_path):
    save_project(from_file(PRODUCTION, path, columns={"catch": "Merluza"}), tmp_path / "p.leadline")
    return open_project(tmp_path / "p.leadline")


def updated(project, path, text):
    path.write_text(text, "utf-8")
    return reread(project, Progress())


def test_a_grown_file_is_read_with_the_same_choices_and_then_has_nothing_new(project, path):
    update = updated(project, path, HEADINGS + ROWS + "2006;7,5;1;3\n")
    assert update.project.tables["series"]["catch"].cells()[-2:] == [105.5, 7.5]
    assert update.summary == "Catch and indices: 1 row is added, for 2006."
    assert not reread(update.project, Progress()).changed


@pytest.mark.parametrize(
    ("headings", "cause"),
    [
        ("Año;Hake (t);Lorna (t);CPUE\n", "There is no “Merluza” now"),
        ("Año;Merluza (t);Lorna (t);Survey\n", "There is no “CPUE” now"),
        ("Año;Merluza (thousands);Lorna (t);CPUE\n", "cannot convert"),
    ],
)
def test_changed_columns_or_units_are_refused_and_change_nothing(project, path, headings, cause):
    update = updated(project, path, headings + ROWS + "2006;7,5;1;3\n")
    [failure] = update.failures
    assert cause in failure and path.name in failure
    assert update.project is project


def test_a_moved_file_is_named_and_can_be_found_again(project, path, tmp_path):
    moved = path.rename(tmp_path / "2025.csv")
    assert str(path) in reread(project, Progress()).failures[0]
    found = relocated(project, {str(path): str(moved)})
    assert updated(found, moved, HEADINGS + ROWS + "2006;7,5;1;3\n").changed
    assert not paths_in(relocated(project, {str(path): ""}))
    assert name_in(r"C:\Datos\merluza.xlsx") == name_in("/datos/merluza.xlsx") == "merluza.xlsx"


def test_a_relative_path_is_never_read(project, path, monkeypatch):
    monkeypatch.chdir(path.parent)
    assert reread(relocated(project, {str(path): path.name}), Progress()).failures


def test_the_species_of_a_mixed_logbook_is_remembered(tmp_path):
    path = Path(shutil.copy(FILES / "logbook-species.csv", tmp_path))
    project = from_file(STANDARDIZE, path, only={"Espèce": "Thiof"})
    more = "20/01/2025;P6;Joal;Ligne;Thiof;170;4\n20/01/2025;P6;Joal;Ligne;Pageot;9;4\n"
    update = updated(project, path, path.read_text("utf-8-sig") + more)
    assert update.changed[0].added["catch"].cells() == [170]


def test_files_that_were_joined_by_year_are_joined_again(tmp_path):
    folder = Path(shutil.copytree(FILES / "two-files", tmp_path / "stock"))
    project = from_file(PRODUCTION, folder)
    update = reread(project, Progress())
    assert len(project.files["series"][0].parts) == 2
    assert len(update.additions) == 1 and not (update.failures or update.changed)


def test_a_folder_of_tables_by_age_is_read_again_table_by_table(tmp_path):
    xsa = get_method("xsa")
    source = data_path(next(iter(xsa.examples[0].files.values()))).parent
    folder = Path(shutil.copytree(source, tmp_path / "stock"))
    whole = from_file(xsa, folder)
    for one in folder.glob("*.csv"):
        lines = one.read_text("utf-8").splitlines(keepends=True)
        one.write_text("".join(line for line in lines if "2024," not in line), "utf-8")
    project = from_file(xsa, folder)
    assert project.tables != whole.tables
    shutil.copytree(source, folder, dirs_exist_ok=True)
    assert reread(project, Progress()).project.tables == whole.tables
