"""Pages of solutions and feedback. Each is one file, with no script, to send or print."""

import re
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from latex2mathml.converter import convert
from markupsafe import Markup

from ..notebooks import book
from . import BANK, wording


@cache
def mathml(latex: str) -> str:
    # The converter would print the ampersands of an alignment.
    latex = re.sub(
        r"\\(?:begin|end)\{aligned\}|\\\\(?:\[\w+\])?|(?:\{\})?&", " ", latex
    )
    return convert(latex)


@cache
def _title(chapter: str) -> str:
    """An old key may hold the questions of a chapter that has since been dropped."""
    return book.title(chapter) if chapter in BANK else chapter.replace("_", " ")


_PAGES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    auto_reload=False,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_PAGES.globals |= {"wording": wording, "chapter_title": _title}
_PAGES.filters |= {
    "maths": lambda text: Markup(wording.html(text, mathml)),
    "steps": lambda variant: Markup(wording.solution_html(variant, mathml)),
}


def render(template: str, **values: object) -> str:
    return _PAGES.get_template(template).render(values)
