"""The ledger's verdicts, its command, and proof that its checks can fail."""

import csv
import importlib
import os
import shutil
import subprocess
import sys
from decimal import Decimal

import pytest

from stockcredit import ledger
from stockcredit.ledger import _verdicts
from stockcredit.papers import PAPERS
from stockcredit.papers._common import Result
from stockcredit.teaching import regenerate, show_scorecard, show_table, tables
from tools.notebooks import ROOT
from tools.notebooks.writing import executed

COMMAND = [sys.executable, "-m", "stockcredit"]


def run(command, **settings):
    return subprocess.run(
        command,
        capture_output=True,
        encoding="utf-8",
        env=os.environ | settings,
        cwd=ROOT,
    )


@pytest.mark.parametrize(
    "text, result, verdict",
    [
        ("1.20", Result(1.2049), "reproduced"),
        ("1.20", Result(1.2051), "rounding"),
        ("1.20", Result(1.2101), None),
        ("1.2", Result(1.2101), "reproduced"),
        ("1.20", Result(1.22, slack=0.02), "reproduced"),
        ("8", Result(7), None),
        ("1.20", Result(5.0, faulty=1.204), "explained"),
        ("1.20", Result(5.0, faulty=1.21), None),
        ("1.20", Result(float("nan")), None),
    ],
)
def test_arithmetic_decides(text, result, verdict):
    assert _verdicts.arithmetic(text, result) == verdict


@pytest.mark.parametrize(
    "a, rests_on, verdicts",
    [
        (1.0, dict(b="a", c="b"), "reproduced reproduced reproduced"),
        (1.1, dict(b="a", c="b"), "rounding reproduced reproduced"),
        (5.0, dict(b="a", c="b"), "unexplained consistent consistent"),
        (5.0, dict(c="ab"), "unexplained reproduced consistent"),
        (1.0, dict(a="a", b="c", c="b"), "consistent consistent consistent"),
    ],
)
def test_a_number_is_no_better_than_those_it_rests_on(a, rests_on, verdicts):
    keys = {name: ("Table 1", "row", name) for name in "abc"}
    records = {key: dict(printed="1.0", verdict="reproduced") for key in keys.values()}
    results = {
        keys[name]: Result(x, rests_on=tuple(map(keys.get, rests_on.get(name, ""))))
        for name, x in dict(a=a, b=1.0, c=1.0).items()
    }
    assert list(_verdicts._verdicts(records, results).values()) == verdicts.split()


@pytest.mark.parametrize("paper", PAPERS)
def test_no_result_uses_a_printed_number_without_saying_so(paper):
    module = importlib.import_module(f"stockcredit.papers.{paper}")
    moved = {key: 1.001 * x for key, x in ledger.printed(paper).items()}
    before = _verdicts._recompute(paper)
    for source, row, results in module.recompute(moved):
        for quantity, result in results.items():
            was = before[source, row, quantity]
            assert was.rests_on or getattr(result, "value", result) == was.value


@pytest.fixture
def shown(monkeypatch):
    texts = []
    monkeypatch.setattr(tables, "show_markdown", texts.append)
    return texts


def test_the_scorecard_sums_up_every_paper(shown):
    show_scorecard()
    assert "45&nbsp;of&nbsp;176 | 59&nbsp;consistent" in shown[0]
    for paper in PAPERS:
        show_scorecard(paper)
        summary = _verdicts.summary(paper)
        assert summary and summary in shown[1] and summary in shown[-1]


@pytest.mark.parametrize(
    "paper, source, cell, keys",
    [
        ("varying_decay", "Example 1", "| 3489.28 |", ""),
        ("varying_decay", "Table 2", "| 2593.8 (≈2593.9) |", "≈"),
        ("finite_horizon", "Example 1", "| **1386.79** (1220.06†) |", "Bold †"),
        ("delayed_decay", "Example 3", "| *0.5403912*† | *1104.897* |", "Italic †"),
        ("delayed_decay", "Example 5", "| *1.0485361*‡ | **5538", "Italic Bold ‡"),
        ("delayed_decay", "Table 1", "**1679.3862** (≠1697.3862)", "Italic Bold ≠ †"),
    ],
)
def test_a_table_has_a_key_to_just_its_own_marks(shown, paper, source, cell, keys):
    show_table(regenerate(paper, source))
    table, _, key = shown[0].partition("\n\n")
    assert cell in table
    assert [x for x in "Italic Bold ≈ ≠ † ‡".split() if x in key] == keys.split()


def altered(monkeypatch, paper, key, **fields):
    """The ledger's check, with one record changed."""
    ledger.check(paper)
    records = _verdicts.read(paper)
    with monkeypatch.context() as patch:
        patch.setattr(
            _verdicts, "read", lambda _: records | {key: records[key] | fields}
        )
        ledger.check(paper, key[0])


