"""The columns of a yearly series that describe an index, or follow from one."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from engine.core.result import Note
from engine.files.tabular.headings import without_copy_number
from engine.tables import words
from engine.tables.roles.meanings import is_catch_rate
from engine.tables.table import Column, Table
from engine.text.message import _
from engine.text.wording import listed

_ERROR = "(?:log_?)?(?:se|s_e|std_?err(?:or)?|standard_error)(?:_log)?"
# A CV serves only for an index that has no standard error.
_KINDS = (("se", _ERROR), ("se", "cv|c_v"), ("weight", "weight"))


def with_companions(table: Table, named: Collection[str]) -> tuple[Table, list[Note]]:
    """“LL SE”, “CV of LL”, or “SE” just after LL, becomes se_LL. `named` columns are no indices."""
    new_names: dict[str, str] = {}
    subjects = {
        name: [_subject(name, pattern) for __, pattern in _KINDS]
        for name in table.names
        if name not in named and not table[name].role
    }
    indices = [name for name, found in subjects.items() if found == [None] * len(_KINDS)]
    indices += [one.name for one in table.columns if one.role == "index"]
    for place, (kind, __) in enumerate(_KINDS):
        for name, before in zip(table.names, ("", *table.names), strict=False):
            subject = subjects[name][place] if name in subjects else None
            if subject is None or name in new_names or (kind == "weight" and not subject):
                continue
            new_name = f"{kind}_{_index(subject, before, indices)}"
            if new_name != f"{kind}_" and new_name not in (*table.names, *new_names.values()):
                new_names[name] = new_name
    errors = [
        _("“{old}” for “{new}”", old=old, new=new[3:])
        for old, new in new_names.items()
        if new[:3] == "se_"
    ]
    text = _(
        "Took as standard errors of the logarithm of an index: {errors}.", errors=listed(errors)
    )
    columns = tuple(
        replace(one, name=new_names[one.name], original_name=one.name)
        if one.name in new_names
        else one
        for one in table.columns
    )
    return Table(columns), [Note("info", "errors-matched", text)] if errors else []


def with_effort(table: Table) -> tuple[Table, list[Note]]:
    """Adds effort, as catch over CPUE, to a table that has one column of CPUE."""
    rates = [
        one for one in table.columns if one.role == "index" or (is_catch_rate(one) and not one.role)
    ]
    if len(rates) != 1 or "catch" not in table or rates[0].is_text.any():
        return table, []
    rate = rates[0]
    effort = table["catch"].numbers / np.where(rate.numbers > 0, rate.numbers, np.nan)
    text = _(
        "There is no column of effort, so it was worked out as catch divided by “{rate}”. It does "
        "not follow later changes to either.",
        rate=rate.name,
    )
    return Table((*table.columns, Column("effort", effort))), [Note("info", "effort-derived", text)]


def _subject(name: str, pattern: str) -> str | None:
    """The rest of a heading that begins or ends with the pattern."""
    key = words.key(without_copy_number(name))
    found = re.fullmatch(f"(?:{pattern})(?:_(?:of_)?(.+))?|(.+?)_(?:{pattern})", key)
    return (found[1] or found[2] or "") if found else None


def _index(subject: str, before: str, indices: Sequence[str]) -> str:
    """The index of that name, or else the one just before, if its name begins so."""
    for index in indices:
        if words.key(index) == subject:
            return index
    is_meant = not subject or words.key(before).startswith(f"{subject}_")
    return before if before in indices and is_meant else ""
