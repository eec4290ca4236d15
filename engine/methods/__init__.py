"""The list of methods, in the order of their tabs. Each module has a `METHOD`.

The window imports them all before it first paints, so they must not import pandas or scipy's
subpackages at the top: `import scipy` alone loads each subpackage on first use.
"""

from importlib import import_module

from engine.errors import InputError
from engine.method import Method
from engine.wording import listed

METHOD_NAMES = (
    "standardize",
    "two-step",
    "varying-capacity",
    "production",
    "state-space",
    "separable-vpa",
    "xsa",
    "pelagic",
)


def get_method(name: str) -> Method:
    if name not in METHOD_NAMES:
        raise InputError(f"There is no method “{name}”. The methods are {listed(METHOD_NAMES)}.")
    method: Method = import_module(f"{__name__}.{name.replace('-', '_')}").METHOD
    return method


def all_methods() -> list[Method]:
    return [get_method(name) for name in METHOD_NAMES]
