"""Data and settings that each method fits with a warning."""

from dataclasses import replace

import numpy as np

from benchmarks.simulators import ages as age_stocks
from benchmarks.simulators import biomass as biomass_stocks
from benchmarks.simulators.schaefer import Fishery
from engine.core.errors import NoSolution
from engine.core.progress import Progress
from engine.methods import get_method
from engine.methods.age.common.model.population import totals
from engine.methods.age.common.model.recruitment import fit_recruitment
from engine.methods.age.common.notes import stock_notes
from engine.methods.age.xsa import analyses as xsa_analyses
from engine.methods.age.xsa.fit import iteration
from engine.methods.biomass.production.fit import bootstrap as production_bootstrap
from engine.methods.biomass.production.fit import solve as production_fit
from engine.methods.common import replicates
from engine.methods.pelagic.fit import solve as pelagic_fit
from engine.methods.pelagic.fit.mode import find_mode
from engine.numerics.sampler import Goal
from engine.tables.table import Table
from tests.engine.methods import test_posterior
from tests.engine.methods.age import support as ages
from tests.engine.methods.age.separable_vpa.stocks import exact_stock, fit_catch
from tests.engine.methods.age.separable_vpa.test_fit import QUICK, STOCK, with_trend
from tests.engine.methods.age.separable_vpa.test_selectivity_change import surveyed
from tests.engine.methods.age.xsa.test_notes import CATCH, SURVEYS, TABLES, YEARS, with_index_times
from tests.engine.methods.biomass.test_index_rule import STEADY, ruled
from tests.engine.methods.catch_rates import support as logbooks
from tests.engine.methods.pelagic import support as pelagic
from tests.engine.methods.pelagic import test_robustness as robustness
from tests.engine.methods.regression import support as regression
from tests.engine.numerics import targets
from tests.warnings.area import Area, once


def patched(owner, name, value, function, *arguments, **options):
    def trigger(_, monkeypatch):
        monkeypatch.setattr(owner, name, value)
        return function(*arguments, **options)

    return trigger


def changed_logbook(change=lambda frame: frame, records=400, totals=None, units=None, **settings):
    def fit():
        frame = logbooks.logbook(records)
        return logbooks.fit(
            logbooks.table_of(change(frame), units or {"catch": "t"}), totals, **settings
        )

    return once(fit)


def where(rows, **values):
    def change(frame):
        return frame.assign(
            **{name: frame[name].mask(rows(frame), one) for name, one in values.items()}
        )

    return change


def total_catches(catch=900, unit="t", last=1997):
    years = range(1990, last + 1)
    return Table.of({"year": years, "catch": [catch] * len(years)}, {"catch": unit})


def species_differ():
    records = logbooks.table_of(logbooks.logbook())
    records = records.with_column(replace(records["catch"], original_name="Hake"))
    totals = total_catches().with_column(replace(total_catches()["catch"], original_name="Cod"))
    return logbooks.fit(records, totals)


def falling_area(frame):
    frame = frame.assign(area=np.resize(["north", "south"], len(frame)))
    return frame.assign(
        catch=frame.catch * np.where((frame.area == "south") & (frame.year > 1995), 0.1, 1)
    )


def weakly_linked(frame):
    return frame.assign(gear=(frame.year > 1993) ^ (frame.index == 0)).astype({"gear": float})


def noisy(frame):
    return frame.assign(catch=frame.catch * np.random.default_rng(0).lognormal(0, 3, len(frame)))


