"""What the user says a column is, the method takes it for."""

import random

import numpy as np
import pytest

from engine.core.errors import InputError
from engine.core.roles import role_choices, settings_following, shown_roles, with_role
from engine.core.slips import slip_notes
from engine.methods import all_methods, get_method
from engine.tables.checks import check_table
from engine.tables.edits import put_block
from engine.tables.roles.parts import following_parts
from engine.tables.table import Column, Table
from tests.engine.office.support import CATCH, CPUE, LINE, OTHER, SEINE, TRAWL, YEARS

PRODUCTION = get_method("production")
SERIES = PRODUCTION.tables[0]
COLUMNS = {"year": YEARS, "catch": CATCH, "Kob": TRAWL, "Yaboy": LINE, "JPN": CPUE, "x": OTHER / 99}
START = Table.of(COLUMNS, {"catch": "t", "Kob": "t", "Yaboy": "kg"})


def given(table, **roles):
    for name, role in roles.items():
        table = with_role(SERIES, table, name, role)
    return table


def roles_of(table, entries=None, method=PRODUCTION):
    shown = shown_roles(method, method.tables[0], table, entries or {})
    return dict(zip(table.names, (one.role for one in shown), strict=True))


def test_an_index_and_its_error_are_what_the_fit_uses():
    assert roles_of(START)["JPN"] == "guessed"
    table = given(START, JPN="index", x="error:JPN")
    assert list(roles_of(table).values())[2:] == ["unused", "unused", "index", "error:JPN"]
    plain = Table.of({"year": YEARS, "catch": CATCH, "cpue": CPUE, "se_cpue": OTHER / 99})
    ours, theirs = (PRODUCTION.fit({"series": one}, {"bootstrap": 0}) for one in (table, plain))
    assert ours.estimate("MSY").value == theirs.estimate("MSY").value


def test_a_displaced_catch_gets_its_own_name_back():
    table = given(given(START, Kob="catch"), Yaboy="catch")
    assert table["catch"].cells() == LINE.tolist()
    assert (table["Kob"].cells(), table["Kob"].role) == (TRAWL.tolist(), "unused")
    assert table["catch #2"].cells() == CATCH.tolist()


def test_a_sum_of_parts_follows_them_until_it_is_typed_over():
    table = given(START, catch="unused", Kob="part", Yaboy="part")
    assert table["catch"].numbers == pytest.approx(TRAWL + LINE / 1000)

    def edited(table, name, cell):
        block = [Column.of("", [cell])]
        return following_parts(table, put_block(table, 0, table.names.index(name), block))

    assert edited(table, "Kob", 0)["catch"].cell(0) == LINE[0] / 1000
    spoilt = check_table(get_method("standardize").table("totals"), edited(table, "Kob", "1O"))
    assert [note.code for note in slip_notes(spoilt, ())] == ["part-not-a-number"]
    assert edited(edited(table, "catch", 7), "Kob", 0)["catch"].cell(0) == 7
    assert given(table, Yaboy="unused")["catch"].cells() == TRAWL.tolist()


def test_parts_in_units_that_cannot_be_added_are_refused():
    table = Table.of({"year": YEARS, "A": TRAWL, "B": SEINE}, {"A": "t", "B": "boxes"})
    with pytest.raises(InputError, match="cannot be added"):
        given(table, A="part", B="part")


def test_columns_ticked_by_hand_follow_a_change_of_role_in_every_method_that_shares_the_table():
    settings = {"production": {"indices": ["Kob"]}, "state-space": {"indices": ["Kob", "x"]}}
    after = given(START, Kob="unused", JPN="index")
    followed = settings_following(all_methods(), "series", START, after, settings)
    assert followed == {
        "production": {"indices": ["JPN"]},
        "state-space": {"indices": ["JPN", "x"]},
    }


def test_an_unused_column_beside_the_ages_is_passed_over():
    spec = get_method("xsa").tables[0]
    table = Table.of({"year": YEARS, "1": TRAWL, "2": SEINE, "Boats": ["many"] * 12})
    assert check_table(spec, with_role(spec, table, "Boats", "unused")).other_names == ["1", "2"]


@pytest.mark.parametrize("name", ["production", "two-step", "standardize"])
@pytest.mark.parametrize("seed", range(15))
def test_any_role_that_is_offered_is_then_shown_and_no_number_is_lost(name, seed):
    method, chance, table, settings = get_method(name), random.Random(seed), START, {}
    spec = method.tables[0]
    for _ in range(8):
        position = chance.randrange(len(table.columns))
        shown = shown_roles(method, spec, table, settings.get(name, {}))
        offered = set(role_choices(spec, shown, position, table)) - {shown[position].role}
        role, column = chance.choice(sorted(offered)), table.columns[position]
        after = with_role(spec, table, column.name, role)
        settings = settings_following([method], spec.key, table, after, settings, [column.name])
        (moved,) = (one.name for one in after.columns if one.numbers is column.numbers)
        assert roles_of(after, settings.get(name), method)[moved] == role
        table = after
    held = [one.numbers for one in table.columns]
    assert all(any(np.array_equal(one.numbers, kept) for kept in held) for one in START.columns)
