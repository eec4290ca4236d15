"""Finds the rule of one kind that gives the most catch at the accepted risk."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.progress import Progress
from engine.core.result import Note
from engine.core.settings import Settings
from engine.management.advice.kinds import HOCKEY_STICK
from engine.management.trials.bench import Bench
from engine.management.trials.notes import unreachable_notes
from engine.management.trials.trial import (
    Trial,
    at_level,
    tried,
    trigger_name,
    usual_level,
    with_numbers,
)
from engine.text.message import _

# Multiples of the kind's usual level. The last step between them is under 2%.
_COARSE = (0.02, 0.1, 0.3, 0.6, 1, 1.5, 2.2, 3.3, 5, 10)
_FINER = (1.3, 1.14, 1.07, 1.035, 1.017)
_RELATIVE_TRIGGERS, _TRIGGERS_OVER_LIMIT = (0.5, 0.75, 1, 1.25), (1.4, 2, 3)
# The top of a yield curve is flat, and there a gentler rule is the better one.
_AS_GOOD = 0.99


@dataclass(frozen=True)
class Tuned:
    """With no `trial`, the notes say why no rule of this kind meets the risk."""

    trial: Trial | None
    notes: tuple[Note, ...] = ()


def tune(bench: Bench, shape: Settings, progress: Progress) -> Tuned:
    """It keeps the floor, the cap and the limits on change. A stick tries a few triggers."""
    start = tried(bench, shape)
    usual, found = usual_level(bench, shape, start.procedure.kind), [start]
    for variant, part in progress.shared_by(list(_with_each_trigger(bench, start))):
        found += _along_the_levels(bench, variant, start, usual, part)
    safe = [one for one in found if _is_safe(bench, one) and one.performance.mean_catch > 0]
    if not safe:
        gentlest = min(found, key=lambda one: one.performance.risk)
        return Tuned(None, tuple(unreachable_notes(bench, gentlest)))
    most = max(one.performance.mean_catch for one in safe)
    near = [one for one in safe if one.performance.mean_catch >= _AS_GOOD * most]
    return Tuned(min(near, key=lambda one: (one.procedure.level, one.performance.risk)))


def _is_safe(bench: Bench, trial: Trial) -> bool:
    return trial.performance.risk <= bench.accepted


def _with_each_trigger(bench: Bench, start: Trial) -> Iterator[Settings]:
    procedure = start.procedure
    if procedure.kind != HOCKEY_STICK:
        yield start.shape
        return
    triggers = np.array(_TRIGGERS_OVER_LIMIT) * bench.points.b_limit.value
    for trigger in _RELATIVE_TRIGGERS if procedure.has_relative_trigger else triggers:
        yield with_numbers(start.shape, **{trigger_name(procedure): trigger})


def _along_the_levels(
    bench: Bench, shape: Settings, start: Trial, usual: float, progress: Progress
) -> list[Trial]:
    found: list[Trial] = []

    def attempt(level: float) -> Trial:
        progress.report(len(found) / (len(_COARSE) + len(_FINER)), _("Tuning the rule"))
        found.append(tried(bench, at_level(shape, start.procedure, level)))
        return found[-1]

    def worth(trial: Trial) -> float:
        return trial.performance.mean_catch if _is_safe(bench, trial) else -1

    for multiple in _COARSE:
        if not _is_safe(bench, attempt(multiple * usual)):
            break
    best = max(found, key=worth)
    # Between the gentlest levels the gaps are wide, so a step is repeated while it helps.
    for step in _FINER if worth(best) >= 0 else ():
        for factor in (step, 1 / step):
            before = best
            while worth(nearby := attempt(best.procedure.level * factor)) > worth(best) * 1.001:
                best = nearby
            if best is not before:
                break
    return found