CATCH_RATES = Area(
    "methods/catch_rates",
    changed_logbook(totals=total_catches(3000)),
    {
        "factors-unused": changed_logbook(where(lambda one: one.year == 1990, vessel=np.nan)),
        "rows-left-out": changed_logbook(where(lambda one: one.index == 9, effort=0)),
        "year-without-catch": changed_logbook(where(lambda one: one.year == 1992, catch=0)),
        "several-species": changed_logbook(lambda one: one.assign(species=["Hake", "Cod"] * 200)),
        "similar-levels": changed_logbook(lambda one: one.assign(gear=["Trawl", "trawl"] * 200)),
        "totals-missing": changed_logbook(totals=total_catches(last=1996)),
        "totals-too-small": changed_logbook(totals=total_catches(9)),
        "units-differ": changed_logbook(totals=total_catches(unit="fish")),
        "units-assumed": changed_logbook(totals=total_catches(3000, "")),
        "species-differ": once(species_differ),
        "confounded": changed_logbook(lambda one: one.assign(gear=1.0 * (one.year > 1993))),
        "ill-conditioned": changed_logbook(weakly_linked, 30_000),
        "few-records": changed_logbook(where(lambda one: one.index == 0, year=1989)),
        "gap-in-years": changed_logbook(where(lambda one: one.year == 1990, year=1960)),
        "outliers": changed_logbook(where(lambda one: one.index == 20, catch=1e7)),
        "trends-differ": changed_logbook(falling_area, 3000),
        "penalty-matters": changed_logbook(regularization=300),
        **dict.fromkeys(("imprecise", "rates-imprecise", "unstable"), changed_logbook(noisy, 70)),
        "separation": changed_logbook(
            where(lambda one: one.depth > 300, catch=0), model="delta-lognormal", covariates="depth"
        ),
        "year-without-zeros": changed_logbook(
            where(lambda one: (one.index % 4 == 0) & (one.year != 1991), catch=0),
            model="delta-lognormal",
        ),
    },
)


def albacore(name, column="catch", row=0, factor=1.0, **settings):
    table = regression.albacore(name)
    value = factor * table[column].numbers[row]
    return once(regression.fit, name, regression.changed(table, column, row, value), **settings)


def exact_fishery(name, backwards=False, **noise):

    table = Fishery(**noise).simulate()
    if backwards:
        table = regression.with_column(table, "year", table["year"].numbers[::-1])
    return once(regression.fit, name, table)


def hake_series():
    return regression.fit("two-step", logbooks.hake(2).handovers[1].table)


REGRESSION = [
    Area(
        "methods/regression/common",
        exact_fishery("varying-capacity"),
        {
            "growth-rate-high": albacore("two-step"),
            "outliers": albacore("two-step", row=9, factor=10),
            "weakly-determined": once(hake_series),
            "negative-estimate": exact_fishery("two-step", backwards=True),
        },
    ),
    Area(
        "methods/regression/two_step",
        exact_fishery("two-step"),
        {
            "response-matters": albacore("two-step"),
            "second-step-raises-yield": albacore("two-step"),
            "negative-estimate": albacore("two-step", "effort", 14, 2),
            "above-capacity": albacore("two-step", factor=10),
        },
    ),
    Area(
        "methods/regression/varying_capacity",
        albacore("varying-capacity"),
        {
            "virgin-extrapolated": albacore("varying-capacity"),
            "delta-assumed": albacore("varying-capacity", delta=0.5),
            "negative-estimate": albacore("varying-capacity", "effort", 14, 2),
        },
        # It goes with every extrapolation, so only a fit that makes none is without it.
        {"virgin-extrapolated": albacore("varying-capacity", "effort", 14, 2)},
    ),
]

REBUILT = biomass_stocks.rebuilt(26)


def surplus(
    pressure=REBUILT, noise=0.05, seed=1, method="production", truth=None, columns=None, **settings
):
    """`columns` gives the table's other columns from a good index."""

    def fit():
        stock = biomass_stocks.simulate(
            pressure, continuous=method == "production", **(truth or {})
        )
        index = stock.index(noise, seed=seed)
        tables = stock.tables(**(columns(index) if columns else {"index": index}))
        usual = {"bootstrap": 100} if method == "production" else {}
        return get_method(method).fit(tables, usual | settings)

    return once(fit)


def index_times(factor):
    return lambda index: {"index": index * factor}


