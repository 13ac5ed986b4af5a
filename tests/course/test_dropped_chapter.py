"""A chapter that an author has dropped is not set, and its old keys still mark."""

import shutil
import subprocess
import sys

import yaml

from tools.notebooks import ROOT, book
from tools.questions import BANK

from ..helpers.classroom import KEY, Desk, answered

ALL_FOUR = """
import os, sys
from tools import assignments, quizzes
from tools.exam.__main__ import main as exam
from tools.mark.__main__ import main as mark
os.environ["PATH"] = ""
assignments.main(["--seed=a test", "--count=1"])
quizzes.main(["--seed=a test", "--sets=1"])
exam(["--seed=a test"])
mark(sys.argv[1:])
"""


def test_a_dropped_chapters_file_may_stay_or_go(tmp_path):
    copy, desk = tmp_path / "copy", Desk(tmp_path)
    for name in "tools", "book":
        shutil.copytree(ROOT / name, copy / name)
    for name in "_config.yml", "pyproject.toml":
        shutil.copy(ROOT / name, copy)
    dropped, toc = set(BANK) - {"service_levels"}, book.settings("_toc.yml")
    for part in toc["parts"]:
        part["chapters"] = [x for x in part["chapters"] if x["file"][5:] not in dropped]
    (copy / "_toc.yml").write_text(yaml.safe_dump(toc), "utf-8")
    (copy / "book" / "credit_value.md").unlink()
    desk.hand_in({"a.ipynb": answered(1)})
    given = desk.returns, f"--key={KEY}", f"--out={desk.out}"
    subprocess.run([sys.executable, "-c", ALL_FOUR, *given], cwd=copy, check=True)
    for name in "assignments/key.csv", "quizzes/moodle.gift", "exam/scheme.tex":
        text = (copy / "_build" / name).read_text("utf-8").replace("\\_", "_")
        assert "service_levels" in text
        assert not [name for name in dropped if name in text]
    assert desk.table("marks")[0]["total"] == "6"
