"""The role that each column has in a method, and how the user changes it.

A role is the name of one of the table's declared columns, such as "year" or "effort", or one of
the keys below. A declared role is given by renaming the column, and so is an index's error. The
others are stated in `Column.role`, and a method's choice of columns follows them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from engine.core.method import Method
from engine.core.settings import AUTO, Columns, PerColumn, Settings, values_for_display, with_entry
from engine.tables.edits import with_chief_columns_first, with_declared_columns
from engine.tables.roles.indices import EFFORT, companion, weigh_evidence
from engine.tables.roles.meanings import heading_meaning
from engine.tables.roles.parts import parts_of, with_summed_catch
from engine.tables.spec import TableSpec
from engine.tables.table import Column, Role, Table, free_name
from engine.text.column_words import column_label, column_word
from engine.text.message import _

ERROR_OF, WEIGHT_OF, AS_NAMED, GUESSED = "error:", "weight:", "named", "guessed"

_STATED: dict[Role, str] = {
    "part": _("Part of the catch"),
    "index": _("Index"),
    "factor": _("Factor"),
    "covariate": _("Covariate"),
    "unused": _("Unused"),
}


@dataclass(frozen=True)
class Shown:
    """A column's `role`, that role in words, and the name that the user knows the column by."""

    role: str
    label: str
    name: str
    unit: str

    @property
    def is_used(self) -> bool:
        return self.role != "unused"


def shown_roles(method: Method, spec: TableSpec, table: Table, entries: Settings) -> list[Shown]:
    """By column, as the method will take it with these settings."""
    choosers = _choosers(method, spec)
    own = [one for one in method.settings if one in choosers or isinstance(one, PerColumn)]
    values = values_for_display(own, {spec.name: table}, entries)
    roles: dict[str, str] = {}
    if "part" in spec.roles:
        given = [part.name for part in parts_of(table)]
        roles |= dict.fromkeys(
            given if spec.years == "any" else weigh_evidence(table).parts, "part"
        )
    for chooser in choosers:
        roles |= dict.fromkeys(values[chooser.name], chooser.role or AS_NAMED)
        if chooser.role == "index":
            roles |= _of_indices(table, values[chooser.name], entries.get(chooser.name, AUTO))
    return [_shown(spec, column, roles.get(column.name, "")) for column in table.columns]


def prepare_for_grid(method: Method, spec: TableSpec, table: Table, entries: Settings) -> None:
    """Works out, in any thread, what the window will ask of a new table and would wait for."""
    shown = with_chief_columns_first(with_declared_columns(table, spec), spec)
    for one in (table, shown):
        __ = one.fingerprint, one.blank_rows
        shown_roles(method, spec, one, entries)
    values = values_for_display(method.settings, {spec.name: table}, entries)
    for setting in method.settings:
        if isinstance(setting, PerColumn) and setting.levels and spec is method.tables[0]:
            for name in values[setting.of]:
                setting.levels(table, name)


def role_choices(
    spec: TableSpec, shown: list[Shown], position: int, table: Table
) -> dict[str, str]:
    """The roles that a column may be given, with their words."""
    own, name = shown[position], table.names[position]
    choices = {column.name: role_label(column.name) for column in spec.columns}
    choices |= {role: _STATED[role] for role in spec.roles}
    for other, one in zip(table.names, shown, strict=True):
        if one.role in ("index", GUESSED) and other != name:
            choices[ERROR_OF + other] = role_label(ERROR_OF + other)
    if spec.takes_by_name(name):
        choices[AS_NAMED] = _named_label(spec, name)
    choices["unused"] = _STATED["unused"]
    return choices if own.role in choices else {own.role: own.label} | choices


def role_label(role: str) -> str:
    if role.startswith(ERROR_OF):
        return _("Error of {index}", index=role.removeprefix(ERROR_OF))
    if role.startswith(WEIGHT_OF):
        return _("Weight of {index}", index=role.removeprefix(WEIGHT_OF))
    if role == GUESSED:
        return _("Index? (a guess)")
    return _STATED.get(stated(role), column_label(role))


def stated(role: str) -> Role:
    """The role as a column stores it, or "" if it goes by the column's name."""
    for one in _STATED:
        if one == role:
            return one
    return ""


def with_role(spec: TableSpec, table: Table, name: str, role: str) -> Table:
    """A column that held a declared role gives way, and is kept as unused."""
    if role == GUESSED or role.startswith(WEIGHT_OF):
        return table
    position, declared = table.names.index(name), [column.name for column in spec.columns]
    columns = list(table.columns)
    target = role if role in declared else ""
    if role.startswith(ERROR_OF):
        index = role.removeprefix(ERROR_OF)
        target = companion(table, "se", index) or f"se_{index}"
    if target == name:
        return table
    column = columns[position]
    if column.role == "sum":
        # What was worked out from the parts becomes numbers of its own.
        columns = _without_parts(columns)
    if target:
        columns[position] = replace(column, name=target, role="", original_name=column.known_as)
        columns = _without_rival(columns, position, declared)
    else:
        columns[position] = _released(column, columns, declared, stated(role))
    return with_summed_catch(replace(table, columns=tuple(columns)))


