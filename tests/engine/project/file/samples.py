"""A project with one of everything, and a strict comparison."""

import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace

import numpy as np

from engine.core import chart
from engine.core.errors import Place
from engine.core.result import Estimate, Handover, Note, Result, ResultColumn, ResultTable
from engine.core.stock import IndexFit, Stock, Trajectory
from engine.files.tabular.choices import ColumnChoices
from engine.files.tabular.remembering import SourceFile
from engine.management.advice.result import catch_estimates
from engine.project.adoption import Adopted
from engine.project.project import Link, Project, Study
from engine.project.runs import Run, Snapshot
from engine.tables.cleaning.steps import Deriving, Keeping, Merging, Renaming
from engine.tables.table import Column, Table
from engine.text.message import Message

YEARS = np.arange(2000, 2004, dtype=np.int64)
VALUES = np.array([1.5, math.nan, math.inf, -0.0])


def assert_same(got, wanted, where="project"):
    """Equal in type and value all the way down, with NaN equal to NaN."""
    if isinstance(wanted, np.generic):
        wanted = wanted.item()
    if isinstance(wanted, Table):
        assert got == wanted, where
        assert [c.cells() for c in got.columns] == [c.cells() for c in wanted.columns], where
    elif isinstance(wanted, np.ndarray):
        assert (got.shape, got.dtype) == (wanted.shape, wanted.dtype), where
        assert repr(got.tolist()) == repr(wanted.tolist()), where
    elif is_dataclass(wanted):
        assert type(got) is type(wanted), where
        for name in (field.name for field in fields(wanted)):
            assert_same(getattr(got, name), getattr(wanted, name), f"{where}.{name}")
    elif isinstance(wanted, Mapping):
        assert list(got) == list(wanted), where
        for key in wanted:
            assert_same(got[key], wanted[key], f"{where}[{key!r}]")
    elif isinstance(wanted, tuple | list):
        assert (type(got), len(got)) == (type(wanted), len(wanted)), where
        for place, pair in enumerate(zip(got, wanted, strict=True)):
            assert_same(*pair, f"{where}[{place}]")
    elif isinstance(wanted, Message) and isinstance(got, Message):
        assert (got.kind, got.forms) == (wanted.kind, wanted.forms), where
        assert_same(got.arguments, wanted.arguments, where)
    else:
        assert repr(got) == repr(wanted), where


def awkward_table():
    table = Table.of(
        {
            "year": [2000, 2001, 2002, None, 2004],
            "catch": [0.1 + 0.2, "12", "1,5", None, 1e-300],
            "Año (old)": ["=1+1", "'quoted", 'say "no"\r\nagain', None, " 魚 "],
        },
        {"catch": "1000 t"},
    )
    return replace(table, left_out=frozenset({1, 4}))


