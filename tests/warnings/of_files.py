"""Files and tables that are read with a warning."""

from datetime import date

import numpy as np

from engine.core.slips import slip_notes
from engine.files.reading import ReadOptions
from engine.files.sources import read, read_for
from engine.methods import get_method
from engine.tables.checks import check_table
from engine.tables.table import Column, Table
from tests.engine.files import test_sam
from tests.engine.files.lowestoft.samples import FLEET, ROWS, data_file, saved
from tests.engine.files.lowestoft.test_fleets import SEINE, TRAWL, put
from tests.engine.files.lowestoft.test_sets import FILES, NAMES
from tests.engine.files.tabular.support import HEADINGS, WORKBOOKS
from tests.engine.files.tabular.support import ROWS as PLAIN_ROWS
from tests.engine.files.test_aspic import FILE as ASPIC_FILE
from tests.engine.office import support as office
from tests.engine.office.test_series_forms import WARNINGS
from tests.warnings.area import Area

PLAIN = HEADINGS + PLAIN_ROWS


def imported(path, method="production", **options):
    return read_for(get_method(method), [("", path)], ReadOptions(**options))


def text_file(content, method="production", name="a.csv", **options):
    def trigger(folder, _):
        text = content if isinstance(content, str) else office.text_of(content)
        (folder / name).write_text(text, "utf-8")
        return imported(folder / name, method, **options)

    return trigger


def dressed(dress):
    rows = office.table("Year|Catch|CPUE", office.CATCH, office.CPUE)
    return lambda folder, _: imported(office.workbook(folder / "a.xlsx", {"S": rows}, dress))


def flagged(flag):
    years = [cell for year in office.YEARS for cell in (f"[{year}]", "S")]
    rows = [["Country (Name)", "ASFIS species (Name)", "Unit (Name)", *years]]
    for country, values, mark in (("Atlantis", office.TRAWL, "E"), ("Mu", [0] * 12, flag)):
        rows.append([country, "Ling", "Tonnes", *(one for v in values for one in (v, mark))])
    return text_file(rows)


TABULAR = Area(
    "files/tabular",
    text_file(PLAIN),
    {
        **{code: text_file(rows) for code, rows in WARNINGS.items()},
        "short-rows": text_file(PLAIN + "1994,9"),
        "possible-missing-code": text_file(PLAIN + "1994,-999,5\n"),
        "stray-numbers": text_file("year,catch,effort,note\n1990,12,5,10\n1991,13,12,\n"),
        "second-table": text_file(PLAIN + "\nboat,price,value\nA,1,2\n"),
        "rows-in-quotes": text_file(HEADINGS + '1990,"1,2\n1991,3,4\n1992,5",6\n'),
        "stray-cells": text_file(PLAIN + "\n" * 900 + ",7\n"),
        "totals-kept": text_file(
            "year,vessel,catch,effort\n2019,A,1,3\n2019,B,3,4\n2019,Total,9,9\n2020,B,5,5\n",
            "standardize",
        ),
        "thousands-mark": text_file(
            "year;catch\n1990;12,5\n1991;13.125\n1992;14,25\n",
            decimal=",",
        ),
        "mixed-decimal-marks": text_file(
            "year;catch\n1990;12,5\n1991;13.5\n1992;14,25\n", decimal=","
        ),
        "columns-skipped": text_file(
            "Series,1990,1991,1992,1993,Estimate for 1994\ncatch,5,6,7,8,9\neffort,1,2,3,2,1\n"
        ),
        "flagged-missing": flagged("..."),
        "settings-unused": text_file(ASPIC_FILE, "state-space", "a.inp"),
        "merged-amounts": dressed(
            lambda book, sheet: sheet.merge_range(1, 1, 2, 1, 9, book.add_format({"bold": True}))
        ),
        "hidden-rows": dressed(lambda _, sheet: sheet.set_row(3, options={"hidden": True})),
        "formulas-not-calculated": dressed(lambda _, sheet: sheet.write_formula(1, 1, "=5+4")),
        "error-cells": lambda *_: imported(WORKBOOKS / "office.xls", sheet="Errors"),
    },
    dict.fromkeys(
        ("merged-amounts", "hidden-rows", "formulas-not-calculated", "error-cells"), dressed(None)
    )
    | {"flagged-missing": flagged("E")},
)


