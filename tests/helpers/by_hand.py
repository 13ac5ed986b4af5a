"""Work a question as a student does, with printed tables and a pocket calculator."""

import math
import re
import sys
from statistics import NormalDist
from types import SimpleNamespace

BELL = NormalDist()
PRINTED = {n / 100: round(BELL.cdf(n / 100), 4) for n in range(-309, 310)}
FIGURES = 8


def looked_up(chance):
    """The entries on either side of a chance in the normal table."""
    below = max(z for z, entry in PRINTED.items() if entry <= chance)
    return below, min(z for z, entry in PRINTED.items() if entry >= chance)


def newsvendor(x):
    return [x.D + z * x.s for z in looked_up(1 - x.c / x.p)]


def safety_stock(x):
    chance = (x.p - x.c) / (x.p - x.c + x.h * x.T)
    return [z * x.s * math.sqrt(x.T) for z in looked_up(chance)]


def reorder_point(x):
    return [x.mu + z * x.sigma for z in looked_up(1 - x.h * x.Q / (x.pi * x.D))]


def fill_rate(x):
    """From a loss table of three or four decimals, or from the normal table alone."""
    z = round((x.r - x.mu) / x.sigma, 2)
    G = BELL.pdf(z) - z * BELL.cdf(-z)
    read = round(G, 3), round(G, 4), BELL.pdf(z) - z * (1 - PRINTED[z])
    return [100 * (1 - x.sigma * G / x.Q) for G in read]


WITH_TABLES = {
    "uncertain_demand.newsvendor": newsvendor,
    "uncertain_demand.safety_stock": safety_stock,
    "service_levels.reorder_point": reorder_point,
    "service_levels.fill_rate": fill_rate,
}


class Shown(float):
    """A number on the calculator's display, which rounds after every operation."""

    def __new__(cls, value):
        return super().__new__(cls, f"{value:.{FIGURES}g}")


def _rounding(operation):
    def rounded(*numbers):
        result = operation(*numbers)
        return Shown(result) if isinstance(result, float) else result

    return rounded


for _name in "add sub mul truediv pow".split():
    for _method in f"__{_name}__", f"__r{_name}__":
        setattr(Shown, _method, _rounding(getattr(float, _method)))
Shown.__neg__ = _rounding(float.__neg__)

KEYS = {
    "exp": _rounding(math.exp),
    "sqrt": _rounding(math.sqrt),
    "expm1": lambda x: Shown(math.exp(x)) - 1,
    "log1p": lambda x: Shown(math.log(1 + x)),
}


def answers(question, variant, monkeypatch):
    if question.name in WITH_TABLES:
        return WITH_TABLES[question.name](SimpleNamespace(**variant.data))
    if re.search("will need a|Use (a root|the integral)|Adapt", question.ask):
        return [variant.steps[-1].value]  # these need a computer
    with monkeypatch.context() as patch:
        for name, key in KEYS.items():
            patch.setattr(sys.modules[question.work.__module__], name, key, False)
        typed = SimpleNamespace(**{name: Shown(x) for name, x in variant.data.items()})
        return [question.work(typed)[0]]
