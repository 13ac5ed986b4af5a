"""The part of an order that is paid for and never put on the shelf."""

import numpy as np

from ..._common.types import Array, Values
from .prepare import Batch

ROUNDING = 1e-9  # a need that is this little over a whole pack does not open another


def surplus_cost(batch: Batch, discounted: bool) -> Values:
    """That of a unit which spoils as it arrives.

    A full refund for goods bought on credit would be a gain, and is held at nothing.
    """
    if not discounted:
        return batch.spoilage_cost
    r = batch.discount_rate
    deferred = batch.unit_cost * np.expm1(-r * batch.credit_period)
    return np.maximum(batch.spoilage_cost + deferred, 0) * np.exp(-r * batch.start)


def pack_range(batch: Batch) -> tuple[Array, Array]:
    """The fewest and the most packs that an order may hold."""
    fewest = np.ceil(batch.min_order / batch.pack_size * (1 - 1e-12))
    most = np.floor(batch.max_order / batch.pack_size * (1 + 1e-12))
    return np.maximum(fewest, 1), most


def round_up(batch: Batch, need: Values) -> Array:
    """The least order that holds these units, in whole packs and not below the minimum."""
    order = np.maximum(need, batch.min_order)
    if "pack_size" in batch.terms:
        return np.ceil(order / batch.pack_size * (1 - ROUNDING)) * batch.pack_size
    return order
