"""What the user should know of an answer from catches alone."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.core.errors import Place
from engine.core.result import Note
from engine.methods.biomass.catch_only.data import shows_no_limit
from engine.methods.biomass.catch_only.fit.cases import Case
from engine.methods.biomass.catch_only.settings import END, MIDDLE, STATES
from engine.tables.checks import CheckedTable
from engine.tables.roles.indices import weigh_evidence
from engine.text.message import _
from engine.text.wording import quoted, sentences, spans

CONFLICT = _("The catches and the priors conflict, so they give no MSY.")


def conflict_words(own: Case, cases: Sequence[Case]) -> str:
    found = _(
        "The catches and the priors conflict: only {count:,} of {tried:,} pairs of r and K could "
        "have given these catches and met your answers.",
        count=own.pairs.shape[1],
        tried=own.tried,
    )
    if others := [
        STATES[one.name] for one in cases if not one.is_in_conflict and one.name in STATES
    ]:
        remedy = _(
            "They agree if the answer to “{question}” is {answers}.",
            question=END.label,
            answers=quoted(others, joint="or"),
        )
    else:
        remedy = _(
            "Check the answers, above all the advanced one to “{question}”.", question=MIDDLE.label
        )
    return sentences(found, remedy)


def notes_of(
    given: CheckedTable, table: CheckedTable, own: Case, cases: Sequence[Case]
) -> Iterator[Note]:
    if own.is_in_conflict:
        yield Note(
            "serious", "priors-conflict", conflict_words(own, cases), Place(setting=END.name)
        )
    text = _(
        "The state of the stock is assumed, and not measured. B/Bmsy only repeats the answer to "
        "“{question}”, and r repeats the resilience. Do not report either as a finding.",
        question=END.label,
    )
    yield Note("warning", "status-assumed", text, Place(chart="status"))
    if shows_no_limit(table["catch"]):
        text = _(
            "The catches are still about at their highest, so they show no limit to the stock. MSY "
            "then mostly repeats the highest catch, and may be far higher."
        )
        yield Note("warning", "catches-show-no-limit", text, Place(chart="catch"))
    if unused := sorted(set(given.years.tolist()) - set(table.years.tolist())):
        text = _(
            "There is no catch in {years}, at the start or the end, so those rows are not used.",
            years=spans(unused),
        )
        yield Note("info", "years-unused", text, given.place(np.isin(given.years, unused)))
    evidence = weigh_evidence(given.source)
    if evidence.known or evidence.has_effort:
        text = _(
            "This table also has an index or an effort, which this method does not use. Production "
            "or the Index rule can use it, and measure what is only assumed here."
        )
        yield Note("warning", "index-not-used", text)