def in_kilotonnes():
    stock = biomass_stocks.simulate(REBUILT, continuous=True)
    table = stock.tables(index=stock.index(0.05))["series"]
    table = table.with_column(replace(table["index"], unit="kt"))
    table = table.with_column(replace(table["catch"], unit="t"))
    return get_method("production").fit(
        {"series": table}, {"bootstrap": 0, "catchability": "index:1"}
    )


def last_catch_mistyped():
    stock = biomass_stocks.simulate(REBUILT, continuous=False)
    table = stock.tables(index=stock.index(0.05))["series"]
    return get_method("state-space").fit({"series": regression.changed(table, "catch", -1, 3e5)})


STEPS = np.arange(26)
CLEAN_SURPLUS, FLAT = surplus(), surplus(np.full(12, 0.01), 0.15, initial_depletion=1)
BIOMASS = [
    Area(
        "methods/biomass/common",
        CLEAN_SURPLUS,
        {
            "indices-guessed": surplus(columns=lambda one: {"JPN": one}),
            "several-species": surplus(columns=lambda one: {"Hake": one, "Cod": one[::-1]}),
            "possible-indices": surplus(columns=lambda one: {"index": one, "JPN": one[::-1]}),
            "unlikely-index": surplus(
                columns=lambda one: {"index": one, "one": one**0}, indices="index,one"
            ),
            "units-differ": once(in_kilotonnes),
            "zero-index": surplus(columns=index_times(STEPS != 9)),
            "no-recent-index": surplus(columns=index_times(np.where(STEPS < 20, 1, np.nan))),
            "empty-index": surplus(
                columns=lambda one: {"index": one, "cpue": one * 0}, indices="index,cpue"
            ),
            "years-without-catch": once(
                lambda: get_method("production").fit(
                    {
                        "series": Table.of(
                            {
                                "year": 1990 + STEPS,
                                "catch": np.where(STEPS < 3, np.nan, 90 + STEPS),
                                "index": 60 - STEPS,
                            }
                        )
                    },
                    {"bootstrap": 0},
                )
            ),
            "status-uncertain": surplus(method="state-space", noise=0.6, process_prior="40,8"),
            "near-collapse": surplus(biomass_stocks.one_way(26, last=3.5)),
            "growth-rate-high": surplus(truth={"r": 2.2}),
            "poor-fit": surplus(noise=0.9),
            "indices-conflict": surplus(columns=lambda one: {"index": one, "cpue": 1 / one}),
        },
    ),
    Area(
        "methods/biomass/production",
        CLEAN_SURPLUS,
        {
            "start-assumed": surplus(np.linspace(1.2, 0.4, 26)),
            "at-bound": surplus(r_range=(0.6, 0.9)),
            "bootstrap-at-bound": surplus(noise=0.15, r_range=(0.33, 0.47)),
            "weakly-determined": FLAT,
            "rival-optima": surplus(biomass_stocks.one_way(20, last=1.0), 0.15, 7),
            "catch-not-taken": surplus(K_range=(5000, 9000), MSY_range=(500, 900)),
            "process-error-large": surplus(truth={"process_sd": 0.2}),
            "few-replicates": surplus(bootstrap=20),
            "bootstrap-unconverged": patched(
                production_bootstrap, "_MOST_STEPS", 1, surplus(noise=0.2)
            ),
            "not-converged": patched(
                production_fit, "_has_converged", lambda _: False, surplus(bootstrap=0)
            ),
        },
    ),
    Area(
        "methods/biomass/state_space",
        surplus(method="state-space"),
        {
            "start-assumed": surplus(np.linspace(1.2, 0.4, 26), method="state-space"),
            "weakly-determined": surplus(
                np.full(12, 0.01), 0.15, method="state-space", initial_depletion=1
            ),
            "prior-sets-scale": surplus(method="state-space", K_prior="1e5,0.02"),
            "prior-dominates": surplus(method="state-space", r_prior="0.4,0.02"),
            "prior-conflict": surplus(
                method="state-space", truth={"r": 0.9}, K_prior="1e6,0.6", resilience="high"
            ),
            "process-error-large": surplus(method="state-space", process_prior="40,4"),
            "catch-not-taken": once(last_catch_mistyped),
        },
    ),
]


