import re

import numpy as np
import pytest
from pytest import approx

from engine import api
from engine.cli.commands import main
from engine.core.errors import InputError
from engine.files import lowestoft, sam
from engine.files.reading import SettingsFiles
from engine.files.sources import read, read_for
from engine.methods import get_method
from tests.engine.methods.age.state_space.support import AUTUMN, INDEXED, METHOD, SPRING, fit
from tests.engine.methods.age.state_space.test_model import FEATURES
from tests.engine.methods.age.support import ages_of, notes_of, with_cells

ENTRIES = {
    "minAge": "1",
    "maxAge": "6",
    "maxAgePlusGroup": "1 1 0 0",
    "keyLogFsta": "0 1 2 3 3 3" + "\n-1 -1 -1 -1 -1 -1" * 3,
    "corFlag": "1",
    "keyLogFpar": "-1 -1 -1 -1 -1 -1\n0 1 2 -1 -1 -1\n-1 3 2 4 4 -1\n5 -1 -1 -1 -1 -1",
    "keyVarLogN": "0 1 1 1 1 1",
    "keyVarObs": "0 1 1 1 1 1\n2 2 2 -1 -1 -1\n-1 3 3 3 3 -1\n4 -1 -1 -1 -1 -1",
    "obsCorStruct": '"ID" "AR" "ID" "ID"',
    "keyCorObs": "NA NA NA NA NA\n0 1 -1 -1 -1\n-1 NA NA NA -1\nNA -1 -1 -1 -1",
    "noScaledYears": "2",
    "keyScaledYears": "2015 2017",
    "keyParScaledYA": "0 0 0 0 0 0\n-1 0 0 0 0 0",
    "fbarRange": "3 5",
    "keyBiomassTreat": "-1 -1 -1 2",
    "constRecBreaks": "",
    "keyStockWeightMean": "0 1 2 3 4 5",
    "fracMixObs": "0 0 0 0",
}


def saved(folder, name="model.cfg", **changes):
    entries = {key: value for key, value in (ENTRIES | changes).items() if value is not None}
    folder.mkdir(exist_ok=True)
    path = folder / name
    path.write_text(
        "".join(f"${key}\n# $what it is\n{value}\n\n" for key, value in entries.items())
    )
    return path


def stock(folder):
    lowestoft.write(INDEXED, folder / "data", "A stock")
    return folder / "data"


def reading(folder, place="conf", is_chosen=True, **changes):
    data, path = stock(folder), saved(folder / place, **changes)
    return read_for(METHOD, [("", data), *[("", path)] * is_chosen])


def changed(settings):
    return {
        name: entry
        for name, entry in settings.items()
        if (one := METHOD.setting(name)).parse(entry) != one.parse(one.default)
    }


EXPECTED = {
    "plus_group": "last",
    "fbar": "3-5",
    "f_states": {"catch": "1, 2, 3, 4-6"},
    "f_correlation": "equal",
    "catchability": {SPRING: "1, 2, 3=A", AUTUMN: "2, 3=A, 4-5"},
    "observation_errors": {"catch": "1, 2-6"},
    "correlations": {SPRING: "neighbours"},
    "correlation_gaps": {SPRING: "1, 2"},
    "survey_plus_groups": {SPRING: "yes"},
    "scaled_years": "2015-2017",
    "catch_scales": {"2015": "1-6=A", "2016": "1-6=none", "2017": "1=none, 2-6=A"},
    "biomass_kinds": {"Acoustic": "fishable"},
}


@pytest.mark.parametrize(("place", "is_chosen"), [("any", True), ("conf", False), ("data", False)])
def test_the_keys_become_settings_that_name_the_fleets(tmp_path, place, is_chosen):
    found = reading(tmp_path, place, is_chosen)
    assert changed(found.settings) == EXPECTED
    assert not {"biomass-index", "files-left-over"} & set(notes_of(found))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_it_may_be_saved_by_any_editor(tmp_path, encoding):
    path = saved(tmp_path / "any", "réglages.txt")
    text = "# Réglages\n" + path.read_text().replace(" ", "\t").replace("$corFlag\n", "$corFlag ")
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert changed(read_for(METHOD, [("", path), ("", stock(tmp_path))]).settings) == EXPECTED


