"""What an ASPIC 5 input file says, in ASPIC's own terms. Each value is known by its line."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError
from engine.files.lowestoft.lines import Line, Text, decoded
from engine.tables.spec import ANY_NUMBER, NOT_NEGATIVE, POSITIVE, Range
from engine.text.message import _, plural
from engine.text.wording import in_full, joined, listed, titled

_MODES = ("FIT", "BOT", "IRF")
_SHAPES = ("LOGISTIC", "FOX", "GENFIT", "GENGRID")
_CONDITIONS = ("YLD", "EFT")
_LOSSES = ("SSE", "WTDSSE", "LAV")
_KINDS = ("CC", "CE", "I0", "I1", "I2", "B0", "B1", "B2")
_BYTES_TO_JUDGE_BY = 2048
_COUNT = Range(1, 1000, whole=True)


@dataclass(frozen=True)
class Block:
    """One series, with NaN for what is missing. `values` are efforts if the kind is CE."""

    title: str
    kind: str
    weight: float
    fixed_q: float | None
    years: Ints
    values: Floats
    catches: Floats | None
    weights: Floats | None


@dataclass(frozen=True)
class Parameter:
    guess: float
    is_estimated: bool
    limits: tuple[float, ...] = ()


@dataclass(frozen=True)
class AspicFile:
    """`peaks` are the limits on Bmsy/K in percent, for the general shapes."""

    mode: str
    title: str
    shape: str
    condition: str
    loss: str
    peaks: tuple[float, ...]
    trials: int
    interval: float | None
    most_fishing: float
    penalty: float
    depletion: Parameter
    msy: Parameter
    capacity: Parameter
    seed: float
    blocks: tuple[Block, ...]


def recognises(path: Path) -> bool:
    """Goes by how the file begins, since any suffix may be used."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        head = decoded(file.read(_BYTES_TO_JUDGE_BY))
    lines = [words for line in head.splitlines() if (words := _words(line))]
    if not lines:
        return False
    is_named = path.suffix.lower() in (".inp", ".a7inp")
    has_model = any(_is_model(words) for words in lines[1:3])
    return has_model or (is_named and lines[0][0] in (*_MODES, "ASPIC"))


def parse(text: Text) -> AspicFile:
    lines = _Lines(text)
    if _words(text.lines[0].text)[:1] == ["ASPIC"]:
        raise text.refusal(
            _(
                "this file is for ASPIC 7, and only the format of ASPIC 5 can be read. Copy its "
                "years, catches and indices into a spreadsheet, and open that"
            )
        )
    (mode,) = lines.keywords(_MODES)
    title = "" if lines.lacks_title(_SHAPES) else lines.title()
    shape, condition, loss = lines.keywords(_SHAPES, _CONDITIONS, _LOSSES)
    peaks = lines.peaks() if shape.startswith("GEN") else ()
    lines.numbers(_("the verbosity"))
    (trials,) = lines.numbers(_("the number of bootstrap trials"), valid=Range(0, whole=True))
    interval = next((one for one in lines.last.values[1:2] if isinstance(one, float)), None)
    for __ in range(4):
        lines.numbers(_("an option of the search"))
    (most_fishing,) = lines.numbers(_("the largest F"), valid=POSITIVE)
    (penalty,) = lines.numbers(_("the weight of the penalty on B1 > K"), valid=NOT_NEGATIVE)
    count = int(lines.numbers(_("the number of series"), valid=_COUNT)[0])
    weights = lines.numbers(_("the weights of the series"), count, NOT_NEGATIVE)
    guesses = [
        lines.numbers(_("the guess of {name}", name=name), valid=POSITIVE)[0]
        for name in ("B1/K", "MSY", "K")
    ]
    catchabilities = lines.numbers(_("the guesses of q"), count, NOT_NEGATIVE)
    flags = lines.numbers(_("the estimate flags"), count + 3, Range(0, 1, whole=True))
    limits = [
        (),
        *(
            lines.numbers(_("the bounds on {name}", name=one), 2, NOT_NEGATIVE)
            for one in ("MSY", "K")
        ),
    ]
    (seed,) = lines.numbers(_("the random seed"))
    years = int(lines.numbers(_("the number of years"), valid=_COUNT)[0])
    blocks = tuple(
        _block(lines, years, loss == "WTDSSE", weight, None if is_estimated else q)
        for weight, q, is_estimated in zip(weights, catchabilities, flags[3:], strict=True)
    )
    lines.finish()
    depletion, msy, capacity = map(Parameter, guesses, map(bool, flags), limits)
    return AspicFile(
        mode=mode,
        title=title,
        shape=shape,
        condition=condition,
        loss=loss,
        peaks=peaks,
        trials=int(trials),
        interval=interval,
        most_fishing=most_fishing,
        penalty=penalty,
        depletion=depletion,
        msy=msy,
        capacity=capacity,
        seed=seed,
        blocks=blocks,
    )


