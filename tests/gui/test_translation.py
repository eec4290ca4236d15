"""In the pseudo-language, no English is left in any example's tab or in its report."""

import html
import re
from dataclasses import replace
from datetime import date
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPainter
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QLabel,
    QLineEdit,
    QTabBar,
    QTextEdit,
    QWidget,
)

from engine.core.progress import Progress
from engine.management.studies.variants import wanting
from engine.methods import all_methods
from engine.project.file.opening import open_project
from engine.project.file.saving import save_project
from engine.text.language import ENGLISH, set_language
from engine.text.wording import day
from engine.version import VERSION
from gui.charts.export import chart_image
from gui.grid.model import GridModel
from gui.reports.drawing import finished
from gui.reports.writer import PDF, WORD, WORKBOOK, ReportWriter
from gui.stocks.dialog import StocksDialog
from tests.engine.yearly import office
from tests.text.pseudo import PSEUDO, english_in

EXAMPLES = [(one.name, number) for one in all_methods() for number in range(len(one.examples))]
# Names and symbols, which are the same in every language.
NAMES = {"Leadline", "XSA", "ISVPA", "TSVPA", "Ctrl", "Shift", "English"}
# Qt's own words come from its own catalogues, and pyqtgraph's menu is never shown.
QT_WORDS = {"Scroll", "Left", "Right", "Export"}


@pytest.fixture(autouse=True)
def pseudo_language():
    set_language(PSEUDO)
    yield
    set_language(ENGLISH)


@pytest.fixture
def drawn(monkeypatch):
    """All the text that charts and the PDF paint."""
    texts, draw = [], QPainter.drawText

    def record(painter, *arguments):
        texts.extend(one for one in arguments if isinstance(one, str))
        return draw(painter, *arguments)

    monkeypatch.setattr(QPainter, "drawText", record)
    return texts


def cells_of(view):
    model = view.model()
    columns = range(model.columnCount()) if view.inherits("QTableView") else [0]
    if view.inherits("QTableView"):
        yield from (model.headerData(column, Qt.Orientation.Horizontal) for column in columns)
    if not isinstance(model, GridModel):
        for row in range(min(model.rowCount(), 40)):
            yield from (model.index(row, column).data() for column in columns)


def texts_in(top):
    for widget in top.findChildren(QWidget):
        yield from (widget.toolTip(), widget.accessibleName())
        if isinstance(widget, QLabel | QAbstractButton):
            yield widget.text()
        elif isinstance(widget, QLineEdit):
            # What is typed has the computer's decimal mark, whatever the language.
            yield from (widget.placeholderText(), re.sub(r"[\d.]", "", widget.text()))
        elif isinstance(widget, QComboBox):
            yield from map(widget.itemText, range(widget.count()))
        elif isinstance(widget, QTabBar):
            yield from map(widget.tabText, range(widget.count()))
        elif isinstance(widget, QTextEdit):
            yield widget.toPlainText()
        elif isinstance(widget, QAbstractItemView):
            yield from cells_of(widget)
    yield from (action.text() for action in top.findChildren(QAction))


def in_every_view(driver, panel):
    for entry in panel.entries:
        panel.choose(entry.key)
        yield from texts_in(driver.window)
    panel.show_view(panel.tables)
    for table in range(panel.tables.chooser.count()):
        panel.tables.chooser.setCurrentIndex(table)
        panel.tables.chooser.activated.emit(table)
        yield from texts_in(panel.tables)


def own_words(project, method):
    """The user's text, and the titles of papers."""
    texts = [*NAMES, *QT_WORDS, *method.citations, VERSION, PSEUDO.text(day(date.today()))]
    texts += project.sources.values()
    for table in project.tables.values():
        for column in table.columns:
            words = {cell for cell in column.cells() if isinstance(cell, str)}
            texts += [
                column.name,
                column.unit,
                column.original_name,
                *words,
            ]
    return english_in(" ".join(texts))


def escaped(texts, allowed):
    bare = {html.unescape(re.sub(r"<[^>]+>", " ", str(text or ""))) for text in texts}
    # A fingerprint is no word.
    bare = {re.sub(r"\b[0-9a-f]{12}\b", "", text) for text in bare}
    return sorted(
        f"{sorted(left)} in {text}" for text in bare if (left := english_in(text) - allowed)
    )


def report_texts(project, folder):
    places = {kind: folder / f"report{kind}" for kind in (PDF, WORD, WORKBOOK)}
    writer = ReportWriter(project, places, Progress())
    finished(writer.draw(Progress()))
    writer.save(Progress())
    with ZipFile(places[WORD]) as word:
        for part in ("word/document.xml", "word/footer1.xml"):
            yield from re.findall(r"<w:t [^>]*>([^<]*)", word.read(part).decode())
    for sheet in load_workbook(places[WORKBOOK], read_only=True):
        yield sheet.title
        rows = sheet.iter_rows(max_row=60, values_only=True)
        yield from (cell for row in rows for cell in row if isinstance(cell, str))


@pytest.mark.parametrize(("name", "number"), EXAMPLES)
def test_no_text_escapes(driver, drawn, tmp_path, name, number):
    driver.open_example(name, number)
    tab, document = driver.tab, driver.window.document
    texts = list(in_every_view(driver, tab.results))
    for analysis in tab.analyses.values():
        tab.results.show_view(analysis)
        driver.wait(lambda one=analysis: one.result is not None)
    texts += texts_in(driver.window)
    driver.window.show_tab("advice")
    advice = driver.window.current_page
    document.edit("", advice={"test": {"test": True, "stress": True, "futures": 100}})
    for page in (advice.answer, advice.testing.panel, advice.comparison, advice.options):
        advice.pages.show_page(page)
        driver.wait(lambda: not advice.is_working)
        texts += texts_in(driver.window)

    # The report is made from the saved project, which must have kept the templates.
    save_project(document.project, tmp_path / "saved.leadline")
    saved = open_project(tmp_path / "saved.leadline")
    run = saved.latest[name]
    for result in (run.result, *run.analyses.values()):
        for chart in result.charts:
            chart_image(chart)
    texts += report_texts(saved, tmp_path)

    assert len(set(texts)) > 300 and len(set(drawn)) > 100
    found = escaped([*texts, *drawn], own_words(saved, tab.method))
    assert not found, "\n".join(found)


def test_no_text_of_an_offices_year_escapes(driver, drawn, tmp_path):
    project = office.scaled(office.next_year(), "catch", 1.1, slice(3, 9))
    project = office.with_rule(office.fitted(project), largest_cut=1, largest_rise=1)
    window, method = driver.window, office.PRODUCTION
    window.document.open(replace(project, advice=wanting(project.advice, True)))
    window.show_tab("advice")
    advice, texts = window.current_page, []
    for page in (advice.studies.spread, advice.studies.changes, advice.answer):
        advice.pages.show_page(page)
        driver.wait(lambda: not advice.is_working)
        texts += in_every_view(driver, page)
    save_project(window.document.project, tmp_path / "saved.leadline")
    saved = open_project(tmp_path / "saved.leadline")
    assert len(saved.studies) == 2
    advice.studies.variants.add_button.click()
    window.update_from_files()
    window.show_stocks(tmp_path)
    driver.wait(lambda: bool(window.findChild(StocksDialog).glances))
    texts += [one for one in texts_in(window) if one != str(tmp_path)]
    texts += report_texts(saved, tmp_path)
    found = escaped([*texts, *drawn], own_words(saved, method) | {saved.name})
    assert not found, "\n".join(found)
