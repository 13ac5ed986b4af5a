"""Input that a new user gives: the right answer, or one warning that says what to do."""

import io
import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.interpolate import interp1d

from stockcredit import InputWarning, evaluate, linear, periods, plan, solve, sweep
from stockcredit._common.progress import progress

from ..helpers.reference import MILK, SHOP, item

LOSES_SALES = replace(
    MILK, shortage_cost=0.05, backlog_fraction=0.5, lost_sale_cost=0.1
)


@pytest.mark.parametrize("order_cost", [400, 380, 1500])
def test_a_demand_with_hundreds_of_jumps(order_cost):
    each = replace(
        MILK, demand=lambda t: 4 if t % 1 < 0.5 else 0, order_cost=order_cost,
        unit_cost=20, price=30, holding_cost=0.01, credit_period=30, decay=0,
    )  # fmt: skip
    days = np.arange(30, 900)
    held = 2 * (days**2 / 2 - days / 4)
    financed = 2 * ((days - 30) ** 2 / 2 - (days - 30) / 4)
    earned = 30 * each.earn_rate * 2 * (450 + 30 / 4)
    costs = (
        order_cost + 0.01 * held + 20 * each.charge_rate * financed - earned
    ) / days
    policy = solve(each, "cost")
    assert (policy.cycle, policy.cost) == approx((days[costs.argmin()], costs.min()))
    if order_cost == 400:
        assert (round(policy.cycle), round(policy.cost, 3)) == (156, 4.766)


@pytest.mark.parametrize(
    "decay", [lambda t: np.float32(0.002) * t, lambda t: float(np.float32(0.002 * t))]
)
def test_single_precision(decay):
    assert round(solve(replace(MILK, decay=decay)).cycle, 3) == 7.048


def test_single_precision_demand():
    rough = solve(replace(MILK, demand=lambda t: np.float32(200 + 3 * t)), "cost")
    assert rough.cost == approx(
        solve(replace(MILK, demand=linear(200, 3)), "cost").cost
    )


@pytest.mark.parametrize("name, last", [("decay", 60), ("decay", 8), ("demand", 60)])
def test_a_rate_that_is_known_only_so_far(name, last):
    start = getattr(MILK, name)
    known = replace(
        MILK, **{name: interp1d([0, last], [start, start * (1 + last / 100)])}
    )
    whole = replace(MILK, **{name: linear(start, start / 100)})
    assert solve(known, "cost").cycle == approx(solve(whole, "cost").cycle, rel=1e-6)
    assert plan(known, 60).cost == approx(plan(whole, 60).cost)


@pytest.mark.parametrize(
    "span", [np.timedelta64(14, "D"), np.timedelta64(14, "ns"), np.array(14, "m8[ns]")]
)
def test_a_time_span_is_no_number(span):
    for call in (
        lambda: replace(MILK, credit_period=span),
        lambda: sweep(MILK, credit_period=[span]),
        lambda: sweep(MILK, credit_period=np.array([span])),
    ):
        with pytest.raises(TypeError, match="credit_period must be.*time span"):
            call()
    with pytest.raises(TypeError, match="times must be numbers"):
        solve(MILK).stock([span])


