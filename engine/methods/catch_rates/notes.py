"""What the user must know before relying on the index."""

from collections.abc import Iterator

import numpy as np
import scipy

from engine.core.errors import Place
from engine.core.result import Level, Note
from engine.methods.catch_rates.data.screening import name_rows
from engine.methods.catch_rates.fit.findings import Checks, Findings
from engine.methods.catch_rates.fit.regularization import WELL_CONDITIONED, weakly_separated
from engine.methods.catch_rates.fit.stability import largest
from engine.methods.catch_rates.model.equations import DELTA
from engine.tables.checks import STRAY_GAP
from engine.text.message import _, plural
from engine.text.wording import figure, joined, listed, percent, sentences, spans

# All our choices, with no published rule behind them.
_FEW_RECORDS = 3
_IMPRECISE = 0.5
_MUCH_WIDER = 2.0
_UNSTABLE = 0.1
_PENALTY_MATTERS = 0.05
_MOST_DEPENDENCES_NAMED = 3
# A record is an outlier if normal errors would give none so far out in 99 samples of 100.
_OUTLIER_CHANCE = 0.01
_GROSS_RESIDUAL = 6.0


def all_notes(found: Findings, checks: Checks) -> tuple[Note, ...]:
    return (
        *_confounding(found),
        *found.records.notes,
        *found.totals.notes,
        *_years(found),
        *_interactions(found),
        *_rates(found),
        *_penalty(found),
        *_presence(found),
        *_outliers(found),
        *_stability(found, checks),
    )


def _confounding(found: Findings) -> Iterator[Note]:
    dependences = found.confounding.dependences
    of_years = [one for one in dependences if "year" in one.terms]
    if of_years:
        causes = joined("; ", (one.words for one in of_years[:_MOST_DEPENDENCES_NAMED]))
        culprits = dict.fromkeys(name for one in of_years for name in one.terms if name != "year")
        fault = (
            _(
                "The records cannot compare {years} with the other years: {causes}.",
                years=spans(found.years[~found.linked]),
                causes=causes,
            )
            if found.linked.sum() > 1
            else _("The records cannot compare any year with another: {causes}.", causes=causes)
        )
        text = sentences(
            fault,
            _(
                "The penalty sets the level of those years, not the data, so do not read a trend "
                "across the break. Add records that overlap, or untick {culprits} if you know "
                "that it makes no difference.",
                culprits=listed(culprits),
            ),
        )
        yield Note("serious", "confounded", text, Place(chart="index"))
    others = [one for one in dependences if "year" not in one.terms]
    for one in others[:_MOST_DEPENDENCES_NAMED]:
        text = _(
            "The effects of {terms} cannot be told apart: {words}. The penalty shares the effect "
            "out between them. This does not hinder the comparison of years, and one of them can "
            "be unticked.",
            terms=listed(one.terms),
            words=one.words,
        )
        yield Note("info", "confounded", text, found.records.positive_table.place(one.records))
    if rest := others[_MOST_DEPENDENCES_NAMED:]:
        pairs = joined("; ", (listed(one.terms) for one in rest))
        text = _("The effects of these cannot be told apart either: {pairs}.", pairs=pairs)
        yield Note("info", "confounded", text, Place(setting="factors"))


def _years(found: Findings) -> Iterator[Note]:
    years, table, year = found.years, found.records.positive_table, found.model.amount.design.year
    if (few := year.counts < _FEW_RECORDS).any():
        rows = few[year.codes]
        text = _(
            "The index for {years} rests on fewer than {few_records} records with a catch "
            "({rows}). Check that the year is not mistyped, and do not rely on it.",
            years=spans(years[few]),
            few_records=_FEW_RECORDS,
            rows=name_rows(table, rows),
        )
        yield Note("warning", "few-records", text, table.place(rows))
    if (gaps := np.diff(years)).max() > STRAY_GAP:
        before = int(np.argmax(gaps))
        rows = min(year.codes <= before, year.codes > before, key=np.count_nonzero)
        text = _(
            "There are no records between {before} and {after}. Check the year in {rows}.",
            before=years[before],
            after=years[before + 1],
            rows=name_rows(table, rows),
        )
        yield Note("warning", "gap-in-years", text, table.place(rows))
    elif absent := set(range(years[0], years[-1])) - set(found.records.years.tolist()):
        text = _(
            "There are no records for {absent}, so there is no index there.", absent=spans(absent)
        )
        yield Note("info", "gap-in-years", text, Place(chart="index"))
    if (vague := found.index.log_errors > _IMPRECISE).any():
        text = _(
            "The index for {years} could be less than half or more than twice what is shown. "
            "Those years have few records, or few levels in common with the others. See “Records "
            "by factor”, and try fewer factors.",
            years=spans(years[vague]),
        )
        yield Note("warning", "imprecise", text, Place(chart="index"))


def _interactions(found: Findings) -> Iterator[Note]:
    by_part = found.free_model.interactions
    names = dict.fromkeys(one.factor.name for part in by_part.values() for one in part)
    if names and found.comparable.any():
        widening = float(np.median(found.widening[found.comparable]))
        text = _(
            "The trend is not the same for every {names}. The index is their average, weighted by "
            "records, and its intervals are about {widening} times as wide to allow for that. If "
            "one part of the fishery follows the stock best, fit its records alone.",
            names=listed(names),
            widening=figure(widening, 2),
        )
        level: Level = "warning" if widening > _MUCH_WIDER else "info"
        chart = "trends" if by_part[found.free_model.amount] else "index"
        yield Note(level, "trends-differ", text, Place(chart=chart))


