import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.files.names import file_stem
from engine.text.wording import aligned, chance, exact, figure, listed, spans


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (167_047, "167,000"),
        (0.39749, "0.397"),
        (0.99996, "1.00"),
        (9.6217e-9, "9.62e-9"),
        (-1234.5, "-1,230"),
        (0, "0"),
        (math.nan, "–"),
        (math.inf, "–"),
    ],
)
def test_figures_have_three_digits(value, text):
    assert figure(value) == text


@given(st.floats(allow_nan=False))
def test_exact_text_reads_back_as_the_same_number(value):
    assert float(exact(value)) == value


def test_a_column_is_rounded_at_one_place():
    assert aligned([487_123, 80_140, 0.002, math.nan]) == ["487,100", "80,100", "0", "–"]
    assert aligned([1.771, 0.004], digits=3) == ["1.77", "0.00"]


def test_a_sample_never_shows_certainty():
    shares = (0, 0.005, 0.01, 0.5, 0.995, 1)
    assert [chance(share) for share in shares] == ["<1%", "<1%", "1%", "50%", ">99%", ">99%"]


def test_lists_and_runs_of_years():
    assert spans([1990, 1975, 1974, 1971, 1976]) == "1971, 1974–1976 and 1990"
    assert listed("abcd", most=2) == "a, b and 2 more"


def test_a_name_is_made_safe_for_a_file():
    assert file_stem('../Cod: "North" <2024>') == "Cod North 2024"
