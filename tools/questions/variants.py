"""Draw numbers for a question, and keep only the sets that can be marked fairly."""

import hashlib
import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, count, islice
from typing import NamedTuple

from .question import Data, Question, Step, Unsuitable, need

ON_THE_SITE = 8
MOST_TRIES = 500
MOST_STUDENTS = 999


class Mistake(NamedTuple):
    hint: str
    value: float
    tolerance: float


@dataclass(frozen=True)
class Variant:
    """One set of numbers for a question, with its answer, known mistakes and solution."""

    data: dict[str, float]
    answer: float
    mistakes: list[Mistake]
    steps: list[Step]
    tolerance: float

    @property
    def shown(self) -> dict[str, str]:
        return {name: f"{value:.10g}" for name, value in self.data.items()}


def _draw(question: Question, stream: str, attempt: int) -> dict[str, float]:
    """A hash gives the same numbers in every Python, and cannot be run backwards."""
    data = {}
    for name, (low, high, step) in question.ranges.items():
        label = json.dumps([stream, question.name, attempt, name]).encode()
        luck = int.from_bytes(hashlib.sha256(label).digest())
        data[name] = round(low + step * (luck % (round((high - low) / step) + 1)), 9)
    return data


def _reach(question: Question, answer: float, mistake: float) -> float:
    """A slip of units changes the scale, and the tolerance must change with it."""
    if abs(mistake) > 50 * abs(answer):
        return 0.01 * abs(mistake)
    if abs(mistake) < abs(answer) / 50:
        rounded = round(mistake, question.decimals)
        return max(0.06 * abs(mistake), abs(rounded - mistake) if rounded else 0)
    return question.tolerance


def _tolerance(question: Question, answer: float, slack: float) -> float:
    """More where tables are used, and less where there is nothing to round."""
    place = question.tolerance
    if slack:
        tenths = max(10, math.ceil(10 * slack / place + 5))
        return round(tenths * place / 10, 9)
    exact = abs(answer - round(answer, question.decimals)) < 1e-9
    return place / 2 if exact else place


def work(question: Question, data: dict[str, float]) -> Variant:
    answer, wrong, steps = question.work(Data(**data))
    mistakes = [
        Mistake(hint, float(value), float(_reach(question, answer, value)))
        for hint, value in wrong.items()
    ]
    tolerance = _tolerance(question, answer, steps[-1].slack if steps else 0)
    return Variant(data, float(answer), mistakes, steps, tolerance)


def _fair(question: Question, variant: Variant) -> Variant:
    answer, mistakes = variant.answer, variant.mistakes
    need((abs(answer) if question.signed else answer) >= 30 * question.tolerance)
    for mistake in mistakes:
        need(abs(mistake.value - answer) > mistake.tolerance + 2 * question.tolerance)
    for one, other in combinations(mistakes, 2):
        need(abs(one.value - other.value) > one.tolerance + other.tolerance)
    return variant


def _variants(
    question: Question, stream: str, avoid: Sequence[Variant] = ()
) -> Iterator[Variant]:
    """Variants that all differ, and whose answers are not those of any to avoid."""
    seen, last = set(), 0
    for attempt in count():
        if attempt - last > MOST_TRIES:
            raise RuntimeError(f"{question.name} has run out of suitable numbers")
        data = _draw(question, stream, attempt)
        if (numbers := tuple(data.values())) in seen:
            continue
        seen.add(numbers)
        try:
            variant = _fair(question, work(question, data))
        except Unsuitable:
            continue
        if all(abs(variant.answer - x.answer) > 2 * question.tolerance for x in avoid):
            last = attempt
            yield variant


def _markable(
    question: Question, stream: str, avoid: Sequence[Variant] = ()
) -> Iterator[Variant]:
    """The room for tables must let in no mistake, and no answer to avoid.

    A variant that fails is replaced from past the end of the largest class, so that the
    other students keep their numbers.
    """

    def clear(x: Variant) -> bool:
        others = [(y.value, y.tolerance) for y in x.mistakes]
        others += [(y.answer, question.tolerance) for y in avoid]
        return all(abs(x.answer - y) > x.tolerance + reach for y, reach in others)

    later = islice(_variants(question, stream, avoid), MOST_STUDENTS, None)
    spare = filter(clear, later)
    return (x if clear(x) else next(spare) for x in _variants(question, stream, avoid))


def public(question: Question) -> list[Variant]:
    """The variants on the site."""
    return list(islice(_markable(question, "site"), ON_THE_SITE))


def private(
    question: Question, seed: str, use: str = "assignment"
) -> Iterator[Variant]:
    """A variant for each student in turn. No answer shown on the site will pass.

    One seed gives unrelated numbers for each use, so a quiz cannot give an exam away.
    """
    return _markable(question, f"{use} {seed}", avoid=public(question))
