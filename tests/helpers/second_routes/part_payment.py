from math import exp, expm1, sqrt

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

from . import area, clear


def run(x):
    s = x.alpha + x.theta
    return brentq(
        lambda t: (x.k - x.D) * -expm1(-s * t) - x.D * expm1(s * (x.T - t)), 0, x.T
    )


def interest(x):
    s = x.alpha + x.theta

    def earning(t):
        return x.D * (1 + x.alpha / s * expm1(s * (x.T - t))) * (x.M - max(t, x.N))

    return x.c1 * x.Ie * area(earning, 0, min(clear(x.T, x.N, x.M), x.M), x.N)


def display(x):
    """The effect at which one more unit, followed until it drains away, repays its cost."""
    p = x.r + x.l / x.k + x.w * x.k + x.e * sqrt(x.k)

    def gain(alpha):
        lasts = quad(lambda t: exp(-(alpha + x.theta + x.rho) * t), 0, np.inf)[0]
        return (alpha * x.c1 - x.h) * lasts - p

    return brentq(gain, 0, 5)
