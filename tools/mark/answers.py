"""Mark one answer, or leave it to the lecturer."""

import hashlib
import re
from dataclasses import dataclass, replace
from functools import partial

from ..questions import typed, verdicts, wording
from .key import Row
from .notebook import Part

LONGEST_KEPT = 1000  # characters, of an answer
_REFERRED = "Your lecturer will look at this answer."


@dataclass(frozen=True)
class Mark:
    row: Row
    typed: str
    mark: float | None  # None until the lecturer decides
    words: str  # for the student
    note: str = ""  # for the lecturer
    decided: bool = False  # by the lecturer
    ref: str = (
        ""  # stands for the question, its numbers, and the very text that was judged
    )

    @property
    def kind(self) -> str:
        return "open" if self.mark is None else "right" if self.mark == 1 else "wrong"


def _plain(number: float) -> str:
    return wording.signed(f"{number:.15g}")


def _holds(text: str, value: float, tolerance: float) -> bool:
    """Whether any number in a text is this one."""
    found = re.findall(r"([-\u2212]?)([0-9]+(?:[.,][0-9]+)*)", text)
    numbers = [
        -x if sign else x for sign, digits in found for x in typed.digits(digits)
    ]
    return any(verdicts.within(x, value, tolerance) for x in numbers)


def _in_working(row: Row, part: Part) -> bool:
    texts = [x.text for x in part.working if x.kind != "picture"]
    return _holds("\n".join(texts), row.answer, row.tolerance)


def _lines(texts: list[str]) -> list[str]:
    lines = (line.strip() for text in texts for line in text.splitlines())
    return list(dict.fromkeys(x for x in lines if x.strip("*_$` ")))


def _unanswered(row: Row, part: Part) -> Mark:
    """Nought, unless the answer may be somewhere else."""
    made = partial(Mark, row, "")
    notes = _lines([x.text for x in part.working if x.kind == "text"])
    if beside := [x for x in notes if typed.readings(x, row.question.unit)]:
        note = "This is under the question, but not on its Answer line."
        found = _judged(row, replace(part, answers=beside))
        if found.mark == 1:
            return replace(found, note=note)
        return replace(found, mark=None, words=_REFERRED, note=note)
    if not part.answers:
        return made(None, _REFERRED, "The Answer line is missing.")
    if _in_working(row, part):
        return made(None, _REFERRED, "No answer is given, but it is in the working.")
    if any(x.kind == "picture" for x in part.working):
        return made(None, _REFERRED, "No answer is given, but there is a picture.")
    note = "No answer is given, though there is working." if part.working else ""
    return made(0, "You gave no answer.", note)


def _judged(row: Row, part: Part) -> Mark:
    unit, lines = row.question.unit, _lines(part.answers)
    if not lines:
        return _unanswered(row, part)
    whole = "\n".join(lines)
    made = partial(Mark, row, whole[:LONGEST_KEPT])
    # Lines of plain words may stand beside the answer, but a second number may not.
    read = [typed.readings(x, unit) for x in lines if re.search("[0-9]", x)]
    if not read or not all(read):
        return made(None, _REFERRED, f"This cannot be read as one number of {unit}.")
    known = row.known
    number, verdict = verdicts.judge(read[0], known)
    if any(verdicts.judge(x, known)[1].right != verdict.right for x in read[1:]):
        return made(None, _REFERRED, "There is more than one answer.")
    if not verdict.right:
        if part.posed and not row.posed_by(part.posed):
            return made(None, _REFERRED, "The question's numbers are not the key's.")
        # Where no answer can be negative, a dash may be only punctuation, as in ":-".
        unsigned = whole if row.question.signed else whole.replace("-", " ")
        if _holds(unsigned, row.answer, row.tolerance):
            note = f"This reads as {_plain(number)}, but holds the right number too."
            return made(None, _REFERRED, note)
        if row.altered and verdicts.within(number, row.variant.answer, row.tolerance):
            return made(
                None, _REFERRED, "This fits the data, but not the key's answer."
            )
    note = ""
    if not verdict.right and _in_working(row, part):
        note = "The answer is wrong, but the right number is in the working."
    elif len(read[0]) > 1 and not verdict.right:
        either = " or ".join(map(_plain, read[0]))
        note = f"This could be {either}, and neither is right."
    elif row.tolerance == row.question.tolerance and not row.altered:
        if verdict.right != verdicts.within(number, row.answer, row.variant.tolerance):
            note = f"A new key would have the tolerance {row.variant.tolerance:g}."
    return made(int(verdict.right), f"{_plain(number)} {verdict.words}", note)


def ref(*judged: object) -> str:
    """It begins with a letter, so that a spreadsheet leaves it alone."""
    return "r" + hashlib.sha256(ascii(judged).encode()).hexdigest()[:10]


def mark(row: Row, part: Part) -> Mark:
    text = _lines(part.answers) or [x.text for x in part.working]
    return replace(
        _judged(row, part), ref=ref(row.question.name, row.variant.shown, text)
    )
