"""The table of the rules that were tested."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.result import ResultColumn, ResultTable
from engine.management.trials.bench import Bench
from engine.management.trials.notes import risk_definition
from engine.management.trials.trial import Trial, name_of
from engine.text.message import _, numeral
from engine.text.wording import MISSING, chance, percent, sentences

TRIED, ADVISED, COMPARED = "tried", "advice", "compared"
ROLES = {TRIED: _("Tried"), ADVISED: _("In the advice"), COMPARED: ""}


@dataclass(frozen=True)
class Row:
    role: str
    trial: Trial


def role_columns(bench: Bench, rows: Sequence[Row]) -> tuple[ResultColumn, ...]:
    roles = [one.role for one in rows]
    return (
        ResultColumn.of("rule", _("Rule"), [name_of(bench, one.trial.procedure) for one in rows]),
        ResultColumn.of("role", _("Role"), roles, display=[ROLES[one] for one in roles]),
    )


def catch_column(bench: Bench, rows: Sequence[Row]) -> ResultColumn:
    catches = np.array([one.trial.performance.mean_catch for one in rows])
    return ResultColumn.aligned("mean_catch", _("Mean catch"), catches, bench.catch.unit)


def shown_risk(risk: float) -> str:
    """Near the usual 5%, whole percentages would hide which side a rule is on."""
    return percent(risk, 1) if 0.001 <= risk < 0.2 else chance(risk)


def risk_column(bench: Bench, name: str, label: str, risks: Sequence[float]) -> ResultColumn:
    column = ResultColumn.of(name, label, np.array(risks), display=map(shown_risk, risks))
    return replace(
        column, lights=tuple("good" if one <= bench.accepted else "bad" for one in risks)
    )


def rules_table(bench: Bench, tested: Sequence[Row]) -> ResultTable:
    first = {one.trial.procedure: one for one in reversed(tested)}
    rows = [one for one in tested if first[one.trial.procedure] is one]

    def figures(name: str) -> list[float]:
        return [getattr(one.trial.performance, name) for one in rows]

    years, changes = bench.management.years, figures("change")
    columns = [
        *role_columns(bench, rows),
        risk_column(bench, "risk", _("Risk"), figures("risk")),
        catch_column(bench, rows),
        ResultColumn.of(
            "catch_change",
            _("Yearly change"),
            np.array(changes),
            display=(MISSING if math.isnan(one) else percent(one) for one in changes),
        ),
        ResultColumn.chances("closure", _("Chance of a closure"), figures("closure")),
        ResultColumn.of(
            "years_to_rebuild",
            _("Years to rebuild"),
            np.array(figures("years_to_rebuild")),
            display=(
                numeral(f"{one:.0f}") if one < math.inf else _("over {years}", years=years)
                for one in figures("years_to_rebuild")
            ),
        ),
    ]
    caption = sentences(
        risk_definition(bench),
        _("A closure is at least one year with no catch."),
        _("The stock is rebuilt once it is more likely than not to be above 1.4 times its limit.")
        if bench.model.bmsy is None
        else _("The stock is rebuilt once it is more likely than not to be above Bmsy."),
        _("The rules to compare have the floor, cap and limits on change of the first."),
    )
    return ResultTable("rules", _("The rules compared"), tuple(columns), caption)
