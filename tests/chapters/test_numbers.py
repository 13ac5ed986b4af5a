"""Each number of the prose and of the errata is tied to the cell that computes it."""

import random

import pytest

from tools.chapters import chapters
from tools.numbers import (
    SLIDES,
    claims,
    differences,
    numbers,
    sections,
    unknown_on_slides,
    untied,
)

each_chapter = pytest.mark.parametrize("chapter", chapters(), ids=lambda x: x.stem)


@each_chapter
def test_the_prose_says_what_the_cells_state(chapter, record_property):
    assert not (faults := [*untied(chapter)]), "\n".join(faults)
    for section, stated in claims(chapter).items():
        for claim in stated if section != SLIDES else ():
            kind = "tied to a value" if claim.computed else "given as premises"
            record_property(f"numbers of the prose {kind}", 1)


@each_chapter
def test_the_slides_quote_numbers_that_the_chapter_names(chapter):
    assert not [*unknown_on_slides(chapter)]


@each_chapter
def test_seeded_changes_of_a_digit_or_a_sign_are_caught(chapter, record_property):
    """Three numbers of each section: a new digit, a new sign, and a neighbour's digits."""
    draw, stated = random.Random(chapter.stem), claims(chapter)
    for section, text in sections(chapter).items():
        found = numbers(text)
        for x in draw.sample(found, min(len(found), 3)):
            old = text[x.start : x.end]
            digit = str(draw.choice([n for n in range(1, 10) if str(n) != old[-1]]))
            others = [y.text for y in found if y.text != x.text]
            signed = old[1:] if x.text.startswith("-") else f" -{old}"
            for new in (old[:-1] + digit, signed, *draw.sample(others, bool(others))):
                wrong = text[: x.start] + new + text[x.end :]
                assert any(differences(wrong, stated[section])), (section, old, new)
                record_property("seeded changes of numbers caught", 1)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("It costs 11,280 a year, 3% more, or \N{MINUS SIGN}2.5.", "11,280 3 -2.5"),
        ("Examples 1, 2 and 4, Table 3, eq. (14), E9 and Goyal (1985) give 7.", "7"),
        ("Example 2 costs 1985 dollars, in 3-4 days.", "1985 3 4"),
        (r"$T^* = \sqrt{72/28{,}800} = 0.05$ and $t_1 = DT^2/2$", "72 28,800 0.05"),
        (r"$h = 6$, $I(T) = 0$, $Q = 2DT$, $\tfrac12$ and $C_{12} = -4$", "6 -4"),
        (
            "$$\nC = T^3/24 + 0.5\n$$ (label-1)\n\n1. See `f(20)` and [it](a1.md).",
            "0.5",
        ),
    ],
)
def test_what_counts_as_a_number(text, wanted):
    assert [x.text for x in numbers(text)] == wanted.split()
