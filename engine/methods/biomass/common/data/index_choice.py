"""Notes on which columns were taken as indices, and as the catch."""

from collections.abc import Iterator

from engine.core.errors import Place
from engine.core.result import Note
from engine.core.settings import Settings
from engine.core.units import factor
from engine.methods.biomass.common.data.spec import SERIES
from engine.tables.roles.indices import EFFORT, other_species, weigh_evidence
from engine.tables.roles.meanings import is_bookkeeping
from engine.tables.table import Table
from engine.text.message import _
from engine.text.wording import in_full, quoted, sentences

_SETTING = Place(setting="indices")


def likely_indices(table: Table, settings: Settings) -> list[str]:
    """Giving a column a time, a weight or a catchability also says that it is an index."""
    evidence = weigh_evidence(table)
    given = [settings.get(name) or () for name in ("timing", "weights", "catchability")]
    named = {name.casefold() for entries in given for name in entries}
    possible = [name for name in evidence.possible if name.casefold() in named]
    return [name for name in table.names if name in (*evidence.indices, *possible)]


def review_indices(table: Table, settings: Settings, is_automatic: bool) -> Iterator[Note]:
    evidence, chosen = weigh_evidence(table), settings["indices"]
    if is_automatic and evidence.guessed:
        text = _(
            "Nothing shows which columns are indices of abundance, so Leadline guessed {guessed}. "
            "If that is wrong, so is every number here. No advice is given until you choose under "
            "the setting “Indices”.",
            guessed=quoted(evidence.guessed, 4),
        )
        yield Note("serious", "indices-guessed", text, _SETTING)
    elif is_automatic and (unused := [name for name in evidence.possible if name not in chosen]):
        text = _(
            "These columns are not used, since nothing shows that they are indices of abundance: "
            "{unused}. If one is, tick it under “Indices”. If not, give it the role Unused.",
            unused=quoted(unused),
        )
        yield Note("warning", "possible-indices", text, _SETTING)
    if species := [name for name in other_species(table) if name in chosen]:
        text = _(
            "The table seems to hold the catches of several species. The catch of another species "
            "is no index of this one: {species}.",
            species=quoted(species, 4),
        )
        yield Note("warning", "several-species", text, Place(SERIES.name, column=species[0]))
    idle = [
        name
        for name in chosen
        if name != EFFORT and (name in evidence.parts or is_bookkeeping(table[name]))
    ]
    if idle:
        text = _(
            "A constant, a serial number, a year or a part of the catch says nothing about "
            "abundance. Check why these are chosen as indices: {idle}.",
            idle=quoted(idle),
        )
        yield Note("warning", "unlikely-index", text, _SETTING)
    if "catch" in table:
        given = settings.get("catchability") or {}
        yield from _unit_notes(table, {name: given[name] for name in given if name in table})


def _unit_notes(table: Table, catchabilities: Settings) -> Iterator[Note]:
    """A catchability of 1 says that the index is the biomass, in the unit of the catch."""
    for name, catchability in catchabilities.items():
        own, wanted = table[name].unit, table["catch"].unit
        if catchability == 1 and own and wanted and (scale := factor(wanted, own)) != 1:
            text = _(
                "“{name}” has a catchability of 1, but it is in “{own}” and the catch is in "
                "“{wanted}”, so the stock's size is wrong.",
                name=name,
                own=own,
                wanted=wanted,
            )
            text = sentences(
                text,
                _("Give it a catchability of {scale}.", scale=in_full(scale))
                if scale
                else _(
                    "Give both in one unit, or write their units so that they can be converted."
                ),
            )
            yield Note("serious", "units-differ", text, Place(setting="catchability"))
