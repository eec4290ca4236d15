"""Tables by age, indices and logbooks, as the methods get them."""

import pytest

from engine.core.errors import InputError

BY_AGE = {"year": [1990, 1991], "1": [1, 4], "2": [2, 5], "3": [3, 6]}
WIDE = "\n1990,1,2,3\n1991,4,5,6\n"
LONG = "\n1990,1,1\n1990,2,2\n1990,3,3\n1991,1,4\n1991,2,5\n1991,3,6\n"
LAYOUTS = {
    "prefixes": "Year,age_1,Age 2,X3" + WIDE,
    "groups": "Year,1-group,2 wr,Age group 3" + WIDE,
    "readers of scales": "Year,1+,2+,3+" + WIDE,
    "corner": "Year\\Age,1,2,3" + WIDE,
    "age in the corner": "Age,1,2,3" + WIDE,
    "no corner": ",1,2,3" + WIDE,
    "merged heading": "Year,Age,,\n,1,2,3" + WIDE,
    "totals and remarks": "Year,1,2,3,Total,By\n1990,1,2,3,6,JM\n1991,4,5,6,15,\nTotal,5,7,9,21,\n",
    "ages down": "Age,1991,1990\n1,4,1\n2,5,2\n3,6,3\nTotal,15,6\n",
    "Lowestoft print": "YEAR,1990,1991\nAGE\n1,1,4\n2,2,5\n3,3,6\nTOTALNUM,6,15\nTONSLAND,7,8\n",
    "long": "Año,Edad,Número" + LONG,
    "long, each year once": "year,age,n" + LONG.replace("1990,2", ",2").replace("1991,3", ",3"),
    "long, with totals": "year,age,n" + LONG + "1991,Total,15\n",
    "long, from FLR": "year,age,data,iter" + LONG.replace("\n", ",1\n")[2:],
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts_by_age(imported, text):
    result = imported(text, "xsa")
    assert result.cells == BY_AGE
    assert not result.reading.settings


@pytest.mark.parametrize("heading", ["3+", "age_3plus", "X3.", "+gp", ">=3"])
def test_a_plus_group_sets_the_method(imported, heading):
    result = imported(f"year,1,2,{heading}{WIDE}", "xsa")
    assert (result.cells, result.reading.settings) == (BY_AGE, {"plus_group": "last"})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("year,1,2+,3" + WIDE, "“2\\+” is a plus group, but there are older ages"),
        ("year,1,age 1,2" + WIDE, "age 1 has two columns"),
        ("year,age,n" + LONG + "1991,3,9\n", "age 3 is given more than once for year 1991"),
        ("year,age,males,females\n1990,1,2,3\n", "which column holds the values"),
    ],
)
def test_ages_in_doubt_are_refused(imported, text, cause):
    with pytest.raises(InputError, match=cause):
        imported(text, "xsa")


def test_a_row_that_a_long_table_lacks_is_no_zero(imported):
    assert imported("year,age,n" + LONG.replace("1990,2,2\n", ""), "xsa").cells["2"] == [None, 5]


@pytest.mark.parametrize(
    "text", ["age,maturity\n1,0\n2,50%\n".replace(",0", ",0%"), "Age,1,2\nMat,0,0.5"]
)
def test_one_row_for_all_years(imported, text):
    assert imported(text, "xsa", "maturity").cells == {"1": [0], "2": [0.5]}


def test_a_survey_named_once_keeps_its_rows(imported):
    text = "Fleet,Year,1,2\nQ1,1990,1,2\n,1991,1,2\nQ3,1990,1,2\n,1991,1,2\n"
    assert imported(text, "xsa", "surveys").cells["survey"] == ["Q1", "Q1", "Q3", "Q3"]


@pytest.mark.parametrize(
    "headings",
    [
        "LL,se_LL,Survey,SE survey",
        "LL,SE,Survey,SE",
        "LL,LL (SE),Survey,Survey s.e.",
        "LL,CV,Survey,CV_Survey",
    ],
)
def test_standard_errors_find_their_indices(imported, headings):
    result = imported(f"Year,Catch,{headings}\n1990,9,1.5,0.2,3.5,0.3\n", "production")
    assert list(result.cells) == ["year", "catch", "LL", "se_LL", "Survey", "se_Survey"]
    assert not result.warnings


def test_a_cv_gives_way_to_a_standard_error(imported):
    result = imported("year,catch,LL,LL CV,LL SE\n1990,9,1.5,0.2,0.3\n", "production")
    assert result.cells["se_LL"] == [0.3]


def test_effort_follows_from_cpue_only_for_a_method_that_needs_it(imported):
    text = "Yr,Landings,CPUE\n1990,100,4\n1991,90,0\n"
    result = imported(text)
    assert result.cells["effort"] == [25, None]
    assert "effort-derived" in result.notes
    assert "effort" not in imported(text, "production").cells


def test_a_catch_rate_is_not_the_catch(imported):
    text = "Year,Catch (kg/day),Landings (t/year),Effort\n1990,1,2,3\n"
    assert imported(text).cells["catch"] == [2]


def test_the_user_matches_a_column(imported):
    text = "year,catch,All gears (t),effort\n1990,1,2,3\n"
    result = imported(text, columns={"catch": "all gears"})
    assert (result.cells["catch"], result.cells["catch #2"]) == ([2], [1])
    with pytest.raises(InputError, match="no column “trawl”"):
        imported(text, columns={"catch": "trawl"})


def test_a_logbook(imported):
    text = (
        "Fecha;Barco;Flag;Rectangle;Captura (kg);Horas\n"
        "03/01/2019;María;NA;37E5;1.200,5;3,5\n14/02/2019;007;ZA;37F1;0;4\n;;;;1.200,5;7,5\n"
    )
    assert imported(text.replace(";;;;", "Total;;;;"), "standardize").cells == {
        "date": ["2019-01-03", "2019-02-14"],
        "Barco": ["María", "007"],
        "Flag": ["NA", "ZA"],
        "Rectangle": ["37E5", "37F1"],
        "catch": [1200.5, 0],
        "effort": [3.5, 4],
    }


def test_dates_in_doubt_stay_as_typed(imported):
    result = imported("date,catch,effort\n03/01/2019,1,1\n04/02/2019,1,1\n", "standardize")
    assert result.cells["date"] == ["03/01/2019", "04/02/2019"]


def test_subtotals_go_only_if_they_add_up(imported):
    text = "year,vessel,catch,effort\n2019,Max,1,3\n2019,B,3,4\n2019,Total,4,7\n2020,B,5,5\n"
    assert imported(text, "standardize").cells["vessel"] == ["Max", "B", "B"]
    doubtful = imported(text.replace("4,7", "9,9"), "standardize")
    assert (len(doubtful.table), doubtful.warnings) == (4, ["totals-kept"])
