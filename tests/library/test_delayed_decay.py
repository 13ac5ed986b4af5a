"""What the ledger claims of the paper on delayed decay, and how sharp its tests are."""

from itertools import permutations

import numpy as np
import pytest

from stockcredit import ledger
from stockcredit.papers import delayed_decay as paper

PRINTED = ledger.printed("delayed_decay")
SHORT_ROW = "Table 3", "parameter=k, value=550"


@pytest.fixture(scope="module")
def stalls():
    """The printed policy of each distinct set of data whose times are explained."""
    rows = ledger.check("delayed_decay").query("quantity == 'T'")
    explained = rows.query("verdict == 'explained'")[["source", "row"]].to_numpy()
    return {paper.rows()[x, y]: paper.policy(PRINTED, x, y) for x, y in explained}


def test_the_scorecard():
    assert ledger.scorecard("delayed_decay").iloc[0].to_dict() == dict(
        printed=176,
        reproduced=45,
        rounding=0,
        consistent=59,
        misprint=8,
        explained=60,
        unexplained=4,
    )


def test_only_a_row_with_a_root_has_a_reproduced_number():
    for row in ledger.check("delayed_decay").itertuples():
        has_root = (
            row.source == "Example 1" or paper.N0(paper.rows()[row.source, row.row]) > 0
        )
        assert row.verdict == "misprint" or (row.verdict == "reproduced") == has_root


def test_the_stall_test_passes_every_true_row_and_no_swap(stalls):
    assert len(stalls) == 23
    assert all(paper._stall(data, *times) for data, times in stalls.items())
    swaps = [(data, stalls[other]) for data, other in permutations(stalls, 2)]
    assert len(swaps) == 506
    assert not any(paper._stall(data, *times) for data, times in swaps)
    # Nearness alone would not do.
    apart = [np.subtract(times, paper.least_gradient(data)) for data, times in swaps]
    assert (np.abs(apart).max(axis=1) <= paper.STALL_TOLERANCE).sum() == 26


def test_the_ledger_uses_the_sharp_test(stalls):
    t1, T = stalls[paper.varied("M", 19)]
    example = "Example 3", "optimum"
    swapped = PRINTED | {(*example, "t1"): t1, (*example, "T"): T}
    results = next(x for *key, x in paper.recompute(swapped) if tuple(key) == example)
    assert results["t1"].faulty is None and results["T"].faulty is None


def test_the_short_t1_is_derived_from_the_order_of_its_row():
    t1, _ = paper.policy(PRINTED, *SHORT_ROW)
    assert t1 == 0.2655916 and PRINTED[*SHORT_ROW, "t1"] == 0.265596
    larger_order = PRINTED | {(*SHORT_ROW, "Q"): 735}
    assert paper.policy(larger_order, *SHORT_ROW)[0] < t1