def test_an_old_file_takes_the_defaults_for_what_it_lacks(tmp_path):
    lacking = dict.fromkeys(ENTRIES) | {"minAge": "2", "maxAge": "5", "maxAgePlusGroup": "1"}
    found = changed(reading(tmp_path, **lacking).settings)
    assert found == {"first_age": 2, "plus_group": 5, "biomass_kinds": {"Acoustic": "ssb"}}


@pytest.mark.parametrize(
    "entry",
    [
        {"corFlag": "3"},
        {"obsLikelihoodFlag": '"LN" "ALN" "LN" "LN"'},
        {"keyBiomassTreat": "-1 -1 -1 4"},
        {"keyBiomassTreat": "-1 -1 -1 10"},
        {"predVarObsLink": "0 0 0 0 0 0" + "\n-1 -1 -1 NA NA NA" * 3},
        {"keyXtraSd": "1 2010 1 0"},
        {"stockRecruitmentModelCode": "2"},
        {"fracMixObs": "0 0.1 0 0"},
        {"initState": "1"},
        {"someLaterEntry": "0.5"},
        {"keyLogFsta": "1 0 2 3 3 3" + "\n-1 -1 -1 -1 -1 -1" * 3},
        {"keyCorObs": "NA NA NA NA NA\n0 NA -1 -1 -1\n-1 NA NA NA -1\nNA -1 -1 -1 -1"},
    ],
)
def test_what_cannot_be_followed_is_named_in_a_serious_note_of_the_fit(tmp_path, entry):
    found = reading(tmp_path, **entry)
    [name] = entry
    assert found.settings["not_followed"] == [name]
    note = notes_of(METHOD.fit(found.tables, found.settings))["configuration-differs"]
    assert note.level == "serious"
    assert name in note.text


NARROWER = {"keyVarObs": "0 1 1 1 1 1\n2 2 2 -1 -1 -1\n-1 -1 3 3 3 -1\n-1 -1 -1 -1 -1 -1"}


def test_survey_values_with_no_keys_are_left_out_with_a_warning(tmp_path):
    found = reading(tmp_path, **NARROWER)
    assert found.settings["surveys_used"] == {AUTUMN: "2=none, 3-5", "Acoustic": "all=none"}
    assert f"{AUTUMN}: age 2; Acoustic" in notes_of(found)["configuration-narrower"].text


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"minAge": "0"}, "it has ages 0–6, and the catch has ages 1–6"),
        ({"maxAge": "8"}, "it has ages 1–8"),
        (
            {"keyLogFsta": "0 1 2 3 3 3" + "\n-1 -1 -1 -1 -1 -1" * 2},
            "and 2 surveys, and the data have 3: “Spring",
        ),
        ({"keyLogFsta": "0 1 2 3 3 3\n" * 4}, "several fishing fleets"),
        ({"keyLogFsta": "0 1 2 3 3"}, "$keyLogFsta: it needs 6 values in each row"),
        (
            {"keyVarObs": "0 0 0 0 0 0\n-1 1 1 1 1 -1\n2 2 2 -1 -1 -1\n3 -1 -1 -1 -1 -1"},
            "survey 1 is for ages 2–5, and that of the data, “Spring survey”, is for ages 1–3",
        ),
        ({"keyBiomassTreat": "-1 0 -1 2"}, "survey 1 is an index of biomass"),
        ({"keyVarLogN": "0 1 1"}, "$keyVarLogN: it has 3 values, and needs 6"),
        ({"obsCorStruct": '"ID" "AR"'}, "$obsCorStruct: it has 2 values"),
        ({"fbarRange": "3 five"}, "$fbarRange: “five” is not a whole number"),
        ({"keyScaledYears": ""}, "$noScaledYears: it needs the years"),
        (dict.fromkeys(ENTRIES), "no entries such as $minAge"),
    ],
)
def test_a_file_that_does_not_fit_the_data_is_refused(tmp_path, changes, words):
    with pytest.raises(InputError, match=f"model.cfg.*{re.escape(words)}"):
        reading(tmp_path, **changes)


