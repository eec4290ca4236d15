"""The advice from the index rule: by the user's choice, or because no model can give it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.grade import Grade, grade_of
from engine.core.chart import Axis, Chart, Line, Points, Rule
from engine.core.errors import InputError
from engine.core.method import Method
from engine.core.result import Note, Result, ResultTable, by_urgency
from engine.core.settings import AUTO, Settings
from engine.core.stock import Trajectory
from engine.management.advice import standing
from engine.management.advice.forecast import intermediate_of
from engine.management.advice.kinds import CHOSEN_INDEX_FAMILY, INDEX_FAMILY, INDEX_KINDS
from engine.management.advice.limits import USUAL_RISE, advised, baseline_of, headline
from engine.management.advice.result import (
    CatchAdvice,
    catch_estimates,
    last_catch_words,
    withheld,
)
from engine.management.advice.ruling import Ruling, automatic_bounds, bounded
from engine.management.advice.scenarios import (
    ADVICE,
    NO_FISHING,
    UNLIMITED,
    catch_columns,
    change_column,
)
from engine.management.advice.setting_notes import slip_notes, unused_notes
from engine.management.advice.settings import INTERMEDIATE, NONE, RATE_YEARS
from engine.methods.biomass.index_rule import METHOD as INDEX_RULE
from engine.methods.biomass.index_rule.data import Record, read_record
from engine.methods.biomass.index_rule.model import Terms, terms_of
from engine.methods.biomass.index_rule.tables import reasoning
from engine.methods.common.biology import UNKNOWN
from engine.numerics.rounding import rounded_down
from engine.project.runs import Snapshot, make_run
from engine.text.message import _, verbatim
from engine.text.wording import amount, joined, labelled, listed, percent, sentences

_SERIES = INDEX_RULE.tables[0]
_OF_THE_SPECIES = ("rule", "previous_advice", "growth_k", "length_ratio", "reference_years")
_YEARS_OF_A_RATE = 5
_EQUATIONS = {
    "rb": _(
        "The rb rule multiplies the previous advice or the recent catch (A) by the trend of the "
        "index (r), a safeguard for a low index (b) and a precaution (m)."
    ),
    "rfb": _(
        "The rfb rule multiplies the previous advice or the recent catch (A) by the trend of the "
        "index (r), the mean length against its target (f), a safeguard for a low index (b) and a "
        "precaution (m)."
    ),
    "chr": _(
        "The chr rule multiplies the latest index (I) by a target harvest rate (H), a safeguard "
        "for a low index (b) and a precaution (m). A change is measured from the previous advice "
        "or the recent catch (A)."
    ),
}


def can_fall_back(method: Method) -> bool:
    has_series = method.tables[0].key == _SERIES.key and method.guide is None
    return has_series or method.index_series is not None


def index_inputs(method: Method, inputs: Snapshot, entries: Settings) -> Snapshot:
    """The index rule's inputs, from another method's. `entries` are the index rule's own."""
    if method is INDEX_RULE:
        return inputs
    checked, settings = method.prepare(inputs.tables, inputs.settings)
    if method.index_series is not None:
        table = method.index_series(checked, settings)
        # A trigger or a harvest rate belongs to the index that it was given for.
        kept = {name: entries[name] for name in _OF_THE_SPECIES if name in entries}
        return Snapshot(
            INDEX_RULE.name, {_SERIES.name: table}, {**kept, "indices": list(table.names[2:])}
        )
    reviews = method.review_choices(inputs.tables, inputs.settings, settings)
    is_guess = any(note.code == "indices-guessed" for note in reviews)
    indices = AUTO if is_guess else list(settings.get("indices", ["effort"]))
    return Snapshot(
        INDEX_RULE.name,
        {_SERIES.name: inputs.tables[method.tables[0].name]},
        {"indices": indices, **entries},
    )


def ruled_inputs(method: Method, inputs: Snapshot, entries: Settings, rule: Settings) -> Snapshot:
    """As `index_inputs`, with what the harvest rule's settings say of the index rule."""
    own = index_inputs(method, inputs, entries)
    settings = dict(own.settings)
    if rule["previous_advice"] != NONE:
        settings["previous_advice"] = rule["previous_advice"]
    if _is_chosen(method, rule):
        settings["rule"] = rule["kind"]
        if rule["multiplier"] != AUTO:
            settings["multiplier"] = rule["multiplier"]
        if rule["kind"] == "chr":
            settings |= _of_the_rate(*record_of(own), rule["rate_years"])
    return replace(own, settings=settings)


