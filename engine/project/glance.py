"""A project in one line. It is saved beside the project's parts, so that an overview is quick."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Glance:
    """`method` is the base case's, by name, and `advice_method` that which gave the catch.

    `grade` is the mark, "failed", or "" if there is no current run. `adopted` and `remark` are for
    people.
    """

    name: str
    method: str = ""
    title: str = ""
    last_year: int = 0
    status: str = ""
    grade: str = ""
    advice_method: str = ""
    catch: float = math.nan
    unit: str = ""
    year: int = 0
    adopted: str = ""
    remark: str = ""
