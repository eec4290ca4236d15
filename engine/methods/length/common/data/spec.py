"""The `lengths` table, which holds either counts by class or a list of measured fish."""

import re
from collections.abc import Sequence

import numpy as np

from engine.core.settings import Settings
from engine.tables import words
from engine.tables.dates import DAY_FIRST, MONTH_FIRST, year_month_and_day
from engine.tables.spec import NOT_NEGATIVE, YEAR, ColumnSpec, Range, TableSpec
from engine.tables.table import Table
from engine.text.message import _, verbatim

_COPY_NUMBER = re.compile(r" #\d+$")
_YEAR = re.compile(r"[12]\d{3}")


def _optional(name: str, help: str, valid: Range | None, synonyms: str = "") -> ColumnSpec:
    names = tuple(synonyms.split())
    return ColumnSpec(name, help, valid, required=False, gaps_allowed=True, synonyms=names)


LENGTHS = TableSpec(
    "lengths",
    _("Lengths"),
    _(
        "Give a row for each fish, with its length and date. Or give a row for each length class, "
        "and a column of counts for each sample, headed by its date or year."
    ),
    (
        ColumnSpec(
            "length",
            _("The length of the fish or of the class, in cm unless its unit says mm."),
            NOT_NEGATIVE,
            gaps_allowed=True,
        ),
        _optional("date", _("The date on which the fish was caught, such as 2019-03-25."), None),
        _optional("year", _("The year, if there is no date."), YEAR.valid),
        _optional("month", _("The month, if there is a year and no date."), None),
        _optional(
            "count",
            _("The number of fish that the row stands for. Without it, a row is one fish."),
            NOT_NEGATIVE,
            verbatim(
                "counts n no number numbers freq frequency frequence frecuencia frequencia "
                "effectif effectifs nombre numero cantidad individuos ejemplares number_of_fish "
                "no_of_fish n_fish number_measured number_at_length canum"
            ),
        ),
        _optional("species", _("The species, if the table holds several."), None),
        _optional("sex", _("The sex of the fish."), None, verbatim("sexe sexo gender geschlecht")),
        _optional(
            "weight",
            _("The weight of one fish. It gives the weight at length."),
            None,
            verbatim("wt poids peso gewicht total_weight peso_total poids_total body_weight"),
        ),
    ),
    others=_optional("", _("The counts of one sample. A blank is zero."), None),
    starter_columns=("date",),
    by_length=True,
)


def heading_date(name: str, order: str) -> tuple[float, float, float]:
    """The year, month and day in a sample's heading. What it does not say is NaN."""
    text = _COPY_NUMBER.sub("", name)
    if _YEAR.fullmatch(text):
        return float(text), np.nan, np.nan
    return year_month_and_day(text, order)


def is_dated(name: str) -> bool:
    return any(heading_date(name, order)[0] > 0 for order in (DAY_FIRST, MONTH_FIRST))


def has_dates(table: Table) -> bool:
    """Whether it says more of its samples' times than the year."""
    headings = (name for name in table.names if not _YEAR.fullmatch(name))
    return "date" in table or "month" in table or any(map(is_dated, headings))


def sample_columns(table: Table) -> Sequence[str]:
    """The columns that could hold a sample's counts. A list of fish has none."""
    declared = [one.name for one in LENGTHS.columns]
    others = [one for one in table.columns if one.name not in declared]
    if not any(is_dated(one.name) for one in others) and not _is_by_class(table):
        return ()
    return [one.name for one in others if is_dated(one.name) or np.isfinite(one.numbers).any()]


def usual_samples(table: Table, __: Settings) -> Sequence[str]:
    names = [name for name in sample_columns(table) if table[name].role != "unused"]
    dated = list(filter(is_dated, names))
    return dated or [name for name in names if not words.says_total(name)]


def _is_by_class(table: Table) -> bool:
    """Whether it has each length once, in order, and nothing that a list of fish would have."""
    filled = (one for one in table.columns if one.role != "unused" and not one.is_blank.all())
    if "length" not in table or {one.name for one in filled} & {"date", "year", "count"}:
        return False
    lengths = table["length"].numbers
    steps = np.diff(lengths[np.isfinite(lengths)])
    return len(steps) > 1 and bool((steps > 0).all() or (steps < 0).all())