def folder_with(text):
    def trigger(folder, _):
        (folder / "a.csv").write_text(PLAIN)
        (folder / "b.csv").write_text(text)
        return read(folder)

    return trigger


SOURCES = Area(
    "files/sources", folder_with(PLAIN), {"not-read": folder_with("year;catch\n1990;1,234\n")}
)


def aspic(text):
    return text_file(text, name="a.inp")


ASPIC = Area(
    "files/aspic",
    aspic(ASPIC_FILE),
    {
        "option-unsupported": aspic(ASPIC_FILE.replace("YLD", "EFT")),
        "catch-missing": aspic(ASPIC_FILE.replace("2003 40 30", "2003 40 -1")),
        "left-over": aspic(ASPIC_FILE + "2004 2300\n"),
    },
)


def jabba(headings="Year|LL|PS", catches=(office.TRAWL, office.SEINE), errors="Year|LL"):
    def trigger(folder, _):
        tables = {
            "catch": office.table(headings, *catches),
            "cpue": office.table("Year|LL|PS", office.CPUE, office.OTHER),
            "se": office.table(errors, *[office.CPUE / 30] * errors.count("|")),
        }
        for name, rows in tables.items():
            (folder / f"{name}.csv").write_text(office.text_of(rows), "utf-8")
        return read(folder)

    return trigger


JABBA = Area(
    "files/jabba",
    jabba(errors="Year|LL|PS"),
    {
        "se-unmatched": jabba(),
        "columns-skipped": jabba("Year|No|LL", (np.arange(1, 13), office.TRAWL)),
        "several-species": jabba("Year|Hake|Cod"),
        "catch-total": jabba("Year|LL|PS|Total", (office.TRAWL, office.SEINE, office.CATCH)),
    },
)


def lowestoft_set(index=None, **changes):
    def trigger(folder, _):
        for name, lines in (FILES | changes).items():
            saved(folder / f"{name}.dat", lines)
        return read(saved(folder / "index.txt", ["Cod", "1", *index]) if index else folder)

    return trigger


def fleets(opened="", index=(), **files):
    def trigger(folder, _):
        for name, rows in files.items():
            put(folder, f"{name}.dat", rows)
        if index:
            saved(folder / "index.txt", ["A stock", "1", *index])
        return read(folder / opened)

    return trigger


def survey(*fleet, count="101"):
    return lowestoft_set(survey=["Fleets", count, *fleet])


