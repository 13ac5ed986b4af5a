"""Run "Your own item" on other items, and check its advice by other means."""

import math
import re
import warnings
from types import SimpleNamespace

import jupytext
import numpy as np
import pytest
from IPython import display
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

import stockcredit.teaching
from tools.notebooks import ROOT

CELLS = [
    cell.source
    for cell in jupytext.read(ROOT / "book" / "your_item.md").cells
    if cell.cell_type == "code"
]
(READERS,) = (cell for cell in CELLS if "my_item = Item(" in cell)

# With nothing else, this is ordered 1000 at a time, every 10 days.
CUPS = {"demand": 100, "order_cost": 100, "unit_cost": 1, "holding_cost": 0.02}
BOTTLES = {"demand": 12, "order_cost": 1, "unit_cost": 14, "holding_cost": 0.02}
BOTTLES |= {"credit_period": 30}
SHOP = {"order_cost": 25, "unit_cost": 2, "price": 4, "holding_cost": 0.01}
RATE = 0.15 / 365


@pytest.fixture
def page(monkeypatch):
    """Run every cell, with the reader's own swapped, and collect what is shown."""

    def run(
        fields=None, unit="day", credit=30, discount=0.01, early=(0.02, 10), warns=False
    ):
        shown, space = [], {}
        monkeypatch.setattr(
            display, "display", lambda data, **_: shown.append(data["text/markdown"])
        )
        monkeypatch.setattr(stockcredit.teaching, "show_figure", lambda *_, **__: None)
        with warnings.catch_warnings():
            warnings.simplefilter(
                "always" if warns else "error", stockcredit.InputWarning
            )
            for cell in CELLS:
                if cell is READERS and fields:
                    space |= {
                        "Item": stockcredit.Item,
                        "my_unit": unit,
                        "my_item": stockcredit.Item(**fields),
                        "my_extra_credit": credit,
                        "my_discount": discount,
                        "my_early_discount": early[0],
                        "my_early_time": early[1],
                    }
                else:
                    exec(cell, space)
        text = "\n".join(shown)
        assert not re.search(r"\b(nan|inf)\b|\de[+-]\d", text)
        advice = " ".join(x for x in shown if "**Order" in x).replace("*", "")
        return SimpleNamespace(**space, text=text, last=advice)

    return run


def strawberries(cases, cost=2.4, due=21):
    """The cycle, the value and the stock curve of the page's own item."""
    r = 0.12 / 365

    def stock(t, end):
        def drained(age):
            return 0.01 * age + 0.015 * age**2 / 2

        return quad(lambda u: 30 * math.exp(drained(u) - drained(t)), t, end)[0]

    cycle = minimize_scalar(
        lambda end: (stock(0, end) - 16 * cases) ** 2, (1, 5), tol=1e-12
    ).x
    flows = quad(lambda t: (120 - 0.01 * stock(t, cycle)) * math.exp(-r * t), 0, cycle)
    present = flows[0] - 25 - 16 * cases * cost * math.exp(-r * due)
    return cycle, r * present / -math.expm1(-r * cycle), lambda t: stock(t, cycle)


def best_strawberries(**terms):
    options = {cases: strawberries(cases, **terms) for cases in range(1, 13)}
    allowed = [(x[1], cases) for cases, x in options.items() if x[0] <= 5]
    return max(allowed)


def test_the_example_is_advised_by_its_discounted_payments(page):
    result = page()
    value, cases = best_strawberries()
    cycle, _, stock = strawberries(cases)
    assert result.last.startswith(
        f"Order {cases} cases of 16 ({16 * cases} units) every {cycle:.1f} days. Place "
        f"each order 2 days ahead, when the stock is {math.ceil(stock(cycle - 2))} units."
    )
    assert result.best.cycle == pytest.approx(cycle)
    # Eight cases last just over four days, so they also serve as a fixed routine.
    assert 4 < strawberries(8)[0] < 4.05
    assert "Order 8 cases of 16 (128 units) every 4 days" in result.last
    gains = {
        "more credit": best_strawberries(due=51)[0] - value,
        "the discount": best_strawberries(cost=0.99 * 2.4)[0] - value,
        "paying early": best_strawberries(cost=0.98 * 2.4, due=7)[0] - value,
    }
    assert result.gain == pytest.approx(gains, rel=1e-5)
    assert f"choose {max(gains, key=gains.get)}." in result.text
    # The rule of thumb: at 12%, a month of credit matches a discount of 1%.
    assert gains["more credit"] == pytest.approx(gains["the discount"], rel=0.03)


