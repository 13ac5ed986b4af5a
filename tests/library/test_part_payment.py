"""The part-payment paper's method, outside its range."""

import warnings
from dataclasses import replace

import numpy as np
import pytest

from stockcredit import InputWarning, sensitivity
from stockcredit.papers import part_payment as paper


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (dict(c1=9), "c1 is not above the unit cost p = 9.572"),
        (dict(A=70000), "part payment A is more than a whole run costs"),
        (dict(M=1), "makes the cost negative"),
        (dict(c2=1e5), "years is too long"),
        (dict(D=1, c2=1500, alpha=0.005, theta=0.005, h=1), "years is too long"),
        (dict(Ie=12, Ic=17, Ib=15), "For 12%, give 0.12"),
    ],
)
def test_an_answer_out_of_range_has_one_warning_that_names_the_cause(changes, cause):
    data = replace(paper.EXAMPLES[1], **changes)
    with pytest.warns(InputWarning, match=cause) as caught:
        found = paper.procedure(data)
    assert len(caught) == 1
    assert paper.dZ(data, 0.999 * found.T) < 0 < paper.dZ(data, 1.001 * found.T)


def test_the_printed_examples_are_quiet_and_a_table_notes_the_cause():
    with warnings.catch_warnings(action="error"):
        for data in paper.EXAMPLES.values():
            paper.procedure(data)
        table = sensitivity(paper.EXAMPLES[3], paper.procedure, [-0.2, 0.2], ["c1"])
    cheaper, dearer = table["note"]
    assert "not above the unit cost" in cheaper and not dearer


def test_an_answer_given_in_silence_is_a_sensible_one():
    draw, warned = np.random.default_rng(2013), []
    for base in 80 * list(paper.EXAMPLES.values()):
        names = draw.choice(list(vars(base)), 3, replace=False)
        changes = {x: getattr(base, x) * 100 ** draw.uniform(-1, 1) for x in names}
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                data = replace(base, **changes)
                found = paper.procedure(data)
            except ValueError:
                continue
        assert [x.category for x in caught] in ([], [InputWarning])
        warned.append(bool(caught))
        if not caught:
            assert found.Z >= 0 and found.T <= 10 and data.c1 > data.p
            assert max(data.Ie, data.Ic, data.Ib) < 1 and data.M < 5
            assert paper.terms(data, found.T)["production"] * found.T >= data.A
    assert 40 < sum(warned) < len(warned) - 40
