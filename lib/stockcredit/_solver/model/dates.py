"""Put the rows of a Series in the order of time, where its labels make that certain."""

import numpy as np
import pandas as pd

from ..._common.types import Array

# In days: a second, a minute, an hour, a day, a week, a month, a quarter and a year.
UNITS = np.array([1 / 86400, 1 / 1440, 1 / 24, 1, 7, 30.4, 91.3, 365.25])
UNEVEN = 1.15  # months differ in length by less, and so do days when the clocks change
WEEKDAYS = "mon tue wed thu fri sat sun"
MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
# As in 03/01/2026, 2026-01, 01/2026, 3 Jan 2026 or 3-Jan-26.
DATE = (
    r"(?i)\d+[-/.]\d+[-/.]\d+|^\d{4}[-/]\d\d?$|^\d\d?[-/]\d{4}$"
    rf"|\b(?:{MONTHS.replace(' ', '|')}).*\d{{4}}|^\d\d?-[a-z]{{3}}-\d\d$"
)

Dates = pd.DatetimeIndex | pd.TimedeltaIndex


def in_order(values: pd.Series, length: float) -> pd.Series:
    """The values, oldest first. A gap, a repeat or an order in doubt is refused."""
    if len(values) < 2:
        return values
    orders, faults = set(), []
    for dates in _readings(values.index):
        try:
            orders.add(tuple(_order(dates, length, values.index)))
        except ValueError as fault:
            faults.append(fault)
    if len(orders) > 1:
        raise ValueError(
            f"periods: values has dates, such as {values.index[0]!r}, that may have the "
            "day or the month first; convert them by pd.to_datetime, with their format"
        )
    if faults and not orders:
        raise faults[0]
    return values.iloc[list(orders.pop())] if orders else values


def _order(dates: Dates, length: float, index: pd.Index) -> Array:
    if dates.hasnans:
        raise ValueError("periods: values has a row with no date; drop it, or date it")
    order = dates.argsort()
    dates = dates[order]
    days = pd.Series(dates).diff()[1:].to_numpy() / np.timedelta64(1, "D")

    def name(i: int | np.intp) -> str:
        return str(dates[int(i)]).removesuffix(" 00:00:00")

    if days.min() == 0:
        raise ValueError(
            f"periods: values has the date {name(days.argmin())} more than once; add up "
            "its rows, as in values.groupby(level=0).sum()"
        )
    uneven = days > UNEVEN * days.min()
    if uneven.any() or not np.any(np.abs(days.mean() / length / UNITS - 1) < 0.08):
        i = uneven.argmax()
        cure = "for days with no demand, fill it by values.asfreq('D', fill_value=0)"
        if not isinstance(index, pd.DatetimeIndex):
            cure = f"make its index a DatetimeIndex and then, {cure}"
        if not uneven.any():
            cure += (
                f". If each value lasts so long, pass length={days.mean():g} in days"
            )
        raise ValueError(
            f"periods: values has a gap of {days[i]:g} days in its dates, from {name(i)} "
            f"to {name(i + 1)}; {cure}"
        )
    return order


def _readings(index: pd.Index) -> list[Dates]:
    """The dates that the labels may mean, the most closely spaced first."""
    if isinstance(index, Dates):
        return [index]
    if isinstance(index, pd.PeriodIndex):
        return [index.to_timestamp()]
    # Dates that were read from a file, or taken by .dt.date, are text or objects.
    text = pd.Index([str(label).strip() for label in index], dtype=object)
    if text.str.match(r"\d{4}-\d\d-\d\d").all():
        return [pd.to_datetime(text, format="ISO8601", errors="coerce")]
    if not text.str.contains(DATE).all():
        _check_names(text)
        return []
    both = [
        pd.to_datetime(text, format="mixed", dayfirst=first, errors="coerce")
        for first in (True, False)
    ]
    return [*sorted(both, key=lambda dates: dates.max() - dates.min())]


def _check_names(text: pd.Index) -> None:
    """Names do not say which day is the first, so they are refused and not sorted."""
    for names in (WEEKDAYS.split(), MONTHS.split()):
        places = pd.Index(names).get_indexer(text.str[:3].str.lower())
        used, ranks = np.unique(places, return_inverse=True)
        if used[0] >= 0 and np.any(np.diff(ranks) % len(used) > 1):
            raise ValueError(
                f"periods: values has its rows out of order ({', '.join(text[:7])}), as "
                "groupby leaves them; list them from the one at time 0, by values.reindex"
            )
