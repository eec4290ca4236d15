"""What stands beside the advice: the comparison of the runs, and the constant catches.

The project's `advice` holds `ticked` (by candidate's key), `basis` (the key of the base case),
`rule` (entries for the harvest rule's settings), `options` (entries for the catch options'
settings) and `level` (the user's own option).
"""

from dataclasses import dataclass, replace

from engine.analysis.candidates import Candidate, candidates
from engine.analysis.comparison import compare_runs
from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.result import Note, Result
from engine.management.catch_options import catch_options
from engine.management.msy.status import with_msy
from engine.management.outlook import OPTION_SETTINGS, Forecaster
from engine.project.project import Project
from engine.project.runs import Run
from engine.text.message import _
from engine.text.wording import sentences


@dataclass(frozen=True)
class Outlook:
    """`runs` are those that were ticked and are not out of date.

    `options` is None if no run is of a method that projects. If the run may give no advice,
    `options` says why. It keeps the figures of a run that has any, for the files that programs
    read, and for projects that were saved before runs were graded.
    """

    runs: tuple[Run, ...]
    comparison: Result | None
    options: Result | None
    forecaster: Forecaster | None = None


def basis_of(project: Project, found: list[Candidate]) -> Candidate | None:
    """The run that the user chose for the catch options or, failing that, the first sound one."""
    able = [one for one in found if one.is_ticked and one.can_project]
    chosen = [one for one in able if one.key == project.advice.get("basis")]
    return next(iter(chosen or [one for one in able if not one.obstacle] or able), None)


def outlook_of(project: Project, progress: Progress | None = None) -> Outlook:
    found = candidates(project)
    used = [one for one in found if one.is_used]
    runs = tuple(one.run for one in used)
    comparison = compare_runs([with_msy(one, project.advice.get("rule", {})) for one in used])
    if (basis := basis_of(project, found)) is None:
        return Outlook(runs, comparison, None)
    if basis.is_out_of_date or basis.run.result.no_advice:
        return Outlook(
            runs,
            comparison,
            _withheld(
                _("The {basis} fit gives no constant catches.", basis=basis.title), basis.obstacle
            ),
        )
    entries = project.advice.get("options", {})
    try:
        settings = {
            one.name: one.parse(entries.get(one.name, one.default)) for one in OPTION_SETTINGS
        }
    except InputError as error:
        return Outlook(
            runs, comparison, _withheld(_("There are no catch options yet."), str(error))
        )
    forecaster = Forecaster(basis, settings)
    options = catch_options(forecaster, _own_level(project, forecaster), progress or Progress())
    if basis.obstacle:
        reason = sentences(
            _("The {basis} fit is unusable, so no catch may rest on it.", basis=basis.title),
            basis.obstacle,
        )
        options = options.in_doubt(reason, basis.obstacle)
        options = replace(
            options,
            notes=(Note("serious", "no-advice", reason), *options.notes),
            tables=tuple(
                replace(one, caption=sentences(reason, one.caption)) for one in options.tables
            ),
        )
    return Outlook(runs, comparison, options, forecaster)


def level_entry(forecaster: Forecaster, level: float) -> dict[str, object]:
    """The user's own option means something only for the run and the control it was chosen for."""
    return {"basis": forecaster.basis.key, "control": forecaster.control, "value": level}


def _own_level(project: Project, forecaster: Forecaster) -> float | None:
    entry = project.advice.get("level", {})
    return entry["value"] if entry == level_entry(forecaster, entry.get("value", 0.0)) else None


def _withheld(summary: str, reason: str) -> Result:
    return Result(
        sentences(summary, reason), notes=(Note("serious", "no-advice", reason),), no_advice=reason
    )
