"""The joint density of the state-space age model, written out year by year."""

import numpy as np
from scipy.stats import multivariate_normal


def joint_nll(model, theta, states):
    data, cohort, own = model.data, model.data.cohort, model.parameters
    count = len(cohort.ages)

    def value(kind, cell, otherwise):
        found = (
            t
            for t, one in zip(theta, own.all, strict=True)
            if one.kind == kind and cell in one.cells
        )
        return np.exp(next(found, otherwise))

    total = 0.0
    for time, year in enumerate(cohort.years):
        numbers = np.exp(states[time, :count])
        fishing = np.array(
            [np.exp(states[time, count + at]) if at >= 0 else 0 for at in own.f_state]
        )
        if time + 1 < len(states):
            alive = numbers * np.exp(-fishing - cohort.mortality[time])
            expected = [numbers[0], *alive[:-2], alive[-2] + alive[-1] * cohort.plus_group]
            errors = np.array(
                [value("process_errors", ("stock", age), None) for age in cohort.ages]
            )
            total -= multivariate_normal.logpdf(
                states[time + 1, :count], np.log(expected), errors**2
            )
            total -= multivariate_normal.logpdf(
                states[time + 1, count:], states[time, count:], model.f_covariance
            )
        for fleet in data.fleets:
            logs = [
                value("power", cell, 0)
                * np.log(seen(cohort, time, fleet, cell[1], numbers, fishing))
                + np.log(value("catchability", cell, 0))
                - np.log(value("catch_scales", (str(year), cell[1]), 0)) * (fleet.kind == "catch")
                for cell in fleet.cells
            ]
            errors = np.array([value("observation_errors", cell, None) for cell in fleet.cells])
            places = np.cumsum([0, *(value("correlation_gaps", gap, 9) for gap in fleet.gaps)])
            matrix = 0.5 ** np.abs(places - places[:, None]) * np.outer(errors, errors)
            if (kept := np.isfinite(fleet.values[time])).any():
                total -= multivariate_normal.logpdf(
                    np.log(fleet.values[time, kept]),
                    np.array(logs)[kept],
                    matrix[np.ix_(kept, kept)],
                )
    return total


def seen(cohort, time, fleet, age, numbers, fishing):
    place, natural = age - cohort.ages[0], cohort.mortality[time]
    total = fishing + natural
    caught = numbers * fishing / total * (1 - np.exp(-total))
    alive = numbers * np.exp(-fleet.timing * total)
    if fleet.kind == "catch":
        return caught[place]
    if fleet.kind == "numbers":
        return alive[place:].sum() if fleet.is_plus and age == fleet.ages[-1] else alive[place]
    before = cohort.f_before_spawning[time] * fishing + cohort.m_before_spawning[time] * natural
    return {
        "ssb": numbers * np.exp(-before) * cohort.maturity[time] @ cohort.stock_weight[time],
        "biomass": alive @ cohort.stock_weight[time],
        "catch-weight": caught @ cohort.catch_weight[time],
        "fishable": fishing
        / fishing.sum()
        * numbers
        * np.exp(-total / 2)
        @ cohort.catch_weight[time],
    }[fleet.kind]
