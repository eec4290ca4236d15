"""The groups in which charts are shown. Saved files hold their keys."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from engine.core.chart import Chart
from engine.text.message import _
from engine.text.wording import joined

_CHARTS_IN_A_GROUP = 4

TITLES = {
    "adult-surveys": _("Adult surveys"),
    "at-age": _("At age"),
    "capacity": _("Capacity"),
    "catch-residuals": _("Catch residuals"),
    "conversion-factor": _("Conversion factor"),
    "design": _("Design"),
    "factors": _("Factors"),
    "fit": _("Fit"),
    "forecast-skill": _("Forecast skill"),
    "in-their-own-units": _("In their own units"),
    "history": _("History"),
    "index": _("Index"),
    "influence": _("Influence"),
    "methods": _("Methods"),
    "one-index-at-a-time": _("One index at a time"),
    "coverage": _("Coverage"),
    "effects": _("Effects"),
    "outlook": _("Outlook"),
    "priors": _("Priors"),
    "production": _("Production"),
    "recruitment": _("Recruitment"),
    "reference-points": _("Reference points"),
    "residuals": _("Residuals"),
    "retrospective": _("Retrospective"),
    "risk": _("Risk"),
    "robustness": _("Robustness"),
    "rule": _("The rule"),
    "runs": _("Runs"),
    "sampler": _("Sampler"),
    "search": _("Search"),
    "settings": _("Settings"),
    "stable-years": _("Stable years"),
    "status": _("Status"),
    "stock": _("Stock"),
    "stock-priors": _("Stock priors"),
    "survey-patterns": _("Survey patterns"),
    "survey-priors": _("Survey priors"),
    "surveys": _("Surveys"),
    "survivors": _("Survivors"),
    "trends": _("Trends"),
    "young-fish": _("Young fish"),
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
