"""Fit polynomials to any Python function that is never negative.

The function is called with one float at a time, so it may use ``math`` or ``if``.
Panels are cut at its jumps, and quartered at its kinks, until polynomials fit it.
"""

import math
from collections.abc import Callable
from enum import Enum, auto

import numpy as np
from numpy.polynomial import legendre

from ..._common.types import Array
from . import panels

TOLERANCE = 1e-11
SINGLE_NOISE = 3e-6  # the misfit that rounding to single precision can cause
STEEPEST = 1e5  # nearer to a pole than this, rounding of the time swamps the function
QUARTERING, CUTTING = 4, 16  # what each takes from the budget

# Gauss points alone would miss a jump that lies close to the edge of a panel.
_ENDS = np.array([-1 + 1e-11, 1 - 1e-11])
_TO_ENDS = legendre.legvander(_ENDS, panels.ORDER - 1) @ panels.TO_LEGENDRE
_SHARES = (np.concatenate([_ENDS[:1], panels.NODES, _ENDS[1:]])[:, None] + 1) / 2


class Stop(Enum):
    """Why a function was followed no further."""

    REACHED = auto()
    UNUSABLE = auto()  # it is negative, huge or no number at ``failed_at``
    TOO_ROUGH = auto()
    TOO_LARGE = auto()


class Tabulation:
    """A function on panels that start as ``edges``, as far as it can be followed.

    An error is measured against the integral so far, or ``floor`` if that is more.
    If ``ceiling`` is finite, the work stops when the integral passes it or diverges.
    """

    def __init__(
        self,
        function: Callable[[float], float],
        edges: Array,
        budget: int,
        floor: float = 0.0,
        ceiling: float = math.inf,
    ) -> None:
        self.function, self._budget = function, budget
        self._floor, self._ceiling = floor, ceiling
        self.edges = [0.0]
        self.samples: list[Array] = []
        self.stop, self.failed_at, self.noise = Stop.REACHED, math.nan, 0.0
        self._depths: list[int] = []
        self._jumps: set[float] = set()
        self._passed: list[float] = []  # the jumps so far, in order
        self._widest = self._watch_until = 0.0
        self._total = 0.0
        with np.errstate(all="ignore"):
            self._at_one = self.call(min(1.0, float(edges[-1])))
            for first in range(0, len(edges) - 1, 32):
                if not self._cover(edges[first : first + 33], depth=0, level=0):
                    break

    def call(self, t: float) -> float:
        """The function at t, or NaN if it gives no number."""
        try:
            value = self.function(t)
            return math.nan if isinstance(value, str) else float(value)
        except Exception:
            return math.nan

    def breaks(self) -> Array:
        """The jumps, and the edges of the most finely split panels."""
        depth, edges = np.array([0, *self._depths, 0]), np.array(self.edges)
        before, own, after = depth[:-2], depth[1:-1], depth[2:]
        finest = (own >= before) & (own >= after) & (own >= 1)
        found = np.unique([*edges[:-1][finest], *edges[1:][finest], *self._jumps])
        return found[found <= edges[-1]]

    def _jump(self, times: Array, values: Array) -> float | None:
        """The first time after a jump between two of the samples, if one is found."""
        rises = np.abs(np.diff(values))
        large = np.flatnonzero(rises >= rises.max() / 2)
        i = large[len(large) // 2]
        (low, high), (before, after) = (
            times[i : i + 2].tolist(),
            values[i : i + 2].tolist(),
        )
        least = abs(after - before) / 8
        while low < (middle := (low + high) / 2) < high:
            value = self.call(middle)
            if abs(value - before) > abs(after - value):
                high, after = middle, value
            else:
                low, before = middle, value
            if not abs(after - before) > least:
                return None
        return high

    def _pass(self, jump: float) -> None:
        """After a run of jumps, keep panels too narrow to hide the like for a while."""
        self._passed.append(jump)
        if len(self._passed) >= 4:
            gaps = np.diff(self._passed[-16:])
            self._widest = max(6 * gaps.min(), jump / 2000)
            self._watch_until = jump + 3 * gaps.max()

    def _split(self, edges: Array, jump: float | None, depth: int, level: int) -> bool:
        left, right = edges
        self._budget -= QUARTERING if jump is None else CUTTING
        if self._budget < 0:
            self.stop = Stop.TOO_ROUGH
            return False
        if jump is None:
            return self._cover(np.linspace(left, right, 5), depth + 1, level + 1)
        self._jumps.add(jump)
        return self._cover(np.array([left, jump, right]), depth, level + 1)

    def _cover(self, edges: Array, depth: int, level: int) -> bool:
        """Add these panels from left to right; return False if the work stops there."""
        widths = np.diff(edges)
        spread, latest = edges[:-1] + _SHARES * widths, np.nextafter(edges[1:], 0)
        times = np.minimum(spread, latest)
        values = np.array([self.call(t) for t in times.ravel().tolist()])
        found: Array = values.reshape(times.shape)
        usable = (found >= 0) & (found <= 1e150)
        samples, ends, peaks = found[1:-1], found[:: len(found) - 1], found.max(axis=0)
        areas = widths * panels.mean(samples)
        misfit = panels.misfit(samples) + np.abs(_TO_ENDS @ samples - ends).sum(axis=0)
        # A formula such as 1 - exp(-t) is all rounding noise near time 0.
        noise = 1e-13 * np.fmin(self._at_one, peaks / edges[1:] ** 2)
        errors = widths * np.where(misfit <= noise, 0, misfit)
        single = (found.astype(np.float32) == found).all(axis=0)
        single &= misfit <= SINGLE_NOISE * peaks
        for i, sound in enumerate(np.ravel(usable.all(axis=0)).tolist()):
            left, right = edges[i : i + 2].tolist()
            fits = errors[i] <= TOLERANCE * max(self._total + areas[i], self._floor)
            if sound and single[i] and not fits:
                fits, self.noise = True, SINGLE_NOISE
            if (
                sound
                and fits
                and left < self._watch_until
                and right - left > self._widest
            ):
                if not self._split(edges[i : i + 2], None, depth - 1, level):
                    return False
                continue
            if not (sound and fits):
                if right - left > 1e-13 * right and level < 150:
                    jump = self._jump(times[:, i], found[:, i]) if sound else None
                    if not self._split(edges[i : i + 2], jump, depth, level):
                        return False
                    continue
                if not sound:
                    self.stop = Stop.UNUSABLE
                    self.failed_at = float(times[~usable[:, i], i][0])
                    return False
                if self._ceiling < math.inf and areas[i] > 1e-6:
                    self.stop = Stop.TOO_LARGE
                    return False
            self.edges.append(right)
            self.samples.append(samples[:, i])
            self._total += areas[i]
            self._depths.append(depth)
            if right in self._jumps:
                self._pass(right)
            steep = self._ceiling < math.inf and peaks[i] * right > STEEPEST
            if steep or self._total > self._ceiling:
                self.stop = Stop.TOO_LARGE
                return False
        return True
