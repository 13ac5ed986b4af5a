"""Write the values that a chapter now computes into its prose and its keys."""

import ast
import math
import re
from collections.abc import Iterator
from pathlib import Path

from stockcredit.ledger import ledger
from stockcredit.papers import PAPERS

from ..notebooks.writing import run
from ..outputs import write_whole
from ..proofreading import Fault, report
from ..slides.deck import course
from . import MATHS, SLIDES, Claim, claims, numbers, positions, sections

MINUS = "\N{MINUS SIGN}"


def in_same_format(old: str, value: float, datum: bool = False) -> str:
    """With the decimals and the commas of ``old``.

    But a datum of 22.5 keeps its half, and a small value does not become nought.
    """
    places = len(old.partition(".")[2])
    if datum:
        exact = (n for n in range(places, places + 3) if round(value, n) == value)
        places = next(exact, places)
    while (
        float(old.replace(",", "")) and abs(value) > 1e-6 and not round(value, places)
    ):
        places += 1
    return f"{value:z{',' * (',' in old or abs(value) >= 10_000)}.{places}f}"


def _published(page: Path, stated: dict[str, list[Claim]]) -> set[str]:
    """What the papers print, and what the reader's own cells check."""
    rows = ledger()
    own = rows["paper"] == page.stem
    distinctive = rows["printed"].str.count(r"\d") >= 5  # so no match by chance
    checked = {x.text for each in stated.values() for x in each if x.is_published}
    return {x.replace(",", "") for x in {*rows["printed"][own | distinctive], *checked}}


def _edits(page: Path, faults: list[Fault]) -> Iterator[tuple[Claim, str, int, int]]:
    """Each claim that may be mended, its new text, and its span in the prose, if any."""
    text, texts, stated = page.read_text("utf-8"), sections(page), claims(page)
    values = {(x.line, x.column): x.value for x in faults if x.value is not None}
    where, published = positions(page), _published(page, stated)
    audit = text.find("\n## The audit") if page.stem in PAPERS else len(text)
    for section in stated.keys() & {*where, SLIDES}:  # which leaves out the errata
        found = numbers(texts.get(section, ""))
        for i, claim in enumerate(stated[section]):
            value = values.get((claim.line, claim.column), math.nan)
            start = end = 0
            if section != SLIDES:
                start = where[section][found[i].start]
                end = start + found[i].end - found[i].start
            ours = claim.text.replace(",", "") not in published and start < audit
            if ours and math.isfinite(value):
                datum = isinstance(claim.value, ast.Name)
                yield claim, in_same_format(claim.text, value, datum), start, end


def _rewritten(text: str, edits: list[tuple[Claim, str, int, int]]) -> str:
    lines = [0, *(x.end() for x in re.finditer("\n", text))]
    formulas = [range(*x.span()) for x in MATHS.finditer(text)]
    spans = []
    for claim, new, start, end in edits:
        line = text[lines[claim.line - 1] :].partition("\n")[0]
        column = len(line.encode()[: claim.column].decode())  # Python counts bytes
        key = re.compile(rf"{re.escape(claim.text)}(?=[\"'])").search(line, column)
        assert key, f"the key {claim.text} is not on its line"
        before = lines[claim.line - 1]
        spans.append((before + key.start(), before + key.end(), new))
        if end and any(start in formula for formula in formulas):
            spans.append((start, end, new.replace(",", "{,}")))
        elif end:
            spans.append((start, end, new.replace("-", MINUS)))
    for start, end, new in sorted(spans, reverse=True):
        text = text[:start] + new + text[end:]
    return text


def _sentence(text: str, start: int) -> str:
    ends = [0, *(x.end() for x in re.finditer(r"[.?!] |\n", text)), len(text)]
    first = max(x for x in ends if x <= start)
    return text[first : min(x for x in ends if x > start)].strip()


def update(page: Path) -> bool:
    """Says what to reread, and whether every check now passes."""
    text, (_, faults) = page.read_text("utf-8"), run(page)
    edits = sorted(_edits(page, faults), key=lambda edit: edit[2])
    if edits:
        write_whole({page: _rewritten(text, edits).encode()})
    print(f"book/{page.name}: {len(edits)} numbers have new values.")
    for claim, new, start, end in edits:
        if end:
            line = text.count("\n", 0, start) + 1
            print(
                f"Reread line {line}, {claim.text} is now {new}: {_sentence(text, start)}"
            )
    quoted = [f"[[{claim.name}]]" for claim, *_ in edits if claim.name]
    for deck in (x for x in course(page.parents[1]) if x.chapter == page.stem):
        for slide in deck.slides:
            if any(name in slide.body + slide.notes for name in quoted):
                print(f'Reread slides/{deck.name}.md, "{slide.title}"')
    mended = {(claim.line, claim.column) for claim, *_ in edits}
    left = [x._replace(value=None) for x in faults if (x.line, x.column) not in mended]
    if left:
        print("These need you, since they are claims in words, or published numbers:")
        print(report(page.stem, left))
    return not left
