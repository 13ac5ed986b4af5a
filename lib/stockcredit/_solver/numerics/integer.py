"""Mixed integer programs, whole or a part at a time, by SciPy's `milp`."""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..._common.types import Array

_STDOUT = threading.Lock()
OPTIMAL, INFEASIBLE = 0, 2  # any other status of `milp` proves neither


class Solved(NamedTuple):
    x: Array | None  # the best point found, if any
    bound: float  # no point costs less
    impossible: bool = False  # whether it is proved that there is no point


@dataclass(frozen=True)
class Program:
    """Minimise ``cost @ x``, with ``low <= matrix @ x <= high`` and ``0 <= x <= most``."""

    cost: Array
    matrix: Any  # sparse, by columns
    low: Array
    high: Array
    most: Array
    whole: Array  # above 0 for a whole number, and alike for those of one kind

    def solve(self, nodes: int = 1) -> Solved:
        """Stop at the least cost, or after so many nodes of the search.

        Unlike a limit on time, one on nodes gives the same answer on a busy machine.
        """
        # Imported here, as it takes longer than most calls of the library do.
        from scipy.optimize import Bounds, milp
        from scipy.sparse import bmat, csc_matrix

        if not len(self.cost):
            return Solved(self.cost, 0.0)
        sizes = np.abs(self.cost[self.cost != 0])
        scale = np.median(sizes) / 10 if len(sizes) else 1.0
        # A total of whole numbers is whole. To branch on each total makes the search
        # several times shorter, so long as no presolve takes them out again.
        kinds = np.unique(self.whole[self.whole > 0])
        matrix, zeros = self.matrix, np.zeros(len(kinds))
        if len(kinds):
            totals = csc_matrix(1.0 * (self.whole == kinds[:, None]))
            matrix = bmat(
                [[matrix, None], [totals, csc_matrix(-np.eye(len(kinds)))]], "csc"
            )
        with _silence():
            result = milp(
                np.append(self.cost / scale, zeros),
                integrality=np.sign(np.append(self.whole, kinds)).astype(int),
                bounds=Bounds(0, np.append(self.most, zeros + np.inf)),
                constraints=(
                    matrix,
                    np.append(self.low, zeros),
                    np.append(self.high, zeros),
                ),
                options={
                    "node_limit": nodes,
                    "mip_rel_gap": 0,
                    "presolve": not len(kinds),
                },
            )
        if result.x is None:
            return Solved(None, -np.inf, result.status == INFEASIBLE)
        x = result.x[: len(self.cost)]
        x = np.clip(np.where(self.whole, np.round(x), x), 0, self.most)
        bound = result.fun if result.status == OPTIMAL else -np.inf
        return Solved(x, scale * (result.mip_dual_bound if len(kinds) else bound))

    def part(self, x: Array, free: Array) -> "Program":
        """The program in the variables numbered ``free``, with the rest held at x."""
        columns = self.matrix[:, free]
        rows = np.unique(columns.indices)
        held = (self.matrix @ x - columns @ x[free])[rows]
        return Program(
            self.cost[free],
            columns[rows].tocsc(),
            self.low[rows] - held,
            self.high[rows] - held,
            self.most[free],
            self.whole[free],
        )


@contextmanager
def _silence() -> Iterator[None]:
    """Discard what HiGHS prints, which goes past `sys.stdout` whatever its options."""
    with _STDOUT, ExitStack() as stack:
        with suppress(OSError):  # there may be no such stream, as in a browser
            kept = os.dup(1)
            stack.callback(os.close, kept)
            stack.callback(os.dup2, kept, 1)
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), 1)
        yield
