from dataclasses import replace

import numpy as np

from benchmarks.simulators.ages import simulate
from engine.methods.age.common.model.population import totals
from engine.methods.age.common.model.recruitment import fit_recruitment
from engine.methods.age.common.notes import stock_notes
from tests.engine.methods.age.support import SMALL, loaded

STOCK = simulate(1, SMALL)
DATA, TRUTH = loaded(STOCK.tables), STOCK.population


def levels(population, recruitment=None):
    return {note.code: note.level for note in stock_notes(DATA, population, recruitment)}


def test_old_fish_that_nothing_sees_are_a_serious_matter():
    more = np.where(DATA.ages == 7, 30, 1)
    many = replace(TRUTH, numbers=TRUTH.numbers * more)
    assert levels(many) == {}
    assert levels(replace(many, fishing=TRUTH.fishing / more)) == {"unseen-spawners": "serious"}


def test_a_record_low_is_not_said_to_have_recruited_poorly():
    numbers = TRUTH.numbers.copy()
    numbers[-1] /= 10
    fallen = replace(TRUTH, numbers=numbers)
    recruitment = fit_recruitment(DATA, totals(DATA, TRUTH))
    assert levels(fallen, recruitment) == {"lowest-on-record": "warning"}


def test_a_stock_with_impaired_recruitment_is_warned_of():
    recruitment = fit_recruitment(DATA, totals(DATA, TRUTH))
    assert levels(TRUTH, replace(recruitment, breakpoint=0.9 * STOCK.ssb[-1])) == {}
    assert "below-recruitment-bend" in levels(
        TRUTH, replace(recruitment, breakpoint=1.1 * STOCK.ssb[-1])
    )
