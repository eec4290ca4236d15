"""Densities whose answers are known, each with its gradient."""

import numpy as np

from engine.core.progress import Progress
from engine.numerics.sampler import sample


def normal(mean, covariance):
    precision = np.linalg.inv(covariance)

    def density(points):
        slope = (mean - points) @ precision
        return ((points - mean) * slope).sum(axis=1) / 2, slope

    return density


def standard_normal(points):
    return -(points**2).sum(axis=1) / 2, -points


def log_gamma(shapes):
    return lambda x: ((shapes * x - np.exp(x)).sum(axis=1), shapes - np.exp(x))


def student(degrees):
    def density(x):
        height = -(degrees + 1) / 2 * np.log1p(x**2 / degrees).sum(axis=1)
        return height, -(degrees + 1) * x / (degrees + x**2)

    return density


def banana(points):
    """x is standard normal, and y is normal about x²/2 with a deviation of 0.5."""
    x, y = points.T
    miss = (y - x**2 / 2) / 0.25
    return -(x**2) / 2 - miss**2 / 8, np.column_stack([x * (miss - 1), -miss])


def walled(points):
    """A standard normal that is impossible below −1."""
    height, slope = standard_normal(points)
    return np.where(points[:, 0] > -1, height, np.nan), slope


def two_normals(apart):
    def density(x):
        left, right = -((x + apart / 2) ** 2) / 2, -((x - apart / 2) ** 2) / 2
        height = np.logaddexp(left, right)
        return height[:, 0], -x + apart * (np.exp(right - height) - 0.5)

    return density


def run(density, size, seed=1, spread=1.0, progress=None, **options):
    starts = spread * np.random.default_rng(0).standard_normal((32, size))
    options.setdefault("derive", lambda points: {"x": points[:, 0]})
    return sample(density, starts, seed, progress or Progress(), **options)
