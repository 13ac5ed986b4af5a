from math import factorial

import numpy as np

from . import clear, lowest


def _series_cost(x, g, T, Ir):
    """One cycle's cost, from the integrals with 1 + g(u) - g(t) in them."""
    M, (points, weights) = x.M / 365, np.polynomial.legendre.leggauss(24)
    points, weights, tau = (points + 1) / 2, weights / 2, min(M, T)

    def stock(t):
        return x.R * (T - t) * (weights @ (1 + g(t + (T - t) * points) - g(t)))

    def W(start):
        return (T - start) * (
            weights @ [stock(t) for t in start + (T - start) * points]
        )

    interest = Ir * W(tau) - x.Ie * x.R * tau * (M - tau / 2)
    return x.A + x.h * W(0) + x.P * (stock(0) - x.R * T + interest)


def order(x):
    g = x.alpha * x.T**x.beta
    return x.R * x.T * sum(g**n / factorial(n) / (n * x.beta + 1) for n in range(30))


def sign_test(x):
    def V(T):
        return _series_cost(x, lambda t: x.a * t + x.b * t**2 / 2, T, x.Ie) / T

    M = x.M / 365
    return M**2 * (V(M + 1e-7) - V(M - 1e-7)) / 2e-7


def best_cycle(x):
    def V(T):
        return _series_cost(x, lambda t: x.alpha * t**x.beta, T, x.Ir) / T

    return clear(365 * lowest(V, 0.01, 1)[1], x.M)
