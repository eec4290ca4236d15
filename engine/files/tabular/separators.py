"""Finds what separates a text's cells."""

import csv
import io
import re
from collections import Counter
from itertools import pairwise

from engine.core.units import is_unit
from engine.files.tabular.dates import is_date
from engine.files.tabular.headings import year_of
from engine.files.tabular.numerals import GUARD, is_missing_mark, is_number, trimmed

SPACES = " "
# One column is read as if by tabs, of which it has none.
ONE_COLUMN = "\t"

_MARKS = ("\t", ";", "|", ",")
_DECLARED = re.compile(r'"?sep=(.)"?[,;]*\s*$', re.IGNORECASE)
_UNSPLIT = re.compile(r"[\t;|,]|\d\s+[-+]?\d")
_WRAPPED = re.compile(r'"((?:[^"]|"")*)"')
_MOST_LINES = 120


def find_separator(sample: str) -> str:
    """From the first lines: the mark that splits most of them, and leaves the cleanest cells."""
    lines = [line for line in re.split(r"\r\n?|\n", sample) if line.strip()][:_MOST_LINES]
    if lines and (declared := _DECLARED.match(lines[0])) and declared[1].isascii():
        return declared[1]
    if sample.startswith((GUARD, f'"{GUARD}')) and not sample.startswith(f"{GUARD}="):
        return ","
    if len(lines) > 1 and not re.search(r"[\t;|,]", lines[0]) and are_single_numbers(lines[1:]):
        return SPACES if _is_two_columns(lines) else ONE_COLUMN
    text = "\n".join(lines)
    scores = {mark: _score(_split(text, mark)) for mark in _MARKS if mark in text}
    spaced = [line.split() for line in lines]
    if sum(any(map(is_number, row)) and len(row) > 1 for row in spaced) >= len(lines) / 2:
        scores[SPACES] = 0.8 * _score(spaced)
    best = max(scores, key=scores.__getitem__, default=",")
    return best if scores.get(best) else ","


def has_wrapped_lines(sample: str) -> bool:
    """Whether each line is in quotes, as when Excel saves a file that it had not split."""
    lines = [line for line in re.split(r"\r\n?|\n", sample) if line.strip()][:_MOST_LINES]
    inner = [found[1] for line in lines if (found := _WRAPPED.fullmatch(line))]
    has_cells = all(re.search(r"[\t;,]", line) for line in inner)
    return len(inner) == len(lines) > 1 and has_cells and not are_single_numbers(inner[1:])


def unwrapped(data: bytes) -> bytes:
    return re.sub(rb'(?<![^\r\n])"|"(?![^\r\n])', b"", data).replace(b'""', b'"')


def are_single_numbers(lines: list[str]) -> bool:
    """Whether lines such as 0,435 are one column, whose commas and spaces separate nothing."""
    cells = [trimmed(line) for line in lines if not is_missing_mark(trimmed(line))]
    numbers = sum(map(is_number, cells))
    if numbers <= 0.8 * len(cells) or not any(re.search("[, ]", cell) for cell in cells):
        return False
    # 1977,37095 above 1978,48404 is a year and a catch.
    years = [year_of(cell.partition(",")[0]) or 0 for cell in cells if is_number(cell)]
    is_yearly = all(years) and {after - before for before, after in pairwise(years)} in ({1}, {-1})
    return not is_yearly and not any(map(_is_two_headings, cells))


def _is_two_headings(line: str) -> bool:
    """As “age,maturity”, but not “Catch, t”."""
    return bool(re.search(r",[^\W\d]", line)) and not is_unit(line.rpartition(",")[2])


def _is_two_columns(lines: list[str]) -> bool:
    """As “age number” above “1 250”."""
    return {len(line.split(" ")) for line in lines} == {2} and "(" not in lines[0]


def _split(text: str, mark: str) -> list[list[str]]:
    try:
        return list(csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True))
    except csv.Error:
        return []


def _score(rows: list[list[str]]) -> float:
    split = [row for row in rows if len(row) > 1]
    cells = [cell.strip() for row in split for cell in row[:40] if cell.strip()]
    if not cells:
        return 0.0
    clean = sum(not _UNSPLIT.search(cell) or is_number(cell) or is_date(cell) for cell in cells)
    alike = Counter(map(len, split)).most_common(1)[0][1]
    return (len(split) * (0.1 + clean / len(cells)) + 0.1 * alike) / len(rows)
