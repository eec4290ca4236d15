"""Simulated Fmsy and the test of rules on the simulated stock, beside plain loops."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress

from benchmarks import plain_management as plain
from benchmarks.harness import Measurement, cpu_seconds, peak_memory
from engine.analysis.candidates import candidates
from engine.core.errors import Cancelled
from engine.core.progress import Progress
from engine.management.advice.points import points_of
from engine.management.advice.settings import parsed_rule
from engine.management.batch import fit_and_advise
from engine.management.msy import simulation
from engine.management.trials.bench import Bench
from engine.management.trials.tuning import tune
from engine.methods import get_method
from engine.project.examples import example_project

_RULES, _TIMED = 20, 50
_COMMAND = ("main.py", "advise", "xsa", "data/simulated-stock", "--rule", "stress=true")


def _within(name: str, ours: float, baseline: float, budget: float) -> Measurement:
    return Measurement(name, ours, baseline, "a plain loop", "s", f"{budget} s", ours <= budget)


def measure() -> Iterator[Measurement]:
    method = get_method("xsa")
    project = example_project(method, method.examples[0])
    basis = candidates(fit_and_advise(project, method, (), Progress())[0])[0]
    bench = Bench(basis, {}, {}, {})

    def reference_points() -> int:
        simulation.yields_of.cache_clear()
        simulation.risks_of.cache_clear()
        points = points_of(bench.model, parsed_rule({}), bench.stock)
        assert points.msy and points.risks
        return points.msy.model.replicates * (
            len(points.msy.yields.levels) + len(points.risks.risk)
        )

    each = cpu_seconds(lambda: [plain.long_term(basis.run.result, 0.3, n) for n in range(_TIMED)])
    ours = cpu_seconds(reference_points)
    yield _within("Simulated Fmsy, with Fp05", ours, reference_points() * each / _TIMED, 2)

    def rules() -> None:
        fresh = Bench(basis, {}, {}, {})
        for step in range(1, _RULES + 1):
            fresh.performance(fresh.procedure({"f_target": step / 40}))

    procedure = bench.procedure({"f_target": 0.2})
    errors = bench.world.errors(procedure)
    each = cpu_seconds(
        lambda: [plain.one_future(bench, procedure, errors, n) for n in range(_TIMED)], 1
    )
    name = "20 hockey sticks over 1,000 futures of 30 years"
    yield _within(name, cpu_seconds(rules), _RULES * 1000 * each / _TIMED, 3)
    peak = peak_memory(*_COMMAND)[0]
    name = "Peak memory of the advice with its test and stress tests"
    yield Measurement(name, peak, 500, "the budget", "MiB", "1 or less", peak <= 500)
    wait = _seconds_to_stop(lambda progress: tune(Bench(basis, {}, {}, {}), {}, progress))
    yield Measurement(
        "From Cancel to the end of tuning", wait, 0.2, "the budget", "s", "1 or less", wait <= 0.2
    )


def _seconds_to_stop(work: Callable[[Progress], object], after: float = 0.3) -> float:
    progress, started = Progress(), time.perf_counter()
    threading.Timer(after, progress.cancel).start()
    with suppress(Cancelled):
        work(progress)
    return time.perf_counter() - started - after
