"""The Lowestoft format of the CEFAS VPA suite, which FLR and SAM also read."""

from engine.files.lowestoft.reading import read, recognises
from engine.files.lowestoft.writing import changed_names, write

__all__ = ["changed_names", "read", "recognises", "write"]
