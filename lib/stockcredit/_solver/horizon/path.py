"""The best path through a list of order times: Wagner and Whitin's recursion."""

import numpy as np

from ..._common.types import Array
from .cycles import SLACK, Cycles, Problem, Schedule

FIRST_WIDTH = 8
UNPROVED_WIDTH = 512
CELLS = 4096  # cycles that are priced at once


def best_path(
    problem: Problem, times: Array, slack: float = SLACK, prove: bool = True
) -> Schedule:
    """Work back from the last time, trying from each one every cycle that could be best.

    A unit costs more the longer it is carried. So once a cycle does worse than the same
    stretch split in two, every longer cycle from that start does too. Where that is
    not sure, long cycles are tried regardless, if the answer is to ``prove`` best.
    """
    size = len(times) - 1
    narrowest = UNPROVED_WIDTH if prove and not age_costs(problem) else FIRST_WIDTH
    losses: list[Array] = [np.empty(0)] * (size + 1)
    to_go, following = np.zeros(size + 1), np.zeros(size, int)
    stockouts = np.zeros(size)
    stop, width = size, narrowest
    while stop > 0:
        starts = np.arange(max(stop - max(CELLS // width, 4), 0), stop)
        ends = np.minimum(
            starts + np.arange(1, min(width, size - int(starts[0])) + 1)[:, None], size
        )
        lengths = times[ends] - times[starts]
        cycles = Cycles(problem, times[starts], lengths[-1], slack)
        found, priced = cycles.best(lengths, ends == size, slack)
        for column, i in enumerate(starts):
            losses[i] = priced[: size - i, column]
        if not all(_long_enough(losses, i, width) for i in starts.tolist()):
            width = width * 3 // 2
            continue
        for column, i in reversed(list(enumerate(starts))):
            totals = losses[i] + to_go[i + 1 : i + 1 + len(losses[i])]
            k = int(totals.argmin())
            to_go[i], following[i], stockouts[i] = (
                totals[k],
                i + 1 + k,
                found[k, column],
            )
        stop = int(starts[0])
        if width > narrowest and _long_enough(losses, stop, width // 2):
            width = max(width * 2 // 3, narrowest)
    path = [0]
    while path[-1] < size:
        path.append(int(following[path[-1]]))
    return Schedule(float(to_go[0]), times[path], stockouts[path[:-1]])


def age_costs(problem: Problem) -> bool:
    """Whether an older unit is sure to cost more."""
    batch = problem.batch
    earns = problem.objective != "value" and batch.earn_rate > 0
    displays = batch.stock_effect > 0 and (problem.objective != "cost" or earns)
    return not (batch.produces or displays or earns and batch.interest == "whole-cycle")


def _long_enough(losses: list[Array], start: int, width: int) -> bool:
    """Whether no cycle of more than ``width`` steps need be tried from this start."""
    if (
        start + width >= len(losses) - 1
        or (whole := losses[start][width - 1]) == np.inf
    ):
        return True
    for rest in (width // 2, width // 4, width // 8, 1):
        later = losses[start + width - rest]
        if (
            0 < rest <= len(later)
            and losses[start][width - rest - 1] + later[rest - 1] < whole
        ):
            return True
    return False
