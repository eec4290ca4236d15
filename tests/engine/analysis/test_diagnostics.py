import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.sandbox.stats.runs import TotalRunsProb

from engine.analysis.diagnostics.checklist import diagnose
from engine.analysis.diagnostics.statistics import mase, mohns_rho, runs_test
from engine.core.progress import Progress
from engine.core.result import Result
from engine.core.stock import IndexFit
from engine.methods import get_method
from tests.engine.analysis.toys import YEARS, path, stock

ZIGZAG = np.where(YEARS % 2, 1.0, 2.0)


def index(source="survey", last=2019, observed=ZIGZAG, predicted=1.5):
    seen = np.where(last >= YEARS, observed, np.nan)
    return IndexFit(source, source, YEARS, seen, np.broadcast_to(predicted, YEARS.shape))


def diagnosed(full, refit_one):
    def refit(_inputs, _settings, _result, omissions, _progress):
        return [refit_one(one) if one.last_year or one.source else full for one in omissions]

    method = replace(get_method("production"), refit=refit, variants=lambda *_: [])
    return diagnose(method, {}, {}, Result("", stock=full), Progress())


def levels(result, code):
    return [note.level for note in result.notes if note.code == code]


def test_mohns_rho_by_hand():
    assert mohns_rho([110, 90, 150], [100, 100, 100]) == pytest.approx(0.5 / 3)
    assert mohns_rho([110, math.nan], [100, 100]) == pytest.approx(0.1)


def test_mase_by_hand():
    observed, forecast, previous = np.exp([[1, 2], [1.1, 1.7], [0, 1]])
    assert mase(observed, forecast, previous) == pytest.approx(0.2)


@given(st.lists(st.booleans(), min_size=2, max_size=10).filter(lambda signs: len(set(signs)) == 2))
def test_the_runs_test_counts_every_order(signs):
    def runs(order):
        return len(list(itertools.groupby(order)))

    orders = [
        o for o in itertools.product((True, False), repeat=len(signs)) if sum(o) == sum(signs)
    ]
    test = runs_test(np.where(signs, 1.0, -1.0))
    assert test.p_value == pytest.approx(np.mean([runs(o) <= runs(signs) for o in orders]))
    assert test.expected == pytest.approx(np.mean([runs(order) for order in orders]))


def test_the_runs_test_agrees_with_statsmodels_and_skips_gaps():
    residuals = np.repeat([1, -1, np.nan, 1, 0, -1, 1, -1], [4, 5, 2, 3, 1, 2, 3, 3])
    assert runs_test(residuals).p_value == pytest.approx(TotalRunsProb(10, 10).cdf(6))


def test_each_peel_is_read_in_its_own_last_year():
    def hopeful(omission):
        years = np.arange(2000, omission.last_year + 2)
        return stock(path(np.where(years == omission.last_year, 1300, 9999), years=years))

    result = diagnosed(stock(1000), hopeful)
    assert result.table("mohns_rho")["rho"].tolist() == pytest.approx([0.3, 0])
    assert levels(result, "retrospective") == ["warning", "passed"]
    assert "too high by 30%" in result.notes[0].text


def test_peels_count_back_from_the_last_year_with_any_index():
    full = stock(indices=(index("a", last=2017), index("b", last=2012)))
    result = diagnosed(full, lambda _: full)
    assert result.table("peels")["year"].tolist() == [2016, 2015, 2014, 2013, 2012]
    assert result.table("hindcast")["forecasts"].tolist() == [5, 0]


def test_a_failed_peel_is_shown_and_left_out_of_rho():
    result = diagnosed(stock(1000), lambda o: "No optimum." if o.last_year == 2016 else stock(1100))
    assert result.table("peels").columns[-1].shown(2) == "Failed: No optimum."
    assert result.table("mohns_rho")["rho"][0] == pytest.approx(0.1)
    assert levels(result, "peel-failed") == ["warning"]


def test_errors_that_cancel_in_rho_do_not_pass():
    result = diagnosed(stock(1000), lambda one: stock(1400 if one.last_year % 2 else 650))
    assert levels(result, "retrospective-unsteady") == ["warning"]


@pytest.mark.parametrize(("factor", "level"), [(2**0.25, "passed"), (4, "warning")])
def test_forecasts_come_from_the_peels_and_not_the_full_fit(factor, level):
    full = stock(indices=(index(predicted=ZIGZAG),))
    peel = replace(full, indices=(index(predicted=factor * ZIGZAG),))
    result = diagnosed(full, lambda _: peel)
    assert result.table("hindcast")["mase"][0] == pytest.approx(math.log2(factor))
    assert levels(result, "hindcast") == [level]


def test_the_index_that_drifts_and_that_decides_the_answer_is_named():
    full = stock(1000, indices=(index("steady"), index("drifting", observed=np.sort(ZIGZAG))))
    result = diagnosed(full, lambda one: stock(500) if one.source == "drifting" else full)
    warnings = {note.code: note.text for note in result.notes if note.level == "warning"}
    assert "drifting stayed above or below" in warnings["runs-test"]
    assert all(value in warnings["leave-one-out"] for value in ("drifting", "50%"))
    assert "steady" not in warnings["runs-test"] + warnings["leave-one-out"]
