"""The engine's public interface. Every other module may change between releases."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from engine.cli.json_output import method_json, result_json
from engine.core.errors import InputError, NoSolution
from engine.files.sources import read_for
from engine.methods import all_methods, get_method
from engine.tables.table import Table

__all__ = ["InputError", "NoSolution", "fit", "methods"]


def methods() -> dict[str, Any]:
    """Each method's tables and settings, as `leadline methods --json` prints them."""
    return {method.name: method_json(method) for method in all_methods()}


def fit(
    method: str, tables: Mapping[str, Any], settings: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """Gives what `leadline fit --json` prints, or raises InputError or NoSolution.

    Each table is a path, or a mapping of column names to cells such as a pandas DataFrame.
    """
    chosen = get_method(method)
    paths = {name: one for name, one in tables.items() if isinstance(one, str | PathLike)}
    reading = read_for(chosen, [(name, Path(path)) for name, path in paths.items()])
    given = {name: Table.of(one) for name, one in tables.items() if name not in paths}
    result = chosen.fit({**reading.tables, **given}, {**reading.settings, **(settings or {})})
    return result_json(chosen, result.with_notes(reading.notes))
