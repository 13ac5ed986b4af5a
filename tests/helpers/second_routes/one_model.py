from scipy.optimize import brentq

from . import clear


def balance(x):
    assert x.N < clear(x.M, x.N, x.T) < x.T
    return x.a * (x.M**2 - x.N**2) / 2 + x.b * (x.M**3 - x.N**3) / 6


def lost_sales(x):
    wait = x.T - clear(x.t1, x.T)
    assert wait > 0
    costs = x.A + x.D * (x.h * x.t1**2 + x.b * x.delta * wait**2) / 2
    return ((x.p - x.c) * x.D * (x.t1 + x.delta * wait) - costs) / x.T


def goal(x):
    def slope(T):
        return (x.p - x.c) * x.b / 2 + x.A / T**2 - x.h * (x.a / 2 + 2 * x.b * T / 3)

    return 365 * brentq(slope, 0.001, 10)
