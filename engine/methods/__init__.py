"""The list of methods, in the order of their tabs. Each module has a `METHOD`.

The window imports them all before it first paints, so they must not import pandas or scipy's
subpackages at the top: `import scipy` alone loads each subpackage on first use.
"""

from importlib import import_module

from engine.core.errors import InputError
from engine.core.method import Method
from engine.text.message import _
from engine.text.wording import listed

# In the order of the tabs. Of methods that suit a file equally well, the first gets it.
_PACKAGES = {
    "standardize": "catch_rates",
    "production": "biomass.production",
    "state-space": "biomass.state_space",
    "index-rule": "biomass.index_rule",
    "catch-only": "biomass.catch_only",
    "two-step": "regression.two_step",
    "varying-capacity": "regression.varying_capacity",
    "state-space-age": "age.state_space",
    "xsa": "age.xsa",
    "separable-vpa": "age.separable_vpa",
    "length-growth": "length.growth",
    "length-spr": "length.spr",
    "pelagic": "pelagic",
}
METHOD_NAMES = tuple(_PACKAGES)
# Methods that take the same kind of data stand together under its name.
_KINDS = {
    "biomass": _("Biomass"),
    "regression": _("Biomass"),
    "age": _("Ages"),
    "length": _("Lengths"),
}


def get_method(name: str) -> Method:
    if name not in METHOD_NAMES:
        raise InputError(
            _(
                "There is no method “{name}”. The methods are {method_names}.",
                name=name,
                method_names=listed(METHOD_NAMES, most=20),
            )
        )
    method: Method = import_module(f"{__name__}.{_PACKAGES[name]}").METHOD
    return method


def all_methods() -> list[Method]:
    return [get_method(name) for name in METHOD_NAMES]


def kind_of_data(name: str) -> str:
    """The title of the method's group of tabs, or "" if it stands alone."""
    return _KINDS.get(_PACKAGES[name].partition(".")[0], "")
