"""An invented paper on the classical order quantity."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from numbers import Real
from typing import NamedTuple

import pandas as pd

import stockcredit

ORDER_COSTS = 36, 72  # the rows of Table 1


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The data of Example 1."""

    A: float = 36
    h: float = 6
    D: float = 1200

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not (isinstance(value, Real) and 0 < float(value) < math.inf):
                raise ValueError(f"{name} must be a number above 0, not {value!r}")


class Solution(NamedTuple):
    T: float
    Q: float


EXAMPLES = {1: Parameters()}


def procedure(x: Parameters) -> Solution:
    """Eq. (1)."""
    if unused := vars(x).keys() - {field.name for field in fields(Parameters)}:
        raise TypeError(f'eq. (1) does not use {min(unused)}: see "Your own paper"')
    T = math.sqrt(2 * x.A / (x.h * x.D))
    return Solution(T, x.D * T)


def as_item(x: Parameters) -> "stockcredit.Item":
    """The same shop, for the general model. With no decay, any unit cost will do."""
    return stockcredit.Item(demand=x.D, order_cost=x.A, unit_cost=1, holding_cost=x.h)


def tables(x: Parameters) -> dict[str, pd.DataFrame]:
    """Table 1, with x in the place of Example 1. Every row has an answer, so no note."""
    rows = [procedure(replace(x, A=A)) for A in ORDER_COSTS]
    table = pd.DataFrame(rows, index=pd.Index(ORDER_COSTS, name="A"))
    return {"Table 1": table.assign(note="")}


def recompute(
    printed: Mapping[tuple[str, str, str], float],
) -> Iterator[tuple[str, str, dict[str, float]]]:
    """Every result that the paper prints: its source, its row, and its numbers by name."""
    for A in ORDER_COSTS:
        yield "Table 1", f"A={A}", procedure(replace(EXAMPLES[1], A=A))._asdict()
