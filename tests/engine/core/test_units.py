import pytest

from engine.core import units

TONNE = 1e6


@pytest.mark.parametrize(
    ("spellings", "grams"),
    [
        ("t|MT|Tonnes|toneladas|toneladas métricas|tonnellate|тонн|トン|吨|طن|t/year", TONNE),
        ("Tonnes - live weight|metric tons|1000 kg|miles de kg|en tonnes", TONNE),
        ("kt|'000 t|000t|1,000 t|1 000 t|x1000 t|10^3 t|10³ t|1e3 t|thousand t", 1e3 * TONNE),
        ("miles de toneladas|milliers de tonnes|mil toneladas|тыс. т|千トン|ribu ton", 1e3 * TONNE),
        ("万吨", 1e4 * TONNE),
        ("kg|Kilos|кг|千克|kilogramos", 1e3),
        ("g|gramos|grammes", 1),
        ("lb|pounds|libras", 453.59237),
    ],
)
def test_weights(spellings, grams):
    for unit in spellings.split("|"):
        assert (unit, units.grams_in(unit), units.fish_in(unit)) == (unit, grams, None)


@pytest.mark.parametrize(
    ("spellings", "fish"),
    [
        ("fish|numbers|individuos|ekor|шт", 1),
        ("thousands|'000|000s|1000s|miles|milliers|тыс. шт|miles de individuos|千尾", 1e3),
        ("millions|millones|10^6|млн", 1e6),
        ("billions|mil millones|milliards|miles de millones|1e9", 1e9),
    ],
)
def test_numbers(spellings, fish):
    for unit in spellings.split("|"):
        assert (unit, units.fish_in(unit), units.grams_in(unit)) == (unit, fish, None)


@pytest.mark.parametrize(
    "unit", ["", "cajas", "quintales", "billones", "short tons", "kg/h", "t fish", "USD", "2019"]
)
def test_a_unit_in_doubt_has_no_size_and_is_never_taken_as_one(unit):
    assert units.size_of(unit) is None
    assert units.factor(unit, "t") is None


def test_conversion():
    assert units.factor("toneladas", "kg") == 1000
    assert units.factor("Cajas", "cajas") == 1
    assert units.factor("thousands", "t") is None
    assert units.product("miles", "gramos") == "kg"
    assert units.product("thousands", "lb") == "thousands × lb"
