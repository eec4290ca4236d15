"""Fits again all that is out of date, in order from the index to the base case."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.analysis.batch import with_diagnostics
from engine.analysis.candidates import Candidate, candidates
from engine.core.errors import InputError, NoSolution
from engine.core.method import Method
from engine.core.operating import Assumptions
from engine.core.progress import Progress
from engine.core.slips import is_off_scale
from engine.methods import all_methods, get_method
from engine.methods.biomass.common.data.spec import SERIES
from engine.methods.catch_rates.data.spec import TOTALS
from engine.project.handovers import sent_again
from engine.project.loans import lenders_first
from engine.project.project import Project
from engine.project.runs import Run, Snapshot, make_run, outdated_choices
from engine.tables.dates import last_year_in
from engine.tables.edits import join_by_year, put_at
from engine.tables.spec import TableSpec
from engine.tables.table import Cell, Column, Table, free_name
from engine.text.message import _, plain
from engine.text.wording import amount, labelled, titled


@dataclass(frozen=True)
class Refit:
    """`failures` has, by method, why it could not be fitted. The others went on."""

    project: Project
    failures: Mapping[str, str]


@dataclass(frozen=True)
class CatchGap:
    """The newest years, which have an index but no catch, and the table that should have it."""

    spec: TableSpec
    years: tuple[int, ...]
    unit: str
    recent: float

    def checked(self, cells: Sequence[Cell]) -> list[float]:
        """Raises InputError."""
        catches = [one for one in cells if isinstance(one, float) and 0 <= one < math.inf]
        if len(catches) < len(self.years):
            raise InputError(_("Each catch must be a number that is 0 or more."))
        if self.recent and any(is_off_scale(one, self.recent) for one in catches):
            raise InputError(
                _(
                    "The last catch was {catch}, so this one seems to be in another unit. If it "
                    "is right, type it into the table itself.",
                    catch=amount(self.recent, self.unit),
                )
            )
        return catches


def is_behind(project: Project, found: Sequence[Candidate]) -> bool:
    """Whether `brought_up_to_date` has anything to fit or to send."""
    is_stale = any(
        one.is_ticked and one.is_out_of_date and _is_followed(project, one.key) for one in found
    )
    return is_stale or any(
        project.snapshot(get_method(link.method)).fingerprint != link.inputs_fingerprint
        for link in project.links
    )


def brought_up_to_date(project: Project, progress: Progress) -> Refit:
    """An index is sent again to wherever it was sent before."""
    senders, ticked = {link.method for link in project.links}, project.advice.get("ticked", {})
    used = [
        method
        for method in sorted(lenders_first(all_methods()), key=lambda one: one.name not in senders)
        if method.name in senders
        or (method.name in (project.latest or project.settings) and ticked.get(method.name, True))
    ]
    failures = {}
    for method, part in progress.part(0, 0.5).shared_by(used, partials=False):
        part.report(0, method.title)
        try:
            project = _fitted(project, method, part)
        except (InputError, NoSolution) as error:
            failures[method.name] = labelled(method.title, str(error))
    try:
        project = with_kept_base_refitted(project, progress.part(0.5, 0.6))
    except (InputError, NoSolution) as error:
        failures[project.advice["basis"]] = labelled(_("Base case"), str(error))
    return Refit(with_diagnostics(project, progress.part(0.6, 1)), failures)


def catch_gap(project: Project) -> CatchGap | None:
    series, totals = (project.tables.get(one.key, Table()) for one in (SERIES, TOTALS))
    if not {"year", "catch"} <= set(series.names) or not (last := last_year_in(series, "catch")):
        return None
    years = tuple(range(last + 1, last_year_in(series) + 1))
    is_sent = any(link.key == SERIES.key and "catch" in link.columns for link in project.links)
    spec, table = (TOTALS, totals) if is_sent and "catch" in totals else (SERIES, series)
    is_typed = table["catch"].role != "sum"
    catch = series["catch"]
    recent = float(np.nanmax(catch.numbers[series["year"].numbers == last], initial=0))
    return (
        CatchGap(spec, years, table["catch"].unit, recent)
        if 0 < len(years) <= 3 and is_typed
        else None
    )


def with_catches(project: Project, gap: CatchGap, catches: list[float]) -> Project:
    table = join_by_year(project.tables[gap.spec.key], Table.of({"year": gap.years}))
    rows = np.array([table["year"].numbers.tolist().index(year) for year in gap.years])
    table = put_at(table, rows, table.names.index("catch"), [Column.of("", catches)])
    return replace(project, tables={**project.tables, gap.spec.key: table})


def _is_followed(project: Project, key: str) -> bool:
    """A kept run stays as it is, unless it is the base case."""
    return key in project.latest or key == project.advice.get("basis")


def _is_too_old(method: Method, run: Run) -> bool:
    """Whether an earlier version made it in a way that today's advice cannot use."""
    try:
        if method.operate and run.result.stock and not run.result.no_advice:
            method.operate(run.result, Assumptions())
    except NoSolution:
        return True
    except InputError:
        pass
    return any(note.code == "columns-changed" for note in outdated_choices(method, run))


def _fitted(project: Project, method: Method, progress: Progress) -> Project:
    run = project.latest.get(method.name)
    if run is None or not project.is_current(method, run) or _is_too_old(method, run):
        project = project.remembering(method, run) if run else project
        run = make_run(method, project.snapshot(method), progress)
        project = replace(project, latest={**project.latest, method.name: run})
    return sent_again(project, run)


def with_kept_base_refitted(project: Project, progress: Progress) -> Project:
    """If the base case is a kept run of older data, its settings are fitted to today's.

    The old run is kept too. Raises InputError or NoSolution.
    """
    key = project.advice.get("basis")
    stale = (one for one in candidates(project) if one.is_out_of_date and one.is_ticked)
    if (base := next((one for one in stale if key == one.key == one.run.id), None)) is None:
        return project
    method, old = base.method, base.run
    tables = project.snapshot(method).tables
    entries = {**method.remembers(old.result, tables), **old.inputs.entries}
    run = make_run(method, Snapshot(method.name, tables, entries), progress)
    stem = old.name.removesuffix(f" ({old.last_year})")
    run = replace(
        run,
        name=free_name(plain(titled(stem, str(run.last_year))), [one.name for one in project.runs]),
    )
    ticked = {**project.advice.get("ticked", {}), old.id: False, run.id: True}
    advice = {**project.advice, "basis": run.id, "ticked": ticked}
    return replace(project, runs=(*project.runs, run), advice=advice)
