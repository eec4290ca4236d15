"""The input files of ASPIC 5 (Prager 1994), with their settings."""

from engine.files.aspic.parsing import recognises
from engine.files.aspic.reading import read

__all__ = ["read", "recognises"]
