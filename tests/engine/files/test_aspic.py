import numpy as np
import pytest

from benchmarks.simulators.biomass import rebuilt, simulate
from engine.api import fit
from engine.core.errors import InputError
from engine.files.sources import read
from tests.engine.methods.biomass.support import codes, note_text

FILE = """BOT  ## Run type
"Hake, southern stock"  ## A title
GENFIT YLD SSE 30 60 50 8.0
102
500 80
0 50000
1d-8
3d-8 6
1d-4 24
4d0
1d0
3
1d0 2d0 1d0
0.9
2.0D+02
3000
1d-3 2d-3 1
0 1 1 1 0 1
0 900
1000 9000
77
3
"Trawl: north"
CC
2001 1.5 100
2002 -1 110
2003 1.2 120
Effort
CE
2001 50 10
2002 0 0
2003 40 30
"Acoustic survey"
B2
2001 -9
2002 2500
2003 2400
"""


@pytest.fixture
def opened(tmp_path):
    def open_text(text=FILE, name="hake.inp", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return read(tmp_path / name)

    return open_text


def cells(reading):
    return {column.name: column.cells() for column in reading.tables["series"].columns}


def test_series_become_one_table_and_options_become_settings(opened):
    reading, rate = opened(), "Index of Effort series"
    assert reading.title == "Hake, southern stock"
    assert cells(reading) == {
        "year": [2001, 2002, 2003],
        "catch": [110, 110, 150],
        "Trawl north": [1.5, None, 1.2],
        rate: [0.2, None, 0.75],
        "Acoustic survey": [None, 2500, 2400],
    }
    expected = {
        "shape": "pella-tomlinson",
        "peak_range": [0.3, 0.6],
        "initial_depletion": 0.9,
        "bootstrap": 500,
        "max_fishing": 4,
        "depletion_penalty": 1,
        "K_range": [1000, 9000],
        "seed": 77,
        "weights": {rate: 2},
        "catchability": {rate: 0.002, "Acoustic survey": 1},
        "timing": {"Trawl north": "mean", rate: "mean", "Acoustic survey": "end"},
    }
    assert {name: reading.settings[name] for name in expected} == expected
    assert "80%" in note_text(reading, "options-not-needed")
    assert not codes(reading, "warning")


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\r\n") + "\x1a",
        lambda text: text.replace("\n200", "\n\n   200"),
        lambda text: text.replace("2001 1.5 100", "2001\t\t1.5\t100"),
        lambda text: text.replace("0 1 1 1 0 1", "0, 1, 1,\n1, 0, 1   Flags for 6 numbers"),
        lambda text: text.replace("GENFIT YLD SSE", "'genfit' 'yld' 'sse'"),
        lambda text: text.replace('"Hake, southern stock"  ## A title', ""),
    ],
)
def test_the_way_a_file_is_typed_changes_nothing(opened, change):
    usual, changed = opened(), opened(change(FILE), "hake.txt", "utf-16")
    assert (cells(changed), changed.settings) == (cells(usual), usual.settings)


def test_flags_fix_and_free_the_parameters(opened):
    settings = opened(FILE.replace("0 1 1 1 0 1", "1 0 0 1 1 1")).settings
    assert settings["initial_depletion"] == "estimate"
    assert (settings["MSY_range"], settings["K_range"]) == ([200, 200], [3000, 3000])


def test_a_series_with_no_weight_gives_only_its_catch(opened):
    reading = opened(FILE.replace("1d0 2d0 1d0", "0 1 1"))
    assert "Trawl north" not in reading.settings["indices"]
    assert cells(reading)["catch"][0] == 110


def test_weighted_squares_bring_a_column_of_weights(opened):
    lines = [line + " 0.5" * line.startswith("200") for line in FILE.splitlines()]
    reading = opened("\n".join(lines).replace("SSE", "WTDSSE"))
    assert cells(reading)["weight_Acoustic survey"] == [0.5] * 3


@pytest.mark.parametrize(("old", "new"), [("BOT", "IRF"), ("YLD", "EFT"), ("GENFIT", "GENGRID")])
def test_an_option_that_is_not_supported_is_named(opened, old, new):
    assert new in note_text(opened(FILE.replace(old, new)), "option-unsupported")


def test_a_missing_catch_is_not_taken_for_none(opened):
    reading = opened(FILE.replace("2003 40 30", "2003 40 -1"))
    assert cells(reading)["catch"][2] is None
    assert "2003" in note_text(reading, "catch-missing")


def test_rows_beyond_those_declared_are_reported(opened):
    assert "left-over" in codes(opened(FILE + "2004 2300\n"), "warning")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2003 2400\n", "", "ends here, before row 3 of 3 of “Acoustic survey”"),
        ("2002 -1 110", "2002 one 110", "line 26: expected row 2"),
        ("2002 -1 110", "2001 -1 110", "line 26: expected a year after 2001"),
        ("77\n3", "77\n2", "line 27: expected a series' title"),
        ("\nB2", "\nX2", "line 34: expected CC, CE"),
        ("0 1 1 1 0 1", "0 1 1 1", "line 19: expected the estimate flags"),
        ("30 60 50 8.0", "", "line 3: expected the lowest and the highest Bmsy/K"),
        ("BOT  ## Run type", "ASPIC-V7", "ASPIC 7"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line(opened, old, new, cause):
    with pytest.raises(InputError, match=cause):
        opened(FILE.replace(old, new))


def test_a_file_of_exact_data_fits_to_the_truth(tmp_path):
    truth = simulate(rebuilt(15), continuous=True, shape_m=0)
    head = "FIT\nTest\nFOX YLD LAV\n1\n0\n0 0\n1\n1 1\n1 1\n8\n0\n1\n1\n1\n5e3\n5e4\n1\n0 1 1 1\n"
    rows = np.column_stack([np.arange(15) + 1990, truth.catch / truth.index(), truth.catch])
    body = "\n".join(" ".join(map(str, row)) for row in rows)
    (tmp_path / "a.inp").write_text(f"{head}1e3 1e5\n1e4 1e6\n1\n15\nFleet\nCE\n{body}")
    found = fit("production", {"series": tmp_path / "a.inp"}, {"bootstrap": 0})["estimates"]
    assert [found["MSY"], found["B_over_Bmsy"]] == pytest.approx(
        [truth.msy, truth.status], rel=1e-4
    )
