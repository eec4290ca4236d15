"""Reads a project's files again. Nothing here touches a path until `reread` is called."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath

from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.result import Note, by_urgency
from engine.files.reading import Ambiguity, ReadOptions
from engine.files.sources import open_together
from engine.files.tabular.adapting import headings_added
from engine.files.tabular.matching import describe
from engine.files.tabular.planning import Entry, make_plan
from engine.files.tabular.remembering import SourceFile
from engine.files.tabular.source import Source
from engine.methods import get_method
from engine.project.project import Project
from engine.project.updating.addition import Addition, addition_of
from engine.tables import words
from engine.text.message import _
from engine.text.wording import labelled, listed, quoted, sentences

_IMPORT_IT = _("Import the file, and say there what each column is.")


@dataclass(frozen=True)
class Update:
    """`project` has the changes of every file that could be read. `failures` say why others not."""

    project: Project
    additions: tuple[Addition, ...]
    notes: tuple[Note, ...]
    failures: tuple[str, ...]

    @property
    def changed(self) -> list[Addition]:
        return [one for one in self.additions if one.table != one.held]

    @property
    def summary(self) -> str:
        return sentences(*(labelled(one.spec.title, one.summary) for one in self.changed)) or (
            _("Nothing has changed in the files that could be read.")
            if self.failures
            else _("Nothing has changed in the files.")
        )


def paths_in(project: Project) -> dict[str, list[str]]:
    """Each path that `reread` would read, with the titles of the tables that it fills."""
    found: dict[str, list[str]] = {}
    for one in (one for files in project.files.values() for one in files):
        for path in one.paths:
            found.setdefault(path, []).append(get_method(one.method).table(one.table).title)
    return found


def name_in(path: str) -> str:
    """The path may have been saved on another system."""
    return PureWindowsPath(path).name


def relocated(project: Project, moves: Mapping[str, str]) -> Project:
    """A file that is moved to "" is forgotten. Its rows stay."""
    files = {}
    for key, known in project.files.items():
        moved = (replace(one, paths=tuple(moves.get(p, p) for p in one.paths)) for one in known)
        if kept := tuple(one for one in moved if all(one.paths)):
            files[key] = kept
    return replace(project, files=files)


def reread(project: Project, progress: Progress) -> Update:
    """A file that fails changes nothing, and stops no other."""
    additions, notes, failures = [], [], []
    opened: dict[tuple[object, ...], Source] = {}
    known = [(key, at) for key, files in project.files.items() for at in range(len(files))]
    for (key, place), part in progress.shared_by(known):
        file = project.files[key][place]
        label = listed(map(name_in, file.paths), 3)
        part.report(0, _("Reading {label}", label=label))
        try:
            entry = _entry(file, opened, part)
            addition = addition_of(project, entry.spec, entry.adapted.table, "file", file.as_read)
        except InputError as error:
            text = sentences(error.question, _IMPORT_IT) if isinstance(error, Ambiguity) else error
            failures.append(str(text) if label in str(text) else labelled(label, str(text)))
            continue
        additions.append(addition)
        if entry.adapted.table != file.as_read:
            warnings = [
                one for one in (*entry.found.notes, *entry.adapted.notes) if one.level != "info"
            ]
            own = (*addition.notes, *warnings)
            notes += [Note(one.level, one.code, labelled(label, one.text)) for one in own]
        files = list(project.files[key])
        files[place] = replace(file, as_read=entry.adapted.table)
        project = replace(
            project,
            tables={**project.tables, key: addition.table},
            files={**project.files, key: tuple(files)},
        )
    return Update(project, tuple(additions), by_urgency(notes), tuple(dict.fromkeys(failures)))


def _entry(file: SourceFile, opened: dict[tuple[object, ...], Source], progress: Progress) -> Entry:
    options = ReadOptions(file.decimal, file.encoding, file.sheet)
    key = (file.paths, file.decimal, file.encoding, file.sheet)
    if key not in opened:
        for path in file.paths:
            _require(path)
        opened[key] = open_together([Path(one) for one in file.paths], options, progress)
    source = opened[key]
    picks, choices = {file.table: _part(source, file)}, {file.table: file.choices}
    [entry] = make_plan(get_method(file.method), source, picks, choices, progress).entries
    _require_same_columns(file, entry)
    return entry


def _require(path: str) -> None:
    try:
        is_there = Path(path).is_absolute() and Path(path).exists()
    except (OSError, ValueError):
        is_there = False
    if not is_there:
        raise InputError(
            _(
                "There is no {path}. It may have been moved or renamed, or its disk may not be "
                "connected. In “Update from files”, say where it is now with “Change…”.",
                path=path,
            )
        )


def _part(source: Source, file: SourceFile) -> str:
    if len(source.parts) == len(file.parts) == 1 and source.kind != "set":
        return next(iter(source.parts))
    parts: Sequence[str] = file.parts
    if source.were_chosen and len(source.parts) == len(parts):
        parts = [
            one if one in source.parts else new
            for one, new in zip(parts, source.parts, strict=True)
        ]
    if lacking := [one for one in parts if one not in source.parts]:
        raise InputError(
            _(
                "{source} no longer has {lacking}, only {parts}.",
                source=source.label,
                lacking=quoted(lacking),
                parts=quoted(source.parts),
            )
        )
    return parts[0] if len(parts) == 1 else source.join(parts)


def _require_same_columns(file: SourceFile, entry: Entry) -> None:
    """A column that has only been added or dropped can be told of. One that is renamed cannot."""
    found, chosen = entry.adapted.as_found, file.choices
    named = [*chosen.columns.values(), *chosen.only]
    lacking = [one for one in named if one and not headings_added(found, one)]
    used = [one for one in file.as_read.columns if one.role != "unused"]
    old, new = (
        {words.key(one.name): one.known_as for one in columns}
        for columns in (used, entry.adapted.table.columns)
    )
    faults = [one for one in entry.adapted.faults if not one.lacks or one.column in file.as_read]
    known = set(map(words.key, file.as_read.names))
    if not lacking and (faults or new.keys() - known):
        lacking = [heading for key, heading in old.items() if key not in new]
    if lacking:
        text = _(
            "The columns have changed. There is no {lacking} now, only {present}.",
            lacking=quoted(lacking, 4, "or"),
            present=describe(found),
        )
        raise InputError(sentences(text, _IMPORT_IT))
    if faults:
        raise InputError(sentences(labelled(entry.spec.title, faults[0].sentence), _IMPORT_IT))