CALLS = {
    "solve": solve,
    "sweep": lambda each, **how: sweep(each, order_cost=[50, 60], **how),
    "plan": lambda each, **how: plan(each, 30, **how),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
@pytest.mark.parametrize(
    "each, message",
    [
        (LOSES_SALES, "Pass objective='profit'"),
        (
            replace(MILK, decay=0, fresh_period=7),
            "fresh_period does nothing.*shelf_life",
        ),
        (
            replace(MILK, backlog_fraction=0.5),
            "^backlog_fraction.*finite shortage_cost",
        ),
        (replace(LOSES_SALES, shortage_cost=math.inf), "and lost_sale_cost"),
        (
            replace(MILK, earn_rate=0.04, charge_rate=0.12),
            "earn_rate and charge_rate.*365",
        ),
        (replace(MILK, credit_period=0, charge_rate=0.12), "^charge_rate.*365"),
        (replace(MILK, discount_rate=0.1), "^discount_rate.*365"),
    ],
)
def test_one_warning_at_the_callers_line(call, each, message):
    with pytest.warns(InputWarning, match=message) as caught:
        call(each)
    assert len(caught) == 1
    assert caught[0].filename == __file__


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_choosing_cost_silences_the_warning_and_changes_nothing(call):
    with pytest.warns(InputWarning):
        unchosen = call(LOSES_SALES)
    assert repr(call(LOSES_SALES, objective="cost")) == repr(unchosen)


def test_a_field_that_acts_in_some_row_is_not_idle():
    assert len(sweep(replace(MILK, decay=0, fresh_period=2), decay=[0, 0.1])) == 2
    assert evaluate(replace(MILK, demand=periods([1, 2], repeat=True)), 3).quantity > 4


def test_repeating_periods_point_to_plan():
    each = replace(MILK, demand=periods([100, 300, 0], repeat=True))
    with pytest.warns(InputWarning, match="starts again.*plan"):
        best = solve(each, "cost")
    assert best.cost == approx(min(evaluate(each, n).cost for n in range(1, 20)))


def test_sweep_notes_the_rows_with_no_optimum():
    each = item(max_order=math.inf)
    table = sweep(
        each, errors="note", holding_cost=[20, 0], max_order=[1e99, 50], min_order=[60]
    )
    assert list(table["cycle"].notna()) == [True, False, False, False]
    assert table["note"][0] == "" and table["cost"][0] == approx(solve(each).cost)
    assert "min_order must be at most max_order" in table["note"][1]
    assert "nothing penalises" in table["note"][2]
    noted = sweep(each, errors="note", decay=[lambda t: "no", 0.1])
    assert list(noted["note"].str.startswith("decay must")) == [True, False]


@pytest.mark.parametrize("terminal", [False, True])
def test_progress_shows_only_where_it_is_watched(monkeypatch, terminal):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", stream)
    with progress(10, "points") as bar:
        assert bar.disable != terminal


@pytest.mark.parametrize(
    "week, order_cost",
    [([4] + [0] * 6, 130), ([4] * 6 + [0], 770), ([4] + [0] * 19, 900)],
)
def test_a_function_with_brief_pulses_agrees_with_its_periods(week, order_cost):
    own = item(demand=lambda t: week[int(t) % len(week)], holding_cost=0.01)
    own = replace(own, order_cost=order_cost)
    expected = solve(replace(own, demand=periods(week * 300)))
    assert solve(own).to_dict() == approx(expected.to_dict(), abs=1e-6)
    assert sweep(own, price=[100])["cost"][0] == approx(expected.cost)
    assert evaluate(own, quantity=602).quantity == approx(602)


@pytest.mark.parametrize("day", [151, 163, 177, 190])
def test_one_brief_peak_within_the_cycle_is_not_missed(day):
    days = [4] * 2000
    days[day] = 9
    own = item(
        demand=lambda t: 9 if int(t) == day else 4, holding_cost=0.01, order_cost=800
    )
    assert solve(own).cost == approx(solve(replace(own, demand=periods(days))).cost)


def test_one_yearly_rate_in_a_sweep_is_enough():
    with pytest.warns(InputWarning, match="earn_rate.*365"):
        sweep(MILK, earn_rate=[0, 0.05])


def test_rows_with_the_same_conflict_have_the_same_note():
    each = replace(MILK, shelf_life=2)
    table = sweep(each, cycle_step=[1, 5, 9], order_cost=[9, 90], errors="note")
    assert list(table["cost"].notna()) == [True] * 2 + [False] * 4
    for row in table[2:].itertuples():
        assert f"cycle_step={row.cycle_step:g} together" in row.note


def test_sweep_notes_a_rate_that_gives_no_value():
    table = sweep(SHOP, errors="note", objective="value", discount_rate=[0, 0.001])
    assert (
        "discount_rate must be above 0" in table["note"][0] and table["note"][1] == ""
    )
    assert table["value"][1] == approx(
        solve(replace(SHOP, discount_rate=0.001), "value").value
    )


@pytest.mark.parametrize("rate", [0.12, 12])
def test_a_yearly_rate_beside_a_few_days_of_credit(rate):
    each = replace(
        SHOP, holding_cost=0.02, decay=0.02, shelf_life=5, pack_size=12, lead_time=2,
        credit_period=3,
    )  # fmt: skip
    with pytest.warns(InputWarning, match="^discount_rate.*365"):
        evaluate(replace(each, discount_rate=rate), 4)
    assert evaluate(replace(each, discount_rate=0.02), 4).value > 0  # months, perhaps


def dated(*days):
    return pd.Series(
        [10.0 + day for day in days], [f"2024-01-{day:02}" for day in days]
    )


@pytest.mark.parametrize(
    "kind",
    [
        lambda x: x,
        pd.to_datetime,
        lambda x: pd.to_datetime(x).date,
        lambda x: pd.to_datetime(x).to_period("D"),
        lambda x: pd.to_datetime(x).tz_localize("UTC"),
    ],
)
def test_periods_follow_their_dates(kind):
    def of(*days):
        sales = dated(*days)
        return periods(sales.set_axis(kind(sales.index)))

    assert of(3, 2, 1) == of(1, 2, 3) == periods([11, 12, 13])
    for days in (1, 5), (1, 2, 5):
        with pytest.raises(ValueError, match="gap of . days.*to 2024-01-05.*asfreq"):
            of(*days)
    with pytest.raises(ValueError, match="2024-01-02.* more than once.*groupby"):
        of(1, 2, 2)


@pytest.mark.parametrize(
    "every, length",
    [("MS", 1), ("MS", 1 / 12), ("W", 7), ("W", 1), ("4D", 4), ("D", 1 / 365)],
)
def test_dates_may_be_in_any_unit_of_time(every, length):
    sales = pd.Series(range(14), pd.date_range("2023-01-01", periods=14, freq=every))
    assert periods(sales, length) == periods(range(14), length)


@pytest.mark.parametrize(
    "form",
    [
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%y",
        "%Y/%m/%d",
        "%a %d %b %Y",
        "%B %d, %Y",
        "%d-%b-%y",
    ],
)
def test_dates_as_text_are_put_in_order(form):
    rng = np.random.default_rng(1)
    for first in ["2026-01-01", "2026-01-28", "2025-12-29", "2024-02-26", "2026-03-09"]:
        days = pd.date_range(first, periods=rng.integers(5, 40))
        sales = pd.Series(range(len(days)), days.strftime(form))
        for rows in (
            sales,
            sales.groupby(level=0).sum(),
            sales.sample(frac=1, random_state=1),
        ):
            assert periods(rows) == periods(range(len(days)))
        with pytest.raises(ValueError, match="gap of 2 days"):
            periods(sales.drop(sales.index[2]))


def test_dates_that_can_be_read_in_two_orders_are_refused():
    with pytest.raises(ValueError, match="'01/02/2026'.*day or the month first"):
        periods(pd.Series([1, 2], ["01/02/2026", "02/01/2026"]))


@pytest.mark.parametrize(
    "every, form, count",
    [("D", "%a", 7), ("D", "%A", 7), ("B", "%a", 5), ("MS", "%B", 12)],
)
def test_names_of_days_and_months_must_be_in_order(every, form, count):
    for first in pd.date_range("2026-01-01", periods=7, freq=every):
        names = pd.date_range(first, periods=count, freq=every).strftime(form)
        sales = pd.Series(range(count), names)
        assert periods(sales) == periods(range(count))
        with pytest.raises(ValueError, match="out of order.*groupby.*reindex"):
            periods(sales.groupby(level=0).sum())
