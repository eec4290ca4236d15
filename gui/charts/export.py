"""Charts for other programs and for paper, always in the light theme."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QPointF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsScene

from engine.core.chart import Chart
from engine.files.atomic import atomic_path
from engine.files.export import csv_bytes
from engine.files.printable import printable
from engine.text.language import translated
from gui.charts.figure import Figure
from gui.charts.fonts import print_family
from gui.charts.look import Look
from gui.charts.numbers import chart_numbers
from gui.theme import LIGHT

# In pixels of 1/96 inch: as wide as the text on a page.
PICTURE_SIZE = QSize(640, 380)
_SHARPNESS = 3
_INCHES_PER_METRE = 39.37


def draw_chart(painter: QPainter, chart: Chart, box: QRectF, with_title: bool = True) -> None:
    look = Look(LIGHT, print_family(), 11 if box.width() > 400 else 10, True)
    scene = QGraphicsScene()
    figure = Figure(scene)
    figure.show(chart, box.size(), look, with_title)
    scene.render(painter, box, QRectF(QPointF(), box.size()))
    figure.raise_painting_error()


def chart_image(chart: Chart, size: QSize = PICTURE_SIZE, with_title: bool = True) -> QImage:
    image = QImage(size * _SHARPNESS, QImage.Format.Format_RGB32)
    image.fill(LIGHT.surface)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_SHARPNESS, _SHARPNESS)
        draw_chart(painter, chart, QRectF(QPointF(), QSizeF(size)), with_title)
    dots = round(96 * _SHARPNESS * _INCHES_PER_METRE)
    image.setDotsPerMeterX(dots)
    image.setDotsPerMeterY(dots)
    return image


def png_bytes(image: QImage) -> bytes:
    """May be called from any thread."""
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def chart_svg(chart: Chart) -> bytes:
    buffer, box = QBuffer(), QRectF(QPointF(), QSizeF(PICTURE_SIZE))
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(PICTURE_SIZE)
    generator.setViewBox(box)
    generator.setTitle(translated(printable(chart.title)))
    generator.setDescription(translated(printable(chart.caption)))
    with QPainter(generator) as painter:
        painter.fillRect(box, LIGHT.surface)
        draw_chart(painter, chart, box)
    return bytes(buffer.data().data())


def save_chart(chart: Chart, path: Path) -> None:
    """The path's ending chooses SVG, the numbers as CSV, or else PNG."""
    kind = path.suffix.lower()
    if kind == ".csv":
        content = csv_bytes(*chart_numbers(chart))
    else:
        content = chart_svg(chart) if kind == ".svg" else png_bytes(chart_image(chart))
    with atomic_path(path) as temporary:
        temporary.write_bytes(content)
