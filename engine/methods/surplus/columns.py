"""The `series` table, and which of its columns are indices of abundance."""

import re
from collections.abc import Sequence

import numpy as np

from engine.settings import Settings
from engine.table import Table
from engine.table_spec import NOT_NEGATIVE, YEAR, ColumnSpec, TableSpec

FEWEST_YEARS = 5
EFFORT = "effort"

SERIES = TableSpec(
    name="series",
    title="Catch and indices",
    help=(
        "Give a row for each year, with the stock's whole catch and at least one index of "
        "abundance (a catch rate or a survey), or the fishing effort. An index may have gaps."
    ),
    columns=(
        YEAR,
        ColumnSpec(
            "catch",
            "The year's catch in weight, by all gears.",
            NOT_NEGATIVE,
            gaps_allowed=True,
            synonyms=("landings", "yield"),
        ),
        ColumnSpec(
            EFFORT,
            "The effort that took the catch. Catch over effort serves when there is no index.",
            NOT_NEGATIVE,
            required=False,
            gaps_allowed=True,
        ),
    ),
    others=ColumnSpec(
        "index",
        "An index of abundance, under any name. se_NAME holds the standard errors of the "
        "logarithm of the index NAME (about its CV), and weight_NAME the weights of its values.",
        required=False,
        gaps_allowed=True,
        remarks_allowed=True,
    ),
    years="unique",
    fewest_rows=FEWEST_YEARS,
    starter_columns=("index",),
)

_DESCRIBES_AN_INDEX = re.compile(r"^(se|sd|cv|weight)($|[\W_])|[\W_](se|sd|cv)$", re.IGNORECASE)
_NAMES_A_RATE = re.compile(r"cpue|lpue|rate|index|survey|/|(^|[\W_])per([\W_]|$)", re.IGNORECASE)
_NAMES_SOMETHING_ELSE = re.compile(
    r"catch|captur|landing|yield|discard|effort|esfuerzo|quota|price|temperature|remark|comment"
    r"|^(grand.)?(total|sum)$"
    r"|(^|[\W_])(tac|sst|id|row|notes?|hooks|days|hours|trips|boats|vessels)([\W_]|$)",
    re.IGNORECASE,
)


def offered_indices(table: Table) -> list[str]:
    """The columns of numbers that could serve. `effort` stands for catch over effort."""
    return [
        column.name
        for column in table.columns
        if column.name not in ("year", "catch")
        and not _DESCRIBES_AN_INDEX.search(column.name)
        and np.isfinite(column.numbers).any()
    ]


def likely_indices(table: Table, _: Settings) -> Sequence[str]:
    """Those offered, but for columns named as catches, efforts or the like. Effort comes last."""
    offered = offered_indices(table)
    likely = [
        name
        for name in offered
        if _NAMES_A_RATE.search(name) or not _NAMES_SOMETHING_ELSE.search(name)
    ]
    return likely or [name for name in offered if name == EFFORT]


def companion(table: Table, kind: str, index: str) -> str:
    """The name of the index's column of this kind, "se" or "weight", or "" if it has none."""
    spellings = [f"{kind}_{index}", f"{kind} {index}"]
    if kind == "se":
        spellings += [f"{index}_se", f"{index} se", f"cv_{index}", f"{index}_cv"]
        spellings += ["se", "cv"] if list(likely_indices(table, {})) == [index] else []
    names = {name.casefold(): name for name in table.names}
    return next((names[one.casefold()] for one in spellings if one.casefold() in names), "")
