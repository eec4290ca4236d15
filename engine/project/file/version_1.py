"""Gives keys to what format 1 knew only by its English label. Its texts stay as they were."""

import re
from dataclasses import replace
from typing import Any

from engine.core.result import Result

_EFFORT = {"catch per unit of effort": "effort"}
_CATCH_RATE = {"Catch rate": "catch-rate"}
# By method, because a user's own survey may have one of these names.
_SOURCES = {
    "production": _EFFORT,
    "state-space": _EFFORT,
    "two-step": _CATCH_RATE,
    "varying-capacity": _CATCH_RATE,
    "pelagic": {"Spawner survey": "spawner", "Egg survey": "egg", "Recruit survey": "recruit"},
}


def upgraded(stored_type: str, fields: dict[str, Any]) -> dict[str, Any]:
    """The fields of a record of format 1, as the present format has them."""
    match stored_type:
        case "trajectory":
            return fields | {"kind": _key(fields["label"])}
        case "chart":
            return fields | {"group": _key(re.sub(r" \d+$", "", fields["group"]))}
        case "axis" if fields["title"] == "Year":
            return fields | {"kind": "year"}
        case "line" if fields["label"] == "Estimate":
            return fields | {"role": "estimate"}
        case "index-fit":
            return fields | {"label": fields["source"]}
        case "run":
            keys = _SOURCES.get(fields["inputs"].method, {})
            return fields | {"result": _with_sources(fields["result"], keys)}
    return fields


def _key(label: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", label.lower()).strip("-")


def _with_sources(result: Result, keys: dict[str, str]) -> Result:
    stock = result.stock
    if stock is None or not any(index.source in keys for index in stock.indices):
        return result
    indices = tuple(replace(one, source=keys.get(one.source, one.source)) for one in stock.indices)
    return replace(result, stock=replace(stock, indices=indices))
