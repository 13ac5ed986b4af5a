"""What a number given to the model may be, and the errors that say so."""

import reprlib
from datetime import timedelta
from decimal import Decimal
from numbers import Real

import numpy as np

from .types import Values

LARGEST = 1e100  # beyond this a product of fields can overflow
POSITIVE: tuple[str, ...] = (
    "demand",
    "order_cost",
    "production_rate",
    "horizon",
    "cycle",
)
POSITIVE += ("quantity", "shelf_life", "max_order")
MAY_BE_INFINITE = ("production_rate", "shortage_cost", "shelf_life", "max_order")
USE_SHELF_LIFE = "for goods that cannot be sold past some age, set shelf_life"


def as_float(name: str, value: object, allowed: str = "a number") -> float:
    """Return a real number as a float, and refuse anything else."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, np.timedelta64 | timedelta):  # NumPy's passes for an integer
        raise TypeError(
            f"{name} must be {allowed}, not the time span {value!r}: divide it by your "
            "unit of time, as in span / numpy.timedelta64(1, 'D')"
        )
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
    if name in ("decay", "step: after") and np.any(value == np.inf):
        raise ValueError(f"{name} must be finite, not inf; {USE_SHELF_LIFE}")
    unlimited = (value == np.inf) & (name in MAY_BE_INFINITE)
    require(name, value, (value <= LARGEST) | unlimited, f"finite (up to {LARGEST:g})")


def number(name: str, value: object, allowed: str = "a number") -> float:
    """Return a field as a float, after checking its type and its range."""
    result = as_float(name, value, allowed)
    check_range(name, result)
    return result


def check_production(production: Values, demand: Values) -> None:
    """Check that production outruns demand."""
    require(
        "production_rate",
        production,
        production > demand,
        f"faster than demand (up to {np.max(demand):g})",
    )