def test_one_that_was_only_found_does_not_stop_the_data(tmp_path):
    found = reading(tmp_path, is_chosen=False, maxAge="8")
    assert found.settings == {}
    assert "ages 1–8" in notes_of(found)["configuration-unused"].text


def test_other_methods_and_commands_say_that_it_is_not_for_them(tmp_path):
    data, path, xsa = stock(tmp_path), saved(tmp_path / "conf"), get_method("xsa")
    assert notes_of(read_for(xsa, [("", data)]))["configuration-for-another"].level == "info"
    with pytest.raises(InputError, match="serve only the method “State-space age”"):
        read_for(xsa, [("", data), ("", path)])
    with pytest.raises(InputError, match="Import the stock's data first"):
        read_for(METHOD, [("", path)])
    with pytest.raises(InputError, match="no data"):
        read(path)


def test_a_setting_that_is_given_wins_over_the_files(tmp_path):
    saved(tmp_path / "conf")
    found = api.fit(METHOD.name, {"": stock(tmp_path)}, {"scaled_years": "none"})
    assert "catch_scales" not in found["tables"]["parameters"]["kind"]
    assert "correlation_gaps" in found["tables"]["parameters"]["kind"]


@pytest.mark.parametrize(
    "settings",
    [*FEATURES.values(), {"plus_group": 5, "first_age": 2, "surveys_used": "Acoustic: all=none"}],
)
def test_written_settings_are_read_back_as_the_same_model(tmp_path, settings):
    remark = sam.write(tmp_path / "model.cfg", INDEXED, settings)
    found = read_for(METHOD, [("", stock(tmp_path)), ("", tmp_path / "model.cfg")])
    again, first = METHOD.fit(found.tables, found.settings), fit(INDEXED, **settings)
    for name in ("aic", "fbar"):
        assert again.estimate(name).value == approx(first.estimate(name).value, rel=1e-5)
    assert ("First age, Surveys and ages in use and Plus group" in remark) == (
        "first_age" in settings
    )


def test_the_command_line_writes_the_settings_beside_the_report(tmp_path):
    def write_reports(project, folder, progress):
        folder.mkdir()
        return []

    data, path, out = stock(tmp_path), saved(tmp_path / "conf"), tmp_path / "out"
    assert (
        main(["fit", METHOD.name, str(data), str(path), "--out", str(out)], write_reports, None)
        == 0
    )
    assert changed(read_for(METHOD, [("", data), ("", out / "sam/model.cfg")]).settings) == EXPECTED


def test_the_older_layout_is_told_of(tmp_path):
    data = stock(tmp_path)
    (data / "model.cfg").write_text("# Min Age\n1\n# Max Age\n6\n")
    assert "older layout" in notes_of(read_for(METHOD, [("", data)]))["configuration-unused"].text


def test_a_survey_with_no_values_does_not_stop_the_settings_from_being_read(tmp_path):
    surveys = INDEXED["surveys"]
    rows = np.flatnonzero(surveys["survey"].texts == SPRING)
    tables = {**INDEXED, "surveys": with_cells(surveys, ages_of(surveys), rows, np.nan)}
    settings, _ = sam.settings_for(METHOD, SettingsFiles((saved(tmp_path),), True), tables)
    with pytest.raises(InputError, match=f"“{SPRING}” has no value above zero"):
        METHOD.fit(tables, settings)
