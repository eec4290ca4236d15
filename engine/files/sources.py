"""Opens a file or a folder, whatever its format."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from engine.core.errors import InputError, Place, Problem
from engine.core.method import Method
from engine.core.progress import Progress
from engine.core.result import Note
from engine.files import aspic, jabba, lowestoft, sam
from engine.files.reading import Reading, ReadOptions, SettingsFiles, Unusable
from engine.files.tabular import limits
from engine.files.tabular.adapting import headings_added, is_series, understood
from engine.files.tabular.choices import ColumnChoices
from engine.files.tabular.matching import describe
from engine.files.tabular.parsing import NoTable
from engine.files.tabular.planning import (
    Entry,
    Plan,
    make_plan,
    parts_by_name,
    parts_to_join,
    pick_parts,
)
from engine.files.tabular.source import (
    Source,
    file_source,
    files_source,
    folder_source,
    plain_errors,
    set_source,
)
from engine.tables.table import Table, free_name
from engine.text.message import _, plural
from engine.text.wording import joined, labelled, listed, sentences, titled

# Each has `recognises(path) -> bool` and `read(path, options) -> Reading`.
_FORMATS = (lowestoft, aspic, jabba)


def open_source(path: Path, options: ReadOptions, progress: Progress) -> Source:
    return replace(_one_source(path, options, progress), paths=(path,), options=options)


def _one_source(path: Path, options: ReadOptions, progress: Progress) -> Source:
    with plain_errors(str(path)):
        limits.check_bytes(path.name, path.stat().st_size)
        if not (path.is_file() or path.is_dir()):
            raise InputError(_("{path} is neither a file nor a folder.", path=path))
        if sam.recognises(path):
            return _with_settings(set_source(path, Reading({})), [path])
        for module in _FORMATS:
            if module.recognises(path):
                return _with_found_settings(set_source(path, module.read(path, options)), path)
        if path.is_dir():
            return _with_found_settings(folder_source(path, options), path)
        return file_source(path, options, progress)


def open_together(paths: Sequence[Path], options: ReadOptions, progress: Progress) -> Source:
    """Several files, as if a folder held them. Files of a set stand for their whole set."""
    if len(paths) == 1:
        return open_source(paths[0], options, progress)
    if chosen := [path for path in paths if sam.recognises(path)]:
        rest = [path for path in paths if path not in chosen] or chosen[:1]
        return _with_settings(open_together(rest, options, progress), chosen)
    return replace(_several(paths, options), paths=tuple(paths), options=options)


def _several(paths: Sequence[Path], options: ReadOptions) -> Source:
    folder = paths[0].parent
    with plain_errors(str(folder)):
        for module in _FORMATS:
            if all(one.parent == folder and module.recognises(one) for one in paths):
                return _with_found_settings(
                    set_source(folder, module.read(folder, options)), folder
                )
    return replace(
        files_source(plural("{count:,} file", "{count:,} files", len(paths)), paths, options),
        were_chosen=True,
    )


def _with_settings(source: Source, paths: Sequence[Path], were_chosen: bool = True) -> Source:
    """SAM's settings tell which method the data are for."""
    reading = replace(source.reading, methods=(sam.METHOD_NAME,))
    return replace(source, reading=reading, settings_files=SettingsFiles(tuple(paths), were_chosen))


def _with_found_settings(source: Source, path: Path) -> Source:
    """Only a whole stock with surveys can be what SAM's settings were made for."""
    is_stock = source.kind == "folder" or {"catch", "surveys"} <= set(source.parts)
    found = sam.found_beside(path) if is_stock else ()
    return _with_settings(source, found, were_chosen=False) if found else source


