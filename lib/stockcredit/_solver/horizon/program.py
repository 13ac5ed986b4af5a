"""The integer program of a plan that may carry stock past a delivery, or take a surplus.

Its variables are the share of each spell's demand that each lot meets, and the share
that is lost; each lot's surplus; whether each new lot is ordered, and its size.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._common.types import Array, Values
from ..model.surplus import pack_range
from ..numerics.integer import Program
from .lots import TERMS, Lots


class Columns(NamedTuple):
    """The numbers of the variables of each kind."""

    share: Array  # for each pair
    lost: Array  # for each spell
    surplus: Array  # for each lot
    ordered: Array  # for each new lot
    size: Array  # for each new lot; in packs, if there are any


class Orders:
    """The program, whose cost and `constant` add up to the plan's loss."""

    def __init__(self, lots: Lots) -> None:
        self.lots, self.pairs = lots, lots.price()
        counts = [
            len(self.pairs["lot"]),
            len(lots.asked),
            len(lots.start),
            *[lots.new] * 2,
        ]
        self.columns = Columns(
            *np.split(np.arange(sum(counts)), np.cumsum(counts)[:-1])
        )
        batch, need = lots.problem.batch, self.pairs["need"]
        self.in_packs = bool(batch.pack_size)
        # Counting in lots of about a spell's demand keeps the numbers near 1.
        self.unit = batch.pack_size or float(
            np.median(need[need > 0]) if need.any() else 1
        )
        self.least, self.most = self._sizes()
        self.program, self.constant = self._build()

    def _sizes(self) -> tuple[float, Array]:
        """The least size of an order, and the most that each one could use."""
        batch, lots, pairs = self.lots.problem.batch, self.lots, self.pairs
        useful = (
            np.bincount(pairs["lot"], pairs["need"], len(lots.start))[: lots.new]
            / self.unit
        )
        least, most = batch.min_order / self.unit, batch.max_order / self.unit
        if self.in_packs:
            (least, most), useful = pack_range(batch), np.ceil(useful)
        return float(least), np.where(useful > 0, np.clip(useful, least, most), 0)

    def _costs(self) -> tuple[list[Array], float]:
        lots, pairs = self.lots, self.pairs
        batch, objective = lots.problem.batch, lots.problem.objective
        discounted = objective == "value"
        ordering, surplus = lots.lot_prices(discounted)
        lost = lots.lost_sales(discounted)
        paid = 0.0 if objective == "cost" else lots.already_paid(discounted)
        sales = pairs["payments"]
        if not discounted:
            sales = np.sum([pairs[name] for name in TERMS], axis=0)
            if objective == "profit":
                sales = sales - (batch.price - batch.unit_cost) * pairs["sold"]
        return [
            sales,
            lost,
            surplus * self.unit,
            ordering[: lots.new],
            np.zeros(lots.new),
        ], -paid

    def _build(self) -> tuple[Program, float]:
        from scipy.sparse import csc_matrix

        lots, pairs, at = self.lots, self.pairs, self.columns
        lot, spell, new = pairs["lot"], pairs["spell"], np.arange(lots.new)
        least, most = self.least, self.most
        entries: list[list[Array]] = []
        low: list[Array] = []
        high: list[Array] = []

        def rows(
            lower: Values, upper: Array, *terms: tuple[Array, Array, Values]
        ) -> None:
            """Add constraints. A term gives its rows, columns and coefficients."""
            before = sum(map(len, high))
            entries.extend([before + i, j, x + 0.0 * i] for i, j, x in terms)
            low.append(lower + 0.0 * upper)
            high.append(upper)

        # Each spell's demand is met or lost.
        asked = 1.0 * lots.asked
        rows(asked, asked, (spell, at.share, 1), (np.arange(len(asked)), at.lost, 1))
        # A lot is what its sales need, and its surplus.
        given = np.append(np.zeros(lots.new), lots.owned / self.unit)
        rows(
            given,
            given,
            (lot, at.share, pairs["need"] / self.unit),
            (np.arange(len(given)), at.surplus, 1),
            (new, at.size, -1),
        )
        # An order keeps to its bounds.
        rows(-np.inf, 0.0 * new, (new, at.size, 1), (new, at.ordered, -most))
        rows(-np.inf, 0.0 * new, (new, at.size, -1), (new, at.ordered, least))
        # Nothing is sold from a lot that is not ordered. That follows already, but to
        # say it of each pair makes the search far shorter.
        sales = np.flatnonzero(lot < lots.new)
        each = np.arange(len(sales))
        rows(
            -np.inf,
            0.0 * each,
            (each, at.share[sales], 1),
            (each, at.ordered[lot[sales]], -1),
        )

        i, j, x = map(np.concatenate, zip(*entries, strict=True))
        terms, constant = self._costs()
        cost = np.concatenate(terms)
        # Older releases of SciPy hand HiGHS only 32-bit indices.
        places = i.astype(np.int32), j.astype(np.int32)
        matrix = csc_matrix((x, places), shape=(sum(map(len, high)), len(cost)))
        upper, whole = np.ones(len(cost)), np.zeros(len(cost), int)
        upper[at.lost] = lots.problem.batch.runs_short
        upper[at.surplus], upper[at.size] = np.inf, most
        whole[at.ordered], whole[at.size] = 1, 2 * self.in_packs
        bounds = np.concatenate(low), np.concatenate(high)
        return Program(cost, matrix, *bounds, upper, whole), constant

    def loss(self, x: Array) -> float:
        return float(self.program.cost @ x) + self.constant

    def sales_alone(self, cost: Array | None = None) -> Array | None:
        """The best sales if ordering were free and sizes not whole; None if there are none.

        Any order can be topped up by a surplus, so only ``max_order`` still binds. Given
        a ``cost`` for the loss of each spell, any may be lost, and nothing else counts.
        """
        program, at = self.program, self.columns
        if cost is not None:
            program = replace(program, cost=0 * program.cost, most=program.most.copy())
            program.cost[at.lost], program.most[at.lost] = cost, 1
        free = np.concatenate([at.share, at.lost, at.surplus, at.size])
        x = np.zeros(len(program.cost))
        x[at.ordered] = program.most[at.size] > 0
        part = program.part(x, free)
        solved = replace(part, whole=0 * part.whole).solve()
        if solved.impossible:
            return None
        if solved.x is None:
            raise ValueError(
                "no plan was found, though one may exist: SciPy's milp stopped at a limit "
                "or lost its accuracy; shorten the horizon, or rescale the units"
            )
        x[free] = solved.x
        return self.tidy(x)

    def polish(self, x: Array) -> Array:
        """The best sales for these orders, without the slack that a search allows itself."""
        free = np.flatnonzero(self.program.whole == 0)
        found, x = self.program.part(x, free).solve().x, x.copy()
        if found is not None:
            x[free] = found
        return self.tidy(x)

    def tidy(self, x: Array) -> Array:
        """The same sales, from the least orders that allow them."""
        lots, pairs, at, x = self.lots, self.pairs, self.columns, x.copy()
        shares = np.append(at.share, at.lost)
        x[shares] = np.where(x[shares] < 1e-9, 0, x[shares])
        need = (
            np.bincount(pairs["lot"], pairs["need"] * x[at.share], len(lots.start))
            / self.unit
        )
        size = np.ceil(need[: lots.new] - 1e-6) if self.in_packs else need[: lots.new]
        x[at.ordered] = need[: lots.new] > 0
        x[at.size] = np.clip(size, self.least, self.most) * x[at.ordered]
        held = np.append(x[at.size], lots.owned / self.unit)
        x[at.surplus] = np.where(held > need * (1 + 1e-8), held - need, 0)
        return x
