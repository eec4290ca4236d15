import os

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
if os.name == "nt":
    # Without this the offscreen platform has no fonts there.
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.join(os.environ["WINDIR"], "Fonts"))

import pytest
from hypothesis import settings

from engine.core.recall import forget_refits

settings.register_profile("quick", max_examples=30, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def fresh_refits():
    """A refit that one test made fail must not be handed to the next."""
    forget_refits()


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keeps preferences, autosaves and logs out of the real user's folders."""
    monkeypatch.setenv("LEADLINE_HOME", str(tmp_path_factory.mktemp("home")))
