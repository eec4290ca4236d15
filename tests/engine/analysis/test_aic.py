from engine.analysis.aic import aic_differences
from engine.core.result import Estimate, Result


def result(aic, key):
    return Result("", (Estimate("aic", "AIC", aic),), likelihood_of=key)


def test_only_runs_of_the_same_likelihood_get_a_figure():
    results = [result(50, "other data"), result(112.5, "a"), result(100, "a"), Result("")]
    assert aic_differences(results) == ["Not comparable", "12.5", "0.0", "–"]


def test_there_is_nothing_to_compare_with_one_likelihood():
    assert aic_differences([result(1, "a"), Result("")]) == []
    assert aic_differences([result(1, "a"), result(2, "b")]) == ["Not comparable"] * 2
