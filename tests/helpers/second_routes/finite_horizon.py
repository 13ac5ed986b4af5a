from math import exp

from scipy.optimize import brentq

from . import area, clear


def bought(x, age):
    """For one sale at this age, when the goods are fresh for td days."""
    return exp(x.theta * max(age - x.td / 365, 0))


def held(x, age):
    """The area under the stock for that sale."""
    return bought(x, age) * min(age, x.td / 365) + (bought(x, age) - 1) / x.theta


def shelf(x):
    assert x.j < x.n and x.td < clear(x.k, x.td, 365 / x.n) < 365 / x.n
    start = (x.j - 1) / x.n
    return area(
        lambda u: (x.a + x.b * (start + u)) * bought(x, u), 0, x.k / 365, x.td / 365
    )


def stockout(x):
    def mu(k):
        financed = held(x, k) - bought(x, k) * x.M / 365
        carrying = x.Ch * held(x, k) + x.Cd * (bought(x, k) - 1)
        return carrying + x.Cp * x.Ic * financed - x.Cs * (1 / x.n - k)

    assert clear(x.M, x.td) < x.td
    return clear(365 * brentq(mu, x.td / 365, 1 / x.n), x.td, 365 / x.n)


def season(x):
    """Each sale is served in the cheaper way, from stock or after a wait."""

    def carrying(u):
        return x.Ch * held(x, u) + x.Cd * (bought(x, u) - 1)

    def total(n):
        k = brentq(lambda u: carrying(u) - x.Cs * (1 / n - u), 0, 1 / n)

        def sales(u):
            demand = [x.a + x.b * (j / n + u) for j in range(n)]
            cheaper = min(carrying(u), x.Cs * (1 / n - u))
            return sum(demand[:-1]) * cheaper + demand[-1] * carrying(u)

        return n * x.S + area(sales, 0, 1 / n, k, x.td / 365), 365 * k

    least, k = min(map(total, range(1, 16)))
    assert clear(k, x.td) > x.td
    return least
