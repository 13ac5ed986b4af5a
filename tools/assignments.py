"""Write a notebook of questions for each student, and a private key and solutions."""

import csv
import io
import json
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from tqdm import tqdm

from .notebooks import book, stored
from .notebooks.cells import first_cell, new_cell
from .outputs import NUMBERED, Outputs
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
this notebook, and hand in the `.ipynb` file.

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


def solutions(student: int, paper: Paper) -> str:
    return pages.render("solutions.html", student=student, paper=paper)


def key(papers: Sequence[Paper]) -> str:
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    table.writerow("student question name answer tolerance unit data".split())
    for student, paper in enumerate(papers, 1):
        for number, (question, variant) in enumerate(paper, 1):
            answer = f"{variant.answer:.{question.decimals + 2}f}"
            marking = answer, f"{variant.tolerance:g}", question.unit
            data = " ".join(f"{name}={x}" for name, x in variant.shown.items())
            table.writerow([student, number, question.name, *marking, data])
    return text.getvalue()


def write(folder: Path, count: int, seed: str, names: Sequence[str]) -> None:
    outputs = Outputs(
        folder, "key.csv", f"students/{NUMBERED}.ipynb", f"solutions/{NUMBERED}.html"
    )
    drawn = papers(count, seed, names)
    files = {"key.csv": key(drawn)}
    for student, paper in enumerate(drawn, 1):
        files[f"students/student-{student:03}.ipynb"] = notebook(student, paper)
        files[f"solutions/student-{student:03}.html"] = solutions(student, paper)
    outputs.replace(files.items(), secret=lambda x: x.parent.name != "students")


def main(argv: Sequence[str] | None = None) -> None:
    with settings.command("assignments", __doc__, argv, count="how many") as given:
        count = settings.count("COUNT", "students", given.count, MOST_STUDENTS)
        write(FOLDER, count, given.seed, settings.chosen(given, "by hand", "computer"))
    print(f"Hand out one notebook to each student from {FOLDER / 'students'}")
    print(f"Keep to yourself the seed, and {FOLDER / 'key.csv'}")
    print(f"Each student's worked solutions are in {FOLDER / 'solutions'}")


if __name__ == "__main__":
    main()
