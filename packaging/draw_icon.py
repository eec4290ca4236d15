"""Draws resources/icon.png and icon.ico from icon.svg. Run it after changing that."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QGuiApplication, QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

RESOURCES = Path(__file__).resolve().parent.parent / "resources"
_SIZES = (16, 24, 32, 48, 64, 256)


def _png(size: int) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(RESOURCES / "icon.svg")).render(painter)
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def _ico(images: dict[int, bytes]) -> bytes:
    """Qt writes one size to a file, and Windows wants several."""
    header, offset = struct.pack("<3H", 0, 1, len(images)), 6 + 16 * len(images)
    for size, image in images.items():
        header += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    return header + b"".join(images.values())


if __name__ == "__main__":
    application = QGuiApplication(["draw_icon", "-platform", "offscreen"])
    (RESOURCES / "icon.png").write_bytes(_png(256))
    (RESOURCES / "icon.ico").write_bytes(_ico({size: _png(size) for size in _SIZES}))
