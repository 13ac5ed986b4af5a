from math import exp, expm1

from . import area, clear, lowest


def _trend_interest(x, T):
    return x.p * x.Ie * area(lambda t: (x.a + x.b * t) * (t + max(x.M - T, 0)), 0, T)


def order(x):
    return area(lambda u: (x.a + x.b * u) * exp(x.theta * u), 0, x.T)


def interest(x):
    return _trend_interest(x, clear(x.T, x.M))


def least_cost(x):
    def cost(T):
        def W(age):
            return area(
                lambda u: (x.a + x.b * u) * expm1(x.theta * (u - age)) / x.theta, age, T
            )

        keeping = x.p * ((x.hp + x.theta) * W(0) + x.Ip * W(x.M))
        return (x.s + keeping - _trend_interest(x, T)) / T

    least, T = min(lowest(cost, 0.01, x.M), lowest(cost, x.M, 2))
    clear(T, x.M)
    return least
