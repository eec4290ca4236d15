"""Finds the files that ship with the program: in a checkout, a wheel or the executable."""

from importlib.resources import files
from pathlib import Path


def data_path(name: str) -> Path:
    return Path(str(files("data").joinpath(name)))


def resource_path(name: str) -> Path:
    return Path(str(files("resources").joinpath(name)))