@pytest.mark.parametrize(
    ("terms", "advice"),
    [
        ({}, "1,000 units every 10 days"),
        (
            {"lead_time": 12},
            "1,000 units every 10 days. Place each order 12 days ahead, when the stock "
            "is 200 units, with 1 earlier order still to come",
        ),
        (
            {"lead_time": 20, "pack_size": 1000},
            "1 case of 1000 (1,000 units) every 10 days. Place each order 20 days ahead, "
            "when the shelf is empty, with 2 earlier orders still to come",
        ),
        (  # two weeks cost 21.14 a day, and one week 21.29
            {"cycle_step": 7, "lead_time": 3},
            "1,400 units every 14 days. Place each order 3 days ahead, when the stock is "
            "300 units",
        ),
        (  # the order grows by sqrt((h + b) / b) = 1.5, and 5/9 of it is backlog
            {"shortage_cost": 0.016, "lead_time": 1},
            "1,500 units every 15 days. Place each order 1 day ahead, when the backlog "
            "is 733 units",
        ),
        (  # the order grows by 1 / sqrt(1 - D / P) = 2
            {"production_rate": 400 / 3, "lead_time": 2},
            "2,000 units every 20 days. Place each order 2 days ahead, when the stock is "
            "200 units",
        ),
        ({"price": 9, "shelf_life": 0.5}, "50 units every 12 hours"),
        (
            {"shortage_cost": 1, "backlog_fraction": 0}
            | {"shelf_life": 4, "cycle_step": 7, "lead_time": 1},
            "400 units every 7 days. Place each order 1 day ahead, when the shelf is empty",
        ),
    ],
    ids=lambda x: "-".join(x) if isinstance(x, dict) else "",
)
def test_the_last_sentence_matches_the_closed_form(page, terms, advice):
    assert page(CUPS | {"price": 2} | terms).last == f"Order {advice}."


def test_a_fixed_routine_pays_for_its_surplus_and_keeps_to_the_shelf_life(page):
    """Three days are too many, and two days' sales leave 40 of three cases unsold."""
    result = page(CUPS | {"price": 2, "shelf_life": 2.5, "pack_size": 80})
    extra = (100 / 2 + 2 + 40 / 2) - (100 / 2.4 + 2.4)
    assert result.last.startswith("Order 3 cases of 80 (240 units) every 2.4 days.")
    assert result.last.endswith(
        f"make {extra:.2f} a day less. Order 3 cases of 80 (240 units) every 2 days. "
        "That leaves 40 units over each time."
    )


def test_two_cases_last_a_corner_shop_three_days(page):
    result = page(
        SHOP | {"demand": 30, "shelf_life": 3, "pack_size": 48, "decay": 0.02}
    )
    need = 30 / 0.02 * math.expm1(0.02 * 3)
    assert result.last == (
        "Order 2 cases of 48 (96 units) every 3 days. "
        f"That leaves {96 - need:.2f} units over each time."
    )
    held = (need - 90) / 0.02
    assert result.best.value == pytest.approx((360 - 192 - 25 - 0.01 * held) / 3)


def test_a_case_that_outlasts_the_shelf_life_is_still_bought(page):
    result = page(
        SHOP | {"demand": 4, "order_cost": 3, "shelf_life": 5, "pack_size": 24}
    )
    assert result.last.startswith("Order 1 case of 24 (24 units) every 5 days.")
    assert (
        result.best.value == pytest.approx(5.7) and "are surplus | 4 |" in result.text
    )