def _is_chosen(method: Method, rule: Settings) -> bool:
    return method.operate is not None and rule["kind"] in INDEX_KINDS


def _of_the_rate(record: Record, own: Settings, span: tuple[int, int] | str) -> Settings:
    """The rule's years of the harvest rate come first, and then the index rule's own entries."""
    years = record.years_with_a_rate
    if not isinstance(span, str):
        years = years[(years >= span[0]) & (years <= span[1])]
        if not len(years):
            raise RATE_YEARS.refusal(_("none of these years has both a catch and an index"))
    elif own["reference_years"] != UNKNOWN or own["harvest_rate"] != AUTO:
        return {}
    else:
        years = years[-_YEARS_OF_A_RATE:]
    return {"reference_years": years.tolist(), "harvest_rate": AUTO}


def record_of(inputs: Snapshot) -> tuple[Record, Settings]:
    checked, settings = INDEX_RULE.prepare(inputs.tables, inputs.entries)
    return read_record(checked[_SERIES.name], settings["indices"]), settings


def advice_by_index(
    title: str,
    grade: Grade,
    method: Method,
    inputs: Snapshot,
    entries: Settings,
    rule: Settings,
    discarded: float | None,
    lent: Sequence[Note] = (),
) -> CatchAdvice:
    """`title`, `grade`, `method` and `inputs` are those of the fit that was asked for advice.

    `lent` are the notes on the `entries` that come from other methods.
    """
    is_chosen = _is_chosen(method, rule)
    cause = "" if is_chosen else _cause(title, grade, method)
    family = CHOSEN_INDEX_FAMILY if is_chosen else INDEX_FAMILY
    try:
        own = ruled_inputs(method, inputs, entries, rule)
        run = make_run(INDEX_RULE, own)
    except InputError as error:
        reason = sentences(cause, _("The index rule cannot be applied to these data."))
        return withheld(
            title,
            grade,
            reason,
            [Note("serious", "no-fallback", sentences(reason, str(error)))],
            family,
        )
    own_grade = grade if method is INDEX_RULE else grade_of(INDEX_RULE, run, lent)
    if own_grade.mark == "unusable":
        return withheld(
            title,
            grade,
            sentences(cause, _("The index rule cannot be used."), own_grade.why),
            run.result.notes,
            family,
        )
    record, settings = record_of(own)
    terms, known = terms_of(record, settings), np.isfinite(record.catch)
    past = Trajectory.of("catch", record.unit, record.years[known], record.catch[known])
    intermediate = intermediate_of(rule["intermediate"], method.is_short_lived)
    year = record.last_catch_year + 1 + (intermediate != NONE)
    name = _("the {rule} index rule", rule=terms.rule)
    ruling = Ruling(
        name, terms.advice, math.nan, tuple(reasoning(record, terms)), terms.safeguard == 1
    )
    if is_chosen:
        ruling = bounded(ruling, rule, record.unit)
    elif cause and terms.rule == "rb" and settings["previous_advice"] not in (AUTO, 0):
        ruling = _cut_only_once(ruling, record, terms)
    baseline = baseline_of(past, settings["previous_advice"])
    catch, limits = advised(ruling, baseline, own_grade, rule, record.unit)
    rows = [
        ("advice", ADVICE, catch),
        ("rule", UNLIMITED, rounded_down(terms.uncapped)),
        ("no_fishing", NO_FISHING, 0.0),
        ("catch_now", _("Catch as in {year}", year=record.last_catch_year), float(past.value[-1])),
    ]
    columns = (
        *catch_columns(rows, math.nan if discarded is None else 1 - discarded, year, record.unit),
        change_column(rows, baseline),
    )
    caption = _(
        "With no model of the stock, the effect of each catch is not known. The change in advice "
        "is from {baseline}.",
        baseline=baseline.words,
    )
    notes = [*slip_notes(rule, past), *unused_notes(rule, family)]
    if method is not INDEX_RULE:
        notes += [
            Note(one.level, one.code, labelled(INDEX_RULE.title, one.text))
            for one in (*lent, *run.result.notes)
        ]
    unsuited = (
        _(
            "The index rules were not designed for a short-lived stock, which may change faster "
            "than they can follow."
        )
        if method.is_short_lived
        else ""
    )
    index, __, harvest = (
        replace(one, name=f"history_{one.name}", group=standing.HISTORY, caption="")
        for one in run.result.charts
    )
    result = Result(
        summary=headline(catch, year, baseline, ruling, record.unit),
        estimates=(
            *catch_estimates(year, catch, ruling.catch, record.unit),
            *(replace(one, headline=False) for one in run.result.estimates[1:]),
        ),
        tables=(
            ResultTable("scenarios", _("Catch scenarios for {year}", year=year), columns, caption),
            _status(record, terms, settings),
        ),
        notes=by_urgency(notes),
        automatic={
            "intermediate": INTERMEDIATE.describe(intermediate),
            "largest_rise": percent(USUAL_RISE),
            **automatic_bounds(None, record.unit),
        },
        charts=(
            _safeguard_chart(record, terms),
            standing.catch_chart(past, year, catch),
            index,
            harvest,
        ),
    )
    doubts = "" if method is INDEX_RULE else own_grade.why
    remarks = (
        cause and sentences(cause, _("So the advice follows the trend of the index.")),
        *ruling.remarks,
        doubts,
        *limits,
        unsuited,
        last_catch_words(past),
    )
    combined = next((one.text for one in run.result.notes if one.code == "indices-combined"), "")
    assumptions = sentences(_EQUATIONS[terms.rule], _values(terms, record.unit), combined)
    return CatchAdvice(
        title,
        grade,
        result,
        INDEX_RULE.name,
        family,
        tuple(filter(None, remarks)),
        assumptions,
        method is not INDEX_RULE,
        _("Index above trigger") if terms.safeguard == 1 else _("Index below trigger"),
    )


