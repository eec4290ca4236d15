"""The groups in which charts are shown. Saved files hold their keys."""

from collections.abc import Sequence
from dataclasses import replace

from engine.core.chart import Chart
from engine.text.message import _

TITLES = {
    "adult-surveys": _("Fit to adult surveys"),
    "assumptions": _("Under each assumption"),
    "at-age": _("Fishing and fish by age"),
    "capacity": _("Unfished stock"),
    "catch-curve": _("Catch curve"),
    "catch-residuals": _("Catch residuals"),
    "changes": _("Step by step"),
    "earlier": _("Earlier assessments"),
    "conversion-factor": _("Conversion factor"),
    "design": _("Penalty and design"),
    "factors": _("Selectivity and effort"),
    "fit": _("Fit to the indices"),
    "fleets": _("Fit to each fleet"),
    "forecast-skill": _("Forecast skill"),
    "growth": _("Growth curves"),
    "growth-search": _("Which growth fits"),
    "indicators": _("Length indicators"),
    "length-fits": _("Fit to each year"),
    "per-recruit": _("Yield per recruit"),
    "spawning-potential": _("Spawning potential"),
    "options": _("Options"),
    "tried": _("The rule that is tried"),
    "viable-pairs": _("Catches and MSY"),
    "in-their-own-units": _("Sizes in their own units"),
    "history": _("Stock history"),
    "index": _("Abundance index"),
    "kobe": _("Kobe plot"),
    "influence": _("What shapes the index"),
    "methods": _("Beside other methods"),
    "msy": _("The long term"),
    "one-index-at-a-time": _("One index at a time"),
    "coverage": _("Records by factor"),
    "effects": _("Effect of each factor"),
    "outlook": _("Future stock and risk"),
    "priors": _("Priors and posteriors"),
    "process-residuals": _("Process residuals"),
    "production": _("Production curve"),
    "recruitment": _("Recruitment"),
    "reference-points": _("Reference points"),
    "residuals": _("Residuals"),
    "retrospective": _("Retrospective"),
    "risk": _("Risk of each catch"),
    "robustness": _("Robustness"),
    "rule": _("The harvest rule"),
    "runs": _("Runs"),
    "sampler": _("Sampler's chains"),
    "search": _("Search for the best fit"),
    "selectivity": _("Selectivity"),
    "settings": _("Other settings"),
    "stable-years": _("Stable years"),
    "status": _("Status over time"),
    "stock": _("Stock and fishing"),
    "stock-priors": _("Priors of the stock"),
    "survey-patterns": _("Patterns in residuals"),
    "survey-priors": _("Priors of the surveys"),
    "surveys": _("Survey residuals"),
    "survivors": _("Weight of each survey"),
    "trends": _("Trends compared"),
    "young-fish": _("Fit to young fish"),
}


def group_title(key: str) -> str:
    return TITLES.get(key, key)


def grouped(charts: Sequence[Chart], key: str) -> tuple[Chart, ...]:
    return tuple(replace(chart, group=key) for chart in charts)
