"""Laws that hold for every item."""

import math
from dataclasses import replace

import pytest
from hypothesis import Phase, given, reject, settings
from hypothesis import strategies as st
from pytest import approx

from stockcredit import Item, evaluate, linear, periods, solve, step, sweep, weibull

from ..helpers.reference import BASE, CREDIT, WEIBULL, item

# Random items are odd in every way that the library warns of.
pytestmark = pytest.mark.filterwarnings("ignore::stockcredit.InputWarning")
seeded = settings(
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.generate],  # shrinking a failure would take many minutes
)
number = st.floats


@st.composite
def makers(draw):
    """A function that gives one item in any unit of time."""
    a, b = draw(number(200, 5000)), draw(number(0, 1))
    alpha, beta = draw(number(0, 1)), draw(number(0.5, 3))
    shape = draw(st.sampled_from(["steady", "linear", "step"]))
    supply = draw(st.sampled_from(["order", "produce", "run short"]))
    # An endless production run earns without limit under "whole-cycle".
    unbounded = ["whole-cycle"] * (supply != "produce")
    interest = draw(st.sampled_from(["balance", "elapsed", *unbounded]))
    M = draw(number(0, 0.3))
    fixed = dict(
        order_cost=draw(number(20, 300)),
        unit_cost=draw(number(5, 50)),
        price=draw(number(20, 60)),
        backlog_fraction=draw(number(0.5, 1)),
        lost_sale_cost=draw(number(0, 3)),
        interest=interest,
    )
    times = dict(
        credit_period=M,
        customer_credit=M * draw(number(0, 1)) * (interest == "balance"),
        fresh_period=draw(number(0, 0.2)),
    )
    rates = dict(
        holding_cost=draw(number(12, 30)),
        stock_effect=draw(number(0, 0.3)),
        earn_rate=draw(number(0, 0.12)),
        charge_rate=draw(number(0, 0.2)),
        production_rate=a * draw(number(3, 9)) if supply == "produce" else math.inf,
        shortage_cost=draw(number(5, 90)) if supply == "run short" else math.inf,
    )

    def make(u=1):
        demand = {
            "steady": a / u,
            "linear": linear(a / u, a * b / u**2),
            "step": step(a / u, a * (0.5 + b) / u, 0.1 * u),
        }[shape]
        return Item(
            demand=demand,
            decay=weibull(alpha / u**beta, beta),
            **fixed,
            **{name: x * u for name, x in times.items()},
            **{name: x / u for name, x in rates.items()},
        )

    return make


@seeded
@given(makers())
def test_units_balance(make):
    policy = solve(make())
    assert policy.quantity == approx(policy.sold + policy.spoiled, rel=1e-9)


@seeded
@given(makers(), st.sampled_from([365, 8760]))
def test_the_unit_of_time_changes_nothing(make, unit):
    years, other = solve(make()), solve(make(unit))
    assert other.cost * unit == approx(years.cost, rel=1e-9, abs=1e-6)
    assert other.cycle / unit == approx(years.cycle, rel=1e-6)
    assert other.quantity == approx(years.quantity, rel=1e-6)


@seeded
@given(
    makers(),
    st.lists(st.tuples(number(-1.5, 1.5), number(0, 1)), min_size=6, max_size=6),
)
def test_no_sampled_policy_beats_the_optimum(make, samples):
    each = make()
    best = solve(each)
    for log, share in samples:
        cycle = best.cycle * math.exp(log**3 / 2)
        stockout = cycle * (share if each.shortage_cost < math.inf else 1)
        assert evaluate(each, cycle, stockout).cost >= best.cost - 1e-6


@seeded
@given(makers(), number(1.001, 2))
def test_dearer_ordering_never_lowers_the_cost(make, factor):
    each = make()
    dearer = replace(each, order_cost=each.order_cost * factor)
    assert solve(dearer).cost > solve(each).cost


