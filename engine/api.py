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
from engine.text.message import plain

__all__ = ["InputError", "NoSolution", "fit", "methods"]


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
    paths = {name: one for name, one in tables.items() if isinstance(one, str | PathLike)}
    reading = read_for(chosen, [(name, Path(path)) for name, path in paths.items()])
    given = {name: Table.of(one) for name, one in tables.items() if name not in paths}
    result = chosen.fit({**reading.tables, **given}, {**reading.settings, **(settings or {})})
    return _plain(result_json(chosen, result.with_notes(reading.notes)))


def _plain(value: Any) -> Any:
    """Programs get `str` itself, which any library can store."""
    if isinstance(value, dict):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    return plain(value) if isinstance(value, str) else value