def xsa(tables=TABLES, **settings):
    return once(ages.fitted, tables, **settings)


def simulated(**design):
    return ages.tables_of(design=age_stocks.Design(**design))


def history_notes(numbers=1.0, fishing=1.0, breakpoint=None):
    stock = age_stocks.simulate(1, ages.SMALL)
    data, truth = ages.loaded(stock.tables), stock.population
    recruitment = fit_recruitment(data, totals(data, truth))
    if breakpoint:
        recruitment = replace(recruitment, breakpoint=breakpoint * stock.ssb[-1])
    changed = replace(truth, numbers=truth.numbers * numbers, fishing=truth.fishing * fishing)
    return list(stock_notes(data, changed, recruitment))


def effect_of_settings(tables, **settings):
    inputs, resolved = get_method("xsa").prepare(tables, settings)
    return xsa_analyses.SENSITIVITY.run(inputs, resolved, None, Progress())


def fails_with_strong_shrinkage(data, options, progress):
    if options.shrinkage_se < 1:
        raise NoSolution("No solution.")
    return iteration.fit_xsa(data, options, progress)


def with_catch(names, rows, value):
    return {**TABLES, "catch": ages.with_cells(CATCH, names, rows, value)}


def without_columns(table, *names):
    return Table(tuple(one for one in table.columns if one.name not in names))


def separable(change=lambda catch: None, seed=3, years=14, **settings):
    def fit():
        catch, _, terminal_f = exact_stock(seed, years=years)
        change(catch)
        return fit_catch(catch, **({"terminal_f": terminal_f} | settings))

    return once(fit)


def tuned(tables=STOCK.tables, **settings):
    return once(get_method("separable-vpa").fit, tables, QUICK | settings)


def set_cells(where, value):
    return lambda catch: catch.__setitem__(where, value)


def spoil_a_cohort(catch):
    catch[np.arange(8, 14), np.arange(6)] *= 0.02
    catch[13, 5] *= 1e4


