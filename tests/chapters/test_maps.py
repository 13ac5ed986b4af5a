"""A reader with a paper in hand can find the paper, and each numbered part of it."""

import re

import pytest
from docutils.nodes import make_id

from stockcredit import ledger
from stockcredit.papers import PAPERS
from tools.chapters import ROOT, prose

KINDS = "Assumption", "Eq", "Theorem", "Example", "Table", "Figure"
# Counted in the papers. A paper that is not listed needs only a map.
COUNTS = {
    "varying_decay": (5, 16, 0, 2, 2, 1),
    "trend_demand": (9, 17, 0, 4, 4, 0),
    "finite_horizon": (5, 26, 0, 2, 3, 1),
    "delayed_decay": (3, 44, 0, 5, 3, 6),
    "part_payment": (6, 17, 0, 3, 0, 0),
}
HEADING = "### The paper, part by part"
LINKS = (
    "[Map of the paper](#the-paper-part-by-part)",
    "[Your own paper](your_paper.ipynb)",
    "[Recipes](recipes.ipynb)",
)
NUMBER = r"\(?\d+\)?"
PART = re.compile(
    rf"({'|'.join(KINDS)})s?\.? ({NUMBER}(?:(?:, | and | to ){NUMBER})*)(?![.\d])"
)
each_paper = pytest.mark.parametrize("paper", PAPERS)
each_counted = pytest.mark.parametrize("paper", [x for x in PAPERS if x in COUNTS])


def page(paper):
    return ROOT / "book" / f"{paper}.md"


def rows(paper):
    audit = prose(page(paper)).partition("## The audit")[2].lstrip()
    assert audit.startswith(HEADING)
    table = re.search(r"(?m)(^\|.*\n)+", audit)[0].splitlines()
    cells = [[x.strip() for x in line.strip("|").split("|")] for line in table]
    assert cells[0] == ["In the paper", "Here", "Verdict"]
    return cells[2:]


def numbered(label, kind):
    """The numbers of the parts of one kind with which a row's label begins."""
    part = PART.match(label)
    if not part or part[1] != kind:
        return []
    spans = re.findall(r"(\d+)(?:\)? to \(?(\d+))?", part[2])
    return [n for low, high in spans for n in range(int(low), int(high or low) + 1)]


@each_counted
def test_the_map_has_every_numbered_part_once(paper):
    labels = [label for label, _, _ in rows(paper)]
    for kind, count in zip(KINDS, COUNTS[paper], strict=True):
        found = [n for label in labels for n in numbered(label, kind)]
        assert sorted(found) == [*range(1, count + 1)], kind
        firsts = [x[0] for label in labels if (x := numbered(label, kind))]
        assert firsts == sorted(firsts), f"{kind}: not in the paper's order"


@each_paper
def test_each_row_leads_somewhere_and_has_a_verdict(paper):
    text = prose(page(paper))
    headings = {make_id(x) for x in re.findall(r"(?m)^#+ (.+)", text)}
    equations = set(re.findall(r"\$\$ \((\S+)\)", text))
    for label, place, verdict in rows(paper):
        anchors = re.findall(r"\]\(#(\S+?)\)", place)
        labels = re.findall(r"\{eq\}`(.+?)`", place)
        assert anchors or labels or place == "passed over", label
        assert set(anchors) <= headings and set(labels) <= equations, label
        assert label and verdict


@each_counted
def test_the_map_names_only_errata_that_exist(paper):
    named = {x for *_, verdict in rows(paper) for x in re.findall(r"\bE\d+", verdict)}
    assert named and named <= set(ledger.errata(paper)["erratum"])


@each_counted
def test_the_paper_is_named_right_under_the_heading(paper):
    _, block, question, *_ = re.split(r"\n\n+", prose(page(paper)).strip())
    assert block.startswith("**The paper.** ")
    assert re.search(r"\*[^*]{30,}\*, by ", block) or "unknown" in block
    assert all(link in f"{block} {question}" for link in LINKS)


@pytest.mark.parametrize(
    ("label", "numbers"),
    [
        ("Eq. (4), the stock", [4]),
        ("Eqs. (5) to (7), as in (9)", [5, 6, 7]),
        ("Eqs. (1), (3) and (10) to (11)", [1, 3, 10, 11]),
        ("The limit before eq. (4)", []),
    ],
)
def test_a_label_is_read_as_a_person_reads_it(label, numbers):
    assert numbered(label, "Eq") == numbers
