"""A rule as the user's entries, with its procedure and its performance, and its neighbours."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.settings import Number, Settings, with_entry
from engine.management.advice import kinds
from engine.management.trials.bench import Bench
from engine.management.trials.performance import Performance
from engine.management.trials.procedure import Procedure
from engine.management.trials.settings import TRIAL_SETTINGS, only, without
from engine.methods.biomass.index_rule.settings import REFERENCE_YEARS
from engine.numerics.rounding import rounded_down
from engine.text.message import _
from engine.text.wording import amount, exact, figure, in_full, percent

LIMITS = ("floor", "cap", "largest_rise", "largest_cut")
_SETTINGS = {one.name: one for one in TRIAL_SETTINGS}
# Of each kind's usual level.
_MULTIPLES = {
    kinds.HOCKEY_STICK: (0.5, 0.75, 1, 1.25, 1.5),
    kinds.CONSTANT_F: (0.5, 0.75, 1, 1.25),
    kinds.CONSTANT_CATCH: (0.25, 0.5, 0.75, 1),
    kinds.SURVEY_SHARE: (0.5, 0.75, 1, 1.25, 1.5),
    "rb": (1, 1.9),
    "rfb": (1,),
    "chr": (1, 1.5, 2),
}
_USUAL_SHARE = 0.2
# A rule must give this much more catch than another to count as better.
CLEARLY_MORE = 1.02


@dataclass(frozen=True)
class Trial:
    shape: Settings
    procedure: Procedure
    performance: Performance


def tried(bench: Bench, shape: Settings) -> Trial:
    """Raises InputError for a rule that cannot be applied."""
    procedure = bench.procedure(shape)
    return Trial(shape, procedure, bench.performance(procedure))


def with_numbers(shape: Settings, **numbers: float) -> Settings:
    """The entries are rounded, so that what is tested is what a user would type."""
    for name, number in numbers.items():
        rounded = float(f"{number:.3g}")
        # A percentage below 1 is read as a fraction.
        entry = exact(round(100 * rounded, 9) if name == "share" and rounded >= 0.01 else rounded)
        shape = with_entry(shape, _SETTINGS[name], entry)
    return shape


def level_name(procedure: Procedure) -> str:
    if procedure.kind in kinds.F_KINDS:
        return "relative_target" if procedure.has_relative_target else "f_target"
    names = {kinds.CONSTANT_CATCH: "constant_catch", kinds.SURVEY_SHARE: "share"}
    return names.get(procedure.kind, "multiplier")


def trigger_name(procedure: Procedure) -> str:
    return "relative_trigger" if procedure.has_relative_trigger else "b_trigger"


def at_level(shape: Settings, procedure: Procedure, level: float) -> Settings:
    setting = _SETTINGS[name := level_name(procedure)]
    assert isinstance(setting, Number)
    highest = setting.valid.high / (100 if name == "share" else 1)
    return with_numbers(shape, **{name: min(max(level, 0.0), highest)})


def of_kind(bench: Bench, shape: Settings, kind: str) -> Settings:
    """The kind's usual rule, with the floor, the cap and the limits on change of this one."""
    is_usual = kinds.kind_in_force(None, bench.family) == kind
    return only(shape, LIMITS) | ({} if is_usual else {"kind": kind})


def to_adopt(bench: Bench, trial: Trial) -> Settings:
    """Only the entries in force. The years of chr's rate must not move on with the data."""
    rule = bench.rule(trial.shape)
    facts = kinds.facts_of(rule, bench.family)
    shape = without(trial.shape, tuple(n for n, one in _SETTINGS.items() if not one.applies(facts)))
    if trial.procedure.kind == "chr" and "rate_years" not in shape:
        years = bench.record(rule)[1][REFERENCE_YEARS.name]
        is_own = REFERENCE_YEARS.name in bench.index_entries or isinstance(years, str)
        shape |= {} if is_own else {"rate_years": f"{min(years)}-{max(years)}"}
    return shape


def usual_level(bench: Bench, shape: Settings, kind: str) -> float:
    """Raises InputError if the kind cannot be applied."""
    if kind == kinds.CONSTANT_CATCH:
        free = {"kind": kinds.HOCKEY_STICK, "largest_rise": "none"}
        past = float(np.nanmean(bench.catch.value))
        with suppress(InputError):
            return tried(bench, free).performance.mean_catch or past
        return past
    # The same for both kinds that set an F, which spares a simulation of the long term.
    like = kinds.HOCKEY_STICK if kind == kinds.CONSTANT_F else kind
    return bench.procedure(of_kind(bench, shape, like)).level or _USUAL_SHARE


def rules_to_compare(bench: Bench, shape: Settings, progress: Progress) -> Iterator[Trial]:
    """Of every kind that can be applied, from gentle to hard."""
    usable = [kind for kind in _MULTIPLES if kinds.kind_in_force(kind, bench.family) == kind]
    for kind, part in progress.shared_by(usable):
        with suppress(InputError):
            yield from _of_one_kind(bench, of_kind(bench, shape, kind), kind, part)


def _of_one_kind(bench: Bench, plain: Settings, kind: str, progress: Progress) -> Iterator[Trial]:
    """It goes past the usual multiples while the rule is safe and its catch is still rising."""
    usual, multiples = usual_level(bench, plain, kind), _MULTIPLES[kind]
    has_target = kind in kinds.F_KINDS and bench.family != "production"
    procedure = bench.procedure(with_numbers(plain, f_target=usual) if has_target else plain)
    further = () if kind in kinds.INDEX_KINDS else (1.4 * multiples[-1], 2 * multiples[-1])
    before = 0.0
    for number, multiple in enumerate((*multiples, *further), 1):
        progress.report(number / len(multiples), _("Testing the rules"))
        level = (
            rounded_down(multiple * usual, 2) if kind == kinds.CONSTANT_CATCH else multiple * usual
        )
        yield (trial := tried(bench, at_level(plain, procedure, level)))
        catch = trial.performance.mean_catch
        is_promising = trial.performance.risk <= bench.accepted and catch > CLEARLY_MORE * before
        if number >= len(multiples) and not is_promising:
            return
        before = catch


def name_of(bench: Bench, procedure: Procedure) -> str:
    kind, level = procedure.kind, procedure.level
    if kind == kinds.CONSTANT_CATCH:
        if not (level or procedure.floor):
            return _("No fishing")
        return _("Constant catch: {catch}", catch=amount(level, bench.catch.unit))
    if kind == kinds.SURVEY_SHARE:
        return _("{share} of the survey", share=percent(level, 1))
    if kind in kinds.INDEX_KINDS:
        return _("{rule}: m = {multiplier}", rule=kinds.KINDS[kind], multiplier=in_full(level))
    if procedure.has_relative_target:
        target = _("{multiple} × Fmsy", multiple=in_full(level))
    else:
        target = figure(level, 3)
    if kind == kinds.CONSTANT_F:
        return _("Constant F: {target}", target=target)
    if not procedure.has_relative_target:
        target = _("F {target}", target=target)
    trigger = (
        _("{multiple} × Bmsy", multiple=in_full(procedure.trigger))
        if procedure.has_relative_trigger
        else amount(procedure.trigger, bench.stock.biomass.unit)
    )
    return _("Hockey stick: {target}, trigger {trigger}", target=target, trigger=trigger)
