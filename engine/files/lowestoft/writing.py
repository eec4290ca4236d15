"""Writes the cohort methods' tables as a Lowestoft set, with an index and SAM's file names."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import numpy as np

from engine.core import units
from engine.core.arrays import Floats, Ints
from engine.core.errors import InputError
from engine.files.atomic import atomic_path
from engine.files.lowestoft.quantities import IN_INDEX_ORDER, Quantity
from engine.files.lowestoft.survey_labels import labels_for_sam
from engine.methods.age.common.data.grids import age_columns, catch_grid, full_grid
from engine.methods.age.common.data.spec import COMPARISON, SURVEYS, TABLES
from engine.methods.age.common.data.surveys import survey_names, survey_timing
from engine.methods.age.common.data.units import table_unit
from engine.tables.checks import CheckedTable, check_table
from engine.tables.table import Table
from engine.text.message import _, verbatim
from engine.text.wording import exact, listed

INDEX_NAME = "index.txt"
_TUNING_NAME = "survey.dat"
_EMPTY_SLOT = "****"


def write(tables: Mapping[str, Table], folder: Path, title: str) -> list[Path]:
    """Tables go by the methods' names. Returns the files written, the index last.

    Nothing is written unless every table is valid. Rows that were left out are not written, and a
    gap is NA. Numbers become thousands and weights kg, as readers of the format expect. Landings,
    unless given, are the sum of numbers times weights.
    """
    title = " ".join(title.split()) or verbatim("Stock")
    checked = {
        spec.name: check_table(spec, tables[spec.name])
        for spec in TABLES
        if spec is not COMPARISON and not tables.get(spec.name, Table()).is_empty
    }
    if "catch" not in checked:
        raise InputError(_("There is no catch at age, which a Lowestoft set needs."))
    contents = dict(_data_files(checked, tables.get("landings", Table()), title))
    names = [_name(one) if _name(one) in contents else _EMPTY_SLOT for one in IN_INDEX_ORDER]
    if "surveys" in checked:
        contents[_TUNING_NAME] = _tuning_file(checked["surveys"], title)
        names += [_EMPTY_SLOT, _EMPTY_SLOT, _TUNING_NAME]
    contents[INDEX_NAME] = [title, "1", *names]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            _(
                "The folder {folder} could not be made: {cause}.",
                folder=folder,
                cause=error.strerror,
            )
        ) from None
    for name, lines in contents.items():
        with atomic_path(folder / name) as temporary:
            temporary.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\r\n")
    return [folder / name for name in contents]


def changed_names(tables: Mapping[str, Table]) -> str:
    """Tells which surveys `write` gives another name, or is "" if there are none."""
    if tables.get("surveys", Table()).is_empty:
        return ""
    fleets = _labelled_fleets(check_table(SURVEYS, tables["surveys"]))
    changes = [
        _("“{name}” is written as “{label}”", name=name, label=label)
        for name, label, __ in fleets
        if label != name
    ]
    if not changes:
        return ""
    return _(
        "SAM needs each survey to have its own name, which begins with a letter from A to Z. In "
        "{tuning_name}, {changes}.",
        tuning_name=_TUNING_NAME,
        changes=listed(changes, most=len(changes)),
    )


def _name(quantity: Quantity) -> str:
    return f"{quantity.names[0]}.dat"


def _data_files(
    checked: Mapping[str, CheckedTable], given_landings: Table, title: str
) -> Iterator[tuple[str, list[str]]]:
    ages, catch = catch_grid(checked["catch"])
    years = checked["catch"].years
    landings, catch_at_age, *others = IN_INDEX_ORDER

    def converted(quantity: Quantity, values: Floats) -> tuple[Floats, str]:
        unit = table_unit(checked[quantity.table]) if quantity.table in checked else ""
        scale = units.factor(unit, quantity.unit) if unit else None
        return (values, unit) if scale is None else (values * scale, quantity.unit)

    def file(quantity: Quantity, years: Ints, ages: Ints, values: Floats) -> tuple[str, list[str]]:
        values, unit = converted(quantity, values)
        return _name(quantity), [
            f"{title}: {quantity.title}{f' ({unit})' if unit else ''}",
            f"1 {quantity.code}",
            f"{years[0]} {years[-1]}",
            f"{ages[0]} {ages[-1]}",
            "5" if quantity.is_total else "1",
            *map(_row, values),
        ]

    yield file(catch_at_age, years, ages, catch)
    for quantity in others:
        if quantity.table in checked:
            yield file(quantity, *full_grid(checked[quantity.table], years, ages))
        elif quantity.table.endswith("before_spawning"):
            yield file(quantity, years, ages, np.zeros_like(catch))
    if "year" in given_landings and "landings" in given_landings:
        by_year = dict(
            zip(*(given_landings[one].numbers for one in ("year", "landings")), strict=True)
        )
        yield file(landings, years, ages, np.array([[by_year.get(year, np.nan)] for year in years]))
    elif "catch_weight" in checked:
        own_years, own_ages, weight = full_grid(checked["catch_weight"], years, ages)
        weight = weight[np.ix_(years - own_years[0], ages - own_ages[0])]
        products = converted(catch_at_age, catch)[0] * converted(others[0], weight)[0]
        is_known = np.isfinite(products).any(axis=1)
        summed = np.where(is_known, np.nansum(products, axis=1), np.nan)
        yield file(landings, years, ages, summed[:, None])


def _tuning_file(table: CheckedTable, title: str) -> list[str]:
    fleets = _labelled_fleets(table)
    lines = (line for __, label, body in fleets for line in (label, *body))
    return [verbatim(f"{title}: surveys"), str(100 + len(fleets)), *lines]


def _labelled_fleets(table: CheckedTable) -> list[tuple[str, str, list[str]]]:
    """Each fleet's name in the table, its name in the file, and the lines below that."""
    names = np.array(survey_names(table))
    fleets = [
        (name, wanted, body)
        for name in dict.fromkeys(names.tolist())
        for wanted, body in _fleets(table.subset(names == name), name)
    ]
    labels = labels_for_sam([wanted for __, wanted, __ in fleets])
    return [(name, label, body) for (name, __, body), label in zip(fleets, labels, strict=True)]


def _fleets(own: CheckedTable, name: str) -> Iterator[tuple[str, list[str]]]:
    """A survey with both numbers and biomass is a fleet for each."""
    start, end = survey_timing(own, name)
    first, last = own.years.min(), own.years.max()
    kinds = {}
    if ages := age_columns(own):
        columns = [ages.get(age, "") for age in range(min(ages), max(ages) + 1)]
        kinds[""] = (f"{min(ages)} {max(ages)}", columns)
    kinds |= {kind: ("-1 -1", [kind]) for kind in ("ssb", "biomass") if kind in own}
    for kind, (age_line, columns) in kinds.items():
        rows = np.full((last - first + 1, len(columns) + 1), np.nan)
        rows[own.years - first] = np.column_stack([own[one] for one in ("effort", *columns)])
        rows[:, 0] = np.nan_to_num(rows[:, 0], nan=1.0)
        label = f"{name} {kind}".strip() if len(kinds) > 1 else name
        yield label, [f"{first} {last}", f"1 1 {_row([start, end])}", age_line, *map(_row, rows)]


def _row(values: Iterable[float]) -> str:
    return " ".join(exact(value) or "NA" for value in values)
