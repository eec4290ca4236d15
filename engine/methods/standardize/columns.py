"""Which columns may be factors or covariates, and which are likely to be.

The form asks after every edit, so a large table is judged from a sample of its rows.
"""

from __future__ import annotations

import re
from functools import lru_cache
from weakref import WeakKeyDictionary

import numpy as np

from engine.arrays import Ints
from engine.methods.standardize.levels import BLANK, in_order
from engine.settings import Settings
from engine.table import Column, Table
from engine.wording import exact

MONTH = "month"
SPECIES = ("species", "spp", "espèce", "espece", "especie", "espécie")
_RESERVED = ("year", "date", "catch", "effort")
_SAMPLE_SIZE = 20_000
_MOST_LEVELS_LISTED = 2000
_MOST_UNNAMED_CODES = 30
_FEWEST_RECORDS_PER_LEVEL = 3
_MOST_BLANK = 0.1

# Words in a heading that mark a factor, even with hundreds of numbered levels.
_FACTOR_WORDS = re.compile(
    r"\b(vessel|boat|ship|skipper|captain|fisher|area|zone|stratum|square|rectangle|port|gear|"
    r"fleet|month|quarter|class|band|category|type|navire|barco|buque)\b"
)
# Words that mark a count of rows, a remark, or an outcome of fishing rather than a condition.
_NEVER_WORDS = re.compile(
    r"\b(record|rec|row|line|serial|seq|obs|index|unnamed|trip|day|date|time|year|comments?|notes?|"
    r"remarks?|catch|effort|cpue|lpue|rate|landings?|landed|discards?|weight|kg|price|value)\b"
)
_IDENTIFIER_WORDS = re.compile(r"\b(id|no|nr|nn|n|num|number|key|haul|tow|set|sample)\b")
_MEASURE_WORDS = re.compile(
    r"\b(depth|lat|latitude|lon|long|longitude|temp|temperature|sst|length|power|hp|kw|tonnage|grt|"
    r"hooks|hours|days|duration|speed|count|hauls|tows|sets)\b"
)

_levels: WeakKeyDictionary[Column, tuple[str, ...]] = WeakKeyDictionary()


def has_month_from_date(table: Table) -> bool:
    return "date" in table and not any(name.casefold() == MONTH for name in table.names)


def offered_factors(table: Table) -> list[str]:
    names = [name for name in table.names if name not in _RESERVED]
    return [MONTH, *names] if has_month_from_date(table) else names


def offered_covariates(table: Table) -> list[str]:
    """Columns with more numbers than texts, so that one mistyped cell does not hide a column."""
    samples = [_sample(column) for column in table.columns if column.name not in _RESERVED]
    return [one.name for one in samples if (~np.isnan(one.numbers)).sum() >= one.is_text.sum()]


def guess_factors(table: Table, settings: Settings) -> list[str]:
    chosen = settings.get("covariates", ())
    covariates = {name.casefold() for name in chosen} if isinstance(chosen, tuple | list) else ()
    sample = Table(tuple(_sample(column) for column in table.columns))
    sample = Table(tuple(column.take(~sample.blank_rows) for column in sample.columns))
    return [
        name
        for name in offered_factors(table)
        if name.casefold() not in (*covariates, *SPECIES)
        and (_is_likely_factor(sample, name) if name in table else _has_dates(sample))
    ]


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


def _has_dates(sample: Table) -> bool:
    return bool(len(sample) and sample["date"].is_blank.mean() <= _MOST_BLANK)


def _is_likely_factor(sample: Table, name: str) -> bool:
    column = sample[name]
    words = re.sub(r"[\W_\d]+|(?<=[a-z])(?=[A-Z])", " ", name).casefold()
    is_named = bool(_FACTOR_WORDS.search(words))
    if not len(column) or column.is_blank.mean() > _MOST_BLANK or _NEVER_WORDS.search(words):
        return False
    if not is_named and (_IDENTIFIER_WORDS.search(words) or not words.strip()):
        return False
    most = len(column) // _FEWEST_RECORDS_PER_LEVEL
    if column.is_text.mean() < 0.5:
        numbers = column.numbers[~np.isnan(column.numbers)]
        is_measure = _MEASURE_WORDS.search(words) and not re.search("class|band|categ", words)
        if is_measure or (not is_named and (numbers != np.round(numbers)).any()):
            return False
        most = most if is_named else min(most, _MOST_UNNAMED_CODES)
    count = _count(column)
    return 2 <= count <= min(most, _MOST_LEVELS_LISTED) and not _renames_year(sample, column, count)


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
