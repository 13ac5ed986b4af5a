"""Export the bank, with several sets of numbers, as GIFT for Moodle and QTI for Canvas."""

import math
import re
from collections.abc import Sequence
from html import escape
from itertools import groupby, islice

from text2qti.config import Config
from text2qti.qti import QTI
from text2qti.quiz import Quiz

from .notebooks import book
from .outputs import Outputs
from .questions import settings, to_set, wording
from .questions.question import Question
from .questions.variants import Variant, private

FOLDER = book.ROOT / "_build" / "quizzes"
SETS, MOST_SETS = 10, 100

Drawn = list[tuple[Question, list[Variant]]]


def draw(sets: int, seed: str, *names: str) -> Drawn:
    return [(x, list(islice(private(x, seed, "quiz"), sets))) for x in to_set(names)]


def _stored(question: Question, variant: Variant) -> tuple[float, float]:
    """The answer and its tolerance. Students see it, so it is rounded as theirs is."""
    answer, tolerance = variant.answer, variant.tolerance
    shown = round(answer, question.decimals)
    if math.isclose(abs(shown - answer), question.tolerance / 2):  # either way is right
        return answer, tolerance
    if tolerance > question.tolerance:
        tolerance = round(tolerance + abs(shown - answer), 4)
    return shown, tolerance


def _number(question: Question, value: float) -> str:
    """With no exponent, which GIFT's parsers do not all take."""
    return f"{value:.{question.decimals + 4}f}".rstrip("0").rstrip(".")


def _asked(question: Question) -> str:
    minus = " Use a hyphen for a minus sign." if question.signed else ""
    return (
        f"{wording.ask(question)} Round only at the end. Type the number alone, with a "
        f"point for any decimals, and no commas or currency sign.{minus}"
    )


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
    right = answer(100, *_stored(question, variant), "That is right.")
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
    answer, tolerance = _stored(question, variant)
    lines = [
        f"Title: {question.title}, set {number}",
        f"1.  {paragraphs([wording.story(question, variant), _asked(question)])}",
        f"... {paragraphs(filter(None, solution))}",
        f"=   {_number(question, answer)} +- {tolerance:g}",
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
    quiz = Quiz("\n\n".join(blocks) + "\n", config=Config())
    quiz.points_possible = len(
        drawn
    )  # text2qti also counts the sets that are not picked
    return QTI(quiz).zip_bytes()


def main(argv: Sequence[str] | None = None) -> None:
    about = f"sets of numbers; by default {SETS}"
    with settings.command("quizzes", __doc__, argv, sets=about) as given:
        sets = settings.count("SETS", "sets", given.sets or str(SETS), MOST_SETS)
        names = settings.chosen(given, "by hand", "computer")
        outputs = Outputs(FOLDER, "moodle.gift", "canvas/*.zip")
        drawn = draw(sets, given.seed, *names)
        files: dict[str, str | bytes] = {"moodle.gift": gift(drawn)}
        for chapter, its in groupby(drawn, lambda x: x[0].chapter):
            files[f"canvas/{chapter}.zip"] = qti(book.title(chapter), list(its))
        outputs.replace(files.items())
    print(f"Import into Moodle's question bank, as GIFT: {FOLDER / 'moodle.gift'}")
    print(f"Import into Canvas, as QTI, a quiz for each chapter: {FOLDER / 'canvas'}")


if __name__ == "__main__":
    main()
