"""Integrals and derivatives of smooth functions, to about nine digits."""

from functools import cache

import numpy as np
from sympy import finite_diff_weights

NODES, WEIGHTS = np.polynomial.legendre.leggauss(24)
STEP = 0.015  # a share of the variable; a scene keeps four steps clear of any corner


def nodes(low, high):
    return low + (high - low) * (NODES + 1) / 2, WEIGHTS * (high - low) / 2


def integral(f, low, high):
    return sum(weight * f(x) for x, weight in zip(*nodes(low, high), strict=True))


@cache
def _stencil(order, side):
    steps = [n + 4 * side for n in range(-4, 5)]
    weights = map(float, finite_diff_weights(order, steps, 0)[order][-1])
    return list(zip(steps, weights, strict=True))


def derivative(f, x, order=1, side=0):
    """With a side of 1 or -1, f is taken only to the right or the left of x."""
    step = STEP * x
    return sum(w * f(x + n * step) for n, w in _stencil(order, side)) / step**order
