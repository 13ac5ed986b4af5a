"""The specimen exam and its mark scheme."""

import re
import shutil
from types import SimpleNamespace

import pytest

from tools.exam import __main__ as command
from tools.exam import latex, paper
from tools.questions import BANK, WRITTEN, wording
from tools.questions.variants import public

from ..helpers import second_routes

SEED = "only for these tests"
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(command, "FOLDER", tmp_path)
    return tmp_path


def test_the_seed_fixes_the_paper():
    one, again, other = (paper.draw(x, list(BANK)) for x in (SEED, SEED, "another"))
    assert one == again and one.code != other.code and one.formulas == other.formulas
    assert [x.kind for x in one.written] == 2 * ["derivation"] + 2 * ["judgement"]
    assert len({x.chapter for x, _ in one.calculations if x.by_hand}) == 6


def test_the_scheme_answers_the_exam_and_the_marks_add_up():
    drawn = paper.draw(SEED, list(BANK))
    exam, scheme = (latex.source(name, drawn) for name in command.NAMES)
    for text in exam, scheme:
        marks = re.findall(r"(?m)^\\question\{.*\}\{(\d+)\}$", text)
        assert len(marks) == 10 and f"There are {sum(map(int, marks))} marks" in text
        assert SEED not in text
    points = re.findall(r"(?s)begin\{enumerate\}(.*?)end\{enumerate\}", scheme)
    assert [x.count(r"\item") for x in points] == list(map(int, marks))
    for question, variant in drawn.calculations:
        answer = second_routes.route(question.name)(SimpleNamespace(**variant.data))
        result = latex.text(wording.signed(f"{answer:.{question.decimals}f}"))
        assert f"The answer is {result} " in scheme
        assert latex.text(wording.story(question, variant)) in exam
    assert "The answer is" not in exam
    assert not any(latex.text(x.scheme[0]) in exam for x in drawn.written)
    assert r"Q^* &= \sqrt{\frac{2AD}{h}}" in exam.partition("{Formula sheet}")[2]


@needs_latex
@pytest.mark.parametrize("name", command.NAMES)
def test_every_question_that_could_be_drawn_fits_the_page(name):
    everything = paper.draw(SEED, list(BANK))._replace(
        calculations=[
            (x, public(x)[0]) for xs in BANK.values() for x in xs if x.by_hand
        ],
        written=[x for xs in WRITTEN.values() for x in xs],
    )
    _, log = latex.pdf(latex.source(name, everything))
    assert not re.findall("Overfull.*|Missing character.*", log)


@needs_latex
def test_the_command_writes_pdfs_and_keeps_an_edited_paper(folder):
    arguments = [f"--seed={SEED}", "--chapters=decay_records"]
    command.main(arguments)
    for name in command.NAMES:
        assert (folder / f"{name}.pdf").read_bytes().startswith(b"%PDF")
    (folder / "exam.tex").write_text("my own", "utf-8")
    with pytest.raises(SystemExit, match="exam.tex has been edited"):
        command.main(arguments)


def test_without_latex_the_sources_are_still_written(folder, monkeypatch, capsys):
    monkeypatch.setenv("PATH", "")
    command.main([f"--seed={SEED}"])
    assert sorted(x.name for x in folder.glob("[!.]*")) == ["exam.tex", "scheme.tex"]
    assert "no pdflatex" in capsys.readouterr().out
