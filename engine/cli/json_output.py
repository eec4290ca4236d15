"""The JSON that the command line prints. Its names are a promise to other programs."""

import math
from collections.abc import Iterable
from typing import Any

from engine.core.method import Method
from engine.core.result import Note, Result, ResultTable
from engine.files.reading import Reading
from engine.management.advice.result import CatchAdvice
from engine.tables.spec import ColumnSpec, TableSpec
from engine.tables.table import Cell, Column
from engine.text.wording import sentences


def result_json(method: Method, result: Result) -> dict[str, Any]:
    tables = [*result.tables, result.estimates_table()] if result.estimates else result.tables
    return {
        "method": method.name,
        "estimates": {one.name: _value(float(one.value), one.whole) for one in result.estimates},
        "tables": _tables(tables),
        "notes": _notes(result.notes),
    }


def overview_json(overview: Result) -> dict[str, Any]:
    return {"tables": _tables(overview.tables), "notes": _notes(overview.notes)}


def _tables(tables: Iterable[ResultTable]) -> dict[str, Any]:
    return {
        table.name: {one.cells.name: _cells(one.cells, one.whole) for one in table.columns}
        for table in tables
    }


def reading_json(reading: Reading) -> dict[str, Any]:
    return {
        "tables": {
            name: {column.name: _cells(column, whole=True) for column in table.columns}
            for name, table in reading.tables.items()
        },
        "notes": _notes(reading.notes),
    }


def method_json(method: Method) -> dict[str, Any]:
    return {
        "title": method.title,
        "description": method.description,
        "tables": {spec.name: _table_spec(spec) for spec in method.tables},
        "settings": {
            one.name: {"default": one.default, "takes": one.expects(), "help": one.help}
            for one in method.settings
        },
    }


def _table_spec(spec: TableSpec) -> dict[str, Any]:
    return {
        "required": spec.required,
        "help": spec.help,
        "columns": {column.name: _column_spec(column) for column in spec.columns},
        "other_columns": _column_spec(spec.others) if spec.others else None,
    }


def _column_spec(spec: ColumnSpec) -> dict[str, Any]:
    takes = str(spec.valid or "any text")
    return {"required": spec.required, "takes": takes, "unit": spec.unit, "help": spec.help}


def _notes(notes: Iterable[Note]) -> list[dict[str, str]]:
    return [{"level": note.level, "code": note.code, "text": note.text} for note in notes]


def _cells(column: Column, whole: bool) -> list[Cell]:
    return [_value(cell, whole) for cell in column.cells()]


def _value(cell: Cell, whole: bool) -> Cell:
    if not isinstance(cell, float):
        return cell
    if not math.isfinite(cell):
        return None
    return int(cell) if whole and cell.is_integer() and abs(cell) < 2**53 else cell


def advice_json(method: Method, advice: CatchAdvice) -> dict[str, Any]:
    content = result_json(method, advice.result)
    reasons = [one for one in advice.grade.reasons if one.level != "passed"]
    return content | {
        "notes": _notes(one for one in advice.result.notes if one.level != "passed"),
        "grade": advice.grade.mark,
        "grade_reasons": _notes(reasons),
        "advice": sentences(advice.result.summary, *advice.remarks),
        "advice_method": advice.method or None,
    }
