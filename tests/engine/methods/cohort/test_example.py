import pytest

from engine.bundled import data_path
from engine.methods.cohort.example import DESIGN, FILES, SEED, csv_text
from engine.methods.cohort.simulation import simulate


@pytest.mark.parametrize("name", FILES)
def test_the_files_are_what_the_simulation_gives(name):
    expected = csv_text(simulate(SEED, DESIGN).tables[name])
    assert data_path(FILES[name]).read_text(encoding="utf-8") == expected
