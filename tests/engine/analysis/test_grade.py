from dataclasses import replace

import numpy as np
import pytest

from engine.analysis import diagnostics
from engine.analysis.grade import grade_of
from engine.core.errors import NoSolution
from engine.core.progress import Progress
from engine.core.result import Note, Result
from engine.core.variants import Variant
from engine.methods import get_method
from engine.project.runs import Run, Snapshot, analyse, make_run
from tests.engine.analysis.test_diagnostics import index
from tests.engine.analysis.toys import path, stock
from tests.engine.methods.age.support import tables_of


def known(size=1000.0, span=1.2):
    """With two indices, and a 90% interval whose ends have this ratio."""
    biomass = path(size)
    biomass = replace(biomass, low=biomass.value / span**0.5, high=biomass.value * span**0.5)
    return stock(biomass, indices=(index("a"), index("b")))


def graded(
    history=None,
    refit=lambda omission, settings: known(),
    checked=True,
    short_lived=False,
    **fields,
):
    method = replace(
        get_method("production"),
        refit=lambda inputs, settings, result, omissions, progress: [
            refit(one, settings) for one in omissions
        ],
        variants=lambda *_: [Variant("more shrinkage", {"other": True})],
        is_short_lived=short_lived,
    )
    result = Result("Healthy.", stock=history or known(), **fields)
    checks = (
        {diagnostics.NAME: diagnostics.analyses_of(method)[0].run({}, {}, result, Progress())}
        if checked
        else {}
    )
    return grade_of(method, Run(Snapshot("production", {}, {}), {}, result, analyses=checks))


def peeled(size):
    return lambda omission, _: known(size if omission.last_year else 1000)


def refused(*_):
    raise NoSolution("No optimum.")


FAULTS = {
    "retrospective-bias": ("doubtful", {"refit": peeled(1250)}),
    "retrospective-untested": (
        "doubtful",
        {"refit": lambda one, _: "No." if one.last_year else known()},
    ),
    "settings-matter": (
        "doubtful",
        {"refit": lambda _, settings: known(3000 if settings else 1000)},
    ),
    "index-matters": ("doubtful", {"refit": lambda one, _: known(600 if one.source else 1000)}),
    "checks-failed": ("doubtful", {"refit": refused}),
    "not-checked": ("doubtful", {"checked": False}),
    "no-intervals": ("doubtful", {"history": stock(1000)}),
    "serious-note": ("doubtful", {"notes": (Note("serious", "at-bound", "Fix the cells."),)}),
    "weak-evidence": ("doubtful", {"notes": (Note("warning", "few-fish", "Few."),)}),
    "interval-useless": ("unusable", {"history": known(span=7)}),
    "no-estimate": ("unusable", {"no_advice": "It did not converge."}),
}


def test_a_wide_interval_is_told_of():
    assert "from 500 to 2,000 t" in " ".join(one.text for one in graded(known(span=4)).reasons)


def test_a_steady_fit_is_sound_though_it_fails_the_runs_test():
    drifting = replace(known(), indices=(index("a", observed=np.linspace(1, 2, 20)),))
    grade = graded(drifting)
    assert grade.mark == "sound"
    assert "runs-test" in {one.code for one in grade.reasons}


@pytest.mark.parametrize("code", FAULTS)
def test_each_fault_gives_its_grade(code):
    mark, options = FAULTS[code]
    grade = graded(**options)
    assert (grade.mark, [one.code for one in grade.faults]) == (mark, [code])


@pytest.mark.parametrize(
    ("size", "short_lived", "mark"),
    [
        (1190, False, "sound"),
        (840, False, "doubtful"),
        (1250, True, "sound"),
        (1310, True, "doubtful"),
    ],
)
def test_the_limits_of_mohns_rho(size, short_lived, mark):
    assert graded(refit=peeled(size), short_lived=short_lived).mark == mark


def test_a_guessed_index_is_unusable_and_the_analysts_words_stay_out_of_the_reasons():
    grade = graded(notes=(Note("serious", "indices-guessed", "Tick the columns."),))
    assert grade.mark == "unusable"
    assert "Tick" not in grade.why


def test_another_method_that_differs_by_over_a_half_makes_it_doubtful():
    marks = [graded().beside(known(), {"XSA": known(size)}).mark for size in (1400, 1600, 600)]
    assert marks == ["sound", "doubtful", "doubtful"]


@pytest.mark.parametrize("name", ["state-space-age", "xsa", "separable-vpa"])
def test_the_age_methods_spread_counts_unless_the_users_own_fit_agrees(name):
    method = get_method(name)
    run = make_run(method, Snapshot(name, tables_of(), {}))
    own = run.result.stock
    far = replace(own, biomass=replace(own.biomass, value=own.biomass.value / 2))

    def grade(history):
        changed = replace(run, result=replace(run.result, stock=history))
        checks = analyse(method, changed, diagnostics.analyses_of(method)[0])
        return grade_of(method, replace(changed, analyses={diagnostics.NAME: checks}))

    def faults(found):
        return {one.code for one in found.faults}

    assert "method-matters" not in faults(grade(own))
    doubted = grade(far)
    assert len(doubted.changes) == 2
    assert "method-matters" in faults(doubted)
    assert "method-matters" not in faults(doubted.beside(far, dict.fromkeys(doubted.changes, far)))


def test_a_rival_is_fitted_as_it_would_be_on_its_own_tab():
    xsa, separable, tables = get_method("xsa"), get_method("separable-vpa"), tables_of()
    run = make_run(xsa, Snapshot(xsa.name, tables, {}))
    table = analyse(xsa, run, diagnostics.analyses_of(xsa)[0]).table("other_methods")
    assert table["size"][-1] == pytest.approx(separable.fit(tables).stock.biomass.value[-1])
