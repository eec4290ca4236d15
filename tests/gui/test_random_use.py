"""Seeded users who edit, undo, fit, change tabs and tables, save and reopen at random."""

import copy
import gc
import random

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog

from engine.core.errors import InputError, NoSolution
from engine.project.file import open_project
from engine.tables.table import Table
from gui.error_dialog import CrashDialog
from gui.grid.column_dialog import ColumnDialog
from tests.gui import hands
from tests.gui.plain_sheet import PlainSheet

TABS = ("two-step", "varying-capacity", "production")
STEPS = 70


def rows_of(table):
    return [
        [*(column.cell(row) for column in table.columns), row in table.left_out]
        for row in range(len(table))
    ]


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
        return rows_of(table or self.driver.table)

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
        results = self.driver.tab.results
        results.choose(self.random.choice(results.entries).key)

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
            assert driver.tab.results.result.tables is run.result.tables
            assert user.rows_shown(run.inputs.tables["series"]) == user.rows
            if driver.tab.method.name != "production":
                assert repr(run.result.estimates) == repr(fresh_estimates(driver))
                results_checked += 1
    assert results_checked


class Typist:
    """Works on three tables of two tabs, by key and by menu, and does the same to plain sheets."""

    TABLES = ("catch_at_age", "catch_weight", "stock_weight")
    COMMANDS = (
        ("Clear", "Del", PlainSheet.clear),
        ("Clear", "Backspace", PlainSheet.clear),
        ("Fill Down", "Ctrl+D", PlainSheet.fill_down),
        ("Leave Out", "Ctrl+L", PlainSheet.leave_out),
        ("Insert Rows", "Ins", PlainSheet.insert_rows),
        ("Delete Rows", "Ctrl+-", PlainSheet.delete_rows),
    )

    def __init__(self, driver, seed):
        self.driver, self.random = driver, random.Random(seed)
        start = Table.of({"year": range(1990, 1996), **{age: range(6) for age in "123"}})
        document = driver.window.document
        document.apply({"tables": dict.fromkeys(self.TABLES, start)})
        self.sheets = {key: PlainSheet(start.names, rows_of(start)) for key in self.TABLES}
        self.history, self.position = [copy.deepcopy(self.sheets)], 0
        self.key, self.ages_added = self.TABLES[0], 0
        driver.window.show_tab("xsa")

    @property
    def sheet(self):
        return self.sheets[self.key]

    def record(self):
        if self.sheets != self.history[self.position]:
            self.history[self.position + 1 :] = [copy.deepcopy(self.sheets)]
            self.position += 1

    def command(self, words, keys=""):
        way = self.random.choice([*hands.MENUS, *[keys] * 2 * bool(keys)])
        if way == keys:
            self.driver.press(keys)
        else:
            hands.pick(self.driver, way, words)

    def span(self, length):
        first = self.random.randrange(length)
        return range(first, min(first + self.random.randint(1, 3), length))

    def select(self):
        rows, columns = self.span(len(self.sheet.rows)), self.span(len(self.sheet.names))
        if self.random.random() < 0.5:
            self.driver.select(rows[0], columns[0], rows[-1], columns[-1])
            return rows, columns
        self.driver.click_cell(len(self.sheet.rows), 0)
        moves = ["Ctrl+Home", *["Return"] * rows[0], *["Tab"] * columns[0]]
        for keys in moves + ["Shift+Down"] * len(rows[1:]) + ["Shift+Right"] * len(columns[1:]):
            self.driver.press(keys)
        return rows, columns

    def number(self):
        return self.random.randrange(1, 5000)

    def type_rows(self):
        top, columns = (
            self.random.randint(0, len(self.sheet.rows)),
            self.span(len(self.sheet.names)),
        )
        keyboard = self.random.choice(["english", "french", "keypad"])
        self.driver.click_cell(top, columns[0])
        for row in range(top, top + self.random.randint(1, 3)):
            for column in columns:
                number = self.number()
                hands.strike(self.random.choice(hands.SILENT_KEYS))
                ending = "\n" if column == columns[-1] else "\t"
                hands.type_quickly(f"{number}{ending}", keyboard)
                self.sheet.put(row, column, [[number]])
                self.record()

    def change_cells(self):
        words, keys, effect = self.random.choice(self.COMMANDS)
        rows, columns = self.select()
        self.command(words, keys)
        effect(self.sheet, rows, columns)

    def cut_or_copy(self):
        words, keys = self.random.choice([("Cut", "Ctrl+X"), ("Copy", "Ctrl+C")])
        rows, columns = self.select()
        QGuiApplication.clipboard().clear()
        self.command(words, keys)
        lines = QGuiApplication.clipboard().text().splitlines()
        copied = [[float(one) if one else None for one in line.split("\t")] for line in lines]
        assert copied == self.sheet.cells(rows, columns)
        if words == "Cut":
            self.sheet.clear(rows, columns)

    def paste(self):
        rows, columns = self.select()
        block = [[self.number() / 8 + 5000.0625 for _ in columns] for _ in range(2)]
        QGuiApplication.clipboard().setText("\n".join("\t".join(map(str, row)) for row in block))
        self.command("Paste", "Ctrl+V")
        self.sheet.put(rows[0], columns[0], block)

    def change_columns(self):
        position = self.random.randrange(1, len(self.sheet.names))
        words = self.random.choice(["Add Column", "Column Name", "Delete Columns"])
        if words == "Delete Columns" and len(self.sheet.names) == 2:
            return
        self.driver.click_cell(0, position)
        self.command(words)
        if words == "Delete Columns":
            self.sheet.delete_column(position)
            return
        self.ages_added += 1
        name = str(3 + self.ages_added)
        dialog = next(one for one in self.driver.grid.findChildren(ColumnDialog) if one.isVisible())
        dialog.name.setCurrentText(name)
        dialog.accept()
        if words == "Add Column":
            self.sheet.add_column(position + 1, name)
        else:
            self.sheet.names[position] = name

    def undo_or_redo(self):
        words, keys, step = self.random.choice([("Undo", "Ctrl+Z", -1), ("Redo", "Ctrl+Y", 1)])
        if self.random.random() < 0.5:
            self.driver.press(keys)
        else:
            hands.pick(self.driver, "menu bar", words)
        self.position = min(max(self.position + step, 0), len(self.history) - 1)
        self.sheets = copy.deepcopy(self.history[self.position])

    def change_table(self):
        if self.random.random() < 0.3:
            self.driver.window.show_tab(self.random.choice(["xsa", "separable-vpa"]))
        self.key = self.random.choice(self.TABLES)
        keys = [spec.key for spec in self.driver.tab.method.tables]
        hands.choose_table(self.driver, keys.index(self.key))
        gc.collect(1)

    def step(self):
        weights = {
            self.type_rows: 3,
            self.change_cells: 6,
            self.cut_or_copy: 2,
            self.paste: 2,
            self.change_columns: 2,
            self.undo_or_redo: 3,
            self.change_table: 5,
        }
        self.driver.window.activateWindow()
        self.driver.wait(self.driver.window.isActiveWindow)
        chosen = self.random.choices(list(weights), list(weights.values()))[0]
        (chosen if self.sheet.rows else self.type_rows)()
        self.record()


@pytest.mark.parametrize("seed", range(3))
def test_every_command_has_its_effect_on_the_table_in_sight_and_no_other(driver, seed):
    user = Typist(driver, seed)
    for _ in range(STEPS):
        user.step()
        tables = driver.window.document.project.tables
        held = {key: PlainSheet(table.names, rows_of(table)) for key, table in tables.items()}
        assert held == user.sheets
        assert rows_of(driver.table) == user.sheet.rows
        assert driver.window.findChild(CrashDialog) is None
