from dataclasses import replace

import numpy as np
import pytest

from engine import api
from engine.analysis.candidates import candidates
from engine.core.errors import InputError
from engine.core.progress import Progress
from engine.management.advice.base_case import why_this_basis
from engine.management.advice.choice import catch_advice
from engine.management.advice.previous import adoption_words, cannot_adopt, rule_of, withdrawing
from engine.management.studies import assessing, variants
from engine.management.studies.changes import as_far_as
from engine.management.studies.current import current_studies, with_studies
from engine.management.studies.sensitivities import first_look, ticked_variants
from engine.methods import all_methods, get_method
from engine.project.comments import commented, comments_of, present_comments
from engine.project.file import open_project, save_project
from engine.project.runs import make_run
from engine.report.content import build_report, build_sheet
from engine.report.subject import subject_of
from engine.tables.table import Table
from tests.engine.yearly.office import (
    PRODUCTION,
    a_year_earlier,
    adopted,
    basis_of,
    fitted,
    next_year,
    scaled,
    stock,
    study,
    with_rule,
)


def wanting(project):
    return replace(project, advice=variants.wanting(project.advice, True))


def keeping(project, name, **entries):
    other = fitted(project.with_entries(PRODUCTION, {**project.entries(PRODUCTION), **entries}))
    run = replace(other.latest["production"], name=name)
    ticked = {**project.advice.get("ticked", {}), run.id: True}
    return replace(project, runs=(*project.runs, run), advice={**project.advice, "ticked": ticked})


def marking(project, key):
    return replace(project, advice={**project.advice, "basis": key})


def catch(project):
    return catch_advice(project).catch.value


def by_variant(result, column="advised_catch"):
    table = result.table("sensitivities")
    cells = next(one for one in table.columns if one.cells.name == column).cells.cells()
    return dict(zip(table.columns[0].cells.cells(), cells, strict=True))


def words_in(report):
    blocks = [*(block for page in report.front for block in page), *report.body]
    return " ".join(getattr(block, "text", "") for block in blocks)


def test_the_best_graded_run_is_proposed_whichever_was_fitted_last():
    project = fitted(keeping(stock(), "Sound").with_entries(PRODUCTION, {"bootstrap": 0}))
    found = candidates(project)
    assert [one.grade.mark for one in found] == ["doubtful", "sound"]
    assert basis_of(project).run.name == "Sound"
    assert "the best grade" in why_this_basis(project, found)
    marked = marking(project, "production")
    assert basis_of(marked).key == "production"
    assert "“Sound” has a better grade" in why_this_basis(marked, found)


def test_a_tie_is_admitted_and_the_other_run_is_in_the_range():
    project = with_rule(keeping(stock(), "Fox", shape="fox"), largest_rise="none")
    assert "Choose between them" in why_this_basis(project, candidates(project))
    result = study(project, "sensitivities")
    ends = sorted([catch(project), catch(marking(project, project.runs[0].id))])
    assert ends[0] < ends[1]
    assert [result.estimate(one).value for one in ("lowest", "highest")] == ends


def test_no_report_is_made_from_another_run_while_the_base_is_out_of_date():
    project = marking(keeping(stock(), "Fox", shape="fox"), "production")
    with pytest.raises(InputError, match="The base case, Production, is out of date"):
        subject_of(project.with_entries(PRODUCTION, {"seed": 5}))


def test_a_kept_base_case_is_carried_into_the_new_year_and_the_old_one_kept():
    project = keeping(a_year_earlier(stock()), "Fox", shape="fox")
    project = fitted(replace(marking(project, project.runs[0].id), tables=stock().tables))
    base = basis_of(project)
    assert [one.name for one in project.runs] == ["Fox", f"Fox ({base.run.last_year})"]
    assert base.run is project.runs[1] and base.run.settings_used["shape"] == "fox"


def test_a_variant_gives_what_the_same_change_gives_through_the_api():
    project = wanting(stock("xsa"))
    method, result = get_method("xsa"), study(project, "sensitivities")
    tables = {
        name: {one.name: one.cells() for one in table.columns}
        for name, table in project.snapshot(method).tables.items()
    }
    base = api.advise("xsa", tables, project.entries(method))["estimates"]["advised_catch"]
    scale = catch(project) / base

    def by_hand(tables, **settings):
        advice = api.advise("xsa", tables, {**project.entries(method), **settings})
        return pytest.approx(scale * advice["estimates"]["advised_catch"])

    catches, surveys = tables["catch"], tables["surveys"]
    early = {
        name: [
            1.2 * x if year < 2010 and name != "year" else x
            for x, year in zip(cells, catches["year"], strict=True)
        ]
        for name, cells in catches.items()
    }
    kept = [row for row, name in enumerate(surveys["survey"]) if name != "Spring survey"]
    without = {name: [cells[row] for row in kept] for name, cells in surveys.items()}
    found = by_variant(result)
    assert found["catches before 2010 raised by a fifth"] == by_hand(tables | {"catch": early})
    assert found["no use of “Spring survey”"] == by_hand(tables | {"surveys": without})
    assert found["a shrinkage error of 0.5"] == by_hand(tables, shrinkage_se=0.5)
    assert by_variant(result, "size_change")["natural mortality times 1.5"] > 0.1


