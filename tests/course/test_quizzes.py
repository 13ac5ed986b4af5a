"""The files for Moodle and Canvas, read back by parsers that are not ours."""

import json
import os
import re
import shutil
import subprocess
import sys
from html import unescape
from types import SimpleNamespace
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
import qti2latex

from tools import assignments, quizzes
from tools.questions import BANK, wording
from tools.questions.variants import public
from tools.questions.verdicts import within

from ..helpers import second_routes

SEED = "only for these tests"
PARSE = """
const text = require("fs").readFileSync(0, "utf8");
console.log(JSON.stringify(require("gift-pegjs").parse(text)));
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(quizzes, "FOLDER", tmp_path_factory.mktemp("quizzes"))
        quizzes.main([f"--seed={SEED}", "--sets=3"])
        return quizzes.FOLDER


def expected(question, variant):
    answer = second_routes.route(question.name)(SimpleNamespace(**variant.data))
    return pytest.approx(answer, abs=0.55 * question.tolerance)


def assert_fair(question, variant, answer, margin):
    """It is shown as it was asked for, and passes whatever the marker passes."""
    place = question.tolerance
    assert 2 * answer / place == pytest.approx(round(2 * answer / place))
    assert margin <= variant.tolerance + place / 2 + 1e-9
    typed = [(round(variant.answer / place) + n) * place for n in range(-9, 10)]
    for x in variant.answer, *typed:
        if within(x, variant.answer, variant.tolerance):
            assert within(x, answer, margin)
        elif variant.tolerance < place:
            assert not within(x, answer, margin)


def test_gift(folder):
    places = [os.environ.get("NODE_PATH", ""), os.path.join(sys.prefix, "node_modules")]
    found = [x for x in places if os.path.isdir(os.path.join(x, "gift-pegjs"))]
    if not found or not shutil.which("node"):
        pytest.skip("GIFT was not parsed: run npm install --prefix .venv gift-pegjs")
    parsed = subprocess.run(
        ["node", "-e", PARSE],
        input=(folder / "moodle.gift").read_bytes(),
        env=os.environ | {"NODE_PATH": found[0]},
        stdout=subprocess.PIPE,
        check=True,
    )
    items = iter(json.loads(parsed.stdout))
    for question, variants in (x for name in BANK for x in quizzes.draw(3, SEED, name)):
        assert next(items)["title"].endswith(question.name.replace(".", "/"))
        for variant in variants:
            item = next(items)
            right, *wrong = item["choices"]
            assert item["type"] == "Numerical" and right["weight"] is None
            assert right["text"]["number"] == expected(question, variant)
            assert_fair(question, variant, *map(right["text"].get, ("number", "range")))
            hints = [(x["weight"], unescape(x["feedback"]["text"])) for x in wrong]
            assert hints == [(0, x.hint) for x in variant.mistakes]
            stem = re.sub(r"\\[()]", "$", unescape(item["stem"]["text"]))
            assert wording.story(question, variant) in stem and "with a point" in stem
            solution = unescape(item["globalFeedback"]["text"])
            for step in variant.steps:
                assert step.formula in solution and wording.outcome(step) in solution
    assert next(items, None) is None


@pytest.mark.parametrize("chapter", BANK)
def test_qti(folder, chapter):
    def texts(element, tag):
        return [x.text for x in qti2latex.findall_anyns(element, tag)]

    with ZipFile(folder / "canvas" / f"{chapter}.zip") as package:
        manifest = ElementTree.fromstring(package.read("imsmanifest.xml"))
        files = [x.get("href") for x in qti2latex.findall_anyns(manifest, "file")]
        quiz, about = (ElementTree.fromstring(package.read(name)) for name in files)
    _, *groups = qti2latex.findall_anyns(quiz, "section")
    drawn = quizzes.draw(3, SEED, chapter)
    assert set(map(float, texts(about, "points_possible"))) == {len(drawn)}
    for group, (question, variants) in zip(groups, drawn, strict=True):
        picked, points, items = qti2latex.get_group(group)
        assert picked == points == 1
        for item, variant in zip(items, variants, strict=True):
            kind = qti2latex.guess_type(qti2latex.get_qti_metadata(item), item)
            (answer,) = map(float, qti2latex.get_correct_idents(item))
            assert kind == "numerical_question" and answer == expected(
                question, variant
            )
            (low,), (high,) = texts(item, "vargte"), texts(item, "varlte")
            margins = answer - float(low), float(high) - answer
            assert margins[0] == pytest.approx(margins[1])
            assert_fair(question, variant, answer, margins[0])
            stem, solution = qti2latex.get_item_stem(item), texts(item, "mattext")[-1]
            assert all(x in stem for x in variant.shown.values())
            assert all(wording.outcome(x) in solution for x in variant.steps)
            assert not re.search(r"\$|<(em|code|li)>", stem + solution)


def test_a_quiz_gives_away_neither_practice_nor_assignment():
    ((_, assigned), *_), *_ = assignments.papers(1, SEED, ["primer"])
    question, variants = quizzes.draw(10, SEED, "primer")[0]
    data = [str(x.data) for x in [assigned, *variants, *public(question)]]
    assert len(set(data)) == len(data)


@pytest.mark.parametrize("bad", ["sets=0", "sets=101", "seed=", "chapters=errata"])
def test_bad_input_is_named(capsys, bad):
    with pytest.raises(SystemExit):
        quizzes.main([f"--seed={SEED}", f"--{bad}"])
    assert f"error: {bad.split('=')[0].upper()} m" in capsys.readouterr().err
