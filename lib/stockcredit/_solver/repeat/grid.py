"""The combinations of field values that a sweep runs over."""

import difflib
import math
from collections.abc import Iterable, Iterator, Sized
from dataclasses import fields
from itertools import islice, product
from typing import Any

import numpy as np

from ..._common.checks import as_float, check_range, number
from ..._common.types import Array, Values
from ..model.item import Item, check_interest

MOST_POINTS = 5_000_000
FIELDS = [field.name for field in fields(Item)]


class Grid:
    """Every combination, the last field changing fastest.

    Numbers are held as floats. Rates and rules of interest are held as objects.
    """

    def __init__(self, given: dict[str, Iterable[Any]]) -> None:
        self.axes = _axes(given)
        self.shape = tuple(map(len, self.axes.values()))
        self.size = math.prod(self.shape)
        spread = np.broadcast_arrays(*np.ix_(*self.axes.values()))
        self.columns = {
            name: x.ravel() for name, x in zip(self.axes, spread, strict=True)
        }

    def numbers(self, rows: Array | int) -> dict[str, Array]:
        return {name: x[rows] for name, x in self.columns.items() if x.dtype != object}

    def row(self, index: int) -> dict[str, Any]:
        return {name: x.item(index) for name, x in self.columns.items()}

    def groups(self) -> Iterator[tuple[dict[str, Any], Array]]:
        """Each combination of the fields that are not numbers, and its rows."""
        rows = np.arange(self.size).reshape(self.shape)
        choices: list[Any] = [
            range(len(x)) if x.dtype == object else [slice(None)]
            for x in self.axes.values()
        ]
        for index in product(*choices):
            pairs = zip(self.axes.items(), index, strict=True)
            chosen = {name: x[i] for (name, x), i in pairs if x.dtype == object}
            yield chosen, np.ravel(rows[index])


def _axes(grid: dict[str, Iterable[Any]]) -> dict[str, Array]:
    """Check the fields to sweep, and return their values as arrays."""
    if not grid:
        raise ValueError("sweep needs a field to vary, such as order_cost=[100, 200]")
    given, size = {}, 1
    for name, values in grid.items():
        if name not in FIELDS:
            near = difflib.get_close_matches(name, FIELDS, n=1)
            raise TypeError(
                f"{name} is not a field of Item; "
                + (f"did you mean {near[0]}?" if near else f"use {', '.join(FIELDS)}")
            )
        if isinstance(values, str | bytes) or not np.iterable(values):
            raise TypeError(f"{name} must be a sequence of values, not {values!r}")
        sized = (
            values
            if isinstance(values, Sized)
            else list(islice(values, MOST_POINTS + 1))
        )
        given[name], size = sized, size * len(sized)
        if len(sized) == 0:
            raise ValueError(f"{name} must have at least one value")
    if size > MOST_POINTS:
        raise ValueError(
            f"a sweep may have at most {MOST_POINTS:,} points, "
            f"but {' x '.join(grid)} has {size:,}"
        )
    return {name: _axis(name, values) for name, values in given.items()}


def _axis(name: str, values: Values) -> Array:
    if name == "interest":
        for value in values:
            check_interest(value)
        return np.fromiter(values, object)
    if (
        isinstance(values, np.ndarray)
        and values.ndim == 1
        and values.dtype.kind in "fiu"
    ):
        axis = values.astype(float)
    elif name in ("demand", "decay") and any(map(callable, values)):
        return np.fromiter(
            (x if callable(x) else number(name, x) for x in values), object
        )
    else:
        axis = np.array([as_float(name, value) for value in values])
    check_range(name, axis)
    return axis
