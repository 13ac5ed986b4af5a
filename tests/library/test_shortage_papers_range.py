"""Outside their range, the two papers with shortages warn once, or refuse."""

import warnings
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from stockcredit import InputWarning, evaluate, plan
from stockcredit.papers import delayed_decay, finite_horizon


def answer(paper, data):
    """The procedure's answer, or None if it refuses, and the words of its warning."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            found = paper.procedure(data)
        except ValueError:
            found = None
    assert [x.category for x in caught] in ([], [InputWarning]), data
    return found, "".join(str(x.message) for x in caught)


def neighbours(example, count, spread):
    """The example with every number scaled by a factor of its own."""
    draw = np.random.default_rng(24).uniform
    for _ in range(count):
        scaled = {x: y * spread ** draw(-1, 1) for x, y in vars(example).items()}
        yield replace(example, **scaled)


@pytest.mark.parametrize(
    "paper, changes, cause",
    [
        (finite_horizon, dict(Ie=3, Ic=8), "For 8%, give 0.08"),
        (finite_horizon, dict(H=30), "H is taken as 30 years"),
        (finite_horizon, dict(H=90, td=15, M=10), "td is taken as 15 years"),
        (finite_horizon, dict(theta=2), "theta to be at most 1"),
        (finite_horizon, dict(td=0.25), "at least td"),
        (finite_horizon, dict(Cs=60, M=40 / 365), "first rise"),
        (finite_horizon, dict(P=60, Ie=0.08, M=0.25), "cost negative"),
        (delayed_decay, dict(Ie=30, Ic=12), "For 12%, give 0.12"),
        (delayed_decay, dict(h=20), "For 20%, give 0.2"),
        (delayed_decay, dict(td=28), "td is taken as 28 years"),
        (delayed_decay, dict(k=20), "t1 is less than td"),
        (delayed_decay, dict(k=600, M=0.2, Ie=0.05, delta=40), "t1 is less than M"),
    ],
)
def test_the_warning_names_the_cause(paper, changes, cause):
    assert cause in answer(paper, replace(paper.EXAMPLES[1], **changes))[1]


@pytest.mark.parametrize("paper", [finite_horizon, delayed_decay])
def test_every_table_notes_a_rate_in_per_cent(paper):
    for table in paper.tables(replace(paper.EXAMPLES[1], Ic=8)).values():
        answered = table.drop(columns="note").notna().any(axis=1)
        assert table["note"][answered].str.contains("For 8%").all()


def test_a_quiet_season_is_the_best_with_equal_cycles():
    quiet = 0
    for data in neighbours(replace(finite_horizon.EXAMPLES[2], Cs=20), 15, spread=3):
        found, warning = answer(finite_horizon, data)
        if not warning:
            quiet += 1
            best = plan(finite_horizon.as_item(data), data.H, objective="cost")
            assert found.TC == approx(best.cost, rel=1e-5) and found.TC > 0, data
    assert 8 <= quiet < 15


@pytest.mark.parametrize("example, delta, spread", [(1, 15, 1.1), (3, 60, 2)])
def test_a_quiet_cycle_is_a_real_policy_whose_cost_is_off_only_by_known_slips(
    example, delta, spread
):
    quiet = 0
    start = replace(delayed_decay.EXAMPLES[example], delta=delta)
    for data in neighbours(start, 25, spread):
        found, warning = answer(delayed_decay, data)
        if found and not warning:
            quiet += 1
            t1, T = found.t1, found.T
            assert 0 < t1 <= T * (1 + 1e-9) and found.TC > 0 and found.Q > 0, data
            real = evaluate(delayed_decay.as_item(data), T, min(t1, T)).cost
            miscounted = data.c * data.D2 * (1 - t1 / T) * (T > data.td)  # erratum E1
            assert found.TC + miscounted == approx(real, rel=0.02), data
    assert 3 <= quiet < 25
