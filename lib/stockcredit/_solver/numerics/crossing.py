"""Where a function that never falls reaches a level, for many problems at once."""

from collections.abc import Callable

import numpy as np

from ..._common.types import Array, Values


def crossing(
    f: Callable[[Array], Array],
    level: Values,
    high: Values,
    last: bool,
    slack: float = 0.0,
) -> Array:
    """The first x in [0, high] with f(x) >= level, or the last with f(x) <= level.

    It is infinity if f is still short of the level, or not yet past it, at ``high``.
    The two differ where f is flat, and values within the relative ``slack`` of the
    level count as on it.
    """

    def past(x: Array) -> Array:
        return f(x) > level * (1 + slack) if last else f(x) >= level * (1 - slack)

    top = np.atleast_1d(np.asarray(high, float)) + 0.0
    reached = past(top)
    if not reached.any():
        return np.full(reached.shape, np.inf)
    # Floats are ordered as their bits are, so dividing those reaches any scale exactly.
    above = np.broadcast_to(top, reached.shape).copy().view(np.int64)
    below = np.zeros_like(above)
    # With few problems NumPy's overhead is the cost, so take fewer, wider steps.
    parts = 16 if above.size < 40 else 2
    marks = np.arange(1, parts).reshape(-1, *[1] * above.ndim)
    while (gap := above - below).max() > 1:
        trial = np.minimum(below + marks * np.maximum(gap // parts, 1), above)
        beyond = past(trial.view(float))
        above = np.where(beyond, trial, above).min(axis=0)
        below = np.where(~beyond & (trial < above), trial, below).max(axis=0)
    return np.where(reached, (below if last else above).view(float), np.inf)