def read(
    path: Path, options: ReadOptions | None = None, progress: Progress | None = None
) -> Reading:
    """Every table that the path holds, as it is understood without a method."""
    options, progress = options or ReadOptions(), progress or Progress()
    source = open_source(path, options, progress)
    if source.settings_files.were_chosen:
        raise InputError(
            _(
                "{path} holds SAM's settings, and no data. Give it to a fit, beside the data.",
                path=path.name,
            )
        )
    if source.kind == "set":
        return source.reading
    parts = list(source.parts)
    if source.kind == "workbook" and options.sheet:
        parts = [source.sheet(options.sheet)]
    tables: dict[str, Table] = {}
    sources, notes, as_found, errors = {}, [], [], []
    for count, part in enumerate(parts):
        label = source.parts[part].label
        try:
            step = progress.part(count / len(parts), (count + 1) / len(parts))
            found = source.found(part, step, for_method=False)
        except InputError as error:
            errors.append(error)
            notes.append(
                Note("info" if isinstance(error, NoTable) else "warning", "not-read", str(error))
            )
            continue
        stem = path.stem if len(source.parts) == 1 and path.is_file() else source.parts[part].name
        name = free_name(stem.replace("-", "_"), list(tables))
        tables[name], more = understood(found.table, _choices(options))
        sources[name] = label
        as_found.append(found.table)
        prefix = label if len(parts) > 1 else ""
        notes += [replace(note, text=labelled(prefix, note.text)) for note in (*found.notes, *more)]
    if not tables:
        errors.sort(key=lambda error: isinstance(error, NoTable))
        raise errors[0] if errors else NoTable(_("{file} is empty.", file=source.label))
    _check_headings(options, as_found)
    return Reading(tables, tuple(notes), sources=sources)


def read_for(
    method: Method,
    paths: Sequence[tuple[str, Path]],
    options: ReadOptions | None = None,
    progress: Progress | None = None,
) -> Reading:
    """Reads each path as the table named beside it or, with no name, as what it holds."""
    options, progress = options or ReadOptions(), progress or Progress()
    entries: dict[str, Entry] = {}
    notes: list[Note] = []
    settings: dict[str, Any] = {}
    sets: list[Mapping[str, str]] = []
    title = ""
    chosen = tuple(path for name, path in paths if not name and sam.recognises(path))
    files = SettingsFiles(chosen, bool(chosen))
    paths = [(name, path) for name, path in paths if name or path not in chosen]
    for count, (name, source) in enumerate(_sources(method, paths, options, progress)):
        step = progress.part(count / len(paths), (count + 1) / len(paths))
        if source.kind == "set" and not name:
            # Each file of a JABBA set brings the whole set.
            if source.reading.sources in sets:
                continue
            sets.append(source.reading.sources)
        picks = _picks(method, source, name, len(paths) > 1, options, step)
        plan = make_plan(method, source, picks, dict.fromkeys(picks, _choices(options)), step)
        for entry in plan.entries:
            if (earlier := entries.get(entry.spec.name)) is not None:
                notes.append(_replacement_note(method, earlier, entry, bool(name)))
            entries[entry.spec.name] = entry
        prefix = source.label if len(paths) > 1 and len(plan.entries) == 1 else ""
        notes += [replace(note, text=labelled(prefix, note.text)) for note in plan.notes]
        settings |= plan.settings
        title = title or plan.title
        files = files if files.paths else source.settings_files
    _check_headings(options, [entry.adapted.as_found for entry in entries.values()])
    if problems := list(_problems(list(entries.values()), options.columns)):
        raise Unusable(problems, notes)
    tables = {name: entry.adapted.table for name, entry in entries.items()}
    configured, remarks = sam.settings_for(method, files, tables)
    return Reading(
        tables,
        (*_beside_settings(notes, configured), *remarks),
        settings | configured,
        title=title,
        sources={name: entry.label for name, entry in entries.items()},
        files={name: entry.file for name, entry in entries.items() if entry.file},
    )


def with_settings_files(
    plan: Plan, method: Method, source: Source, held: Mapping[str, Table]
) -> Plan:
    """`held` are the project's tables by their keys, which the plan's replace."""
    tables = {spec.name: held[spec.key] for spec in method.tables if spec.key in held}
    tables |= {entry.spec.name: entry.adapted.table for entry in plan.entries}
    configured, remarks = sam.settings_for(method, source.settings_files, tables)
    notes = (*remarks, *_beside_settings(plan.notes, configured))
    return replace(plan, settings={**plan.settings, **configured}, notes=notes)


