"""Cells that are typed or pasted."""

from engine.files.tabular.numerals import parse_cell

__all__ = ["parse_cell"]