LOWESTOFT = Area(
    "files/lowestoft",
    lowestoft_set(NAMES),
    {
        "rows-missing": lowestoft_set(cn=data_file(ROWS[:3])),
        "rows-left-over": lowestoft_set(cn=data_file([*ROWS, "1 2 4"])),
        "columns-left-over": lowestoft_set(cn=data_file([f"{row} 7" for row in ROWS])),
        "values-missing": lowestoft_set(cn=data_file(["10 20", *ROWS[1:]])),
        "sum-of-products": lowestoft_set(cw=data_file(["1000"], layout=3)),
        "file-unread": lowestoft_set(cod_mo=["Maturity", "0 1 1"]),
        "file-unknown": lowestoft_set(extra=data_file(code=77)),
        "file-absent": lowestoft_set([*NAMES, "lost.dat"]),
        "file-not-in-index": lowestoft_set([name.replace("mo.dat", "****") for name in NAMES]),
        "tuning-not-in-index": lowestoft_set(NAMES[:-1]),
        "several-tuning-files": lowestoft_set(NAMES, acoustic=FILES["survey"]),
        "several-indices": lowestoft_set(one=["Cod", "1", *NAMES], two=["Cod", "1", *NAMES]),
        "out-of-place": lowestoft_set(
            [one.replace("sw", "cw_s") for one in NAMES], cw_s=FILES["sw"]
        ),
        "discards-not-added": lowestoft_set([*NAMES, "discards.dat"], discards=data_file(code=22)),
        "effort-missing": survey(*FLEET[:4], "0 10 20", *FLEET[5:]),
        "negative-as-missing": survey(*FLEET[:4], "2 -0.4 20", *FLEET[5:]),
        "no-effort": survey(*FLEET[:4], "10 20", "12 22", "14 24"),
        "fleet-count": survey(*FLEET, count="103"),
        "biomass-at-age": survey(*FLEET, "Trawl-biomass", *FLEET[1:], count="102"),
        "fleets-summed": fleets(cn_east=TRAWL, cn_west=SEINE),
        "several-candidates": fleets(cn_new=TRAWL, cn_old=SEINE),
        "fleet-repeated": fleets(cn18=TRAWL[:2], cn19=TRAWL),
        "fleets-alike": fleets(cn_00001=TRAWL, cn_00002=TRAWL),
        "total-among-fleets": fleets(cn_1=TRAWL, cn_2=SEINE, cn_3=TRAWL + SEINE),
        "total-differs": fleets(cn_1=TRAWL, cn_2=SEINE, cn=2 * TRAWL),
        "fleet-years-differ": fleets(cn_1=TRAWL[:2], cn_2=SEINE),
        "fleet-ages-differ": fleets(cn_1=TRAWL, cn_2=SEINE[:, :2]),
        "fleet-gaps": fleets(cn_1=TRAWL, cn_2=[[5, "NA", 0], *SEINE[1:]]),
        "fleet-weights-missing": fleets(cn_1=TRAWL, cn_2=SEINE, cw_1=TRAWL / 10),
        "one-fleet-of-several": fleets("cn_1.dat", cn_1=TRAWL, cn_2=SEINE),
        "fleet-not-in-index": fleets(
            index=["cn_1.dat", "cw_1.dat"], cn_1=TRAWL, cn_2=SEINE, cw_1=TRAWL
        ),
    },
)
LOWESTOFT.quiet.update(
    (code, fleets(cn_1=TRAWL, cn_2=SEINE, cw_1=TRAWL / 10, cw_2=TRAWL / 10))
    for code in LOWESTOFT.triggers
    if "fleet" in code or "total" in code
)

YEARS = np.arange(1991, 2021)
CATCH = 1000 + 20.0 * (YEARS % 7)


def slips(years=YEARS, catch=CATCH, parts=(), role=""):
    def trigger(*_):
        columns = [Column.of(f"part {place}", one) for place, one in enumerate(parts)]
        marked = (Column(one.name, one.numbers, one.texts, role="part") for one in columns)
        table = Table((Column.of("year", years), Column("catch", catch, role=role), *marked))
        spec = get_method("standardize").table("totals")
        return list(slip_notes(check_table(spec, table), ["year", "catch"]))

    return trigger


SLIPS = Area(
    "core/slips",
    slips(parts=[CATCH - 100, [100] * 30]),
    {
        "likely-slip": slips(catch=CATCH * np.where(YEARS == 2000, 10, 1)),
        "likely-unit-change": slips(catch=CATCH * np.where(YEARS < 2010, 1, 1000)),
        "future-year": slips([*YEARS[:-1], date.today().year + 9]),
        "stray-year": slips([1910, *YEARS[1:]]),
        "parts-differ": slips(parts=[CATCH - 100, [100] * 29 + [900]]),
        "part-not-a-number": slips(parts=[CATCH - 100, [100] * 29 + ["1O"]], role="sum"),
    },
)

SAM = Area(
    "files/sam",
    lambda folder, _: test_sam.reading(folder, is_chosen=False),
    {
        "configuration-unused": lambda folder, _: test_sam.reading(
            folder, is_chosen=False, maxAge="8"
        ),
        "configuration-narrower": lambda folder, _: test_sam.reading(folder, **test_sam.NARROWER),
    },
)

AREAS = [TABULAR, SOURCES, ASPIC, JABBA, LOWESTOFT, SAM, SLIPS]
