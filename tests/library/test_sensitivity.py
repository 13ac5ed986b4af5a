"""One figure changed at a time."""

import math
import warnings
from dataclasses import replace
from typing import NamedTuple

import pytest
from pytest import approx

from stockcredit import Item, linear, periods, plan, sensitivity, solve, step, weibull
from stockcredit.papers import delayed_decay, finite_horizon, varying_decay

ITEM = Item(demand=1000, order_cost=100, unit_cost=1, holding_cost=20)


class Shop(NamedTuple):
    D: float = 100
    A: float = 0
    name: str = "deli"
    open: bool = True


def test_the_square_root_law():
    table = sensitivity(ITEM, solve)
    assert list(table.index.unique("parameter")) == [
        "demand",
        "order_cost",
        "unit_cost",
        "holding_cost",
    ]
    powers = {"demand": 0.5, "order_cost": 0.5, "unit_cost": 0, "holding_cost": -0.5}
    for (name, change), row in table.iterrows():
        assert row["setting"] == approx(getattr(ITEM, name) * (1 + change))
        assert row["quantity"] == approx(100 * (1 + change) ** powers[name])
    assert len(table) == 8 and table.columns[-1] == "note" and not any(table["note"])


@pytest.mark.parametrize(
    "rate, doubled",
    [
        (linear(1, 2), linear(2, 4)),
        (weibull(1, 2), weibull(2, 2)),
        (step(1, 2, at=0.05), step(2, 4, at=0.05)),
        (periods([1, 2], 0.5), periods([2, 4], 0.5)),
        (lambda t: 1 + t, linear(2, 2)),
    ],
)
def test_a_rate_is_scaled_at_all_times(rate, doubled):
    row = sensitivity(replace(ITEM, decay=rate), solve, 1, "decay").iloc[0]
    assert math.isnan(row["setting"])
    assert row["cost"] == approx(solve(replace(ITEM, decay=doubled)).cost)


def test_a_papers_decay_is_scaled_too():
    base = varying_decay.EXAMPLES[1]
    table = sensitivity(base, varying_decay.procedure, changes=[0, 0.5])
    assert list(table.index.unique("parameter")) == list(vars(base))
    assert table.at[("h", 0), "V"] == approx(3489.28, abs=0.005)
    faster = replace(base, g=varying_decay.linear_g(0.12, 0.15))
    assert table.at[("g", 0.5), "V"] == approx(varying_decay.procedure(faster).V)


def test_a_row_with_no_answer_keeps_its_place():
    base = replace(delayed_decay.EXAMPLES[3], delta=25)
    table = sensitivity(base, delayed_decay.procedure, [-1, -0.4, 0], ["delta"])
    assert list(table["T"].isna()) == [True, True, False]
    refused, rootless, sound = table["note"]
    assert "delta must be" in refused and "no solution" in rootless and not sound


def test_a_warning_becomes_a_note_and_a_count_stays_whole():
    base = finite_horizon.EXAMPLES[1]
    table = sensitivity(base, finite_horizon.procedure, [0, 5, 99], ["td"])
    assert "at least td" in table["note"].iloc[1]
    assert [line.split(",")[3] for line in table.to_csv().splitlines()] == [
        "n",
        "8",
        "4",
        "",
    ]


@pytest.mark.parametrize(
    "method, column",
    [
        (lambda x: 2 * x.D, "result"),
        (lambda x: {"twice": 2 * x.D}, "twice"),
        (lambda x: (0, 2 * x.D), "result 2"),
        (lambda x: Shop(A=2 * x.D), "A"),
    ],
)
def test_the_readers_own_data_and_method(method, column):
    assert sensitivity(Shop(), method)[column].to_dict() == {
        ("D", -0.2): approx(160),
        ("D", 0.2): approx(240),
    }


def test_a_plan():
    table = sensitivity(ITEM, lambda item: plan(item, 1), [0, 3], ["order_cost"])
    assert list(table["cycles"]) == [10, 5] and list(table["cost"]) == approx(
        [2000, 4000]
    )


def test_the_readers_own_slips_are_not_hidden():
    with pytest.raises(AttributeError):
        sensitivity(ITEM, lambda item: item.cost)
    with pytest.warns(DeprecationWarning):
        sensitivity(ITEM, lambda _: warnings.warn("old", DeprecationWarning, 1) or 1)


@pytest.mark.parametrize(
    "arguments, message",
    [
        (dict(base=Item), "base must be an Item"),
        (dict(base=Shop(D=0)), "nothing can change"),
        (dict(method="solve"), "method must be a function"),
        (dict(method=repr), "what method returns must be a number"),
        (dict(changes=(-20, 20)), "-0.2 for 20% less, not -20"),
        (dict(changes=[math.nan]), "changes must be finite"),
        (dict(changes="20%"), "changes must be numbers"),
        (dict(changes=[]), "changes must not be empty"),
        (dict(fields=["D"]), "fields must be among demand, .* not 'D'"),
        (dict(fields=["price"]), "price is None"),
        (dict(fields=["shelf_life"]), "shelf_life is inf"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        sensitivity(**{"base": ITEM, "method": solve} | arguments)
