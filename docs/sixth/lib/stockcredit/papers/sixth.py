"""An invented paper on the classical order quantity."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

import stockcredit

from ._common import Printed, Rows, check_type, validate
from ._tables import Line, computed, tabulated


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The data of Example 1."""

    A: float = 36
    h: float = 6
    D: float = 1200

    def __post_init__(self) -> None:
        validate(self, positive="A h D")


class Solution(NamedTuple):
    T: float
    Q: float


EXAMPLES = {1: Parameters()}


def procedure(x: Parameters) -> Solution:
    """Eq. (1)."""
    T = math.sqrt(2 * x.A / (x.h * x.D))
    return Solution(T, x.D * T)


def as_item(x: Parameters) -> "stockcredit.Item":
    """The same shop, for the general model. With no decay, any unit cost will do."""
    return stockcredit.Item(demand=x.D, order_cost=x.A, unit_cost=1, holding_cost=x.h)


_LINES = [Line("Table 1", f"A={A}", "T Q", procedure, {"A": A}) for A in (36, 72)]


def tables(x: Parameters) -> dict[str, pd.DataFrame]:
    """Table 1, with x in the place of Example 1."""
    check_type(x, Parameters)
    return tabulated(x, _LINES)


def recompute(printed: Printed) -> Rows:
    """Every result that the paper prints."""
    yield from computed(EXAMPLES[1], _LINES)
