"""The folder of marks: what earlier runs left in it, and what this one writes."""

from collections.abc import Iterator, Sequence
from functools import partial
from io import BytesIO
from itertools import count
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO
from zipfile import ZipFile

from ..outputs import NUMBERED, Content, Outputs, pack
from ..questions import pages
from . import notebook, tables
from .key import Key
from .returns import File
from .roster import Roster
from .scripts import Script
from .tables import Refusal


def _member(path: Path) -> IO[bytes]:
    with ZipFile(path) as archive:
        return archive.open(archive.infolist()[0])


def _marks(key: Key, scripts: list[Script]) -> Iterator[Sequence[object]]:
    """A blank is not a nought: it is work that is missing, or still to be decided."""
    numbers = sorted({number for paper in key.values() for number in paper})
    more = ["handed_in_by"] if any(x.person for x in scripts) else []
    header = ["student", "name", "total", "undecided", *(f"q{x}" for x in numbers)]
    yield (header := [*header, "file", *more])
    rows: dict[int, list[object]] = {x: [None] * len(header) for x in key}
    for x in scripts:
        marks = map({y.row.number: y.mark for y in x.marks}.get, numbers)
        rows[x.student] = [x.name, x.total, x.undecided, *marks, x.file, x.person]
    yield from ([student, *row][: len(header)] for student, row in rows.items())


class Folder(Outputs):
    """It keeps a copy of each notebook, so that a late one can be marked alone."""

    def __init__(self, out: Path) -> None:
        each = f"feedback/{NUMBERED}.html", f"scripts/{NUMBERED}.zip"
        whole = "marks.csv", "upload.csv", "feedback.zip"
        super().__init__(out, *whole, *each, record=".marked")

    def copies(self) -> Iterator[File]:
        """Each is in a zip, which keeps the path that it came under."""
        for path in sorted(self.folder.glob(f"scripts/{NUMBERED}.zip")):
            with ZipFile(path) as archive:
                (x,) = archive.infolist()
            yield File(x.filename, x.file_size, partial(_member, path))

    def check(self, key: Key, scripts: list[Script]) -> None:
        """Refuse to blank marks that the copies cannot give again."""
        path, marked = self.folder / "marks.csv", {str(x.student) for x in scripts}
        copied = (self.folder / "scripts").exists()
        for where, row in (
            tables.read(path, ["student", "total"]) if path.exists() else []
        ):
            if row["total"] and row["student"] not in marked and not copied:
                raise Refusal(
                    f"{where}: this mark would be lost. Put the whole class's work in "
                    "FOLDER, or give another OUT. Nothing has been changed"
                )
            asked = {f"q{x}" for x in key.get(int(row["student"]), ())}
            if row["total"] and not set() < asked <= set(row):
                raise Refusal(
                    f"{path} is for another key. Check KEY, or give another OUT"
                )

    def _before(self) -> Iterator[tuple[str, Content]]:
        """The lecturer's own review.csv as it stood, and marks that have no copies."""
        review, marks = self.folder / "review.csv", self.folder / "marks.csv"
        kept = [review] if review.exists() and not self.is_ours(review) else []
        kept += [marks] if marks.exists() and not any(self.copies()) else []
        for path in kept:
            names = (f"earlier/{path.stem}-{n}.csv" for n in count(1))
            yield (
                next(x for x in names if not (self.folder / x).exists()),
                path.read_bytes(),
            )

    def files(
        self,
        key: Key,
        scripts: list[Script],
        copies: dict[int, File],
        roster: Roster | None,
    ) -> Iterator[tuple[str, Content]]:
        """Each notebook is read again for its page, so that only one is held at a time."""
        yield from self._before()
        yield (
            "marks.csv",
            tables.written(map(tables.cell, x) for x in _marks(key, scripts)),
        )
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
            yield from [("feedback.zip", feedback)] if roster else []
