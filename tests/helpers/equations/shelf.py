"""The book's usual symbols, as the general model computes them. It knows no paper."""

from functools import cache
from itertools import pairwise

from stockcredit import evaluate

from .calculus import integral, nodes

policy = cache(evaluate)


class Shelf:
    """A cycle of length T with no shortage."""

    def __init__(self, item):
        self.item = item

    def _phases(self, low, high):
        turn = self.item.fresh_period
        return pairwise([low, turn, high] if low < turn < high else [low, high])

    def _stock(self, times, T):
        return policy(self.item, T).stock(times)["stock"].to_numpy()

    def demand(self, t):
        rate = self.item.demand
        return rate(t) if callable(rate) else rate

    def U(self, t):
        """The units demanded by age t."""
        return sum(integral(self.demand, *ends) for ends in self._phases(0, t))

    def Y(self, t):
        """The sum of their ages."""
        phases = self._phases(0, t)
        return sum(integral(lambda u: u * self.demand(u), *ends) for ends in phases)

    def I(self, t, T):  # noqa: E743
        return self._stock([t], T)[0]

    def W(self, x, T):
        """The area under the stock from age x on."""
        rules = (nodes(*ends) for ends in self._phases(min(x, T), T))
        return sum(weights @ self._stock(times, T) for times, weights in rules)

    def Q(self, T):
        return policy(self.item, T).quantity

    def L(self, T):
        return policy(self.item, T).spoiled

    def C(self, T):
        return policy(self.item, T).cost

    def K(self, T):
        return T * self.C(T)

    def E(self, T):
        """The area that earns interest."""
        item = self.item
        earned = -T * policy(item, T).breakdown["interest_earned"]
        return earned / (item.earn_rate * (item.price or item.unit_cost))
