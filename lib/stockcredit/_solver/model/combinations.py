"""The rules by which one field of an item limits another."""

from collections.abc import Iterator, Mapping

import numpy as np

from ..._common.checks import check_production, require
from ..._common.types import Array, Values


def _rules(fields: Mapping[str, Values]) -> Iterator[tuple[str, Values, str]]:
    """A field, where its rule holds, and what the field must be."""
    customer = fields["customer_credit"]
    yield (
        "customer_credit",
        customer <= fields["credit_period"],
        "no longer than credit_period",
    )
    balance = fields["interest"] == "balance"
    yield "customer_credit", (customer == 0) | balance, "0 unless interest is 'balance'"

    bought = fields["production_rate"] == np.inf
    none_lost = (fields["shortage_cost"] == np.inf) | (fields["backlog_fraction"] == 1)
    producing = "when production_rate is finite"
    yield "backlog_fraction", bought | none_lost, f"1 (no lost sales) {producing}"
    yield (
        "shelf_life",
        bought | (fields["shelf_life"] == np.inf),
        f"infinite {producing}",
    )

    least, most, pack = fields["min_order"], fields["max_order"], fields["pack_size"]
    yield "min_order", least <= most, "at most max_order"
    yield "pack_size", pack <= most, "at most max_order"
    yield (
        "pack_size",
        bought | (pack == 0) | (fields["cycle_step"] == 0),
        f"0 if cycle_step is set {producing}",
    )
    with np.errstate(all="ignore"):
        smallest = np.ceil(np.divide(least, pack) * (1 - 1e-12)) * pack
    yield (
        "pack_size",
        (pack == 0) | (smallest <= most * (1 + 1e-12)),
        "a size that has a multiple from min_order to max_order",
    )


def check_together(fields: Mapping[str, Values]) -> None:
    """Check the fields that limit one another."""
    for name, holds, allowed in _rules(fields):
        require(name, fields[name], holds, allowed)
    if not callable(fields["demand"]):
        check_production(fields["production_rate"], fields["demand"])


def go_together(fields: Mapping[str, Values]) -> Array:
    """Which rows keep every rule."""
    demand = fields["demand"]
    sound = True if callable(demand) else fields["production_rate"] > demand
    for _, holds, _ in _rules(fields):
        sound = sound & holds
    return np.asarray(sound)
