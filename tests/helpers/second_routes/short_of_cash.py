from itertools import accumulate, count

from . import area, clear, lowest


def lowest_point(x):
    """Keep the till for a year, a day at a time."""
    due = range(round(x.M), 365, round(x.T))
    days = (x.p * x.d - (day in due) * x.c * x.d * x.T for day in range(1, 365))
    return -min(accumulate(days))


def thresholds(x):
    def final_cash(Q):
        sold = area(lambda demand: min(demand, Q) / x.top, 0, x.top, Q)
        spare = x.cash - x.c * Q
        return x.p * sold + spare * (1 + (x.cheap if spare > 0 else x.dear))

    order = lowest(lambda Q: -final_cash(Q), 0, x.top)[1]
    if abs(x.c * order - x.cash) > 0.01:
        clear(x.c * order, x.cash)
    return order


def cliff(x):
    """The first till that a sell-out leaves fuller."""
    for cash in count():
        units = (cash + x.credit) // x.c
        if cash + units * x.p - units * x.c - x.rent > cash:
            return cash
