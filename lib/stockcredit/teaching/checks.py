"""Assertions that tie a chapter's formulas and sentences to the code."""

import math
import os
import sys
from collections.abc import Mapping

import numpy as np
import pandas as pd

from .._common.types import Values
from ..ledger._verdicts import units_apart


def prove(left: Values, right: Values = 0) -> None:
    """Assert that two SymPy expressions are equal for all values of their symbols.

    Examples
    --------
    >>> import sympy
    >>> x = sympy.Symbol("x")
    >>> prove((x + 1) ** 2, x**2 + 2 * x + 1)
    """
    import sympy  # slow to load, and most notebooks prove nothing

    difference = sympy.expand(left - right)
    if difference != 0 and (rest := sympy.simplify(difference)) != 0:
        raise AssertionError(f"the two sides differ by {rest}")


def agree(formula: Values, value: float, data: object = None, **more: float) -> None:
    """Assert that a derived formula gives the library's value, to nine digits.

    Each symbol takes the value of the keyword, or else of the attribute of ``data``,
    that has its name.
    """
    import sympy

    numbers = {
        x: sympy.Float(more[x.name] if x.name in more else getattr(data, x.name), 30)
        for x in formula.free_symbols
    }
    derived = float(formula.xreplace(numbers))
    if not math.isclose(derived, value, rel_tol=1e-9, abs_tol=1e-9):
        raise AssertionError(
            f"the text's formula gives {derived!r} and the library {value!r}, "
            f"for {data} and {more}"
        )


def stated(numbers: Mapping[str, float | None], section: str = "") -> None:
    """Assert that each number quoted in the text is its computed value, rounded.

    A key may start with a name, by which slides quote the number. ``None`` marks a
    premise, which nothing computes. ``section`` is the heading under which the numbers
    stand, if the call stands under another.

    Examples
    --------
    >>> stated({"pi: 3.14": math.pi, "1,000": 999.7, "365": None})
    """
    for key, value in numbers.items():
        text = key.rpartition(": ")[2]
        if value is not None and not units_apart(text.replace(",", ""), value) <= 0.5:
            where = f' of "{section}"' if section else ""
            raise AssertionError(
                f"the text{where} says {text}, but the value is {value!r}"
            )


def unchanged(what: str = "This check", /, **book: object) -> bool:
    """Whether the notebook still has the book's data. If not, print which have changed.

    Each keyword names a variable of the notebook, and gives the book's value for it.
    A change is remembered by later calls, until its variable is given again. Where the
    environment sets ``STOCKCREDIT_STRICT``, as the tests and the build do, a change
    raises ``AssertionError``.

    Examples
    --------
    >>> D = 1500
    >>> unchanged(D=1200)
    This check holds only for the book's numbers, so it is left out: you have changed D.
    False
    """
    notebook = sys._getframe(1).f_globals
    same = notebook.setdefault("_as_in_the_book", {})
    for name, value in book.items():
        if name not in notebook:
            raise NameError(
                f"{name} is not defined: run the cells above this one first"
            )
        same[name] = _equal(notebook[name], value)
    if not (changed := ", ".join(name for name in same if not same[name])):
        return True
    if os.environ.get("STOCKCREDIT_STRICT"):
        raise AssertionError(f"the text was written for other values of {changed}")
    print(
        f"{what} holds only for the book's numbers, so it is left out: "
        f"you have changed {changed}."
    )
    return False


def _equal(found: object, wanted: object) -> bool:
    if isinstance(found, pd.DataFrame | pd.Series):
        return found.equals(wanted)  # type: ignore[arg-type]
    try:
        np.testing.assert_equal(found, wanted)
    except (AssertionError, ValueError):
        return False
    return True
