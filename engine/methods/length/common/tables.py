"""The tables and words that both methods give."""

import math

from engine.core.arrays import Floats
from engine.core.result import ResultColumn, ResultTable
from engine.methods.length.common.data.samples import Samples
from engine.text.message import _

NO_TONNAGE = _("Lengths do not show the size of the stock, so no catch in tonnes can be advised.")
# Our choice: with a chance between these, no side is taken.
_UNLIKELY, _LIKELY = 0.2, 0.8


def counts_table(samples: Samples, name: str, title: str, values: Floats) -> ResultTable:
    """`values` are by sample and class, and are laid out as a table of lengths is."""
    columns = (
        ResultColumn.of("length", _("Length"), samples.midpoints, samples.unit),
        *(ResultColumn.of(one, one, row) for one, row in zip(samples.names, values, strict=True)),
    )
    return ResultTable(name, title, columns)


def hedged_pressure(chance_above: float, is_above: bool, point: str) -> str:
    if math.isnan(chance_above):
        return (
            _("The best estimate of the fishing is above the target, {point}.", point=point)
            if is_above
            else _("The best estimate of the fishing is below the target, {point}.", point=point)
        )
    if chance_above > _LIKELY and is_above:
        return _("The fishing is probably above the target, {point}.", point=point)
    if chance_above < _UNLIKELY and not is_above:
        return _("The fishing is probably below the target, {point}.", point=point)
    return _("The data cannot tell whether the fishing is above the target, {point}.", point=point)
