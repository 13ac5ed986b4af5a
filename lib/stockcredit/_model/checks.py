"""What a number given to the model may be, and the errors that say so."""

import reprlib
from collections.abc import Mapping
from decimal import Decimal
from numbers import Real

import numpy as np

from .._types import Values

LARGEST = 1e100  # beyond this a product of fields can overflow
POSITIVE = ("demand", "order_cost", "production_rate", "horizon", "cycle")
MAY_BE_INFINITE = ("production_rate", "shortage_cost")


def as_float(name: str, value: object, allowed: str = "a number") -> float:
    """Return a real number as a float, and refuse anything else."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise TypeError(f"{name} must be {allowed}, not {reprlib.repr(value)}")
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{name} must be at most {LARGEST:g} in size") from None


def require(name: str, value: Values, holds: Values, allowed: str) -> None:
    """Raise for the first value where ``holds`` is false."""
    if not np.all(holds):
        value, holds = np.broadcast_arrays(value, holds)
        raise ValueError(f"{name} must be {allowed}, not {value[~holds].flat[0]:g}")


def check_range(name: str, value: Values) -> None:
    """Check one field, or every value that a sweep gives it."""
    if name == "backlog_fraction":
        require(name, value, (value >= 0) & (value <= 1), "a share from 0 to 1")
    elif name in POSITIVE:
        require(name, value, value > 0, "a number above 0")
    else:
        require(name, value, value >= 0, "a number, 0 or more")
    unlimited = (value == np.inf) & (name in MAY_BE_INFINITE)
    require(name, value, (value <= LARGEST) | unlimited, f"finite (up to {LARGEST:g})")


def number(name: str, value: object, allowed: str = "a number") -> float:
    """Return a field as a float, after checking its type and its range."""
    result = as_float(name, value, allowed)
    check_range(name, result)
    return result


def check_objective(objective: object) -> None:
    if not (isinstance(objective, str) and objective in ("cost", "profit")):
        raise ValueError(f"objective must be 'cost' or 'profit', not {objective!r}")


def check_together(fields: Mapping[str, Values]) -> None:
    """Check the fields that limit one another."""
    customer, production = fields["customer_credit"], fields["production_rate"]
    require(
        "customer_credit",
        customer,
        customer <= fields["credit_period"],
        "no longer than credit_period",
    )
    require(
        "customer_credit",
        customer,
        (customer == 0) | (fields["interest"] == "balance"),
        "0 unless interest is 'balance'",
    )
    require(
        "shortage_cost",
        fields["shortage_cost"],
        (production == np.inf) | (fields["shortage_cost"] == np.inf),
        "infinite (no shortages) when production_rate is finite",
    )
    if not callable(fields["demand"]):
        check_production(production, fields["demand"])


def check_production(production: Values, demand: Values) -> None:
    """Check that production outruns demand."""
    require(
        "production_rate",
        production,
        production > demand,
        f"faster than demand (up to {np.max(demand):g})",
    )
