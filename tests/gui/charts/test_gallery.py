from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette, QWheelEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QScrollArea

from gui.charts.gallery import ChartGallery
from gui.theme import DARK
from tests.gui.charts.samples import CATCH, CHARTS, LEVELS, MATRIX, STOCK

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def gallery(qtbot):
    made = ChartGallery()
    qtbot.addWidget(made)
    made.resize(880, 430)
    made.show()
    made.set_charts(CHARTS)
    shown(qtbot, made)
    return made


def shown(qtbot, gallery):
    qtbot.waitUntil(lambda: not gallery.is_drawing)
    return [card.chart.name for card in gallery.cards if card.isVisible()]


def pixel(view, x, y):
    frame = view.frame()
    return QPointF(frame.x.pixels(x)[0], frame.y.pixels(y)[0]).toPoint()


def test_the_chosen_group_outlasts_a_partial_result(qtbot, gallery):
    assert shown(qtbot, gallery) == ["stock", "catch", "kobe", "many"]
    gallery.show_group("fit")
    gallery.set_charts([STOCK])
    assert shown(qtbot, gallery) == ["stock"]
    gallery.set_charts(CHARTS)
    assert shown(qtbot, gallery) == ["levels", "residuals", "matrix"]
    gallery.set_charts([])
    assert shown(qtbot, gallery) == []


def test_new_values_reuse_the_cards_and_items_and_keep_the_scroll(qtbot, gallery):
    bar, view = gallery.findChild(QScrollArea).verticalScrollBar(), gallery.cards[0].view
    bar.setValue(50)
    view.frame()
    items = set(view.scene().items())
    fresh = [replace(chart, title="New") for chart in CHARTS]
    gallery.set_charts(fresh)
    shown(qtbot, gallery)
    assert view.frame().chart is fresh[0]
    assert all(card.chart.title == "New" for card in gallery.cards)
    assert set(view.scene().items()) == items
    assert bar.value() == 50


def test_a_hidden_gallery_draws_only_once_shown(qtbot, gallery):
    gallery.hide()
    gallery.set_charts([CATCH])
    assert gallery.cards[0].chart is STOCK
    gallery.show()
    assert shown(qtbot, gallery) == ["catch"]


def test_a_card_enlarges_and_escape_brings_the_rest_back(qtbot, gallery):
    qtbot.mouseClick(gallery.cards[1].findChild(QAbstractButton, "enlarge"), LEFT)
    assert shown(qtbot, gallery) == ["catch"]
    assert gallery.cards[0].width() > 850
    qtbot.keyClick(gallery.cards[0].view, Qt.Key.Key_Escape)
    assert len(shown(qtbot, gallery)) == 4


def test_a_click_on_a_point_or_a_bar_gives_its_row(qtbot, gallery):
    rows = []
    gallery.row_clicked.connect(lambda *row: rows.append(row))
    points, bars = (card.view for card in gallery.cards[:2])
    qtbot.mouseClick(points.viewport(), LEFT, pos=pixel(points, 1970, STOCK.layers[2].y[3]))
    qtbot.mouseClick(bars.viewport(), LEFT, pos=pixel(bars, 1980, 3000))
    qtbot.mouseClick(points.viewport(), LEFT, pos=pixel(points, 1995, 300_000))
    assert rows == [("series", 5), ("series", 13)]


def test_pointing_reads_out_names_and_values(qtbot, gallery):
    gallery.show_chart("levels")
    view = gallery.cards[0].view
    qtbot.mouseMove(view.viewport(), pixel(view, 0, LEVELS.layers[0].y[0]))
    assert view.readout_lines()[:3] == ["Effect", "<b>North bank</b>", "Area: <b>North bank</b>"]
    gallery.show_chart("matrix")
    qtbot.mouseMove(view.viewport(), pixel(view, 1969.3, 11_000))
    value = f"Chance (%): {MATRIX.layers[0].value[1, 2]:.2f}"
    assert view.readout_lines() == [value, "Year: 1969", "Catch: 10,000 t"]


