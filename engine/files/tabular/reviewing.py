"""What the user reviews before an import: each column's role, and the guesses that are left."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from engine.core.method import Method
from engine.core.roles import AS_NAMED, ERROR_OF, GUESSED, role_choices, shown_roles, stated
from engine.core.settings import Settings
from engine.files.tabular.choices import ALL, ColumnChoices
from engine.files.tabular.headings import age_of
from engine.files.tabular.planning import Entry
from engine.methods.length.common.data.classes import label_question
from engine.methods.length.common.settings import LABELS, LOWER_EDGES, MIDPOINTS, SPECIES
from engine.tables.labels import labels_in
from engine.tables.roles.indices import other_species, weigh_evidence
from engine.tables.roles.meanings import is_species_column
from engine.tables.roles.parts import parts_of
from engine.tables.table import Role, Table
from engine.text.message import _
from engine.text.wording import listed, quoted

_SUMMED_OVER = "summed-over"
_MOST_OFFERED_ALONE = 3
_MOST_SPECIES = 500


@dataclass(frozen=True)
class FileColumn:
    """`roles` are those that it may be given, with their words."""

    heading: str
    unit: str
    role: str
    roles: Mapping[str, str]


@dataclass(frozen=True)
class Question:
    text: str
    answers: Mapping[str, ColumnChoices]


def file_columns(method: Method, entry: Entry, settings: Settings) -> list[FileColumn]:
    """All but the ages of a table by age, which can be nothing else."""
    adapted, spec = entry.adapted, entry.spec
    is_long = len(adapted.wanted) > len(spec.columns)
    spec = replace(spec, columns=adapted.wanted, by_age=spec.by_age and not is_long)
    table = adapted.matched
    shown = shown_roles(method, spec, table, settings)
    columns = []
    for position, (column, one) in enumerate(zip(table.columns, shown, strict=True)):
        heading = column.original_name if column.original_name in adapted.as_found else column.name
        if heading not in adapted.as_found or (spec.by_age and age_of(heading) and one.is_used):
            continue
        role, roles = one.role, role_choices(spec, shown, position, table)
        if column.name in adapted.summed_over:
            role, roles = _SUMMED_OVER, {_SUMMED_OVER: _("Splits the year"), **roles}
        elif role == AS_NAMED and spec.by_age and column.name not in adapted.table:
            role = "unused"
        columns.append(FileColumn(heading, column.unit, role, roles))
    return columns


def choosing_role(entry: Entry, choices: ColumnChoices, heading: str, role: str) -> ColumnChoices:
    """The parts of the catch that were found stay as they are, unless another catch is chosen."""
    adapted = entry.adapted
    parts = [part.name for part in parts_of(adapted.matched) if part.name in adapted.as_found]
    if role == "catch":
        roles = {name: one for name, one in choices.roles.items() if one != "part"}
        return replace(choices, roles=roles).taking(heading, role)
    if role == "part" or heading in parts:
        choices = choices.stating(dict.fromkeys(parts, "part"))
        if catch := adapted.matches.get("catch"):
            choices = choices.taking(catch, "catch")
    if role.startswith(ERROR_OF):
        return choices.taking(heading, f"se_{role.removeprefix(ERROR_OF)}")
    if any(role == one.name for one in adapted.wanted):
        return choices.taking(heading, role)
    return choices if role in (GUESSED, _SUMMED_OVER) else choices.stating({heading: stated(role)})


def open_question(entry: Entry, choices: ColumnChoices, settings: Settings) -> Question | None:
    """What the command line would guess, and note."""
    table = entry.adapted.table
    if entry.spec.by_length:
        return _length_question(table, choices, settings)
    if "index" in entry.spec.roles and "indices" not in settings:
        guessed = [one for one in weigh_evidence(table).guessed if one in entry.adapted.as_found]
        return _index_question(guessed, bool(other_species(table)), choices) if guessed else None
    for column in table.columns if "factor" in entry.spec.roles else ():
        if column.name in choices.only or column.role or not is_species_column(column):
            continue
        if 1 < len(labels := labels_in(column)) <= _MOST_SPECIES:
            text = _(
                "The column “{column}” holds several species or stocks: {labels}. An index is of "
                "one stock. Which one do you want?",
                column=column.name,
                labels=listed(labels),
            )
            answers = {label: choices.keeping(column.name, label) for label in labels}
            return Question(text, answers | {_("All together"): choices.keeping(column.name, ALL)})
    return None


def _length_question(table: Table, choices: ColumnChoices, settings: Settings) -> Question | None:
    labels = SPECIES.labels({SPECIES.table: table})
    if 1 < len(labels) <= _MOST_SPECIES and SPECIES.name not in settings:
        text = _(
            "The column “{column}” holds several species: {labels}. Which one do you want? You can "
            "change this later, in the settings.",
            column=table[SPECIES.column].known_as,
            labels=listed(labels),
        )
        return Question(text, {one: choices.setting(SPECIES.name, one) for one in labels})
    lengths = table["length"]
    if not lengths.unit:
        text = _("Are the lengths in centimetres or in millimetres?")
        heading = lengths.known_as
        units = {_("Centimetres"): "cm", _("Millimetres"): "mm"}.items()
        return Question(
            text,
            {
                words: replace(choices, units={**choices.units, heading: unit})
                for words, unit in units
            },
        )
    if LABELS.name not in settings and (text := label_question(lengths.numbers)):
        answers = {
            LABELS.words[one]: choices.setting(LABELS.name, one) for one in (MIDPOINTS, LOWER_EDGES)
        }
        return Question(text, answers)
    return None


def _index_question(names: list[str], are_catches: bool, choices: ColumnChoices) -> Question:
    def taking(*indices: str) -> ColumnChoices:
        roles: dict[str, Role] = {name: "index" if name in indices else "unused" for name in names}
        return choices.stating(roles)

    columns = quoted(names, 5)
    if len(names) == 1:
        text = _(
            "Is {columns} an index of abundance, such as a catch rate or a survey?", columns=columns
        )
        return Question(
            text, {_("Yes, it is an index"): taking(*names), _("No, it is not"): taking()}
        )
    if are_catches:
        text = _(
            "The columns {columns} look like the catches of other species, which are no index of "
            "this stock. If one is a catch rate or a survey, give it the role Index at the left.",
            columns=columns,
        )
        return Question(text, {_("None of them is an index"): taking()})
    text = _(
        "Which of {columns} are indices of abundance, such as catch rates or surveys? You can "
        "also give each column its role at the left.",
        columns=columns,
    )
    alone = {
        _("Only “{name}”", name=name): taking(name)
        for name in names
        if len(names) <= _MOST_OFFERED_ALONE
    }
    return Question(text, {**alone, _("All of them"): taking(*names), _("None of them"): taking()})
