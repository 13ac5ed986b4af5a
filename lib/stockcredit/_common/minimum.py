"""Global minimum of a piecewise smooth function, for many problems at once.

Axis 0 of every array runs over trial points; the other axes run over problems.
"""

from collections.abc import Callable

import numpy as np

from .types import Array, Values

Objective = Callable[[Array], Array]

MOST_DIPS = 8
SMOOTH_WIDTH = 1e-4  # bracket from which one Newton step reaches rounding error
FINE_WIDTH = 1e-11  # for a function that may have kinks anywhere


def minimise(
    f: Objective,
    lower: Values,
    upper: Values,
    *scans: Array,
    width: float = SMOOTH_WIDTH,
    whole: bool = False,
) -> tuple[Array, Array]:
    """Return the lowest point of f on [lower, upper], and the value there.

    The ends and every point of ``scans`` between them are tried, and each dip
    among them is narrowed to the relative ``width``. Every kink must be among
    the scans (see `around`) unless the width is tiny. A scan that the problems
    share should have length 1 on their axes, so that f can share the work too.
    f returns infinity where there is no feasible answer. With ``whole``, only whole
    numbers are tried, and the ends and the scans must be whole.
    """
    points, values = _scan(f, lower, upper, scans)
    low, x, high, fx = _dips(points, values)
    low, x, high, fx = _narrow(f, low, x, high, fx, width, whole)
    if not whole:
        x, fx = _polish(f, low, x, high, fx)
    best = fx.argmin(axis=0)[None]
    return _pick(x, best)[0], _pick(fx, best)[0]


def around(*kinks: Values) -> Array:
    """Scan points at each kink and just beside it, since either side may dip."""
    at = np.stack(np.broadcast_arrays(*map(np.atleast_1d, kinks)))
    return np.concatenate([at * (1 - 1e-6), at, at * (1 + 1e-6)])


def _pick(array: Array, index: Array) -> Array:
    """``take_along_axis`` on axis 0, at half the cost."""
    size = array[0].size
    return array.take(index * size + np.arange(size).reshape(array.shape[1:]))


def _scan(
    f: Objective, lower: Values, upper: Values, scans: tuple[Array, ...]
) -> tuple[Array, Array]:
    """All trial points in rising order, with those out of range at infinity."""
    tried = []
    for scan in scans:
        inside = (scan > lower) & (scan < upper)
        used = inside.any(axis=tuple(range(1, inside.ndim)))
        if not used.any():
            continue
        scan, inside = scan[used], inside[used]
        value = f(np.clip(scan, np.min(lower), np.max(upper)))
        tried.append((np.where(inside, scan, np.inf), np.where(inside, value, np.inf)))
    blank = np.zeros((1,) * scans[0].ndim)
    ends = np.concatenate(np.broadcast_arrays(lower + blank, upper + blank))
    tried.append((ends, f(ends)))
    shape = np.broadcast_shapes(*(value.shape[1:] for _, value in tried))
    points, values = (
        np.concatenate([np.broadcast_to(part, (len(part), *shape)) for part in parts])
        for parts in zip(*tried, strict=True)
    )
    order = points.argsort(axis=0, kind="stable")
    return _pick(points, order), _pick(values, order)


def _dips(points: Array, values: Array) -> tuple[Array, Array, Array, Array]:
    """The deepest local minima of a scan, each with the points on either side."""
    dip = values < np.inf
    dip[1:] &= values[1:] < values[:-1]
    dip[:-1] &= values[:-1] <= values[1:]
    count = min(int(dip.sum(axis=0).max()), MOST_DIPS)
    if count <= 1:
        index = values.argmin(axis=0)[None]
    else:
        index = np.where(dip, values, np.inf).argpartition(count - 1, axis=0)[:count]
        index = np.where(_pick(dip, index), index, values.argmin(axis=0))
    x = _pick(points, index)
    # A near twin of x differs from it by rounding noise alone, and brackets nothing.
    before = (points[:, None] < x * (1 - 1e-7)).sum(axis=0) - 1
    after = (points[:, None] <= x * (1 + 1e-7)).sum(axis=0)
    low = _pick(points, np.maximum(before, 0))
    high = _pick(points, np.minimum(after, len(points) - 1))
    return low, x, np.where(high < np.inf, high, x), _pick(values, index)


def _narrow(
    f: Objective,
    low: Array,
    x: Array,
    high: Array,
    fx: Array,
    width: float,
    whole: bool,
) -> tuple[Array, Array, Array, Array]:
    """Try evenly spaced points on both sides of x, keep the best, and repeat."""
    # With few problems NumPy's overhead is the cost, so take fewer, wider steps.
    per_side = min(max(400 // x.size, 1), 15)
    share = np.arange(1, per_side + 1).reshape(-1, *[1] * x.ndim) / (per_side + 1)
    goal = np.maximum(width * high, 1 if whole else 1e-300)
    while (np.maximum(x - low, high - x) > goal).any():
        trial = np.concatenate([x + share * (low - x), x + share * (high - x)])
        if whole:
            trial = np.concatenate(
                [np.floor(trial[:per_side]), np.ceil(trial[per_side:])]
            )
        found = f(trial.reshape(-1, *x.shape[1:])).reshape(trial.shape)
        points = np.concatenate([x[None], trial])
        values = np.concatenate([fx[None], found])
        best = values.argmin(axis=0)[None]
        x, fx = _pick(points, best)[0], _pick(values, best)[0]
        low = np.where(points < x, points, low).max(axis=0)
        high = np.where(points > x, points, high).min(axis=0)
    return low, x, high, fx


def _polish(
    f: Objective, low: Array, x: Array, high: Array, fx: Array
) -> tuple[Array, Array]:
    """One Newton step, kept unless it climbs, as it does at a kink or an end."""
    h = 2e-5 * x
    left, right = np.split(f(np.concatenate([x - h, x + h])), 2)
    with np.errstate(all="ignore"):
        vertex = x - h / 2 * (right - left) / (right - 2 * fx + left)
    vertex = np.where((vertex > low) & (vertex < high), vertex, x)
    found = f(vertex)
    keep = found <= fx + 1e-14 * np.abs(fx)
    return np.where(keep, vertex, x), np.where(keep, found, fx)