def test_pointing_at_an_estimate_gives_its_interval(qtbot, gallery):
    band, line = STOCK.layers[:2]
    gallery.set_charts([replace(STOCK, layers=(band, line))])
    shown(qtbot, gallery)
    view = gallery.cards[0].view
    qtbot.mouseMove(view.viewport(), pixel(view, 1967, line.y[0]))
    assert view.readout_lines() == [
        "Estimate",
        "Year: 1967",
        "Exploitable biomass: 260,000 t",
        "90% interval: 208,000 to 325,000 t",
    ]


def test_the_page_scrolls_only_while_the_cards_need_it(qtbot, gallery):
    bar = gallery.findChild(QScrollArea).verticalScrollBar()
    assert bar.maximum() > 0
    gallery.resize(880, 800)
    qtbot.waitUntil(lambda: bar.maximum() == 0)


def test_save_writes_the_kind_that_is_chosen(qtbot, gallery, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "exec", lambda _: True)
    monkeypatch.setattr(QFileDialog, "selectedFiles", lambda _: [str(tmp_path / "chart.svg")])
    qtbot.mouseClick(gallery.cards[0].findChild(QAbstractButton, "save"), LEFT)
    assert b"Exploitable biomass" in (tmp_path / "chart.svg").read_bytes()


def test_a_click_on_a_chart_in_the_window_selects_its_row_in_the_grid(qtbot, driver):
    driver.open_example("two-step")
    gallery = driver.tab.results.gallery
    gallery.show_chart("catch")
    view = gallery.cards[0].view
    qtbot.mouseClick(view.viewport(), LEFT, pos=pixel(view, 1980, 5000))
    assert driver.table["year"].cell(driver.grid.currentIndex().row()) == 1980


def test_the_keyboard_reaches_values_rows_and_copy(qtbot, gallery):
    view = gallery.cards[0].view
    for key in (Qt.Key.Key_Right, Qt.Key.Key_End, Qt.Key.Key_Left):
        qtbot.keyClick(view, key)
    assert view.readout_lines()[:2] == ["Observed", "Year: 1995"]
    with qtbot.waitSignal(gallery.row_clicked) as clicked:
        qtbot.keyClick(view, Qt.Key.Key_Return)
    assert clicked.args == ["series", 30]
    QGuiApplication.clipboard().clear()
    qtbot.keyClick(view, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QGuiApplication.clipboard().image().width() > 1000


def test_dragging_zooms_and_escape_shows_it_all(qtbot, gallery):
    view = gallery.cards[0].view
    qtbot.mousePress(view.viewport(), LEFT, pos=pixel(view, 1980, 200_000))
    qtbot.mouseMove(view.viewport(), corner := pixel(view, 1990, 50_000))
    qtbot.mouseRelease(view.viewport(), LEFT, pos=corner)
    assert (view.frame().x.low, view.frame().x.high) == pytest.approx((1980, 1990), abs=0.2)
    qtbot.keyClick(view, Qt.Key.Key_Escape)
    assert view.frame().x.low < 1967


def test_the_wheel_is_left_to_the_page(gallery):
    where, none = QPointF(100, 100), Qt.MouseButton.NoButton
    modifiers, phase = Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    event = QWheelEvent(where, where, QPoint(), QPoint(0, -120), none, modifiers, phase, False)
    QApplication.sendEvent(gallery.cards[0].view.viewport(), event)
    assert not event.isAccepted()


def test_a_small_card_shows_its_caption_when_asked(qtbot, gallery):
    card = gallery.cards[0]
    assert not card.caption.isVisible()
    qtbot.mouseClick(card.findChild(QAbstractButton, "about"), LEFT)
    assert card.caption.isVisible()
    assert card.caption.text() == STOCK.caption


def test_charts_follow_the_theme(qapp, gallery):
    before = qapp.palette()
    qapp.setPalette(QPalette(QColor(DARK.raised), QColor(DARK.window)))
    try:
        corner = gallery.cards[0].view.grab().toImage().pixelColor(1, 1)
    finally:
        qapp.setPalette(before)
    assert corner == QColor(DARK.surface)
