import json
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from engine import api
from engine.cli import commands
from engine.core.bundled import data_path
from engine.methods import METHOD_NAMES, get_method
from engine.project.file import open_project, save_project
from tests.engine.project.file.damage import save_leaving_out_an_absent_row

ALBACORE = data_path("albacore/1967-1998.csv")
ROOT = Path(__file__).parents[2]


@pytest.fixture
def command(capsys):
    def run(*arguments, write_reports=None):
        status = commands.main([str(argument) for argument in arguments], write_reports, None)
        return status, *capsys.readouterr()

    return run


def test_methods_are_listed_by_name(command):
    assert tuple(json.loads(command("methods", "--json")[1])) == METHOD_NAMES
    for name in METHOD_NAMES:
        status, text, _ = command("methods", name)
        assert status == 0
        assert all(setting.name in text for setting in get_method(name).settings)


def test_fit_prints_the_promised_object(command):
    status, text, _ = command("fit", "two-step", ALBACORE, "--json")
    printed = json.loads(text)
    assert (status, list(printed)) == (0, ["method", "estimates", "tables", "notes"])
    assert printed["estimates"]["r"] == pytest.approx(1.89003, rel=1e-4)
    assert 1974 in printed["tables"]["years"]["year"]
    assert all(list(note) == ["level", "code", "text"] for note in printed["notes"])


def test_read_gives_tables_by_column_with_null_for_a_gap(command, tmp_path):
    (path := tmp_path / "series.csv").write_text("Year;Catch\n1990;0,5\n1991;\n")
    (table,) = json.loads(command("read", path, "--json")[1])["tables"].values()
    assert list(table.values()) == [[1990, 1991], [0.5, None]]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["fit", "three-step", ALBACORE], "There is no method “three-step”"),
        (["fit", "two-step", ALBACORE, "--set", "colour=red"], "has no setting “colour”"),
        (["fit", "two-step", ALBACORE, "--set", "seed=x"], "“x” is not valid"),
        (["fit", "two-step", f"surveys={ALBACORE}"], "has no table “surveys”"),
        (["fit", "two-step", "absent.csv"], "absent.csv"),
        (["run", "absent.leadline", "--out", "out"], "absent.leadline"),
    ],
)
def test_refused_input_exits_with_2_and_prints_no_result(command, arguments, words):
    status, text, errors = command(*arguments)
    assert (status, text) == (2, "")
    assert words in errors


def test_no_solution_exits_with_3(command, monkeypatch):
    def give_up(*_):
        raise api.NoSolution("Try fewer parameters.")

    stubborn = replace(get_method("two-step"), solve=give_up)
    monkeypatch.setattr(commands, "get_method", lambda _: stubborn)
    status, text, errors = command("fit", "two-step", ALBACORE)
    assert (status, text) == (3, "")
    assert errors.endswith("Try fewer parameters.\n")


def test_self_test_fails_when_a_figure_is_off(command, monkeypatch):
    method = get_method("two-step")
    (example,) = method.examples
    wrong = replace(example.references[0], value=2 * example.references[0].value)
    example = replace(example, references=(wrong, *example.references[1:]))
    monkeypatch.setattr(commands, "all_methods", lambda: [replace(method, examples=(example,))])
    status, text, _ = command("self-test")
    assert status == 1
    assert text.endswith(f"{len(example.references) - 1} passed, 1 failed\n")


def test_a_fit_saves_a_project_that_run_repeats(command, tmp_path):
    reported = []

    def write_reports(project, folder, _):
        folder.mkdir(exist_ok=True)
        reported.append(project.latest["two-step"])
        return []

    command("fit", "two-step", ALBACORE, "--out", tmp_path / "a", write_reports=write_reports)
    (saved,) = (tmp_path / "a").glob("*.leadline")
    assert command("run", saved, "--out", tmp_path / "b", write_reports=write_reports)[0] == 0
    first, second = reported
    assert first.id != second.id
    assert first.result.estimate("K") == second.result.estimate("K")
    assert "diagnostics" in second.analyses


