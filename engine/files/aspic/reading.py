"""Turns an ASPIC file into the production method's table and settings."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.core.result import Note
from engine.core.settings import ESTIMATE, SEED
from engine.files.aspic.parsing import AspicFile, Block, Parameter, parse
from engine.files.index_names import index_name
from engine.files.lowestoft.lines import Text, load_text
from engine.files.reading import Reading, ReadOptions
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.biomass.common.settings import PEAKS
from engine.methods.biomass.production.settings import SETTINGS
from engine.tables.table import Table
from engine.text.message import _, verbatim
from engine.text.wording import in_full, labelled, quoted, sentences, spans

_SHAPES = {"LOGISTIC": "schaefer", "FOX": "fox"}
# By the last letter of a series' kind.
_TIMINGS = {"0": "start", "2": "end"}
# ASPIC takes a lower bound of zero, which has no logarithm.
_LEAST_SHARE_OF_UPPER_BOUND = 1e-6


def read(path: Path, options: ReadOptions) -> Reading:
    text = load_text(path, options)
    file = parse(text)
    years = np.unique(np.concatenate([block.years for block in file.blocks]))
    columns: dict[str, Floats | Ints] = {"year": years, "catch": _catch(file, years, text)}
    fitted: dict[str, Block] = {}
    for number, block in enumerate(file.blocks, 1):
        name = index_name(block.title or verbatim(f"Series {number}"), list(columns))
        if not np.isfinite(values := _index(block)).any():
            continue
        columns[name] = _by_year(block, values, years)
        if block.weights is not None:
            columns[f"weight_{name}"] = _by_year(block, np.nan_to_num(block.weights), years)
        if block.weight:
            fitted[name] = block
        else:
            text.note(
                "info",
                "series-unweighted",
                _("“{name}” has no weight, so it is not fitted", name=name),
            )
    if efforts := [name for name, block in fitted.items() if block.kind == "CE"]:
        text.note(
            "info",
            "effort-as-rate",
            _("catch over effort is the index for {efforts}", efforts=quoted(efforts)),
        )
    for option in _unsupported(file):
        text.note("warning", "option-unsupported", option)
    text.notes.append(Note("info", "options-not-needed", labelled(text.name, _not_needed(file))))
    table = Table.of(columns)
    for name in fitted:
        table = table.with_column(replace(table[name], role="index"))
    return Reading(
        {SERIES.name: table},
        tuple(text.notes),
        _settings(file, fitted),
        methods=("production", "state-space"),
        title=file.title,
        sources={SERIES.name: path.name},
    )


def _by_year(block: Block, values: Floats, years: Ints) -> Floats:
    spread = np.full(len(years), np.nan)
    spread[np.searchsorted(years, block.years)] = values
    return spread


def _index(block: Block) -> Floats:
    if block.kind != "CE" or block.catches is None:
        return block.values
    return block.catches / np.where(block.values > 0, block.values, np.nan)


def _catch(file: AspicFile, years: Ints, text: Text) -> Floats:
    fisheries = [one for one in file.blocks if one.catches is not None]
    if not fisheries:
        raise text.refusal(_("no series is of type CC or CE, so the file holds no catch"))
    catches = [_by_year(one, one.catches, years) for one in fisheries if one.catches is not None]
    for block, catch in zip(fisheries, catches, strict=True):
        if (missing := np.isnan(catch)).any():
            cause = _(
                "“{block}” has no catch for {years}, so the stock's catch is left blank there. "
                "Enter the whole catch before you fit",
                block=block.title,
                years=spans(years[missing]),
            )
            text.note("warning", "catch-missing", cause)
    if len(fisheries) > 1:
        text.note(
            "info",
            "catches-summed",
            _("the catch is the sum of {count} series", count=len(fisheries)),
        )
    return np.sum(catches, axis=0)


def _settings(file: AspicFile, fitted: Mapping[str, Block]) -> dict[str, Any]:
    """Defaults are stated too, so that nothing lingers from the file that was open before."""
    fixed_q = {name: 1 if one.kind[0] == "B" else one.fixed_q for name, one in fitted.items()}
    stated = {
        "shape": _SHAPES.get(file.shape, "pella-tomlinson"),
        "time": "continuous",
        "initial_depletion": ESTIMATE if file.depletion.is_estimated else file.depletion.guess,
        "indices": list(fitted),
        "loss": "absolute" if file.loss == "LAV" else "squares",
        "timing": {name: _TIMINGS.get(one.kind[1], "mean") for name, one in fitted.items()},
        "weights": {name: one.weight for name, one in fitted.items() if one.weight != 1},
        "catchability": {name: q for name, q in fixed_q.items() if q},
        "MSY_range": _range(file.msy),
        "K_range": _range(file.capacity),
        "max_fishing": file.most_fishing,
        "depletion_penalty": file.penalty,
        "seed": int(abs(file.seed) % (SEED.valid.high + 1)),
    }
    if file.peaks:
        stated["peak_range"] = _peak_range(file)
    if file.mode == "BOT":
        stated["bootstrap"] = file.trials
    return {one.name: stated.get(one.name, one.default) for one in SETTINGS}


def _range(parameter: Parameter) -> list[float]:
    if not parameter.is_estimated:
        return [parameter.guess] * 2
    low, high = parameter.limits
    return [low or _LEAST_SHARE_OF_UPPER_BOUND * high, high]


def _peak_range(file: AspicFile) -> list[float]:
    return [min(max(peak / 100, PEAKS.low), PEAKS.high) for peak in file.peaks]


def _unsupported(file: AspicFile) -> Iterator[str]:
    if file.mode == "IRF":
        yield _(
            "iterative reweighting (IRF) is not supported, so the series keep the weights "
            "that the file gives. The State-space method estimates each index's error"
        )
    if file.condition == "EFT":
        yield _(
            "conditioning on effort (EFT) is not supported. The fit takes the catches as "
            "exact, as with YLD, so it will differ from ASPIC's"
        )
    if file.shape == "GENGRID":
        yield _(
            "a grid of shapes (GENGRID) is not supported. The best shape in its range is fitted"
        )
    if file.peaks and _peak_range(file) != [peak / 100 for peak in file.peaks]:
        yield _(
            "a Bmsy/K outside {peaks_low} to {peaks_high} is not supported, so its range is cut",
            peaks_low=PEAKS.low,
            peaks_high=PEAKS.high,
        )


def _not_needed(file: AspicFile) -> str:
    parts = [_("The starting guesses and the options of ASPIC's search are not needed.")]
    if file.shape != "LOGISTIC":
        parts.append(_("Nor are the bounds that it takes from a logistic fit."))
    if file.mode != "BOT":
        parts.append(_("The file asks for no bootstrap, but one is run to give intervals."))
    elif file.interval not in (None, 90):
        parts.append(
            _(
                "Intervals are of 90%, not the file's {interval}%.",
                interval=in_full(file.interval or 0),
            )
        )
    return sentences(*parts)
