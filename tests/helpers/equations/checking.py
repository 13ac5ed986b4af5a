"""Try an equation's claims on numbers.

A function's parameters are symbols of the scene. The equation may give the first of
them, as in W(M), and the scene gives the rest. A prime is a derivative in T, or in
the first parameter of a function that has no T.
"""

import math
from functools import cache
from inspect import signature

import sympy as sp
from scipy.optimize import minimize_scalar

from .calculus import derivative, integral
from .reading import Wrong, claims, read

TOLERANCE = 1e-6
ARITHMETIC = {
    sp.Add: lambda *terms: sum(terms),
    sp.Mul: lambda *factors: math.prod(factors),
    sp.Pow: math.pow,
    sp.exp: math.exp,
    sp.log: math.log,
    sp.StrictGreaterThan: lambda a, b: a > b,
    sp.StrictLessThan: lambda a, b: a < b,
    sp.GreaterThan: lambda a, b: a >= b,
    sp.LessThan: lambda a, b: a <= b,
}


class Unknown(Wrong):
    """A symbol to which the scene gives no meaning."""


@cache
def _parameters(function):
    return list(signature(function).parameters)


@cache
def _call(function, *arguments):
    return float(function(*arguments))


def _meaning(name, scene, arguments=()):
    stem = name.rstrip("'")
    order = len(name) - len(stem)
    meaning = scene.get(stem)
    if not callable(meaning):
        if meaning is None or order:
            raise Unknown(f"{name} has no meaning here")
        return meaning
    parameters = _parameters(meaning)
    if len(arguments) > len(parameters):
        raise Wrong(f"{stem} is a function of {', '.join(parameters)} alone")
    values = [*arguments, *(_meaning(x, scene) for x in parameters[len(arguments) :])]
    if not order:
        return _call(meaning, *values)
    i = parameters.index("T") if "T" in parameters else 0
    return derivative(
        lambda x: _call(meaning, *values[:i], x, *values[i + 1 :]), values[i], order
    )


def _value(node, names, scene):
    def at(part):
        return _value(part, names, scene)

    def varying(part, symbol):
        return lambda x: _value(part, names, scene | {names[symbol.name]: x})

    if node.is_Symbol:
        return _meaning(names[node.name], scene)
    if node.is_Atom:
        return float(node)
    if node.func in ARITHMETIC:
        return ARITHMETIC[node.func](*map(at, node.args))
    if isinstance(node, sp.Derivative):
        (symbol,) = node.variables
        return derivative(varying(node.expr, symbol), at(symbol))
    if isinstance(node, sp.Integral | sp.Sum):
        *inner, (symbol, low, high) = node.limits
        f = varying(
            node.func(node.function, *inner) if inner else node.function, symbol
        )
        if isinstance(node, sp.Sum):
            return sum(map(f, range(round(at(low)), round(at(high)) + 1)))
        return integral(f, at(low), at(high))
    if names[node.name] == "min":
        symbol, expression = node.args
        return minimize_scalar(varying(expression, symbol), bounds=(-1, 1)).fun
    return _meaning(names[node.name], scene, [at(x) for x in node.args])


def value(latex, scene):
    try:
        return _value(*read(latex, scene), scene | {"e": math.e})
    except (ValueError, ArithmeticError) as error:
        raise Wrong(f"{latex} has no value: {error}") from error


def _holds(claim, scene):
    """True, or False if the claim is about another case. A false claim raises."""
    if claim.condition and not value(claim.condition, scene):
        return False
    # A formula that stands alone is said to be the scene's `it`.
    sides = claim.sides if len(claim.sides) > 1 else (r"\text{it}", *claim.sides)
    first, *others = (value(side, scene) for side in sides)
    for side, other in zip(sides[1:], others, strict=True):
        if not math.isclose(first, other, rel_tol=TOLERANCE, abs_tol=1e-9):
            raise Wrong(f"{sides[0]} is {first:.9g}, but {side} is {other:.9g}")
    return True


def check(latex, scenes):
    """Each claim must hold in every scene that knows its symbols, and one must know them."""
    unused = set(range(len(scenes)))
    for claim in claims(latex):
        tried, reason = set(), Wrong(f"no scene has {claim.condition}")
        for number, scene in enumerate(scenes):
            try:
                if _holds(claim, scene):
                    tried.add(number)
            except Unknown as error:
                reason = error
        if not tried:
            raise reason
        unused -= tried
    if unused:
        raise Wrong(f"the equation says nothing of scene {min(unused) + 1}")
