"""Find whose each notebook is, and mark one for each student."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from tqdm import tqdm

from . import answers, notebook
from .answers import Mark
from .key import Key, Row
from .notebook import Notebook, Part
from .people import Person, same_name
from .returns import File, Unreadable

# From a file's path, the name typed in it, and the person in the key.
Whose = Callable[[str, str, Person], Person | None]


class Problem(NamedTuple):
    student: int | None
    words: str
    file: str = ""


@dataclass(frozen=True)
class Script:
    """One student's marked work. With no ``source``, it is marked by eye."""

    student: int
    marks: list[Mark]
    name: str = ""
    file: str = ""
    source: File | None = None
    person: Person | None = None
    untouched: bool = False
    by_eye: float | None = None  # a total that was given with no mark for each question

    @property
    def author(self) -> object:
        return self.person or self.name.casefold()

    @property
    def total(self) -> float:
        return self.by_eye or sum(x.mark or 0 for x in self.marks)

    @property
    def undecided(self) -> int:
        return sum(x.mark is None for x in self.marks) if self.by_eye is None else 0


def by_eye(student: int, rows: Iterable[Row]) -> Script:
    """For work that came as no notebook."""
    rows = list(rows)
    words = "Your lecturer will look at this answer.", "There is no notebook."
    ref = answers.ref(rows[0].variant.shown)
    return Script(student, [Mark(x, "", None, *words, ref=ref) for x in rows])


def _owner(returned: Notebook, key: Key) -> int:
    """The numbers in the questions say whose it is, since a title can be retyped."""
    posed = {number: x.posed for number, x in returned.parts.items() if x.posed}

    def fits(student: int) -> bool:
        rows = key[student]
        shared = [number for number in posed if number in rows]
        spare = (len(shared) - 1) // 2  # most must fit
        for number in shared:
            spare -= not rows[number].posed_by(posed[number])
            if spare < 0:
                break
        return spare >= 0

    if returned.student in key and (not posed or fits(returned.student)):
        return returned.student
    if len(fitting := list(filter(fits, key))) == 1:
        return fitting[0]
    if returned.student in key:
        raise Unreadable(
            f"has other numbers than the key has for student {returned.student}. The key "
            "is from another seed, or for other chapters"
        )
    if returned.student is None:
        raise Unreadable(
            "has no student's number, and its questions are not in the key"
        )
    raise Unreadable(f"is for student {returned.student}, who is not in the key")


def _doubts(returned: Notebook, script: Script, given: Person) -> Iterator[str]:
    if returned.student not in (script.student, None):
        yield (
            f"is called assignment {returned.student}, but has student "
            f"{script.student}'s numbers, and is marked as theirs"
        )
    if given.name and script.person and not same_name(given.name, script.person.name):
        yield f"is the paper of {given}, but came from {script.person}, whose mark it is"
    if not any(x.posed for x in returned.parts.values()):
        yield "has lost its questions, so they were not compared with the key"
    if extra := sorted(set(returned.parts) - {x.row.number for x in script.marks}):
        yield f"has questions that the key lacks: {', '.join(map(str, extra))}"


def _marked(file: File, key: Key, whose: Whose) -> tuple[Script, list[str]]:
    returned = notebook.read(file)
    student = _owner(returned, key)
    parts = [(x, returned.parts.get(n, Part())) for n, x in key[student].items()]
    marks, given = [answers.mark(*x) for x in parts], parts[0][0].given
    person = whose(file.name, returned.name, given)
    untouched = not any(x.working or "".join(x.answers) for _, x in parts)
    script = Script(student, marks, returned.name, file.name, file, person, untouched)
    return script, list(_doubts(returned, script, given))


def mark_all(
    files: Iterable[File], key: Key, whose: Whose
) -> tuple[list[Script], list[Problem]]:
    scripts, problems = [], []
    for file in tqdm(files, "marking", unit="file", disable=None, leave=False):
        try:
            script, doubts = _marked(file, key, whose)
        except (Unreadable, MemoryError) as error:
            why = str(error) or "is too large for the memory"
            problems.append(Problem(None, f"{file.name} {why}.", file.name))
        else:
            scripts.append(script)
            problems += [Problem(script.student, f"{file.name} {x}.") for x in doubts]
    return scripts, problems


def _choose(student: int, scripts: list[Script]) -> tuple[Script | None, str]:
    """One script, unless it matters which; and what to tell the lecturer."""
    if not scripts:
        return None, f"Student {student} has no notebook that could be marked."
    worked = [x for x in scripts if not x.untouched] or scripts
    first = worked[0]
    if len(scripts) == 1:
        return first, f"{first.file} has no answers or working." * first.untouched
    files = ", ".join(f"{x.file} (total {x.total:g})" for x in scripts)
    several = f"Student {student} has {len(scripts)} files: {files}."
    if len({x.author for x in scripts if x.author}) > 1:
        return None, f"{several} Two people handed in this paper, so neither is marked."
    if len({tuple((x.typed, x.mark) for x in script.marks) for script in worked}) > 1:
        return None, f"{several} Their answers differ. Keep one, and mark again."
    same = f"No other has different answers, so {first.file} is marked."
    return first, f"{several} {same}"


def choose_all(found: list[Script], key: Key) -> tuple[list[Script], list[Problem]]:
    """A script for every student, even if it has no notebook."""
    scripts, problems = [], []
    for student, rows in key.items():
        theirs = [x for x in found if x.student == student]
        script, words = _choose(student, theirs)
        scripts.append(script or by_eye(student, rows.values()))
        problems += [Problem(student, words)] if words else []
        problems += [
            Problem(
                student,
                f"For student {student}, question {x.number} is marked by the key's "
                f"{x.answer:.10g}, though its data give {x.variant.answer:.7g}.",
            )
            for x in rows.values()
            if x.altered
        ]
    return scripts, problems


def standing(earlier: list[Script], found: list[Script]) -> list[Script]:
    """The earlier scripts that no new one replaces. No one replaces another's."""
    people = {x.person for x in found} - {None}
    new = {x.student: x for x in found}

    def stands(x: Script) -> bool:
        if not (y := new.get(x.student)):
            return True
        return x.file != y.file and len({x.author, y.author} - {""}) == 2

    return [x for x in earlier if x.person not in people and stands(x)]
