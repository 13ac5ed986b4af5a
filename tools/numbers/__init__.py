"""Tie the numbers of a chapter's prose to the cells that compute them.

In each section, the numbers of the prose must be the keys of the ``stated`` calls, in
order. Running the chapter then compares each key with its value.
"""

import ast
import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

from ..chapters import ROOT, Cell, read

OPENING, SLIDES = "Opening", "Slides"

_GAP = "\n\n"
_HEADING = re.compile(r"^(#+) (.+)$", re.MULTILINE)
MATHS = re.compile(r"\$\$(?s:.+?)\$\$(?P<label> *\([\w:.-]+\))?|\$(?s:.+?)\$")
_NUMBER = re.compile(
    r"(?<![\w.])(?:(?<![)}%\]-])[-\u2212])?\d+(?:(?:,|\{,\})\d{3}(?!\d))*(?:\.\d+)?"
)
_ITEM = r"\(?\d+(?:\.\d+)?[a-z]?\)?(?![\d%]|[.,]\d)"
_NAME = re.compile(
    r"(?i:\b(?:example|table|(?:sub-?)?case|theorem|lemma|corollary|step|section|figure"
    r"|fig|assumption|equation|eq|lecture|chapter|exercise|python)s?)\.?"
    rf"\s{_ITEM}(?:(?:,\s|,?\s(?:and|or|to)\s|[-\u2013]){_ITEM})*"
    r"|\(\d{1,2}(?:\.\d\d?)?[a-z]?\)"  # an equation of the paper
    r"|(?:(?<=\()|(?<=\bin )|(?<=\bsince ))(?:19\d\d|20[0-2]\d)(?=[a-z]?[),.;\s])(?!\.\d)"
    r"|\b\d/\d\d net \d\d\b"  # terms of payment
    r"|^ *\d+\. |^#+ |^:\w+:.*|^`{3,}\{solution\}.*|`[^`\n]+`|\]\([^)\s]+\)",
    re.MULTILINE,
)
_SCRIPT = re.compile(r"[_^](?:\d|\{\w\w?\})|\\[dt]?frac\d\d|\\\\\[[\w.]+\]")
_EQUALS = re.compile(r"(?:=|\\approx)[\s&]*$")
_END = re.compile(r"\s*(?:\$|[,.;]|\\text|\\%|\\q?quad|\\\\|\\end)")


class Found(NamedTuple):
    """A number of the prose, and where it stands in its section."""

    text: str
    start: int
    end: int


class Claim(NamedTuple):
    """One entry of a ``stated`` call."""

    text: str
    name: str
    value: ast.expr
    line: int  # of the key, in the page
    column: int
    is_published: bool  # only such a number is stated outside a check cell

    @property
    def computed(self) -> bool:
        return not (isinstance(self.value, ast.Constant) and self.value.value is None)


def numbers(text: str) -> list[Found]:
    """All but the names of things, and the small integers of algebra."""
    searched, start = "", 0
    names_gone = _NAME.sub(_blank, MATHS.sub(lambda m: "x" * len(m[0]), text))
    for maths in MATHS.finditer(text):
        searched += names_gone[start : maths.start()] + _figures_of(maths)
        start = maths.end()
    searched += names_gone[start:]
    return [Found(_plain(m[0]), *m.span()) for m in _NUMBER.finditer(searched)]


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _plain(number: str) -> str:
    return number.replace("{,}", ",").replace("\N{MINUS SIGN}", "-")


def _figures_of(maths: re.Match[str]) -> str:
    """The formula, blank but for its figures. A numbered one is tested as a whole."""
    formula = _SCRIPT.sub(lambda m: "_" * len(m[0]), maths[0])
    formula = re.sub(r"\\(?:times|cdot|approx|le|ge)(?=\d)", _blank, formula)
    kept = [" "] * len(formula)
    for number in _NUMBER.finditer(formula):
        start, end = number.span()
        digits = number[0].lstrip("-")
        is_value = _EQUALS.search(formula[:start]) and _END.match(formula, end)
        is_algebra = digits == "0" if is_value else len(digits) == 1 or digits == "365"
        if "." in digits or not (maths["label"] or is_algebra):
            kept[start:end] = number[0]
    return "".join(kept)


def _walk(cells: Iterable[Cell]) -> Iterator[tuple[str, Cell]]:
    """Each cell, split at its headings, with the section in which it stands."""
    section = OPENING
    for cell in cells:
        start = 0
        for heading in _HEADING.finditer(cell.source if cell.kind != "code" else ""):
            yield section, _part(cell, start, heading.start())
            section, start = OPENING if heading[1] == "#" else heading[2], heading.end()
        yield section, _part(cell, start, None)


