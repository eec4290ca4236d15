"""The Lowestoft format of the CEFAS VPA suite, which FLR and SAM also read."""

from engine.files.lowestoft.reading import read, recognises
from engine.files.lowestoft.writing import write

__all__ = ["read", "recognises", "write"]
