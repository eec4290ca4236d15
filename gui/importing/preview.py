"""What the user has chosen in the import dialog, and what importing would then give."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from engine.core.errors import InputError, Problem
from engine.core.method import Method
from engine.core.progress import Progress
from engine.core.result import Note
from engine.core.roles import Shown, prepare_for_grid, shown_roles
from engine.core.slips import slip_notes
from engine.files.reading import Ambiguity, ReadOptions
from engine.files.sources import with_settings_files
from engine.files.tabular.choices import ColumnChoices
from engine.files.tabular.planning import (
    Plan,
    better_method,
    likeliest_method,
    likeliest_table,
    make_plan,
    parts_by_name,
    pick_parts,
)
from engine.files.tabular.reviewing import FileColumn, Question, file_columns, open_question
from engine.files.tabular.source import Source
from engine.methods import get_method
from engine.project.merging import completing
from engine.project.project import Project
from engine.project.splitting import stocks_in
from engine.project.updating.adding import (
    additions_of,
    can_add,
    continues,
    for_adding,
    known_files,
    picks_like,
    winners,
)
from engine.project.updating.addition import Addition
from engine.project.updating.rows import Winner
from engine.tables.checks import check_table

Opener = Callable[[ReadOptions, Progress], Source]


@dataclass(frozen=True)
class Request:
    """What is None is still to be worked out. `table` is the one in sight.

    `picks` maps the method's tables to the source's parts, and `choices` go by table. A dropped
    file `may_move` to a method that suits it better. One that `adds` to the project's rows may need
    a `winner` where they disagree.
    """

    opener: Opener
    method: Method | None
    table: str = ""
    options: ReadOptions = field(default_factory=ReadOptions)
    source: Source | None = None
    picks: Mapping[str, str] | None = None
    choices: Mapping[str, ColumnChoices] = field(default_factory=dict)
    project: Project = field(default_factory=Project)
    may_move: bool = False
    adds: bool | None = None
    winner: Winner | None = None

    def choices_for(self, table: str) -> ColumnChoices:
        return self.choices.get(table, ColumnChoices())


@dataclass(frozen=True)
class Preview:
    """The request, filled in as far as the `error` allowed. `to_correct` can wait for the grid.

    The `question` cannot, and goes with the name of its table. `columns` and `roles` go by table,
    as do the `additions`. Those `compared` show all that differs, whoever wins. `stocks` has the
    choices that give each stock, if the table holds several.
    """

    request: Request
    plan: Plan | None = None
    error: InputError | None = None
    to_correct: tuple[Problem, ...] = ()
    better_method: Method | None = None
    question: tuple[str, Question] | None = None
    columns: Mapping[str, Sequence[FileColumn]] = field(default_factory=dict)
    roles: Mapping[str, Sequence[Shown]] = field(default_factory=dict)
    slips: tuple[Note, ...] = ()
    can_add: bool = False
    adds: bool = False
    additions: Mapping[str, Addition] = field(default_factory=dict)
    compared: tuple[Addition, ...] = ()
    stocks: Mapping[str, ColumnChoices] = field(default_factory=dict)


def prepare(request: Request, methods: Sequence[Method], progress: Progress) -> Preview:
    try:
        source = request.source or request.opener(request.options, progress)
        is_new = request.source is None and request.picks is None
        method = request.method
        if is_new and method and method.name not in (source.reading.methods or [method.name]):
            method = None
        request = replace(request, source=source)
        if is_new and request.adds is not False and (known := _as_last_time(request, progress)):
            request, method = known, known.method
        if method is None:
            method = likeliest_method(methods, source, progress)
            request = replace(request, method=method, table="")
        picks = request.picks
        if not source.parts:
            picks = {}
        elif picks is None:
            picks = _picks(method, source, request.table, progress)
            table = request.table if request.table in picks else next(iter(picks))
            request = replace(request, picks=picks, table=table)
        plan, project = make_plan(method, source, picks, request.choices, progress), request.project
        has_rows = can_add(project, plan)
        plan = replace(plan, continues=has_rows and continues(project, plan))
        if has_rows and (plan.continues if request.adds is None else request.adds):
            return _adding(replace(request, may_move=False), method, for_adding(project, plan))
        plan = with_settings_files(completing(plan, project.tables), method, source, project.tables)
        is_for_first = list(picks) == [method.tables[0].name] and not request.choices
        is_whole = is_for_first and not plan.completes
        better = better_method(methods, method, source, progress) if is_whole else None
        may_move, request = request.may_move, replace(request, may_move=False)
        if better and may_move:
            return prepare(with_method(request, better), methods, progress)
        return _reviewed(
            Preview(request, plan, better_method=better, can_add=has_rows and not plan.completes),
            method,
            plan,
        )
    except InputError as error:
        return Preview(request, error=error)


def with_method(request: Request, method: Method) -> Request:
    return replace(request, method=method, table="", picks=None, choices={})


def with_answer(request: Request, question: Ambiguity, answer: str) -> Request:
    if question.option == "sheet":
        return with_part(request, answer)
    return with_options(request, replace(request.options, decimal=answer))


def with_options(request: Request, options: ReadOptions) -> Request:
    # Another encoding may spell the headings differently.
    choices = request.choices if options.encoding == request.options.encoding else {}
    # Parts that were joined belong to the source that is now read again.
    picks, source = request.picks, request.source
    is_joined = source is not None and not set((picks or {}).values()) <= set(source.parts)
    picks = None if is_joined else picks
    return replace(request, options=options, source=None, picks=picks, choices=choices)


def with_part(request: Request, part: str) -> Request:
    """Takes the part as the table in sight, or with "" leaves that table out."""
    assert request.method and request.source
    table = request.table or request.method.tables[0].name
    before = request.picks
    if before is None:
        before = parts_by_name(request.method, request.source)
    picks = {name: one for name, one in before.items() if name != table and one != part}
    choices = {name: chosen for name, chosen in request.choices.items() if name in picks}
    return replace(
        request, table=table, picks=picks | ({table: part} if part else {}), choices=choices
    )


def with_choices(request: Request, table: str, choices: ColumnChoices) -> Request:
    return replace(request, choices={**request.choices, table: choices})


def _as_last_time(request: Request, progress: Progress) -> Request | None:
    """Next year's file is read with the choices made for last year's, if it then continues it."""
    source, project = request.source, request.project
    assert source is not None
    for files in known_files(project):
        if not (picks := picks_like(files, source)):
            continue
        method, choices = get_method(files[0].method), {one.table: one.choices for one in files}
        with suppress(InputError):
            if continues(project, make_plan(method, source, picks, choices, progress)):
                table = next(iter(picks))
                return replace(request, method=method, table=table, picks=picks, choices=choices)
    return None


def _adding(request: Request, method: Method, plan: Plan) -> Preview:
    preview = Preview(request, plan, can_add=True, adds=True)
    if not any(entry.adapted.faults for entry in plan.entries):
        try:
            additions = compared = additions_of(request.project, plan, "file")
            if request.winner in winners(list(compared.values())) and request.winner != "file":
                additions = additions_of(request.project, plan, request.winner)
            preview = replace(preview, additions=additions, compared=tuple(compared.values()))
        except InputError as error:
            preview = replace(preview, error=error)
    return _reviewed(preview, method, plan)


def _reviewed(preview: Preview, method: Method, plan: Plan) -> Preview:
    problems: list[Problem] = []
    slips: list[Note] = []
    questions, columns, roles = [], {}, {}
    for entry in plan.entries:
        name, table = entry.spec.name, entry.adapted.table
        # It is kept, and would hold up the window if it were first worked out there.
        prepare_for_grid(method, entry.spec, table, plan.settings)
        columns[name] = file_columns(method, entry, plan.settings)
        roles[name] = shown_roles(method, entry.spec, table, plan.settings)
        if not len(table) or entry.adapted.faults:
            continue
        # The project has settled what its columns are, but not which rows of a mixed logbook count.
        is_settled = preview.adds and "factor" not in entry.spec.roles
        question = open_question(entry, preview.request.choices_for(name), plan.settings)
        if question and not is_settled:
            questions.append((name, question))
        pairs = zip(table.names, roles[name], strict=True)
        used = [one for one, shown in pairs if shown.role not in ("unused", "part")]
        try:
            whole = preview.additions[name].table if name in preview.additions else table
            slips += slip_notes(check_table(entry.spec, whole), used)
        except InputError as error:
            problems += error.problems
    return replace(
        preview,
        to_correct=tuple(problems),
        question=next(iter(questions), None),
        columns=columns,
        roles=roles,
        slips=tuple(slips),
        stocks=_stocks(preview.request, plan),
    )


def _stocks(request: Request, plan: Plan) -> dict[str, ColumnChoices]:
    if (
        len(plan.entries) != 1
        or not request.method
        or plan.entries[0].spec != request.method.tables[0]
    ):
        return {}
    return stocks_in(plan.entries[0], request.choices_for(plan.entries[0].spec.name))


def _picks(method: Method, source: Source, in_sight: str, progress: Progress) -> dict[str, str]:
    """Names count for more than the table in sight, unless the user has turned to that one."""
    by_name = parts_by_name(method, source)
    was_chosen = in_sight not in ("", method.tables[0].name)
    if was_chosen and len(by_name) < 2:
        return pick_parts(method, source, in_sight, {}, progress)
    if by_name and source.kind == "file":
        return by_name
    if len(source.parts) == 1 and source.kind != "set" and not by_name:
        return pick_parts(method, source, likeliest_table(method, source, progress), {}, progress)
    return pick_parts(method, source, "", {}, progress)
