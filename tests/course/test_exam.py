"""The specimen exam and its mark scheme."""

import re
import shutil
from types import SimpleNamespace

import pytest

from tools.exam import __main__ as command
from tools.exam import latex, paper
from tools.notebooks import book
from tools.questions import BANK, NAMED, SHEET, offered, wording
from tools.questions.question import Written
from tools.questions.variants import public

from ..helpers import second_routes

SEED = "only for these tests"
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(command, "FOLDER", tmp_path)
    return tmp_path


def test_the_seed_fixes_the_paper():
    one, again, other = (paper.draw(x) for x in (SEED, SEED, "another"))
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
    shares = [[int(n) for n in re.findall(r"share\{(\d+)", x)] for x in points]
    assert [len(x) for x in shares] == [x.count(r"\item") for x in points]
    assert [sum(x) for x in shares] == list(map(int, marks)) == [10] * 10
    for question, variant in drawn.calculations:
        answer = second_routes.route(question.name)(SimpleNamespace(**variant.data))
        result = latex.text(wording.signed(f"{answer:.{question.decimals}f}"))
        assert f"The answer is {result} " in scheme
        assert latex.text(wording.story(question, variant)) in exam
    assert "The answer is" not in exam
    assert not any(latex.text(x.scheme[0]) in exam for x in drawn.written)
    assert r"Q^* &= \sqrt{\frac{2AD}{h}}" in exam.partition("{Formula sheet}")[2]


def test_a_paper_and_its_resit_cover_the_module_with_different_questions():
    ever = set()
    for seed in map(str, range(12)):
        first = paper._choose(seed, list(paper.TOPICS), [])
        resit = paper._choose(seed, list(paper.TOPICS), first)
        assert len({*first, *resit}) == 20
        for names in first, resit:
            topics = [paper.TOPICS[x.partition(".")[0]] for x in names[:6]]
            assert sorted(topics) == sorted(set(paper.TOPICS.values()))
        ever |= {*first, *resit}
    assert {
        "primer.eoq",
        "uncertain_demand.newsvendor",
        "service_levels.fill_rate",
    } < ever


def test_the_resit_that_the_command_advises(folder, monkeypatch, capsys):
    def titles():
        return set(
            re.findall(r"(?m)^.question.*", (folder / "exam.tex").read_text("utf-8"))
        )

    monkeypatch.setenv("PATH", "")
    command.main([f"--seed={SEED}"])
    first, (avoid,) = titles(), re.findall(r"AVOID=(\S+)", capsys.readouterr().out)
    command.main(["--seed=another", f"--avoid={avoid}"])
    assert len(titles() - first) == 10
    for bad in "--questions=varying_decay.order", "--avoid=nothing":
        with pytest.raises(SystemExit):
            command.main([f"--seed={SEED}", bad])
        assert "; but not" in capsys.readouterr().err


def test_any_paper_has_the_same_total_and_a_mark_for_each_step():
    for count in range(1, paper.MOST_QUESTIONS + 1):
        assert sum(paper.shared(paper.MARKS, count)) == 100
    for x in NAMED.values():
        if x.kind != "computer":
            steps = x.scheme if isinstance(x, Written) else public(x)[0].steps
            assert len(steps) <= paper.MARKS // paper.MOST_QUESTIONS
    too_many = [name for name, x in offered().items() if x.kind == "by hand"]
    for names, avoid in (too_many, []), (["primer.eoq"], ["primer.eoq"]):
        with pytest.raises(ValueError, match="must leave from 1 to 14"):
            paper.draw(SEED, names, avoid)


def test_named_questions_are_set_with_the_tables_that_they_need():
    named = ["service_levels.fill_rate", "primer.average_rule"]
    assert paper.draw(SEED, named).names == named
    assert set(named) < set(paper.draw(SEED, [*named, "next_week"]).names)
    exam = latex.source("exam", paper.draw(SEED, named))
    assert "There are 100 marks" in exam and "fill rate} = 1 -" in exam
    normal, loss = (x.split(" & ") for x in re.findall(r"(?m)^1\.6 & (.*) ", exam))
    assert (normal[0], normal[5], loss[0], loss[5]) == (
        "0.9452",
        "0.9505",
        "0.0232",
        "0.0206",
    )
    assert "tabular" not in latex.source("exam", paper.draw(SEED, ["primer"]))


def test_the_sheet_names_equations_of_the_book():
    assert {label for x in SHEET.values() for label in x} <= set(book.targets())


@needs_latex
@pytest.mark.parametrize("name", command.NAMES)
def test_every_question_that_could_be_drawn_fits_the_page(name):
    every = offered().values()
    everything = paper.draw(SEED, list(BANK))._replace(
        calculations=[(x, public(x)[0]) for x in every if x.kind == "by hand"],
        written=[x for x in every if isinstance(x, Written)],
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
