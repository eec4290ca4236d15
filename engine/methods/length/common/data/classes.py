"""Puts lengths into classes of one width."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError, Place, Problem
from engine.core.result import Note
from engine.core.settings import AUTO, Settings
from engine.methods.length.common.settings import CLASS_WIDTH, LABELS, LOWER_EDGES
from engine.tables.checks import CheckedTable
from engine.text.message import _, plural
from engine.text.wording import amount, figure, in_full

FEWEST_CLASSES, _MOST_CLASSES = 5, 400
_DECIMALS = 4
_ROUND_WIDTHS = np.array([0.1, 0.2, 0.5, 1, 2, 3, 4, 5, 10, 20])
# With a tenth of a class or less between the marks of the ruler, its rounding does not matter.
_FINE = 0.1
# Our choices: a class that is absent between classes this thin is taken as empty; counts that come
# in more classes than this are pooled; and this many equal wide steps are wider classes.
_THIN, _MOST_KEPT, _REGULAR_STEPS = 0.02, 80, 3


@dataclass(frozen=True)
class Classes:
    """`of_length` has the class of each distinct length."""

    midpoints: Floats
    width: float
    of_length: Ints
    notes: tuple[Note, ...]


@dataclass(frozen=True)
class Lengths:
    """The distinct lengths in order, with their fish. `of_row` has each row's place among them."""

    table: CheckedTable
    values: Floats
    fish: Floats
    of_row: Ints

    @staticmethod
    def of(table: CheckedTable, fish: Floats) -> "Lengths":
        values, of_row = np.unique(table["length"].round(_DECIMALS), return_inverse=True)
        return Lengths(table, values, np.bincount(of_row, fish).astype(float), of_row)

    @property
    def step(self) -> float:
        """The finest mark of the ruler."""
        gaps = np.diff(np.rint(self.values * 10**_DECIMALS).astype(np.int64))
        return float(np.gcd.reduce(gaps)) / 10**_DECIMALS if len(gaps) else 1.0

    def refusal(self, cause: str, places: Ints | list[int]) -> InputError:
        return InputError(self.table.problem(cause, np.isin(self.of_row, places), "length"))


def classes_of(lengths: Lengths, form: str, settings: Settings, cm: float, unit: str) -> Classes:
    """The `form` is "wide" for a row to a class, "counted" for rows with counts, or "fish"."""
    _refuse_giants(lengths)
    values, step = lengths.values, lengths.step
    notes: list[Note] = []
    usual = _usual_width(lengths, cm)
    is_classed = form == "wide" or (form == "counted" and len(values) <= _MOST_KEPT)
    if is_classed and (form == "wide" or np.median(np.diff(values)) > usual / 4):
        step, usual = (_own_width(lengths, form == "wide", notes),) * 2
    width = usual if settings[CLASS_WIDTH.name] == AUTO else settings[CLASS_WIDTH.name]
    is_fine = step <= _FINE * width + 1e-9 and form != "wide"
    if not is_fine and not _is_multiple(width, step):
        raise CLASS_WIDTH.refusal(
            _(
                "the lengths come in steps of {step}, so the width must be a multiple of that. "
                "Any other width would make false peaks",
                step=amount(step, unit),
            )
        )
    start = values[0] % step if form != "wide" and not is_fine else 0.0
    start = values[0] if form == "wide" else start
    places = np.floor((values - start) / width + (1e-6 if is_fine else step / width / 2))
    first, count = places[0], int(places[-1] - places[0]) + 1
    _require_count(count, lengths)
    shift = 0.0 if is_fine or settings[LABELS.name] == LOWER_EDGES else step / 2
    midpoints = start - shift + width * (first + np.arange(count) + 0.5)
    if shift and settings[LABELS.name] == AUTO:
        notes += _label_notes(lengths, step, usual == step, unit)
    return Classes(midpoints.round(8), width, (places - first).astype(int), tuple(notes))


