from statistics import NormalDist

from . import area, lowest


def short(x, r):
    demand = NormalDist(x.mu, x.sigma)
    return area(lambda u: (u - r) * demand.pdf(u), r, x.mu + 10 * x.sigma)


def forecast(x):
    """The level is the weighted least-squares fit to the old level and today's demand."""

    def misfit(level):
        return (1 - x.alpha) * (level - x.a) ** 2 + x.alpha * (level - x.X / x.F) ** 2

    return lowest(misfit, 0, 500)[1] * x.F_next


def fill_rate(x):
    """Exactly: a delivery need not clear the backorders."""
    return 100 * (1 - (short(x, x.r) - short(x, x.r + x.Q)) / x.Q)


def reorder_point(x):
    def cost(r):
        return x.pi * short(x, r) * x.D / x.Q + x.h * (r - x.mu + x.Q / 2)

    return lowest(cost, x.mu, x.mu + 5 * x.sigma)[1]


def order(x):
    """Enough to end the day before the next order's arrival in stock, often enough."""
    net = NormalDist(x.on_hand + x.on_order, 0)
    for _ in range(round(x.T + x.lead)):
        net -= NormalDist(x.D, x.error)
    return -net.inv_cdf(NormalDist().cdf(-x.z))
