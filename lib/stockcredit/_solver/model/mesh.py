"""Choose the panels on which the stock equation is integrated."""

import numpy as np

from ..._common.types import Array, Values
from ..numerics import panels
from .own_rate import Tabulated
from .prepare import Batch
from .rates import Weibull, ahead

TOLERANCE = 1e-10


def decayed(batch: Batch, t: Values) -> Array:
    """g(t), the integral of the decay rate."""
    return batch.decay.integral(np.maximum(t - batch.fresh_period, 0))


def drained(batch: Batch, t: Values) -> Array:
    """G(t), the integral of the rate at which decay and display drain the stock."""
    return decayed(batch, t) + batch.stock_effect * t


def discount_edges(rate: Values) -> Array:
    """Panels on which a polynomial fits exp(-rate t), until nothing is left of it."""
    return np.array([*range(1, 12), *range(12, 40, 2), 48, 96, 800.0])[:, None] / rate


def build(
    batch: Batch, span: Values, doublings: int, most_drained: float, discounted: bool
) -> Array:
    """Edges from 0 to ``span``, or to where a rate ends or G passes its limit.

    Panels start by growing in a fixed ratio, so that every scale of time is served
    alike, and are then quartered until a polynomial fits D(t) exp(G(t)) on each.
    """
    # A Weibull rate is not smooth at age 0, and would need these splits anyway.
    stride = 1 if isinstance(batch.decay, Weibull) else 2
    ladder = 2.0 ** np.arange(-doublings, 1, stride)[:, None] * span
    fresh = batch.fresh_period
    parts = [
        np.zeros((1, 1)),
        np.minimum(ladder, fresh),
        fresh + np.concatenate([[[0]], batch.decay.breaks[:, None]]),
        fresh + ladder,
        ahead(batch.demand.breaks, batch.start, span),
    ]
    if discounted:
        parts.append(discount_edges(batch.discount_rate))
    end = np.minimum(
        span, np.minimum(batch.demand.end - batch.start, fresh + batch.decay.end)
    )
    rows = max(
        np.broadcast(drained(batch, ladder[0]), batch.demand(batch.start), end).size,
        parts[-1].shape[1],
    )
    tolerance = max(TOLERANCE, batch.demand.noise)
    edges = np.concatenate([np.broadcast_to(p, (len(p), rows)) for p in parts])
    if not batch.steady:  # there is no stock to follow once demand has ended
        edges = _tidy(edges, end)
        idle = batch.demand.idle(batch.start + edges, batch.start + end)
        end = np.where(idle & (edges > 0), edges, end).min(axis=0)
    for _ in range(40):
        edges = _tidy(edges, end)
        beyond = drained(batch, edges) > most_drained
        end = np.where(beyond, edges, end).min(axis=0)
        edges = _tidy(edges, end)
        t, width = panels.nodes(edges), np.diff(edges, axis=0)
        growth = np.exp(drained(batch, t))
        rough = np.diff(drained(batch, edges), axis=0) > 4
        demand = batch.demand(batch.start + t)
        if isinstance(batch.demand, Tabulated):  # a smooth peak may lie between nodes
            sold = batch.demand.integral(batch.start + edges)
            missed = np.diff(sold, axis=0) - panels.mean(demand) * width
            rough |= np.abs(missed) > 10 * tolerance * sold[-1]
        for samples in (growth, growth * demand):
            mean = panels.mean(samples)
            size = np.cumsum(mean * width, axis=0) + mean * ladder[0]
            rough |= panels.misfit(samples) * width > tolerance * size
        rough &= width > 1e-13 * edges[1:]
        if not rough.any():
            break
        split = rough.any(axis=1)
        quarters = [(edges[:-1] + q * width * rough)[split] for q in (0.25, 0.5, 0.75)]
        edges = np.concatenate([edges, *quarters])
    return _tidy(edges, end)


def _tidy(edges: Array, end: Array) -> Array:
    """Sort each column, drop repeats, and pad the shorter columns with their end."""
    edges = np.sort(np.minimum(edges, end), axis=0)
    edges[1:] = np.where(edges[1:] == edges[:-1], end, edges[1:])
    edges.sort(axis=0)
    return edges[: max((edges < end).sum(axis=0).max(), 1) + 1]