def loss(policy, objective):
    return policy.cost if objective == "cost" else -getattr(policy, objective)


def set_terms(each):
    names = "shelf_life min_order max_order pack_size cycle_step".split()
    return [name for name in names if 0 < getattr(each, name) < math.inf]


def allowed(each, policy):
    packs = policy.quantity / (each.pack_size or policy.quantity)
    steps = policy.cycle / (each.cycle_step or policy.cycle)
    return (
        each.min_order <= policy.quantity <= each.max_order
        and policy.stockout <= each.shelf_life
        and all(abs(x - round(x)) < 1e-9 for x in (packs, steps))
    )


@st.composite
def under_terms(draw):
    """An item with terms near enough to its free optimum to matter, and an objective."""
    each = draw(makers())()
    each = replace(
        each, discount_rate=draw(number(0.01, 0.5)), price=each.unit_cost * 1.2
    )
    if draw(st.booleans()):  # a demand that pauses
        level = each.demand(0) if callable(each.demand) else each.demand
        shape = [1, 0.4, 1.5, 0, 1.2, 0, 0.8] * 30
        each = replace(each, demand=periods([level * x for x in shape], 0.031))
    objective = draw(st.sampled_from(["cost", "profit", "value"]))
    try:
        free = solve(each, objective)
    except ValueError:
        reject()
    sizes = dict(
        shelf_life=free.stockout * draw(number(0.5, 1.5)),
        min_order=free.quantity * draw(number(0.3, 1.6)),
        max_order=free.quantity * draw(number(0.5, 2)),
        pack_size=free.quantity * draw(number(0.05, 1.3)),
        cycle_step=free.cycle * draw(number(0.05, 1.3)),
    )
    names = draw(
        st.lists(st.sampled_from(list(sizes)), min_size=1, max_size=3, unique=True)
    )
    try:
        return replace(each, **{name: sizes[name] for name in names}), objective, free
    except ValueError:
        reject()


def rivals(each, free):
    """Policies on a grid around the free optimum that keep to the terms."""
    shares = [1, 0.9, 0.7, 0.4] if each.shortage_cost < math.inf else [1]
    unit = each.pack_size or each.cycle_step
    middle = free.quantity if each.pack_size else free.cycle
    sizes = [middle * 1.25**n for n in range(-5, 6)]
    for size in {max(round(x / unit), 1) * unit for x in sizes} if unit else sizes:
        for share in shares:
            try:
                if each.pack_size:
                    lasts = evaluate(
                        replace(each, shelf_life=math.inf), quantity=size
                    ).cycle
                    policy = evaluate(each, stockout=lasts * share, quantity=size)
                else:
                    policy = evaluate(each, size, size * share)
            except ValueError:
                continue
            if allowed(each, policy):
                yield policy


@settings(seeded, max_examples=60)
@given(under_terms())
def test_no_allowed_policy_beats_the_optimum_and_no_term_helps(drawn):
    each, objective, free = drawn
    others = [loss(policy, objective) for policy in rivals(each, free)]
    try:
        best = solve(each, objective)
    except ValueError as error:
        assert not others or "no finite optimum" in str(error)
        return
    least, noise = loss(best, objective), 1e-9 * abs(loss(free, objective)) + 1e-7
    assert allowed(each, best)
    assert least <= min(others, default=math.inf) + noise
    assert least >= loss(free, objective) - noise
    if len(best.limited_by) == 0 and len(terms := set_terms(each)) == 1:
        assert least == approx(loss(free, objective), abs=10 * noise), terms
    for name, factor in (
        ("shelf_life", 0.9),
        ("max_order", 0.9),
        ("min_order", 1.1),
        ("pack_size", 2),
        ("cycle_step", 2),
    ):
        if 0 < getattr(each, name) < math.inf:
            try:
                tighter = solve(
                    replace(each, **{name: getattr(each, name) * factor}), objective
                )
            except ValueError:
                continue
            assert loss(tighter, objective) >= least - noise


