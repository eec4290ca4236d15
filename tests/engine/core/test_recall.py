from dataclasses import replace

from engine.core.recall import recalled
from engine.methods import get_method
from engine.project.examples import example_project
from engine.tables.checks import check_table


def test_a_refit_is_made_again_only_when_something_that_it_rests_on_differs():
    method = get_method("state-space")
    [spec] = method.tables
    table = example_project(method, method.examples[0]).tables[spec.key]
    catch = table["catch"]
    made = []

    def refit(what="peel", table=table, **settings):
        inputs = {spec.name: check_table(spec, table)}
        return recalled(what, inputs, {"seed": 1, **settings}, lambda: made.append(1) or len(made))

    assert [refit(), refit(), refit(table=replace(table))] == [1, 1, 1]
    assert refit("other") == 2
    assert refit(seed=2) == 3
    assert refit(table=replace(table, left_out=frozenset({0}))) == 4
    assert refit(table=table.with_column(replace(catch, numbers=catch.numbers * 2))) == 5
    assert refit(table=table.with_column(replace(catch, unit="kg"))) == 6
    assert refit() == 1
