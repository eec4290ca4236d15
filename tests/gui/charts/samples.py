"""A chart of every kind."""

import numpy as np

from engine.core.chart import (
    YEAR_AXIS,
    Axis,
    Band,
    Bars,
    Bubbles,
    Chart,
    Heatmap,
    Line,
    Points,
    Region,
    Rule,
)

YEARS = np.arange(1967, 1997)
_random = np.random.default_rng(1)
_biomass = 2.4e5 * np.exp(-0.04 * np.arange(30)) + 2e4
_seen = _biomass * _random.lognormal(0, 0.12, 30)
_ages = np.arange(1, 9)
_year_grid, _age_grid = (grid.ravel() for grid in np.meshgrid(YEARS, _ages))
_cloud = _random.lognormal(0, 0.25, (2, 3000))
_names = ("<b>North bank</b>", "=1+1", "Southern shelf and slope", "A & B", "Inshore", "Deep water")

STOCK = Chart(
    "stock",
    "Biomass",
    YEAR_AXIS,
    Axis("Exploitable biomass", "t", low=0),
    (
        Band(YEARS, 0.8 * _biomass, 1.25 * _biomass, "90% interval"),
        Line(YEARS, _biomass, "Estimate"),
        Points(YEARS, _seen, "Observed", table="series", rows=np.arange(30) + 2),
        Rule("y", 1.2e5, "Bmsy"),
    ),
    "The line is the estimate, and the band its 90% interval.",
)
CATCH = Chart(
    "catch",
    "Catch",
    YEAR_AXIS,
    Axis("Catch", "t"),
    (
        Bars(YEARS, _seen / 9, "Catch", table="series", rows=np.arange(30)),
        Rule("y", 19000, "MSY", "bad"),
    ),
)
KOBE = Chart(
    "kobe",
    "Stock status",
    Axis("B/Bmsy", low=0),
    Axis("F/Fmsy", low=0),
    (
        Region(right=1, bottom=1, colour="bad"),
        Region(left=1, top=1, colour="good"),
        Region(right=1, top=1, colour="caution"),
        Region(left=1, bottom=1, colour="caution"),
        Points(0.7 * _cloud[0], 1.2 * _cloud[1], "Draws", 0, faint=True),
        Line(_biomass / 1.3e5, 1.1e5 / _seen, "Path", "ink", markers=True, thin=True),
        Points(np.array([0.7]), np.array([1.2]), "1996", 1, "diamond"),
    ),
)
MANY = Chart(
    "many",
    "Selectivity",
    YEAR_AXIS,
    Axis("Numbers", "thousands", "log"),
    tuple(Line(YEARS, _seen / 2**age, f"Survey age {age}", age) for age in range(15)),
)
LEVELS = Chart(
    "levels",
    "Effect of <i>area</i>",
    Axis("Area", categories=_names),
    Axis("Catchability"),
    (
        Points(
            np.arange(6),
            1e-9 * _cloud[0, :6],
            "Effect",
            0,
            low=0.7e-9 * _cloud[0, :6],
            high=1.4e-9 * _cloud[0, :6],
            names=_names,
        ),
    ),
    group="fit",
)
RESIDUALS = Chart(
    "residuals",
    "Residuals",
    YEAR_AXIS,
    Axis("Age", scale="whole"),
    (Bubbles(_year_grid, _age_grid, _random.normal(size=240), "Log residual"),),
    group="fit",
)
MATRIX = Chart(
    "matrix",
    "Chance of a healthy stock",
    YEAR_AXIS,
    Axis("Catch", "t"),
    (
        Heatmap(
            YEARS[:10],
            5000.0 * _ages,
            100 / (1 + np.exp(_ages[:, None] - 2 - np.arange(10) / 3)),
            "Chance (%)",
            0,
            100,
        ),
    ),
    group="fit",
)
CHARTS = (STOCK, CATCH, KOBE, MANY, LEVELS, RESIDUALS, MATRIX)
