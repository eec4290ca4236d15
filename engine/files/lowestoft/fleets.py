"""Joins the catches of several fleets into the stock's, and says what was done."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from engine.core.arrays import Mask
from engine.core.result import Level
from engine.files.lowestoft import fleet_names
from engine.files.lowestoft.blocks import Row
from engine.files.lowestoft.claims import SETTLED, Claim, FileSet
from engine.files.lowestoft.fleet_files import FleetFiles, sort_catches
from engine.files.lowestoft.fleet_sums import (
    TOLERANCE,
    Catch,
    Frame,
    are_alike,
    as_rows,
    compared,
    in_place_of,
    summed,
    total_among,
)
from engine.files.lowestoft.lines import Text
from engine.text.message import _
from engine.text.wording import listed, percent, sentences, spans

# Our choice: an error of this share of the catch is serious, since the stock's size follows it.
_LARGE_SHARE = 0.25
_MOST_NAMED = 30


def join_fleets(found: FileSet) -> None:
    """Replaces the claims of the fleets' files by one claim for each table."""
    files = sort_catches(found)
    if files is None:
        return
    files = _without_copies(files)
    frame = Frame.around([claim.file for claim in files.claims])
    fleets = [_catch(frame, claim, files) for claim in files.fleets]
    total = Catch.of(frame, files.total.file, None) if files.total else None
    if total is None or not compared(total, fleets)[1] <= TOLERANCE:
        fleets = _without_totals(files, frame, fleets)
    joined = summed(fleets)
    from_fleets = joined.years
    if total:
        from_fleets = from_fleets & ~total.known_years & _fits_total(found, total, fleets)
        joined = in_place_of(total, joined)
    if from_fleets.any():
        _note_sum(files, frame, fleets, from_fleets)
        if total:
            _note_ages(files, frame, total)
        rows = as_rows(np.where(joined.years[:, None], joined.numbers, np.nan), joined.faults)
        _settle(found, [one for one in files.claims if one.name in joined.sources], frame, rows)
    else:
        _settle_on(found, files.claims[0])
    _join_weights(files, frame, joined, frame.years_in(from_fleets))
    _join_landings(files, fleets)


def _catch(frame: Frame, claim: Claim, files: FleetFiles) -> Catch:
    weights = files.of_fleet(claim, "catch_weight")
    return Catch.of(frame, claim.file, weights.file if weights else None)


def _names(catches: Sequence[Catch]) -> str:
    return listed((name for one in catches for name in one.names), _MOST_NAMED)


def _without_copies(files: FleetFiles) -> FleetFiles:
    """Of two versions of a file, the one with more years is kept."""
    found, kept = files.found, list(files.fleets)
    frame = Frame.around([claim.file for claim in kept])
    catches = {claim: Catch.of(frame, claim.file, None) for claim in kept}
    by_merit = sorted(kept, key=lambda one: (-len(one.file.years), len(one.name)))
    for one, other in combinations(by_merit, 2):
        names = first, second = one.name, other.name
        is_same_fleet = fleet_names.tag_of(first) == fleet_names.tag_of(second)
        is_repeated = is_same_fleet or are_alike(catches[one], catches[other])
        if not (is_repeated and one in kept and other in kept):
            continue
        if not is_same_fleet and all(map(fleet_names.says_fleet, names)):
            found.warn(
                "fleets-alike",
                _(
                    "{first} and {second} hold nearly the same numbers. Both are counted, because "
                    "they are named as fleets. If one is a copy, move it out of the folder.",
                    first=first,
                    second=second,
                ),
            )
        else:
            kept.remove(other)
            found.note(
                "serious",
                "fleet-repeated",
                _(
                    "{second} seems to be another version of {first}, so it is not added. Keep "
                    "only the right one in the folder. If they are two fleets, name them "
                    "cn_fleet1.dat and cn_fleet2.dat.",
                    second=second,
                    first=first,
                ),
            )
    return replace(files, fleets=kept)


def _without_totals(files: FleetFiles, frame: Frame, fleets: list[Catch]) -> list[Catch]:
    while repeated := total_among(fleets):
        total, parts = repeated
        files.found.warn(
            "total-among-fleets",
            _(
                "{total} equals the sum of {parts}. It is taken as their total, and they serve "
                "only for years that it lacks. If it is a fleet of its own, the catch is too low.",
                total=_names([total]),
                parts=_names(parts),
            ),
        )
        whole = in_place_of(total, summed(parts))
        _note_cover(files, frame, parts, whole.years & ~total.known_years)
        fleets = [whole if one is total else one for one in fleets if one not in parts]
    return fleets


def _fits_total(found: FileSet, total: Catch, fleets: Sequence[Catch]) -> bool:
    """Whether the fleets may stand for the total in the years that it lacks."""
    ratio, misfit = compared(total, fleets)
    name, parts = _names([total]), _names(fleets)
    if misfit <= TOLERANCE:
        text = _(
            "{name} equals the sum of {parts}, so it is taken as the total and is not added.",
            name=name,
            parts=parts,
        )
        found.note("info", "total-beside-fleets", text)
    elif misfit > TOLERANCE:
        found.note(
            "serious" if ratio > 1 + _LARGE_SHARE else "warning",
            "total-differs",
            _(
                "{name} is taken as the whole catch, and nothing is added to it. The catch in "
                "{parts} comes to {ratio} of it, and does not agree with it age by age. If {name} "
                "is only one fleet, rename it like the others. If it is out of date, move it out "
                "of the folder.",
                name=name,
                parts=parts,
                ratio=percent(ratio),
            ),
        )
    return not abs(ratio - 1) > _LARGE_SHARE


