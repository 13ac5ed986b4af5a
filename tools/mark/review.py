"""``review.csv``: what the lecturer should look at, and all that they write in reply."""

import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from ..questions import typed, verdicts
from . import tables
from .answers import Mark
from .key import Key
from .scripts import Problem, Script
from .tables import Refusal

COLUMNS = "student", "question", "your_mark", "typed", "answer", "problem", "file"
_OURS = re.compile("Needs your mark|Marked [0-9]|Kept")
_UNUSED = "Kept, but not used: it was given for other work, or with another key."

Cells = dict[str, str]


def _quoted(typed: str) -> str:
    return tables.cell(f"“{typed[:200]}”")


def _fits(row: Cells, mark: Mark) -> bool:
    """Whether a row is about this very answer. One that was added by hand is."""
    if row["ref"] or not row["typed"]:
        return row["ref"] in ("", mark.ref)
    # An earlier release wrote no ref. A spreadsheet may spoil what is not ASCII.
    pattern = re.sub(r"[^ -~]", r"[^ 0-9A-Za-z]", re.escape(_quoted(mark.typed)))
    answers = typed.readings(row["answer"], "dollars") or [mark.row.answer]
    same = any(verdicts.within(x, mark.row.answer, mark.row.tolerance) for x in answers)
    return same and bool(re.fullmatch(pattern, row["typed"]))


def _tidied(where: str, row: Cells) -> Cells:
    """Words that the lecturer put in our columns move to ``comment``."""
    if _OURS.match(row["problem"]):
        return row
    by_hand = not row["ref"] and not row["typed"].startswith("“")
    if by_hand and row["your_mark"].isdigit() and row["typed"].isdigit():
        raise Refusal(f"{where}: write your_mark with a point, as in 0.5")
    moved = ["typed", "answer"] if by_hand else []
    moved += ["problem", "comment"] if row["question"] else ["comment"]
    words = " ".join(filter(None, map(row.get, moved)))
    return row | dict.fromkeys(moved, "") | {"comment": words}


def _place(where: str, row: Cells, key: Key) -> tuple[int, int]:
    """The student and the question, which is 0 for the total of a paper."""
    if not row["your_mark"] and not (row["student"].isdigit() and row["question"]):
        return 0, 0
    student = tables.whole(where, row, "student")
    number = tables.whole(where, row, "question") if row["question"] else 0
    if student not in key or number not in (0, *key[student]):
        missing = f"question {number or 1} for student {student}"
        raise Refusal(f"{where}: the key has no {missing}")
    if row["your_mark"]:
        mark = tables.numbers(where, row, "your_mark")[0]
        most = 1 if number else len(key[student])
        if not 0 <= mark <= most:
            raise Refusal(f"{where}: your_mark must be from 0 to {most}, not {mark:g}")
        row["your_mark"] = tables.cell(mark)
    return student, number


class Review:
    """The rows in which the lecturer has written. Each is used once, or else kept."""

    def __init__(self, path: Path, key: Key) -> None:
        self.header = dict.fromkeys([*COLUMNS, "comment", "ref"], "")
        self.theirs: dict[tuple[int, int], list[tuple[str, Cells]]] = defaultdict(list)
        self.used: list[Cells] = []
        records = tables.read(path, COLUMNS, "comment", "ref") if path.exists() else []
        for where, record in records:
            self.header |= dict.fromkeys(record, "")
            row = _tidied(where, self.header | record)
            own = [x for name, x in row.items() if name not in (*COLUMNS, "ref")]
            if row["your_mark"] or any(own) or not row["problem"]:
                self.theirs[_place(where, row, key)].append((where, row))

    def _take(self, place: tuple[int, int], mark: Mark) -> Cells:
        """What the lecturer has written of one answer, as one row."""
        found = [x for x in self.theirs[place] if _fits(x[1], mark)]
        marks = {row["your_mark"]: where for where, row in found if row["your_mark"]}
        if len(marks) > 1:
            lines = " and ".join(marks.values())
            raise Refusal(f"{lines} give different marks for one answer. Keep one")
        self.theirs[place] = [x for x in self.theirs[place] if x not in found]
        cells = {x: dict.fromkeys(row.get(x) for _, row in found) for x in self.header}
        return {name: "; ".join(filter(None, x)) for name, x in cells.items()}

    def _decided(self, script: Script, mark: Mark) -> Mark:
        place = script.student, mark.row.number
        row = self._take(place, mark)
        for given in filter(None, (x["your_mark"] for _, x in self.theirs[place])):
            changed = f"The answer has changed since you gave it {given}."
            mark = replace(mark, note=f"{changed} {mark.note}")
        if row["your_mark"]:
            words = "" if mark.mark is None else f"{mark.words} "
            words += "Your lecturer gave this mark."
            number = float(row["your_mark"])
            mark = replace(mark, mark=number, words=words, decided=True)
        if mark.note or any(row.values()):
            state = "Needs your mark" if mark.mark is None else f"Marked {mark.mark:g}"
            about = _quoted(mark.typed), mark.row.answer, f"{state}. {mark.note}"
            ours = *place, row["your_mark"] and mark.mark, *about, script.file
            cells = dict(zip(COLUMNS, map(tables.cell, ours), strict=True))
            self.used.append(row | cells | {"ref": mark.ref})
        return mark

    def applied(self, script: Script) -> Script | None:
        """With the lecturer's marks. Work that has no notebook needs at least one."""
        if not script.source:
            first, numbers = script.marks[0], [x.row.number for x in script.marks]
            rows = [x for n in (0, *numbers) for _, x in self.theirs[script.student, n]]
            rows = [x for x in rows if x["your_mark"] and _fits(x, first)]
            if not rows:
                return None
            script = replace(script, file=max(x["file"] for x in rows).lstrip("'"))
            if not any(x["question"] for x in rows):
                row = self._take((script.student, 0), first)
                self.used.append(row | {"problem": "Marked by eye.", "ref": first.ref})
                return replace(script, by_eye=float(row["your_mark"]))
        return replace(script, marks=[self._decided(script, x) for x in script.marks])

    def unused(self) -> list[Cells]:
        left = [row for rows in self.theirs.values() for _, row in rows]
        return [x | {"problem": _UNUSED} if x["your_mark"] else x for x in left]

    def written(self, problems: list[Problem]) -> bytes:
        """The files first, then the answers that need a mark, then those that have one."""
        said = {x["problem"] for x in self.unused()}
        names = "student", "problem", "file"
        rows = [dict(zip(names, map(tables.cell, x), strict=True)) for x in problems]
        rows = [x for x in rows if x["problem"] not in said]
        rows += sorted(self.used, key=lambda x: x["problem"].startswith("Marked"))
        table = ((self.header | row).values() for row in rows + self.unused())
        return tables.written([self.header, *table])
