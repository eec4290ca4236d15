"""Can this fit be trusted? The checks that serve every method that can refit its stock."""

from functools import partial

import numpy as np

from engine.analysis.diagnostics.checklist import EDITION, diagnose
from engine.core.errors import InputError, NoSolution
from engine.core.method import Analysis, Inputs, Method
from engine.core.progress import Progress
from engine.core.result import Note, Result
from engine.core.settings import Settings
from engine.project.runs import Run
from engine.text.message import _
from engine.text.wording import sentences

NAME = "diagnostics"


def analyses_of(method: Method) -> tuple[Analysis, ...]:
    """The diagnostics, where the method supports them, and then its own analyses."""
    if method.refit is None:
        return method.analyses
    diagnostics = Analysis(
        NAME,
        _("Diagnostics"),
        _("Refits the stock without its last years, without each index, and in other ways."),
        partial(_diagnosed, method),
    )
    return (diagnostics, *method.analyses)


def are_due(method: Method, run: Run) -> bool:
    done = run.analyses.get(NAME)
    return method.refit is not None and (done is None or EDITION not in done.state)


def _diagnosed(
    method: Method, inputs: Inputs, settings: Settings, result: Result, progress: Progress
) -> Result:
    try:
        return diagnose(method, inputs, settings, result, progress)
    except (InputError, NoSolution) as error:
        text = _("The diagnostics could not be made.")
        note = Note("warning", "analysis-failed", sentences(text, str(error)))
        return Result(text, notes=(note,), state={EDITION: np.ones(1)})