def assert_rows_equal_solve(each, objective="cost", **grid):
    table = sweep(each, objective=objective, **grid)
    assert len(table) == math.prod(map(len, grid.values()))
    for row in table.to_dict("records"):
        policy = solve(
            replace(each, **{name: row.pop(name) for name in grid}), objective
        )
        for name, value in row.items():
            assert value == approx(getattr(policy, name), rel=1e-6), name


@settings(seeded, max_examples=20)
@given(makers())
def test_sweep_equals_solve(make):
    assert_rows_equal_solve(make(), fresh_period=[0, 0.07], order_cost=[30, 200])


GRID = dict(
    demand=[10, 4000], order_cost=[5, 900], unit_cost=[0, 70], holding_cost=[0, 30],
    price=[10, 130], spoilage_cost=[0, 300], decay=[0, 3], fresh_period=[0, 0.05],
    stock_effect=[0, 0.1], production_rate=[3000, math.inf], shortage_cost=[9, math.inf],
    backlog_fraction=[0.5, 1], lost_sale_cost=[0, 2], credit_period=[0, 0.3],
    customer_credit=[0, 0.05], earn_rate=[0, 0.1], charge_rate=[0, 0.4],
    discount_rate=[0, 0.2], shelf_life=[0.05, math.inf], min_order=[0, 300],
    max_order=[50, math.inf], pack_size=[0, 48], cycle_step=[0, 0.07], lead_time=[0, 0.2],
)  # fmt: skip


@pytest.mark.parametrize("name", GRID)
def test_every_numeric_field_can_be_swept(name):
    assert set(GRID) == set(vars(WEIBULL)) - {"interest"}
    assert_rows_equal_solve(WEIBULL, **{name: GRID[name]})
    if name != "production_rate":
        own = item(**CREDIT, demand=lambda t: 900 + 50 * t, shortage_cost=50, decay=0.2)
        assert_rows_equal_solve(own, **{name: GRID[name]})


@pytest.mark.parametrize(
    "changes", [{}, dict(shortage_cost=40), dict(production_rate=5000)]
)
def test_sweep_under_value_with_shared_tables(changes):
    each = item(**CREDIT, price=130, decay=0.3, **changes)
    grid = dict(order_cost=[90, 400], discount_rate=[0.1, 0.3], demand=[500, 900])
    assert_rows_equal_solve(each, "value", **grid)


@pytest.mark.parametrize(
    "term", [dict(pack_size=[30, 70]), dict(cycle_step=[0.03, 0.08])]
)
def test_sweep_of_several_terms_with_shortages(term):
    each = item(decay=0.4, shortage_cost=50, price=105, lost_sale_cost=9, min_order=90)
    grid = dict(max_order=[150, 400], backlog_fraction=[0, 0.9], decay=[0.1, 0.5])
    assert_rows_equal_solve(each, "profit", **term, **grid)


def test_sweep_of_rates_and_of_rules():
    grid = dict(
        decay=[0.1, weibull(0.5, 2), lambda t: 0.2 + t],
        order_cost=[100, 300],
        interest=["balance", "whole-cycle"],
        demand=[linear(900, 400), 700],
    )
    assert_rows_equal_solve(item(**CREDIT), **grid)


def test_sweep_under_profit():
    each = Item(**BASE, stock_effect=0.1)
    assert_rows_equal_solve(each, "profit", price=[110, 150, 200])


def test_a_sweep_of_many_chunks_keeps_its_order():
    table = sweep(item(), order_cost=range(1, 71), holding_cost=range(1, 71))
    assert list(table.loc[1, ["order_cost", "holding_cost"]]) == [1, 2]
    expected = (2 * table["order_cost"] * table["holding_cost"] * 1000) ** 0.5
    assert list(table["cost"]) == approx(list(expected), rel=1e-12)