def _cut_only_once(ruling: Ruling, record: Record, terms: Terms) -> Ruling:
    """rb halves its own last advice, so year after year it would close even an unfished stock."""
    if not len(years := record.years_with_a_rate):
        return ruling
    least = terms.multiplier * record.harvest_rate(years) * terms.latest_mean * terms.safeguard
    if least <= ruling.catch:
        return ruling
    text = _(
        "The precaution is not repeated without end. The catch is kept at {catch}, which is "
        "{share} of the mean harvest rate on record.",
        catch=amount(least, record.unit),
        share=percent(terms.multiplier * terms.safeguard),
    )
    return replace(ruling, catch=least, remarks=(*ruling.remarks, text))


def _cause(title: str, grade: Grade, method: Method) -> str:
    if method is INDEX_RULE:
        return ""
    if grade.mark == "unusable":
        return _("The {title} fit is unusable.", title=title)
    return _("The {title} method makes no forecast.", title=title)


def _values(terms: Terms, unit: str) -> str:
    named = {
        "A": terms.reference_catch,
        "r": terms.index_ratio,
        "f": terms.length_ratio,
        "I": terms.latest_index,
        "H": terms.harvest_rate,
        "b": terms.safeguard,
        "m": terms.multiplier,
    }
    used = verbatim({"rb": "Arbm", "rfb": "Arfbm", "chr": "AIHbm"}[terms.rule])
    return _(
        "Here {values}.",
        values=listed(
            joined(" = ", (letter, amount(named[letter], unit * (letter == "A"))))
            for letter in used
        ),
    )


def _status(record: Record, terms: Terms, settings: Settings) -> ResultTable:
    known = np.isfinite(record.index)
    index = Trajectory(
        "index", _("Index"), record.index_unit, record.years[known], record.index[known]
    )
    basis = (
        _("Estimated: {basis}", basis=_("1.4 times the lowest index"))
        if settings["trigger"] == AUTO
        else _("Agreed")
    )
    return standing.status_table([(index, "b_trigger", terms.trigger, basis)])


def _safeguard_chart(record: Record, terms: Terms) -> Chart:
    right = 1.15 * max(1.3 * terms.trigger, terms.latest_index)
    layers = (
        Rule("x", terms.trigger, _("Trigger"), "caution"),
        Line(np.array([0, terms.trigger, right]), np.array([0.0, 1, 1]), _("The rule"), "ink"),
        Points(
            np.array([terms.latest_index]),
            np.array([terms.safeguard]),
            str(record.last_index_year),
            1,
            "diamond",
        ),
    )
    caption = _("Below the trigger, the catch is cut in proportion to the index.")
    return Chart(
        "rule",
        _("The rule's safeguard"),
        Axis(_("Index"), record.index_unit, low=0),
        Axis(_("Safeguard, b"), low=0, high=1.1),
        layers,
        caption,
        standing.RULE,
    )
