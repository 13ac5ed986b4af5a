"""Good orders for a plan of any length, by selling the oldest lot first.

Each lot then takes over where the last one ran out, so all that a part of a plan passes
on is how far its goods reach. The search keeps the cheapest way to each reach.
"""

from typing import NamedTuple

import numpy as np

from ..._common.types import Array
from .program import Orders

REACHES = 1000  # that are told apart in a usual cycle
CYCLES = 4  # if stock is built up for longer, the reaches are spread thinner
SIZES = 48  # that are tried for one order


class Ways(NamedTuple):
    reach: Array  # counted in spells
    cost: Array
    before: Array  # the way that this one extends, among those before its lot
    size: Array  # of that lot; 0 if it is not used


def fifo_sizes(orders: Orders, cycle: float) -> Array | None:
    """The size of each new order, or None if the search finds no plan."""
    lots, pairs, at = orders.lots, orders.pairs, orders.columns
    cost, spells = orders.program.cost, np.arange(len(lots.edges))
    # Counting only what exceeds the cheapest sale lets unequal reaches be compared.
    cheapest = np.where(orders.program.most[at.lost] > 0, cost[at.lost], np.inf)
    np.minimum.at(cheapest, pairs["spell"], cost[at.share])
    cheapest = np.where(lots.asked, cheapest, 0)
    extra = cost[at.share] - cheapest[pairs["spell"]]
    runs_short = lots.problem.batch.runs_short
    lost = _running((cost[at.lost] - cheapest if runs_short else 1) * lots.asked)
    met = np.ravel(lots.problem.batch.demand.integral(lots.edges))
    met = met / max(met[-1], 1e-100) * lots.problem.horizon / cycle  # in usual cycles

    def wait(ways: Ways, until: int) -> Ways:
        """Lose the sales until this spell begins."""
        due = np.maximum(lost[until] - np.interp(ways.reach, spells, lost), 0)
        due = due if runs_short else np.where(due > 1e-9, np.inf, 0)
        reach, none = np.maximum(ways.reach, until), np.zeros(len(due))
        return Ways(reach, ways.cost + due, np.arange(len(due)), none)

    ways, history = Ways(*np.zeros((4, 1))), []
    ends = pairs["lot"].searchsorted(np.arange(len(lots.start) + 1))
    for lot in np.argsort(lots.arrival, kind="stable"):
        own = slice(ends[lot], ends[lot + 1])
        ways = wait(ways, lots.first[lot])
        if own.start < own.stop:
            more = _using(orders, lot, ways, own, extra[own])
            ways = Ways(*map(np.concatenate, zip(ways, more, strict=True)))
        ways = _cheapest(ways, np.interp(ways.reach, spells, met))
        history.append((lot, ways.before, ways.size))
        lots.problem.bar.update()
    totals = wait(ways, int(spells[-1])).cost
    if not np.isfinite(totals).any():
        return None
    sizes, way = np.zeros(len(lots.start)), totals.argmin()
    for lot, before, size in reversed(history):
        sizes[lot], way = size[way], before[way]
    return sizes[: lots.new]


def _using(orders: Orders, lot: int, ways: Ways, own: slice, extra: Array) -> Ways:
    """Extend each way by this lot, until it runs out or until the end of a spell."""
    lots, at, cost = orders.lots, orders.columns, orders.program.cost
    edges = np.append(lots.first[lot], orders.pairs["spell"][own] + 1)
    need, paid = _running(orders.pairs["need"][own] / orders.unit), _running(extra)
    before = np.flatnonzero((ways.reach < edges[-1]) & (ways.cost < np.inf))[:, None]
    used = np.interp(ways.reach[before], edges, need)
    if lot < lots.new:
        least, most = orders.least, orders.most[lot]
        fixed = cost[at.ordered[lot]]
    else:  # what is already bought is all surplus, unless it is used
        least = most = lots.owned[lot - lots.new] / orders.unit
        fixed = -cost[at.surplus[lot]] * most
    sizes, exact = np.linspace(least, most, SIZES), need[1:] - used
    enough = np.maximum(exact, least)
    if orders.in_packs and lot < lots.new:
        sizes, enough = np.round(sizes), np.ceil(enough - 1e-9)
    sizes = np.unique(sizes) + 0 * used
    size = np.hstack([sizes, enough, enough])
    taken = np.minimum(np.hstack([sizes, enough, exact]), need[-1] - used)
    reach = np.interp(used + taken, need, edges).round(10)
    total = np.interp(reach, edges, paid) - np.interp(ways.reach[before], edges, paid)
    total += ways.cost[before] + fixed + cost[at.surplus[lot]] * (size - taken)
    fits = (taken > 0) & (size <= most * (1 + 1e-9))
    return Ways(
        *(np.broadcast_to(x, fits.shape)[fits] for x in (reach, total, before, size))
    )


def _cheapest(ways: Ways, cycles: Array) -> Ways:
    """The cheapest of those that reach about as far. The end of a spell stands apart."""
    if not len(cycles):
        return ways
    fineness = REACHES / max(np.ptp(cycles) / CYCLES, 1)
    kind = 2 * np.floor(cycles * fineness).astype(int) + (ways.reach % 1 == 0)
    kind += 2 * np.floor(ways.reach).astype(int)
    kind -= kind.min()
    least = np.full(kind.max() + 1, np.inf)
    np.minimum.at(least, kind, ways.cost)
    tied = np.flatnonzero((ways.cost == least[kind]) & (ways.cost < np.inf))
    best = tied[np.unique(kind[tied], return_index=True)[1]]
    return Ways(*(x[best] for x in ways))


def _running(x: Array) -> Array:
    return np.append(0, np.cumsum(x))