@pytest.mark.parametrize("name", [one.name for one in all_methods() if one.name != "standardize"])
def test_every_method_proposes_variants_that_it_can_take(name):
    basis = basis_of(stock(name))
    usual = ticked_variants(stock(name), basis)
    assert usual and len({one.label for one in usual}) == len(usual)
    for one in usual:
        tables, entries = (
            one.tables_from(basis.run.inputs.tables),
            variants.entries_with(basis, one),
        )
        assert (tables, entries) != (basis.run.inputs.tables, basis.run.inputs.settings)
        basis.method.prepare(tables, {**basis.run.inputs.entries, **entries})


def test_all_catches_times_two_double_the_catch_and_leave_the_status():
    project, basis = with_rule(stock(), largest_rise="none"), basis_of(stock())
    entry = variants.own_entry(
        project, basis, "", basis.run.inputs.settings, (("series", "catch"), "2", "")
    )
    result = study(
        wanting(replace(project, advice=variants.with_own(project, basis, entry, None))),
        "sensitivities",
    )
    assert entry["name"] == "Catch and indices: catch × 2"
    assert by_variant(result)[entry["name"]] == pytest.approx(2 * catch(project), rel=0.1)
    assert by_variant(result, "size_change")[entry["name"]] == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "entries", "scaling", "cause"),
    [
        ("", {}, None, "the base case itself"),
        ("", {}, (("series", "catch"), "-1", ""), "Multiply by"),
        ("", {}, (("series", "catch"), "2", "1800-1810"), "no such values"),
        ("", {"peak": "x"}, None, "not valid"),
        ("Fox's production curve", {"shape": "fox"}, None, "already"),
    ],
)
def test_a_senseless_variant_is_refused(name, entries, scaling, cause):
    basis = basis_of(stock())
    with pytest.raises(InputError, match=cause):
        variants.own_entry(stock(), basis, name, {**basis.run.inputs.settings, **entries}, scaling)


def test_the_first_look_is_near_the_whole_fits():
    project = wanting(stock("xsa"))
    basis = basis_of(project)
    quick = first_look(basis, ticked_variants(project, basis), Progress())
    assert quick == pytest.approx(
        study(project, "sensitivities").tables[0]["size_change"][1:], abs=0.005
    )


def test_a_study_is_saved_and_is_current_only_while_its_inputs_are(tmp_path, monkeypatch):
    project = with_studies(wanting(stock()), Progress())
    save_project(project, tmp_path / "p.leadline")
    assert set(current_studies(open_project(tmp_path / "p.leadline"))) == {"sensitivities"}
    ruled = with_rule(project, relative_target=0.5)
    for changed in (ruled, scaled(project, "catch", 1.1), fitted(scaled(project, "catch", 1.1))):
        assert not current_studies(changed)
    monkeypatch.setattr(assessing, "make_run", None)
    assert study(ruled, "sensitivities").estimate("highest").value < catch(project)


def test_adopted_advice_is_frozen_and_becomes_the_previous_advice(tmp_path):
    save_project(next_year(), tmp_path / "p.leadline")
    project = open_project(tmp_path / "p.leadline")
    [record] = project.adopted
    assert record.catch.value == catch(a_year_earlier(stock()))
    assert record.year + 1 == catch_advice(project).year
    typed = with_rule(stock(), previous_advice=record.catch.value)
    assert catch_advice(project).result.summary == catch_advice(typed).result.summary
    assert "the previous advice" in catch_advice(project).result.summary


def test_this_years_typed_figures_hold_after_adopting_but_not_next_year():
    before = with_rule(
        a_year_earlier(stock()), previous_advice="5000", intermediate="9000", largest_cut="10"
    )
    project = adopted(before)
    assert catch(project) == catch(before) and project.advice["rule"] == {"largest_cut": "10"}
    assert "was adopted on" in adoption_words(project, basis_of(project), catch_advice(project))
    assert withdrawing(project, project.adopted[0])["advice"]["rule"] == before.advice["rule"]
    later = fitted(replace(project, tables=stock().tables))
    assert rule_of(later, basis_of(later)) == {
        "previous_advice": catch(before),
        "largest_cut": "10",
    }


