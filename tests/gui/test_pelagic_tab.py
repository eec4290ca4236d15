"""The pelagic tab while it samples, through the real window."""

import pytest

from engine.methods.pelagic.fit import solve as fit
from engine.numerics.sampler import Goal


@pytest.fixture
def endless_sampling(monkeypatch):
    monkeypatch.setattr(fit, "GOAL", Goal(ess=1e12, most_calls=10**9))


def test_bands_fill_in_while_the_window_answers_and_cancel_stops_it(driver, endless_sampling):
    driver.click(driver.window.start_page.example_buttons["pelagic", 0])
    session = driver.tab.session
    driver.wait(lambda: session.partial and session.partial.estimate("K").has_interval)
    driver.wait(lambda: driver.status == "Unfinished: still fitting")
    driver.click_cell(3, 1)
    assert driver.grid.currentIndex().row() == 3 and session.is_working
    driver.click(driver.tab.fit_bar.cancel_button)
    assert not session.is_working and session.run is None


def test_the_printed_catches_are_fitted_with_a_warning(driver):
    driver.open_example("pelagic", 1)
    assert driver.status == "Up to date"
    assert driver.tab.session.run.result.notes[0].code == "catch-negligible"