def label_question(lengths: Floats) -> str:
    """What to ask at an import, or "" if the lengths are too fine for the answer to matter."""
    values = np.unique(lengths[np.isfinite(lengths)].round(_DECIMALS))
    if (
        not 2 < len(values) <= _MOST_CLASSES
        or (step := np.diff(values).min()) < np.median(values) / 150
    ):
        return ""
    value = values[len(values) // 2]
    ends = (value - step / 2, value + step / 2, value, value + step)
    low, high, edge, top = (in_full(round(end, _DECIMALS)) for end in ends)
    return _(
        "Does the length {edge} stand for the fish from {low} to {high} (a midpoint), or for those "
        "from {edge} to {top} (a lower edge)?",
        edge=edge,
        low=low,
        high=high,
        top=top,
    )


def _is_multiple(width: float, step: float) -> bool:
    return width > step / 2 and abs(width / step - round(width / step)) < 0.01


def suited_width(longest: float, cm: float) -> float:
    """0.23·Lmax^0.6 in cm (Wang et al. 2020), in the unit of the lengths."""
    return float(0.23 * (cm * longest) ** 0.6 / cm)


def _usual_width(lengths: Lengths, cm: float) -> float:
    """The round width nearest to that one, of those that the ruler allows."""
    shares = np.cumsum(lengths.fish) / lengths.fish.sum()
    wanted = suited_width(lengths.values[np.searchsorted(shares, 0.995)], cm)
    step = lengths.step
    widths = [one for one in _ROUND_WIDTHS / cm if _is_multiple(one, step) or step < _FINE * one]
    return round(float(min([*widths, step], key=lambda one: abs(np.log(one / wanted)))), _DECIMALS)


def _own_width(lengths: Lengths, is_wide: bool, notes: list[Note]) -> float:
    values, fish = lengths.values, lengths.fish
    if is_wide and (twice := np.flatnonzero(np.bincount(lengths.of_row) > 1)).size:
        raise lengths.refusal(_("this class is given more than once"), twice[:1])
    if len(gaps := np.diff(values)) < 2:
        _require_count(len(values), lengths)
    sizes, uses = np.unique(gaps.round(_DECIMALS - 1), return_counts=True)
    width = float(gaps[np.abs(gaps - sizes[uses.argmax()]).argmin()].round(_DECIMALS))
    multiples = gaps / width
    is_odd = np.abs(multiples - 1) > 0.01
    is_absent = is_odd & np.array([_is_multiple(gap, width) for gap in gaps])
    if is_wide:
        is_absent &= np.minimum(fish[1:], fish[:-1]) <= _THIN * fish.max()
    for start in range(len(gaps) - _REGULAR_STEPS + 1):
        run = slice(start, start + _REGULAR_STEPS)
        is_absent[run] &= np.ptp(multiples[run]) > 0.01 or fish[run].max() <= _THIN * fish.max()
    if (unequal := np.flatnonzero(is_odd & ~is_absent)).size:
        at = unequal[0]
        cause = _(
            "the classes are of unequal width. The step from {before} to {after} is {gap}, and "
            "most steps are {width}. Pool the classes to one width, or add a row of zeros for a "
            "class with no fish",
            before=in_full(values[at]),
            after=in_full(values[at + 1]),
            gap=figure(gaps[at]),
            width=figure(width),
        )
        raise lengths.refusal(cause, [at, at + 1])
    if is_wide and is_absent.any():
        text = plural(
            "{count:,} thin class has no row in the table, and was taken to hold no fish.",
            "{count:,} thin classes have no row in the table, and were taken to hold no fish.",
            round((multiples[is_absent] - 1).sum()),
        )
        notes.append(Note("info", "classes-absent", text))
    return width


def _refuse_giants(lengths: Lengths) -> None:
    """A length that is twice the next below it, in the upper half of the fish, is a slip."""
    caught = np.flatnonzero(lengths.fish > 0)
    values, shares = lengths.values[caught], np.cumsum(lengths.fish[caught]) / lengths.fish.sum()
    jumps = np.flatnonzero((values[1:] > 2 * values[:-1]) & (shares[:-1] > 0.5))
    if len(jumps) and jumps[0] >= FEWEST_CLASSES:
        cause = _(
            "{length} is more than twice the next length below it, {below}. Check for a missing "
            "decimal mark or another unit. Correct it, or leave out the row",
            length=in_full(values[jumps[0] + 1]),
            below=in_full(values[jumps[0]]),
        )
        raise lengths.refusal(cause, caught[jumps[0] + 1 :])


def _require_count(count: int, lengths: Lengths) -> None:
    if FEWEST_CLASSES <= count <= _MOST_CLASSES:
        return
    cause = _(
        "the number of length classes is {count:,}, and it must be from {fewest} to {most}. Check "
        "the lengths and the class width",
        count=count,
        fewest=FEWEST_CLASSES,
        most=_MOST_CLASSES,
    )
    raise InputError(Problem(lengths.table.problem(cause).text, Place(setting=CLASS_WIDTH.name)))


def _label_notes(lengths: Lengths, step: float, are_classes: bool, unit: str) -> Iterator[Note]:
    """Lengths such as 2.5 and 7.5 can hardly be anything but midpoints."""
    text = _(
        "The lengths were taken as midpoints. If they are lower edges, every fish is {half} "
        "longer. Say which under “{setting}”.",
        half=amount(step / 2, unit, 2),
        setting=LABELS.label,
    )
    is_plain = _is_multiple(lengths.values[0] + 1.5 * step, step) or not are_classes
    yield Note(
        "info" if is_plain else "warning", "labels-assumed", text, Place(setting=LABELS.name)
    )
