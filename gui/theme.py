"""The colours of the light and dark themes."""

from dataclasses import dataclass

from PySide6.QtGui import QGuiApplication


@dataclass(frozen=True)
class Theme:
    """`series` are colours that colour-blind people can tell apart, after Okabe and Ito."""

    window: str
    surface: str
    raised: str
    border: str
    ink: str
    muted: str
    accent: str
    on_accent: str
    accent_tint: str
    good: str
    caution: str
    caution_tint: str
    bad: str
    bad_tint: str
    series: tuple[str, ...]


LIGHT = Theme(
    window="#f1f4f7",
    surface="#ffffff",
    raised="#f6f8fa",
    border="#d5dce3",
    ink="#17232e",
    muted="#5b6b7a",
    accent="#0b6aa8",
    on_accent="#ffffff",
    accent_tint="#dcecf8",
    good="#00805e",
    caution="#a86500",
    caution_tint="#fdf3dc",
    bad="#bb2d1f",
    bad_tint="#fde6e3",
    series=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b4c9a", "#7a6a1e"),
)
DARK = Theme(
    window="#141b22",
    surface="#1c252e",
    raised="#232e39",
    border="#35434f",
    ink="#e4ebf1",
    muted="#9aabba",
    accent="#5ab0ec",
    on_accent="#0c1820",
    accent_tint="#1f3e56",
    good="#3fc79f",
    caution="#eeb64d",
    caution_tint="#3a311b",
    bad="#ff8a7d",
    bad_tint="#472522",
    series=("#56b4e9", "#f08a3c", "#2fc79b", "#e094bf", "#f0d442", "#8fa2ff", "#b79be6", "#c2b280"),
)


def current_theme() -> Theme:
    """Widgets that paint for themselves ask again when they get a PaletteChange event."""
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT
