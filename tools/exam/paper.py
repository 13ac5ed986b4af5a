"""Choose an exam's questions, and gather its formulas from the chapters."""

import hashlib
import json
import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..notebooks import book
from ..questions import NAMED, SHEET, offered
from ..questions.question import Question, Written
from ..questions.settings import BadSetting
from ..questions.variants import Variant, private

MARKS = 100
WANTED = {"by hand": 6, "derivation": 2, "judgement": 2}
MOST_QUESTIONS = 14  # so that every step earns a mark
MINUTES_A_QUESTION = 12
# The chapters of the six-week module, under its main topics.
TOPICS = {
    "primer": "the economic order quantity",
    **dict.fromkeys(["varying_decay", "decay_records"], "decay and credit"),
    **dict.fromkeys(["credit_value", "short_of_cash"], "decay and credit"),
    **dict.fromkeys(["supplier_terms", "next_week"], "lot sizing"),
    "uncertain_demand": "the newsvendor",
    "service_levels": "service levels",
    "ageing_stock": "dynamic programming",
}


class Paper(NamedTuple):
    code: str  # printed on the exam and on its scheme, to tell which belong together
    names: list[str]
    calculations: list[tuple[Question, Variant]]
    written: list[Written]
    formulas: list[tuple[str, str]]  # what each is, and its LaTeX

    @property
    def marks(self) -> list[int]:
        """For each question."""
        return shared(MARKS, len(self.calculations) + len(self.written))

    @property
    def minutes(self) -> int:
        return 15 * math.ceil(MINUTES_A_QUESTION * len(self.marks) / 15)


def shared(marks: int, parts: int) -> list[int]:
    """Whole marks, as nearly equal as can be. The last parts get what is over."""
    return [(marks + part) // parts for part in range(parts)]


def _luck(*labels: str) -> str:
    return hashlib.sha256(json.dumps(["exam", *labels]).encode()).hexdigest()


def _choose(seed: str, names: Sequence[str], avoid: Sequence[str]) -> list[str]:
    """Those that are named, and then at random from the topics that are least used."""
    pool = {name: x for name, x in offered(names).items() if name not in avoid}
    chapter = {name: name.partition(".")[0] for name in pool}
    topic = {name: TOPICS.get(x, x) for name, x in chapter.items()}
    chosen = [name for name in pool if name in names]

    def rank(name: str) -> tuple[int, int, bool, str]:
        uses = [Counter(map(x.get, chosen))[x[name]] for x in (topic, chapter)]
        return uses[0], uses[1], chapter[name] not in TOPICS, _luck(seed, name)

    for kind, wanted in WANTED.items():
        left = {name for name, x in pool.items() if x.kind == kind}
        while left - set(chosen) and len(left & set(chosen)) < wanted:
            chosen.append(min(left - set(chosen), key=rank))
    return [x for kind in WANTED for x in pool if x in chosen and pool[x].kind == kind]


def equation(label: str) -> str:
    """As the chapter prints it."""
    text = (book.ROOT / "book" / f"{book.target(label).page}.md").read_text("utf-8")
    return re.findall(rf"\$\$([^$]+)\$\$ *\({re.escape(label)}\)", text)[0].strip()


def draw(seed: str, names: Sequence[str] = (), avoid: Sequence[str] = ()) -> Paper:
    """From the chapters and questions of these names, or else from the module's."""
    names = names or [x for x in TOPICS if x in SHEET]
    chosen = _choose(seed, names, avoid)
    if not 1 <= len(chosen) <= MOST_QUESTIONS:
        raise BadSetting(
            f"QUESTIONS must leave from 1 to {MOST_QUESTIONS} to set, with CHAPTERS and "
            f"AVOID, not {len(chosen)}"
        )
    asked = [NAMED[name] for name in chosen]
    calculations = [
        (x, next(private(x, seed, "exam"))) for x in asked if isinstance(x, Question)
    ]
    written = [x for x in asked if isinstance(x, Written)]
    # The sheet is the same for every seed, so it can be given out beforehand.
    chapters = dict.fromkeys(name.partition(".")[0] for name in offered(names))
    sheet = {label: words for name in chapters for label, words in SHEET[name].items()}
    formulas = [(sheet[x], equation(x)) for x in sheet if x in book.targets()]
    # Made from what is printed, so that it tells no more of the seed than that does.
    code = _luck(*(str(x.data) for _, x in calculations), *chosen)
    return Paper(code[:4].upper(), chosen, calculations, written, formulas)
