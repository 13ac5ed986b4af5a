from math import expm1, sqrt

from . import area, clear, lowest


def backlog(x):
    return 365 * sqrt(2 * x.A * (x.h + x.b) / (x.h * x.b * x.D))


def spoilage(x):
    T = x.T / 365
    return x.theta * area(lambda t: x.D / x.theta * expm1(x.theta * (T - t)), 0, T)


def credit(x):
    M = x.M / 365
    top = 2 * x.A + x.D * M**2 * (x.c * x.Ic - x.p * x.Ie)
    long = sqrt(top / (x.D * (x.h + x.c * x.Ic)))
    short = sqrt(2 * x.A / (x.D * (x.h + x.p * x.Ie)))
    assert (long > M) != (short < M)
    return 365 * clear(long if long > M else short, M)


def eoq(x):
    return lowest(lambda Q: x.A * 52 * x.weekly / Q + x.h * Q / 2, 1, 10_000)[1]