def _note_sum(files: FleetFiles, frame: Frame, fleets: Sequence[Catch], years: Mask) -> None:
    level: Level = "info" if files.are_numbered else "warning"
    if files.total:
        text = _(
            "The catch at age in {years_in} is the sum of {names}. In the other years it is from "
            "{total}.",
            years_in=spans(frame.years_in(years)),
            names=_names(fleets),
            total=files.total.name,
        )
        files.found.note(level, "fleets-summed", text)
    elif len(fleets) > 1:
        text = _(
            "The catch at age is the sum of {names}, which are taken as fleets of one stock. If a "
            "file is not a fleet, move it out of the folder.",
            names=_names(fleets),
        )
        files.found.note(level, "fleets-summed", text)
    _note_cover(files, frame, fleets, years)


def _note_cover(files: FleetFiles, frame: Frame, fleets: Sequence[Catch], years: Mask) -> None:
    """Tells where a fleet has no figures, in the years for which the fleets are added."""
    for fleet in fleets if years.any() else ():
        name = fleet.names[0]
        if lacking := frame.years_in(years & ~fleet.years):
            # The estimates for today rest most on the last year's catch.
            is_large = _LARGE_SHARE < compared(summed(fleets), [fleet])[0] < 1
            files.found.note(
                "serious" if is_large and frame.years[-1] in lacking else "warning",
                "fleet-years-differ",
                _(
                    "{name} does not cover {lacking}, so its fleet is taken to have caught "
                    "nothing then. If it did fish, the catch is too low: add those years to the "
                    "file.",
                    name=name,
                    lacking=spans(lacking),
                ),
            )
        _note_ages(files, frame, fleet)
        if gaps := frame.years_in(np.isnan(fleet.numbers) & years[:, None]):
            files.found.warn(
                "fleet-gaps",
                _(
                    "{name} lacks some numbers in {gaps}, so the sum is not known at those ages, "
                    "and has no number. If the fleet caught nothing, write 0 in its file.",
                    name=name,
                    gaps=spans(gaps),
                ),
            )


def _note_ages(files: FleetFiles, frame: Frame, catch: Catch) -> None:
    claim = next(one for one in files.claims if one.name == catch.names[0])
    own = claim.file.ages
    if lacking := set(frame.ages) - set(own):
        text = _(
            "{claim} has no column for age {lacking}, so that catch is taken as 0.",
            claim=claim.name,
            lacking=spans(lacking),
        )
        if own[-1] < frame.ages[-1]:
            text = sentences(
                text,
                _("If its last age includes older fish, set the plus group to {own}.", own=own[-1]),
            )
        files.found.warn("fleet-ages-differ", text)


def _join_weights(files: FleetFiles, frame: Frame, joined: Catch, added: Sequence[int]) -> None:
    """Weights of the whole catch are kept, and the fleets' serve for the years that they lack."""
    found, whole = files.found, files.of_all("catch_weight")
    own = files.of_fleets("catch_weight")
    weights, faults = frame.place(whole.file if whole else None)
    is_lacking = np.reshape(np.isnan(weights).all(axis=1), (-1, 1))
    if not own or (whole and not set(added) & set(frame.years_in(is_lacking))):
        if whole:
            _settle_on(found, whole)
        return
    own_faults = {at: cell for at, cell in joined.weight_faults.items() if is_lacking[at[0]]}
    rows = as_rows(np.where(is_lacking, joined.weights, weights), {**own_faults, **faults})
    _settle(found, [whole, *own] if whole else own, frame, rows)
    found.note(
        "info",
        "fleet-weights-averaged",
        _(
            "The catch weight in {years_in} is the mean of {names}, weighted by the numbers "
            "caught.",
            years_in=spans(frame.years_in(is_lacking)),
            names=listed((one.name for one in own), _MOST_NAMED),
        ),
    )
    if years := frame.years_in(joined.unweighed & is_lacking & ~np.isnan(joined.weights)):
        found.warn(
            "fleet-weights-missing",
            _(
                "In {years}, a fleet caught fish for which it gives no weight. They are taken to "
                "weigh the same as those of the other fleets.",
                years=spans(years),
            ),
        )


def _join_landings(files: FleetFiles, fleets: Sequence[Catch]) -> None:
    """One fleet's landings are no check on the whole catch, so they are summed or set aside."""
    found, names = files.found, [fleet.names[0] for fleet in fleets]
    added = replace(files, fleets=[one for one in files.fleets if one.name in names])
    own = added.of_fleets("landings")
    if whole := files.of_all("landings"):
        _settle_on(found, whole)
    elif len(own) == len(fleets) and not files.total:
        years = Frame.around([one.file for one in own]).years
        placed = [Frame(years, one.file.ages[:1]).place(one.file, 0.0)[0] for one in own]
        _settle(found, own, Frame(years, range(1)), as_rows(np.sum(placed, axis=0), {}))
    else:
        parts = files.of_fleets("landings")
        found.left_over += [one.name for one in parts]
        found.claims = [one for one in found.claims if one not in parts]


def _settle(found: FileSet, used: Sequence[Claim], frame: Frame, rows: list[Row]) -> None:
    notes = [note for claim in used for note in claim.file.text.notes]
    text = Text(" + ".join(claim.name for claim in used), (), notes)
    file = replace(used[0].file, text=text, years=frame.years, ages=frame.ages, rows=rows)
    found.claims = [claim for claim in found.claims if claim not in used]
    found.claims.append(replace(used[0], file=file, doubt=SETTLED))


def _settle_on(found: FileSet, claim: Claim) -> None:
    found.claims[found.claims.index(claim)] = replace(claim, doubt=SETTLED)
