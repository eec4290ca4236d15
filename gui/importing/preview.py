"""What the user has chosen in the import dialog, and what importing would then give."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from engine.checked_table import check_table
from engine.errors import InputError, Problem
from engine.files.reading import Ambiguity, ReadOptions
from engine.files.tabular.planning import (
    Plan,
    better_method,
    likeliest_method,
    make_plan,
    parts_by_name,
    pick_parts,
)
from engine.files.tabular.source import Source
from engine.method import Method
from engine.progress import Progress

Opener = Callable[[ReadOptions, Progress], Source]


@dataclass(frozen=True)
class Request:
    """What is None is still to be worked out. `table` is the one in sight.

    `picks` maps the method's tables to the source's parts, and `columns` goes by table.
    """

    opener: Opener
    method: Method | None
    table: str = ""
    options: ReadOptions = field(default_factory=ReadOptions)
    source: Source | None = None
    picks: Mapping[str, str] | None = None
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Preview:
    """The request, filled in as far as the `error` allowed. `to_correct` can wait for the grid."""

    request: Request
    plan: Plan | None = None
    error: InputError | None = None
    to_correct: tuple[Problem, ...] = ()
    better_method: Method | None = None


def prepare(request: Request, methods: Sequence[Method], progress: Progress) -> Preview:
    try:
        source = request.source or request.opener(request.options, progress)
        is_new = request.source is None and request.picks is None
        method = request.method
        if is_new and method and method.name not in (source.reading.methods or [method.name]):
            method = None
        request = replace(request, source=source)
        if method is None:
            method = likeliest_method(methods, source, progress)
            request = replace(request, method=method, table="")
        picks = request.picks
        if picks is None:
            picks = _picks(method, source, request.table, progress)
            table = request.table if request.table in picks else next(iter(picks))
            request = replace(request, picks=picks, table=table)
        plan = make_plan(method, source, picks, request.columns, progress)
        is_for_first = list(picks) == [method.tables[0].name] and not request.columns
        better = better_method(methods, method, source, progress) if is_for_first else None
        return Preview(request, plan, None, tuple(_to_correct(plan)), better)
    except InputError as error:
        return Preview(request, error=error)


def with_method(request: Request, method: Method) -> Request:
    return replace(request, method=method, table="", picks=None, columns={})


def with_answer(request: Request, question: Ambiguity, answer: str) -> Request:
    if question.option == "sheet":
        return with_part(request, answer)
    return with_options(request, replace(request.options, decimal=answer))


def with_options(request: Request, options: ReadOptions) -> Request:
    # Another encoding may spell the headings differently.
    columns = request.columns if options.encoding == request.options.encoding else {}
    return replace(request, options=options, source=None, columns=columns)


def with_part(request: Request, part: str) -> Request:
    """Takes the part as the table in sight, or with "" leaves that table out."""
    assert request.method and request.source
    table = request.table or request.method.tables[0].name
    before = request.picks
    if before is None:
        before = parts_by_name(request.method, request.source)
    picks = {name: one for name, one in before.items() if name != table and one != part}
    columns = {name: chosen for name, chosen in request.columns.items() if name in picks}
    return replace(
        request, table=table, picks=picks | ({table: part} if part else {}), columns=columns
    )


def with_heading(request: Request, column: str, heading: str) -> Request:
    before = request.columns.get(request.table, {})
    chosen = {name: one for name, one in before.items() if not heading or one != heading}
    return replace(request, columns={**request.columns, request.table: chosen | {column: heading}})


def _to_correct(plan: Plan) -> Iterator[Problem]:
    for entry in plan.entries:
        table = entry.adapted.table
        # It is kept, and would hold up the window if it were first worked out there.
        _ = table.fingerprint
        if len(table) and not entry.adapted.faults:
            try:
                check_table(entry.spec, table)
            except InputError as error:
                yield from error.problems


def _picks(method: Method, source: Source, in_sight: str, progress: Progress) -> dict[str, str]:
    """Names count for more than the table in sight, unless the user has turned to that one."""
    by_name = parts_by_name(method, source)
    was_chosen = in_sight not in ("", method.tables[0].name)
    if was_chosen and len(by_name) < 2:
        return pick_parts(method, source, in_sight, {}, progress)
    if by_name and source.kind == "file":
        return by_name
    return pick_parts(method, source, "", {}, progress)
