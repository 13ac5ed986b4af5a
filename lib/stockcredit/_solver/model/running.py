"""The running integrals from which the stock of any cycle can be read.

With G the integral of decay plus stock effect, J(t) = I(t) exp(G(t)) obeys
J' = (production - D) exp(G). For a weight w, let W be an integral of w exp(-G).
Integration by parts then turns the area under w I into running integrals that do
not depend on the length of the cycle:

    integral of w I over [0, x]  =  J(x) W(x) + integral of (D - production) exp(G) W.

The weights are 1 (stock held), a timing (the age t for interest, or exp(-r t) for
present value) and the decay rate (units spoiled). No rate is ever a divisor, so
small rates lose no accuracy.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._common.types import Array, Values
from ..numerics import panels
from . import mesh
from .prepare import Batch


class Weighted(NamedTuple):
    """The integrals that belong to one weight. Those not needed are None."""

    W: Values = None
    need: Values = None  # of D exp(G) W
    made: Values = None  # of exp(G) W


class Reading(NamedTuple):
    """The integrals up to one time, or else their integrands."""

    need: Values  # of D exp(G)
    demand: Values
    timed_demand: Values
    growth: Values  # of exp(G), under production
    held: Weighted
    timed: Weighted
    spoiled: Weighted


class Running:
    """The integrals on one mesh, with W taken from its start or from its end."""

    def __init__(
        self,
        batch: Batch,
        edges: Array,
        columns: Array | None,
        discounted: bool,
        from_end: bool,
    ) -> None:
        self.from_end, self._edges, self._columns = from_end, edges, columns
        t = panels.nodes(edges)
        alpha, g = batch.stock_effect, mesh.decayed(batch, t)
        growth = np.exp(g + alpha * t)
        demand = batch.demand(batch.start + t)
        need = demand * growth
        r = batch.discount_rate if discounted else 0.0
        timing = np.exp(-r * t) if discounted else t

        def weighted(W: Array, weight: Array | None = None) -> Weighted:
            return Weighted(weight, need * W, growth * W if batch.produces else None)

        def of(weight: Array) -> Weighted:
            return weighted(panels.running(edges, weight, from_end), weight)

        self.displayed = bool(np.any(alpha > 0))
        held = of(1 / growth) if self.displayed or not discounted else Weighted()
        timed = of(timing / growth) if self.displayed or discounted else Weighted()
        # By parts, so that the decay rate, infinite at age 0 for some, is not sampled.
        gone = -np.expm1(-g) * np.exp(-(alpha + r) * t)
        spoiled = weighted(gone + (alpha + r) * panels.running(edges, gone))

        self._need, self._growth = need, growth if batch.produces else None
        slots = [need, demand, timing * demand, self._growth, *held, *timed, *spoiled]
        self._used = [x is not None for x in slots]
        samples = [x for x in slots if x is not None]
        backwards = [from_end and (x is held.W or x is timed.W) for x in samples]
        self._integrals = panels.Integrals(edges, samples, backwards, columns)

    def __call__(self, t: Values) -> Reading:
        found = iter(self._integrals(t))
        x = [next(found) if used else None for used in self._used]
        held, timed, spoiled = (Weighted(*x[i : i + 3]) for i in (4, 7, 10))
        return Reading(x[0], x[1], x[2], x[3], held, timed, spoiled)

    @cached_property
    def need(self) -> panels.Integrals:
        """That one integral alone, which is far quicker to read."""
        return panels.Integrals(self._edges, [self._need], columns=self._columns)

    @cached_property
    def growth(self) -> panels.Integrals:
        assert self._growth is not None
        return panels.Integrals(self._edges, [self._growth], columns=self._columns)