def test_a_change_after_adopting_is_told_on_the_sheet():
    project = with_rule(adopted(stock()), relative_target=0.5)
    assert "This is not the advice that was adopted" in words_in(build_sheet(subject_of(project)))
    assert len(adopted(project).adopted) == 1


def test_advice_that_awaits_its_checks_cannot_be_adopted():
    project = replace(
        stock(), latest={"production": make_run(PRODUCTION, stock().snapshot(PRODUCTION))}
    )
    assert "not finished" in cannot_adopt(basis_of(project), catch_advice(project))


def test_each_step_is_the_advice_after_that_change_by_hand():
    old, rise = slice(5, 20), {"largest_rise": "none", "uncertainty": False}
    before = with_rule(a_year_earlier(stock()), **rise)
    [record] = (last_year := adopted(before)).adopted
    revised = scaled(replace(last_year, tables=stock().tables), "catch", 1.3, old)
    resettled = revised.with_entries(PRODUCTION, {**revised.entries(PRODUCTION), "shape": "fox"})
    project = with_rule(fitted(resettled), relative_target=0.6, **rise)
    result = study(project, "changes")
    table, previous = result.table("changes"), {"previous_advice": record.catch.value, **rise}
    by_hand = [
        record.catch.value,
        catch(fitted(scaled(before, "catch", 1.3, old))),
        catch(with_rule(fitted(replace(revised, adopted=())), **previous)),
        catch(with_rule(fitted(replace(resettled, adopted=())), **previous)),
        catch(project),
    ]
    assert table["advised_catch"].tolist() == by_hand and len(set(by_hand)) > 3
    assert np.nansum(table["change"]) == pytest.approx(by_hand[-1] - by_hand[0])
    assert "Production curve: Fox" in result.summary and "F/Fmsy: 0.6" in result.summary
    overlay = result.charts[1]
    assert {one.label for one in overlay.layers} >= {
        f"Data to {record.last_year + n}" for n in (0, 1)
    }


@pytest.mark.parametrize("name", ["production", "xsa", "index-rule", "catch-only"])
def test_with_nothing_revised_all_the_change_is_the_new_years(name):
    table = study(next_year(name), "changes").table("changes")
    assert table.columns[0].cells.cells()[1:] == ["New year"]
    assert table["advised_catch"][-1] == catch(next_year(name))


def test_a_model_that_has_become_unusable_is_named_as_the_cause():
    project = next_year()
    run = project.latest["production"]
    broken = replace(run, result=replace(run.result, no_advice="No."))
    summary = study(replace(project, latest={"production": broken}), "changes").summary
    assert "so the index rule does" in summary and "from “Sound” to “Unusable”" in summary


def test_each_survey_and_column_is_cut_where_it_ended():
    spec = get_method("xsa").table("surveys")
    old = Table.of({"survey": ["a", "b"], "year": [2001, 2000], "1": [1, 2]})
    new = Table.of({"survey": list("aabb"), "year": [2001, 2002, 2000, 2001], "1": [1, 5, 3, 6]})
    assert as_far_as(spec, new, old)["1"].cells() == [1, 3]
    old = Table.of({"year": [2000, 2001], "catch": [1, None], "cpue": [1, 2]})
    new = Table.of({"year": [2000, 2001, 2002], "catch": [1, 2, None], "cpue": [1, 2, 3]})
    assert as_far_as(PRODUCTION.tables[0], new, old) == old


def test_the_sheet_has_the_range_and_the_change_but_not_last_years_comments():
    before = adopted(a_year_earlier(stock()))
    before = replace(before, **commented(before, "The fleet was on strike."))
    assert "on strike" in words_in(build_sheet(subject_of(before)))
    project = wanting(fitted(replace(before, tables=stock().tables)))
    subject = subject_of(project)
    sheet = build_sheet(subject)
    assert len(sheet.front) == 3 and "on strike" not in words_in(build_report(subject))
    assert subject.changes.summary in words_in(sheet)
    assert "the advice runs from" in words_in(sheet)
    project = replace(project, **commented(project, "A calm year."))
    assert present_comments(project) == "A calm year."
    assert comments_of(project, before.last_year) == "The fleet was on strike."


def test_comments_of_an_older_file_belong_to_its_last_year(tmp_path):
    save_project(replace(a_year_earlier(stock()), comments="Old."), tmp_path / "p.leadline")
    project = open_project(tmp_path / "p.leadline")
    assert present_comments(project) == "Old."
    assert present_comments(fitted(replace(project, tables=stock().tables))) == ""
