"""Running integrals, held as one polynomial on each panel of a mesh.

A mesh has shape (panels + 1, rows): one column of rising edges for each problem,
or a single column that all share. Samples have shape (ORDER, ..., panels, rows).
"""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np
from numpy.polynomial import legendre, polynomial

from ..._common.types import Array, Values

ORDER = 12
NODES = legendre.leggauss(ORDER)[0]


def _running_mean(degree: int) -> Array:
    """Powers of x in the mean of one Legendre polynomial over [-1, x]."""
    integral = legendre.legint(np.eye(ORDER)[degree], lbnd=-1)
    mean = polynomial.polydiv(legendre.leg2poly(integral), [1, 1])[0]
    return np.pad(mean, (0, ORDER - len(mean)))


TO_LEGENDRE = np.linalg.inv(legendre.legvander(NODES, ORDER - 1))
_TO_MEAN = np.column_stack([_running_mean(degree) for degree in range(ORDER)])
_TO_RUNNING = (
    legendre.legvander(NODES, ORDER)
    @ legendre.legint(np.eye(ORDER), lbnd=-1)
    @ TO_LEGENDRE
    / 2
)


def _apply(matrix: Array, samples: Array) -> Array:
    flat = matrix @ samples.reshape(ORDER, -1)
    return flat.reshape(len(matrix), *samples.shape[1:])


def nodes(edges: Array) -> Array:
    """The Gauss points of every panel."""
    return edges[:-1] + np.multiply.outer((NODES + 1) / 2, np.diff(edges, axis=0))


def mean(samples: Array) -> Array:
    """The mean of the sampled function on each panel."""
    return _apply(TO_LEGENDRE[:1], samples)[0]


def misfit(samples: Array) -> Array:
    """About how far the sampled function strays from its polynomial on each panel."""
    return np.abs(_apply(TO_LEGENDRE[-2:], samples)).sum(axis=0)


def _at_left_edges(edges: Array, samples: Array, from_end: bool) -> Array:
    areas = mean(samples) * np.diff(edges, axis=0)
    if from_end:
        return -np.cumsum(areas[::-1], axis=0)[::-1]
    return np.concatenate([np.zeros_like(areas[:1]), np.cumsum(areas[:-1], axis=0)])


def running(edges: Array, samples: Array, from_end: bool = False) -> Array:
    """The integral up to each node, from the first edge or from the last."""
    within = _apply(_TO_RUNNING, samples) * np.diff(edges, axis=0)
    return _at_left_edges(edges, samples, from_end) + within


def locate(rising: Array, x: Values, columns: Array | None = None) -> Array:
    """Flat index of the last entry of ``rising`` below x, or else of the first."""
    count, rows = rising.shape
    if rows == 1:
        return np.maximum(np.searchsorted(rising[:, 0], x) - 1, 0)
    index = (np.arange(rows) if columns is None else columns) + np.zeros(
        np.shape(x), int
    )
    while count > 1:
        half = count // 2
        index += half * rows * (rising.take(index + half * rows) < x)
        count -= half
    return index


class Integrals:
    """Running integrals of several functions, to be read at any time on the mesh.

    A panel stores the function's running mean, so that an integral keeps its
    relative accuracy however close the time is to the first edge. ``from_end`` says
    which are taken from the last edge instead. Where problems share the columns of
    the mesh, ``columns`` gives each problem's own.
    """

    def __init__(
        self,
        edges: Array,
        samples: Sequence[Array],
        from_end: Sequence[bool] = (),
        columns: Array | None = None,
    ) -> None:
        self.left = np.ascontiguousarray(edges[:-1])
        self.width = np.diff(edges, axis=0)
        self.columns = columns
        self.start = np.stack(
            [_at_left_edges(edges, *each) for each in zip_longest(samples, from_end)]
        )
        series = _apply(TO_LEGENDRE, np.stack(samples, axis=1))
        self.powers = _apply(_TO_MEAN, series).reshape(ORDER, len(samples), -1)

    def _place(self, t: Values, columns: Array | None) -> tuple[Array, Array, Array]:
        index = locate(self.left, t, columns)
        width = self.width.take(index)
        offset = np.minimum(t - self.left.take(index), width)
        return index, offset, 2 * offset / np.maximum(width, 1e-300) - 1

    def __call__(self, t: Values) -> Array:
        """Every integral up to t, along a new first axis."""
        if self.columns is not None and np.shape(t)[-1:] in ((), (1,)):
            return self._read(t, None).take(self.columns, axis=-1)
        return self._read(t, self.columns)

    def _read(self, t: Values, columns: Array | None) -> Array:
        index, offset, x = self._place(t, columns)
        total = self.powers[-1].take(index, axis=1)
        term = np.empty_like(total)
        for power in self.powers[-2::-1]:
            total *= x
            total += power.take(index, axis=1, out=term, mode="wrap")
        total *= offset
        total += self.start.reshape(len(self.start), -1).take(index, axis=1)
        return total

    def integrand(self, t: Values) -> Array:
        """The first function itself, as its polynomial gives it."""
        index, _, x = self._place(t, self.columns)
        value = slope = np.zeros_like(x)
        for power in self.powers[::-1, 0]:
            value, slope = value * x + power.take(index), slope * x + value
        return value + (x + 1) * slope

    def invert(self, target: Array) -> Array:
        """When the integral of the first function, a rising one, reaches the target."""
        index = locate(self.start[0], target, self.columns)
        t = self.left.take(index)
        right = t + self.width.take(index)
        # The integral is convex, so Newton's steps fall straight to the root
        # once the first has overshot it.
        t = t * (1 + 1e-15)
        for _ in range(30):
            change = (target - self(t)[0]) / self.integrand(t)
            t, previous = np.minimum(t + change, right), t
            if not (np.abs(t - previous) > 1e-9 * t).any():
                break
        return t
