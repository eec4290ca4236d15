"""What next year's files, the studies and the overview warn of."""

from dataclasses import replace
from pathlib import Path

from engine.management.advice.choice import catch_advice
from engine.management.stocks.overview import overview_of
from engine.management.studies import variants
from engine.methods import get_method
from engine.project.adoption import adoption_notes
from engine.project.glance import Glance
from engine.tables.table import Table
from tests.engine.yearly import office
from tests.engine.yearly.office import RECORDS, adding, next_year, series, stock, study, trips
from tests.warnings.area import Area, once

OLD = ("2023-01-05", "Rosa", 10, 2), ("2023-02-05", "Luz", 20, 4)


def named(table, heading):
    return table.with_column(replace(table["catch"], original_name=heading))


UPDATING = Area(
    "project/updating",
    once(adding, series(), series([2010])),
    {
        "unit-assumed": once(adding, series(), series([2010], {"catch": ""})),
        "unit-converted": once(adding, series(), series([2010], {"catch": "kg"}, catch=[9e4])),
        "columns-lacking": once(adding, series(), series([2010], cpue=None)),
        "columns-new": once(adding, series(), series([2010], survey=[1])),
        "heading-differs": once(adding, named(series(), "Hake"), named(series([2010]), "Cod")),
        "other-scale": once(adding, series(), series([2010], catch=[9e4])),
        "years-overlap": once(adding, trips(*OLD), trips(("2023-09-09", "Rosa", 9, 2)), RECORDS),
        "years-gone": once(adding, series(), series([2010]), before=series()),
        "rows-kept": once(
            adding, trips((*OLD[0][:2], 11, 2), OLD[1]), trips(OLD[1]), RECORDS, before=trips(*OLD)
        ),
    },
)


def with_own(**entry):
    project = stock("index-rule")
    own = {"name": "Mine", "settings": {}, **entry}
    advice = variants.wanting(variants.with_own(project, office.basis_of(project), own, None), True)
    return study(replace(project, advice=advice), "sensitivities")


def with_no_old_catches():
    """Cut back to last year, the revised table is too short to fit."""
    project = next_year("index-rule")
    table = project.tables["series"]
    left_out = frozenset(range(len(table) - 5))
    return study(
        office.fitted(replace(project, tables={"series": Table(table.columns, left_out)})),
        "changes",
    )


STUDIES = Area(
    "management/studies",
    once(
        lambda: (
            *with_own(settings={"multiplier": 0.55}).notes,
            *study(next_year(), "changes").notes,
        )
    ),
    {
        "advice-spread": once(
            with_own, scaling={"table": "series", "column": "catch", "factor": 3}
        ),
        "variant-failed": once(with_own, settings={"indices": ["gone"]}),
        "step-failed": once(with_no_old_catches),
    },
)


def in_numbers():
    table = next_year().tables["series"]
    table = table.with_column(replace(table["catch"], unit="boxes"))
    return catch_advice(office.fitted(replace(next_year(), tables={"series": table}))).result


PREVIOUS = Area(
    "management/advice/previous",
    once(lambda: catch_advice(next_year()).result),
    {
        "adopted-unit": once(in_numbers),
        "adopted-overridden": once(
            lambda: catch_advice(office.with_rule(next_year(), previous_advice=9000)).result
        ),
    },
)


def on_the_rules_tab(project):
    return list(
        adoption_notes(project.adopted, get_method("index-rule"), project.latest["index-rule"])
    )


ADOPTED = Area(
    "project/adoption",
    once(lambda: on_the_rules_tab(office.adopted(stock("index-rule")))),
    {"adopted-elsewhere": once(lambda: on_the_rules_tab(next_year("index-rule")))},
)
STOCKS = Area(
    "management/stocks",
    once(overview_of, {Path("a"): Glance("a")}),
    {"stock-failed": once(overview_of, {Path("a"): Glance("a", grade="failed", remark="No.")})},
)
AREAS = [UPDATING, STUDIES, PREVIOUS, ADOPTED, STOCKS]
