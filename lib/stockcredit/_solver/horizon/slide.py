"""Improve a plan by moving its order times, in ever smaller steps."""

import numpy as np

from ..._common.types import Array
from .cycles import Cycles, Problem, Schedule


def slide(problem: Problem, edges: Array, rival: float = np.inf) -> Schedule:
    """Let every order time move by a step at once, and shrink the step.

    The work stops early once it is plain that the ``rival`` loss will not be reached.
    """
    batch, count = problem.batch, len(edges) - 1
    lengths = np.diff(edges)
    scale = np.minimum(np.append(lengths, np.inf), np.append(np.inf, lengths))
    best, step, at_last_step = Schedule(np.inf, edges, lengths), 0.2, np.inf
    for _ in range(60):
        options = _options(problem, best.edges, step * scale)
        before, best = _best_choice(problem, options, step)
        if before - best.loss > 0.1 * step**2 * batch.order_cost:
            continue
        hopeless = (
            best.loss - rival
            > 4 * (at_last_step - best.loss) + count * step**2 * batch.order_cost
        )
        if step < 1e-5 or hopeless and step < 0.02:
            break
        step, at_last_step = step / 4, best.loss
    return best


def _options(problem: Problem, edges: Array, moves: Array) -> Array:
    """Rows of order times to choose from; the first is the plan's own."""
    kinks = problem.batch.demand.kinks
    earlier, later = edges - moves, edges + moves
    if len(kinks):  # an order often belongs just where demand jumps
        padded = np.concatenate([[-np.inf], kinks, [np.inf]])
        earlier = np.maximum(earlier, padded[kinks.searchsorted(edges - moves / 4)])
        later = np.minimum(later, padded[kinks.searchsorted(edges + moves / 4) + 1])
        nearest = padded[kinks.searchsorted(edges - moves / 4) + 1]
        later = np.where(
            (nearest != edges) & (nearest <= edges + moves / 4), nearest, later
        )
    options = np.array([edges, earlier, later])
    options[:, [0, -1]] = 0, problem.horizon
    return np.clip(options, 0, problem.horizon)


def _best_choice(
    problem: Problem, options: Array, step: float
) -> tuple[float, Schedule]:
    """The loss of the first row, and the best plan with each time from any row."""
    rows, count = len(options), options.shape[1] - 1
    starts = options[:, :-1].ravel()
    lengths = np.maximum(np.tile(options[:, 1:], rows) - starts, 0)
    cycles = Cycles(problem, starts, lengths.max(axis=0) + 1e-9 * problem.horizon)
    last = np.tile(np.arange(count) == count - 1, rows)
    # Axes: the option taken at the cycle's end, the option at its start, the cycle.
    stockouts, losses = (
        np.reshape(x, (rows, rows, count))
        for x in cycles.best(lengths, last, step / 1000)
    )
    to_go, choice = np.zeros(rows), np.zeros((rows, count), dtype=int)
    for j in reversed(range(count)):
        totals = losses[:, :, j] + to_go[:, None]
        to_go, choice[:, j] = totals.min(axis=0), totals.argmin(axis=0)
    path = [0]
    for j in range(count):
        path.append(int(choice[path[-1], j]))
    edges = options[path, np.arange(count + 1)]
    chosen = stockouts[path[1:], path[:-1], np.arange(count)]
    return float(losses[0, 0].sum()), Schedule(float(to_go[0]), edges, chosen)