def _rates(found: Findings) -> Iterator[Note]:
    place = Place(setting="standards")
    if (unknown := np.isnan(found.rates.log_errors) & found.linked).any():
        text = _(
            "For {years} the records cannot say what would be caught at the reference levels, so "
            "the size of the catch rates and the effort is set by the penalty, and they have no "
            "errors. The index is not affected.",
            years=spans(found.years[unknown]),
        )
        yield Note("info", "standards-undetermined", text, place)
    if (vague := np.isnan(found.rates.values) | (found.rates.log_errors > 2 * _IMPRECISE)).any():
        text = _(
            "The catch rate at the reference levels is barely known in {years}, so it and the "
            "effort there are unreliable or blank. Choose reference levels that have many records.",
            years=spans(found.years[vague]),
        )
        yield Note("warning", "rates-imprecise", text, place)


def _penalty(found: Findings) -> Iterator[Note]:
    regularization = found.regularization
    penalty = regularization.penalties.amount
    if regularization.is_cross_validated:
        text = _(
            "A penalty of {penalty} pulls the factors' effects towards zero. It is the one that "
            "best predicts each record from all the others.",
            penalty=figure(penalty),
        )
        yield Note("info", "regularized", text, Place(chart="cross_validation"))
    positive = regularization.eigenvalues[regularization.eigenvalues > 0]
    if positive[0] > WELL_CONDITIONED * positive[-1]:
        terms = weakly_separated(found.model.amount.design)
        text = _(
            "The design is ill-conditioned: the records barely tell apart the effects of {terms}, "
            "so a small change in the data may move them far.",
            terms=listed(terms),
        )
        if penalty:
            text = sentences(text, _("The penalty steadies them, but may hide a real difference."))
        level: Level = "warning" if "year" in terms else "info"
        yield Note(level, "ill-conditioned", text, Place(chart="eigenvalues"))
    if (shift := largest(found.penalty_shifts)) > _PENALTY_MATTERS:
        text = _(
            "The penalty moves the index by up to {shift}. It holds back the factors' effects, so "
            "some of a change in the fleet may pass for a change in the stock. The intervals "
            "allow for that. Compare with a penalty of 0.",
            shift=percent(shift),
        )
        yield Note("warning", "penalty-matters", text, Place(setting="regularization"))


def _presence(found: Findings) -> Iterator[Note]:
    sample = found.model.sample
    if sample.kind != DELTA:
        return
    if not found.model.presence:
        text = _("No record in use has a zero catch, so the result is that of the lognormal model.")
        yield Note("info", "no-zeros", text, Place(setting="model"))
        return
    if (foretold := found.model.foretold).any():
        table = found.records.table
        text = _(
            "The factors predict some zero catches exactly ({rows}), so the chance of a catch has "
            "no best estimate, and the index and its interval may be far off. Set the penalty to "
            "“Cross-validated”, or untick a factor.",
            rows=name_rows(table, foretold),
        )
        yield Note("warning", "separation", text, table.place(foretold))
    year = sample.design.year
    if (always := year.totals(1.0 - sample.caught) == 0).any():
        text = _(
            "There is no zero catch in {years}, so a catch is taken to be certain there. If zeros "
            "were not written down in those years, their index is too high.",
            years=spans(found.years[always]),
        )
        yield Note("warning", "year-without-zeros", text, Place(chart="presence"))


def _outliers(found: Findings) -> Iterator[Note]:
    sizes = np.nan_to_num(np.abs(found.residuals))
    far = sizes > -scipy.special.ndtri(_OUTLIER_CHANCE / 2 / len(sizes))
    if far.any():
        table, worst = found.records.positive_table, int(np.argmax(sizes))
        sample, fit = found.model.sample, found.model.amount
        ratio = np.exp(sample.log_rates[worst] - fit.predictor[worst])
        row = table.rows[worst] + 1
        size = (
            _(
                "In row {row} it is {ratio} times the expected rate.",
                row=row,
                ratio=figure(ratio, 2),
            )
            if ratio > 1
            else _(
                "In row {row} it is 1/{ratio} of the expected rate.",
                row=row,
                ratio=figure(1 / ratio, 2),
            )
        )
        text = sentences(
            plural(
                "{count:,} record has a catch rate far from what the model expects ({rows}).",
                "{count:,} records have a catch rate far from what the model expects ({rows}).",
                int(far.sum()),
                rows=name_rows(table, far),
            ),
            size,
            _("Check for an error in typing or in units. All the records were used."),
        )
        is_gross = sizes[worst] > _GROSS_RESIDUAL
        yield Note("warning" if is_gross else "info", "outliers", text, table.place(far, "catch"))


def _stability(found: Findings, checks: Checks) -> Iterator[Note]:
    last = found.years[-1]
    if checks.stability is None:
        text = _(
            "There is no stability check, as the years before {last} cannot be compared alone.",
            last=last,
        )
        yield Note("info", "no-stability-check", text)
    elif (shift := largest(checks.stability.index_changes)) > _UNSTABLE:
        text = _(
            "Without the records of {last}, the index of earlier years moves by up to {shift}. "
            "Expect it to be revised as much when next year's records come in. Fewer factors or a "
            "cross-validated penalty may steady it.",
            last=last,
            shift=percent(shift),
        )
        yield Note("warning", "unstable", text, Place(chart="stability"))
