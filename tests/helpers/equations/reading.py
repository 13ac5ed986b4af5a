"""A chapter's numbered equations, as SymPy expressions.

SymPy parses. This module first removes the layout, and hides each of the book's names
behind a plain one, since the parser would drop the prime of a Greek letter, take the
``dI`` of ``t_dI`` for a differential, and read ``R(M - T)`` as a function.
"""

import keyword
import re
from functools import cache
from string import ascii_letters
from typing import NamedTuple

from sympy.parsing.latex import LaTeXParsingError, parse_latex

DISPLAY = re.compile(r"\$\$(.*?)\$\$(?: *\((.+?)\))?", re.DOTALL)
OTHER_NUMBERING = re.compile(
    r"[`:]{3}\{math\}|\\begin\{(?:equation|align|gather|multline)\}|\\tag\b"
)
CASES = re.compile(r"(.*)\\begin\{cases\}(.*)\\end\{cases\}", re.DOTALL)
ROW_END = r"\\\\(?:\[\w+\])?"
LAYOUT = re.compile(
    rf"{ROW_END}|\\(?:begin|end)\{{(?:aligned|gathered)\}}|\\text\{{ *(?:so|where|and) *\}}"
    r"|\\(?:left|right|[bB]igg?[lr]?|q?quad)(?![a-zA-Z])|\\[,;!]|\{\}|&"
)
MINIMUM = re.compile(r"\\min_\{(.*?)\}\s*\[(.*)\]")
OPERATOR = r"\\(?:[td]?frac|sqrt|int|sum|ln|exp|times|cdot|[lg]eq?)(?![a-zA-Z])"
WORD = r"\\(?:text|mathrm)\{\w+\}|\\[a-zA-Z]+"


class Wrong(AssertionError):
    """An equation that is false, or that could not be shown to be true."""


class Claim(NamedTuple):
    """Expressions that are said to be equal, perhaps only under a condition."""

    sides: tuple[str, ...]
    condition: str = ""


def numbered(markdown):
    """The LaTeX of each numbered equation, by label."""
    if other := OTHER_NUMBERING.search(markdown):
        raise Wrong(f"number an equation as $$ ... $$ (label), and not by {other[0]}")
    return {label: latex for latex, label in DISPLAY.findall(markdown) if label}


def _split(latex, separator):
    """The pieces between those separators that stand outside all brackets."""
    pieces, depth, start = [], 0, 0
    for token in re.finditer(rf"[(\[{{]|[)\]}}]|({separator})", latex):
        depth += (token[0] in "([{") - (token[0] in ")]}")
        if token[1] and depth == 0:
            pieces.append(latex[start : token.start()].strip())
            start = token.end()
    return [*pieces, latex[start:].strip()]


def _statements(latex):
    plain = " ".join(LAYOUT.sub(" ", latex).split())
    return _split(plain.rstrip(",. "), ",")


def claims(latex):
    """All that a display says. An approximation is exact in the scene that it assumes."""

    def sides(statement):
        return tuple(_split(statement, r"=|\\approx"))

    if cases := CASES.fullmatch(latex.strip()):
        rows = (_statements(cases[1] + row) for row in re.split(ROW_END, cases[2]))
        return [Claim(sides(statement), condition) for statement, condition in rows]
    return [Claim(sides(statement)) for statement in _statements(latex)]


def _identifier(latex):
    r"""I_e is Ie, T^* is Tstar, C_{\text{long}} is Clong, and \lambda is lambda_."""
    name = re.sub(r"\\text|\\mathrm|[\\_{}]", "", latex).replace("^*", "star")
    return name + "_" if keyword.iskeyword(name) else name


@cache
def _parsed(latex):
    return parse_latex(latex, strict=True, backend="antlr")


def read(latex, scene):
    """An expression, and the book's name for each of its symbols, with any primes.

    A bracket straight after a name holds its arguments if the scene makes that name a
    function. Any other bracket is a factor.
    """
    stem = rf"{WORD}|{'TC|' if 'TC' in scene else ''}[a-zA-Z]"
    subscript = rf"_(?:\{{(?:{WORD}|\w+)\}}|{WORD}|\w)"
    token = (
        rf"{OPERATOR}|(?P<d>d(?=[a-zA-Z\\])|\\partial *)?"
        rf"(?P<name>(?:{stem})(?:{subscript})?(?:\^\*)?)(?P<primes>'*)(?P<call>\()?"
    )
    aliases = {}

    def hidden(match):
        if not match["name"]:
            return match[0]
        name = _identifier(match["name"])
        alias = "\\" + aliases.setdefault(
            name + match["primes"], "z" + ascii_letters[len(aliases)]
        )
        called = match["call"] and (name == "min" or callable(scene.get(name)))
        if not (called or match["d"]):
            alias = f"{{{alias}}}"
        return f"{match['d'] or ''}{alias}{match['call'] or ' '}"

    plain = re.sub(token, hidden, MINIMUM.sub(r"\\min(\1, \2)", latex))
    try:
        return _parsed(plain), {alias: name for name, alias in aliases.items()}
    except LaTeXParsingError as error:
        raise Wrong(f"SymPy cannot read {latex}") from error
