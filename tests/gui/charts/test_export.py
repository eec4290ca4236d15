import csv
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QSize, QSizeF
from PySide6.QtGui import QColor, QImage

from engine.core.chart import Axis, Band, Bars, Bubbles, Chart, Heatmap, Line, Points, Region, Rule
from engine.core.errors import InputError
from gui.charts.export import PICTURE_SIZE, chart_image, chart_svg, save_chart
from gui.charts.frame import Frame
from gui.charts.look import Look
from gui.charts.scale import fitted_scale
from gui.theme import LIGHT
from tests.gui.charts.samples import CATCH, CHARTS, LEVELS, MANY, MATRIX, STOCK

pytestmark = pytest.mark.usefixtures("qapp")


def frame_of(chart, size):
    scales = fitted_scale(chart, "x"), fitted_scale(chart, "y")
    return Frame(chart, *scales, QSizeF(size), Look(LIGHT, "Sans Serif"), with_title=False)


def svg_texts(chart):
    root = ElementTree.fromstring(chart_svg(chart))
    return [one.text for one in root.iter("{http://www.w3.org/2000/svg}text")]


@pytest.mark.parametrize("chart", CHARTS, ids=lambda chart: chart.name)
def test_svg_has_the_title_and_is_made_of_shapes(chart):
    assert chart.title in svg_texts(chart)
    assert (b"<image" in chart_svg(chart)) == (chart is MATRIX)


def test_markup_in_names_stays_text():
    assert {"<b>North bank</b>", "=1+1", "A & B"} <= {
        *svg_texts(replace(LEVELS, y=LEVELS.x, x=LEVELS.y, layers=()))
    }


def test_control_characters_leave_the_svg_well_formed():
    axis = Axis("a\x01b", categories=("c\x02", "d"))
    chart = Chart("c", "T\x03t", axis, axis, (Line(np.arange(2), np.arange(2), "e\x04f"),), "\x05")
    assert {"T t", "a b", "e f"} <= set(svg_texts(chart))


@pytest.mark.parametrize("width", range(260, 700, 37))
def test_labels_along_the_axis_keep_apart(width):
    line = Line(np.array([2e4, 1.05e8]), np.arange(2))
    frame = frame_of(Chart("c", "", Axis("K", scale="log"), Axis("y"), (line,)), QSize(width, 200))
    ends = []
    for at, text in frame.x_ticks:
        half = frame.look.width(text) / 2
        centre = min(float(frame.x.place(at)), width - half)
        ends += [centre - half, centre + half]
    assert ends == sorted(ends)


def test_a_bar_ends_where_the_axis_says():
    bars = Bars(np.array([1, 2]), np.array([10.0, 4.0]))
    chart = Chart("c", "", Axis("x"), Axis("y", low=0, high=10), (bars,))
    image = chart_image(chart, with_title=False)
    blue = [
        sum(
            (colour := image.pixelColor(round(share * image.width()), row)).blue() - colour.red()
            > 100
            for row in range(image.height())
        )
        for share in (0.3, 0.75)
    ]
    assert blue[1] / blue[0] == pytest.approx(0.4, abs=0.01)


def test_a_heat_map_has_its_first_row_at_the_foot():
    cells = Heatmap(np.arange(2), np.arange(2), np.array([[1.0, 0], [0, 0]]), "value")
    image = chart_image(Chart("c", "", Axis("x"), Axis("y"), (cells,)), with_title=False)
    lightness = {
        (across, down): image.pixelColor(
            int(across * image.width()), int(down * image.height())
        ).lightness()
        for across in (0.2, 0.8)
        for down in (0.1, 0.8)
    }
    assert min(lightness, key=lightness.get) == (0.2, 0.8)


def test_a_legend_of_fifteen_names_them_all_above_the_data():
    frame = frame_of(MANY, QSize(416, 200))
    assert [entry.text for entry in frame.legend.entries] == ["Survey age", *map(str, range(15))]
    assert frame.legend.height < frame.area.top()
    assert frame.area.height() > 100


def test_a_legend_that_cannot_fit_counts_the_rest():
    lines = tuple(replace(MANY.layers[0], label=f"{n} fleet") for n in range(80))
    entries = frame_of(replace(MANY, layers=lines), QSize(416, 200)).legend.entries
    assert entries[-1].text == f"and {81 - len(entries)} more"


AWKWARD = st.sampled_from([np.nan, np.inf, -np.inf, 0.0, -1.0, 1.0, 2.0, 1e-310, 1e308, 1984.0])


@settings(max_examples=200)
@given(st.data(), st.integers(0, 3), st.sampled_from(["linear", "whole", "log"]))
@pytest.mark.filterwarnings("error")
def test_no_values_break_a_chart(data, length, scale):
    x, y, z = (
        np.array(data.draw(st.lists(AWKWARD, min_size=length, max_size=length))) for _ in range(3)
    )
    end = data.draw(AWKWARD | st.none())
    layers = (
        Line(x, y, "line", markers=True),
        Points(x, y, "points", low=z, high=y),
        Band(x, y, z, "band"),
        Bars(x, y, "bars"),
        Bubbles(x, y, z, "bubbles"),
        Heatmap(x, y, np.tile(z, (length, 1)), "heat"),
        Rule("y", data.draw(AWKWARD)),
        Region(left=end, top=end),
    )
    chosen = tuple(data.draw(st.lists(st.sampled_from(layers), max_size=4)))
    chart = Chart("c", "", Axis("x", scale=scale, high=end), Axis("y", "", scale, end), chosen)
    image = chart_image(chart, QSize(200, 120))
    assert image.pixelColor(0, 0) == QColor("white")
    assert frame_of(chart, QSize(200, 120)).area.isValid()


def test_a_chart_without_values_says_so():
    gaps = Line(np.arange(3), np.full(3, np.nan))
    assert "There are no values to draw" in svg_texts(replace(STOCK, layers=(gaps,)))


def test_an_error_in_painting_is_raised_and_does_not_crash(monkeypatch):
    monkeypatch.setattr(Frame, "paint_behind", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        chart_image(STOCK)


def test_png_is_sharp(tmp_path):
    save_chart(STOCK, tmp_path / "chart.png")
    assert QImage(str(tmp_path / "chart.png")).size() == 3 * PICTURE_SIZE


def read_numbers(chart, folder):
    save_chart(chart, folder / "chart.csv")
    with (folder / "chart.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_csv_has_the_numbers_in_full(tmp_path):
    rows = [row for row in read_numbers(CATCH, tmp_path) if row["Series"] == "Catch"]
    assert [float(row["Catch (t)"]) for row in rows] == CATCH.layers[0].y.tolist()
    cell = read_numbers(MATRIX, tmp_path)[11]
    assert (cell["Year"], cell["Catch (t)"]) == ("1968", "10000")
    assert float(cell["Chance (%)"]) == MATRIX.layers[0].value[1, 1]


def test_csv_names_categories_and_holds_no_formula(tmp_path):
    areas = [row["Area"] for row in read_numbers(LEVELS, tmp_path)]
    assert areas[:2] == ["<b>North bank</b>", "'=1+1"]


def test_a_failed_save_says_why(tmp_path):
    with pytest.raises(InputError, match="folder does not exist"):
        save_chart(STOCK, tmp_path / "gone" / "chart.csv")
