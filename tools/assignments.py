"""Write a notebook of questions for each student, and a private key and solutions."""

import json
from collections.abc import Iterator, Sequence
from io import BytesIO
from itertools import islice
from pathlib import Path
from zipfile import ZipFile

from tqdm import tqdm

from .mark import tables
from .mark.people import Person
from .mark.roster import Roster
from .notebooks import book, stored
from .notebooks.cells import first_cell, new_cell
from .outputs import NUMBERED, Outputs, pack
from .questions import pages, settings, to_set, wording
from .questions.question import Question
from .questions.variants import MOST_STUDENTS, Variant, private

FOLDER = book.ROOT / "_build" / "assignments"

Paper = list[tuple[Question, Variant]]

_OPENING = """\
# Assignment {student:03}

For *{title}*. Your numbers are your own, so your answers will differ from your \
classmates'.

Show your work in the cell under each question, and round only at the end. Then \
double-click the line that says **Answer**, and type your number at the end of it. Save \
this notebook, and hand in the `.ipynb` file. With no Jupyter, run any chapter in your \
browser from the book's site, and use *Open a file* and *Save a copy*.

**Name:**"""


def papers(count: int, seed: str, names: Sequence[str]) -> list[Paper]:
    """Each student's questions. No one's numbers depend on the count or the names."""
    columns = [
        [(question, variant) for variant in islice(private(question, seed), count)]
        for question in tqdm(to_set(names), unit="question", disable=None, leave=False)
    ]
    return [list(row) for row in zip(*columns, strict=True)]


def notebook(student: int, paper: Paper) -> str:
    config = book.settings("_config.yml")
    cells = [
        new_cell("markdown", _OPENING.format(student=student, title=config["title"])),
        first_cell(config["repository"]["url"], config["repository"]["branch"]),
    ]
    for number, (question, variant) in enumerate(paper, 1):
        heading = f"## Question {number}. {question.title}"
        source = f"*From the chapter “{book.title(question.chapter)}”.*"
        story, ask = wording.story(question, variant), wording.ask(question)
        cells += [
            new_cell("markdown", f"{heading}\n\n{source}\n\n{story}\n\n{ask}"),
            new_cell("code", f"# Your work on question {number}\n"),
            new_cell("markdown", f"**Answer {number}** ({question.unit}):"),
        ]
    whole = stored.notebook(cells)
    return json.dumps(whole, ensure_ascii=False, indent=1, sort_keys=True) + "\n"


def _key(papers: Sequence[Paper], people: Sequence[Person]) -> Iterator[list[str]]:
    header = "student question name answer tolerance unit data".split()
    yield header + (["person", "id"] if people else [])
    for student, paper in enumerate(papers, 1):
        person = [tables.cell(x) for x in people[student - 1]] if people else []
        for number, (question, variant) in enumerate(paper, 1):
            answer = f"{variant.answer:.{question.decimals + 2}f}"
            marking = answer, f"{variant.tolerance:g}", question.unit
            data = " ".join(f"{name}={x}" for name, x in variant.shown.items())
            yield [str(student), str(number), question.name, *marking, data, *person]


def _files(
    drawn: list[Paper], roster: Roster | None
) -> Iterator[tuple[str, str | bytes]]:
    people = list(roster.people) if roster else []
    yield "key.csv", tables.written(_key(drawn, people))
    with ZipFile(to_hand_out := BytesIO(), "w") as archive:
        for student, paper in enumerate(drawn, 1):
            name, text = f"student-{student:03}", notebook(student, paper)
            yield f"students/{name}.ipynb", text
            page = pages.render("solutions.html", student=student, paper=paper)
            yield f"solutions/{name}.html", page
            if roster:
                pack(archive, f"{roster.place(people[student - 1])}{name}.ipynb", text)
    if roster:
        yield "papers.zip", to_hand_out.getvalue()


def write(
    folder: Path,
    count: int,
    seed: str,
    names: Sequence[str],
    roster: Roster | None = None,
) -> None:
    each = f"students/{NUMBERED}.ipynb", f"solutions/{NUMBERED}.html"
    outputs = Outputs(folder, "key.csv", "papers.zip", *each)
    files = _files(papers(count, seed, names), roster)
    outputs.replace(files, secret=lambda x: x.parent.name != "students")


def main(argv: Sequence[str] | None = None) -> None:
    about = {"count": "the number of students", "roster": "a class list, as a CSV file"}
    with settings.command("assignments", __doc__, argv, **about) as given:
        roster = Roster(Path(given.roster).expanduser()) if given.roster else None
        size = str(len(roster.people)) if roster else given.count
        count = settings.count("COUNT", "students", size, MOST_STUDENTS)
        if given.count not in ("", size):
            raise settings.BadSetting(
                f"COUNT must be left out, since ROSTER has {size}"
            )
        names = settings.chosen(given, "by hand", "computer")
        write(FOLDER, count, given.seed, names, roster)
    print(
        f"Hand out {count} papers from {FOLDER / ('papers.zip' if roster else 'students')}"
    )
    print(f"Keep to yourself the seed, and {FOLDER / 'key.csv'}")
    print(f"Each student's worked solutions are in {FOLDER / 'solutions'}")


if __name__ == "__main__":
    main()