def _part(cell: Cell, start: int, end: int | None) -> Cell:
    return cell._replace(source=cell.source[start:end], start=cell.start + start)


def positions(page: Path) -> dict[str, list[int]]:
    """Where each character of each of the `sections` stands in the page."""
    found: dict[str, list[int]] = defaultdict(list)
    for section, cell in _walk(read(page)):
        if cell.kind == "markdown":
            found[section] += range(cell.start, cell.start + len(cell.source + _GAP))
    return dict(found)


def sections(page: Path) -> dict[str, str]:
    """The prose under each heading. A paper's errata are sections too: "E1" and on."""
    texts: dict[str, str] = defaultdict(str)
    for section, cell in _walk(read(page)):
        if cell.kind == "markdown":
            texts[section] += cell.source + _GAP
    errata = ROOT / "lib" / "stockcredit" / "published" / f"{page.stem}.toml"
    if errata.exists():
        for erratum in tomllib.loads(errata.read_text("utf-8"))["erratum"]:
            fields = (x for x in erratum.values() if isinstance(x, str))
            texts[f"E{erratum['number']}"] = "\n\n".join(fields)
    return dict(texts)


def claims(page: Path) -> dict[str, list[Claim]]:
    """What the cells state, by section."""
    found = defaultdict(list)
    for section, cell in _walk(read(page)):
        nodes = ast.walk(ast.parse(cell.source if cell.kind == "code" else ""))
        calls, ours = (
            [x for x in nodes if isinstance(x, ast.Call)],
            "check" in cell.tags,
        )
        for call in sorted(calls, key=lambda x: (x.lineno, x.col_offset)):
            match call:
                case ast.Call(ast.Name("stated"), [ast.Dict(keys, values)], more):
                    where = ast.literal_eval(more[0].value) if more else section
                    for key, value in zip(keys, values, strict=True):
                        if not isinstance(key, ast.Constant):
                            continue
                        name, _, text = str(key.value).rpartition(": ")
                        place = cell.line + key.lineno - 1, key.col_offset
                        found[where].append(Claim(text, name, value, *place, not ours))
                    # A check cell compares each entry. Elsewhere a dict keeps only one.
                    distinct = {ast.dump(key) for key in keys if key}
                    if not all(keys) or not ours and len(distinct) < len(keys):
                        raise ValueError(
                            f"{page.name}: a key is repeated or unpacked, and so "
                            f"may go unchecked: {ast.unparse(call)}"
                        )
    return dict(found)


def named(page: Path) -> dict[str, str]:
    """The numbers that slides may quote."""
    found: dict[str, str] = {}
    for claim in (claim for each in claims(page).values() for claim in each):
        if claim.name in found:
            raise ValueError(f"{page.name} gives two numbers the name {claim.name}")
        if claim.name:
            found[claim.name] = claim.text
    return found


def differences(text: str, stated: list[Claim]) -> Iterator[str]:
    """Where one section's prose and its cells part."""
    found, keys = numbers(text), [claim.text for claim in stated]
    matcher = SequenceMatcher(None, [x.text for x in found], keys, autojunk=False)
    for change, start, end, first, last in matcher.get_opcodes():
        if change != "equal":
            for x in found[start:end]:
                words = " ".join(text[max(x.start - 30, 0) : x.end + 15].split())
                yield f"{x.text} is not stated at this place: ...{words}..."
            for key in keys[first:last]:
                yield f"{key} is stated, but is not at this place in the prose"


def untied(page: Path) -> Iterator[str]:
    texts, stated = sections(page), claims(page)
    for section in {**texts, **stated}:
        if section == SLIDES:
            faults = [f"{x.text} has no name" for x in stated[SLIDES] if not x.name]
        else:
            faults = [*differences(texts.get(section, ""), stated.get(section, []))]
        for claim in stated.get(section, []):
            if claim.computed and isinstance(claim.value, ast.Constant):
                faults.append(f"{claim.text} is compared with a typed number")
        if faults:
            yield "\n  ".join([f"{page.name}, {section}:", *faults])


def unknown_on_slides(page: Path) -> Iterator[str]:
    names = named(page)
    for deck in sorted((page.parent / "slides").glob("*.md")):
        text = deck.read_text("utf-8")
        if f"\nchapter: {page.stem}\n" in text:
            for quote in dict.fromkeys(re.findall(r"\[\[(.+?)\]\]", text)):
                if quote not in names:
                    yield f"{deck.name}: {page.name} names no number [[{quote}]]"
