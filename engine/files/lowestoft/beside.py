"""Files that lie beside an index or a single file, and that it does not name."""

from collections.abc import Collection, Sequence
from pathlib import Path

from engine.files.lowestoft import fleet_names
from engine.files.lowestoft.claims import FileSet
from engine.files.lowestoft.finding import files_in, files_named_by, kind_of
from engine.files.lowestoft.quantities import SURE_NAME, by_name
from engine.text.message import _
from engine.text.wording import listed

_SHARED_LETTERS = 3


class Neighbours:
    """The Lowestoft files beside an index, apart from those that it names."""

    def __init__(self, found: FileSet, index: Path, named: Collection[Path]) -> None:
        self._found, self._index, self._named = found, index, named
        kinds = {one: kind_of(one) for one in files_in(index.parent) if one not in (index, *named)}
        self._data = [one for one, kind in kinds.items() if kind == "data"]
        self._tuning = [one for one, kind in kinds.items() if kind == "tuning"]
        self._other_sets = [files_named_by(one) for one, kind in kinds.items() if kind == "index"]

    def omitted_fleets(self) -> list[Path]:
        """Numbered fleets beside the one that the index names. All other data files are noted."""
        free = [one for one in self._data if not any(one in files for files in self._other_sets)]
        fleets = [one for one in free if any(_are_numbered(one, own) for own in self._named)]
        if fleets:
            self._found.warn(
                "fleet-not-in-index",
                _(
                    "{index} does not name {names}. They are read too, because their names are "
                    "those of further fleets. Move them out of the folder if they do not belong "
                    "to this set.",
                    index=self._index.name,
                    names=listed(one.name for one in fleets),
                ),
            )
        rest = [one for one in free if one not in fleets]
        if missed := [one.name for one in rest if self._may_be_missed(one)]:
            self._found.warn(
                "file-not-in-index",
                _(
                    "{index} does not name {missed}, and what it does not name is not used. If "
                    "that is part of this set, add it to the index.",
                    index=self._index.name,
                    missed=listed(missed),
                ),
            )
        self._found.left_over += [one.name for one in rest if one.name not in missed]
        return fleets

    def omitted_tuning(self, has_tuning: bool) -> list[Path]:
        """Tuning files that may be of this set, the likeliest first."""
        own = [one for one in self._tuning if not self._is_of_another_set(one)]
        own.sort(key=lambda one: (not self._is_named_alike(one), one.stem.lower() != "survey"))
        self._found.left_over += [
            _("{name} (surveys of another set)", name=one.name)
            for one in self._tuning
            if one not in own
        ]
        if own and not has_tuning:
            self._found.warn(
                "tuning-not-in-index",
                _(
                    "{index} names no tuning file, so the surveys are taken from {own}, which "
                    "lies beside it. Clear them if they do not belong to this set.",
                    index=self._index.name,
                    own=own[0].name,
                ),
            )
        return own

    def _may_be_missed(self, path: Path) -> bool:
        named = by_name(path.name)
        if not (named.quantity and named.quantity.table and named.doubt < SURE_NAME):
            return False
        is_fleet = any(fleet_names.are_fellow_fleets(path.name, one.name) for one in self._named)
        table = named.quantity.table
        return is_fleet or (table != "landings" and not self._found.claims_to(table))

    def _is_named_alike(self, path: Path) -> bool:
        return _begins_like(path, [self._index, *self._named])

    def _is_of_another_set(self, tuning: Path) -> bool:
        if sets := [files for files in self._other_sets if tuning in files]:
            return all(files.isdisjoint(self._named) for files in sets)
        return _begins_like(tuning, self._data) and not self._is_named_alike(tuning)


def note_other_fleets(found: FileSet, path: Path) -> None:
    """For a file of catch that was opened alone."""
    others = [
        one.name
        for one in files_in(path.parent)
        if fleet_names.are_fellow_fleets(path.name, one.name) and kind_of(one) == "data"
    ]
    if others:
        found.warn(
            "one-fleet-of-several",
            _(
                "Only {path} is read, but its folder also holds {others}. If these are fleets of "
                "one stock, open the folder, so that they are added together.",
                path=path.name,
                others=listed(others),
            ),
        )


def _are_numbered(one: Path, other: Path) -> bool:
    names = one.name, other.name
    own = (fleet_names.tag_of(name) - fleet_names.shared_words(names) for name in names)
    return fleet_names.are_fellow_fleets(*names) and all(map(fleet_names.is_numbered, own))


def _begins_like(path: Path, others: Sequence[Path]) -> bool:
    start = path.name[:_SHARED_LETTERS].lower()
    return any(one.name.lower().startswith(start) for one in others)
