from math import exp, log

from scipy.optimize import brentq

from . import area


def survival(x):
    share, at_risk = 100, x.n
    for turned, sold in (x.d1, x.s1), (x.d2, x.s2), (x.d3, 0):
        share *= 1 - turned / at_risk
        at_risk -= turned + sold
    assert at_risk > 0
    return share


def order(x):
    return area(lambda u: x.D / exp(-((u / x.eta) ** x.beta)), 0, x.T)


def waste(x):
    """The rate at which the delivery lasts for just T days."""
    D = (x.Q - x.L) / x.T
    return 100 * brentq(lambda theta: log(1 + theta * x.Q / D) / theta - x.T, 1e-6, 1)
