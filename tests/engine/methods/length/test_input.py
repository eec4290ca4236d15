import calendar

import numpy as np
import pytest

from engine.core.errors import InputError
from engine.files.sources import read_for
from engine.tables.table import Table
from tests.engine.methods.biomass.support import codes
from tests.engine.methods.length.support import (
    GROWTH,
    MONTHLY,
    SPR,
    YEARLY,
    cells_of,
    changed,
    fish_list,
    growth,
    samples_of,
    searched,
    spr,
    value,
)

FISH, MAY = fish_list(), "2024-05-15"
LENGTHS = MONTHLY["length"].numbers
REFUSED = {
    "unequal width. The step from": lambda: growth(
        changed(MONTHLY, length=LENGTHS + (LENGTHS > 20))
    ),
    "given more than once": lambda: growth(changed(MONTHLY, length={4: LENGTHS[3]})),
    "row 4.*cannot be negative": lambda: growth(changed(MONTHLY, **{MAY: {3: -2}})),
    f"{MAY}.*sample is empty": lambda: growth(changed(MONTHLY, **{MAY: 0 * LENGTHS})),
    "too few fish: 24": lambda: growth(fish_list(2)),
    "far beyond L∞, which is 12": lambda: growth(linf=12),
    "under a quarter of L∞": lambda: spr(linf=800),
    "catch curve rises": lambda: growth(curve_lengths="7,13"),
    "row 8.*more than twice": lambda: growth(changed(FISH, length={7: 235})),
    "several species: “hake” and “Sole”": lambda: growth(
        fish_list(species=["hake", "Sole", "sole"])
    ),
    "multiple of that": lambda: growth(class_width=3),
    "“kg” is not a length": lambda: growth(changed(MONTHLY, "kg")),
    "only if every sample has a date": lambda: searched(YEARLY),
    "odd number": lambda: searched(window=4),
    "needs the temperature": lambda: growth(m_formula="pauly"),
    "no sample in those years": lambda: growth(curve_years="1990-1991"),
    "fit the Growth tab first": lambda: SPR.fit({"lengths": YEARLY}, {}),
    "length at 95% must be greater": lambda: spr(maturity="50,44"),
    "true of no fish": lambda: spr(m_over_k="auto", natural_mortality=3, k=0.1),
}


@pytest.mark.parametrize("words", REFUSED)
def test_bad_input_has_its_own_message(words):
    with pytest.raises(InputError, match=words):
        REFUSED[words]()


@pytest.mark.parametrize(("period", "count"), [("month", 12), ("quarter", 4), ("year", 1)])
@pytest.mark.parametrize("width", [1, 2, 2.5])
def test_measured_fish_are_binned_as_numpy_does(width, period, count):
    found = samples_of(FISH, period, class_width=width)
    edges = np.append(found.midpoints - width / 2, found.midpoints[-1] + width / 2) - 1e-9
    expected = [np.histogram(one, edges)[0] for one in FISH["length"].numbers.reshape(count, -1)]
    np.testing.assert_array_equal(found.counts, expected)
    assert found.counts.sum() == len(FISH)


def test_one_species_and_sex_can_be_taken():
    table = fish_list(species=["Hake", "hake ", "Sole"], sex=["F", "M"])
    assert samples_of(table, species="hake").counts.sum() == 800
    assert samples_of(table, species="Sole", sex="F").counts.sum() == 200


def test_lower_edges_move_every_class_by_half_its_width():
    np.testing.assert_allclose(samples_of(MONTHLY, labels="lower-edges").midpoints, LENGTHS + 1)


def test_millimetres_give_the_same_rates():
    in_cm = growth(temperature=20)
    table = changed(MONTHLY, "mm", length=10 * LENGTHS)
    in_mm = growth(table, linf=400, maturity="240,280", temperature=20)
    for name in ("Z", "M_pauly", "M_then_growth", "SPR", "phi_prime"):
        assert value(in_mm, name) == pytest.approx(value(in_cm, name))
    assert in_mm.estimate("L50").unit == "mm"


def test_a_year_with_too_few_fish_is_named_and_left_out():
    result = spr(changed(YEARLY, **{"2019": [1] * 5 + [0] * (len(YEARLY) - 5)}))
    assert "years-too-thin" in codes(result)
    assert 2019 not in result.table("years")["year"]


def lines(rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in rows)


_, *DATES = cells_of(MONTHLY)
COUNTS = np.array([MONTHLY[one].numbers for one in DATES]).astype(int)
BY_CLASS, BY_DATE = (list(zip(*one, strict=True)) for one in ((LENGTHS, COUNTS.T), (DATES, COUNTS)))
MONTHS = [f"{one}-24" for one in calendar.month_abbr[1:]]
LAYOUTS = {
    "ranges": lines(
        [["Length class (cm)", *DATES], *([f"{at - 1:g}-{at + 1:g}", *n] for at, n in BY_CLASS)]
    ),
    "ranges in mm, with blanks": lines(
        [
            ["Talla (mm)", *MONTHS],
            *(
                [f"{10 * at - 10:g}-{10 * at + 9:g}", *(one or "" for one in n)]
                for at, n in BY_CLASS
            ),
        ],
        ";",
    ),
    "across the top": lines(
        [["Date", *LENGTHS, "Total"], *([date, *n, n.sum()] for date, n in BY_DATE)]
    ),
    "long": lines(
        [
            ["Year", "Month", "Length (cm)", "Number"],
            *(
                [2024, at + 1, *one]
                for at, n in enumerate(COUNTS)
                for one in zip(LENGTHS, n, strict=True)
            ),
        ]
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_counts(layout, tmp_path):
    (path := tmp_path / "lengths.csv").write_text(LAYOUTS[layout], encoding="utf-8")
    found = samples_of(read_for(GROWTH, [("", path)]).tables["lengths"])
    np.testing.assert_array_equal(found.counts, COUNTS)
    np.testing.assert_allclose(found.midpoints * found.cm, LENGTHS)
    days_early = 14 if MONTHS[0] in LAYOUTS[layout] else 0
    np.testing.assert_allclose(found.times + days_early / 366, samples_of(MONTHLY).times)


def test_a_heading_that_could_be_two_dates_is_asked_about():
    table = Table.of({"length": LENGTHS, "01/02/2024": COUNTS[0], "01/05/2024": COUNTS[4]})
    with pytest.raises(InputError, match="the day or the month could be first"):
        samples_of(table)
