"""How far a run can be trusted: one grade for every method, with its reasons.

The reasons are written for a committee. What to do about them is in the run's own notes.
docs/validation.md says how often each grade is given, and how wrong it then is.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from engine.analysis import diagnostics
from engine.analysis.diagnostics.findings import judged_name, size_change
from engine.analysis.diagnostics.retrospective import FEWEST_PEELS, SHORT_LIVED_RHO, USUAL_RHO
from engine.analysis.diagnostics.rivals import TABLE as RIVALS
from engine.analysis.diagnostics.variants import effect_of, is_large
from engine.core.arrays import Floats
from engine.core.method import Method
from engine.core.result import Level, Note, Result, ResultTable, by_urgency
from engine.core.stock import Stock, Trajectory
from engine.numerics.draws import NORMAL_95
from engine.project.runs import Run
from engine.text.message import _
from engine.text.wording import amount, figure, listed, percent, sentences

Mark = Literal["sound", "doubtful", "unusable"]
MARKS: dict[Mark, str] = {"sound": _("Sound"), "doubtful": _("Doubtful"), "unusable": _("Unusable")}
LIGHTS: dict[Mark, Literal["good", "caution", "bad"]] = {
    "sound": "good",
    "doubtful": "caution",
    "unusable": "bad",
}
MEANINGS: dict[Mark, str] = {
    "sound": _("The assessment is sound."),
    "doubtful": _("The assessment is doubtful."),
    "unusable": _("The assessment is unusable, so it gives no status and no catch."),
}
# Ratios of the ends of a 95% interval. The first is from SPiCT's guidelines. The second is only
# told of, since simulated fits beyond it were wrong no more often than others.
_USELESS_SPAN, _WIDE_SPAN = 10, 3
_FROM_90_TO_95 = 1.96 / NORMAL_95
_SCALE_FROM_PRIOR = _("The size of the stock comes from an assumption, and not from the data.")
_NO_MORTALITY = _("The lengths give no estimate of the mortality.")
# By a serious note's code: whether it makes the run unusable, and what it means.
_SERIOUS = {
    "indices-guessed": (True, _("It is not known which columns are indices of abundance.")),
    "columns-changed": (True, _("The fit may have used the wrong columns.")),
    "prior-sets-scale": (True, _SCALE_FROM_PRIOR),
    "scale-from-prior": (True, _SCALE_FROM_PRIOR),
    "units-differ": (
        True,
        _("An index and the catch are in different units, so the stock's size is wrong."),
    ),
    "trigger-off-scale": (True, _("The trigger and the index are not on the same scale.")),
    "weakly-determined": (False, _("The data determine the stock only weakly.")),
    "catch-not-taken": (
        False,
        _("The fitted stock could not have supplied all the catches that were taken."),
    ),
    "unseen-spawners": (
        False,
        _("Much of the fitted stock is old fish that no survey sees, and which may not exist."),
    ),
    "light-fishing": (
        False,
        _("Fishing is so light that the catches say little about the stock's size."),
    ),
    "configuration-differs": (
        False,
        _("The model differs from the one that its settings file asked for."),
    ),
    "variance-at-floor": (False, _("The model takes a survey as exact, which no survey is.")),
    "catch-misfit": (False, _("The model's recent catches are far from those that were reported.")),
    "catch-scaled-lately": (
        False,
        _(
            "The recent catches are taken as misreported. The advice is for all that is taken, "
            "so it is not on the scale of the reported catch."
        ),
    ),
    "closure-not-followed": (
        False,
        _("The model lets the fishing go on in recent years in which nothing was caught."),
    ),
    "no-recent-index": (False, _("There is no recent value of the index.")),
    "no-cohorts": (
        False,
        _("The lengths do not show how the fish grow, so the growth used may be far off."),
    ),
    "species-mixed": (False, _("The lengths of several species were taken together.")),
    "no-catch-curve": (False, _NO_MORTALITY),
    "catch-curve-rises": (False, _NO_MORTALITY),
    "priors-conflict": (True, _("The catches conflict with what was assumed about the stock.")),
    "lender-changed": (False, _("Values taken from another method are out of date.")),
    "source-changed": (
        False,
        _("The records behind the index have changed since it was worked out."),
    ),
}
_LOOSE_GROWTH = _("The lengths fix the growth of the fish only loosely.")
_POOR_FIT = _("The model does not suit the latest lengths.")
# The methods of lengths and of catches alone have no diagnostics, so these warnings stand in.
_DOUBTS = {
    "status-assumed": _("The state of the stock is assumed, and not measured."),
    "catches-show-no-limit": _(
        "The catches are still about at their highest, so they say little of MSY."
    ),
    "growth-ties": _LOOSE_GROWTH,
    "growth-at-bound": _LOOSE_GROWTH,
    "classes-narrow": _LOOSE_GROWTH,
    "few-dates": _LOOSE_GROWTH,
    "few-fish": _("Few fish were measured."),
    "no-bootstrap": _("The uncertainty of the estimates was not measured."),
    "beyond-linf": _("Some fish are far longer than the growth used allows."),
    "length-unit-doubtful": _("The unit of the lengths is in doubt."),
    "z-below-m": _("The total mortality is no higher than the natural one, which cannot be."),
    "z-vague": _("The total mortality is poorly known."),
    "maturity-guessed": _("The length at maturity is a guess."),
    "m-over-k-assumed": _("The ratio of natural mortality to growth is a guess."),
    "biology-matters": _("The doubt in the biology and the sample leaves the status open."),
    "lengths-misfit": _POOR_FIT,
    "lengths-not-fitted": _POOR_FIT,
    "fishing-extreme": _POOR_FIT,
    "fishing-unseen": _POOR_FIT,
    "selection-late": _POOR_FIT,
}
_OTHER_SERIOUS = _("A serious fault in the data or the fit has not been resolved.")
LEVELS_OF_MARKS: dict[Mark, Level] = {
    "sound": "passed",
    "doubtful": "warning",
    "unusable": "serious",
}


@dataclass(frozen=True)
class Grade:
    """A serious reason makes a run unusable, and a warning makes it doubtful.

    `changes` has, by another method's title, how much larger it finds the stock.
    """

    own_reasons: tuple[Note, ...]
    changes: Mapping[str, float] = field(default_factory=dict)

    @property
    def reasons(self) -> tuple[Note, ...]:
        others = tuple(_from_rivals(self.changes))
        return by_urgency([*self.own_reasons, *others]) if others else self.own_reasons

    @property
    def mark(self) -> Mark:
        levels = {one.level for one in self.reasons}
        return "unusable" if "serious" in levels else "doubtful" if "warning" in levels else "sound"

    @property
    def is_provisional(self) -> bool:
        """Whether it waits for the diagnostics."""
        return any(one.code == "not-checked" for one in self.reasons)

    @property
    def faults(self) -> tuple[Note, ...]:
        """The reasons that decided the mark."""
        level = "serious" if self.mark == "unusable" else "warning"
        return tuple(one for one in self.reasons if one.level == level)

    @property
    def why(self) -> str:
        return sentences(*(one.text for one in self.faults))

    def beside(self, stock: Stock | None, rivals: Mapping[str, Stock]) -> "Grade":
        """`rivals` are the user's fits of other methods to the same data, by their titles.

        Each takes the place of the diagnostics' fit of that method with its default settings.
        """
        if stock is None or self.mark == "unusable":
            return self
        return replace(self, changes={**self.changes, **dict(_rival_changes(stock, rivals))})


def grade_of(method: Method, run: Run, notes: Sequence[Note] = ()) -> Grade:
    """`notes` bear on the run besides its own."""
    result, stock = run.result, run.result.stock
    reasons = list(_from_notes([*notes, *result.notes]))
    if result.no_advice and not any(one.level == "serious" for one in reasons):
        reasons = [Note("serious", "no-estimate", result.no_advice)]
    if stock is not None and not result.no_advice:
        reasons += _from_intervals(stock)
    if faults := [one for one in reasons if one.level == "serious"]:
        return Grade(tuple(dict.fromkeys(faults)))
    changes: dict[str, float] = {}
    if diagnostics.are_due(method, run):
        reasons.append(
            Note("warning", "not-checked", _("The checks of the fit have not been made."))
        )
    elif stock is not None and (checks := run.analyses.get(diagnostics.NAME)):
        reasons += _from_checks(stock, checks, method.is_short_lived)
        changes = dict(_changes(next((one for one in checks.tables if one.name == RIVALS), None)))
    if not reasons:
        reasons.append(
            Note(
                "passed",
                "no-fault",
                _(
                    "No serious fault was found in the data. No history of the stock is fitted, "
                    "so there are no further checks."
                ),
            )
        )
    return Grade(
        by_urgency(dict.fromkeys(reasons)), {t: c for t, c in changes.items() if not math.isnan(c)}
    )


def as_graded(result: Result, grade: Grade) -> Result:
    """An unusable result keeps its tables, but puts no status and no figure forward."""
    if grade.mark != "unusable":
        return result
    summary = sentences(_("This fit cannot say how the stock is doing."), grade.faults[0].text)
    return result.in_doubt(summary, result.no_advice or grade.faults[0].text)


def _from_notes(notes: Sequence[Note]) -> Iterator[Note]:
    for note in notes:
        if note.level == "serious":
            is_fatal, text = _SERIOUS.get(note.code, (False, _OTHER_SERIOUS))
            yield Note("serious" if is_fatal else "warning", "serious-note", text)
        elif note.level == "warning" and note.code in _DOUBTS:
            yield Note("warning", "weak-evidence", _DOUBTS[note.code])


def _span(path: Trajectory | None) -> float:
    """The ratio of the ends of the last year's 95% interval, or NaN if there is none."""
    if path is None or path.low is None or path.high is None or not path.high[-1] > 0:
        return math.nan
    return float(path.high[-1] / path.low[-1]) ** _FROM_90_TO_95 if path.low[-1] > 0 else math.inf


