from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit

from engine.core.chart import Line
from engine.methods import get_method
from engine.project.examples import example_project
from engine.project.project import Link
from engine.project.runs import make_run
from gui.document import Document
from gui.runs.panel import RunsPanel

METHOD = get_method("two-step")
KEY = METHOD.tables[0].key


@pytest.fixture
def document():
    document = Document()
    document.open(example_project(METHOD, METHOD.examples[0]))
    return document


@pytest.fixture
def drawn():
    return []


@pytest.fixture
def panel(qtbot, document, drawn, monkeypatch):
    panel = RunsPanel(document, METHOD)
    set_chart = panel.card.set_chart
    monkeypatch.setattr(panel.card, "set_chart", lambda one: (drawn.append(one), set_chart(one)))
    qtbot.addWidget(panel)
    panel.resize(880, 430)
    panel.show()
    return panel


def fit(document):
    document.set_latest(make_run(METHOD, document.project.snapshot(METHOD)))


def leave_out_first_year(document):
    table = replace(document.project.tables[KEY], left_out=frozenset({0}))
    document.set_table("Leave out", KEY, table)


def keep(panel, name=""):
    panel.name_field.setText(name)
    panel.keep_button.click()


def names(panel):
    return [panel.model.index(row, 0).data() for row in range(panel.model.rowCount())]


def test_keeping_renaming_and_deleting_can_all_be_undone(panel, document, qtbot):
    assert not panel.keep_button.isEnabled()
    fit(document)
    assert names(panel) == ["Latest fit"]
    keep(panel)
    assert names(panel) == ["Run 1"]
    assert not panel.keep_button.isEnabled()

    panel.rename_button.click()
    editor = panel.view.findChild(QLineEdit)
    qtbot.keyClicks(editor, "<b>Base")
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: names(panel) == ["<b>Base"])
    assert panel.details.toPlainText().startswith("<b>Base")

    qtbot.keyClick(panel.view, Qt.Key.Key_Delete)
    assert document.project.runs == ()
    for expected in ("<b>Base", "Run 1", "Latest fit"):
        document.undo_stack.undo()
        assert names(panel) == [expected]


def test_the_list_traces_each_run(panel, document):
    document.edit("Seed", settings={METHOD.name: {"seed": "42"}})
    fit(document)
    run, model = document.project.latest[METHOD.name], panel.model
    cells = {
        model.headerData(column, Qt.Orientation.Horizontal): model.index(0, column).data()
        for column in range(model.columnCount())
    }
    assert {"42", f"Leadline {run.version}"} <= set(panel.details.toPlainText().splitlines())
    assert run.made[:4] in panel.details.toPlainText()
    assert {one.shown(3) for one in run.result.estimates if one.headline} <= set(cells.values())
    leave_out_first_year(document)
    assert names(panel) == ["Latest fit (out of date)"]
    assert "since then, row 1 left out" in panel.details.toPlainText()
    keep(panel)
    fit(document)
    changes = [model.index(row, model.columnCount() - 1).data() for row in range(2)]
    assert changes == [f"{METHOD.tables[0].title}: row 1 left out", "This is the first"]


def test_ticked_runs_are_overlaid(panel, document, drawn, qtbot):
    def lines():
        return {one.label: one.colour for one in drawn[-1].layers if isinstance(one, Line)}

    for _ in range(2):
        fit(document)
        keep(panel, "Base")
    assert lines() == {"Base": 0, "Base (2)": 1}
    panel.view.setCurrentIndex(panel.model.index(1, 2))
    qtbot.keyClick(panel.view, Qt.Key.Key_Space)
    assert lines() == {"Base (2)": 1}


def test_restoring_brings_back_data_settings_and_result_and_can_be_undone(panel, document):
    fit(document)
    keep(panel, "Base")
    assert not panel.restore_button.isEnabled()
    leave_out_first_year(document)
    link = Link(KEY, ("effort",), "standardize", "")
    document.edit("More", settings={METHOD.name: {"seed": "5"}}, links=(link,))
    fit(document)
    before = document.project

    panel.restore_button.click()
    project = document.project
    assert project.latest[METHOD.name] is project.runs[0]
    assert project.is_current(METHOD, project.runs[0])
    assert project.links == ()

    another = replace(project.runs[0], inputs=replace(project.runs[0].inputs, method="another"))
    document.set_latest(another)
    document.undo_stack.undo()
    project = document.project
    assert (project.tables, project.settings) == (before.tables, before.settings)
    assert project.links == (link,)
    assert project.latest[METHOD.name] is before.latest[METHOD.name]
    assert project.latest["another"] is another
