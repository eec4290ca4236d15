"""Turns a model.cfg's matrices of keys into settings that name the data's fleets and ages."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from engine.core.errors import InputError, Place
from engine.core.groups import WHOLE, Cell, Grouping, Groups, Sheet
from engine.core.result import Note
from engine.core.settings import AUTO, values_for_display
from engine.files.sam import entries
from engine.files.sam.entries import KEYS, Configuration
from engine.files.sam.unsupported import not_followed
from engine.methods.age.common.data.grids import age_columns
from engine.methods.age.state_space import METHOD
from engine.methods.age.state_space import settings as own
from engine.methods.age.state_space.data.selection import survey_sheet
from engine.tables.checks import CheckedTable
from engine.tables.table import Table
from engine.text.message import _, plural
from engine.text.wording import joined, labelled, named_ages, quoted, spans

# What a model.cfg says nothing of stays as the user has it.
_UNTOUCHED = ("natural_mortality", "first_year", "start", "seed")
# The nearest that we have to SAM's total catch, landings and stock in numbers.
_NEAREST_KINDS = {3: "catch-weight", 4: "catch-weight", 6: "biomass"}


def settings_from(
    configuration: Configuration, tables: Mapping[str, Table]
) -> tuple[dict[str, Any], list[Note]]:
    """Raises InputError if it is faulty, or if its fleets or ages are not those of the tables."""
    if lacking := [name for name in ("catch", "surveys") if tables.get(name, Table()).is_empty]:
        cause = _(
            "these settings need the table “{table}”. Import the stock's data first, or together "
            "with them",
            table=METHOD.table(lacking[0]).title,
        )
        raise configuration.refusal("", cause)
    reader = _Reader(configuration, tables)
    settings = {one.name: one.default for one in METHOD.settings if one.name not in _UNTOUCHED}
    settings |= reader.choices()

    def offered() -> Mapping[str, Sheet]:
        return METHOD.sheets(tables, values_for_display(METHOD.settings, tables, settings))

    sheets = offered()
    for name, grouping in reader.groupings():
        setting = METHOD.setting(name)
        assert isinstance(setting, Groups)
        if sheet := sheets.get(name):
            grouping = {cell: one for cell, one in grouping.items() if cell in sheet.usual}
        settings[name] = setting.entry_for(grouping, sheet or Sheet({}))
        # These two decide which cells the later settings are offered.
        if setting in (own.SURVEYS_USED, own.F_STATES):
            sheets = offered()
    settings[own.NOT_FOLLOWED.name] = (
        sorted({*not_followed(configuration), *reader.differs}) or own.NONE
    )
    return settings, list(reader.notes())


def surveys_of(table: Table, with_left_out: bool = False) -> dict[str, list[int]]:
    """By name, in the table's order, each survey's ages. An index of biomass has WHOLE."""
    sheet = survey_sheet(_rows("surveys", table, with_left_out))
    surveys = {name: [age for row, age in sheet.usual if row == name] for name in sheet.rows}
    if mixed := [name for name, ages in surveys.items() if WHOLE in ages and len(ages) > 1]:
        raise InputError(
            _(
                "“{name}” has more than one kind of index, and SAM takes each as a fleet. Give "
                "each a name of its own in the table of surveys.",
                name=mixed[0],
            )
        )
    return surveys


def _rows(name: str, table: Table, with_left_out: bool = False) -> CheckedTable:
    """Unchecked, since faulty cells can be corrected after the import."""
    rows = np.flatnonzero(~table.blank_rows)
    kept = with_left_out | ~np.isin(rows, list(table.left_out))
    return CheckedTable(METHOD.table(name), table, rows[kept])


class _Reader:
    def __init__(self, configuration: Configuration, tables: Mapping[str, Table]) -> None:
        self._file = configuration
        self._caught = list(age_columns(_rows("catch", tables["catch"])))
        if not self._caught:
            raise self._mismatch(_("the catch has no ages"))
        self._ages = self._model_ages()
        self._surveys = self._matched_surveys(tables["surveys"])
        self._names = [own.CATCH, *self._surveys]
        flags = configuration.numbers("maxAgePlusGroup") or [1]
        if len(flags) > 1:
            flags = configuration.numbers("maxAgePlusGroup", len(self._names))
        self._is_plus = dict(zip(self._names, map(bool, flags), strict=False))
        codes = configuration.numbers("keyBiomassTreat", len(self._names))
        self._biomass_codes = dict(zip(self._names, codes, strict=False))
        self.differs: list[str] = []
        self._left_out = [cell for name in self._surveys for cell in self._unkeyed(name)]

    def choices(self) -> dict[str, Any]:
        file, ages, caught = self._file, self._ages, self._caught
        if ages[-1] < caught[-1] and not self._is_plus[own.CATCH]:
            raise self._mismatch(
                _(
                    "it ends at age {last} with no plus group, and the catch has ages {caught}. "
                    "Delete the older ages from the catch",
                    last=ages[-1],
                    caught=spans(caught),
                )
            )
        plus = "last" if ages[-1] == caught[-1] else ages[-1]
        flag = next(iter(file.numbers("corFlag", 1)), None)
        f_correlation = (word for word, code in entries.F_CORRELATIONS.items() if code == flag)
        years = self._scaled_years()
        kinds = {code: word for word, code in entries.BIOMASS_KINDS.items()} | _NEAREST_KINDS
        return {
            "first_age": AUTO if ages[0] == caught[0] else ages[0],
            "plus_group": plus if self._is_plus[own.CATCH] else "none",
            "fbar": "-".join(map(str, file.numbers("fbarRange", 2))) or AUTO,
            "f_correlation": next(f_correlation, own.F_CORRELATION.default),
            "scaled_years": f"{min(years)}-{max(years)}" if years else own.NONE,
            "correlations": self._correlations(),
            "survey_plus_groups": {
                name: "yes"
                for name, own_ages in self._surveys.items()
                if self._is_plus.get(name) and WHOLE < max(own_ages, default=WHOLE) < ages[-1]
            },
            "biomass_kinds": {
                name: kinds.get(self._biomass_codes.get(name, 0), AUTO)
                for name, own_ages in self._surveys.items()
                if own_ages == [WHOLE]
            },
        }

    def groupings(self) -> Iterator[tuple[str, Grouping]]:
        cells = [(name, age) for name, ages in self._surveys.items() for age in ages]
        yield "surveys_used", {cell: None if cell in self._left_out else 0 for cell in cells}
        f_states = self._keys(KEYS["f_states"], [own.CATCH])
        order = list(dict.fromkeys(key for key in f_states.values() if key is not None))
        if order != sorted(order):
            self.differs.append(KEYS["f_states"])
        yield "f_states", f_states
        for name in ("catchability", "power"):
            yield name, self._keys(KEYS[name], list(self._surveys))
        yield "observation_errors", _given(self._keys(KEYS["observation_errors"], self._names))
        yield "f_errors", _given(self._keys(KEYS["f_errors"], [own.CATCH]))
        process = self._file.numbers("keyVarLogN", len(self._ages))
        yield (
            "process_errors",
            {(own.STOCK, age): key for age, key in zip(self._ages, process, strict=False)},
        )
        yield "correlation_gaps", self._gaps()
        yield "catch_scales", self._scales()

    def notes(self) -> Iterator[Note]:
        name = self._file.name
        yield Note("info", "configuration-taken", _("The settings are those of {file}.", file=name))
        by_survey = {
            survey: [age for row, age in self._left_out if row == survey]
            for survey, __ in self._left_out
        }
        if by_survey:
            parts = (
                survey if ages == self._surveys[survey] else labelled(survey, named_ages(ages))
                for survey, ages in by_survey.items()
            )
            text = _(
                "{file} has no keys for some of the survey values, so they are left out: {parts}. "
                "Check that it belongs to these data.",
                file=name,
                parts=joined("; ", parts),
            )
            yield Note("warning", "configuration-narrower", text, Place(setting="surveys_used"))

    def _model_ages(self) -> list[int]:
        [first], [last] = (
            self._file.numbers(name, 1) or [usual]
            for name, usual in (("minAge", self._caught[0]), ("maxAge", self._caught[-1]))
        )
        if not self._caught[0] <= first < last <= self._caught[-1]:
            raise self._mismatch(
                _(
                    "it has ages {first}–{last}, and the catch has ages {caught}. If it is this "
                    "stock's, give the catch a column of zeros for each age that it lacks",
                    first=first,
                    last=last,
                    caught=spans(self._caught),
                )
            )
        return list(range(first, last + 1))

    def _matched_surveys(self, table: Table) -> dict[str, list[int]]:
        """SAM would also have read the surveys that are left out here."""
        file, width = self._file, len(self._ages)
        entry = next((name for name in KEYS.values() if file.words(name)), "")
        if not entry:
            return surveys_of(table)
        count, rest = divmod(len(file.words(entry)), width)
        if rest:
            raise file.refusal(
                entry, _("it needs {count} values in each row, one for each age", count=width)
            )
        if any(key >= 0 for key in file.numbers(KEYS["f_states"])[width:]):
            raise self._mismatch(
                _("it has several fishing fleets, and Leadline's model takes one total catch")
            )
        for surveys in (surveys_of(table, with_left_out=True), surveys_of(table)):
            if len(surveys) == count - 1:
                return surveys
        raise self._mismatch(
            plural(
                "it has rows for the catch and {count} survey, and the data have {found}: {names}. "
                "Use the survey file that it was made for",
                "it has rows for the catch and {count} surveys, and the data have {found}: "
                "{names}. Use the survey file that it was made for",
                count - 1,
                found=len(surveys),
                names=quoted(surveys),
            )
        )

    def _unkeyed(self, name: str) -> list[Cell]:
        """A survey's cells that the file does not use. R scripts often cut ages off the data."""
        ages, last = self._surveys[name], self._ages[-1]
        rows = self._file.matrix(KEYS["observation_errors"], len(self._names), len(self._ages))
        if not rows or not ages:
            return []
        keys = rows[self._names.index(name)]
        keyed = [age for age, key in zip(self._ages, keys, strict=True) if key >= 0]
        code = self._biomass_codes.get(name)
        if not keyed or (ages == [WHOLE] and (code or 0) > max(_NEAREST_KINDS)):
            return [(name, age) for age in ages]
        is_biomass = len(keyed) == 1 and ages == [WHOLE] if code is None else code >= 0
        is_cut_plus = self._is_plus.get(name) and keyed[-1] < min(ages[-1], last)
        is_wider = keyed[0] < ages[0] or keyed[-1] > ages[-1]
        if is_biomass != (ages == [WHOLE]) or (not is_biomass and (is_wider or is_cut_plus)):
            raise self._mismatch(
                _(
                    "its survey {number} is {expected}, and that of the data, “{name}”, is "
                    "{found}. Put the surveys in its order, with its ages",
                    number=self._names.index(name),
                    expected=_kind_words([WHOLE] if is_biomass else keyed),
                    name=name,
                    found=_kind_words(ages),
                )
            )
        if is_biomass:
            return []
        return [(name, age) for age in ages if age >= self._ages[0] and min(age, last) not in keyed]

    def _keys(self, entry: str, names: list[str], gaps: bool = False) -> dict[Cell, int | None]:
        """An index of biomass has its key in the first column."""
        ages = self._ages[:-1] if gaps else self._ages
        keys: dict[Cell, int | None] = {}
        for name, row in zip(
            self._names, self._file.matrix(entry, len(self._names), len(ages)), strict=False
        ):
            own_ages = [WHOLE] if self._surveys.get(name) == [WHOLE] else ages
            for age, key in zip(own_ages, row, strict=False):
                if name in names:
                    keys[name, age] = key if key >= 0 else None
        return keys

    def _correlations(self) -> dict[str, str]:
        codes = self._file.words("obsCorStruct", len(self._names))
        words = {code: word for word, code in entries.CORRELATIONS.items() if code != "ID"}
        return {
            name: words[code]
            for name, code in zip(self._names, codes, strict=False)
            if code in words
        }

    def _gaps(self) -> Grouping:
        names = [name for name, word in self._correlations().items() if word == "neighbours"]
        gaps, used = (
            self._keys("keyCorObs", names, gaps=True),
            _given(self._keys(KEYS["observation_errors"], names)),
        )
        if any(gaps.get((name, age)) is None and (name, age + 1) in used for name, age in used):
            self.differs.append("keyCorObs")
        return _given(gaps)

    def _scaled_years(self) -> list[int]:
        [count] = self._file.numbers("noScaledYears", 1) or [0]
        years = self._file.numbers("keyScaledYears", count) if count > 0 else []
        if count > 0 and not (years and self._file.words("keyParScaledYA")):
            cause = _("it needs the years in $keyScaledYears, and their keys in $keyParScaledYA")
            raise self._file.refusal("noScaledYears", cause)
        if not all(0 <= year <= min(years) + 300 for year in years):
            raise self._file.refusal("keyScaledYears", _("these are not the years of one stock"))
        return years

    def _scales(self) -> Grouping:
        if not (years := self._scaled_years()):
            return {}
        rows = dict(
            zip(
                years, self._file.matrix("keyParScaledYA", len(years), len(self._ages)), strict=True
            )
        )
        return {
            (str(year), age): rows[year][place] if year in rows and rows[year][place] >= 0 else None
            for year in range(min(years), max(years) + 1)
            for place, age in enumerate(self._ages)
        }

    def _mismatch(self, cause: str) -> InputError:
        return InputError(
            _("{file} does not match the data: {cause}.", file=self._file.name, cause=cause)
        )


def _given(keys: Grouping) -> Grouping:
    return {cell: key for cell, key in keys.items() if key is not None}


def _kind_words(ages: list[int]) -> str:
    return _("an index of biomass") if ages == [WHOLE] else _("for {ages}", ages=named_ages(ages))
