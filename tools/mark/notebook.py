"""Sort a returned notebook's cells by question. Only their text is relied on.

Colab and VS Code rewrite ids and metadata, and students add, move and retype cells.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from stockcredit._common.sheets import decode

from .returns import File, Unreadable

MOST_CELLS = 5_000
MOST_VALUES = 2_000_000  # in the JSON, where each takes far more memory than text
LONGEST_TEXT = 10_000  # characters, of one cell or output
_START = r"(?im)^[ \t#*_>]{0,12}"
_TITLE = re.compile(_START + r"Assignment ([0-9]{1,3})\b")
_NAME = re.compile(_START + r"Name[*_ ]{0,3}:[*_]{0,3}(.*)")
_QUESTION = re.compile(_START + r"Question ([0-9]{1,3})\b")
_WORK = re.compile(r"(?im)^# Your work on question ([0-9]{1,3})\b:?")
_ANSWER = re.compile(
    _START + r"Answer ([0-9]{1,3})(?![0-9]|[.,][0-9])[*_ ]{0,4}"
    r"(?:\([^0-9()\n]{0,60}\))?[*_ ]{0,4}:?(?:\*\*(?= ))?"
)
_ASKED = re.compile(r"Answer in [^.\n]{1,60}, to [^.\n]{1,30}\.")
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")
_PASTED = re.compile(
    r"!\[[^\]\n]{0,99}\]\(data:(image/(?:png|jpeg));base64,([\w+/=]*)\)"
)


class Piece(NamedTuple):
    kind: Literal["code", "text", "output", "picture"]
    text: str  # for a picture, its data: address


@dataclass
class Part:
    """What a notebook holds for one question."""

    posed: list[float] = field(default_factory=list)  # the numbers in its wording
    answers: list[str] = field(default_factory=list)  # what follows each Answer label
    working: list[Piece] = field(default_factory=list)


@dataclass
class Notebook:
    student: int | None = None  # as its title, or else its file's name, has it
    name: str = ""
    parts: dict[int, Part] = field(default_factory=lambda: defaultdict(Part))


def _text(value: Any) -> str:
    """The format allows one string, or a list of lines."""
    return "".join(value or "")


def _piece(kind: Literal["code", "text", "output"], text: str) -> list[Piece]:
    text = _COLOURS.sub("", text).strip("\n").rstrip()
    if len(text) > LONGEST_TEXT:
        text = f"{text[: LONGEST_TEXT // 2]}\n[…]\n{text[-LONGEST_TEXT // 2 :]}"
    return [Piece(kind, text)] if text else []


def _pictures(data: Any) -> list[Piece]:
    kinds = [kind for kind in ("image/png", "image/jpeg") if kind in data]
    return [Piece("picture", f"data:{x};base64,{_text(data[x])}") for x in kinds[:1]]


def _shown(cell: Any) -> Iterator[Piece]:
    """A cell's stored outputs, and the pictures pasted into it."""
    for data in (cell.get("attachments") or {}).values():
        yield from _pictures(data)
    for kind, picture in _PASTED.findall(_text(cell.get("source"))):
        yield from _pictures({kind: picture})
    for output in cell.get("outputs") or []:
        data = output.get("data") or {}
        text = _text(output.get("text") or data.get("text/plain"))
        if "ename" in output:
            text = f"{output['ename']}: {output.get('evalue', '')}"
        yield from _pictures(data) or _piece("output", text)


def _cells(file: File) -> list[tuple[bool, str, list[Piece]]]:
    """For each cell: whether it is code, its source, and what it shows."""
    content = file.read()
    if not content:
        raise Unreadable("is empty")
    if b"{" not in content[:20] and not file.name.lower().endswith(".ipynb"):
        raise Unreadable("is not a notebook")
    if sum(map(content.count, b"{[,")) > MOST_VALUES:
        raise Unreadable("has too many cells or outputs")
    try:
        cells = json.loads(decode(content)[0])["cells"]
        if len(cells) > MOST_CELLS:
            raise Unreadable(f"has more than {MOST_CELLS:,} cells")
        return [
            (x["cell_type"] == "code", _text(x.get("source")), list(_shown(x)))
            for x in cells
        ]
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}"
        raise Unreadable(f"is damaged at {where}, or is not a notebook") from None
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise Unreadable("does not have the cells of a notebook") from None


def _numbers(text: str) -> list[float]:
    return [float(x) for x in re.findall(r"[0-9]+(?:\.[0-9]+)?(?:e-[0-9]+)?", text)]


def read(file: File) -> Notebook:
    notebook, part = Notebook(), Part()  # this part precedes the questions
    for is_code, source, shown in _cells(file):
        source = _PASTED.sub("", re.sub(r"\r\n?", "\n", source))
        if (title := _TITLE.search(source)) and notebook.student is None:
            notebook.student = int(title[1])
        is_opening = title or not (is_code or notebook.parts)
        if is_opening and not notebook.name and (name := _NAME.search(source)):
            notebook.name = name[1].strip("*_ \t")[:100]
        source, *labelled = _ANSWER.split(source)
        if heading := _QUESTION.search(source):
            part = notebook.parts[int(heading[1])]
            if asked := _ASKED.search(source, heading.end()):
                part.posed = part.posed or _numbers(
                    source[heading.end() : asked.start()]
                )
                source = source[asked.end() :]
        if work := _WORK.search(source):
            part = notebook.parts[int(work[1])]
            source = source[: work.start()] + source[work.end() :]
        part.working += _piece("code" if is_code else "text", source)
        for number, answer in zip(labelled[::2], labelled[1::2], strict=True):
            part = notebook.parts[int(number)]
            part.answers.append(answer.strip()[:LONGEST_TEXT])
        part.working += shown
    if not notebook.parts:
        raise Unreadable("is a notebook, but has none of an assignment's questions")
    named = re.findall(r"student-([0-9]{3})\b", file.name)
    if notebook.student is None and named:
        notebook.student = int(named[-1])
    return notebook
