import json
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from engine import api, cli
from engine.bundled import data_path
from engine.methods import METHOD_NAMES, get_method

ALBACORE = data_path("albacore/1967-1998.csv")
ROOT = Path(__file__).parents[2]


@pytest.fixture
def command(capsys):
    def run(*arguments, write_reports=None):
        status = cli.main([str(argument) for argument in arguments], write_reports)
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
    monkeypatch.setattr(cli, "get_method", lambda _: stubborn)
    status, text, errors = command("fit", "two-step", ALBACORE)
    assert (status, text) == (3, "")
    assert errors.endswith("Try fewer parameters.\n")


def test_self_test_fails_when_a_figure_is_off(command, monkeypatch):
    method = get_method("two-step")
    (example,) = method.examples
    wrong = replace(example.references[0], value=2 * example.references[0].value)
    example = replace(example, references=(wrong, *example.references[1:]))
    monkeypatch.setattr(cli, "all_methods", lambda: [replace(method, examples=(example,))])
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