OLDEST = np.where(np.arange(1, 8) == 7, 30, 1)
DRIFTING = with_index_times(np.exp(0.06 * (YEARS - 2024)))
SPOILT, WRONG_F = separable(spoil_a_cohort, 1, 25), tuned(terminal_f=0.5)
FEW_SURVEYS = ages.rows_of(
    STOCK.tables["surveys"],
    (STOCK.tables["surveys"]["survey"].texts != "Autumn survey")
    | (STOCK.tables["surveys"]["year"].numbers > 2022),
)
AGE = [
    Area(
        "methods/age/common",
        xsa(),
        {
            "mortality-assumed": xsa({"catch": CATCH, "surveys": SURVEYS}),
            "discards-unusable": xsa({**TABLES, "landed_share": Table.of({"1": [50]})}),
            "ages-like-lengths": once(
                lambda: get_method("separable-vpa").fit(
                    {
                        "catch": Table(
                            tuple(
                                replace(one, name=str(int(one.name) + 19))
                                if one.name.isdigit()
                                else one
                                for one in CATCH.columns
                            )
                        )
                    },
                    QUICK,
                )
            ),
            "survey-timing-assumed": xsa(
                {**TABLES, "surveys": without_columns(SURVEYS, "start", "end")}
            ),
            "zero-weights": xsa(
                {**TABLES, "stock_weight": ages.with_cells(TABLES["stock_weight"], ["4"], 0, 0)}
            ),
            "unseen-spawners": once(history_notes, OLDEST, 1 / OLDEST),
            "lowest-on-record": once(history_notes, np.where(np.arange(16) == 15, 0.1, 1)[:, None]),
            "below-recruitment-bend": once(history_notes, breakpoint=1.1),
        },
    ),
    Area(
        "methods/age/xsa",
        xsa(bootstrap=50),
        {
            "not-converged": patched(iteration, "MOST_ROUNDS", 3, ages.fitted, TABLES),
            "weakly-determined": xsa(simulated(years=12, ages=6, survey_noise=0.5), bootstrap=200),
            "shrinkage-matters": xsa(DRIFTING, shrinkage_se=0.5, plateau_age=9),
            "catchability-trend": xsa(DRIFTING),
            "catchability-not-level": xsa(with_index_times(0.3, ["7", "8", "9"])),
            "surveys-end-early": xsa({**TABLES, "surveys": ages.rows_of(SURVEYS, YEARS < 2023)}),
            "ages-without-survey": xsa(with_index_times(np.nan, ["1"])),
            "ages-without-data": xsa(
                {**with_index_times(np.nan, ["1"]), "catch": with_catch(["1"], -1, 0)["catch"]}
            ),
            "biomass-index-unused": xsa(
                {**TABLES, "surveys": SURVEYS.with_column(replace(SURVEYS["year"], name="ssb"))}
            ),
            "no-plateau": xsa(plateau_age=9),
            "missing-catches": xsa(with_catch(["3"], 6, np.nan)),
            "no-catch-at-oldest-age": xsa(with_catch(["9"], 4, 0), plus_group="last"),
            "very-high-f": xsa(with_catch(["5"], 4, lambda cell: 500 * cell)),
            "light-fishing": xsa(
                with_catch(ages.ages_of(CATCH), slice(-10, None), lambda cells: cells / 30)
            ),
            "settings-matter": once(
                effect_of_settings, with_index_times(np.exp(0.15 * (YEARS - 2024)))
            ),
            "trial-failed": patched(
                xsa_analyses, "fit_xsa", fails_with_strong_shrinkage, effect_of_settings, TABLES
            ),
        },
        dict.fromkeys(("settings-matter", "trial-failed"), once(effect_of_settings, TABLES)),
    ),
    Area(
        "methods/age/separable_vpa",
        tuned(),
        {
            **dict.fromkeys(
                (
                    "terminal-f-assumed",
                    "terminal-f-fits-poorly",
                    "methods-disagree",
                    "model-unsuitable",
                ),
                WRONG_F,
            ),
            **dict.fromkeys(("generations-shrunk", "extreme-fishing", "poorly-separable"), SPOILT),
            **dict.fromkeys(
                ("sources-disagree", "survey-drift"), tuned(with_trend("Autumn survey", 1.12))
            ),
            "weakly-determined": tuned(survey_weight=0),
            "survey-too-short": tuned({**STOCK.tables, "surveys": FEW_SURVEYS}),
            "selectivity-changed": once(lambda: surveyed(0.6)[0]),
            "few-replicates": tuned(bootstrap=5),
            "catches-only": once(lambda: fit_catch(exact_stock(4, spread=0)[0], generations=False)),
            "effort-interpolated": separable(set_cells(5, np.nan)),
            "catches-without-weight": separable(set_cells((slice(1, 12, 2), slice(2, 5)), np.nan)),
            "cohorts-assumed": separable(set_cells((-1, 0), 0)),
        },
    ),
]


def anchovy(change=lambda tables: tables, as_printed=False, **settings):
    return once(lambda: pelagic.best_fit(change(pelagic.anchovy(as_printed)), **settings))


def times(table, column, factor, years=None, unit=None):
    return lambda tables: pelagic.changed(
        tables, table, column, lambda cells: factor * cells, years, unit
    )


def robustness_of(change=lambda tables: tables, sampled=False, **settings):
    def analyse():
        result = pelagic.sampled_anchovy() if sampled else None
        return robustness.analyse(
            change(pelagic.anchovy()), result, **(robustness.ONE_MORTALITY | settings)
        )

    return once(analyse)


def unconverged_mode(*arguments):
    return replace(find_mode(*arguments), converged=False)


