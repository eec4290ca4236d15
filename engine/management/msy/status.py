"""Gives an age method's run its place against MSY, to be compared with the other runs."""

from dataclasses import replace

from engine.analysis.candidates import Candidate
from engine.core.errors import InputError, NoSolution
from engine.core.settings import Settings
from engine.management.advice.settings import assumptions_of, parsed_rule
from engine.management.msy.estimates import simulated_msy


def with_msy(one: Candidate, rule: Settings) -> Candidate:
    """The run is left as it is if it has no simulated MSY. The advice itself says why."""
    result, operate = one.run.result, one.method.operate
    if operate is None or result.stock is None or one.obstacle:
        return one
    try:
        msy = simulated_msy(operate(result, assumptions_of(parsed_rule(rule))), result.stock)
    except (InputError, NoSolution):
        return one
    if msy is None or not msy.has_peak:
        return one
    estimates, stock = tuple(msy.estimates()), msy.relative_stock()
    names = (*(estimate.name for estimate in estimates), *stock.reference_points)
    result = replace(result.extended(estimates), stock=replace(stock, reference_points=names))
    return replace(one, run=replace(one.run, result=result), warnings=(*one.warnings, *msy.notes()))
