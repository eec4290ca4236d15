"""What a test must say of itself, and of the rule that it tries."""

from collections.abc import Iterator

import numpy as np

from engine.core.errors import Place
from engine.core.result import Note
from engine.management.advice.kinds import F_KINDS
from engine.management.msy.estimates import FAR_BEYOND_THE_RECORD
from engine.management.trials.bench import NO_FISHING, Bench
from engine.management.trials.imitation import ASSESSMENT_CORRELATION
from engine.management.trials.trial import Trial
from engine.text.message import _, plural
from engine.text.wording import amount, chance, figure, in_full, percent, sentences

# Our choice: a target nearer to Fmsy than this is within the doubt about Fmsy.
_ABOVE_FMSY = 1.1


def risk_definition(bench: Bench) -> str:
    measure, (first, last) = bench.measure, bench.counted_years
    limit = bench.points.b_limit
    size = amount(limit.value, bench.stock.biomass.unit)
    return sentences(
        _(
            "Risk is the chance that the stock is below its limit ({limit}) at least once from "
            "{first} to {last}.",
            limit=size,
            first=first,
            last=last,
        )
        if measure.ever
        else _(
            "Risk is the chance that the stock is below its limit ({limit}) in the worst year "
            "from {first} to {last}.",
            limit=size,
            first=first,
            last=last,
        ),
        plural(
            "The first year is left out, as the stock needs time to recover.",
            "The first {count} years are left out, as the stock needs time to recover.",
            measure.grace,
        )
        if measure.grace
        else "",
    )


def _assumptions(bench: Bench, trial: Trial) -> str:
    managed, retrospective = bench.management, bench.management.retrospective
    bias = percent(abs(retrospective.bias))
    return sentences(
        _(
            "Each rule meets the same {futures:,} futures of {years} years.",
            futures=bench.assumptions.futures,
            years=managed.years,
        ),
        _(
            "The assessment is not refitted in them. It is imitated by an error of {error} that "
            "lasts from year to year (correlation {correlation}).",
            error=percent(managed.error_size(trial.procedure.has_relative_target)),
            correlation=in_full(ASSESSMENT_CORRELATION),
        ),
        _("It is given no bias, since the run has no retrospective.")
        if not retrospective.is_known
        else _("It is also {bias} too high, as in the retrospective.", bias=bias)
        if retrospective.bias > 0
        else _("It is also {bias} too low, as in the retrospective.", bias=bias),
        _("Each catch is set from data that end two years before it.")
        if bench.forecast.between is not None
        else _("Each catch is set from data that end in the year before it."),
        _("The catch misses the advice by about {error}.", error=percent(managed.catch_error)),
        _(
            "Index rules see a simulated index that follows the stock with an error of {error}, "
            "and are applied every year.",
            error=percent(managed.index.spread),
        ),
        _("Every future assessment is taken to be graded sound."),
    )


def trial_notes(bench: Bench, trial: Trial) -> Iterator[Note]:
    worst = _(
        "This rule's worst year is {year}.", year=bench.counted_years[0] + trial.performance.worst
    )
    is_telling = trial.performance.risk > 0 and not bench.measure.ever
    yield Note("info", "test-risk", sentences(risk_definition(bench), worst if is_telling else ""))
    yield Note("info", "test-not-refitted", _assumptions(bench, trial))
    if bench.performance(NO_FISHING).risk > bench.accepted:
        yield from unreachable_notes(bench, trial)
    if bench.basis.grade.mark == "doubtful":
        text = _(
            "The test takes a doubtful assessment as the truth, so its risks are doubtful too."
        )
        yield Note("warning", "test-doubtful", sentences(text, bench.basis.grade.why))
    largest = float(np.nanmax(bench.stock.biomass.value))
    if (ratio := trial.performance.final_biomass / largest) > FAR_BEYOND_THE_RECORD:
        text = _(
            "Under this rule the stock grows to {ratio} times the largest on record. Nobody has "
            "seen how such a stock breeds and grows, so the mean catch may be far too high.",
            ratio=figure(ratio, 2),
        )
        yield Note("warning", "futures-beyond-record", text)
    if (ratio := _over_fmsy(bench, trial)) > _ABOVE_FMSY:
        text = _(
            "This rule's target is {ratio} times Fmsy. Much of any extra catch comes from running "
            "the stock down, and does not last. Many fishery laws allow no target above Fmsy.",
            ratio=figure(ratio, 2),
        )
        yield Note("warning", "target-above-fmsy", text)


def _over_fmsy(bench: Bench, trial: Trial) -> float:
    procedure = trial.procedure
    if procedure.kind not in F_KINDS or (fmsy := bench.fmsy) is None:
        return np.nan
    return procedure.level / (1 if procedure.has_relative_target else fmsy)


def unreachable_notes(bench: Bench, gentlest: Trial) -> Iterator[Note]:
    accepted, unfished = bench.accepted_words, bench.performance(NO_FISHING).risk
    risk, floor = chance(gentlest.performance.risk), gentlest.procedure.floor
    if unfished > bench.accepted:
        text = _(
            "No rule can meet a risk of {accepted}. Even with no fishing the risk is {risk}. "
            "Accept a higher risk, or check the limit.",
            accepted=accepted,
            risk=chance(unfished),
        )
        yield Note("serious", "risk-unreachable", text, Place(setting="test_risk"))
    elif floor:
        text = _(
            "No rule of this kind meets a risk of {accepted} with a floor of {floor}. The "
            "gentlest has a risk of {risk}. Lower the floor, or accept a higher risk.",
            accepted=accepted,
            floor=amount(floor, bench.catch.unit),
            risk=risk,
        )
        yield Note("serious", "floor-too-risky", text, Place(setting="floor"))
    else:
        text = _(
            "No rule of this kind gives a catch at a risk of {accepted}. Try another kind, allow "
            "larger cuts, or accept a higher risk.",
            accepted=accepted,
        )
        yield Note("serious", "kind-too-risky", text, Place(setting="kind"))