def _from_intervals(stock: Stock) -> Iterator[Note]:
    judged: Trajectory = getattr(stock, judged_name(stock))
    paths = (stock.relative_biomass, stock.relative_fishing, stock.biomass)
    vague = [one.label for one in paths if one is not None and _span(one) >= _USELESS_SPAN]
    # A regression leaves out an interval that is too wide to draw.
    if not vague and stock.status_draws is not None and judged.low is None:
        vague = [judged.label]
    if vague:
        text = _(
            "The data cannot fix the present state of the stock ({quantities}) within a factor of "
            "ten.",
            quantities=listed(vague),
        )
        yield Note("serious", "interval-useless", text)
    elif math.isnan(span := _span(judged)):
        yield Note(
            "warning", "no-intervals", _("The uncertainty of the estimates was not measured.")
        )
    elif span > _WIDE_SPAN:
        assert judged.low is not None and judged.high is not None
        text = _(
            "The stock's present size ({quantity}) is poorly known: it may be from {low} to "
            "{high}.",
            quantity=judged.label,
            low=figure(judged.low[-1], 2),
            high=amount(judged.high[-1], judged.unit, 2),
        )
        yield Note("info", "interval-wide", text)
    else:
        yield Note(
            "passed", "interval-wide", _("The data fix the stock's present size well enough.")
        )


