"""ELEFAN: how well a family of growth curves runs through the peaks of the length frequencies.

A cohort has no length at the fraction `t_anchor` of each year. At age a and time t its length is

    L∞·[1 − exp(−K·a − (C·K/2π)·(sin 2π(t − ts) − sin 2π(t_anchor − ts)))]

The score is Rn = 10^(ESP/ASP − 1), where ESP sums the restructured counts that the curves hit, and
ASP is the most that they could hit (Pauly and David 1981; Somers 1988).
"""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from engine.core.arrays import Floats, Ints

# The rows of an array of curves, which has a column for each.
PARAMETERS = ("linf", "k", "t_anchor", "amplitude", "summer_point")
LINF, K, ANCHOR, AMPLITUDE, SUMMER = range(5)
# Pieces of this many lengths stay in the processor's cache.
_PIECE = 50_000
_TURN = 2 * np.pi


def restructured(counts: Floats, window: int) -> Floats:
    """Peaks are positive and troughs negative. Each sample's classes run along the last axis."""
    is_caught, places = counts > 0, np.arange(counts.shape[-1])
    first = is_caught.argmax(axis=-1)[..., None]
    last = places[-1] - is_caught[..., ::-1].argmax(axis=-1)[..., None]
    inside = (places >= first) & (places <= last) & is_caught.any(axis=-1, keepdims=True)
    padding = [(0, 0)] * (counts.ndim - 1) + [(window // 2, window // 2)]
    windows = sliding_window_view(np.pad(counts, padding), window, axis=-1)
    ratios = np.where(is_caught, counts / np.where(is_caught, windows.mean(axis=-1), 1), 0)
    mean = ratios.sum(axis=-1, keepdims=True) / (last - first + 1)
    values = np.where(inside, ratios / np.where(mean > 0, mean, 1) - 1, 0)
    values = np.where(values > 0, values / 2.0 ** (windows == 0).sum(axis=-1), values)
    values[(values < 0) & (places == last)] = 0
    values[(values < 0) & (places == last - 1)] /= 2
    peaks, troughs = (np.maximum(one, 0).sum(axis=-1, keepdims=True) for one in (values, -values))
    values[np.abs(values + 1) < 1e-8] = 0
    return np.where(values < 0, values * peaks / np.where(troughs > 0, troughs, 1), values)


def oldest_age(k: Floats) -> Floats:
    """At this age a fish has 95% of L∞."""
    return np.ceil(np.log(20) / k)


def length_at(curve: Floats, ages: Floats) -> Floats:
    linf, k, anchor, amplitude, summer = curve
    season = np.sin(_TURN * (anchor + ages - summer)) - np.sin(_TURN * (anchor - summer))
    return np.asarray(linf * (1 - np.exp(-k * (ages + amplitude * season / _TURN))))


class Scorer:
    """Scores many curves at once, each against one of several sets of restructured counts.

    `values` is by set, sample and class. A trough counts at every hit, and a peak once: as the
    cell that is hit or, if several cohorts hit it, as its highest.
    """

    def __init__(self, values: Floats, times: Floats, lowest_edge: float, width: float) -> None:
        # A class of zeros at each end takes the lengths that fall outside the table.
        padded = np.pad(values, [(0, 0), (0, 0), (1, 1)])
        self._shape, cells = padded.shape, padded.ravel()
        is_peak = cells > 0
        starts = is_peak & ~np.roll(is_peak, 1)
        peaks = np.cumsum(starts)
        tops = np.zeros(peaks[-1] + 1)
        np.maximum.at(tops, peaks[is_peak], cells[is_peak])
        # NaN equals nothing, so two hits in a trough are never taken for one peak.
        self._peaks = np.where(is_peak, peaks, np.nan).astype(np.float32)
        self._worth = np.concatenate([cells, tops[peaks], np.zeros(2 * len(cells))])
        self._available = (tops[peaks] * starts).reshape(len(values), -1).sum(axis=1)
        self._seasons = (times % 1)[:, None].astype(np.float32)
        self._set_size = padded[0].size
        self._offset, self._width = 1 - lowest_edge / width, width

    def __len__(self) -> int:
        return self._shape[0]

    def __call__(self, curves: Floats, sets: Ints) -> Floats:
        """Each curve against its own set."""
        explained = np.empty(len(sets))
        for own, cells in self._hits(curves):
            cells += sets[own] * self._set_size
            explained[own] = self._explained(cells)
        return self._scores(explained, self._available[sets])

    def against_all(self, curves: Floats) -> Floats:
        """By set and curve."""
        explained = np.empty((len(self), curves.shape[1]))
        for own, cells in self._hits(curves):
            for one in range(len(self)):
                explained[one, own] = self._explained(cells + one * self._set_size)
        return self._scores(explained, self._available[:, None])

    def _scores(self, explained: Floats, available: Floats) -> Floats:
        return 10 ** (explained / np.maximum(available, 1e-12) - 1)

    def _hits(self, curves: Floats) -> Iterator[tuple[Ints, Ints]]:
        """For some of the curves at a time, the cell that is hit, by cohort, sample and curve."""
        __, samples, classes = self._shape
        top = curves[LINF] / self._width + self._offset
        # Cohorts that have outgrown the table hit nothing. The season moves them by under a year.
        outgrown = -np.log(np.maximum(top - (classes - 1), 1e-9) * self._width / curves[LINF])
        counts = np.minimum(oldest_age(curves[K]), np.ceil(outgrown / curves[K] + 0.4).clip(1))
        order = np.argsort(-counts.astype(np.int16), kind="stable")
        linf, k, anchor, amplitude, summer = curves[:, order].astype(np.float32)
        top, counts, start = top[order].astype(np.float32), counts[order], 0
        rows = np.arange(samples)[:, None] * classes
        while start < len(order):
            own = slice(start, start + _PIECE // (int(counts[start]) * samples) + 1)
            ages = self._seasons - anchor[own]
            ages += ages <= 0
            if amplitude.any():
                season = np.sin(_TURN * (self._seasons - summer[own]))
                season -= np.sin(_TURN * (anchor[own] - summer[own]))
                ages += amplitude[own] / _TURN * season
            cohorts = np.arange(counts[start], dtype=np.float32)[:, None]
            left = np.exp(-k[own] * cohorts)
            left[cohorts >= counts[own]] = np.inf
            places = left[:, None] * (np.exp(-k[own] * ages) * (linf[own] / -float(self._width)))
            places += top[own]
            cells = np.clip(places, 0, classes - 1, out=places).astype(np.intp)
            cells += rows
            yield order[own], cells
            start = own.stop

    def _explained(self, cells: Ints) -> Floats:
        """ESP. The worth of a hit is its cell's, its peak's top if the next cohort hits that peak
        too, and nothing if the one before did.
        """
        # No index is out of range, and wrapping is thrice as fast as checking that.
        peaks = self._peaks.take(cells, mode="wrap")
        is_shared = (peaks[1:] == peaks[:-1]) * len(self._peaks)
        cells[:-1] += is_shared
        is_shared += is_shared
        cells[1:] += is_shared
        return np.asarray(self._worth.take(cells, mode="wrap").sum(axis=(0, 1)))
