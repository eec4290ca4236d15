"""Makes a project for each stock in a table that holds several."""

from collections.abc import Mapping
from dataclasses import replace

from engine.core.errors import InputError
from engine.core.method import Method
from engine.core.progress import Progress
from engine.core.settings import with_entry
from engine.files.tabular.adapting import is_series
from engine.files.tabular.choices import ColumnChoices
from engine.files.tabular.planning import Entry, make_plan
from engine.files.tabular.source import Source
from engine.methods import METHOD_NAMES, get_method
from engine.methods.biomass.catch_only import METHOD as CATCH_ONLY
from engine.methods.biomass.catch_only.settings import RESILIENCE
from engine.project.project import Project
from engine.tables import words
from engine.tables.labels import labels_in
from engine.tables.roles.indices import weigh_evidence
from engine.tables.roles.meanings import are_species, is_species_column
from engine.tables.table import Role
from engine.text.wording import labelled

_MOST_STOCKS = 200
# What no table can tell of a stock that is known only by its catches.
QUESTION = RESILIENCE


def stocks_in(entry: Entry, choices: ColumnChoices) -> dict[str, ColumnChoices]:
    """By name, the choices that give each stock. There are none if the table seems to hold one."""
    found = entry.adapted.as_found
    for column in found.columns:
        if column.name in choices.only or column.name in choices.roles:
            continue
        if is_species_column(column) and 1 < len(labels := labels_in(column)) <= _MOST_STOCKS:
            # One spelling brings the rows of all that differ only in case or accents.
            spellings = {words.key(one): one for one in reversed(labels)}.values()
            return {one: choices.keeping(column.name, one) for one in labels if one in spellings}
    asked = (name for one in entry.adapted.faults if one.column == "catch" for name in one.answers)
    names = [name for name in asked if name in found and not words.says_total(name)]
    if not are_species(names):
        return {}
    unused: dict[str, Role] = dict.fromkeys(names, "unused")
    return {name: choices.stating(unused).taking(name, "catch") for name in names}


def method_of(project: Project) -> Method:
    return get_method(next(name for name in project.settings if name in METHOD_NAMES))


def is_asked(project: Project) -> bool:
    return CATCH_ONLY.name in project.settings and QUESTION.name not in project.entries(CATCH_ONLY)


def answered(project: Project, answer: str) -> Project:
    return project.with_entries(
        CATCH_ONLY, with_entry(project.entries(CATCH_ONLY), QUESTION, answer)
    )


def split(
    method: Method,
    source: Source,
    entry: Entry,
    stocks: Mapping[str, ColumnChoices],
    progress: Progress,
) -> list[Project]:
    """Each has its method's entries, and no fit yet. Raises InputError."""
    projects = []
    for name, part in progress.shared_by(list(stocks)):
        part.report(0, name)
        table = entry.spec.name
        plan = make_plan(method, source, {table: entry.part}, {table: stocks[name]}, part)
        [own] = plan.entries
        if faults := own.adapted.faults:
            raise InputError(labelled(name, faults[0].sentence))
        chosen, settings = method, plan.settings
        evidence = weigh_evidence(own.adapted.table) if is_series(own.spec) else None
        if evidence and own.spec.key == CATCH_ONLY.tables[0].key:
            has_rate = evidence.known or evidence.has_effort
            chosen, settings = (chosen, settings) if has_rate else (CATCH_ONLY, {})
        project = Project.holding(
            chosen, {table: own.adapted.table}, settings, name, {table: own.label}
        )
        projects.append(replace(project, files={own.spec.key: (own.file,)} if own.file else {}))
    return projects
