"""Makes the refits in one batch, and sums the checks up."""

import numpy as np

from engine.analysis.diagnostics.findings import by_source
from engine.analysis.diagnostics.hindcast import hindcast
from engine.analysis.diagnostics.leave_one_out import leave_one_out
from engine.analysis.diagnostics.residual_runs import residual_runs
from engine.analysis.diagnostics.retrospective import peel_years, retrospective
from engine.analysis.diagnostics.rivals import other_methods
from engine.analysis.diagnostics.variants import other_settings
from engine.core.method import Inputs, Method
from engine.core.progress import Progress
from engine.core.result import Note, Result
from engine.core.settings import Settings
from engine.core.stock import Omission, Stock
from engine.core.variants import Variant, try_each
from engine.text.message import _, plural
from engine.text.wording import sentences

# Marks diagnostics that have every check. Those saved in format 1 did not try other settings.
EDITION = "with_variants"


def diagnose(
    method: Method, inputs: Inputs, settings: Settings, result: Result, progress: Progress
) -> Result:
    if (stock := result.stock) is None:
        return Result(
            sentences(_("There is no estimate of the stock to test."), result.no_advice),
            state={EDITION: np.ones(1)},
        )
    years = peel_years(stock)
    sources = list(by_source(stock)) if len(by_source(stock)) > 1 else []
    omissions = [Omission(), *map(Omission, years), *(Omission(source=one) for one in sources)]
    refit = method.refit
    assert refit is not None
    # The settings of a fit that says nothing need no testing.
    variants = [] if result.no_advice else list(method.variants(inputs, settings, result))
    rivals = [] if result.no_advice else list(method.rivals(inputs, settings, result))
    fits = np.cumsum([len(omissions), len(variants), len(rivals)])
    share, second_share = fits[:2] / fits[2]
    whole, *refits = refit(inputs, settings, result, omissions, progress.part(0, share))

    def with_settings(variant: Variant, part: Progress) -> Stock | str:
        return refit(inputs, {**settings, **variant.settings}, result, [Omission()], part)[0]

    tried = try_each(variants, progress.part(share, second_share), with_settings)
    varied = dict(zip((one.label for one in variants), tried, strict=True))
    # A refit may be a quicker estimate than the fit, such as the mode for a posterior median.
    # Peels are held against a refit of all the data, so that this does not count as bias.
    full = whole if isinstance(whole, Stock) else stock
    peels = dict(zip(years, refits, strict=False))
    checks = (
        retrospective(full, peels),
        hindcast(stock, peels),
        residual_runs(stock),
        leave_one_out(full, dict(zip(sources, refits[len(years) :], strict=True))),
        other_settings(full, varied),
        other_methods(method.title, stock, rivals, progress.part(second_share, 1)),
    )
    notes = tuple(note for check in checks for note in check.notes)
    return Result(
        summary=_summary(notes),
        tables=tuple(table for check in checks for table in check.tables),
        notes=notes,
        charts=tuple(chart for check in checks for chart in check.charts),
        state={EDITION: np.ones(1)},
    )


def _summary(notes: tuple[Note, ...]) -> str:
    passed, failed = (sum(note.level == level for note in notes) for level in ("passed", "warning"))
    if not passed + failed:
        return _("The data are too short for any of the checks.")
    if failed:
        return plural(
            "The fit fails {failed} of {count:,} check.",
            "The fit fails {failed} of {count:,} checks.",
            passed + failed,
            failed=failed,
        )
    verdict = plural(
        "The fit passes the one check that could be made.",
        "The fit passes all {count} checks that could be made.",
        passed,
    )
    return sentences(verdict, _("No check can find an error that runs through all the data."))
