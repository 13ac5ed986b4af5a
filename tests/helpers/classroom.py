"""A class of three, set by the first release, and ways for it to hand work in."""

import csv
import json
import re
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from tools.mark.__main__ import main

FIRST = Path(__file__).with_name("first_class")
KEY = FIRST / "key.csv"
RIGHT = {
    1: ["79.1", "25.6", "31.0", "57.3", "53505", "54.5"],
    2: ["67.3", "8.4", "43.6", "41.6", "17413", "31.3"],
    3: ["89.4", "135.9", "27.5", "19.9", "23702", "129.7"],
}


def cell(source, kind="markdown", **more):
    return {"cell_type": kind, "metadata": {}, "source": source, **more}


def filled(notebook, answers):
    for x in notebook["cells"]:
        if label := re.match(r"\*\*Answer (\d+)", x["source"]):
            x["source"] += f" {answers[int(label[1]) - 1]}"
    return notebook


def answered(student, **changes):
    """All right, but for changes such as q1="12". Question n is in cells 3n - 1 to 3n + 1."""
    blank = json.loads((FIRST / f"student-{student:03}.json").read_text("utf-8"))
    answers = [changes.get(f"q{n}", x) for n, x in enumerate(RIGHT[student], 1)]
    return filled(blank, answers)


def content(file):
    return file if isinstance(file, bytes) else json.dumps(file).encode()


def zipped(target, files):
    with ZipFile(target, "w", ZIP_DEFLATED) as archive:
        for name, file in files.items():
            archive.writestr(name, content(file))
    return target


class Desk:
    def __init__(self, folder):
        self.folder, self.returns, self.out = folder, folder / "in", folder / "out"

    def hand_in(self, files, folder="in"):
        for name, file in files.items():
            (self.folder / folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / folder / name).write_bytes(content(file))
        return self.folder / folder

    def hand_in_late(self, files):
        return self.hand_in(files, "late")

    def edit(self, old, new, encoding="utf-8-sig"):
        text = (self.out / "review.csv").read_text("utf-8-sig")
        assert old in text
        edited = text.replace(old, new, 1).encode(encoding, "replace")
        (self.out / "review.csv").write_bytes(edited)

    def add(self, *rows):
        with (self.out / "review.csv").open("a", encoding="utf-8") as file:
            file.writelines(f"{row}\n" for row in rows)

    def mark(self, files=None, *flags, source=None, key=KEY):
        """Returns the totals."""
        self.hand_in(files or {})
        main([str(source or self.returns), f"--key={key}", f"--out={self.out}", *flags])
        return [row["total"] for row in self.table("marks")]

    def table(self, name):
        with (self.out / f"{name}.csv").open(encoding="utf-8-sig") as file:
            return list(csv.DictReader(file))

    def page(self, student):
        return self.out / "feedback" / f"student-{student:03}.html"