@pytest.mark.parametrize("paper", PAPERS)
def test_changing_the_last_digit_of_any_number_fails(monkeypatch, paper):
    for key, record in _verdicts.read(paper).items():
        number = Decimal(record["printed"])
        wrong = str(number + Decimal(1).scaleb(number.as_tuple().exponent))
        with pytest.raises(AssertionError) as failure:
            altered(monkeypatch, paper, key, printed=wrong)
        assert f"{', '.join(key)}: printed {wrong}, computed " in str(failure.value)


@pytest.mark.parametrize(
    "paper, key, fields",
    [
        ("part_payment", ("Example 1", "optimum", "T"), dict(verdict="reproduced")),
        ("part_payment", ("Example 1", "optimum", "T"), dict(verdict="misprint")),
        ("part_payment", ("Example 1", "optimum", "T"), dict(verdict="explained")),
        ("varying_decay", ("Example 1", "optimum", "T"), dict(verdict="unexplained")),
        ("finite_horizon", ("Example 2", "optimum", "TC"), dict(should_be="1319.26")),
        ("finite_horizon", ("Example 2", "optimum", "TC"), dict(note="")),
        ("varying_decay", ("Example 1", "optimum", "T"), dict(should_be="0.2000")),
        ("delayed_decay", ("Example 3", "optimum", "TC"), dict(verdict="reproduced")),
        ("delayed_decay", ("Example 1", "optimum", "TC"), dict(verdict="consistent")),
    ],
)
def test_no_verdict_is_a_free_pass(monkeypatch, paper, key, fields):
    with pytest.raises(AssertionError, match=key[0]):
        altered(monkeypatch, paper, key, **fields)


def test_unknown_names_are_refused():
    with pytest.raises(ValueError, match="paper must be one of varying_decay"):
        ledger.check("no such paper")
    with pytest.raises(ValueError, match="source must be one of Example 1"):
        ledger.check("part_payment", "Table 9")


def spoil(folder, file, old, new):
    """A copy of the library with one fault in it."""
    shutil.copytree(ROOT / "lib" / "stockcredit", folder / "stockcredit")
    path = folder / "stockcredit" / file
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")
    return str(folder)


@pytest.mark.parametrize(
    "file, old, new",
    [
        ("published/varying_decay.csv", "3593.1", "3593.2"),
        ("papers/varying_decay.py", "p.Ir * _held", "p.Ie * _held"),
        ("papers/trend_demand.py", "x.b * T / 3", "x.b * T**2 / 3"),
        ("papers/finite_horizon.py", "p.Cp * p.Ic", "p.P * p.Ic"),
        ("published/part_payment.csv", "5.231635", "5.231636"),
    ],
)
def test_one_fault_fails_the_chapter_in_lax_mode(tmp_path, file, old, new):
    notebook = f"notebooks/{file.split('/')[1].split('.')[0]}.ipynb"
    lax = ["-o", "addopts=", "--nbval-lax", "--nbval-current-env", "-x", notebook]
    result = run(
        [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", *lax],
        PYTHONPATH=spoil(tmp_path, file, old, new),
    )
    assert result.returncode == 1 and "AssertionError" in result.stdout


@pytest.mark.parametrize(
    "paper, old, new",
    [
        ("varying_decay", "p.P * p.Ir * quad", "p.P * p.Ie * quad"),
        ("delayed_decay", "_timed(p, T, late=True)", "_timed(p, T, late=False)"),
        ("part_payment", "x.r * x.Ic * financed", "x.p * x.Ic * financed"),
    ],
)
def test_a_fault_that_no_printed_number_reaches_fails_the_chapter(
    tmp_path, monkeypatch, paper, old, new
):
    """Only the chapter's own derivation can catch these."""
    monkeypatch.setenv("PYTHONPATH", spoil(tmp_path, f"papers/{paper}.py", old, new))
    with pytest.raises(ValueError, match="these checks failed"):
        executed(ROOT / "book" / f"{paper}.md")


def test_the_command_fails_if_a_verdict_changes(tmp_path):
    library = spoil(tmp_path, "published/trend_demand.csv", "1283.53", "1283.54")
    result = run(COMMAND, PYTHONPATH=library)
    assert result.returncode == 1
    assert "Example 1, optimum, C1: printed 1283.54, computed 1283.529" in result.stderr


def test_the_readme_shows_the_scorecard():
    result = run(COMMAND, LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    assert result.returncode == 0
    assert result.stdout in (ROOT / "README.md").read_text("utf-8")


def test_csv_and_help():
    rows = list(csv.DictReader(run([*COMMAND, "--csv"]).stdout.splitlines()))
    assert (
        list(rows[0])
        == "paper source row quantity printed computed verdict note erratum".split()
    )
    assert len(rows) == sum(len(ledger.printed(paper)) for paper in PAPERS)
    assert "0.06890" in {row["printed"] for row in rows}
    text = run([*COMMAND, "--help"]).stdout
    assert all(word in text for word in ("--csv", "scorecard", *ledger.VERDICTS))


def test_a_closed_pipe_ends_quietly():
    pipes = dict(stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "--csv"], **pipes) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
