import pytest

from engine.core.errors import InputError
from engine.core.settings import Choice, Columns, Flag, Number, Numbers, PerColumn, Span, with_entry
from engine.methods import all_methods
from engine.tables.spec import POSITIVE, Range
from engine.tables.table import Table

COMMON = {"name": "x", "label": "Growth", "help": ""}
NUMBER = Number(**COMMON, default=0.5, valid=POSITIVE, words={"estimate": "Estimate it"})
COUNT = Number(**COMMON, default=1, valid=Range(0, 9, whole=True))
PAIR = Numbers(**COMMON, default="0.1,0.2", parts=("low", "high"))
SPAN = Span(**COMMON, default="2-6")
FLAG = Flag(**COMMON, default=False)
CHOICE = Choice(**COMMON, default="fox", words={"fox": "Fox"})
PER_COLUMN = PerColumn(**COMMON, of="y", each=NUMBER)


@pytest.mark.parametrize(
    ("setting", "entry", "value"),
    [
        (NUMBER, " 0.25 ", 0.25),
        (NUMBER, "Estimate", "estimate"),
        (PAIR, "1, 2", (1, 2)),
        (SPAN, "3 to 7", (3, 7)),
        (SPAN, 4, (4, 4)),
        (FLAG, "Yes", True),
        (PER_COLUMN, "a:2, b:estimate", {"a": 2, "b": "estimate"}),
    ],
)
def test_entries_are_parsed(setting, entry, value):
    assert setting.parse(entry) == value


@pytest.mark.parametrize(
    ("setting", "entry"),
    [
        *((NUMBER, entry) for entry in (0, "nan", "inf", "0,25", True, None)),
        (COUNT, 1.5),
        (PAIR, "1"),
        (SPAN, "7-3"),
        (FLAG, "perhaps"),
        (CHOICE, "wolf"),
        (PER_COLUMN, "a:-1"),
    ],
)
def test_a_bad_entry_is_refused_by_its_label(setting, entry):
    with pytest.raises(InputError, match="Setting “Growth”") as raised:
        setting.parse(entry)
    assert raised.value.problems[0].place.setting == "x"


@pytest.mark.parametrize("decimal", ".,")
@pytest.mark.parametrize(("setting", "entry"), [(NUMBER, 0.25), (PAIR, (0.5, 12.5)), (SPAN, "2-6")])
def test_what_a_form_shows_reads_back_the_same(setting, entry, decimal):
    typed = setting.as_typed(entry, decimal)
    assert setting.parse(setting.from_typed(typed, decimal)) == setting.parse(entry)


def test_only_what_differs_from_the_default_is_kept_even_if_invalid():
    assert with_entry({"x": 2}, NUMBER, "0.50") == {}
    assert with_entry({}, NUMBER, "much") == {"x": "much"}


def test_columns_match_in_any_case_and_an_unknown_one_is_refused():
    setting = Columns(**COMMON, table="t", offered=lambda t: t.names, guess=lambda t, _: ["area"])
    table = Table.of({"area": [1], "Month": [2]})
    assert setting.resolve("auto", table, {}) == ("area",)
    assert setting.resolve(setting.parse("month"), table, {}) == ("Month",)
    with pytest.raises(InputError, match="Choose from “area” or “Month”"):
        setting.resolve(("gear",), table, {})


@pytest.mark.parametrize("method", all_methods(), ids=lambda method: method.name)
def test_every_declared_setting_is_sound(method):
    names = [setting.name for setting in method.settings]
    assert len(set(names)) == len(names)
    for setting in method.settings:
        assert setting.help
        assert "_" not in setting.label + setting.describe(setting.parse(setting.default))
        assert setting.shown_when is None or setting.shown_when[0] in names
