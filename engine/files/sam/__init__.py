"""SAM's model.cfg, as the settings of the state-space age model."""

from engine.files.sam.entries import found_beside, recognises
from engine.files.sam.importing import METHOD_NAME, settings_for
from engine.files.sam.writing import write

__all__ = ["METHOD_NAME", "found_beside", "recognises", "settings_for", "write"]
