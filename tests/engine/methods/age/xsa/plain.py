"""XSA in plain loops, by year and age, sharing no code with the estimator."""

from math import exp, log

import numpy as np


def plain_xsa(data, plateau_age, shrinkage_se, shrinkage_years=5, shrinkage_ages=3, taper_years=0):
    """Numbers and F at the true ages, and the weight of shrinkage by age in the last year."""
    years, ages = len(data.years), data.true_ages
    catch, mortality = data.catch, data.mortality
    ends = [(years - 1, a) for a in range(ages)] + [(y, ages - 1) for y in range(years - 1)]
    survivors = {end: catch[end] for end in ends}
    ago = np.arange(years)[::-1]
    taper = (1 - (ago / taper_years) ** 3).clip(0) ** 3 if taper_years else np.ones(years)
    numbers, fishing = np.zeros((2, years, ages))
    for _ in range(2000):
        for end in ends:
            left = survivors[end]
            for cell in _cells(end):
                numbers[cell] = left * exp(mortality[cell]) + catch[cell] * exp(mortality[cell] / 2)
                fishing[cell] = log(numbers[cell] / left) - mortality[cell]
                left = numbers[cell]
        total = fishing + mortality[:, :ages]
        tuned = [
            _calibrated(survey, numbers, total, taper, plateau_age - data.ages[0])
            for survey in data.surveys
        ]
        before, shares = dict(survivors), {}
        for y, a in ends:
            if a == ages - 1:
                mean_f = fishing[y, max(a - shrinkage_ages, 0) : a].mean()
            else:
                mean_f = fishing[y - shrinkage_years : y, a].mean()
            z = mean_f + mortality[y, a]
            estimates, weights = (
                [log(catch[y, a] * z / (mean_f * (exp(z) - 1)))],
                [shrinkage_se**-2],
            )
            summed_z = summed_f = 0
            for cell in _cells((y, a)):
                summed_z, summed_f = summed_z + total[cell], summed_f + fishing[cell]
                for log_numbers, variance in (one[cell] for one in tuned if cell in one):
                    estimates.append(log_numbers - summed_z)
                    weights.append(taper[cell[0]] / variance / exp(summed_f))
            survivors[y, a] = exp(np.dot(estimates, weights) / sum(weights))
            shares[y, a] = weights[0] / sum(weights)
        if all(abs(survivors[end] / before[end] - 1) < 1e-9 for end in ends):
            return numbers, fishing, [shares[years - 1, a] for a in range(ages)]
    raise AssertionError("The plain XSA did not converge.")


def _cells(end):
    return [(end[0] - back, end[1] - back) for back in range(min(end) + 1)]


def _calibrated(survey, numbers, total, taper, plateau):
    """By cell, the log numbers that the index implies, and their variance."""
    found, log_q = {}, {}
    for a in range(numbers.shape[1]):
        seen = np.flatnonzero((survey.index[:, a] > 0) & (taper > 0))
        if not len(seen):
            continue
        z, weights, n = total[seen, a], taper[seen], taper[seen].sum()
        alive = (
            (np.exp(-survey.start * z) - np.exp(-survey.end * z)) / (survey.end - survey.start) / z
        )
        log_index = np.log(survey.index[seen, a] / alive)
        ratios = log_index - np.log(numbers[seen, a])
        log_q[a] = log_q[plateau] if a > plateau else weights @ ratios / n
        variance = max(weights @ (ratios - log_q[a]) ** 2 / (n - 1) * (1 + 1 / n), 0.3**2)
        found |= {
            (y, a): (one - log_q[a], variance) for y, one in zip(seen, log_index, strict=True)
        }
    return found
