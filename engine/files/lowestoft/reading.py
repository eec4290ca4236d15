"""Reads a Lowestoft index file, folder or single file into the cohort methods' tables."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from engine.core.errors import InputError, Problem
from engine.core.result import Note, by_urgency
from engine.files.lowestoft import sets
from engine.files.lowestoft.claims import SETTLED, Claim, FileSet
from engine.files.lowestoft.finding import files_in, kind_of
from engine.files.lowestoft.fleets import join_fleets
from engine.files.lowestoft.quantities import IN_INDEX_ORDER, by_name
from engine.files.lowestoft.tuning_file import read_tuning_file
from engine.files.reading import Ambiguity, Reading, ReadOptions
from engine.tables.table import Table
from engine.text.message import _
from engine.text.wording import figure, joined, listed, sentences, titled

# The catch comes first, since a caller that wants one table takes the first.
_TABLES = [quantity.table for quantity in (*IN_INDEX_ORDER[1:], IN_INDEX_ORDER[0])]
_METHODS = ("state-space-age", "xsa", "separable-vpa")
# Our choice: more than sampling error explains, and far less than a wrong unit gives.
_TOLERATED_SUM_OF_PRODUCTS = 1.25


def recognises(path: Path) -> bool:
    if not path.is_dir():
        return bool(kind_of(path))
    files = files_in(path)
    has_own_catch = any(one.name.lower() == "catch.csv" and not kind_of(one) for one in files)
    return not has_own_catch and any(one.name.lower() == "cn.dat" or kind_of(one) for one in files)


def read(path: Path, options: ReadOptions) -> Reading:
    found = FileSet(options)
    try:
        return _read(found, path)
    except Ambiguity:
        raise
    except InputError as error:
        # What was skipped on the way is often the cause.
        own = (note for text in found.texts for note in text.notes)
        noticed = by_urgency((*found.notes, *_left_over(found, unused=_unusable(found)), *own))
        raise InputError([*error.problems, *(Problem(note.text) for note in noticed)]) from None


def _read(found: FileSet, path: Path) -> Reading:
    if path.is_dir():
        sets.from_folder(found, path)
    elif kind_of(path) == "index":
        sets.from_index(found, path)
    else:
        sets.from_single(found, path)
    join_fleets(found)
    chosen = _chosen(found)
    chosen |= _of_discards(found, chosen)
    tables = {name: claim.file.table(claim.quantity) for name, claim in chosen.items()}
    texts = {name: claim.file.text for name, claim in chosen.items()}
    if found.tuning:
        tables["surveys"], texts["surveys"] = read_tuning_file(found.tuning), found.tuning
    if not tables:
        raise InputError(
            _("{path}: none of its files holds a table that a method takes.", path=path.name)
        )
    notes = (
        *_set_notes(found, chosen),
        *found.notes,
        *_sum_of_products(tables),
        *(note for text in texts.values() for note in text.notes),
    )
    return Reading(
        tables,
        tuple(dict.fromkeys(notes)),
        methods=_METHODS if found.tuning else _METHODS[::-1],
        title=found.title,
        sources={name: text.name for name, text in texts.items()},
    )


def _chosen(found: FileSet) -> dict[str, Claim]:
    chosen = {}
    for table in _TABLES:
        claims = found.claims_to(table)
        if not claims:
            continue
        chosen[table] = best = min(claims, key=lambda claim: claim.doubt)
        rivals = listed(
            one.name
            for one in claims
            if one.doubt == best.doubt
            and one.file.table(best.quantity) != best.file.table(best.quantity)
        )
        text = _(
            "{best} is taken as {quantity}, but {rivals} could be that too.",
            best=best.name,
            quantity=best.quantity.title,
            rivals=rivals,
        )
        if rivals and table == "catch":
            remedy = _(
                "If they are fleets of one stock, name them cn_1.dat, cn_2.dat and so on, so that "
                "they are added together. If not, keep only the right one in the folder."
            )
            found.note("serious", "several-candidates", sentences(text, remedy))
        elif rivals:
            found.warn("several-candidates", text)
    return chosen


def _of_discards(found: FileSet, chosen: Mapping[str, Claim]) -> dict[str, Claim]:
    """The landed share and the landings' weights, where one fleet's whole catch has discards."""
    shares, catch = found.claims_to("landed_share"), chosen.get("catch")
    if len(shares) != 1:
        return {}
    if catch is not None:
        is_landings = by_name(catch.name).usual in ("ln", "lanum")
        by_age = shares[0].file.table(shares[0].quantity).columns[1:]
        if is_landings or catch.doubt == SETTLED or all((one.numbers == 1).all() for one in by_age):
            return {}
    weights = [one for one in found.claims if one.quantity.code == -2]
    if len(weights) == 1 and weights[0] not in chosen.values():
        return {"landed_share": shares[0], "landings_weight": weights[0]}
    return {"landed_share": shares[0]}


def _set_notes(found: FileSet, chosen: Mapping[str, Claim]) -> Iterator[Note]:
    taken = [
        _by_reason(
            reason,
            listed(
                _("{name} as {quantity}", name=one.name, quantity=one.quantity.title)
                for one in group
            ),
        )
        for reason in dict.fromkeys(claim.reason for claim in chosen.values())
        if (group := [claim for claim in chosen.values() if claim.reason == reason])
    ]
    if found.tuning:
        taken.append(_("{tuning} as surveys", tuning=found.tuning.name))
    text = _("Taken: {taken}.", taken=joined("; ", taken))
    if any(claim.quantity.unit for claim in chosen.values()):
        text = sentences(
            text, _("As is the custom, numbers are taken to be in thousands and weights in kg.")
        )
    yield Note("info", "files-taken", text)
    unused = [one for one in found.claims if one not in chosen.values()]
    yield from _left_over(found, unused)
    catch = chosen.get("catch")
    discards = [one.file.text.name for one in unused if one.quantity.code == 22]
    if catch and discards and 25 not in (catch.quantity.code, catch.file.code):
        yield Note(
            "warning",
            "discards-not-added",
            _(
                "The discards in {discards} are not added to {file}. If that holds only landings, "
                "the stock and its fishing mortality are underestimated.",
                discards=discards[0],
                file=catch.file.text.name,
            ),
        )


def _unusable(found: FileSet) -> list[Claim]:
    return [claim for claim in found.claims if not claim.quantity.table]


def _by_reason(reason: str, files: str) -> str:
    if reason == "place":
        return _("{files}, by place in the index", files=files)
    return (
        _("{files}, by code", files=files)
        if reason == "code"
        else _("{files}, by name", files=files)
    )


def _left_over(found: FileSet, unused: Sequence[Claim]) -> Iterator[Note]:
    if names := [titled(one.name, one.quantity.title) for one in unused] + found.left_over:
        yield Note("info", "files-left-over", _("Not used: {names}.", names=listed(names, most=16)))


def _sum_of_products(tables: Mapping[str, Table]) -> Iterator[Note]:
    """Numbers times weights should give the landings, which is a check on the units."""
    if not {"catch", "catch_weight", "landings"} <= set(tables):
        return
    catch, weight, landings = tables["catch"], tables["catch_weight"], tables["landings"]
    if catch.names != weight.names or not len(catch) == len(weight) == len(landings):
        return
    products = [catch[age].numbers * weight[age].numbers for age in catch.names[1:]]
    summed, declared = np.nansum(products, axis=0), landings["landings"].numbers
    known = (summed > 0) & (declared > 0)
    ratio = float(np.median(summed[known] / declared[known])) if known.any() else 1.0
    if max(ratio, 1 / ratio) > _TOLERATED_SUM_OF_PRODUCTS:
        yield Note(
            "warning",
            "sum-of-products",
            _(
                "Numbers times weights come to {ratio} times the landings. If numbers are not in "
                "thousands or weights not in kg, biomass is not in tonnes: correct the units.",
                ratio=figure(ratio),
            ),
        )
