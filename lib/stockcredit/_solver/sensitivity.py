"""How an answer moves when one figure changes at a time."""

import dataclasses
import math
import reprlib
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from numbers import Real
from typing import Any

import pandas as pd

from .._common.checks import as_float
from .._common.noted import frame, noted
from .model.item import Item
from .model.periods import Periods, Step
from .model.rates import Linear, Weibull
from .model.results import Plan, Policy

# The fields to which each kind of rate is proportional.
_LEVELS = {Linear: ("a", "b"), Weibull: ("alpha",), Step: ("before", "after")}


def sensitivity[Data](
    base: Data,
    method: Callable[[Data], object],
    changes: Iterable[float] = (-0.2, 0.2),
    fields: Iterable[str] | None = None,
) -> pd.DataFrame:
    """Change one figure at a time, and find the answer again.

    Parameters
    ----------
    base : Item, a paper's Parameters, or any dataclass or named tuple
        The data to start from.
    method : callable
        What to do with each changed copy: `solve`, a paper's ``procedure``, or your
        own function. It may return a `Policy`, a `Plan`, a named tuple, a dict or a
        number.
    changes : sequence of float
        Shares by which to change each figure: 0.2 is 20% more. Include 0 to see the
        base case.
    fields : sequence of str, optional
        The figures to change; by default all that are in use, and so neither 0 nor
        infinite. A rate that varies with time is scaled at all times.

    Returns
    -------
    pandas.DataFrame
        A row for each ``parameter`` and ``change``, with the figure's new ``setting``
        and the method's results. A row that has no answer is blank, with the reason in
        ``note``. The words of an `InputWarning` go there too.

    Examples
    --------
    >>> from stockcredit import solve
    >>> item = Item(demand=1000, order_cost=100, unit_cost=1, holding_cost=20)
    >>> table = sensitivity(item, solve, changes=[-0.75, 3], fields=["order_cost"])
    >>> table["quantity"].round(3).to_dict()
    {('order_cost', -0.75): 50.0, ('order_cost', 3.0): 200.0}
    """
    data = _fields(base)
    if not callable(method):
        raise TypeError(f"method must be a function, not {reprlib.repr(method)}")
    shares = list(dict.fromkeys(map(_share, _listed("changes", changes))))
    names = _in_use(base) if fields is None else _listed("fields", fields)
    labels, rows = [], []
    for name in dict.fromkeys(names):
        if name not in data:
            raise ValueError(f"fields must be among {', '.join(data)}, not {name!r}")
        if not _scales(data[name]):
            raise ValueError(f"{name} is {data[name]!r}, and cannot change by a share")
        for share in shares:
            value = _scaled(data[name], 1 + share)
            setting = value if isinstance(value, float) else math.nan
            labels.append({"parameter": name, "change": share})
            answer = noted(partial(_answer, base, method, name, value))
            rows.append({"setting": setting} | answer)
    if not rows:
        raise ValueError("base has no figure that is not 0, so nothing can change")
    return frame(labels, rows)


def _listed(name: str, given: Any) -> list[Any]:
    items = (
        [given] if isinstance(given, str) or not isinstance(given, Iterable) else given
    )
    if not (items := list(items)):
        raise ValueError(f"{name} must not be empty")
    return items


def _share(change: object) -> float:
    share = as_float("changes", change, "numbers")
    if not -1 <= share < math.inf:
        raise ValueError(
            f"changes must be finite shares of -1 or more, such as -0.2 for 20% less, "
            f"not {share:g}"
        )
    return share


def _fields(base: Any) -> dict[str, Any]:
    if dataclasses.is_dataclass(base) and not isinstance(base, type):
        return {
            x.name: getattr(base, x.name) for x in dataclasses.fields(base) if x.init
        }
    if isinstance(base, tuple) and hasattr(base, "_asdict"):
        return base._asdict()
    raise TypeError(
        "base must be an Item, a paper's Parameters, a dataclass or a named tuple, "
        f"not {reprlib.repr(base)}"
    )


def _is_powers(value: object) -> bool:
    """Whether this is a sum of powers of time, as pairs of coefficient and exponent."""
    return isinstance(value, tuple | list) and all(
        isinstance(pair, tuple | list) and len(pair) == 2 for pair in value
    )


def _scales(value: object) -> bool:
    if isinstance(value, Real):
        return not isinstance(value, bool) and math.isfinite(value)
    return callable(value) or _is_powers(value)


def _in_use(base: object) -> list[str]:
    # All of a backlog waits unless the item says otherwise, and no more than all can.
    unset = {"backlog_fraction": 1} if isinstance(base, Item) else {}
    return [
        name
        for name, value in _fields(base).items()
        if _scales(value) and value and value != unset.get(name)
    ]


def _scaled(value: Any, factor: float) -> Any:
    if isinstance(value, Periods):
        return dataclasses.replace(
            value, values=tuple(factor * x for x in value.values)
        )
    if levels := _LEVELS.get(type(value)):
        return dataclasses.replace(
            value, **{name: factor * getattr(value, name) for name in levels}
        )
    if callable(value):
        return lambda t: factor * value(t)
    if _is_powers(value):
        return tuple((factor * alpha, beta) for alpha, beta in value)
    return factor * float(value)


def _answer(
    base: Any, method: Callable[[Any], object], name: str, value: object
) -> Mapping[str, Any]:
    replace = type(base)._replace if hasattr(base, "_replace") else dataclasses.replace
    return _results(method(replace(base, **{name: value})))


def _results(found: Any) -> Mapping[str, Any]:
    if isinstance(found, Policy):
        return found.to_dict()
    if isinstance(found, Plan):
        totals = {name: getattr(found, name) for name in ("cost", "profit", "value")}
        return {"cycles": len(found.cycles), **totals, **found.breakdown}
    if isinstance(found, Mapping | pd.Series):
        return dict(found)
    if hasattr(found, "_asdict") or dataclasses.is_dataclass(found):
        return _fields(found)
    if isinstance(found, tuple | list):
        return {f"result {i}": x for i, x in enumerate(found, start=1)}
    if found is None:
        raise ValueError("method returned no answer")
    return {
        "result": as_float("what method returns", found, "a number or named results")
    }
