"""Lines the three tables up by year, refusing what cannot be used and noting what is filled in."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from engine.core.arrays import Floats, Ints, Mask
from engine.core.errors import InputError, Place
from engine.core.method import Inputs
from engine.core.result import Level, Note
from engine.core.settings import AUTO, Settings
from engine.methods.pelagic.data import units
from engine.methods.pelagic.data.arrays import Data, Series
from engine.methods.pelagic.data.spec import PROPORTION, RECRUIT_SURVEY, ages_named, optional
from engine.methods.pelagic.settings import LEAD_IN, PLUS_GROUP
from engine.tables.checks import CheckedTable
from engine.tables.spec import NOT_NEGATIVE, POSITIVE, Range
from engine.tables.table import Table
from engine.text.message import _, plural
from engine.text.wording import exact, figure, in_full, listed, spans

FEWEST_SURVEYS = 4
_HIGHEST_CV = 3


def load(inputs: Inputs, settings: Settings) -> tuple[Data, list[Note]]:
    loader = _Loader(inputs, settings)
    data = loader.data()
    return data, [*loader.notes, *loader.fills.notes()]


class _Fills:
    """The blanks that were filled in. Columns that were filled alike share one note."""

    def __init__(self) -> None:
        self._places: dict[tuple[Level, str, str, str], list[Place]] = defaultdict(list)

    def add(self, level: Level, title: str, years: Ints, how: str, place: Place) -> None:
        self._places[level, title, spans(years.tolist()), how].append(place)

    def notes(self) -> Iterator[Note]:
        for (level, title, years, how), places in self._places.items():
            columns = listed((place.column for place in places), joint="or")
            text = _(
                "{title}: there is no {columns} for {years}, so the fit uses {how}.",
                title=title,
                columns=columns,
                years=years,
                how=how,
            )
            yield Note(level, "filled-in", text, places[0])


class _Loader:
    def __init__(self, inputs: Inputs, settings: Settings) -> None:
        self.notes: list[Note] = []
        self.fills = _Fills()
        self.settings = settings
        self.catch, self.spawners = inputs["catch"], inputs["spawner_survey"]
        no_survey = CheckedTable(RECRUIT_SURVEY, Table(), np.empty(0, int))
        self.recruits = inputs.get("recruit_survey", no_survey)
        self.proportion = (*settings["proportion"], "")[0]
        counted_in = units.Measured(self.catch, "age_0")
        if not counted_in.unit and self.recruits.unit("recruits"):
            counted_in = units.Measured(self.recruits, "recruits")
        weight, biomass = (units.Measured(self.spawners, one) for one in ("weight_1", "biomass"))
        self.number_unit, self.biomass_unit = counted_in.unit, biomass.unit
        self.to_biomass = units.weight_factor(counted_in, weight, biomass)
        self.notes += units.assumption_notes((counted_in, weight, biomass))
        self._check_years()
        self.plus_group = self._plus_group()
        surveyed = np.isfinite([self.spawners[name] for name in self._adult_columns()]).any(axis=0)
        self.first_survey_year = int(self.spawners.years[surveyed][0])
        self.years = np.arange(self.catch.years[0] - self._lead_in(), self.catch.years[-1] + 1)

    def data(self) -> Data:
        catch, weights = self._catch(), self._weights()
        surveys = {
            "spawner": self._survey(self.spawners, "biomass", "cv", self.biomass_unit),
            "egg": self._survey(self.spawners, "egg_biomass", "egg_cv", self.biomass_unit),
            "recruit": self._survey(self.recruits, "recruits", "cv", self.number_unit),
            "proportion": self._proportions(),
        }
        catch_time = self._catch_time()
        return Data(
            years=self.years,
            catch=catch,
            catch_time=catch_time,
            catch_weights=self._catch_weights(catch, catch_time, weights),
            catch_rows=self._rows(self.catch),
            weights=weights,
            first_survey=self.first_survey_year - int(self.years[0]),
            surveys=surveys,
            recruit_time=self._recruit_time(surveys["recruit"].seen),
            catch_before=self._catch_before(surveys["recruit"].seen, catch[:, 0]),
            number_unit=self.number_unit,
            biomass_unit=self.biomass_unit,
        )

    def _adult_columns(self) -> tuple[str, ...]:
        return "biomass", "egg_biomass", self.proportion

    def _check_years(self) -> None:
        first, last = self.catch.years[[0, -1]]
        cause = _(
            "the years do not line up with the catches, which cover {first}–{last}. Every survey "
            "year needs its catch. Check the years, add the catches, or leave the rows out",
            first=first,
            last=last,
        )
        problems = [
            table.problem(cause, outside, "year")
            for table in (self.spawners, self.recruits)
            if (outside := (table.years < first) | (table.years > last)).any()
        ]
        if problems:
            raise InputError(problems)
        if (count := int(np.isfinite(self.spawners["biomass"]).sum())) < FEWEST_SURVEYS:
            cause = plural(
                "it has {count:,} value, and at least {fewest_surveys} are needed",
                "it has {count:,} values, and at least {fewest_surveys} are needed",
                count,
                fewest_surveys=FEWEST_SURVEYS,
            )
            raise InputError(self.spawners.problem(cause, column="biomass"))

    def _plus_group(self) -> int:
        if self.settings["plus_group"] != AUTO:
            return int(self.settings["plus_group"])
        oldest = max(self._ages(self.spawners, "weight"))
        if oldest > PLUS_GROUP.valid.high:
            cause = _(
                "this method takes ages up to {valid_high}",
                valid_high=in_full(PLUS_GROUP.valid.high),
            )
            raise InputError(self.spawners.problem(cause, column=f"weight_{oldest}"))
        return oldest

    def _lead_in(self) -> int:
        """The stock starts empty, so it needs some years to build up before it is surveyed."""
        years_before = self.first_survey_year - int(self.catch.years[0])
        wanted = max(self.plus_group - 1 - years_before, 0)
        ages = self._ages(self.catch, "age")
        too_old = [
            age - int(np.argmax(caught))
            for age in ages
            if (caught := self.catch[f"age_{age}"] > 0).any()
        ]
        needed = max(1 - years_before, *too_old, 0)
        lead_in = self.settings["lead_in_years"]
        if lead_in == AUTO:
            lead_in = max(needed, wanted) if needed else 0
        elif lead_in < needed:
            raise LEAD_IN.refusal(
                _(
                    "the stock starts empty, and could not supply the first catches or be "
                    "surveyed so soon. Give at least {needed}",
                    needed=needed,
                )
            )
        place = Place(setting=LEAD_IN.name)
        if lead_in:
            text = plural(
                "The model stock starts empty, so it was given {count:,} year with no catch in "
                "which to build up before {first_year}. The first few recruitments are poorly "
                "known.",
                "The model stock starts empty, so it was given {count:,} years with no catch in "
                "which to build up before {first_year}. The first few recruitments are poorly "
                "known.",
                lead_in,
                first_year=self.catch.years[0],
            )
            self.notes.append(Note("info", "lead-in", text, place))
        if lead_in < wanted:
            text = _(
                "The model stock starts empty, and still lacks its oldest ages at the first "
                "survey in {first_survey_year}. That distorts the early years. Add earlier "
                "catches, or set “{lead_in}” to {wanted}.",
                first_survey_year=self.first_survey_year,
                lead_in=LEAD_IN.label,
                wanted=wanted,
            )
            self.notes.append(Note("warning", "short-lead-in", text, place))
        return int(lead_in)

    def _catch(self) -> Floats:
        catch = np.zeros((len(self.years), self.plus_group))
        for age in self._ages(self.catch, "age"):
            name = f"age_{age}"
            numbers = self._column(self.catch, name, NOT_NEGATIVE, self.number_unit)
            if age < self.plus_group:
                catch[:, age] = np.nan_to_num(numbers)
                first_possible = max(self.catch.years[0], self.years[0] + age)
                blank = np.isnan(numbers) & (self.years >= first_possible)
                self._filled(self.catch, name, blank, _("a catch of zero"), "warning")
            elif (numbers > 0).any():
                cause = _(
                    "the model takes no catch from the plus group, which starts at age "
                    "{plus_group}. Set “{setting}” to {age} or more",
                    plus_group=self.plus_group,
                    setting=PLUS_GROUP.label,
                    age=age + 1,
                )
                raise InputError(self.catch.problem(cause, self.catch[name] > 0, name))
        return catch

    def _catch_time(self) -> Floats:
        times = []
        for name in ("months_to_age_0_catch", "months_to_age_1_catch"):
            months = self._spread(self.catch, self.catch[name])
            if name in self.catch:
                blank = np.isnan(months) & (self.years >= self.catch.years[0])
                self._filled(self.catch, name, blank, exact(self.settings[name]))
            times.append(np.where(np.isnan(months), self.settings[name], months) / 12)
        return np.column_stack(times)[:, np.minimum(np.arange(self.plus_group), 1)]

    def _weights(self) -> Floats:
        columns: list[Floats] = []
        surveyed = self.years >= self.first_survey_year
        for age in range(1, self.plus_group + 1):
            name = f"weight_{age}"
            weights = self._weight_column(self.spawners, name)
            if np.isfinite(weights).any():
                blank = np.isnan(weights)
                self._filled(
                    self.spawners, name, blank & surveyed, _("the mean of the other years")
                )
                columns.append(np.where(blank, np.nanmean(weights), weights))
            elif columns:
                self._filled(self.spawners, name, surveyed, _("the weights of the age before"))
                columns.append(columns[-1])
            else:
                raise InputError(self.spawners.problem(_("its values are needed"), column=name))
        return np.column_stack(columns)

    def _catch_weights(self, catch: Floats, time: Floats, stock_weights: Floats) -> Floats:
        """Without weights in the catch, fish are taken to grow evenly between birthdays."""
        before = np.pad(stock_weights[:, :-1], ((0, 0), (1, 0)))
        weights = before + np.maximum(time, 0.1) * (stock_weights - before)
        for age in range(self.plus_group):
            name = f"weight_{age}"
            given = self._weight_column(self.catch, name)
            blank = np.isnan(given)
            if not blank.all():
                weights[:, age] = np.where(blank, np.nanmean(given), given)
                caught = catch[:, age] > 0
                self._filled(self.catch, name, blank & caught, _("the mean of the other years"))
            elif catch[:, age].any():
                how = _(
                    "a guess from the survey's weights. The stock's size is not affected, but "
                    "every catch by weight is, and so is the advice. Add the weights"
                )
                self._filled(self.catch, name, self.years >= self.catch.years[0], how, "warning")
        return weights

    def _weight_column(self, table: CheckedTable, name: str) -> Floats:
        return self._column(table, name, POSITIVE, self.spawners.unit("weight_1")) * self.to_biomass

    def _survey(self, table: CheckedTable, name: str, cv_name: str, unit: str) -> Series:
        value = self._column(table, name, POSITIVE, unit)
        cv = self._spread(table, table[cv_name]) / (100 if table.unit(cv_name) == "%" else 1)
        if (too_high := cv > _HIGHEST_CV).any():
            cause = _(
                "a CV above {highest_cv} is not credible. Write a CV of 20% as 0.2",
                highest_cv=_HIGHEST_CV,
            )
            raise InputError(table.problem(cause, self._positions(table, too_high), cv_name))
        if (blank := np.isfinite(value) & np.isnan(cv)).any():
            if np.isnan(cv).all():
                cause = _(
                    "there are no CVs for the values in {name}. Give one for each, such as 0.2",
                    name=name,
                )
                raise InputError(table.problem(cause, column=cv_name))
            cv[blank] = np.nanmax(cv)
            self._filled(
                table, cv_name, blank, _("the highest CV, {cv}", cv=figure(cv[blank][0], 2))
            )
        return Series(value, cv, table.spec.name, name, self._rows(table))

    def _proportions(self) -> Series:
        table, name = self.spawners, self.proportion
        value = self._column(table, name, PROPORTION)
        return Series(value, np.zeros_like(value), table.spec.name, name, self._rows(table))

    def _recruit_time(self, seen: Mask) -> Floats:
        table, name = self.recruits, "months_after_may"
        after = self._spread(table, table[name])
        usual = float(np.nanmean(after)) if name in table else 0.0
        self._filled(table, name, np.isnan(after) & seen, figure(usual, 2))
        months = self.settings["months_to_recruit_survey"] + np.where(np.isnan(after), usual, after)
        if (outside := seen & ((months < 0) | (months > 12))).any():
            cause = _(
                "this puts the survey outside the recruits' first year. Check it against the "
                "setting “Months to recruit survey”"
            )
            raise InputError(table.problem(cause, self._positions(table, outside), name))
        return np.clip(months, 0, 12) / 12

    def _catch_before(self, seen: Mask, catch: Floats) -> Floats:
        table, name = self.recruits, "catch_before"
        before = self._column(table, name, NOT_NEGATIVE, self.number_unit)
        given = np.isfinite(before) & seen
        share = min(before[given].sum() / catch[given].sum(), 1) if catch[given].any() else 0.0
        how = _("{share:.0%} of the year's catch of recruits", share=share)
        self._filled(table, name, ~given & seen, how)
        if (excess := given & (before > 1.001 * catch)).any():
            cause = _(
                "more recruits were caught before the survey than in the whole year. One of the "
                "two is wrong, and so are the recruitments. Check them and their units"
            )
            problem = table.problem(cause, self._positions(table, excess), name)
            self.notes.append(Note("warning", "catches-disagree", problem.text, problem.place))
        return np.where(given, before, share * catch) * seen

    def _column(self, table: CheckedTable, name: str, valid: Range, unit: str = "") -> Floats:
        """By model year. Checks the columns that the table does not declare, such as age_2."""
        if name not in table:
            return np.full(len(self.years), np.nan)
        spec, column = optional(name, "", valid), table.column(name)
        if faulty := np.flatnonzero(spec.faults(column)).tolist():
            raise InputError([table.problem(spec.fault(column, at), [at], name) for at in faulty])
        return self._spread(table, table[name]) * units.factor(table, name, unit)

    def _spread(self, table: CheckedTable, values: Floats) -> Floats:
        by_year = np.full(len(self.years), np.nan)
        by_year[table.years - self.years[0]] = values
        return by_year

    def _rows(self, table: CheckedTable) -> Ints:
        return np.nan_to_num(self._spread(table, 1.0 * table.rows), nan=-1).astype(int)

    def _positions(self, table: CheckedTable, in_years: Mask) -> Mask:
        return in_years[table.years - self.years[0]]

    @staticmethod
    def _ages(table: CheckedTable, prefix: str) -> list[int]:
        return ages_named(prefix, (name for name in table.source.names if name in table))

    def _filled(
        self, table: CheckedTable, name: str, blank: Mask, how: str, level: Level = "info"
    ) -> None:
        if blank.any():
            place = table.place(self._positions(table, blank), name)
            self.fills.add(level, table.spec.title, self.years[blank], how, place)


def index_series(inputs: Inputs, settings: Settings) -> Table:
    data = load(inputs, settings)[0]
    survey = data.surveys["spawner"]
    columns = {
        "year": data.years,
        "catch": np.where(data.catch_rows >= 0, data.landings, np.nan),
        "spawner_survey": np.where(survey.seen, survey.value, np.nan),
    }
    return Table.of(columns, {"catch": data.biomass_unit})
