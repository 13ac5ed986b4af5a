"""Export the bank, with several sets of numbers, as GIFT for Moodle and QTI for Canvas."""

import re
from collections.abc import Sequence
from html import escape
from itertools import islice

from text2qti.config import Config
from text2qti.qti import QTI
from text2qti.quiz import Quiz

from .notebooks import book
from .outputs import Outputs
from .questions import BANK, settings, wording
from .questions.question import Question
from .questions.variants import Variant, private

FOLDER = book.ROOT / "_build" / "quizzes"
SETS, MOST_SETS = 10, 100

Drawn = list[tuple[Question, list[Variant]]]


def draw(sets: int, seed: str, chapter: str) -> Drawn:
    return [(x, list(islice(private(x, seed, "quiz"), sets))) for x in BANK[chapter]]


def _number(question: Question, value: float) -> str:
    """With no exponent, which GIFT's parsers do not all take."""
    return f"{value:.{question.decimals + 4}f}".rstrip("0").rstrip(".")


def _asked(question: Question) -> str:
    return f"{wording.ask(question)} Type the number alone."


def _escaped(text: str) -> str:
    return re.sub(r"[\\~=#{}:]", r"\\\g<0>", text)


def _maths(latex: str) -> str:
    return rf"\({escape(latex, False)}\)"


def _gift_question(question: Question, variant: Variant, number: int) -> str:
    def answer(share: int, value: float, tolerance: float, hint: str) -> str:
        span = f"{_number(question, value)}:{_number(question, tolerance)}"
        return f"=%{share}%{span}#{_escaped(escape(hint, False))}"

    def paragraph(text: str) -> str:
        return f"<p>{wording.html(text, _maths)}</p>"

    text = paragraph(wording.story(question, variant)) + paragraph(_asked(question))
    solution = wording.solution_html(variant, _maths)
    solution += paragraph(wording.result(question, variant))
    right = answer(100, variant.answer, question.tolerance, "That is right.")
    lines = [
        f"::{_escaped(question.title)}, set {number}::[html]{_escaped(text)}{{#",
        right.replace("%100%", "", 1),
        *(answer(0, x.value, x.tolerance, x.hint) for x in variant.mistakes),
        f"####{_escaped(solution)}",
        "}",
    ]
    return "\n".join(lines)


def gift(drawn: Drawn) -> str:
    """Each question's sets form a category, from which a quiz can take one at random."""
    blocks = []
    for question, variants in drawn:
        blocks.append(f"$CATEGORY: stockcredit/{question.name.replace('.', '/')}")
        blocks += [_gift_question(question, x, n) for n, x in enumerate(variants, 1)]
    return "\n\n".join(blocks) + "\n"


def _text2qti_question(question: Question, variant: Variant, number: int) -> str:
    solution = []
    for step in variant.steps:
        formula = f"${wording.formula(step)}$" if step.formula else ""
        solution += [step.words, f"{formula} {wording.outcome(step)}".strip()]
    solution.append(wording.result(question, variant))
    paragraphs = "\n\n    ".join
    answer = round(variant.answer, 4)  # as text2qti rounds each bound
    lines = [
        f"Title: {question.title}, set {number}",
        f"1.  {paragraphs([wording.story(question, variant), _asked(question)])}",
        f"... {paragraphs(filter(None, solution))}",
        f"=   {_number(question, answer)} +- {question.tolerance:g}",
    ]
    return "\n".join(lines)


def qti(title: str, drawn: Drawn) -> bytes:
    """One quiz. Each question's sets form a group, from which Canvas picks one."""
    blocks = [f"Quiz title: {title}"]
    for question, variants in drawn:
        blocks.append("GROUP\npick: 1\npoints per question: 1")
        blocks += [
            _text2qti_question(question, x, n) for n, x in enumerate(variants, 1)
        ]
        blocks.append("END_GROUP")
    return QTI(Quiz("\n\n".join(blocks) + "\n", config=Config())).zip_bytes()


def main(argv: Sequence[str] | None = None) -> None:
    parser = settings.parser("quizzes", __doc__)
    parser.add_argument(
        "--sets", default="", help=f"sets of numbers; by default {SETS}"
    )
    given = parser.parse_args(argv)
    with settings.refusals(parser):
        sets = settings.count("SETS", "sets", given.sets or str(SETS), MOST_SETS)
        seed, chapters = settings.seed(given.seed), settings.chapters(given.chapters)
        outputs = Outputs(FOLDER, "moodle.gift", "canvas/*.zip")
        drawn = {chapter: draw(sets, seed, chapter) for chapter in chapters}
        files: dict[str, str | bytes] = {
            f"canvas/{chapter}.zip": qti(book.title(chapter), questions)
            for chapter, questions in drawn.items()
        }
        files["moodle.gift"] = gift(
            [x for questions in drawn.values() for x in questions]
        )
        outputs.replace(files.items())
    print(f"Import into Moodle's question bank, as GIFT: {FOLDER / 'moodle.gift'}")
    print(f"Import into Canvas, as QTI, a quiz for each chapter: {FOLDER / 'canvas'}")
    settings.warn_if_short(seed)


if __name__ == "__main__":
    main()
