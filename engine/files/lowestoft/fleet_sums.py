"""The arithmetic of catches by fleet: sums, mean weights, and totals that repeat their parts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from engine.core.arrays import Floats, Mask
from engine.files.lowestoft.blocks import Row
from engine.files.lowestoft.data_file import DataFile
from engine.tables.table import Cell

# Rounding, and small corrections to one file, leave a total this far from the sum of its parts.
TOLERANCE = 0.02
_MOST_FLEETS_COMBINED = 10

Faults = Mapping[tuple[int, int], Cell]


@dataclass(frozen=True)
class Frame:
    """The years and ages on which files are laid over each other."""

    years: range
    ages: range

    @staticmethod
    def around(files: Sequence[DataFile]) -> "Frame":
        years = [year for file in files for year in file.years]
        ages = [age for file in files for age in file.ages]
        return Frame(range(min(years), max(years) + 1), range(min(ages), max(ages) + 1))

    def place(self, file: DataFile | None, outside: float = np.nan) -> tuple[Floats, Faults]:
        """The file's numbers, and the cells that can be no catch or weight, which are NaN."""
        values, faults = np.full((len(self.years), len(self.ages)), outside), {}
        if file is None:
            return values, {}
        for year, row in zip(file.years, file.rows, strict=True):
            for age, cell in zip(file.ages, row, strict=True):
                if year in self.years and age in self.ages:
                    at = year - self.years[0], age - self.ages[0]
                    is_good = isinstance(cell, float) and cell >= 0
                    values[at] = cell if is_good else np.nan
                    if not is_good and cell is not None:
                        faults[at] = cell
        return values, faults

    def years_in(self, mask: Mask) -> list[int]:
        return [year for year, row in zip(self.years, mask, strict=True) if row.any()]


@dataclass(frozen=True, eq=False)
class Catch:
    """The catch of one file, or of several together, by the years and ages of a frame.

    `numbers` are 0 outside the `years` and ages that it covers, and NaN in a gap. `unweighed`
    marks fish that have no weight of their own. The faults are cells that must stay as typed.
    `names` are the files that were added, and `sources` also those that fill years which they lack.
    """

    names: tuple[str, ...]
    sources: tuple[str, ...]
    years: Mask
    numbers: Floats
    weights: Floats
    unweighed: Mask
    faults: Faults
    weight_faults: Faults

    @staticmethod
    def of(frame: Frame, file: DataFile, weight_file: DataFile | None) -> "Catch":
        numbers, faults = frame.place(file, outside=0.0)
        weights, weight_faults = frame.place(weight_file)
        # A weight of zero is how a fleet's file says that no fish were weighed.
        weights = np.where(weights > 0, weights, np.nan)
        years, unweighed = np.isin(frame.years, file.years), (numbers > 0) & np.isnan(weights)
        names = (file.text.name,)
        return Catch(names, names, years, numbers, weights, unweighed, faults, weight_faults)

    @property
    def known_years(self) -> Mask:
        known: Mask = self.years & ((self.numbers > 0).any(1) | ~np.isnan(self.numbers).any(1))
        return known


def summed(parts: Sequence[Catch]) -> Catch:
    """A gap in any part is a gap in the sum. Weights are averaged by the numbers caught."""
    numbers = np.array([part.numbers for part in parts])
    weights = np.ma.masked_invalid([part.weights for part in parts])
    by_numbers = np.ma.average(weights, axis=0, weights=np.nan_to_num(numbers))
    mean = np.ma.masked_invalid(by_numbers).filled(weights.mean(axis=0).filled(np.nan))
    return Catch(
        tuple(name for part in parts for name in part.names),
        tuple(name for part in parts for name in part.sources),
        np.any([part.years for part in parts], axis=0),
        numbers.sum(axis=0),
        mean,
        np.any([part.unweighed for part in parts], axis=0),
        {at: cell for part in parts for at, cell in part.faults.items()},
        {at: cell for part in parts for at, cell in part.weight_faults.items()},
    )


def in_place_of(total: Catch, parts: Catch) -> Catch:
    """The total in the years for which it has figures, and the parts in the others."""
    own = total.known_years
    has_weight = ~np.isnan(total.weights)
    return replace(
        total,
        sources=total.sources + (parts.sources if (parts.years & ~own).any() else ()),
        years=total.years | parts.years,
        numbers=np.where((own | ~parts.years)[:, None], total.numbers, parts.numbers),
        weights=np.where(has_weight, total.weights, parts.weights),
        unweighed=~has_weight & np.where(parts.years[:, None], parts.unweighed, total.unweighed),
        faults={at: cell for at, cell in parts.faults.items() if not own[at[0]]} | {**total.faults},
        weight_faults={**parts.weight_faults, **total.weight_faults},
    )


def compared(total: Catch, parts: Sequence[Catch]) -> tuple[float, float]:
    """The parts' sum over the total, and their misfit cell by cell. NaN if no cell is shared."""
    numbers = np.sum([part.numbers for part in parts], axis=0)
    years = total.years & np.any([part.years for part in parts], axis=0)
    shared = years[:, None] & np.isfinite(total.numbers + numbers)
    if not (size := total.numbers[shared].sum()):
        return np.nan, np.nan
    return numbers[shared].sum() / size, np.abs(numbers - total.numbers)[shared].sum() / size


def total_among(fleets: Sequence[Catch]) -> tuple[Catch, tuple[Catch, ...]] | None:
    """One that is the sum of two or more of the others, with those others."""
    sizes = range(2, len(fleets)) if len(fleets) <= _MOST_FLEETS_COMBINED else [len(fleets) - 1]
    found = []
    for total in fleets:
        others = [one for one in fleets if one is not total and (one.years & total.years).any()]
        for parts in (parts for size in sizes for parts in combinations(others, size)):
            is_sum = sum(bool((part.numbers > 0).any()) for part in parts) > 1
            if is_sum and (misfit := compared(total, parts)[1]) <= TOLERANCE:
                found.append((misfit, total, parts))
    return min(found, key=lambda one: one[0])[1:] if found else None


def are_alike(one: Catch, other: Catch) -> bool:
    """Whether most catches are the same in both, as in two versions of one file."""
    shared = (one.numbers > 0) & (other.numbers > 0)
    is_same = np.isclose(one.numbers[shared], other.numbers[shared], rtol=TOLERANCE / 2)
    return bool(is_same.sum() > max((one.numbers > 0).sum(), (other.numbers > 0).sum()) / 2)


def as_rows(values: Floats, faults: Faults) -> list[Row]:
    # Twelve digits keep all that a file has, and drop the noise of adding binary fractions.
    rows: list[Row] = [
        [None if np.isnan(value) else float(f"{value:.12g}") for value in row] for row in values
    ]
    for (year, age), cell in faults.items():
        rows[year][age] = cell
    return rows
