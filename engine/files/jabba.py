"""JABBA's three files: catch….csv, cpue….csv and, if there are standard errors, se….csv."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from engine.core.arrays import Floats
from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.core.result import Note
from engine.files.index_names import index_name
from engine.files.reading import Ambiguity, Reading, ReadOptions
from engine.files.tabular.adapting import adapt
from engine.files.tabular.ages import age_columns
from engine.files.tabular.catches import sum_note
from engine.files.tabular.choices import ColumnChoices
from engine.files.tabular.source import file_source
from engine.methods.biomass.common.data.spec import SERIES
from engine.tables import words
from engine.tables.checks import check_table
from engine.tables.roles.meanings import are_species, is_bookkeeping, is_counter
from engine.tables.roles.parts import summed_catch
from engine.tables.roles.sums import find_totals
from engine.tables.spec import NOT_NEGATIVE, YEAR, ColumnSpec, TableSpec
from engine.tables.table import Column, Table
from engine.text.message import _
from engine.text.wording import labelled, listed, quoted, sentences

_KINDS = ("catch", "cpue", "se")
# A larger file is a logbook, not a row for each year.
_MOST_BYTES = 2**20
_VALUES = ColumnSpec("value", valid=NOT_NEGATIVE, gaps_allowed=True, remarks_allowed=True)


@dataclass(frozen=True)
class _File:
    name: str
    years: Floats
    columns: tuple[Column, ...]
    notes: tuple[Note, ...]

    def by_year(self, column: Column, years: Floats) -> Column:
        cells = dict(zip(self.years, column.cells(), strict=True))
        return Column.of(column.name, map(cells.get, years), column.unit)


def recognises(path: Path) -> bool:
    """A folder that holds the files, or one of them, which brings the others with it."""
    if not (sets := _sets(path)):
        return False
    if "se" in sets[0]:
        return True
    # Two such names may also be a catch at age, or a logbook with its totals.
    try:
        catch, cpue = (_load(sets[0][kind], ReadOptions()) for kind in _KINDS[:2])
    except InputError as error:
        return isinstance(error, Ambiguity) and path.is_dir()
    is_whole = any(words.means(one.name, "catch") for one in cpue.columns)
    has_effort = any(words.means(one.name, "effort") for one in (*catch.columns, *cpue.columns))
    return not (is_whole or has_effort or len(age_columns(Table(catch.columns), ())) > 1)


def read(path: Path, options: ReadOptions) -> Reading:
    paths, *others = _sets(path)
    if others:
        names = listed(one["catch"].name for one in (paths, *others))
        raise InputError(
            _("The folder holds several sets of JABBA files. Open one of {names}.", names=names)
        )
    files = {kind: _load(one, options) for kind, one in paths.items()}
    catch, cpue = files["catch"], files["cpue"]
    years = np.union1d(catch.years, cpue.years)
    notes = [note for file in files.values() for note in file.notes]
    errors = _errors_by_index(cpue, files["se"], notes) if "se" in files else {}
    columns = [Column.of("year", years), catch.by_year(_total_catch(catch, notes), years)]
    error_columns, indices = [], []
    for index in cpue.columns:
        name = index_name(index.name, [column.name for column in columns])
        is_index = bool(np.isfinite(index.numbers).any()) and not is_bookkeeping(index)
        columns.append(
            replace(cpue.by_year(index, years), name=name, role="index" if is_index else "")
        )
        indices += [name] * is_index
        if error := errors.get(index.name):
            error_columns.append(replace(files["se"].by_year(error, years), name=f"se_{name}"))
    roles = {"catch": _("the catch"), "cpue": _("the indices"), "se": _("their standard errors")}
    taken = listed(
        _("{file} as {roles}", file=file.name, roles=roles[kind]) for kind, file in files.items()
    )
    return Reading(
        {SERIES.name: Table((*columns, *error_columns))},
        (Note("info", "files-taken", _("Taken: {taken}.", taken=taken)), *notes),
        {"indices": indices},
        methods=("state-space", "production"),
        title=paths["catch"].stem[len("catch") :].strip("_-. "),
        sources={SERIES.name: listed(file.name for file in files.values())},
    )


def _sets(path: Path) -> list[dict[str, Path]]:
    """Files belong together if their names end alike, or if a folder holds one of each kind."""
    if not (path.is_dir() or _kind(path)):
        return []
    found: dict[str, dict[str, Path]] = {kind: {} for kind in _KINDS}
    for one in sorted((path if path.is_dir() else path.parent).iterdir()):
        if (kind := _kind(one)) and one.is_file() and one.stat().st_size < _MOST_BYTES:
            found[kind][words.key(one.stem[len(kind) :])] = one
    sets = [
        {kind: found[kind][ending] for kind in _KINDS if ending in found[kind]}
        for ending in found["catch"]
        if ending in found["cpue"]
    ]
    if not path.is_dir():
        return [one for one in sets if path in one.values()]
    if len(found["catch"]) == len(found["cpue"]) == 1 and not (sets and "se" in sets[0]):
        lone = {kind: one for kind in _KINDS[:2] for one in found[kind].values()}
        errors = list(_likely_errors(found["se"], lone["cpue"]))
        return [lone | {"se": errors[0]} if len(errors) == 1 else lone]
    return sets


def _kind(path: Path) -> str:
    name = path.name.casefold()
    return next((kind for kind in _KINDS if name.startswith(kind) and name.endswith(".csv")), "")


def _likely_errors(files: Mapping[str, Path], cpue: Path) -> Iterator[Path]:
    """Many words begin with “se”, so the file must also name an index."""
    for path in files.values():
        try:
            pair = [_load(one, ReadOptions()).columns for one in (path, cpue)]
        except InputError:
            continue
        if set.intersection(*({_bare(one.name) for one in columns} for columns in pair)):
            yield path


def _load(path: Path, options: ReadOptions) -> _File:
    source = file_source(path, options, Progress())
    found = source.found(next(iter(source.parts)), Progress())
    spec = TableSpec("", path.name, "", (YEAR,), _VALUES, years="unique")
    adapted = adapt(spec, found.table)
    if any(fault.lacks for fault in adapted.faults) and found.table.columns:
        # JABBA takes the first column for the year, whatever its heading.
        adapted = adapt(spec, found.table, ColumnChoices({"year": found.table.names[0]}))
    if adapted.faults:
        raise InputError(labelled(path.name, adapted.faults[0].sentence))
    # Other bad cells are kept, for the user to mend in the grid.
    table = check_table(replace(spec, others=None), adapted.table)
    columns = tuple(table.column(name) for name in adapted.table.names if name != "year")
    if not any(np.isfinite(column.numbers).any() for column in columns):
        raise InputError(_("{path} has no column of numbers beside the year.", path=path.name))
    notes = (
        replace(one, text=labelled(path.name, one.text)) for one in (*found.notes, *adapted.notes)
    )
    return _File(path.name, table["year"], columns, tuple(notes))


def _total_catch(file: _File, notes: list[Note]) -> Column:
    """Several columns are fleets, unless one of them is their total."""
    numeric = [column for column in file.columns if np.isfinite(column.numbers).any()]
    # The format says that they are catches, whatever their names: NO and SE are countries here.
    given = [one for one in numeric if len(numeric) == 1 or not is_counter(one)]
    if skipped := [one.name for one in numeric if one not in given]:
        text = _(
            "{file}: these columns are not catches, and were skipped: {skipped}.",
            file=file.name,
            skipped=quoted(skipped),
        )
        notes.append(Note("warning", "columns-skipped", text))
    sums = find_totals(given)
    fleets = [column for column in given if column.name not in sums]
    if are_species(names := [column.name for column in fleets]) and len(names) > 1:
        text = _(
            "{file} seems to hold several species, which were added up: {names}.",
            file=file.name,
            names=listed(names),
        )
        notes.append(Note("serious", "several-species", text))
    totals = [one for one in given if set(sums.get(one.name, ())) == set(names)]
    totals = totals[-1:] or [column for column in fleets if words.says_total(column.name)]
    if len(fleets) == 1 or len(totals) == 1:
        chosen = (totals or fleets)[0]
        if len(given) > 1:
            text = _("{file}: “{chosen}” is the catch.", file=file.name, chosen=chosen.name)
            if chosen.name not in sums:
                text = sentences(
                    text, _("It is not the sum of the other columns: check which is right.")
                )
            notes.append(Note("info" if chosen.name in sums else "warning", "catch-total", text))
        return replace(chosen, name="catch")
    if not fleets:
        raise InputError(_("{file} has no column of catches.", file=file.name))
    spec = TableSpec("", file.name, "", (YEAR,), _VALUES, years="unique")
    check_table(spec, Table((Column.of("year", file.years), *fleets)))
    note = sum_note(fleets, Column.of("year", file.years))
    notes.append(replace(note, text=labelled(file.name, note.text)))
    try:
        return replace(summed_catch(fleets), role="")
    except InputError as error:
        raise InputError(labelled(file.name, str(error))) from None


def _errors_by_index(cpue: _File, se: _File, notes: list[Note]) -> dict[str, Column]:
    """By heading where the headings agree, and otherwise by position, as in JABBA."""
    named = {_bare(column.name): column for column in se.columns}
    errors = {one.name: named[key] for one in cpue.columns if (key := _bare(one.name)) in named}
    lacking = [one.name for one in cpue.columns if one.name not in errors]
    spare = [one for one in se.columns if one not in errors.values()]
    if spare and len(spare) == len(lacking):
        pairs = listed(
            _("“{errors}” for “{index}”", errors=one.name, index=to)
            for one, to in zip(spare, lacking, strict=True)
        )
        text = _(
            "{se}: headings differ from {cpue}'s, so their order gives {pairs}.",
            se=se.name,
            cpue=cpue.name,
            pairs=pairs,
        )
        notes.append(Note("info", "se-by-position", text))
        return errors | dict(zip(lacking, spare, strict=True))
    if lacking or spare:
        odd = quoted((*lacking, *(one.name for one in spare)))
        text = _(
            "{se} and {cpue} do not have the same columns: only one of them has {odd}. An index "
            "with no column of standard errors is fitted without them.",
            se=se.name,
            cpue=cpue.name,
            odd=odd,
        )
        notes.append(Note("warning", "se-unmatched", text))
    return errors


def _bare(heading: str) -> str:
    return words.key(heading).removeprefix("se_").removesuffix("_se")
