"""Runs first in the executable, so that a PDF viewer that it starts uses its own libraries."""

import os

# The loader has read the bundle's folder from this by now, and children would inherit it.
if "LD_LIBRARY_PATH_ORIG" in os.environ:
    os.environ["LD_LIBRARY_PATH"] = os.environ["LD_LIBRARY_PATH_ORIG"]
else:
    os.environ.pop("LD_LIBRARY_PATH", None)
