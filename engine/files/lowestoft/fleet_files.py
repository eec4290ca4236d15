"""Sorts a set's files of catch into fleets and their total, and pairs each with its weights."""

import re
from dataclasses import dataclass
from pathlib import PurePath

from engine.core.errors import InputError
from engine.files.lowestoft import fleet_names
from engine.files.lowestoft.claims import APPENDED_TOTAL, Claim, FileSet
from engine.files.lowestoft.fleet_names import Tag, tag_of
from engine.files.lowestoft.quantities import BY_CODE, by_name
from engine.text.message import _

_OF_THE_STOCK = ("stock_weight", "natural_mortality", "maturity")
_OF_LANDINGS = ("ln", "lanum", "lw", "wela")
_CATCH_IN_WORDS = re.compile("fleet|catch|caa", re.IGNORECASE)


@dataclass(frozen=True)
class FleetFiles:
    """`shared` are the words that the names of all the catch files have."""

    found: FileSet
    fleets: list[Claim]
    total: Claim | None
    shared: Tag

    @property
    def claims(self) -> list[Claim]:
        return [self.total, *self.fleets] if self.total else self.fleets

    @property
    def are_numbered(self) -> bool:
        return all(fleet_names.is_numbered(tag_of(one.name) - self.shared) for one in self.fleets)

    def of_fleet(self, fleet: Claim, table: str) -> Claim | None:
        """The fleet's own weights or landings."""
        own = tag_of(fleet.name) - self.shared
        fellows = (one for one in self._files(table) if tag_of(one.name) - self.shared == own)
        return next(fellows, None)

    def of_fleets(self, table: str) -> list[Claim]:
        return [one for fleet in self.fleets if (one := self.of_fleet(fleet, table))]

    def of_all(self, table: str) -> Claim | None:
        """The weights or landings of all the fleets together."""
        taken = self.of_fleets(table)
        rest = (one for one in self._files(table) if one not in taken)
        return next((one for one in rest if _is_whole(self.found, one, self.shared)), None)

    def _files(self, table: str) -> list[Claim]:
        return _without_landings(self.found.claims_to(table))


def sort_catches(found: FileSet) -> FleetFiles | None:
    """None if no file is named as one fleet of several."""
    catches = [
        claim
        for claim in _without_landings(found.claims_to("catch"))
        if claim.file.could_be(BY_CODE[2])
    ]
    if any(claim.reason != "code" for claim in catches):
        catches = [one for one in catches if one.reason != "code" or _says_fleet(one)]
    else:
        catches = [one for one in catches if _CATCH_IN_WORDS.search(one.name)]
    if not catches:
        return None
    shared = fleet_names.shared_words(claim.name for claim in catches)
    current = [one for one in catches if not fleet_names.is_version(tag_of(one.name) - shared)]
    totals = [one for one in current if _is_whole(found, one, shared)]
    fleets = sorted((one for one in current if one not in totals), key=lambda one: one.name)
    if not (fleets and totals):
        _refuse_unread_fleet(found, current)
    if not fleets or len(fleets) + len(totals) < 2:
        return None
    return FleetFiles(found, fleets, next(iter(totals), None), shared)


def _says_fleet(claim: Claim) -> bool:
    return fleet_names.says_fleet(claim.name)


def _without_landings(claims: list[Claim]) -> list[Claim]:
    """The surest first. Files of landings serve only where there are none of the catch."""
    of_catch = [one for one in claims if by_name(one.name).usual not in _OF_LANDINGS]
    is_named = any(one.reason != "code" for one in of_catch)
    return sorted(of_catch if is_named else claims, key=lambda one: one.doubt)


def _is_whole(found: FileSet, claim: Claim, shared: Tag) -> bool:
    """A file named like the stock's own maturity or weight is of the whole stock too."""
    tag = tag_of(claim.name)
    of_stock = [tag_of(one.name) for table in _OF_THE_STOCK for one in found.claims_to(table)]
    is_placed = claim.doubt == APPENDED_TOTAL or (claim.doubt < 0 and not by_name(claim.name).usual)
    is_of_stock = tag in of_stock and not _says_fleet(claim)
    return is_placed or is_of_stock or fleet_names.is_total(tag - shared)


def _refuse_unread_fleet(found: FileSet, catches: list[Claim]) -> None:
    for name in found.unread:
        for claim in catches:
            is_like = PurePath(name).suffix.lower() == PurePath(claim.name).suffix.lower()
            if is_like and fleet_names.are_fellow_fleets(name, claim.name):
                raise InputError(
                    _(
                        "{name} seems to hold the catch of one fleet, but it could not be read. "
                        "Without it the catch would be too low. Correct the file, or move it out "
                        "of the folder.",
                        name=name,
                    )
                )
