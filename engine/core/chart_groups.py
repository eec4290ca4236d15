"""The groups in which charts are shown. Saved files hold their keys."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from engine.core.chart import Chart
from engine.text.wording import joined

_CHARTS_IN_A_GROUP = 4

TITLES = {
    "adult-surveys": "Adult surveys",
    "at-age": "At age",
    "capacity": "Capacity",
    "catch-residuals": "Catch residuals",
    "conversion-factor": "Conversion factor",
    "design": "Design",
    "factors": "Factors",
    "fit": "Fit",
    "forecast-skill": "Forecast skill",
    "in-their-own-units": "In their own units",
    "index": "Index",
    "influence": "Influence",
    "methods": "Methods",
    "one-index-at-a-time": "One index at a time",
    "outlook": "Outlook",
    "priors": "Priors",
    "production": "Production",
    "recruitment": "Recruitment",
    "reference-points": "Reference points",
    "residuals": "Residuals",
    "retrospective": "Retrospective",
    "risk": "Risk",
    "robustness": "Robustness",
    "runs": "Runs",
    "sampler": "Sampler",
    "search": "Search",
    "settings": "Settings",
    "stable-years": "Stable years",
    "status": "Status",
    "stock": "Stock",
    "stock-priors": "Stock priors",
    "survey-patterns": "Survey patterns",
    "survey-priors": "Survey priors",
    "surveys": "Surveys",
    "survivors": "Survivors",
    "trends": "Trends",
    "young-fish": "Young fish",
}


def group_title(key: str) -> str:
    """A group that takes several pages has keys such as "fit-2"."""
    if paged := re.fullmatch(r"(.+)-(\d+)", key):
        return joined(" ", (group_title(paged[1]), paged[2]))
    return TITLES.get(key, key)


def grouped(charts: Sequence[Chart], key: str) -> tuple[Chart, ...]:
    """Spread evenly over as few pages as will hold them, so that five make three and two."""
    pages = math.ceil(len(charts) / _CHARTS_IN_A_GROUP)
    return tuple(
        replace(chart, group=key if pages == 1 else f"{key}-{1 + n * pages // len(charts)}")
        for n, chart in enumerate(charts)
    )
