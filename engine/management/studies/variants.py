"""Which variants a base case has: its method's usual ones, and the user's own.

The project's advice holds them under `sensitivities`: `wanted`, and by method the labels that are
`unticked` and the user's `own`. Each of those has a `name`, `settings`, and perhaps a `scaling`.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from engine.analysis.candidates import Candidate
from engine.core.errors import InputError
from engine.core.method import Method
from engine.core.result import Result
from engine.core.settings import Number, Settings, Span, with_entry
from engine.core.variants import Scaling, Variant
from engine.project.project import Project
from engine.project.runs import Run, Snapshot
from engine.tables.spec import YEAR, Range
from engine.text.language import translated
from engine.text.message import _, plain
from engine.text.wording import in_full, joined, labelled, spans

KEY = "sensitivities"
FACTOR = Number(
    name="factor", label=_("Multiply by"), help="", default=1, valid=Range(0, 1000, strict=True)
)
YEARS = Span(name="years", label=_("In the years"), help="", default="all", words={"all": _("All")})
_NOT_AMOUNTS = (YEAR.name, "month", "start", "end")
_last_proposed: list[tuple[Snapshot, Result, list[Variant]]] = []


@dataclass(frozen=True)
class Offer:
    """`place` is its place among the user's own, or None for one of the usual."""

    variant: Variant
    is_ticked: bool
    place: int | None = None


def are_wanted(project: Project) -> bool:
    return bool(project.advice.get(KEY, {}).get("wanted"))


def own_entries(project: Project, basis: Candidate) -> list[Settings]:
    return list(project.advice.get(KEY, {}).get("own", {}).get(basis.method.name, []))


def offers(project: Project, basis: Candidate) -> list[Offer]:
    unticked = _unticked(project, basis)
    return [
        *(Offer(one, plain(one.label) not in unticked) for one in _usual(basis)),
        *(
            Offer(_own(one), one["name"] not in unticked, place)
            for place, one in enumerate(own_entries(project, basis))
        ),
    ]


def entries_with(basis: Candidate, variant: Variant) -> Settings:
    """Raises InputError for a setting that the method does not have."""
    entries = (
        basis.run.inputs.settings if basis.key == basis.method.name else basis.run.inputs.entries
    )
    for name, entry in variant.settings.items():
        entries = with_entry(entries, basis.method.setting(name), entry)
    return entries


def wanting(advice: Settings, is_wanted: bool) -> Settings:
    return {**advice, KEY: {**advice.get(KEY, {}), "wanted": is_wanted}}


def ticking(project: Project, basis: Candidate, label: str, is_ticked: bool) -> Settings:
    others = [one for one in _unticked(project, basis) if one != plain(label)]
    return _with(project, basis, "unticked", others if is_ticked else [*others, plain(label)])


def with_own(
    project: Project, basis: Candidate, entry: Settings | None, place: int | None
) -> Settings:
    """Adds the entry, or puts it at that place. None removes what is there."""
    own = own_entries(project, basis)
    at = len(own) if place is None else place
    own[at : at + 1] = [entry] if entry else []
    return _with(project, basis, "own", own)


def scalable(basis: Candidate) -> dict[tuple[str, str], str]:
    """By table and column, what can be multiplied. A table by age goes as a whole."""
    found = {}
    for spec in basis.method.tables:
        if (table := basis.run.inputs.tables.get(spec.name)) is None:
            continue
        if spec.by_age:
            found[spec.name, ""] = spec.title
        for one in table.columns:
            is_amount = one.name not in _NOT_AMOUNTS and not (one.is_text | one.is_blank).all()
            if is_amount and not spec.by_age and one.role not in ("unused", "part"):
                found[spec.name, one.name] = labelled(spec.title, one.name)
    return found


def own_entry(
    project: Project,
    basis: Candidate,
    name: str,
    entries: Settings,
    scaling: tuple[tuple[str, str], str, str] | None,
    place: int | None = None,
) -> Settings:
    """`entries` are all the variant's, and `scaling` its target, factor and years as typed.

    Raises InputError. With no name, it is named after what it changes.
    """
    method, base = basis.method, entries_with(basis, Variant(""))
    changed = {
        one.name: entries.get(one.name, one.default)
        for one in method.settings
        if entries.get(one.name) != base.get(one.name)
    }
    words = [
        labelled(setting.label, setting.describe(setting.parse(changed[setting.name])))
        for setting in map(method.setting, changed)
    ]
    entry: dict[str, Any] = {
        "settings": {k: list(v) if isinstance(v, tuple) else v for k, v in changed.items()}
    }
    if scaling is not None:
        target, factor, years = (
            scaling[0],
            FACTOR.parse(scaling[1]),
            YEARS.parse(scaling[2] or "all"),
        )
        entry["scaling"] = {"table": target[0], "column": target[1], "factor": factor}
        entry["scaling"] |= {} if isinstance(years, str) else {"years": list(years)}
        period = "" if isinstance(years, str) else spans(range(years[0], years[1] + 1))
        words.append(joined(" ", (scalable(basis)[target], "×", in_full(factor), period)))
    if not changed and (scaling is None or entry["scaling"]["factor"] == 1):
        raise InputError(_("Change a setting or the data, or this is the base case itself."))
    entry["name"] = " ".join(name.split()) or plain(translated(joined("; ", words)))
    taken = [
        plain(one.variant.label)
        for one in offers(project, basis)
        if place is None or one.place != place
    ]
    if entry["name"] in taken:
        raise InputError(_("There is a variant “{name}” already.", name=entry["name"]))
    variant = _own(entry)
    method.prepare(variant.tables_from(basis.run.inputs.tables), entries_with(basis, variant))
    return entry


def _usual(basis: Candidate) -> list[Variant]:
    """The window asks at each change, and checking a long table again would hold it up."""
    run = basis.run
    for inputs, result, variants in _last_proposed:
        if inputs is run.inputs and result is run.result:
            return variants
    variants = _proposed(basis.method, run)
    _last_proposed[:] = [(run.inputs, run.result, variants)]
    return variants


def _proposed(method: Method, run: Run) -> list[Variant]:
    found: dict[str, Variant] = {}
    with suppress(InputError):
        given = (*method.prepare(run.inputs.tables, run.settings_used), run.result)
        # The settings of a fit that says nothing have no values to vary.
        of_settings = () if run.result.no_advice else method.variants(*given)
        for one in (*method.doubts(*given), *of_settings):
            rounded = {
                k: round(v, 6) if isinstance(v, float) else v for k, v in one.settings.items()
            }
            found.setdefault(repr((rounded, one.edits)), one)
    return list(found.values())


def _own(entry: Mapping[str, Any]) -> Variant:
    edits = []
    if scaling := entry.get("scaling"):
        columns = tuple(filter(None, [scaling["column"]]))
        years = scaling.get("years", (-math.inf, math.inf))
        edits.append(Scaling(scaling["table"], scaling["factor"], columns, *years))
    return Variant(entry["name"], entry["settings"], tuple(edits))


def _unticked(project: Project, basis: Candidate) -> list[str]:
    return list(project.advice.get(KEY, {}).get("unticked", {}).get(basis.method.name, []))


def _with(project: Project, basis: Candidate, name: str, value: list[Any]) -> Settings:
    entries = project.advice.get(KEY, {})
    by_method = {**entries.get(name, {}), basis.method.name: value}
    return {**project.advice, KEY: {**entries, name: by_method}}
