"""Warnings of data that lie outside a paper's range."""

from .._common.warning import warn

_YEARLY = 0.02  # no rate of interest for a day or a week is as high


def looks_like_days(time: float, *rates: float) -> bool:
    """Whether a time is too long to be in years, beside rates that look yearly."""
    return time >= 5 and max(rates) >= _YEARLY


def warn_of_units(p: object, times: str, rates: str) -> bool:
    """Warn, once, of rates that look like per cent and times that look like days.

    Returns whether it did, so that the odd answer that follows needs no second warning.
    """
    yearly = {name: getattr(p, name) for name in rates.split()}
    slips = [
        f"{name} is taken as {100 * rate:,g}% a year. For {rate:g}%, give {rate / 100:g}"
        for name, rate in yearly.items()
        if rate >= 1
    ]
    slips += [
        f"{name} is taken as {time:g} years, since the rates of interest are yearly. "
        f"For {time:g} days, give {time:g} / 365"
        for name in times.split()
        if looks_like_days(time := getattr(p, name), *yearly.values())
    ]
    if slips:
        warn(". ".join(slips))
    return bool(slips)


def warn_of_range(T: float, M: float, Ie: float, Ic: float, *doubts: str) -> None:
    """Warn, once, of what is odd in a cycle T and its terms, and of any other doubts."""
    odd = {
        "the paper assumes that Ie is no more than the rate charged": Ie > Ic and T > M,
        "M is over a year: for months, divide by 12": M > 1 and Ic >= _YEARLY,
        "the cycle lasts five years or more, so check the data": looks_like_days(T, Ic),
    }
    if words := ". ".join([*filter(odd.get, odd), *doubts]):
        warn(words)
