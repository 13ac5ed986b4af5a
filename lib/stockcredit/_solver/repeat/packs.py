"""The best order in whole packs, by branch and bound.

A search that ignores packs bounds the loss of every order in a range. Its answer,
rounded up, is a policy. If that is not as good as the bound, the range is cut there.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._common.types import Array, Values
from ..model.prepare import Batch
from ..model.surplus import ROUNDING, pack_range

CLOSE = 1e-9  # a range is dropped if it cannot gain this share of an order's cost


class Loose(NamedTuple):
    """The best policy for each row, if its order need not be whole packs."""

    stockout: Array
    wait: Array
    loss: Array  # per unit time
    found: Array
    order: Array
    unit_loss: Values  # of one more unit of surplus; infinite if there may be none


def in_packs(
    batch: Batch, whole_range: Loose, search: Callable[[Batch], Loose]
) -> tuple[Array, Array, Array, Array]:
    """The stock-out, the wait and the loss of each row, and whether it is an optimum."""
    row = np.arange(batch.size)
    low, high = (x + 0 * row for x in pack_range(batch))
    loose = _spread([whole_range], [len(row)])
    best = [loose.stockout.copy(), loose.wait.copy(), np.full(len(row), np.inf)]
    best.append(np.zeros(len(row), bool))
    at_once = max(len(row), 16 if batch.runs_short else 512)
    stride = np.inf
    while True:
        part = batch.take(row)
        count = np.maximum(np.ceil(loose.order / part.pack_size * (1 - ROUNDING)), low)
        extra = count * part.pack_size - loose.order
        # A search that ran off an edge is not rounded. If it wins, there is no optimum.
        rounds = loose.found & (extra > ROUNDING * loose.order)
        loss = loose.loss + np.where(rounds, loose.unit_loss * extra, 0)
        loss = np.where(loose.found & (count > high), np.inf, loss)
        ranked = np.lexsort([loss, row])
        first = ranked[np.diff(row[ranked], prepend=-1) > 0]
        rows = row[first]
        improves = loss[first] < best[2][rows]
        better = first[improves]
        offered = loose.stockout, loose.wait, loss, loose.found
        for kept, new in zip(best, offered, strict=True):
            kept[row[better]] = new[better]

        close = CLOSE * part.order_cost / (loose.stockout + loose.wait)
        still = rounds & (loose.loss + close < best[2][row])
        still |= loose.found & (count > high) & (stride == np.inf)
        # With steps too, many orders may come close, so cut ever further out as well.
        reach = (
            np.minimum(stride, np.ceil((high - low) / 2)) if stride < np.inf else stride
        )
        cuts = np.stack([low, count - reach, count, count + reach, high + 1], axis=1)
        cuts = np.clip(cuts[still], low[still, None], high[still, None] + 1)
        node, piece = np.nonzero(cuts[:, :-1] < cuts[:, 1:])
        if not len(node):
            return best[0], best[1], best[2], best[3]
        row, low, high = row[still][node], cuts[node, piece], cuts[node, piece + 1] - 1
        stride = 2 * stride if stride < np.inf else 2
        groups = np.array_split(np.arange(len(row)), -(-len(row) // at_once))
        loose = _spread(
            [search(_between(batch.take(row[i]), low[i], high[i])) for i in groups],
            [len(i) for i in groups],
        )


def _between(batch: Batch, low: Array, high: Array) -> Batch:
    pack = batch.pack_size
    return replace(batch, pack_size=0.0, min_order=low * pack, max_order=high * pack)


def _spread(parts: list[Loose], sizes: list[int]) -> Loose:
    """Several answers as one, with a value of everything for each row."""
    return Loose(
        *(
            np.concatenate(
                [np.broadcast_to(*x) for x in zip(field, sizes, strict=True)]
            )
            for field in zip(*parts, strict=True)
        )
    )
