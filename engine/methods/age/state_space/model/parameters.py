"""The parameters, and how they set each prediction's offset and scale, and the errors' covariance.

Rows are ln N by age, ln F by state, and then each fleet's ages.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.core.groups import Cell
from engine.methods.age.state_space.data.fleets import FleetData
from engine.methods.age.state_space.data.sheets import Groupings
from engine.methods.age.state_space.settings import CATCH, STOCK
from engine.numerics import correlations
from engine.numerics.laplace import Coefficients

# Below this a standard deviation has collapsed, and the likelihood may rise without end.
LEAST_ERROR = 0.01
_LOG_ERROR = (np.log(LEAST_ERROR), np.log(20))
# By kind: the start, and the bounds. The kinds are named after their settings.
_KINDS = {
    "catchability": (0.0, -np.inf, np.inf),
    "power": (0.0, -3.0, 3.0),
    "catch_scales": (0.0, -7.0, 7.0),
    "process_errors": (-0.7, *_LOG_ERROR),
    "f_errors": (-1.5, *_LOG_ERROR),
    "observation_errors": (-0.7, *_LOG_ERROR),
    "f_correlation": (0.5, -5.0, 5.0),
    "correlation_gaps": (0.0, -7.0, 3.5),
    "correlations": (0.0, -50.0, 50.0),
}
ERROR_KINDS = ("process_errors", "f_errors", "observation_errors")


@dataclass(frozen=True)
class Parameter:
    """`cells` are the fleets and ages that share it. A free correlation has its pair of ages."""

    kind: str
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class Correlated:
    """Rows whose correlation matrix is `function` of the parameters at these `places`."""

    rows: slice
    places: Ints
    function: Callable[[Floats], correlations.Correlation]


class Parameters:
    """θ holds logs, except for the correlations. `f_state` is by age, with -1 where F is 0."""

    def __init__(self, data: FleetData, groupings: Groupings, f_correlation: str) -> None:
        ages, years = data.cohort.ages.tolist(), data.cohort.years.tolist()
        self.all: list[Parameter] = []
        self.f_state = _places(groupings["f_states"].values())
        self.state_count = len(ages) + int(self.f_state.max()) + 1
        groups, youngest = np.unique(self.f_state, return_index=True)
        self.youngest_fished = youngest[groups >= 0]
        f_cells = [(CATCH, ages[place]) for place in self.youngest_fished]
        cells = [cell for fleet in data.fleets for cell in fleet.cells]
        caught = data.fleets[0].ages.tolist()

        def shared(kind: str, wanted: Iterable[Cell]) -> Ints:
            return self._shared(kind, groupings, list(wanted))

        states = np.full(self.state_count, -1)
        self.catchability = np.append(states, shared("catchability", cells))
        self.power = np.append(states, shared("power", cells))
        scales = shared("catch_scales", ((str(year), age) for year in years for age in caught))
        self.catch_scales = scales.reshape(len(years), len(caught))
        self.errors = np.concatenate(
            [
                shared("process_errors", ((STOCK, age) for age in ages)),
                shared("f_errors", f_cells),
                shared("observation_errors", cells),
            ]
        )
        self.correlated = [
            *self._of_fishing(f_cells, f_correlation),
            *self._of_fleets(data, groupings),
        ]
        kinds = np.array([_KINDS[one.kind] for one in self.all])
        self.start, self.low, self.high = kinds.T
        self._offsets = np.repeat(self._marks(self.catchability)[None], len(years), axis=0)
        catch_rows = slice(self.state_count, self.state_count + len(caught))
        self._offsets[:, catch_rows] -= self._marks(self.catch_scales)

    def __len__(self) -> int:
        return len(self.all)

    def of_kind(self, *kinds: str) -> Mask:
        return np.array([one.kind in kinds for one in self.all])

    def coefficients(self, values: Floats, years: int) -> Coefficients:
        """The offset is ln q, less the log of the catch's multiplier. The scale is q's power.

        Σⱼₖ = σⱼσₖcⱼₖ, so that ∂Σⱼₖ/∂ln σ is Σⱼₖ for each of j and k that has this σ.
        """
        errors = np.exp(values[self.errors])
        products = np.outer(errors, errors)
        matrix = np.eye(len(errors))
        slopes = np.zeros((len(values), *matrix.shape))
        for block in self.correlated:
            place = block.rows, block.rows
            matrix[place], own = block.function(values[block.places])
            for parameter, slope in zip(block.places, own, strict=True):
                slopes[parameter][place] += slope * products[place]
        covariance = matrix * products
        rows = np.arange(len(errors))
        slopes[self.errors, rows, :] += covariance
        slopes[self.errors, :, rows] += covariance
        offsets, powers = self._offsets[:years], self._marks(self.power)
        return Coefficients(
            offsets @ values, np.exp(powers @ values), covariance, offsets, powers, slopes
        )

    def _marks(self, places: Ints) -> Floats:
        """With one more axis, which is 1 at each place's parameter."""
        return (places[..., None] == np.arange(len(self))).astype(float)

    def _shared(self, kind: str, groupings: Groupings, cells: list[Cell]) -> Ints:
        """Adds a parameter for each group among the cells, and gives each cell's place, or -1."""
        grouping = groupings[kind]
        groups = [grouping.get(cell) for cell in cells]
        places: dict[int | None, int | None] = {None: None}
        for group in groups:
            if group not in places:
                places[group] = len(self.all)
                members = tuple(cell for cell, one in grouping.items() if one == group)
                self.all.append(Parameter(kind, members))
        return _places(places[group] for group in groups)

    def _added(self, kind: str, members: Iterable[tuple[Cell, ...]]) -> Ints:
        first = len(self.all)
        self.all += [Parameter(kind, cells) for cells in members]
        return np.arange(first, len(self.all))

    def _of_fishing(self, cells: list[Cell], structure: str) -> Iterator[Correlated]:
        if structure != "independent" and len(cells) > 1:
            function = correlations.equal if structure == "equal" else correlations.autoregressive
            rows = slice(self.state_count - len(cells), self.state_count)
            places = self._added("f_correlation", [tuple(cells)])
            yield Correlated(rows, places, lambda values: function(len(cells), values[0]))

    def _of_fleets(self, data: FleetData, groupings: Groupings) -> Iterator[Correlated]:
        gaps = list(groupings["correlation_gaps"])
        of_gap = dict(zip(gaps, self._shared("correlation_gaps", groupings, gaps), strict=True))
        for fleet, place in zip(data.fleets, data.places, strict=True):
            rows = slice(self.state_count + place.start, self.state_count + place.stop)
            cells = fleet.cells
            if fleet.correlation == "neighbours":
                places = np.array([of_gap[gap] for gap in fleet.gaps], int)
                yield Correlated(rows, places, partial(_at_ages, fleet.ages - fleet.ages[0]))
            elif fleet.correlation == "free":
                pairs = zip(*np.tril_indices(len(cells), -1), strict=True)
                places = self._added("correlations", ((cells[k], cells[j]) for j, k in pairs))
                yield Correlated(rows, places, partial(correlations.unstructured, len(cells)))


def _at_ages(kept: Ints, log_gaps: Floats) -> correlations.Correlation:
    """An age with no values still parts its neighbours."""
    matrix, slopes = correlations.by_distance(log_gaps)
    return matrix[np.ix_(kept, kept)], slopes[:, kept[:, None], kept]


def _places(groups: Iterable[int | None]) -> Ints:
    return np.array([-1 if group is None else group for group in groups], int)
