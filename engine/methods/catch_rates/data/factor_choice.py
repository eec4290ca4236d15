"""Names the columns that could be factors and are not in the model."""

from collections.abc import Iterator

from engine.core.errors import Place
from engine.core.result import Note
from engine.core.settings import Settings
from engine.core.units import grams_in
from engine.methods.catch_rates.data.columns import judge_columns
from engine.tables.roles.meanings import are_species
from engine.tables.table import Table
from engine.text.message import _
from engine.text.wording import quoted

_SETTING = Place(setting="factors")
_MOST_NAMED = 30


def review_factors(table: Table, settings: Settings, is_automatic: bool) -> Iterator[Note]:
    used = {*settings["factors"], *settings["covariates"]}
    unused = {name: kind for name, kind in judge_columns(table).items() if name not in used}
    declined = [name for name in unused if not is_automatic or table[name].role == "unused"]
    for kind in ("doubtful", "sparse"):
        if names := [name for name in unused if unused[name] == kind and name not in declined]:
            yield Note(
                "warning", "factors-unused", _left_out(kind, quoted(names, _MOST_NAMED)), _SETTING
            )
    if names := [name for name in declined if unused[name] in ("factor", "doubtful", "sparse")]:
        text = _(
            "You left these possible factors out of the model: {names}.",
            names=quoted(names, _MOST_NAMED),
        )
        yield Note("info", "factors-unused", text, _SETTING)
    if names := [name for name in unused if unused[name] == "measure"]:
        text = _(
            "These measurements are not in the model: {names}. If one affects the catch rate, "
            "tick it under “Covariates”.",
            names=quoted(names, _MOST_NAMED),
        )
        yield Note("info", "covariates-unused", text, Place(setting="covariates"))
    weights = [one.name for one in table.columns if grams_in(one.unit) and one.name != "catch"]
    if "catch" in table and weights:
        own = table["catch"].original_name
        if own and are_species([own, *weights]):
            text = _(
                "The records hold the catches of several species. The index is of “{own}”, and "
                "not of {weights}.",
                own=own,
                weights=quoted(weights, _MOST_NAMED),
            )
            yield Note("info", "several-species", text, Place("records", column="catch"))


def _left_out(kind: str, names: str) -> str:
    if kind == "doubtful":
        return _(
            "These columns could be factors, but are not in the model: {names}. Leaving out a "
            "vessel, a gear or a place can change the trend. Tick each under “Factors”, or give "
            "it the role Unused.",
            names=names,
        )
    return _(
        "These columns could be factors, but are not in the model, since they are blank in most "
        "records or in whole years: {names}. Leaving out a vessel, a gear or a place can change "
        "the trend. Fill in the cells, or give each the role Unused.",
        names=names,
    )
