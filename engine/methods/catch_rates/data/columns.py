"""Which columns may be factors or covariates, and which are likely to be.

The form asks after every edit, so a large table is judged from a sample of its rows.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np

from engine.core import units
from engine.core.arrays import Ints
from engine.core.settings import Settings
from engine.methods.catch_rates.data.levels import in_order
from engine.tables import words
from engine.tables.labels import BLANK
from engine.tables.roles import vocabulary as terms
from engine.tables.roles.meanings import is_label, is_species_column, meaning_of
from engine.tables.table import Column, Table
from engine.text.wording import exact

MONTH = "month"
_RESERVED = ("year", "date", "catch", "effort", "cpue")
_SAMPLE_SIZE = 20_000
_MOST_LEVELS_LISTED = 2000
_MOST_UNNAMED_CODES = 30
_FEWEST_RECORDS_PER_LEVEL = 3
# Records with a blank are left out of the fit. That is better than no factor until most are lost.
# A column whose heading does not mark it as a factor may have half as many.
_MOST_BLANK = 0.5

# Words in a heading that mark a factor, even with hundreds of numbered levels.
_FACTOR_WORDS = (terms.VESSEL, terms.AREA, terms.FLEET, terms.KIND, terms.PERIOD)
# Words that mark a count of rows, a remark, or an outcome of fishing rather than a condition.
_OUTCOME = terms.Terms("record rec row serial seq obs index unnamed trip weight kg price value")
_SAMPLING = terms.Terms("n haul tow set sample line")
_MEASURE = terms.Terms(
    "depth lat latitude lon long longitude temp temperature sst length power hp kw tonnage grt "
    "speed count profundidad profondeur profundidade latitud longitud eslora potencia puissance "
    "temperatura kedalaman"
)
_BANDED = terms.Terms("class band category type clase categoria classe categorie zone")

# A "doubtful" column could be a factor, and a "sparse" one would be if it had fewer blanks.
Kind = Literal["factor", "doubtful", "sparse", "measure", "species", ""]

_levels: WeakKeyDictionary[Column, tuple[str, ...]] = WeakKeyDictionary()
_kinds: WeakKeyDictionary[Table, dict[str, Kind]] = WeakKeyDictionary()


def has_month_from_date(table: Table) -> bool:
    has_month = any(words.means(name, MONTH) for name in table.names)
    return "date" in table and not has_month


def offered_factors(table: Table) -> list[str]:
    names = [name for name in table.names if name not in _RESERVED]
    has_month = any(name.casefold() == MONTH for name in names)
    return [MONTH, *names] if "date" in table and not has_month else names


def offered_covariates(table: Table) -> list[str]:
    """Columns with more numbers than texts, so that one mistyped cell does not hide a column."""
    samples = [_sample(column) for column in table.columns if column.name not in _RESERVED]
    return [one.name for one in samples if (~np.isnan(one.numbers)).sum() >= one.is_text.sum()]


def guess_factors(table: Table, settings: Settings) -> list[str]:
    chosen = settings.get("covariates", ())
    covariates = {name.casefold() for name in chosen} if isinstance(chosen, tuple | list) else ()
    kinds = judge_columns(table)

    def is_taken(name: str) -> bool:
        if name not in table:
            return has_month_from_date(table) and _has_dates(table)
        return table[name].role == "factor" or (kinds[name] == "factor" and not table[name].role)

    return [
        one for one in offered_factors(table) if one.casefold() not in covariates and is_taken(one)
    ]


def judge_columns(table: Table) -> dict[str, Kind]:
    """What each undeclared column looks like, whatever role it has been given."""
    if table not in _kinds:
        sample = Table(tuple(_sample(column) for column in table.columns))
        sample = Table(tuple(column.take(~sample.blank_rows) for column in sample.columns))
        _kinds[table] = {name: _kind(sample, name) for name in table.names if name not in _RESERVED}
    return _kinds[table]


def levels_of(table: Table, name: str) -> tuple[str, ...]:
    if name not in table:
        return tuple(map(str, range(1, 13))) if name == MONTH else ()
    column = table[name]
    if column not in _levels:
        cells = _distinct(_sample(column))
        if len(cells) <= _MOST_LEVELS_LISTED:
            cells = _distinct(column)
        _levels[column] = in_order(sorted(cells)[:_MOST_LEVELS_LISTED])
    return _levels[column]


def _has_dates(table: Table) -> bool:
    dates = _sample(table["date"])
    filled = np.count_nonzero(~dates.is_blank)
    catches = np.count_nonzero(~_sample(table["catch"]).is_blank) if "catch" in table else filled
    # Where the year is given too, the month is not worth more than a tenth of the records.
    return bool(filled and filled >= 0.9 * catches)


def _kind(sample: Table, name: str) -> Kind:
    column = sample[name]
    numbers, texts = _numbers_and_texts(column)
    count, filled = len(numbers) + len(texts), int((~column.is_blank).sum())
    if count < 2 or _renames_year(sample, column, count):
        return ""
    if is_species_column(column):
        return "species"
    is_text = 2 * np.count_nonzero(column.is_text) >= filled
    kind = _kind_of_texts(column) if is_text else _kind_of_numbers(column, numbers)
    if kind in ("", "measure"):
        return kind
    if count > min(filled // _FEWEST_RECORDS_PER_LEVEL, _MOST_LEVELS_LISTED):
        return "doubtful" if _is_named(name) or 2 * count <= filled else ""
    return "sparse" if kind == "factor" and _is_sparse(sample, column) else kind


def _is_named(name: str) -> bool:
    return any(one.found_in(name) for one in _FACTOR_WORDS)


def _kind_of_texts(column: Column) -> Kind:
    name = column.name
    if terms.REMARKS.found_in(name):
        return ""
    is_priced = terms.NOT_ABUNDANCE.found_in(name) and _OUTCOME.found_in(name)
    if _is_named(name) and not is_priced:
        return "factor"
    # Words under “Landed at” are places, but under “Catch size” they are outcomes.
    meaning = meaning_of(column)
    is_other = meaning in ("unlanded", "index") or (
        meaning == "other" and terms.CATCH.found_in(name)
    )
    is_other |= meaning == "time" and column.text(int(column.is_text.argmax()))[:1].isdigit()
    is_counted = terms.IDENTIFIER.found_in(name) or _SAMPLING.found_in(name)
    is_unheaded = not words.spaced_key(name)
    return (
        "doubtful" if is_other or is_counted or is_unheaded or _OUTCOME.found_in(name) else "factor"
    )


def _kind_of_numbers(column: Column, numbers: list[float]) -> Kind:
    name, meaning = column.name, meaning_of(column)
    is_whole = all(number.is_integer() for number in numbers)
    if _MEASURE.found_in(name) and not _BANDED.found_in(name):
        return "measure"
    if units.size_of(column.unit) or meaning in ("index", "effort", "unlanded", "error"):
        return ""
    if _is_named(name) and not _OUTCOME.found_in(name):
        # “Landing site” may be a code, but “Catch by vessel” is an amount.
        return "factor" if meaning != "catch" or (is_whole and is_label(name)) else ""
    if meaning in ("catch", "time") or _OUTCOME.found_in(name) or terms.SPECIES_NAME.found_in(name):
        return ""
    if not is_whole:
        return "measure"
    is_counted = terms.IDENTIFIER.found_in(name) or _SAMPLING.found_in(name)
    is_code = len(numbers) <= _MOST_UNNAMED_CODES and not is_counted and words.spaced_key(name)
    return "factor" if is_code else "doubtful"


def _is_sparse(sample: Table, column: Column) -> bool:
    """Whether leaving out its blanks would lose most records, or all those of some year."""
    if column.is_blank.mean() > _MOST_BLANK / (1 if _is_named(column.name) else 2):
        return True
    if not column.is_blank.any():
        return False
    if "year" in sample and not sample["year"].is_blank.all():
        years = np.nan_to_num(sample["year"].numbers).astype(str)
    elif "date" in sample and sample["date"].texts is not None:
        years = sample["date"].texts.astype("U4")
    else:
        return False
    lost, counts = np.unique(years[~np.isin(years, years[~column.is_blank])], return_counts=True)
    return any(year[:4].isdigit() for year in lost[counts > _FEWEST_RECORDS_PER_LEVEL])


def _renames_year(sample: Table, column: Column, count: int) -> bool:
    """As a season “2019/20” does. With two years it may as well be a true change of gear."""
    if "year" not in sample or count < 3 or _count(sample["year"]) != count:
        return False
    cells = column.texts if column.is_text.any() else np.nan_to_num(column.numbers)
    assert cells is not None
    years = np.nan_to_num(sample["year"].numbers)
    return len(set(zip(years.tolist(), cells.tolist(), strict=True))) == count


def _count(column: Column) -> int:
    numbers, texts = _numbers_and_texts(column)
    return len(numbers) + len(texts)


def _distinct(column: Column) -> set[str]:
    numbers, texts = _numbers_and_texts(column)
    return {*(exact(number + 0.0) for number in numbers), *map(str.strip, texts)} - {BLANK}


def _numbers_and_texts(column: Column) -> tuple[list[float], set[str]]:
    numbers = np.unique(column.numbers[~np.isnan(column.numbers)]).tolist()
    return numbers, set() if column.texts is None else set(column.texts) - {BLANK}


def _sample(column: Column) -> Column:
    return column if len(column) <= _SAMPLE_SIZE else column.take(_sampled_rows(len(column)))


@lru_cache(maxsize=2)
def _sampled_rows(length: int) -> Ints:
    # Every nth row could fall in step with a logbook's own order, and see one month only.
    return np.unique(np.random.default_rng(0).integers(length, size=_SAMPLE_SIZE))
