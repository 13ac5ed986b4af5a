"""Read the key, and work each of its questions again for the feedback."""

import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

from tqdm import tqdm

from ..questions import NAMED, verdicts
from ..questions.question import PLACE, Question, Unsuitable
from ..questions.variants import Variant, work
from . import tables
from .people import Person
from .tables import Refusal

COLUMNS = "student", "question", "name", "answer", "tolerance", "data"
_AGAIN = "Use the key as it was written, or write it again from the seed"


@dataclass(frozen=True)
class Row:
    """One student's question. The key's own answer and tolerance decide the mark."""

    number: int
    question: Question
    variant: Variant
    answer: float
    tolerance: float
    given: Person  # to whom; blank if the class was set with no roster

    @property
    def altered(self) -> bool:
        """Whether the key's answer is not the one that its data give."""
        return not verdicts.within(
            self.answer, self.variant.answer, self.question.tolerance
        )

    @property
    def known(self) -> list[verdicts.Verdict]:
        variant = replace(self.variant, answer=self.answer, tolerance=self.tolerance)
        return verdicts.known(self.question, variant)

    def posed_by(self, numbers: list[float]) -> bool:
        """Whether the numbers of a question's text include these data, in order."""
        rest, names = iter(numbers), PLACE.findall(self.question.story)
        return all(abs(self.variant.data[name]) in rest for name in names)


Key = dict[int, dict[int, Row]]  # by student, and then by the question's number


def _data(where: str, question: Question, cell: str) -> dict[str, float]:
    pairs = re.findall(r"(\w+)=(-?[0-9]+(?:[.,][0-9]+)?(?:e-[0-9]+)?)(?!\S)", cell)
    data = {name: float(number.replace(",", ".")) for name, number in pairs}
    for name, (low, high, step) in question.ranges.items():
        if not low <= data.get(name, math.nan) <= high:
            raise Refusal(
                f"{where}: data must give {name} from {low} to {high}. {_AGAIN}"
            )
        if isinstance(low + step, int) and data[name].is_integer():
            data[name] = int(data[name])
    return {name: data[name] for name in question.ranges}


def _meant(where: str, record: dict[str, str], column: str, usual: float) -> float:
    """A spreadsheet's 79.105 may have a decimal point or grouped thousands."""
    found = tables.numbers(where, record, column)
    nearest = min(found, key=lambda x: abs(x - usual))
    if len(found) > 1 and not math.isclose(nearest, usual, rel_tol=0.5):
        raise Refusal(
            f"{where}: the {column} {record[column]} could be {found[0]:g} or "
            f"{found[1]:g}. Write it with one more decimal place, or with no separator"
        )
    return nearest


def _row(where: str, record: dict[str, str]) -> Row:
    number = tables.whole(where, record, "question")
    if not isinstance(question := NAMED.get(record["name"].lower()), Question):
        raise Refusal(
            f"{where}: the bank has no question named {record['name'][:60]!r}"
        )
    try:
        variant = work(question, _data(where, question, record["data"]))
    except Unsuitable:
        raise Refusal(f"{where}: these data were never set. {_AGAIN}") from None
    answer = _meant(where, record, "answer", variant.answer)
    if any(
        math.isclose(answer, variant.answer * 10**n, rel_tol=1e-3) for n in range(1, 7)
    ):
        raise Refusal(
            f"{where}: the answer {record['answer']} has lost its decimal point. {_AGAIN}"
        )
    tolerance = _meant(where, record, "tolerance", variant.tolerance)
    if not 0 <= tolerance < abs(variant.answer):
        raise Refusal(f"{where}: tolerance must be from 0 to less than the answer")
    given = Person(*(record.get(x, "").lstrip("'") for x in ("person", "id")))
    return Row(number, question, variant, answer, tolerance, given)


def read(path: Path) -> Key:
    key: Key = {}
    records = tables.read(path, COLUMNS, "person", "id")
    for where, record in tqdm(records, "key", unit="row", disable=None, leave=False):
        if not any(map(record.get, COLUMNS)):
            continue
        student, row = tables.whole(where, record, "student"), _row(where, record)
        if key.setdefault(student, {}).setdefault(row.number, row) is not row:
            raise Refusal(f"{where}: student {student} has question {row.number} twice")
    if not key:
        raise Refusal(f"{path} has no rows")
    return {student: dict(sorted(key[student].items())) for student in sorted(key)}
