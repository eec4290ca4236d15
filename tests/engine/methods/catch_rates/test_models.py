"""The three models, against statsmodels, simulated truth, and what must not matter."""

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from benchmarks.simulators.logbook import simulate
from engine.core.errors import Cancelled
from engine.core.progress import Progress
from engine.methods.catch_rates import METHOD
from engine.tables.table import Table
from tests.engine.methods.catch_rates.support import cells, fit, logbook, notes, table_of

MODELS = ("lognormal", "gamma", "delta-lognormal")
TERMS = "C(year) + C(vessel) + C(month) + depth"
CHOSEN = {"factors": "vessel,month", "covariates": "depth", "standards": "vessel:1,month:1"}


def known(result, table, column):
    """Without the reference levels, and so in statsmodels' order."""
    return result.table(table)[column][np.isfinite(result.table(table)["se"])]


def centred(frame):
    return frame.assign(depth=frame["depth"] - frame["depth"].mean())


def test_lognormal_agrees_with_statsmodels():
    frame = centred(logbook())
    peer, result = smf.ols(f"np.log(catch / effort) ~ {TERMS}", frame).fit(), fit(frame, **CHOSEN)
    assert known(result, "coefficients", "coefficient") == approx(peer.params.to_numpy())
    assert known(result, "coefficients", "se") == approx(peer.bse.to_numpy())
    assert result.estimate("r_squared").value == approx(peer.rsquared)
    anova = sm.stats.anova_lm(peer, typ=2)
    for ours, theirs in {"sum_of_squares": "sum_sq", "df": "df", "f": "F", "p": "PR(>F)"}.items():
        assert result.table("anova")[ours][1:-1] == approx(anova[theirs].to_numpy(), nan_ok=True)
    cloud = next(chart for chart in result.charts if chart.name == "qq").layers[-1]
    assert cloud.y == approx(peer.get_influence().resid_studentized_internal[cloud.rows])

    contrasts = (np.eye(8) - 1 / 8)[:, 1:]
    covariance = contrasts @ peer.cov_params().to_numpy()[1:8, 1:8] @ contrasts.T
    assert result.table("years")["index_se"] == approx(np.sqrt(np.diag(covariance)))


def test_gamma_agrees_with_statsmodels():
    frame, family = centred(logbook(model="gamma")), sm.families.Gamma(sm.families.links.Log())
    peer = smf.glm(f"I(catch / effort) ~ {TERMS}", frame, family=family).fit(tol=1e-13)
    result = fit(frame, model="gamma", **CHOSEN)
    assert known(result, "coefficients", "coefficient") == approx(peer.params.to_numpy(), abs=1e-6)
    assert known(result, "coefficients", "se") == approx(peer.bse.to_numpy())
    assert result.table("anova")["sum_of_squares"][-2:] == approx(
        [peer.deviance, peer.null_deviance]
    )
    assert result.table("years")["catch_rate"][0] == approx(np.exp(peer.params.iloc[0]))


def test_delta_lognormal_and_its_errors_agree_with_statsmodels():
    frame = centred(logbook(700, "delta-lognormal"))
    presence = smf.glm(
        f"I(1.0 * (catch > 0)) ~ {TERMS}", frame, family=sm.families.Binomial()
    ).fit()
    amount = smf.ols(f"np.log(catch / effort) ~ {TERMS}", frame[frame["catch"] > 0]).fit()
    x, size = presence.model.exog, len(presence.params)
    rows = [np.hstack([x[:, :1], np.tile(one[1:], (len(x), 1)), x[:, 8:]]) for one in np.eye(8)]

    def log_index(beta):
        means = [np.exp(one @ beta[size:]) / (1 + np.exp(-one @ beta[:size])) for one in rows]
        logs = np.log(np.mean(means, axis=1))
        return logs - logs.mean()

    beta = np.concatenate([presence.params, amount.params])
    slopes = sm.tools.numdiff.approx_fprime(beta, log_index, centered=True)
    variances = sum(
        np.diag(slope @ part.cov_params().to_numpy() @ slope.T)
        for slope, part in ((slopes[:, :size], presence), (slopes[:, size:], amount))
    )
    result = fit(frame, model="delta-lognormal", **CHOSEN)
    assert result.table("years")["index"] == approx(np.exp(log_index(beta)))
    assert result.table("years")["index_se"] == approx(np.sqrt(variances), rel=1e-4)
    assert known(result, "presence_coefficients", "se") == approx(presence.bse.to_numpy(), rel=1e-4)