def test_fit_replaces_only_the_projects_that_nobody_has_changed(command, tmp_path):
    def fit(seed):
        words = ("fit", "two-step", ALBACORE, "--set", f"seed={seed}", "--out", tmp_path)
        status, _, errors = command(*words, write_reports=lambda *_: [])
        assert status == 0
        return errors

    def seeds():
        projects = {path.stem: open_project(path) for path in tmp_path.iterdir()}
        return {stem: one.settings["two-step"]["seed"] for stem, one in projects.items()}

    def work_on(stem):
        path = tmp_path / f"{stem}.leadline"
        save_project(replace(open_project(path), comments="Mine"), path)

    assert "not replaced" not in fit(1) + fit(2)
    assert seeds() == {"1967-1998": "2"}
    work_on("1967-1998")
    for seed in (3, 4):
        assert re.search(r"“1967-1998.leadline” was not replaced.*\(2\)\.leadline”", fit(seed))
    assert seeds() == {"1967-1998": "2", "1967-1998 (2)": "4"}
    work_on("1967-1998 (2)")
    fit(5)
    assert seeds() == {"1967-1998": "2", "1967-1998 (2)": "4", "1967-1998 (3)": "5"}


def test_run_refuses_a_project_that_leaves_out_a_row_it_lacks(command, tmp_path):
    save_leaving_out_an_absent_row(tmp_path / "a.leadline")
    status, _, errors = command("run", tmp_path / "a.leadline", "--out", tmp_path / "out")
    assert status == 2
    assert "It is damaged" in errors


def test_the_python_interface_takes_paths_and_frames_alike(command):
    frame = pd.read_csv(ALBACORE, header=0, names=["year", "catch", "effort"])
    printed = json.loads(command("fit", "two-step", ALBACORE, "--json")[1])
    assert api.fit("two-step", {"series": ALBACORE}) == printed
    assert api.fit("two-step", {"series": frame})["estimates"] == printed["estimates"]
    with pytest.raises(api.InputError, match="too few years"):
        api.fit("two-step", {"series": frame.head(3)})


def test_the_command_line_loads_no_qt_and_says_so_without_a_display(monkeypatch):
    def start(*arguments):
        words = [sys.executable, "-X", "importtime", ROOT / "main.py", *arguments]
        return subprocess.run(words, capture_output=True, encoding="utf-8", errors="replace")

    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    fitted = start("fit", "two-step", ALBACORE)
    assert fitted.returncode == 0
    assert not re.search("PySide6|pyqtgraph", fitted.stderr)
    if sys.platform == "linux":
        assert "There is no display" in start().stderr


@pytest.mark.parametrize("headings", ["year,catch,effort", "year,price,effort"])
def test_a_refusal_comes_with_what_the_reader_noticed(tmp_path, capsys, headings):
    (path := tmp_path / "a.csv").write_text(f"{headings}\n1990,1,2\n1991,2,3\nTotal,3,5\n")
    assert commands.main(["fit", "two-step", str(path)], None, None) == 2
    assert "Skipped totals (row 4" in capsys.readouterr().err


def test_advise_prints_the_grade_and_the_catch_as_the_api_does(capsys):
    path = str(data_path("simulated-biomass/series.csv"))
    arguments = ["advise", "production", path, "--set", "bootstrap=50", "--rule", "largest_rise=5"]
    assert commands.main([*arguments, "--json"], None, None) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed == api.advise(
        "production", {"series": path}, {"bootstrap": 50}, {"largest_rise": 5}
    )
    assert printed["grade"] == "sound"
    assert printed["estimates"]["advice_year"] == 2026
    assert commands.main([*arguments, "--rule", "b_trigger=1"], None, None) == 2
    assert "far off the scale" in capsys.readouterr().err
