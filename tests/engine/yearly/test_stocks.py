import json
import shutil
from dataclasses import replace
from pathlib import Path
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

import main
from engine.analysis import batch, chain
from engine.core.progress import Progress
from engine.files import sources
from engine.files.reading import ReadOptions
from engine.files.tabular.choices import ColumnChoices
from engine.files.tabular.planning import make_plan
from engine.management.advice.choice import catch_advice
from engine.management.stocks import glances
from engine.management.stocks.glances import glance_of, glances_in
from engine.management.stocks.overview import overview_of
from engine.management.stocks.writing import save_new, source_paths, update_all
from engine.project.file import open_project, read_glance, save_project
from engine.project.glance import Glance
from engine.project.splitting import answered, method_of, split, stocks_in
from tests.engine.project.file.fixture import fixture_path
from tests.engine.yearly.office import FILES, PRODUCTION, STANDARDIZE, next_year, scaled, stock


def saved(project, path):
    save_project(project, path, glance=glance_of(project))
    return path


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "stocks").mkdir()
    saved(replace(next_year(), name="=Sole()"), folder / "a.leadline")
    saved(replace(scaled(stock(), "catch", 2), name="Stale"), folder / "b.leadline")
    (folder / "c.leadline").write_bytes((folder / "a.leadline").read_bytes()[:5000])
    save_project(replace(stock("xsa"), name="With no glance"), folder / "d.leadline")
    return folder


def command(monkeypatch, capsys, *arguments):
    monkeypatch.setattr("sys.argv", ["leadline", *map(str, arguments)])
    return main.main(), *capsys.readouterr()


def projects_of(method, path):
    source = sources.open_source(path, ReadOptions(), Progress())
    picks = {method.tables[0].name: next(iter(source.parts))}
    [entry] = make_plan(method, source, picks, {}, Progress()).entries
    return split(method, source, entry, stocks_in(entry, ColumnChoices()), Progress())


def test_the_command_lists_every_stock_and_one_failure_stops_no_other(
    folder, monkeypatch, capsys, qapp
):
    before = {one: one.read_bytes() for one in folder.iterdir()}
    out = folder.parent / "out"
    status, text, _ = command(monkeypatch, capsys, "overview", folder, "--json", "--out", out)
    table = json.loads(text)["tables"]["stocks"]
    rows = zip(*(table[one] for one in ("method", "grade", "advised_catch")), strict=True)
    assert status == 0 and dict(zip(table["file"], rows, strict=True)) == {
        "a.leadline": ("production", "sound", catch_advice(next_year()).catch.value),
        "b.leadline": ("production", None, None),
        "c.leadline": (None, "failed", None),
        "d.leadline": ("xsa", "sound", catch_advice(stock("xsa")).catch.value),
    }
    assert "damaged" in json.loads(text)["notes"][0]["text"]
    assert before == {one: one.read_bytes() for one in folder.iterdir()}
    assert sorted(one.name for one in out.iterdir()) == [
        f"overview.{x}" for x in ("docx", "pdf", "xlsx")
    ]
    [cell] = [
        c
        for row in load_workbook(out / "overview.xlsx").worksheets[1]
        for c in row
        if c.value == "=Sole()"
    ]
    assert cell.data_type == "s"
    with ZipFile(out / "overview.docx") as word:
        assert "out of date" in word.read("word/document.xml").decode()
    assert "There are 4 stocks" in command(monkeypatch, capsys, "overview", folder)[1]


@pytest.mark.parametrize("name", ["empty", "absent", "file"])
def test_a_folder_with_no_project_is_refused(tmp_path, monkeypatch, capsys, name):
    (tmp_path / "empty").mkdir()
    (tmp_path / "file").write_text("")
    status, _, error = command(monkeypatch, capsys, "overview", tmp_path / name)
    assert status == 2 and name in error


def test_stocks_of_one_name_are_told_apart_for_people_only():
    found = {
        Path(f"{file}.leadline"): Glance(name) for file, name in zip("abc", "XXY", strict=True)
    }
    names = overview_of(found).table("stocks").columns[0]
    assert names.display == ("X (a.leadline)", "X (b.leadline)", "Y")
    assert names.cells.cells() == ["X", "X", "Y"]


