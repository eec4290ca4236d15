"""Writes the state-space age model's settings as a model.cfg, for SAM."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from engine.core.groups import WHOLE
from engine.core.method import Inputs
from engine.core.settings import AUTO, Settings
from engine.files.atomic import atomic_path
from engine.files.sam import entries
from engine.files.sam.entries import KEYS, NO_KEY
from engine.files.sam.reading import surveys_of
from engine.methods.age.common.data.grids import age_columns
from engine.methods.age.state_space import METHOD
from engine.methods.age.state_space import settings as own
from engine.methods.age.state_space.data.fleets import FleetData, load
from engine.methods.age.state_space.data.sheets import groupings_of, require_known_names
from engine.tables.table import Table
from engine.text.message import _, plain, verbatim
from engine.text.wording import listed

Rows = Sequence[Sequence[object]]


def write(path: Path, tables: Mapping[str, Table], settings: Settings) -> str:
    """Gives a sentence on what the file cannot hold, or "". Raises InputError."""
    inputs, values = METHOD.prepare(tables, settings)
    data = load(inputs, values)
    require_known_names(inputs, data, values)
    names = [own.CATCH, *surveys_of(tables["surveys"])]
    remark = _left_to_r(inputs, values, data)
    lines = [
        verbatim("# Settings for SAM, written by Leadline. Matrices have a row for each fleet:")
    ]
    lines += [f"#   {' '.join(name.split())}" for name in names]
    lines += [f"# {plain(remark)}"] if remark else []
    for name, rows in _entries(data, values, names):
        lines += ["", f"${name}", *("".join(f" {cell!s:>3}" for cell in row) for row in rows)]
    with atomic_path(path) as temporary:
        temporary.write_bytes("\n".join([*lines, ""]).encode())
    return remark


def _entries(data: FleetData, settings: Settings, names: list[str]) -> Iterator[tuple[str, Rows]]:
    cohort, groupings = data.cohort, groupings_of(data, settings)
    ages, fleets = cohort.ages.tolist(), {fleet.name: fleet for fleet in data.fleets}

    def keys(name: str, rows: Sequence[str], columns: Sequence[int] = ages) -> Rows:
        grouping = groupings[name]

        def key(row: str, age: int) -> int:
            found = grouping.get((row, age), grouping.get((row, WHOLE)) if age == ages[0] else None)
            return NO_KEY if found is None else found

        return [[key(row, age) for age in columns] for row in rows]

    used = [fleets.get(name) for name in names]
    is_plus = (
        one and (one.is_plus or (cohort.plus_group and one.ages[-1] == ages[-1]))
        for one in used[1:]
    )
    years = list(
        dict.fromkeys(
            row for (row, __), key in groupings["catch_scales"].items() if key is not None
        )
    )
    yield "minAge", [ages[:1]]
    yield "maxAge", [ages[-1:]]
    yield "maxAgePlusGroup", [[int(bool(one)) for one in (cohort.plus_group, *is_plus)]]
    yield "corFlag", [[entries.F_CORRELATIONS[settings["f_correlation"]]]]
    for name, entry in KEYS.items():
        yield entry, keys(name, names)
    yield "keyVarLogN", keys("process_errors", [own.STOCK])
    structures = (entries.CORRELATIONS[one.correlation if one else "independent"] for one in used)
    yield "obsCorStruct", [[f'"{code}"' for code in structures]]
    gaps = keys("correlation_gaps", names, ages[:-1])
    yield "keyCorObs", [["NA" if key == NO_KEY else key for key in row] for row in gaps]
    yield "stockRecruitmentModelCode", [[0]]
    yield "noScaledYears", [[len(years)]]
    yield "keyScaledYears", [years]
    yield "keyParScaledYA", keys("catch_scales", years)
    yield "fbarRange", [cohort.fbar_ages]
    yield (
        "keyBiomassTreat",
        [[entries.BIOMASS_KINDS.get(one.kind if one else "", NO_KEY) for one in used]],
    )
    yield "obsLikelihoodFlag", [['"LN"'] * len(names)]
    yield "fixVarToWeight", [[0]]


def _left_to_r(inputs: Inputs, settings: Settings, data: FleetData) -> str:
    ages, caught = data.cohort.ages, list(age_columns(inputs["catch"]))
    labels = [
        one.label
        for one in (own.FIRST_YEAR, own.FIRST_AGE, own.SURVEYS_USED)
        if settings[one.name] != AUTO
    ]
    if ages[-1] < caught[-1]:
        labels.append(METHOD.setting("plus_group").label)
    if not isinstance(settings["natural_mortality"], str):
        labels.append(METHOD.setting("natural_mortality").label)
    if not labels:
        return ""
    return _(
        "SAM takes some settings from its data and not from this file. Change the data in R to "
        "follow these: {settings}.",
        settings=listed(labels),
    )
