"""Draws icon.png, icon.ico and icon.icns from resources/icon.svg. Run it after changing that."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QGuiApplication, QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgRenderer

RESOURCES = Path(__file__).resolve().parent.parent / "resources"
_SIZES = (16, 24, 32, 48, 64, 256)
_MACOS_SIZES = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512}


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


def _icns(images: dict[bytes, bytes]) -> bytes:
    parts = b"".join(kind + struct.pack(">I", 8 + len(png)) + png for kind, png in images.items())
    return b"icns" + struct.pack(">I", 8 + len(parts)) + parts


if __name__ == "__main__":
    application = QGuiApplication(["draw_icon", "-platform", "offscreen"])
    (RESOURCES / "icon.png").write_bytes(_png(256))
    (RESOURCES / "icon.ico").write_bytes(_ico({size: _png(size) for size in _SIZES}))
    for_macos = {kind: _png(size) for kind, size in _MACOS_SIZES.items()}
    Path(__file__).with_name("icon.icns").write_bytes(_icns(for_macos))
