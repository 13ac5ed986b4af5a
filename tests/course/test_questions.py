"""Every question of the bank, on the site's numbers and on a class's."""

import math
import re
from dataclasses import replace
from itertools import islice
from types import SimpleNamespace

import pytest

from tools.notebooks import ROOT, chapters
from tools.questions import BANK, NAMED, offered, pages, primer, verdicts, wording
from tools.questions.question import Question, need, question
from tools.questions.variants import private, public, work
from tools.site.extensions.practice import AFTER

from ..helpers import by_hand, second_routes
from ..helpers.second_routes import primer as primers_routes

QUESTIONS = [x for x in offered().values() if isinstance(x, Question)]
each_question = pytest.mark.parametrize("x", QUESTIONS, ids=lambda x: x.name)


def test_every_chapter_with_exercises_has_questions_and_a_place_for_them():
    texts = {chapter.stem: chapter.read_text("utf-8") for chapter in chapters()}
    teaching = {name for name, text in texts.items() if "{exercise}" in text}
    assert set(BANK) == teaching - {"your_item"}
    contents = (ROOT / "_toc.yml").read_text("utf-8")
    assert list(BANK) == [x for x in re.findall(r"book/(\w+)", contents) if x in BANK]
    for name, questions in BANK.items():
        assert len(questions) >= 3
        assert len(re.findall(f"(?m)^##+ {AFTER}$", texts[name])) == 1


@each_question
@pytest.mark.filterwarnings("error")
def test_answers_by_a_second_route(x):
    on_site, for_class = public(x), list(islice(private(x, "a test"), 16))
    route = second_routes.route(x.name)
    for variant in on_site + for_class:
        shown = {name: float(text) for name, text in variant.shown.items()}
        assert shown == variant.data
        expected = route(SimpleNamespace(**variant.data))
        assert variant.answer == pytest.approx(expected, abs=x.tolerance / 20)
        assert x.signed or expected > 0
        assert variant.steps[-1].value == pytest.approx(expected, abs=x.tolerance / 20)
        assert variant.steps[-1].unit == x.unit

        # Each hint fires for its own slip alone, and never for an answer that is right.
        targets = [(m.value, m.tolerance) for m in variant.mistakes]
        spans = sorted(
            (v - t, v + t) for v, t in [*targets, (expected, variant.tolerance)]
        )
        edges = [edge for span in spans for edge in span]
        assert targets and edges == sorted(edges) and all(map(math.isfinite, edges))

    assert len({str(variant.data) for variant in on_site + for_class}) == 24
    for ours in for_class:
        reach = x.tolerance + max(x.tolerance, ours.tolerance)
        assert all(abs(ours.answer - y.answer) > reach for y in on_site)


@each_question
def test_the_words_and_the_room_to_vary(x):
    assert x.ask.count("?") == 1 and x.unit in x.precision
    assert "$" not in x.method and x.story.count("$") % 2 == 0
    assert not any("@" in maths for maths in x.story.split("$")[1::2])
    choices = [round((high - low) / step) + 1 for low, high, step in x.ranges.values()]
    assert math.prod(choices) > 20_000


@each_question
def test_the_solution_can_be_typeset(x):
    for variant in public(x):
        assert len(variant.steps) >= 3
        assert all(step.words.count("$") % 2 == 0 for step in variant.steps)
        page = wording.solution_html(variant, pages.mathml)
        assert not re.search(r"[\\$@]|>&(amp;)?<|\b(nan|inf)\b", page)


def test_a_solution_shows_its_intermediate_values():
    variant = work(QUESTIONS[0], {"D": 1200, "A": 36, "h": 6, "b": 18})
    shown = ["= 4.5", "= 0.11547 years", "= 42.1466 days"]
    assert [wording.outcome(step) for step in variant.steps] == shown


@pytest.mark.parametrize(
    ("number", "words"),
    [
        (12.6, "is right"),
        (12.7, "is right"),
        (13, "rounded too far. The answer is wanted to 1 decimal place"),
        (12, "is close"),
        (12.9, "is close"),
        (-12.6, "wrong sign"),
        (1260, "Check your units"),
        (20, "Check each step"),
    ],
)
def test_a_verdict_fits_the_slip(number, words):
    variant = replace(public(QUESTIONS[1])[0], answer=12.6, mistakes=[])
    _, verdict = verdicts.judge([number], verdicts.known(QUESTIONS[1], variant))
    assert words in verdict.words and verdict.right == (words == "is right")


def said(x, variant, number):
    return verdicts.judge([number], verdicts.known(x, variant))[1]


def test_a_share_is_close_only_if_what_it_lacks_is():
    x = NAMED["service_levels.fill_rate"]
    variant = replace(public(x)[0], answer=97.34, mistakes=[], tolerance=0.03)
    assert "more than the whole" in said(x, variant, 101).words
    assert "close" not in said(x, variant, 99.5).words + said(x, variant, 94).words
    assert "is close" in said(x, variant, 97.41).words


def test_an_answer_with_nothing_to_round_has_no_right_neighbour():
    x = NAMED["next_week.old_stock"]
    for variant in islice(private(x, "a test"), 40):
        either = {math.floor(variant.answer), math.ceil(variant.answer)}
        assert {
            n
            for n in range(min(either) - 3, max(either) + 4)
            if said(x, variant, n).right
        } == either
        assert (
            len(either) == 2
            or "digits" not in said(x, variant, variant.answer + 1).words
        )


@each_question
def test_a_student_with_tables_and_a_calculator_is_right(x, monkeypatch):
    many = 150 if x.name in by_hand.WITH_TABLES else 4
    variants = [*public(x), *islice(private(x, "by hand"), many)]
    assert bool(variants[0].steps[-1].slack) == (x.name in by_hand.WITH_TABLES)
    for variant in variants:
        for answer in by_hand.answers(x, variant, monkeypatch):
            assert said(x, variant, round(answer, x.decimals)).right, variant.data
        assert not any(said(x, variant, y.value).right for y in variant.mistakes)


def test_the_guide_to_adding_a_question_works_as_written():
    guide = (ROOT / "docs" / "questions.md").read_text("utf-8")
    code, second = re.findall(r"(?s)```python\n(.*?)```", guide.split("## Adding a")[1])
    module, route = dict(vars(primer)), dict(vars(primers_routes))
    exec(code, module)
    exec(second, route)
    (x,) = [x for name, x in module.items() if name not in vars(primer)]
    test_the_words_and_the_room_to_vary(x)
    test_the_solution_can_be_typeset(x)
    for variant in public(x):
        expected = route[x.work.__name__](SimpleNamespace(**variant.data))
        assert variant.answer == variant.steps[-1].value == pytest.approx(expected)


def test_a_mistake_that_gives_the_right_answer_is_never_drawn():
    def work(x):
        return (
            100 + x.D,
            {
                "always": 0,
                "harmless for half of them": 100 + min(x.D, 1500),
            },
            [],
        )

    assert all(x.data["D"] > 1500 for x in public(replace(QUESTIONS[0], work=work)))


def test_a_question_that_cannot_be_posed_says_so():
    with pytest.raises(RuntimeError, match="primer.backlog has run out"):
        public(replace(QUESTIONS[0], work=lambda x: need(False)))


def test_a_number_that_is_drawn_must_be_shown():
    make = question(
        "", "@D", "", unit="", decimals=0, method="", D=(1, 2, 1), h=(1, 2, 1)
    )
    with pytest.raises(ValueError, match="h must be in the story"):
        make(lambda x: (1, {}, []))
