"""The state-space age model's own estimates and tables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from engine.core.arrays import Floats
from engine.core.groups import WHOLE, Cell
from engine.core.result import INTERVAL_END_LABEL, Estimate, ResultColumn, ResultTable
from engine.methods.age.common.tables import CHARTED
from engine.methods.age.state_space.data.fleets import FleetData
from engine.methods.age.state_space.fit.findings import Findings
from engine.methods.age.state_space.model.parameters import Parameter
from engine.methods.age.state_space.settings import STOCK
from engine.methods.common.yearly import trajectory_columns
from engine.numerics.draws import NORMAL_95
from engine.text.message import _, in_context
from engine.text.wording import between, figure, joined, labelled, named_ages, spans

_KINDS = {
    "catchability": _("Catchability"),
    "power": _("Power of catchability"),
    "catch_scales": _("Multiplier of the catch"),
    "process_errors": _("Process error in numbers"),
    "f_errors": _("Yearly change in F"),
    "observation_errors": _("Error in the data"),
    "f_correlation": _("Correlation of the changes in F"),
    "correlation_gaps": _("Correlation with the next age"),
    "correlations": _("Correlation of two ages"),
}


def estimates(found: Findings) -> Iterator[Estimate]:
    values = int(np.isfinite(found.data.values).sum())
    yield Estimate("nll", _("Negative log likelihood"), found.best.value)
    yield Estimate("aic", _("AIC"), found.aic)
    yield Estimate("parameters", _("Parameters"), len(found.model.parameters), whole=True)
    yield Estimate("observations", _("Values fitted"), values, whole=True)


def with_errors(summary: ResultTable, found: Findings) -> ResultTable:
    columns = (
        ResultColumn.rounded(
            f"{name}_se",
            _("{label}, error of the log", label=found.yearly[name].label),
            found.log_errors[name],
            3,
        )
        for name in CHARTED
    )
    return replace(summary, columns=(*summary.columns, *columns))


def tables(found: Findings) -> Iterator[ResultTable]:
    yield _fleets(found)
    yield _parameters(found)
    yield _catch(found)
    for number, (fleet, residuals) in enumerate(
        zip(found.data.fleets, found.one_step_ahead, strict=True)
    ):
        seen = np.isfinite(residuals).any(axis=1)
        columns = (
            ResultColumn.rounded(
                "all" if age == WHOLE else str(age),
                _("Residual") if age == WHOLE else _("Age {age}", age=age),
                values[seen],
                2,
            )
            for age, values in zip(fleet.ages, residuals.T, strict=True)
        )
        yield ResultTable(
            f"residuals_{number}",
            labelled(fleet.label, _("one-step-ahead residuals")),
            (ResultColumn.years(found.data.cohort.years[seen]), *columns),
        )


def where(data: FleetData, cells: Iterable[Cell]) -> str:
    """As “Spring survey, ages 1–3”."""
    labels = {fleet.name: fleet.label for fleet in data.fleets} | {STOCK: _("Stock")}
    by_row: dict[str, list[int]] = {}
    for row, age in cells:
        by_row.setdefault(row, []).append(age)
    return joined(
        "; ",
        (
            joined(", ", (labels.get(row, row), "" if ages == [WHOLE] else named_ages(ages)))
            for row, ages in by_row.items()
        ),
    )


def described(data: FleetData, parameter: Parameter) -> str:
    return _("{kind} ({where})", kind=_KINDS[parameter.kind], where=where(data, parameter.cells))


def _fleets(found: Findings) -> ResultTable:
    data, years = found.data, found.data.cohort.years
    errors = found.row_errors[found.model.parameters.state_count :]
    ranges = [dict.fromkeys(figure(f(errors[at]), 2) for f in (min, max)) for at in data.places]
    used = (years[np.isfinite(one.values).any(axis=1)] for one in data.fleets)
    typical = np.sqrt([np.mean(errors[place] ** 2) for place in data.places])
    columns = (
        ResultColumn.of("fleet", _("Fleet"), [one.label for one in data.fleets]),
        ResultColumn.of("years", _("Years"), (f"{own[0]}–{own[-1]}" for own in used)),
        ResultColumn.of(
            "ages",
            _("Ages"),
            (spans(f.ages) if f.is_by_age else in_context("ages", "All") for f in data.fleets),
        ),
        ResultColumn.of("values", _("Values"), [one.counts.sum() for one in data.fleets]),
        ResultColumn.of(
            "error",
            _("Error of the log"),
            typical,
            display=[between(*one) if len(one) > 1 else min(one) for one in ranges],
        ),
        ResultColumn.rounded("weight", _("Weight"), 100 * found.weights, 0, "%"),
    )
    caption = _(
        "The weight is each one's share in the latest estimate of the stock. The model gives more "
        "weight to values that it fits well."
    )
    return ResultTable("fleets", _("Each fleet's fit and weight"), columns, caption)


def _parameters(found: Findings) -> ResultTable:
    own, data, values = found.model.parameters, found.data, found.best.parameters
    errors = np.where(found.free, found.uncertainty.parameter_errors, np.nan)
    ends = np.array([_natural(found, values + side * NORMAL_95 * errors) for side in (-1, 1)])
    estimate = _natural(found, values)
    # A free correlation is no single parameter's, so it has no interval of its own.
    for block in own.correlated:
        if own.of_kind("correlations")[block.places].any():
            matrix = block.function(values[block.places])[0]
            estimate[block.places] = matrix[np.tril_indices(len(matrix), -1)]
            ends[:, block.places] = np.nan
    kinds = [one.kind for one in own.all]

    def figures(name: str, label: str, numbers: Floats) -> ResultColumn:
        return ResultColumn.of(name, label, numbers, display=map(figure, numbers))

    columns = (
        ResultColumn.of("kind", _("Parameter"), kinds, display=[_KINDS[one] for one in kinds]),
        ResultColumn.of("cells", _("Of"), [where(data, one.cells) for one in own.all]),
        figures("value", _("Estimate"), estimate),
        figures("q05", _("90% interval from"), ends.min(axis=0)),
        figures("q95", INTERVAL_END_LABEL, ends.max(axis=0)),
    )
    caption = _("An error or a yearly change is a standard deviation of logs: 0.2 is about 20%.")
    return ResultTable("parameters", _("Parameters"), columns, caption)


def _natural(found: Findings, values: Floats) -> Floats:
    own = found.model.parameters
    natural = np.where(own.of_kind("f_correlation"), np.tanh(values), np.exp(values))
    return np.where(own.of_kind("correlation_gaps"), 0.5 ** np.exp(values), natural)


def _catch(found: Findings) -> ResultTable:
    path = found.catch
    columns = (
        ResultColumn.years(path.years),
        ResultColumn.of("reported", _("Reported catch"), reported_catch(found), path.unit),
        *trajectory_columns("estimate", _("Estimated catch"), path),
    )
    return ResultTable("catch", _("The catch, reported and estimated"), columns)


def reported_catch(found: Findings) -> Floats:
    """NaN in a year with none."""
    cohort = found.data.cohort
    total = np.nansum(cohort.catch * cohort.catch_weight, axis=1)
    return np.where(np.isnan(cohort.catch).all(axis=1), np.nan, total)[: len(found.catch.years)]
