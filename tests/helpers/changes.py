"""Find the data in a chapter's open cells, and change them as a reader would."""

import ast
import math

# Settings of a method or of the display, which are not data.
SETTINGS = {
    *("bounds", "bracket", "x0", "p0", "tol", "xtol", "atol", "rtol", "options"),
    *("axis", "ddof", "deg", "seed", "ndigits", "decimals", "digits", "start"),
}
PLUMBING = {
    *("round", "head", "tail", "reshape", "default_rng", "enumerate", "brentq"),
    *("print", "zeros", "ones", "eye", "polyfit"),
}


def data(node):
    """The numbers typed in a statement, other than those of a formula or a method."""
    match node:
        case ast.Constant(bool()):
            return []
        case ast.Constant(int() | float()):
            return [node]
        case ast.BinOp(
            ast.Constant() as amount, ast.Div() | ast.Mult(), ast.Constant()
        ):
            return data(amount)  # 30 / 365
        case ast.BinOp(left, _, right):
            sides = [x for x in (left, right) if isinstance(x, ast.List | ast.Call)]
            return [number for side in sides for number in data(side)]
        case ast.Call(ast.Name(name) | ast.Attribute(attr=name) as function) if (
            name in PLUMBING
        ):
            return data(function)
        case ast.keyword(name) if name in SETTINGS:
            return []
        case ast.Subscript(value):
            return data(value)
        case ast.For(iter=values):
            return data(values)
        case ast.FunctionDef() | ast.ClassDef() | ast.Lambda() | ast.JoinedStr():
            return []
        case ast.Compare() | ast.While() | ast.If() | ast.IfExp() | ast.AugAssign():
            return []
    return [number for child in ast.iter_child_nodes(node) for number in data(child)]


def moved(value, factor):
    """Nought and one stay, a whole number stays whole, and a share stays a share."""
    if value in (0, 1):
        return value
    if isinstance(value, int):
        return (math.ceil if factor > 1 else math.floor)(value * factor)
    return float(
        f"{min(value * factor, (1 + value) / 2 if value < 1 else math.inf):.6g}"
    )


def changed(source, factors):
    """The cell with each datum scaled by the next of the factors."""
    tree = ast.parse(source)
    for number in data(tree):
        number.value = moved(number.value, next(factors))
    return ast.unparse(tree)
