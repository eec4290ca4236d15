"""The words for the columns that methods declare. Their names, which programs use, are English."""

import re

from engine.text.message import _, sequence

_LABELS = {
    "year": _("Year"),
    "month": _("Month"),
    "date": _("Date"),
    "catch": _("Catch"),
    "effort": _("Effort"),
    "index": _("Index"),
    "area": _("Area"),
    "vessel": _("Vessel"),
    "cpue": _("CPUE"),
    "cv": _("CV"),
    "survey": _("Survey"),
    "start": _("Start"),
    "end": _("End"),
    "ssb": _("SSB"),
    "biomass": _("Biomass"),
    "recruits": _("Recruits"),
    "fbar": _("Mean F"),
    "source": _("Source"),
    "length": _("Length"),
    "count": _("Count"),
    "species": _("Species"),
    "sex": _("Sex"),
    "weight": _("Weight"),
    "mean_weight": _("Mean weight"),
    "egg_biomass": _("Egg biomass"),
    "egg_cv": _("Egg CV"),
    "months_after_may": _("Months after May"),
    "catch_before": _("Catch before"),
}


def column_label(name: str) -> str:
    """As a heading."""
    if name in _LABELS or not (found := re.fullmatch(r"[a-z_]+_(\d+)(_catch)?", name)):
        return _LABELS.get(name, name)
    age = found[1]
    of_an_age = {
        f"age_{age}": _("Age {age}", age=age),
        f"weight_{age}": _("Weight {age}", age=age),
        f"proportion_age_{age}": _("Proportion age {age}", age=age),
        f"months_to_age_{age}_catch": _("Months to age {age} catch", age=age),
    }
    return of_an_age.get(name, name)


def column_word(name: str) -> str:
    """As a message names it: in English by its name, and otherwise as its heading does."""
    return name if column_label(name) is name else sequence("joined", "", [name])
