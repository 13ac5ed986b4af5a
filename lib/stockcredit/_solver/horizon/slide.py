"""Improve a plan by moving its order times, in ever smaller steps."""

import numpy as np

from ..._common.types import Array
from .cycles import SLACK, Cycles, Problem, Schedule


def slide(problem: Problem, edges: Array, rival: float = np.inf) -> Schedule:
    """Let every order time move by a step at once, and shrink the step.

    The work stops early once it is plain that the ``rival`` loss will not be reached.
    """
    batch, count = problem.batch, len(edges) - 1
    lengths = np.diff(edges)
    scale = np.minimum(np.append(lengths, np.inf), np.append(np.inf, lengths))
    finest = 1e-6 if batch.terms else 1e-5
    best, step, at_last_step = Schedule(np.inf, edges, lengths), 0.2, np.inf
    tries = 0
    for _ in range(150 if batch.terms else 60):
        options = _options(problem, best, step * scale, step)
        before, best = _best_choice(problem, options, step)
        tries += 1
        # Along a bound, gains are in proportion to the step, and not to its square.
        least = 0.1 * step**2 if tries < 4 else 0.01 * step
        if before - best.loss > least * batch.order_cost:
            continue
        tries = 0
        hopeless = (
            best.loss - rival
            > 4 * (at_last_step - best.loss) + count * step**2 * batch.order_cost
        )
        if step < finest or hopeless and step < 0.02:
            break
        step, at_last_step = step / 4, best.loss
    return best


def _options(problem: Problem, plan: Schedule, moves: Array, step: float) -> Array:
    """Rows of order times to choose from; the first is the plan's own."""
    edges, kinks = plan.edges, problem.batch.demand.kinks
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
    if problem.batch.terms:
        options = _along_terms(problem, plan, options, step)
    options[:, [0, -1]] = 0, problem.horizon
    return np.clip(options, 0, problem.horizon)


def _along_terms(
    problem: Problem, plan: Schedule, options: Array, step: float
) -> Array:
    """Add rows in which cycles that are up against a term move together.

    Two keep each such cycle as near to its bound as it is, and one puts it on it.
    """
    batch, lengths = problem.batch, np.diff(plan.edges)
    shares = np.minimum(plan.stockouts / np.maximum(lengths, 1e-300), 1)
    everything = np.arange(len(lengths))

    def filled(starts: Array, lengths: Array, cycles: Array) -> Array:
        """Each term's measure of these cycles, for each set of lengths: 1 on the bound."""
        lengths = np.clip(lengths, 1e-9 * problem.horizon, None)
        stockouts, quantity = shares[cycles] * lengths, np.ones(lengths.shape)
        if batch.bounds_orders:
            flat, until = (x.reshape(len(x), -1) for x in (lengths, stockouts))
            priced = Cycles(problem, starts.ravel(), flat.max(axis=0)).priced
            quantity = priced.quantity(until, flat - until).reshape(lengths.shape)
        life = np.where(shares[cycles] > 1 - 1e-9, lengths / batch.shelf_life, 0)
        return np.array([life, quantity / batch.max_order, quantity / batch.min_order])

    now = filled(plan.edges[:-1], lengths[None], everything)[:, 0]
    gaps = np.nan_to_num(np.array([1 - now[0], 1 - now[1], now[2] - 1]), nan=np.inf)
    tight = everything[(gaps.min(axis=0) < step) & (lengths > 0)]
    if not len(tight):
        return options
    term, nudge = gaps.argmin(axis=0)[tight], 1e-7 * lengths[tight]
    target = np.array([now[term, tight], now[term, tight], np.ones(len(tight))])
    moved = options[[1, 2, 0]]

    def measure(starts: Array, lengths: Array) -> Array:
        return np.choose(term, filled(starts, lengths, tight))

    # Newton's method along each run of tight cycles, with one slope for the starts.
    later = measure(plan.edges[tight] + nudge, lengths[None, tight] - nudge)
    by_start = (target[0] - later) / nudge
    for _ in range(4):
        starts, spans = moved[:, tight], np.diff(moved)[:, tight]
        here, shorter = measure(starts, np.array([spans, spans - nudge]))
        by_end = (here - shorter) / nudge
        follows = by_end * lengths[tight] > 1e-3
        if not (follows & (np.abs(target - here) > SLACK / 2)).any():
            break
        own = np.where(follows, (target - here) / by_end, 0)
        carried = np.where(follows, by_start / by_end, 0)
        shift = np.zeros(moved.shape)
        for i, j in enumerate(tight):
            shift[:, j + 1] = own[:, i] + carried[:, i] * shift[:, j]
        # No cycle may grow far, for it would be slow to price and of no use.
        longest = 2 * lengths.max()
        moved = moved + np.clip(np.nan_to_num(shift), -longest, longest)
        moved = np.clip(moved, 0, problem.horizon)
    return np.concatenate([options, moved])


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