@pytest.mark.parametrize("model", MODELS)
def test_the_index_finds_the_truth_that_the_raw_rate_misses(model):
    truth = simulate(20_000, model=model)
    years = fit(Table.of(truth.columns), model=model).table("years")
    assert np.abs(np.log(years["index"] / truth.index) / years["index_se"]).max() < 3.5
    assert np.abs(np.log(years["nominal"] / truth.index) / years["index_se"]).max() > 8


@settings(max_examples=12)
@given(st.integers(0, 999), st.sampled_from(MODELS), st.sampled_from([0, 2.5, "cross-validated"]))
def test_the_index_depends_on_no_reference_level_order_name_or_unit(seed, model, penalty):
    frame = logbook(300, model, seed, vessels=5, years=4)
    changed = frame.sample(frac=1, random_state=seed)
    changed = changed.assign(
        vessel=[f"boat {7 - one:.0f}" for one in changed["vessel"]],
        depth=3.28 * changed["depth"] + 1e4,
        catch=1000 * changed["catch"],
    )
    common = {"model": model, "regularization": penalty, "covariates": "depth"}
    first = fit(frame, factors="vessel,month", standards="vessel:1,month:1", **common)
    second = fit(changed, factors="month,vessel", standards="vessel:boat 4,month:9", **common)
    for name in ("index", "index_se"):
        assert second.table("years")[name] == approx(first.table("years")[name], rel=1e-6)
    assert second.estimate("condition_number").value == approx(
        first.estimate("condition_number").value
    )


def test_the_steps_are_the_smaller_models_and_the_influences_undo_the_standardisation():
    frame = logbook()
    result = fit(frame, **CHOSEN)
    steps = next(chart for chart in result.charts if chart.name == "steps").layers
    assert steps[0].y == approx(fit(frame, factors="none").table("years")["index"])
    assert steps[1].y == approx(fit(frame, factors="vessel").table("years")["index"])
    influence = result.table("influence")
    raw = steps[-1].y * influence["vessel"] * influence["month"] * influence["depth"]
    assert raw / np.exp(np.log(raw).mean()) == approx(steps[0].y)


@pytest.mark.parametrize("model", MODELS)
def test_the_stability_check_is_a_fit_without_the_last_year(model):
    frame, chosen = logbook(model=model), {**CHOSEN, "covariates": "none", "model": model}
    shorter = fit(frame[frame["year"] < 1997], **chosen).table("years")["catch_rate"]
    assert fit(frame, **chosen).table("stability")["catch_rate"] == approx(shorter)


def test_delta_copes_with_levels_that_always_or_never_catch():
    frame = logbook(600, "delta-lognormal")
    frame.loc[frame["vessel"] == 3, "catch"] = 0
    frame.loc[(frame["vessel"] == 4) | (frame["year"] == 1991), "catch"] += 1 * (
        frame["vessel"] != 3
    )
    result = fit(frame, model="delta-lognormal", factors="vessel", standards="vessel:1")
    assert "vessel 3" in notes(result, "rows-left-out")[0].text
    assert "1991" in notes(result, "year-without-zeros")[0].text
    assert (result.table("years")["index_se"] < 0.3).all()
    row = cells(result, "presence_coefficients", "level").index("4")
    assert np.isnan(result.table("presence_coefficients")["coefficient"][row])


def test_delta_without_zeros_is_lognormal():
    delta, plain = (fit(logbook(), model=model) for model in ("delta-lognormal", "lognormal"))
    assert delta.table("years")["catch_rate"] == approx(plain.table("years")["catch_rate"])
    assert notes(delta, "no-zeros")


def test_a_fit_shows_its_index_early_and_can_be_cancelled():
    partials = []
    progress = Progress(on_partial=lambda partial: (partials.append(partial), progress.cancel()))
    with pytest.raises(Cancelled):
        METHOD.fit({"records": table_of(logbook())}, {}, progress)
    assert partials[0].charts[0].name == "index"


def test_zeros_that_the_terms_foretell_are_warned_of():
    frame = logbook()
    frame.loc[frame["depth"] > 300, "catch"] = 0
    assert notes(fit(frame, model="delta-lognormal", covariates="depth"), "separation")


def test_a_penalty_that_moves_the_index_is_warned_of():
    free, held = (fit(logbook(), regularization=penalty) for penalty in (0, 300))
    shift = np.abs(held.table("years")["index"] / free.table("years")["index"] - 1).max()
    assert f"up to {shift:.0%}" in notes(held, "penalty-matters")[0].text
    assert not notes(free, "penalty-matters")
