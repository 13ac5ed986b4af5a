from itertools import count


def small_van(x):
    """Every split of the pots among the three mornings."""
    total, costs = x.fri + x.sat + x.sun, []
    for first in range(round(x.fri), round(x.V) + 1):
        for second in range(round(x.V) + 1):
            third = total - first - second
            nights = first - x.fri, first + second - x.fri - x.sat
            if 0 <= third <= x.V and nights[1] >= 0:
                vans = 1 + (second > 0) + (third > 0)
                costs.append(x.A * vans + x.h * (sum(nights) + total / 2))
    return min(costs)


def silver_meal(x):
    days = [x.one, x.two, x.three, x.four]

    def daily(n):
        mornings = sum(sum(days[k:n]) for k in range(n))
        return (x.A + x.h * (mornings - sum(days[:n]) / 2)) / n

    return next(daily(n) for n in (1, 2, 3) if daily(n + 1) >= daily(n))


def old_stock(x):
    short = x.one + x.two + x.three - min(x.old, x.one)
    return next(x.A + x.c * pots for pots in count(0, x.case) if pots >= short)