def settings_following(
    methods: Sequence[Method],
    key: str,
    before: Table,
    after: Table,
    settings: Mapping[str, Settings],
    restated: Sequence[str] = (),
) -> dict[str, Settings]:
    """By method. Columns that the user ticked by hand take in the change of a table's roles.

    The roles of the columns `restated` count even if they are those that they had.
    """
    followed = dict(settings)
    for method in methods:
        for spec in (one for one in method.tables if one.key == key):
            for chooser in _choosers(method, spec):
                entries = followed.get(method.name, {})
                if chooser.role and entries.get(chooser.name, chooser.default) != AUTO:
                    changed = _following(chooser, before, after, entries, restated)
                    followed |= {method.name: changed} if changed != entries else {}
    return followed


def _following(
    chooser: Columns, before: Table, after: Table, entries: Settings, restated: Sequence[str]
) -> Settings:
    chosen = values_for_display([chooser], {chooser.table: before}, entries)[chooser.name]

    def is_chosen(name: str) -> bool:
        if name not in after:
            return name in chosen
        is_changed = name not in before or before[name].role != after[name].role
        return (
            after[name].role == chooser.role if is_changed or name in restated else name in chosen
        )

    names = list(filter(is_chosen, chooser.offered(after)))
    if set(names) == set(chosen):
        return entries
    return with_entry(entries, chooser, names or _nothing(chooser))


def _nothing(chooser: Columns) -> str | list[str]:
    """With its last index gone, the method looks for another. No factor at all is a model."""
    return AUTO if chooser.role == "index" else []


def _choosers(method: Method, spec: TableSpec) -> list[Columns]:
    return [one for one in method.settings if isinstance(one, Columns) and one.table == spec.name]


def _of_indices(table: Table, names: tuple[str, ...], entry: object) -> Mapping[str, str]:
    guessed = weigh_evidence(table).guessed if entry == AUTO else ()
    # Until the catch is chosen, any of them may be that.
    roles = dict.fromkeys(guessed, GUESSED if "catch" in table else "unused")
    for name in names:
        roles[companion(table, "se", name)] = ERROR_OF + name
        roles[companion(table, "weight", name)] = WEIGHT_OF + name
    return roles


def _shown(spec: TableSpec, column: Column, chosen: str) -> Shown:
    name = column.name
    if any(name == one.name for one in spec.columns):
        role, label = name, _("Catch: sum of parts") if column.role == "sum" else role_label(name)
    elif chosen == AS_NAMED or (column.role != "unused" and spec.takes_by_name(name)):
        role, label = AS_NAMED, _named_label(spec, name)
    else:
        # An empty column of a new grid shows what it is there for.
        waiting = spec.roles and column.is_blank.all() and _role_when_filled(spec, column)
        role = chosen or waiting or "unused"
        label = role_label(role)
    known_as = column.known_as
    is_repeat = known_as.casefold() in (role, label.casefold()) or role == AS_NAMED
    return Shown(role, label, "" if is_repeat else column_word(known_as), column.unit)


def _role_when_filled(spec: TableSpec, column: Column) -> str:
    if column.role:
        return column.role
    if "index" in spec.roles:
        return "index" if heading_meaning(column.name, column.unit) == "index" else ""
    return "factor" if "factor" in spec.roles and column.name in spec.starter_columns else ""


def _named_label(spec: TableSpec, name: str) -> str:
    return _("Age {age}", age=name) if spec.by_age and name.isdecimal() else role_label(name)


def _without_rival(columns: list[Column], position: int, declared: list[str]) -> list[Column]:
    """The other column of that name goes if it holds nothing of the user's."""
    kept = []
    for place, column in enumerate(columns):
        if place == position or column.name != columns[position].name:
            kept.append(column)
        elif column.role != "sum" and not column.is_blank.all():
            kept.append(_released(column, columns, declared, "unused"))
    if columns[position].name == "catch" and len(kept) < len(columns):
        # They were parts of another catch.
        kept = _without_parts(kept)
    return kept


def _without_parts(columns: list[Column]) -> list[Column]:
    return [replace(one, role="unused") if one.role == "part" else one for one in columns]


def _released(column: Column, columns: list[Column], declared: list[str], role: Role) -> Column:
    """With a stated role, under the name that it had before it was given a declared one."""
    if column.name not in declared and not column.original_name:
        return replace(column, role=role)
    taken = [*declared, EFFORT, *(one.name for one in columns if one is not column)]
    name = free_name(column.known_as, taken)
    return replace(column, name=name, role=role, original_name="")