def _from_checks(stock: Stock, checks: Result, is_short_lived: bool) -> Iterator[Note]:
    tables = {table.name: table for table in checks.tables}
    if "peels" not in tables:
        yield Note("warning", "checks-failed", _("The checks of the fit could not be made."))
        return
    name = judged_name(stock)
    errors = tables["peels"][name] / 100
    yield _retrospective(
        errors[np.isfinite(errors)], SHORT_LIVED_RHO if is_short_lived else USUAL_RHO
    )
    moved = [
        _index_effect(*pair) for pair in _changes(tables.get("leave_one_out")) if is_large(pair[1])
    ]
    tried = _changes(tables.get("variants"))
    if large := [pair for pair in tried if is_large(pair[1])]:
        worst = max(large, key=lambda pair: abs(math.log1p(pair[1])))
        yield Note(
            "warning",
            "settings-matter",
            sentences(_("The answer depends on the analyst's settings."), effect_of(*worst)),
        )
    if moved:
        yield Note(
            "warning",
            "index-matters",
            sentences(_("The answer depends on which index is believed."), *moved[:2]),
        )
    if not (large or moved) and any(not math.isnan(change) for __, change in tried):
        yield Note(
            "passed", "settings-matter", _("Other reasonable settings give much the same answer.")
        )
    failed = {note.code for note in checks.notes if note.level == "warning"}
    if "runs-test" in failed:
        yield Note(
            "info",
            "runs-test",
            _(
                "The model misses an index for several years in a row. That alone does not lower "
                "the grade."
            ),
        )
    if "hindcast" in failed:
        yield Note(
            "info",
            "hindcast",
            _(
                "The model forecasts an index no better than “no change” does. That alone does "
                "not lower the grade."
            ),
        )


def _changes(table: ResultTable | None) -> list[tuple[str, float]]:
    if table is None:
        return []
    return [(table.columns[0].shown(row), table["change"][row] / 100) for row in range(len(table))]


def _index_effect(source: str, change: float) -> str:
    if change > 0:
        return _(
            "Without {source}, the stock is {change} larger.", source=source, change=percent(change)
        )
    return _(
        "Without {source}, the stock is {change} smaller.", source=source, change=percent(-change)
    )


def _retrospective(errors: Floats, limits: tuple[float, float]) -> Note:
    if len(errors) < FEWEST_PEELS:
        return Note(
            "warning",
            "retrospective-untested",
            _(
                "The fit fails without its last few years, so it is not known whether its "
                "estimates hold as years are added."
            ),
        )
    if (rho := float(errors.mean())) > limits[1]:
        text = _(
            "In recent years this method would have overestimated the stock, by {share} on "
            "average.",
            share=percent(rho),
        )
    elif rho < limits[0]:
        text = _(
            "In recent years this method would have underestimated the stock, by {share} on "
            "average.",
            share=percent(-rho),
        )
    else:
        return Note(
            "passed",
            "retrospective-bias",
            _("The estimates show no steady bias as years are added."),
        )
    return Note("warning", "retrospective-bias", text)


def _rival_changes(stock: Stock, rivals: Mapping[str, Stock]) -> Iterator[tuple[str, float]]:
    for title, rival in rivals.items():
        if (change := size_change(rival, stock)) >= -1:
            yield title, change


def _from_rivals(changes: Mapping[str, float]) -> Iterator[Note]:
    if effects := [
        effect_of(_("the {title} method", title=title), change)
        for title, change in changes.items()
        if is_large(change)
    ]:
        yield Note(
            "warning", "method-matters", sentences(_("The answer depends on the method."), *effects)
        )
    elif changes:
        yield Note("passed", "method-matters", _("Other methods give much the same answer."))
