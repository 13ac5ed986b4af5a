"""A class list: Moodle's grading worksheet, Canvas's gradebook, or a column of names."""

import re
from collections.abc import Iterator
from pathlib import Path

from . import tables
from .people import NO_ONE, Person, label, plain, same_name, sender
from .scripts import Problem, Script
from .tables import Refusal

_NAME = re.compile(  # a heading, less its accents and spaces
    "(full|first|last|given|family|students?|sur|fore|vor|nach)?names?|students?"
    "|(pre)?nom(complet|defamille)?|nombre(completo)?|apellidos?|(cog)?nome|naam|navn"
)
_NUMBER = re.compile(r" *[0-9]*[1-9][0-9]*([.,][0-9]+)? *")
_NUMBERED = re.compile(r"(.*) \([0-9]+\) *")  # an assignment's heading in Canvas


def _is_header(row: list[str]) -> bool:
    """Moodle's may be in any language, so its width must do."""
    named = any(_NAME.fullmatch(plain(x)) for x in row)
    return (named or sum(map(bool, row)) > 6) and not re.search("[;\t]", row[0])


def _rows(path: Path) -> tuple[list[list[str]], str]:
    """The header, the rows that are not empty, and their separator."""
    headed = tables.sheet(path, _is_header)
    if not (sheet := headed or tables.sheet(path, any)):
        raise Refusal(f"ROSTER {path} is empty")
    header = sheet.rows.pop(0)[1] if headed else ["Name"]
    rows = [header]
    for line, row in sheet.rows:
        if len(header) == 1:  # a comma in a name needs no quotation marks here
            row = [",".join(row).rstrip(",")]
        not_a_name = not headed and re.search("[;\t@]|^[0-9]|,.*[0-9,]", row[0])
        if not_a_name or any(row[len(header) :]):
            wanted = 'each column needs a heading, with "Name" over the names'
            raise Refusal(f"{path}, line {line}: {wanted}")
        if "".join(row).strip() and row != header:
            rows.append(row + [""] * (len(header) - len(row)))
    return rows, sheet.separator


class Roster:
    """Each of its ``people`` has a row, whose cells are as they came."""

    def __init__(self, path: Path) -> None:
        self.rows, self.separator = _rows(path)
        header, *rows = self.rows
        at = {plain(x): i for i, x in enumerate(header)}
        named = [i for i, x in enumerate(header) if _NAME.fullmatch(plain(x))]
        named = [at["fullname"]] if "fullname" in at else named
        # In any language, Moodle's maximum is the last number that all rows share.
        shared = [i for i, x in enumerate(zip(*rows, strict=False)) if len(set(x)) == 1]
        shared = [i for i in shared if _NUMBER.fullmatch(rows[0][i]) and i > 3]
        self.most = at.get("maximumgrade", max(shared, default=0))
        self.grade = at.get("grade", len(header))
        ids = [re.fullmatch(r"\D+([0-9]+) *", x[at.get("identifier", 0)]) for x in rows]
        if "id" in at and any(map(_NUMBERED.fullmatch, header)):
            self.system, rows = "Canvas", [x for x in rows if x[at["id"]].strip()]
            numbers = [row[at["id"]].strip().removesuffix(".0") for row in rows]
        elif "identifier" in at or 0 < self.most < len(header) - 3 and all(ids):
            self.system, named = "Moodle", named[:1] or [1]
            self.grade = at.get("grade", self.most - 1)
            numbers = [x[1] if x else "" for x in ids]
        else:
            self.system, numbers = "", [f"{n + 1:03}" for n in range(len(rows))]
        names = [" ".join(row[i].strip() for i in named).strip() for row in rows]
        self.people = dict(zip(map(Person, names, numbers), rows, strict=True))
        if not rows or not all(names + numbers) or len(set(numbers)) < len(rows):
            raise Refusal(
                f'ROSTER {path} must list each person once, under the heading "Name", '
                "or be Moodle's grading worksheet or Canvas's gradebook"
            )

    def choose(self, column: str) -> None:
        """Find the column for the grades, and the most that can be given."""
        header, limits = self.rows[:2]
        if self.system == "Canvas":
            titles = [x for x in map(_NUMBERED.fullmatch, header) if x]
            found = [
                x for x in titles if plain(column) in ("", *map(plain, x.group(0, 1)))
            ]
            if len(found) != 1:
                known = ", ".join(x[0] for x in titles)
                raise Refusal(f"COLUMN must name one of {known}")
            self.grade = self.most = header.index(found[0][0])
            first = self.rows.index(next(iter(self.people.values())))
            limits = self.rows[first - 1]  # "Points Possible"
        self.maximum = most = limits[self.most] if self.system else ""
        if self.system and not _NUMBER.fullmatch(most):
            raise Refusal(f"ROSTER must give this assignment's maximum, not {most!r}")

    def whose(self, file: str, name: str = "", given: Person = NO_ONE) -> Person | None:
        """By the number in its path, or else by a name: there, in it, or in the key."""
        sent, parts = sender(file, self.system), re.split(r"[/\\]|\.\w+", file)
        for person in [] if sent else self.people:
            if f"/{self.place(person)}" in f"/{file}":  # as it was handed out
                return person
        for clue in [sent.name] if sent else [*parts, name, given.name]:
            found = [x for x in self.people if same_name(x.name, clue)]
            if sent and self.system:
                found = [x for x in found or self.people if x.number == sent.number]
            if len(found) > 1:
                return given if given in found else sent
            if found:
                return found[0]
        return sent

    def place(self, person: Person, file: str = "") -> str:
        """How a file's name must begin, for the system to pass it to this person."""
        if found := label(file, self.system):
            return found[0]
        name = re.sub(r'[_/\\:*?"<>|\x00-\x1f]', " ", person.name).strip(". ")
        plugin = "_assignsubmission_file" if self.system == "Moodle" else ""
        return f"{name}_{person.number}{plugin}/"

    def graded(
        self, scripts: list[Script], found: list[Script], problems: list[Problem]
    ) -> Iterator[Problem]:
        """Fill in the grades, and give the reason for each that stays blank."""
        if not any(x.person in self.people for x in found + scripts):
            raise Refusal("No one in ROSTER handed in this work. Is it the right list?")
        if self.grade == len(self.rows[0]):
            for row in self.rows:
                row.append("Grade" if row is self.rows[0] else "")
        why = {self.whose(x.file): x.words for x in problems if x.file}
        said = {x.student: x.words for x in problems if not x.file}
        why |= {x.person: said.get(x.student, "") for x in found}
        for person, row in self.people.items():
            theirs = [x for x in scripts if x.person == person]
            reason = why.get(person, "Nothing came.")
            if len(theirs) > 1:
                reason = "They handed in more than one paper."
            elif theirs and theirs[0].undecided:
                reason = "An answer awaits your mark."
            elif theirs:
                share = theirs[0].total / len(theirs[0].marks)
                most = float(self.maximum.replace(",", ".") or len(theirs[0].marks))
                point = "," if "," in self.maximum else "."
                row[self.grade] = f"{share * most:.2f}".replace(".", point)
                continue
            yield Problem(None, f"No grade for {person}. {reason}")
        for x in scripts:
            if x.person not in self.people:
                whose = f"the work of student {x.student} in {x.file or 'no file'}"
                yield Problem(x.student, f"The roster has no one person for {whose}.")
