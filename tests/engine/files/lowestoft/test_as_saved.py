"""Whole sets of a made-up stock, fitted as they were saved."""

from pathlib import Path

import pytest

from engine.files.sources import read_for
from engine.methods.age.xsa import METHOD
from tests.engine.methods.age.support import fitted

SETS = Path(__file__).parent / "as-saved"


def tables_in(name):
    return read_for(METHOD, [("", SETS / name)]).tables


@pytest.mark.parametrize("name", ["sam-two-fleets", "index-omits-survey"])
def test_the_spawning_biomass_is_that_of_the_whole_set(name):
    assert fitted(tables_in(name)).estimate("ssb").value == pytest.approx(25182, rel=0.002)


def test_doubled_tabs_hide_no_survey():
    surveys = tables_in("doubled-tabs")["surveys"]
    assert surveys["survey"].cells() == ["Winter"] * 20 + ["Juveniles"] * 20 + ["Coastal"] * 20
    assert [surveys[name].cell(40) for name in ("end", "1", "4")] == [0.1, 10.51, 2.19]
