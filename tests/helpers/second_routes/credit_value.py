from math import exp

import numpy as np
from scipy.optimize import brentq

from . import area


def break_even(x):
    def gain(r):
        return exp(-r * x.M / 365) - (1 - x.d / 100) * exp(-r * x.M0 / 365)

    return 100 * brentq(gain, 0, 10)


def value(x):
    flow = area(lambda t: x.D * (x.p - x.h * (x.T - t)) * exp(-x.r * t), 0, x.T)
    once = flow - x.A - x.c * x.D * x.T * exp(-x.r * x.M)
    return x.r * once * np.exp(-x.r * x.T * np.arange(5000)).sum()


def paying_early(x):
    early = (1 - x.d / 100) * exp(-x.r * x.M0 / 365)
    return x.c * x.Q * (exp(-x.r * x.M / 365) - early)