TOO_MUCH = anchovy(times("catch", "age_0", 10, [1994]))
NO_EGGS = anchovy(
    lambda one: pelagic.without(one, "egg_biomass", "egg_cv", "proportion_age_1"), sample=True
)
PELAGIC = Area(
    "methods/pelagic",
    anchovy(),
    {
        "filled-in": anchovy(lambda one: pelagic.without(one, "weight_0")),
        "units-assumed": anchovy(times("spawner_survey", "weight_1", 1, unit="")),
        "short-lead-in": anchovy(lambda one: pelagic.between(one, 1984, 2006), lead_in_years=1),
        "catches-disagree": anchovy(times("catch", "age_0", 0.01, [1990])),
        "catch-exceeds-survey": TOO_MUCH,
        "catch-empties-year-class": TOO_MUCH,
        "catch-negligible": anchovy(as_printed=True),
        "scale-from-prior": NO_EGGS,
        "best-fit-far-from-median": NO_EGGS,
        "few-years": anchovy(lambda one: pelagic.between(one, 0, 1987)),
        "no-recent-survey": anchovy(
            lambda one: {**pelagic.between(one, 0, 2004), "catch": one["catch"]}
        ),
        "bias-far-from-prior": anchovy(times("recruit_survey", "recruits", 1000)),
        "outlier": anchovy(times("spawner_survey", "biomass", 8, [1999])),
        "years-shifted": anchovy(
            lambda one: pelagic.changed(one, "recruit_survey", "year", lambda years: years - 1)
        ),
        "not-converged": patched(pelagic_fit, "find_mode", unconverged_mode, anchovy()),
        "risk-depends-on-assumptions": robustness_of(sampled=True, **pelagic.REFERENCE),
        "biomass-depends-on-assumptions": robustness_of(m_adult_grid="0.1,2.5"),
        "variant-failed": robustness_of(
            lambda one: pelagic.with_column(
                one, "spawner_survey", "proportion_11cm", robustness.SHARES + 0.2
            )
        ),
    },
    {
        **dict.fromkeys(
            ("risk-depends-on-assumptions", "biomass-depends-on-assumptions", "variant-failed"),
            robustness_of(),
        ),
        "best-fit-far-from-median": once(pelagic.sampled_anchovy),
    },
)


def sampled(target=None, changes=None, **options):
    def notes():
        found = test_posterior.run(target or targets.two_normals(0), 1, **options)
        return test_posterior.notes(replace(found, **(changes or {}))).values()

    return once(notes)


STUCK = sampled(targets.two_normals(60), spread=30, goal=Goal(most_calls=3000))
COMMON = Area(
    "methods/common",
    sampled(),
    {
        "not-converged": STUCK,
        "two-peaks": STUCK,
        "divergences": sampled(changes={"divergences": 5000}),
        "chains-restarted": sampled(changes={"restarted": 1000}),
        "replicates-failed": once(lambda: list(replicates.failure_notes(200, 150))),
    },
    {"replicates-failed": once(lambda: list(replicates.failure_notes(200, 199)))},
)

INDEX_RULE = Area(
    "methods/biomass/index_rule",
    once(ruled),
    {
        "advice-not-followed": once(ruled, previous_advice=300),
        "growth-too-fast": once(ruled, growth_k=0.6),
        "trigger-off-scale": once(ruled, trigger=7000),
        "no-recent-index": once(ruled, [*STEADY, None]),
        "index-gaps": once(ruled, [*STEADY, None, 10]),
        "indices-unlinked": once(ruled, [None] * 3 + STEADY, {"old_cpue": [1, 2, 3] + [None] * 8}),
        "indices-conflict": once(ruled, [*STEADY, 20, 20], {"cpue": [*STEADY, 5, 5]}),
    },
)

AREAS = [CATCH_RATES, *REGRESSION, *BIOMASS, INDEX_RULE, *AGE, PELAGIC, COMMON]
