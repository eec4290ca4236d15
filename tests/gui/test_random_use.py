"""A seeded user who edits, undoes, fits, cancels, changes tabs, saves and reopens at random."""

import random

import pytest
from PySide6.QtWidgets import QFileDialog

from engine.errors import InputError, NoSolution
from engine.files.project_file import open_project
from gui.error_dialog import CrashDialog

TABS = ("two-step", "varying-capacity", "production")
STEPS = 70


class Wanderer:
    """Keeps its own copy of the table's rows, with a history of them, to check the window's by."""

    def __init__(self, driver, seed, path):
        self.driver, self.random, self.path = driver, random.Random(seed), path
        self.history, self.position = [self.rows_shown()], 0
        self.saved = None

    @property
    def rows(self):
        return [list(row) for row in self.history[self.position]]

    def rows_shown(self, table=None):
        table = table or self.driver.table
        return [
            [*(column.cell(row) for column in table.columns), row in table.left_out]
            for row in range(len(table))
        ]

    def record(self, rows):
        if rows != self.rows:
            self.history[self.position + 1 :] = [rows]
            self.position += 1

    def pick_row(self):
        return self.random.choice([0, len(self.rows) - 1, self.random.randrange(len(self.rows))])

    def edit(self):
        rows, row, column = self.rows, self.pick_row(), self.random.choice([1, 2])
        scale = 30_000 if column == 1 else 100_000_000
        good = round(scale * self.random.uniform(0.5, 1.5))
        rows[row][column] = self.random.choices([good, "oops", 0], [12, 1, 1])[0]
        self.driver.enter(row, column, rows[row][column])
        self.record(rows)

    def leave_out(self):
        rows, row = self.rows, self.pick_row()
        rows[row][-1] = not rows[row][-1]
        self.driver.click_cell(row, 0)
        self.driver.press("Ctrl+L")
        self.record(rows)

    def delete_first_row(self):
        self.driver.click_cell(0, 0)
        self.driver.press("Ctrl+-")
        self.record(self.rows[1:])

    def undo(self):
        self.driver.press("Ctrl+Z")
        self.position = max(self.position - 1, 0)

    def redo(self):
        self.driver.press("Ctrl+Y")
        self.position = min(self.position + 1, len(self.history) - 1)

    def fit(self):
        self.driver.press("F5")

    def cancel(self):
        self.driver.press("Shift+F5")

    def wait(self):
        if self.driver.tab.method.name == "production":
            self.driver.qtbot.wait(self.random.randrange(50))
        else:
            self.driver.settle()

    def change_tab(self):
        if self.random.random() < 0.3:
            self.driver.window.show_tab("advice")
            self.driver.qtbot.wait(5)
        self.driver.window.show_tab(self.random.choice(TABS))

    def change_view(self):
        views = self.driver.tab.results.views
        views.setCurrentIndex(self.random.randrange(views.count()))

    def save(self):
        self.driver.press("Ctrl+S")
        self.saved = self.rows
        assert self.rows_shown(open_project(self.path).tables["series"]) == self.saved

    def reopen(self):
        if self.saved is not None:
            self.driver.press("Ctrl+O")
            self.history, self.position = [self.saved], 0

    def step(self):
        weights = {
            self.edit: 6,
            self.leave_out: 1,
            self.delete_first_row: 1,
            self.undo: 5,
            self.redo: 1,
            self.fit: 2,
            self.cancel: 1,
            self.wait: 5,
            self.change_tab: 3,
            self.change_view: 2,
            self.save: 1,
            self.reopen: 1,
        }
        self.driver.window.activateWindow()
        self.driver.wait(self.driver.window.isActiveWindow)
        self.random.choices(list(weights), list(weights.values()))[0]()


def fresh_estimates(driver):
    try:
        return driver.tab.method.fit({"series": driver.table}).estimates
    except (InputError, NoSolution):
        return None


@pytest.mark.parametrize("seed", range(3))
def test_nothing_is_lost_and_no_stale_result_looks_current(driver, monkeypatch, tmp_path, seed):
    path = tmp_path / "stock.leadline"
    for chooser in ("getSaveFileName", "getOpenFileName"):
        monkeypatch.setattr(QFileDialog, chooser, lambda *_: (str(path), ""))
    driver.open_example("two-step")
    user, results_checked = Wanderer(driver, seed, path), 0
    for _ in range(STEPS):
        user.step()
        assert user.rows_shown() == user.rows
        assert driver.window.findChild(CrashDialog) is None
        if driver.tab.results.isVisible() and driver.status == "Up to date":
            run = driver.tab.session.run
            assert driver.tab.results.result is run.result
            assert user.rows_shown(run.inputs.tables["series"]) == user.rows
            if driver.tab.method.name != "production":
                assert repr(run.result.estimates) == repr(fresh_estimates(driver))
                results_checked += 1
    assert results_checked
