"""The folder of marks: what earlier runs left in it, and what this one writes."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from itertools import count
from pathlib import Path
from tempfile import TemporaryFile
from zipfile import ZipFile

from ..outputs import NUMBERED, Content, Outputs, pack
from ..questions import pages
from . import notebook, tables
from .key import Key
from .returns import File
from .roster import Roster
from .scripts import Script
from .tables import Refusal

ANOTHER_KEY = "holds marks for another key. Check KEY, or give another OUT"


def _copy(path: Path) -> File:
    """It is in a zip, which keeps the path that it came under."""
    with ZipFile(path) as archive:
        (x,) = archive.infolist()
    return File(x.filename, x.file_size, lambda: ZipFile(path).open(x))


def _marks(key: Key, scripts: list[Script]) -> Iterator[Sequence[object]]:
    """A blank is not a nought: it is work that is missing, or still to be decided."""
    numbers = sorted({number for paper in key.values() for number in paper})
    header = ["student", "name", "total", "undecided", *(f"q{x}" for x in numbers)]
    header += ["file", "handed_in_by"] if any(x.person for x in scripts) else ["file"]
    rows: dict[int, list[object]] = {x: [None] * len(header) for x in key}
    for x in scripts:
        marks = map({y.row.number: y.mark for y in x.marks}.get, numbers)
        rows[x.student] = [x.name, x.total, x.undecided, *marks, x.file, x.person]
    yield header
    yield from ([student, *row][: len(header)] for student, row in rows.items())


class Folder(Outputs):
    """It keeps a copy of each notebook, so that a late one can be marked alone."""

    def __init__(self, out: Path) -> None:
        each = f"feedback/{NUMBERED}.html", f"scripts/{NUMBERED}.zip"
        whole = "marks.csv", "upload.csv", "feedback.zip"
        super().__init__(out, *whole, *each, record=".marked")
        self.marks, self.review = out / "marks.csv", out / "review.csv"
        self.copies = {int(x.stem[-3:]): _copy(x) for x in sorted(out.glob(each[1]))}

    def check(self, key: Key, scripts: list[Script]) -> None:
        """Refuse to blank marks that the copies cannot give again."""
        marked = {x.student for x in scripts}
        has_copies = (self.folder / "scripts").exists()
        rows = tables.read(self.marks, ["total"]) if self.marks.exists() else []
        for where, row in (x for x in rows if x[1]["total"]):
            student = int(row["student"])
            if student not in key or any(f"q{n}" not in row for n in key[student]):
                raise Refusal(f"{self.marks} {ANOTHER_KEY}")
            if student not in marked and not has_copies:
                raise Refusal(
                    f"{where}: this mark would be lost. Put the whole class's work in "
                    "FOLDER, or give another OUT. Nothing has been changed"
                )

    def _before(self) -> Iterator[tuple[str, Content]]:
        """The lecturer's own review.csv as it stood, and marks that have no copies."""
        for path in filter(Path.exists, (self.review, self.marks)):
            if not self.is_ours(path) or path == self.marks and not self.copies:
                names = (f"earlier/{path.stem}-{n}.csv" for n in count(1))
                free = next(x for x in names if not (self.folder / x).exists())
                yield free, path.read_bytes()

    def files(
        self, key: Key, scripts: list[Script], kept: list[Script], roster: Roster | None
    ) -> Iterator[tuple[str, Content]]:
        """Each notebook is read again for its page, so that only one is held at a time."""
        yield from self._before()
        table = (map(tables.cell, row) for row in _marks(key, scripts))
        yield "marks.csv", tables.written(table)
        copies = {x.student: x.source for x in kept + scripts if x.source}
        for student, file in copies.items():
            with ZipFile(copy := BytesIO(), "w") as archive:
                pack(archive, file.name, file.read())
            yield f"scripts/student-{student:03}.zip", copy.getvalue()
        with TemporaryFile() as feedback:
            with ZipFile(feedback, "w") as archive:
                for x in scripts:
                    parts = notebook.read(x.source).parts if x.source else {}
                    page = pages.render("feedback.html", script=x, parts=parts)
                    content = page.encode(errors="replace")
                    yield f"feedback/student-{x.student:03}.html", content
                    if roster and x.person in roster.people:
                        name = f"feedback-{x.student:03}.html"
                        pack(archive, roster.place(x.person, x.file) + name, content)
            if roster:
                yield "feedback.zip", feedback
                yield "upload.csv", tables.written(roster.rows, roster.separator)
