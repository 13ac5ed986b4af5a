"""A reader's own function of time, as a rate that can be integrated."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..._common.types import Array, Values
from ..numerics import panels
from ..numerics.tabulate import Stop, Tabulation
from .rates import LONGEST, SHORTEST, Rate

PANELS_PER_DOUBLING = 8
EVEN_PANELS = 256
ALL_SPOILED = 700.0  # the exponential of a larger integral of decay overflows
QUICK, PATIENT = 12_000, 200_000  # budgets that follow 750 and 12,500 jumps
UNBOUNDED = "grows without bound"
TOO_ROUGH = (
    "has too many jumps or waves to follow; give it as periods(...), or use its average"
)


def _first_edges(reach: float, patient: bool) -> Array:
    density = PANELS_PER_DOUBLING * (8 if patient and reach >= LONGEST else 1)
    # The odd factor keeps round times, where jumps tend to be, off the edges.
    steps = np.arange(80 * density) / density
    ladder = 1.0137 * SHORTEST * 2**steps
    if reach < LONGEST:  # late times deserve as close a look as early ones
        even = (np.arange(EVEN_PANELS) + 0.37) * reach / EVEN_PANELS
        ladder = np.concatenate([ladder[ladder < even[11]], even[11:]])
    return np.concatenate([[0], ladder[ladder < reach], [reach]])


class Tabulated(Rate):
    """A function of time, followed from 0 to ``reach`` or until it stops being a rate."""

    fitted = True

    def __init__(
        self, name: str, function: Callable[[float], float], reach: float, patient: bool
    ) -> None:
        self._name = name
        limits = (1e-2, ALL_SPOILED) if name == "decay" else ()
        budget = PATIENT if patient else QUICK
        self._table = table = Tabulation(
            function, _first_edges(reach, patient), budget, *limits
        )
        self.noise, self.cut_short = table.noise, table.stop is Stop.TOO_ROUGH
        self._why = TOO_ROUGH if self.cut_short else UNBOUNDED
        if table.stop is Stop.UNUSABLE:
            self._explain(table.failed_at)
        if self.end < min(SHORTEST / 2, reach):
            raise ValueError(
                f"{name} must give a finite number, 0 or more, at every time, "
                f"but at the start of the cycle it {self._why}"
            )
        edges, samples = self.edges[:, None], np.stack(table.samples, axis=1)[..., None]
        self._integral = panels.Integrals(edges, [samples])
        self._moments = panels.Integrals(
            edges, [samples, samples * panels.nodes(edges)]
        )

    def __call__(self, t: Values) -> Values:
        return np.maximum(self._integral.integrand(t), 0)

    def integral(self, t: Values) -> Values:
        return self._integral(t)[0]

    def queue(self, t: Values, wait: Values) -> tuple[Values, Values]:
        (before, timed_before), (after, timed) = (
            self._moments(t),
            self._moments(t + wait),
        )
        units = after - before
        waiting = (t + wait) * units - (timed - timed_before)
        brief = wait < 1e-5 * t  # where those differences are lost to rounding
        if not np.any(brief):
            return units, np.maximum(waiting, 0)
        rate = self(t + wait / 2)
        return (
            np.where(brief, rate * wait, units),
            np.where(brief, rate * wait**2 / 2, np.maximum(waiting, 0)),
        )

    def confirmed(self, until: float) -> bool:
        reach = min(until, self.end, LONGEST / 2)
        close = Tabulated(self._name, self._table.function, reach, patient=True)
        ours, theirs = self.integral(close.end), close.integral(close.end)
        return bool(abs(ours - theirs) <= (1e-7 + self.noise) * theirs + 1e-9)

    @property
    def end(self) -> float:
        return self._table.edges[-1]

    @cached_property
    def edges(self) -> Array:
        return np.array(self._table.edges)

    @property
    def spoils_all(self) -> bool:
        return self._why == UNBOUNDED

    @property
    def why_it_ends(self) -> str:
        return self._why

    @cached_property
    def breaks(self) -> Array:
        return self._table.breaks()

    @cached_property
    def kinks(self) -> Array:
        """One break for each crowd of them around a kink."""
        breaks = self.breaks[self.breaks > SHORTEST]
        return breaks[np.diff(breaks, prepend=0) > 1e-5 * breaks]

    def _explain(self, t: float) -> None:
        """Record why there is no usable rate at t."""
        with np.errstate(all="ignore"):
            try:
                value = self._table.function(t)
            except (OverflowError, ZeroDivisionError):
                return
            except Exception as error:
                self.broken, self._why = True, f"raises {error!r}"
                return
            number = self._table.call(t)
        if math.isnan(number):
            self.broken, self._why = True, f"returns {value}, which is not a number"
        elif number < 0:
            self._why = "turns negative"
