"""Each question of the bank, worked again from its words, with no help from the library.

The question ``primer.credit`` is the function ``credit`` in ``primer.py``. It asserts
that its numbers are well clear of any boundary between cases.
"""

from importlib import import_module
from itertools import pairwise

from scipy.integrate import quad
from scipy.optimize import minimize_scalar


def route(name):
    chapter, _, question = name.partition(".")
    return getattr(import_module(f".{chapter}", __name__), question)


def area(f, low, high, *corners):
    cuts = [low, *sorted(x for x in corners if low < x < high), high]
    return sum(quad(f, *piece)[0] for piece in pairwise(cuts)) if low < high else 0


def lowest(f, low, high):
    found = minimize_scalar(f, bounds=(low, high), options={"xatol": 1e-10})
    return found.fun, found.x


def clear(time, *boundaries):
    assert all(abs(time / boundary - 1) > 0.05 for boundary in boundaries)
    return time
