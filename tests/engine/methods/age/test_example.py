import pytest

from benchmarks.simulators import biomass_example
from benchmarks.simulators.age_example import DESIGN, SEED, csv_text
from benchmarks.simulators.ages import simulate
from engine.core.bundled import data_path
from engine.methods.age.common.example import FILES


@pytest.mark.parametrize("name", FILES)
def test_the_files_are_what_the_simulation_gives(name):
    expected = csv_text(simulate(SEED, DESIGN).tables[name])
    assert data_path(FILES[name]).read_text(encoding="utf-8") == expected


def test_the_file_of_catches_and_a_survey_is_too():
    assert data_path(biomass_example.FILE).read_text(encoding="utf-8") == csv_text(
        biomass_example.series()
    )
