"""The numbered equations, read from the LaTeX that the reader sees."""

import random
import re
from importlib import import_module
from importlib.util import find_spec

import pytest

from stockcredit.papers import PAPERS
from tools.notebooks import ROOT

from ..helpers.equations.checking import Unknown, check
from ..helpers.equations.reading import Wrong, numbered

CHAPTERS = ("primer", *PAPERS)
UNREADABLE = {}  # label: why SymPy cannot be made to read it
SEED = 2002
CHANGEABLE = re.compile(r"\\\\\[\w+\]|([-+<>\d])")  # but not the gap after a row
OPPOSITE = {"+": "-", "-": "+", "<": ">", ">": "<"}
# The two phases meet at t_d, so there either name is right.
SYNONYMS = {"I_1(t_d)": "I_2(t_d)"}


def text(chapter):
    return (ROOT / "book" / f"{chapter}.md").read_text("utf-8")


def scenes(chapter):
    module = f"tests.helpers.equations.{chapter}"
    return import_module(module).SCENES if find_spec(module) else {}


EQUATIONS = {chapter: numbered(text(chapter)) for chapter in CHAPTERS}
LABELS = [(chapter, label) for chapter in CHAPTERS for label in EQUATIONS[chapter]]
each_equation = pytest.mark.parametrize(
    ("chapter", "label"), [pair for pair in LABELS if pair[1] not in UNREADABLE]
)


@each_equation
def test_the_equation_is_true(chapter, label, record_property):
    assert scenes(chapter).get(label), (
        f"{label} has no test: give its symbols a meaning, "
        f"in the SCENES of tests/helpers/equations/{chapter}.py"
    )
    check(EQUATIONS[chapter][label], scenes(chapter)[label])
    record_property("equations read and found true", 1)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_no_tested_equation_has_lost_its_number(chapter):
    assert set(scenes(chapter)) <= set(EQUATIONS[chapter])


def test_few_equations_are_excused_and_each_has_a_reason():
    assert set(UNREADABLE) <= {label for _, label in LABELS}
    assert all(UNREADABLE.values()) and 10 * len(UNREADABLE) <= len(LABELS)


def changes(latex, seed):
    """The equation with one sign reversed, or one digit off by one, for each in turn."""
    chance = random.Random(seed)
    for match in CHANGEABLE.finditer(latex):
        if old := match[1]:
            new = OPPOSITE.get(old) or abs(int(old) + chance.choice((-1, 1))) % 10
            changed = f"{latex[: match.start()]}{new}{latex[match.end() :]}"
            if plainly(changed) != plainly(latex):
                yield changed


def plainly(latex):
    for name, synonym in SYNONYMS.items():
        latex = latex.replace(name, synonym)
    return latex


@each_equation
def test_seeded_changes_are_caught(chapter, label, record_property):
    latex, cases = EQUATIONS[chapter][label], scenes(chapter)[label]
    check(latex, cases)
    for changed in changes(latex, f"{SEED} {label}"):
        with pytest.raises(Wrong) as caught:
            check(changed, cases)
            pytest.fail(f"{label} also passes as {changed}")
        assert "cannot read" not in str(caught.value)
        how = "as meaningless" if caught.type is Unknown else "as false"
        record_property(f"seeded changes of equations caught {how}", 1)


def test_a_slip_in_the_chapter_is_caught_by_its_value():
    chapter = text("varying_decay")
    latex = numbered(chapter)["vd-v1"]
    edited = chapter.replace(latex, latex.replace("+ hW", "- hW"))
    with pytest.raises(Wrong, match=r"V_1\(T\) is [\d.]+, but .*- hW"):
        check(numbered(edited)["vd-v1"], scenes("varying_decay")["vd-v1"])


SCENE = dict(R=3, M=5, T=7, a=2, theta=lambda T: T**3, W=lambda x, T: x * T**2)


@pytest.mark.parametrize(
    ("latex", "value"),
    [
        ("R(M - T/2)", 4.5),
        ("R(M - T)^2", 12),
        ("W(M)^2", 245**2),
        (r"W(a)\,(M - a)", 294),
        (r"\theta''", 42),
        ("W'(a)", 28),
        (r"R\int_0^a u\,du + M", 11),
        (r"\tfrac12 M - \frac1a", 2),
    ],
)
def test_notation_is_read_as_a_person_reads_it(latex, value):
    check(latex, [SCENE | dict(it=value)])


@pytest.mark.parametrize(
    ("latex", "error", "words"),
    [
        ("M = R + a = T", Wrong, "but T is 7"),
        (r"M = R + a, \\ T = M", Wrong, "but M is 5"),
        ("M = R + a)", Wrong, "cannot read"),
        ("M = R + b", Unknown, "b has no meaning"),
        ("M' = R + a", Unknown, "M' has no meaning"),
        (r"M = \begin{cases} R + a, & T < M. \end{cases}", Wrong, "no scene has T < M"),
    ],
)
def test_no_part_of_a_display_is_passed_over(latex, error, words):
    with pytest.raises(error, match=words):
        check(latex, [SCENE])


def test_an_equation_cannot_be_numbered_unseen():
    assert numbered("$$a$$ and\n$$b = c$$ (new)") == {"new": "b = c"}
    with pytest.raises(Wrong, match="number an equation as"):
        numbered("```{math}\n:label: new\nb = c\n```")