class _Lines:
    """Hands out the lines in order. Whatever follows a line's values is ignored."""

    def __init__(self, text: Text) -> None:
        self.text, self._left = text, list(text.lines)
        self.last = text.lines[0]

    def take(self, what: str) -> Line:
        if not self._left:
            raise self.text.refusal(_("the file ends here, before {what}", what=what), self.last)
        self.last = self._left.pop(0)
        return self.last

    def unexpected(self, what: str) -> InputError:
        found = " ".join(self.last.label.split())[:60]
        return self.text.refusal(
            _("expected {what}, but found “{found}”", what=what, found=found), self.last
        )

    def lacks_title(self, following: Sequence[str]) -> bool:
        """Whether the line that should follow a title comes at once, as after a blank title."""
        first_words = [(_words(line.text) or [""])[0] for line in self._left[:2]]
        return [word in following for word in first_words] == [True, False]

    def title(self) -> str:
        line = self.take(_("a title"))
        quoted = re.match(r"""\s*(["'“]+)(.*?)["'”]+(?!\w)""", line.text)
        return (quoted[2] if quoted else line.label.split("##")[0]).strip()

    def keywords(self, *choices: Sequence[str]) -> list[str]:
        what = joined("; ", (listed(one, joint="or") for one in choices))
        words = _words(self.take(what).text)[: len(choices)]
        if sum(word in one for word, one in zip(words, choices, strict=False)) < len(choices):
            raise self.unexpected(what)
        return words

    def peaks(self) -> tuple[float, ...]:
        peaks = tuple(float(word) for word in _words(self.last.text)[3:5] if word[0].isdigit())
        if len(peaks) < 2 or not 0 < peaks[0] <= peaks[1] < 100:
            raise self.unexpected(_("the lowest and the highest Bmsy/K in percent after the model"))
        return peaks

    def numbers(self, what: str, count: int = 1, valid: Range = ANY_NUMBER) -> tuple[float, ...]:
        """A long list may run on over several lines, as Fortran allows."""
        found: list[float] = []
        while len(found) < count:
            values = [one for one in self.take(what).values if isinstance(one, float)]
            found += values[: count - len(found)]
            if not values or not valid.holds(np.array(found)).all():
                each = (
                    _("{count} values, each {valid}", count=count, valid=valid)
                    if count > 1
                    else str(valid)
                )
                raise self.unexpected(titled(what, each))
        return tuple(found)

    def row(self, what: str, width: int) -> list[float]:
        values = self.take(what).values
        # Tabs that only line the columns up leave empty cells.
        cells = values if len(values) <= width else [one for one in values if one is not None]
        if len(cells) < width or not _is_year(cells[0]):
            raise self.unexpected(what)
        return [one if isinstance(one, float) and one >= 0 else math.nan for one in cells[:width]]

    def finish(self) -> None:
        if self._left:
            has_data = any(line.values and _is_year(line.values[0]) for line in self._left)
            text = _("the lines from here to the end of the file were not read")
            if has_data:
                text = _(
                    "the lines from here to the end of the file were not read. Check the numbers "
                    "of series and of years that the file declares"
                )
            self.text.note("warning" if has_data else "info", "left-over", text, self._left[0])


def _block(
    lines: _Lines, count: int, is_weighted: bool, weight: float, fixed_q: float | None
) -> Block:
    title = "" if lines.lacks_title(_KINDS) else lines.title()
    if lines.last.values[1:] and _is_year(lines.last.values[0]) and lines.last.label == title:
        raise lines.unexpected(
            plural(
                "a series' title, since the file declares {count:,} year",
                "a series' title, since the file declares {count:,} years",
                count,
            )
        )
    (kind,) = lines.keywords(_KINDS)
    has_catch = kind in ("CC", "CE")
    first = {"CC": _("catch rate"), "CE": _("effort")}.get(kind, _("value"))
    columns = [_("year"), first, *[_("catch")] * has_catch, *[_("weight")] * is_weighted]
    rows: list[list[float]] = []
    for number in range(count):
        what = _(
            "row {number} of {count} of “{title}” ({columns})",
            number=number + 1,
            count=count,
            title=title or kind,
            columns=joined(", ", columns),
        )
        rows.append(lines.row(what, len(columns)))
        if number and rows[-1][0] <= rows[-2][0]:
            raise lines.unexpected(_("a year after {rows}", rows=in_full(rows[-2][0])))
    cells = np.array(rows).T
    catches = cells[2] if has_catch else None
    weights = cells[-1] if is_weighted else None
    return Block(title, kind, weight, fixed_q, cells[0].astype(int), cells[1], catches, weights)


def _words(text: str) -> list[str]:
    return re.findall(r"[A-Z][A-Z0-9]*|[0-9]+(?:\.[0-9]*)?", text.split("#")[0].upper())


def _is_model(words: Sequence[str]) -> bool:
    return len(words) > 2 and words[0] in _SHAPES and words[1] in _CONDITIONS


def _is_year(cell: object) -> bool:
    return isinstance(cell, float) and cell.is_integer() and 0 < cell < 10_000
