"""Check that the dates of a Series are those of periods that follow one another."""

import re

import numpy as np
import pandas as pd

# In days: a second, a minute, an hour, a day, a week, a month, a quarter and a year.
UNITS = np.array([1 / 86400, 1 / 1440, 1 / 24, 1, 7, 30.4, 91.3, 365.25])
UNEVEN = 1.15  # months differ in length by less, and so do days when the clocks change
FILL = "values.asfreq('D', fill_value=0)"


def in_order(values: pd.Series, length: float) -> pd.Series:
    """The values, oldest first. A gap or a repeat in their dates is refused."""
    dates = _dates(values.index)
    if dates is None or len(dates) < 2:
        return values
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
        cure = f"for days with no demand, fill it by {FILL}"
        if not isinstance(values.index, pd.DatetimeIndex):
            cure = f"make its index a DatetimeIndex and then, {cure}"
        if not uneven.any():
            cure += (
                f". If each value lasts so long, pass length={days.mean():g} in days"
            )
        raise ValueError(
            f"periods: values has a gap of {days[i]:g} days in its dates, from {name(i)} "
            f"to {name(i + 1)}; {cure}"
        )
    return values.iloc[order]


def _dates(index: pd.Index) -> pd.DatetimeIndex | pd.TimedeltaIndex | None:
    if isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
        return index
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    # Dates that were read from a file, or taken by .dt.date, are text or objects.
    if all(re.match(r"\d{4}-\d\d-\d\d", str(label)) for label in index):
        return pd.to_datetime(index.astype(str), format="ISO8601", errors="coerce")
    return None