def full_result():
    layers = (
        chart.Line(YEARS, VALUES, "Line", 2, "dashed", True, True, "series", YEARS - 2000),
        chart.Points(YEARS, VALUES, "Points", "ink", "ring", True, VALUES, VALUES, tuple("abcd")),
        chart.Band(YEARS, VALUES, VALUES, "Band", 1),
        chart.Bars(YEARS, VALUES, "Bars", "bad", 0.5),
        chart.Bubbles(YEARS, YEARS - 2000, VALUES, "Bubbles"),
        chart.Heatmap(YEARS, YEARS[:2], np.arange(8.0).reshape(2, 4), "Heat", 0.0, math.inf),
        chart.Rule("y", 1.0, "Rule"),
        chart.Region(left=1.0, top=2.0, label="Region", colour="good"),
    )
    y_axis = chart.Axis("Biomass", "t", "log", 0.1, None, ("a", "b"))
    path = Trajectory("biomass", "Biomass", "t", YEARS, VALUES, VALUES - 1, VALUES + 1)
    columns = (
        ResultColumn.of("year", "Year", YEARS),
        ResultColumn.of("value", "Value", VALUES, "t"),
        ResultColumn.of("name", "Name", ["a", "1", None, 2.0], display="ABCD"),
    )
    indices = (IndexFit("survey", "survey", YEARS, VALUES, VALUES, "3"),)
    sent = Table.of({"index": VALUES})
    return Result(
        "The stock is above Bmsy.",
        (
            Estimate("k", "Capacity", np.float64(1234.5), "t", 900.0, math.inf, headline=True),
            Estimate("n", "Years", 4, whole=True),
        ),
        (ResultTable("years", "By year", columns, "A caption."),),
        (Note("warning", "short", "Few years.", Place("series", (1, 2), "catch", "seed", "all")),),
        (chart.Chart("all", "Every layer", chart.YEAR_AXIS, y_axis, layers, "Caption.", "fit"),),
        Stock(2003, path, path, path, path, path, path, np.ones((3, 2)), indices, ("k",)),
        "Too few years.",
        {
            "draws": (np.arange(3000.0) % 7 / 8).reshape(1000, 3),
            "single": np.array([0.1, math.nan], np.float32),
            "scalar": np.array(2.5),
            "none": np.empty((0, 3)),
            "mask": np.array([True, False]),
        },
        (Handover("index", "Index", "catch", ("production",), sent, "Take care."),),
    )


def full_project():
    table = awkward_table()
    entered = {"seed": "7", "factors": ["area", "month"], "base": {"month": "5"}, "bad": "1..5"}
    run = Run(
        Snapshot("two-step", {"series": table}, entered),
        {"seed": 7, "factors": ("area", "month"), "flag": True, "limit": math.inf, "none": None},
        full_result(),
        analyses={"retrospective": Result("No pattern.")},
        id="0" * 32,
        version="1.0.0",
        made="2026-12-21T12:00:00+01:00",
    )
    choices = ColumnChoices(
        {"catch": "Merluza"}, {"Lorna": "unused"}, {"Merluza": "t"}, {"Zona": "N"}
    )
    advice = Result("No more than 5 t.", catch_estimates(2004, 5.0, 6.0, "t"))
    older_inputs = Snapshot("two-step", {"series": Table.of({"year": [1999]})}, {})
    return Project(
        name="Anchoïs du Nord",
        comments="First line.\nSecond line.",
        tables={"catch": table, "headings": Table.of({"year": []}), "nothing": Table()},
        settings={"two-step": entered},
        latest={"two-step": run},
        runs=(
            replace(run, name="Base"),
            replace(run, name="Old", id="1" * 32, inputs=older_inputs),
        ),
        links=(Link("catch", ("index",), "standardize", "f" * 64),),
        advice={"method": "two-step", "levels": [0, 1.5]},
        files={
            "catch": (
                SourceFile(
                    ("/Datos/año.xlsx",), ("Hoja 1",), "two-step", "series", choices, table, ","
                ),
            )
        },
        cleaning={
            "catch": (
                Merging("vessel", ("ROSA", 7.0), ("Rosa", None)),
                Keeping("gear", ("Trawl", None)),
                Keeping("year", None, 2000.0),
                Renaming("a", "", "b", "kg"),
                Deriving("bands", "depth band", ("depth",), (10.0, 50.0)),
            )
        },
        adopted=(
            Adopted(
                run,
                "Two-step",
                "sound",
                advice,
                ("Why.",),
                entered,
                {},
                True,
                {"XSA": 0.1},
                "2026-12-22",
            ),
        ),
        studies={"changes": Study("e" * 64, Result("No change."))},
        comments_year=2002,
        earlier_comments={"2001": "Last year's."},
    )


def table_with_roles():
    roles = ("", "sum", "part", "part", "index", "factor", "covariate", "unused")
    names = ("year", "catch", "Trawl", "Line", "JPN", "gear", "depth", "price")
    columns = [Column(name, np.ones(2), role=role) for name, role in zip(names, roles, strict=True)]
    return Table((replace(columns[0], original_name="Año"), *columns[1:]))
