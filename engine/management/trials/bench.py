"""Sets a run up for testing, and turns a rule's entries into procedures and their performance."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from engine.analysis.candidates import Candidate
from engine.core.arrays import Floats
from engine.core.errors import InputError
from engine.core.operating import TRIGGER_OVER_LIMIT, Assumptions, Future, OperatingModel
from engine.core.settings import AUTO, Settings
from engine.core.stock import Trajectory
from engine.management.advice import kinds
from engine.management.advice.by_index import record_of, ruled_inputs
from engine.management.advice.forecast import Forecast, intermediate_of
from engine.management.advice.limits import baseline_of, largest_change
from engine.management.advice.points import points_of
from engine.management.advice.rules import constant_catch_of, percentile_of
from engine.management.advice.ruling import bounds_of
from engine.management.advice.settings import F_TARGET, KIND, NONE, assumptions_of, parsed_rule
from engine.management.advice.survey_share import SurveyShare
from engine.management.msy.estimates import simulated_msy
from engine.management.msy.simulation import ACCEPTED_RISK
from engine.management.trials.imitation import NO_INDEX, ImitatedIndex, index_fit, retrospective_of
from engine.management.trials.performance import Measure, Performance, grace_of
from engine.management.trials.procedure import Procedure
from engine.management.trials.settings import USUAL_FUTURES, USUAL_YEARS, parsed_test
from engine.management.trials.world import Management, World
from engine.methods.biomass.index_rule.data import Record
from engine.methods.biomass.index_rule.model import terms_of
from engine.text.message import _, numeral
from engine.text.wording import exact

NO_FISHING = Procedure(kinds.CONSTANT_CATCH, 0.0)
# Our choice. With none, every rule would look safe.
_USUAL_PROCESS_ERROR = 0.1


class Bench:
    """`common` are the rule's entries that are no part of its shape, and `index` the index rule's.

    Making one raises InputError for a bad entry, and NoSolution for too old a run.
    """

    def __init__(self, basis: Candidate, common: Settings, test: Settings, index: Settings) -> None:
        stock, rule = basis.run.result.stock, parsed_rule(common)
        assert stock is not None and stock.catch is not None
        self.basis, self.common, self.test = basis, common, parsed_test(test)
        self.stock, self.catch, self.index_entries = stock, stock.catch, index
        self.test_entries = test
        # As the advice has it, so that both come to the same reference points and share.
        self._own = self.model_of(basis, replace(assumptions_of(rule), uncertainty=True))
        terms, years = self._own.survey_rule, self.test["test_years"]
        futures = self._own.replicates if terms else USUAL_FUTURES
        self.assumptions = replace(
            assumptions_of(rule),
            uncertainty=True,
            # One number for thirty years would take the chance out of the test.
            recruits=None,
            futures=futures if self.test["futures"] == AUTO else self.test["futures"],
            process_error=self._share("process_error"),
            usual_process_error=_USUAL_PROCESS_ERROR,
        )
        self.model = model = self.model_of(basis, self.assumptions)
        self.points = points_of(model, rule, stock, for_advice=False)
        usual_risk = rule["risk"] / 100 if terms else ACCEPTED_RISK
        self.accepted: float = self._share("test_risk") or usual_risk
        intermediate = intermediate_of(rule["intermediate"], basis.method.is_short_lived)
        self.forecast = Forecast(model, stock, intermediate)
        self.management = Management(
            model=model,
            limit=self.points.b_limit.draws,
            usual_target=self._usual_target(),
            years=(terms.years if terms else USUAL_YEARS) if years == AUTO else years,
            intermediate=intermediate,
            percentile=percentile_of(rule, model.family),
            baseline=baseline_of(stock.catch, rule["previous_advice"]),
            has_previous_advice=rule["previous_advice"] != NONE,
            index=self._index_fit(),
            retrospective=retrospective_of(basis, stock),
            assessment_error=self._share("assessment_error"),
            catch_error=self.test["catch_error"] / 100,
        )
        self.world = World(self.management, model, self.points.b_limit.draws)
        self._known: dict[Procedure, Performance] = {}

    @staticmethod
    def model_of(run: Candidate, assumptions: Assumptions) -> OperatingModel[Any]:
        assert run.method.operate is not None
        return run.method.operate(run.run.result, assumptions)

    def with_futures(self, count: int) -> "Bench":
        """Its risk counts the same years."""
        test = {**self.test_entries, "futures": count}
        bench = Bench(self.basis, self.common, test, self.index_entries)
        rebuilt = None if self.measure.rebuilt is None else bench.rebuilt
        bench.measure = replace(self.measure, rebuilt=rebuilt)
        return bench

    @property
    def fmsy(self) -> float | None:
        if self.family == "production":
            target = self.model.references().f_target
            return target.value if target else None
        msy = simulated_msy(self._own, self.stock)
        return msy.yields.f_msy if msy and msy.has_peak else None

    @property
    def accepted_words(self) -> str:
        return numeral(f"{exact(round(100 * self.accepted, 6))}%")

    @property
    def family(self) -> str:
        return self.model.family

    @property
    def rebuilt(self) -> Floats | float:
        """The size that counts as rebuilt. It is no rule's trigger, so that all can be compared."""
        bmsy = self.model.bmsy
        return TRIGGER_OVER_LIMIT * self.points.b_limit.draws if bmsy is None else bmsy

    @cached_property
    def measure(self) -> Measure:
        return self.measure_in(self.world)

    @property
    def counted_years(self) -> tuple[int, int]:
        """The first and the last year of the biomass that the risk is of."""
        first = self.forecast.year + self.model.biomass_lag
        return first + self.measure.grace, first + self.management.years - 1

    def measure_in(self, world: World) -> Measure:
        is_low = np.median(self.forecast.before / self.rebuilt) < 1
        at_start = (self.forecast.before < self.points.b_limit.draws).mean()
        return Measure(
            ever=self.model.survey_rule is not None,
            grace=grace_of(world.future(NO_FISHING), world.limit, at_start > ACCEPTED_RISK),
            rebuilt=self.rebuilt if is_low else None,
        )

    def performance(self, procedure: Procedure, future: Future | None = None) -> Performance:
        if procedure not in self._known:
            future = future or self.world.future(procedure)
            self._known[procedure] = self.measure.of(future, self.world.limit)
        return self._known[procedure]

    def rule(self, shape: Settings) -> Settings:
        return parsed_rule({**self.common, **shape})

    def procedure(self, shape: Settings) -> Procedure:
        """Raises InputError for a rule that the advice would refuse."""
        rule, unit = self.rule(shape), self.catch.unit
        facts = kinds.facts_of(rule, self.family)
        kind = facts[kinds.IN_FORCE]
        floor, cap = bounds_of(
            rule, unit, self._own.survey_rule if kind == kinds.SURVEY_SHARE else None
        )
        rise, cut = largest_change(rule["largest_rise"]), largest_change(rule["largest_cut"])
        returns = rule["largest_rise"] == AUTO and kind in kinds.F_KINDS
        limited = Procedure(kind, 0.0, 0.0, floor, cap, rise, cut, returns_at_once=returns)
        if kind in kinds.INDEX_KINDS:
            if self.management.index is NO_INDEX:
                raise KIND.refusal(
                    _("an index rule can be tested only with an index of at least five years")
                )
            terms = terms_of(*self.record(rule))
            factor = {"rb": 1.0, "rfb": terms.length_ratio, "chr": terms.harvest_rate}[kind]
            return replace(limited, level=terms.multiplier, trigger=terms.trigger, factor=factor)
        points = points_of(self._own, rule, self.stock, for_advice=False)
        trigger = points.b_trigger.value
        if is_relative := self.family == "production" and not points.agreed - {"f_target"}:
            assert self._own.bmsy is not None
            trigger = round(float(np.median(points.b_trigger.draws / self._own.bmsy)), 9)
        limited = replace(limited, trigger=trigger, has_relative_trigger=is_relative)
        if kind == kinds.CONSTANT_CATCH:
            return replace(limited, level=constant_catch_of(rule, self.catch))
        if kind == kinds.SURVEY_SHARE:
            found = SurveyShare(self._own, points, rule, unit)
            return replace(limited, level=found.share, floor=floor * found.is_possible)
        if facts[kinds.TARGET] == kinds.RELATIVE:
            return replace(limited, level=rule["relative_target"], has_relative_target=True)
        if points.f_target is None:
            raise F_TARGET.refusal(_("it cannot be estimated from these data. Give one to try"))
        return replace(limited, level=points.f_target.value)

    def record(self, rule: Settings) -> tuple[Record, Settings]:
        basis = self.basis
        return record_of(ruled_inputs(basis.method, basis.run.inputs, self.index_entries, rule))

    def biomass_gauge(self, is_relative: bool) -> tuple[Trajectory, Floats | float]:
        """The stock's history, and what each future is divided by to be on its scale."""
        path, bmsy = self.stock.relative_biomass, self.model.bmsy
        return (
            (path, bmsy) if is_relative and path and bmsy is not None else (self.stock.biomass, 1)
        )

    def _share(self, name: str) -> float | None:
        return None if self.test[name] == AUTO else float(self.test[name] / 100)

    def _usual_target(self) -> Floats | float:
        """What the rules to compare are spread about. It is never zero."""
        found = (self.points.f_target, self.model.references().f_target)
        return next((one.draws for one in found if one and one.value > 0), 0.2)

    def _index_fit(self) -> ImitatedIndex:
        try:
            record = self.record(self.rule({"kind": "rb"}))[0]
        except InputError:
            return NO_INDEX
        return index_fit(record, self.stock, self.model.biomass_lag)