def test_a_slow_seller_is_ordered_in_whole_units(page):
    result = page(SHOP | {"demand": 0.2, "order_cost": 0.2, "shelf_life": 4})
    assert result.last.startswith("Order 1 unit every 4 days.")
    assert "we order whole units" in result.text and "chance matters" in result.last


def test_a_large_surplus_is_warned_of_once(page):
    with pytest.warns(stockcredit.InputWarning, match="surplus of 40 of the") as caught:
        result = page(
            SHOP | {"demand": 4, "shelf_life": 5, "min_order": 60}, warns=True
        )
    assert len(caught) == 1 and "loses money" in result.last


@pytest.mark.parametrize("price", [None, 14, 42])
def test_the_worth_of_an_offer_does_not_depend_on_the_price(page, price):
    result = page(BOTTLES | {"price": price, "discount_rate": RATE})
    bill = 12 * 14 * math.exp(-30 * RATE)
    by_hand = {
        "more credit": bill * -math.expm1(-30 * RATE),
        "the discount": bill * 0.01,
        "paying early": bill * (1 - 0.98 * math.exp(20 * RATE)),
    }
    assert result.gain == pytest.approx(by_hand, rel=2e-3)
    assert "less than 36.9% a year; yours costs 15%" in result.text
    assert ("no `price`" in result.text) == (price is None)
    # The table of effects agrees with the offers: a lower cost is a gain.
    assert result.effects["value"][
        "unit_cost", -0.2
    ] - result.best.value == pytest.approx(0.2 * bill, rel=2e-3)


def test_the_overdraft_rate_stands_in_for_a_discount_rate(page):
    result = page(BOTTLES | {"price": 42, "earn_rate": RATE / 3, "charge_rate": RATE})
    assert "we use your other rate of interest" in result.text
    assert round(result.gain["paying early"], 2) == 1.98


def test_dear_money_refuses_to_pay_early(page):
    dear = BOTTLES | {"price": 42, "discount_rate": 0.5 / 365}
    result = page(dear, credit=0, discount=0)
    assert result.gain["paying early"] < 0
    assert "No offer gains you anything" in result.text


def test_with_no_rate_and_no_terms_only_the_discount_gains(page):
    result = page(CUPS)
    assert result.gain == pytest.approx({"more credit": 0, "the discount": 1})
    assert "credit is worth nothing" in result.text
    assert "already due" in result.text and "choose the discount" in result.text


def test_a_loss_and_a_lack_of_offers_are_reported(page):
    result = page(CUPS | {"price": 1.1}, credit=0, discount=0, early=(0, 0))
    assert result.best.value == pytest.approx(10 - 20)
    assert "loses money" in result.text and "No offer gains" in result.text


def test_years_as_the_unit(page):
    cheese = {"demand": 1200, "order_cost": 36, "unit_cost": 20, "price": 60}
    cheese |= {"holding_cost": 2, "decay": 0.2, "credit_period": 0.25}
    cheese |= {"discount_rate": 0.15, "lead_time": 0.02}
    result = page(cheese, unit="year", credit=0.1, early=(0.02, 0.05))
    order, point = 1200 / 0.2 * np.expm1(0.2 * np.array([0.0822, 0.02]))
    assert result.best.cycle == pytest.approx(0.0822, abs=5e-5)
    assert result.last == (
        f"Order {order:.0f} units every 30 days. Place each order 0.02 years ahead, "
        f"when the stock is {math.ceil(point)} units."
    )
    assert "less than 10.1% a year; yours costs 15%" in result.text
    assert result.gain["paying early"] < 0 and "choose more credit" in result.text


def test_a_discount_is_had_on_the_units_that_spoil_too(page):
    """A charge for disposal stays as it is, and one order size fixes the purchases."""
    fixed = {"decay": 0.05, "min_order": 500, "max_order": 500, "spoilage_cost": 1.5}
    cycle = math.log1p(0.05 * 500 / 100) / 0.05
    result = page(CUPS | {"price": 2} | fixed)
    assert result.gain["the discount"] == pytest.approx(0.01 * 500 / cycle)
