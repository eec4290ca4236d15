"""The engine's public interface. Every other module may change between releases."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from engine.cli.json_output import advice_json, method_json, result_json
from engine.core.errors import InputError, NoSolution
from engine.core.method import Method
from engine.core.progress import Progress
from engine.core.result import Note
from engine.core.settings import as_entered
from engine.files.sources import read_for
from engine.management.batch import fit_and_advise
from engine.methods import all_methods, get_method
from engine.project.project import Project
from engine.tables.table import Table
from engine.text.message import plain

__all__ = ["InputError", "NoSolution", "advise", "fit", "methods"]


def methods() -> dict[str, Any]:
    """Each method's tables and settings, as `leadline methods --json` prints them."""
    return _plain({method.name: method_json(method) for method in all_methods()})


def fit(
    method: str, tables: Mapping[str, Any], settings: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """Gives what `leadline fit --json` prints, or raises InputError or NoSolution.

    Each table is a path, or a mapping of column names to cells such as a pandas DataFrame.
    """
    chosen = get_method(method)
    given, entries, noticed = _inputs(chosen, tables, settings)
    return _plain(result_json(chosen, chosen.fit(given, entries).with_notes(noticed)))


def advise(
    method: str,
    tables: Mapping[str, Any],
    settings: Mapping[str, Any] | None = None,
    rule: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """Gives what `leadline advise --json` prints. It takes and raises what `fit` does."""
    chosen = get_method(method)
    given, entries, noticed = _inputs(chosen, tables, settings)
    project = replace(
        Project.holding(chosen, given, as_entered(entries), ""), advice={"rule": dict(rule or {})}
    )
    return _plain(advice_json(chosen, fit_and_advise(project, chosen, noticed, Progress())[1]))


def _inputs(
    method: Method, tables: Mapping[str, Any], settings: Mapping[str, Any] | None
) -> tuple[dict[str, Table], dict[str, Any], tuple[Note, ...]]:
    paths = {name: one for name, one in tables.items() if isinstance(one, str | PathLike)}
    reading = read_for(method, [(name, Path(path)) for name, path in paths.items()])
    given = {name: Table.of(one) for name, one in tables.items() if name not in paths}
    return {**reading.tables, **given}, {**reading.settings, **(settings or {})}, reading.notes


def _plain(value: Any) -> Any:
    """Programs get `str` itself, which any library can store."""
    if isinstance(value, dict):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    return plain(value) if isinstance(value, str) else value
