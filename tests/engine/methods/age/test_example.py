import pytest

from benchmarks.simulators.age_example import DESIGN, SEED, csv_text
from benchmarks.simulators.ages import simulate
from engine.core.bundled import data_path
from engine.methods.age.common.example import FILES


@pytest.mark.parametrize("name", FILES)
def test_the_files_are_what_the_simulation_gives(name):
    expected = csv_text(simulate(SEED, DESIGN).tables[name])
    assert data_path(FILES[name]).read_text(encoding="utf-8") == expected
