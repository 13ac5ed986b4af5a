from scipy.integrate import solve_ivp


def outdating(x):
    def thrown_out(demand):
        shelf = ["new"] * round(x.new) + ["old"] * round(x.old)
        return shelf[round(demand) :].count("old")

    return x.chance * thrown_out(x.low) + (1 - x.chance) * thrown_out(x.high)


def bellman(x):
    def cost(cakes, customers):
        kept, missed = max(cakes - customers, 0), max(customers - cakes, 0)
        tomorrow = x.old if kept else x.empty
        return x.buy * cakes + x.keep * kept + x.miss * missed + x.gamma * tomorrow

    return min(x.u * cost(q, 1) + (1 - x.u) * cost(q, 0) for q in (0, 1))


def for_ever(x):
    """Carry the chance of being empty forward, and add up the days."""
    total, empty = 0, 1
    for day in range(600):
        unsold = x.keep * empty + x.scrap * (1 - empty)
        total += x.gamma**day * (x.buy * empty + (1 - x.u) * unsold)
        empty = 1 - empty * (1 - x.u)
    return total


def credit(x):
    """The deposit that grows into the bill."""
    span = 0, (x.L + x.M) / 365
    grown = solve_ivp(lambda _, balance: x.r * balance, span, [1], rtol=1e-9)
    return x.c / grown.y[0, -1]
