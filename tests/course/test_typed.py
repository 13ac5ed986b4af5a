"""Numbers as people type them. test_practice.py gives the same cases to the site."""

import time

import pytest

from tools.questions import BANK, typed

from ..helpers.typed_numbers import CASES


@pytest.mark.parametrize(("unit", "text", "numbers"), CASES)
def test_the_shared_cases(unit, text, numbers):
    assert typed.readings(text, unit) == numbers


@pytest.mark.parametrize("unit", sorted({x.unit for xs in BANK.values() for x in xs}))
def test_every_unit_of_the_bank_may_be_typed(unit):
    assert typed.readings(f"12.5 {unit}", unit) == [12.5]


def test_long_text_is_given_up_quickly():
    start = time.process_time()
    for text in "1 ", "=1", "1,", "1 a", "$ ", "9":
        for repeats in 66, 10**6:
            assert typed.readings(text * repeats + "?", "dollars a year") == []
    assert time.process_time() - start < 0.5
