"""Read a number as people type it.

The rules are data, which the site's pages carry to ``book/static/practice.js``. So each
pattern must mean the same in JavaScript. ``tests/helpers/typed_numbers.json`` tries both.
"""

import math
import re
from functools import cache
from typing import NamedTuple

LONGEST = 200  # characters

# Markup becomes a bar, which no number may contain, so that 3*700 is not 3 700.
_TIDY = [
    ("[\u2010-\u2015\u2212]", "-"),
    (r"\{,\}", ","),
    (r"\\[,;:! ]|&nbsp;|[\s\u00a0\u2007\u2009\u200b\u202f\ufeff'’]", " "),
    (r"\\approx|\\simeq|≈", "="),
    (r"\\%", "%"),
    (r"\\(?:text(?:bf|rm|it)?|math(?:bf|rm)|boxed|sim|quad)\b|\\[()\[\]$]", "|"),
    (r"</?(?:b|i|u|p|br|em|strong) ?/?>|[*_`${}~€£₹]", "|"),
    (" +", " "),
    (r" ?\|[ |]*", "|"),
]
# Two answers, a bound, a sign that is put in words, or a dash that may be no sign.
_DOUBT = (
    r"[<>!]=|;|:-|\b(?:or|and|not|loss|loses?|minus|negative)\b"
    r"|\d.*,[ |]?[a-z\\]\D*\d|\d.*[ |][a-z](?:\|\w+)?[ |^]*="
)
# Each way to write the digits: what parts the thousands, and the decimal mark.
_STYLES = [
    (r"^(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$", "", "."),
    (r"^(?:\d+,\d*|,\d+)(?:e[+-]?\d+)?$", "", ","),
    (r"^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$", ",", "."),
    (r"^[1-9]\d?(?:,\d\d)+,\d{3}(?:\.\d*)?$", ",", "."),  # lakhs
    (r"^[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$", ".", ","),
    (r"^[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d*)?$", " ", ","),
]
_GAP = "[ |]?"
_LABEL = (
    r".*(?:=|[a-z|)]:|\b(?:is|g[eo]t|gains?(?: of)?"
    r"|about|approx\.?|approximately|roughly|around))"
)
# Words may follow the answer, unless they could change its unit or its scale.
_REMARK = (
    r"\((?:to )?\d ?d\.?p\.?\)"
    r"|(?:[(,]|(?:of|since|because|so|spoil\w*)\b)"
    r"(?!.*(?:%|\b(?:k|cents?|percent|hundred|thousand|[bm]illion|lakh"
    r"|year|yr|month|week|day|hour)s?\b))\D*"
)
_MONEY = r"usd|us|inr|rs\.?"
_PER = "(?:a|per|each|/)"
_SYNONYMS = {
    "a": _PER,
    "day": "(?:days?|d)",
    "year": "(?:years?|yrs?|y|annum)",
    "dollar": "(?:dollars?|usd)",
    "rupee": "(?:rupees?|inr|rs)",
    "%": "(?:%|per ?cent)",
}


class Rules(NamedTuple):
    longest: int
    tidy: list[tuple[str, str]]
    doubt: str
    answer: str  # its groups are the sign and the digits
    styles: list[tuple[str, str, str]]


def _unit(unit: str) -> str:
    """The unit asked for, or its start. Another unit must not pass: 0.1 years in days."""
    words = re.split("[ -]", unit.lower().replace("per cent", "%"))
    words = [word.removesuffix("s") for word in words]
    first, *rest = [_SYNONYMS.get(x, f"{re.escape(x)}s?") for x in words]
    if words[0] not in _SYNONYMS and words[0] not in ("week", "month", "hour"):
        first = f"(?:{first}|units?)"
    tail = "" if rest else f"(?:{_GAP}{_PER}{_GAP}(?:cycle|order))?"
    for word in reversed(rest):
        tail = f"(?:[ |-]?{word}{tail})?"
    if words[-2:] == ["a", "year"]:
        tail = rf"(?:{_GAP}p\.?a|{tail})"
    return f"(?:{first})?{tail}"


@cache
def rules(unit: str) -> Rules:
    money = f"(?:(?:{_MONEY}){_GAP})?"
    named = rf"(?:\({_unit(unit)}\):?|{_unit(unit)})"
    digits = r"([.,]?\d(?:[\d., ]*\d)?(?:e[+-]?\d+)?)[.,]?"
    label, remark = f"^(?:{_LABEL})?", f"(?:{_REMARK})?"
    parts = label, f"{money}([+-]?)", money + digits, named, remark
    return Rules(LONGEST, _TIDY, _DOUBT, _GAP.join(parts) + "[ |.]*$", _STYLES)


def digits(text: str) -> list[float]:
    """What bare digits could mean. The reading with a decimal mark comes first."""
    plain = [
        text.replace(group, "").replace(mark, ".")
        for pattern, group, mark in _STYLES
        if re.search(pattern, text, re.ASCII)
    ]
    return list(filter(math.isfinite, map(float, plain)))


def readings(typed: str, unit: str) -> list[float]:
    """Every number that an answer could mean. "1,234" has two readings, and "ten" none."""
    if len(typed) > LONGEST:
        return []
    text = typed.lower()
    for pattern, replacement in _TIDY:
        text = re.sub(pattern, replacement, text, flags=re.ASCII)
    found = re.search(rules(unit).answer, text, re.ASCII)
    if not found or re.search(_DOUBT, text, re.ASCII):
        return []
    return [-x if found[1] == "-" else x for x in digits(found[2])]
