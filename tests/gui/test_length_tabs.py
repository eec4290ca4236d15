import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from benchmarks.simulators.age_example import csv_text
from engine.project.file import open_project, save_project
from tests.engine.methods.length.support import GROWTH, SPR, fish_list, value
from tests.gui.charts.test_gallery import pixel
from tests.gui.test_cohort_tabs import drop


def result_of(driver):
    driver.wait(lambda: driver.tab.session.is_current)
    return driver.tab.session.run.result


def click_on(driver, name, x, y):
    gallery = driver.tab.results.gallery
    gallery.show_chart(name)
    driver.wait(lambda: not gallery.is_drawing)
    view = next(card.view for card in gallery.cards if card.view.chart.name == name)
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=pixel(view, x, y))


def test_clicks_pick_the_catch_curve_and_the_growth(driver):
    driver.open_example(GROWTH.name)
    before = result_of(driver)
    points = before.table("catch_curve")
    at = list(points["length"]).index(29.5)
    click_on(driver, "catch_curve", points["age"][at], points["log_count"][at])
    assert driver.tab.session.inputs.settings["curve_lengths"].endswith("29.5")
    assert value(result_of(driver), "Z") != value(before, "Z")
    driver.press("Ctrl+Z")
    assert value(result_of(driver), "Z") == value(before, "Z")
    click_on(driver, "surface", 35, 1.5)
    found = result_of(driver)
    assert (value(found, "linf"), value(found, "k")) == pytest.approx((35, 1.5), rel=0.06)


def test_measured_fish_lead_to_growth_and_to_spr(driver, tmp_path):
    (path := tmp_path / "fish.csv").write_text(csv_text(fish_list(300)), encoding="utf-8")
    drop(driver, path)
    assert driver.window.current_name == GROWTH.name
    found = value(result_of(driver), "linf")
    driver.window.show_tab(SPR.name)
    driver.settle()
    driver.enter_setting(driver.tab.form, "maturity", "24, 28")
    assert value(result_of(driver), "linf") == pytest.approx(found, rel=0.005)

    driver.window.show_tab(GROWTH.name)
    driver.enter_setting(driver.tab.form, "linf", "41")
    document = driver.window.document
    driver.wait(lambda: value(document.project.latest[SPR.name].result, "linf") == 41)
    driver.wait(lambda: driver.tab.session.is_current and not driver.window.refresher.is_working)
    save_project(document.project, tmp_path / "fish.leadline")
    again = open_project(tmp_path / "fish.leadline")
    assert all(again.is_current(one, again.latest[one.name]) for one in (GROWTH, SPR))