def test_a_saved_glance_needs_no_opening_and_no_fit(folder, monkeypatch):
    (folder / "d.leadline").unlink()
    for module, name in ((glances, "open_project"), (batch, "analyse"), (chain, "make_run")):
        monkeypatch.setattr(module, name, None)
    assert glances_in(folder, Progress())[folder / "a.leadline"].grade == "sound"


def test_a_glance_is_not_trusted_after_damage_or_an_edit(folder):
    path = folder / "a.leadline"
    with ZipFile(path) as old, ZipFile(folder / "e.leadline", "w") as new:
        for name in old.namelist():
            new.writestr(
                name,
                old.read(name).replace(b"=Sole()", b"Plaice")
                if name == "project.json"
                else old.read(name),
            )
        part = old.getinfo("tables/series.csv")
    assert read_glance(path) and read_glance(folder / "e.leadline") is None
    content = bytearray(path.read_bytes())
    content[part.header_offset + 150] ^= 0xFF
    path.write_bytes(content)
    assert glances_in(folder, Progress())[path].grade == "failed"


def test_a_fault_of_our_own_fails_one_stock_only(folder, monkeypatch):
    monkeypatch.setattr(glances, "catch_advice", lambda *_: 1 / 0)
    grades = [one.grade for _, one in sorted(glances_in(folder, Progress()).items())]
    assert grades == ["sound", "", "failed", "failed"]


def test_a_table_of_species_becomes_projects_that_follow_their_file(tmp_path, monkeypatch):
    path, folder = Path(shutil.copy(FILES / "fifteen-species.csv", tmp_path)), tmp_path / "new"
    projects = projects_of(PRODUCTION, path)
    assert len(projects) == 15 and {method_of(one).name for one in projects} == {"catch-only"}
    assert [one.tables["series"]["catch"].cell(0) for one in projects[:3]] == [316, 488, 554]
    save_new([answered(one, "medium") for one in projects[:2]] + projects[2:3], folder, Progress())
    paths = list(glances_in(folder, Progress()))
    assert [one.stem for one in paths] == ["Pageot", "Sardinelle", "Thiof"]
    assert source_paths(paths, Progress()) == [str(path)]

    path.write_text(path.read_text("utf-8") + "2025;0,1" + ";400" * 14 + "\n", "utf-8")
    before = [one.read_bytes() for one in paths]
    with monkeypatch.context() as patch:
        patch.setattr(sources, "_one_source", None)
        assert update_all(paths, None, Progress())[paths[0]].last_year == 2024
        assert "other files" in update_all(paths, [], Progress())[paths[0]].remark
    assert before == [one.read_bytes() for one in paths]

    pageot, waiting, thiof = update_all(paths, [str(path)], Progress()).values()
    assert (pageot.last_year, pageot.year, waiting.last_year, waiting.grade) == (
        2025,
        2027,
        2025,
        "",
    )
    assert thiof.grade == "failed" and "another unit" in thiof.remark
    assert paths[2].read_bytes() == before[2]
    [copies] = [one for one in folder.iterdir() if one.is_dir()]
    assert (copies / paths[0].name).read_bytes() == before[0]


def test_a_mixed_logbook_is_split_with_every_row_in_one_project_and_no_file_replaced(tmp_path):
    projects = projects_of(STANDARDIZE, FILES / "logbook-species.csv")
    rows = len((FILES / "logbook-species.csv").read_text("utf-8").splitlines()) - 1
    assert sum(len(one.tables["records"]) for one in projects) == rows
    (tmp_path / "Thiof.leadline").write_text("mine")
    save_new(projects[:1], tmp_path, Progress())
    assert (tmp_path / "Thiof.leadline").read_text() == "mine"
    assert "standardize" in open_project(tmp_path / "Thiof (2).leadline").latest


def test_a_project_of_format_1_gets_advice_from_an_update(tmp_path):
    path = Path(shutil.copy(fixture_path(1), tmp_path))
    assert update_all([path], None, Progress())[path].catch > 0