def _beside_settings(notes: Sequence[Note], configured: Mapping[str, Any]) -> list[Note]:
    """SAM's settings say what an index of biomass follows, so that is no longer assumed."""
    return [note for note in notes if not (configured and note.code == "biomass-index")]


def _choices(options: ReadOptions) -> ColumnChoices:
    return ColumnChoices(options.columns, only=options.only)


def _sources(
    method: Method, paths: Sequence[tuple[str, Path]], options: ReadOptions, progress: Progress
) -> Iterator[tuple[str, Source]]:
    """A table that is named comes last, and so replaces one that a folder or a set has brought."""
    first = method.tables[0]
    opened = (
        (name, open_source(path, options, progress.part(count / len(paths), count / len(paths))))
        for count, (name, path) in enumerate(sorted(paths, key=lambda pair: bool(pair[0])))
    )
    if len(paths) < 2 or not is_series(first) or any(name for name, __ in paths):
        yield from opened
        return
    sources = list(opened)
    if all(source.kind in ("file", "workbook") for __, source in sources):
        together = open_together([path for __, path in paths], options, progress)
        picks = parts_to_join(first, together, options.columns, progress)
        sources = [("", together)] if len(picks) == len(paths) else sources
    yield from sources


def _picks(
    method: Method,
    source: Source,
    table: str,
    among_others: bool,
    options: ReadOptions,
    progress: Progress,
) -> dict[str, str]:
    if source.kind == "workbook" and options.sheet:
        sheet = source.sheet(options.sheet)
        return {table or method.tables[0].name: sheet}
    if among_others and not table and source.kind == "file":
        return parts_by_name(method, source) or {method.tables[0].name: source.label}
    return pick_parts(method, source, table, options.columns, progress)


def _replacement_note(method: Method, earlier: Entry, later: Entry, is_named: bool) -> Note:
    if not is_named:
        tables = listed((spec.name for spec in method.tables), most=20)
        raise InputError(
            _(
                "Both {earlier} and {later} would be the table “{table}”. Say which table each "
                "is, as TABLE=PATH. The tables are {tables}.",
                earlier=earlier.label,
                later=later.label,
                table=later.spec.name,
                tables=tables,
            )
        )
    text = _(
        "{later} was used as “{table}”, in place of {earlier}.",
        later=later.label,
        table=later.spec.title,
        earlier=earlier.label,
    )
    return Note("info", "table-replaced", text, Place(later.spec.name))


def _check_headings(options: ReadOptions, tables: Sequence[Table]) -> None:
    if len(headings := list(filter(None, options.columns.values()))) > len(set(headings)):
        raise InputError(_("--column gives one heading for two columns."))
    for heading in (*options.columns.values(), *options.only):
        if heading and not any(headings_added(table, heading) for table in tables):
            present = joined("; ", map(describe, tables))
            raise InputError(
                _(
                    "There is no column “{heading}”. The columns are {present}.",
                    heading=heading,
                    present=present,
                )
            )


def _problems(entries: Sequence[Entry], columns: Mapping[str, str]) -> Iterator[Problem]:
    for name in columns:
        known = [one.name for entry in entries for one in entry.adapted.wanted]
        if name not in known and not any(name in entry.adapted.matches for entry in entries):
            names = listed(dict.fromkeys(known), most=20)
            yield Problem(
                _(
                    "--column names “{name}”, but the method's columns are {names}.",
                    name=name,
                    names=names,
                )
            )
    for entry in entries:
        if not len(entry.found.table):
            text = _("{entry} has headings, but no rows of data.", entry=entry.label)
            yield Problem(text, Place(entry.spec.name))
            continue
        for fault in entry.adapted.faults:
            usual = (
                _("Choose one with --column {column}=HEADER.", column=fault.column)
                if fault.column
                else ""
            )
            text = labelled(
                titled(entry.spec.title, entry.label),
                sentences(fault.sentence, fault.remedy or usual),
            )
            yield Problem(text, Place(entry.spec.name, column=fault.column))
