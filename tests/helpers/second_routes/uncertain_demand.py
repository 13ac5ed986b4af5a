from statistics import NormalDist

from scipy.optimize import brentq

from . import area, lowest


def newsvendor(x):
    demand = NormalDist(x.D, x.s)
    assert demand.cdf(0) < 0.002

    def loss(Q):
        return x.c * Q - x.p * area(lambda u: 1 - demand.cdf(u), 0, Q)

    return lowest(loss, 0, 3 * x.D)[1]


def level(x):
    total = sum([NormalDist(x.D, x.s)] * (x.T + x.lead), NormalDist(0, 0))
    return total.inv_cdf(NormalDist().cdf(x.z))


def safety_stock(x):
    noise = sum([NormalDist(0, x.s)] * x.T, NormalDist(0, 0))
    return brentq(
        lambda y: (1 - noise.cdf(y)) * (x.p - x.c) - noise.cdf(y) * x.h * x.T, 0, 500
    )
