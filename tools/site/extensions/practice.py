"""Sphinx extension: questions that mark themselves, after "What to remember".

Each question carries all its sets of numbers, their verdicts and solutions, and the
rules for reading a number, so that ``book/static/practice.js`` has only to compare.
"""

import json
import re
from html import escape, unescape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.addnodes import compact_paragraph
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ...questions import BANK, pages, typed, verdicts, wording
from ...questions.question import PLACE, Question
from ...questions.variants import Variant, public
from .site import STOPS

AFTER = "What to remember"
ANCHOR = "#practice"

_OPENING = (
    "Work each question with a calculator or a few lines of Python, and round only at "
    "the end. A decimal point or a decimal comma will do. Nothing that you type leaves "
    "this page."
)
_NO_SCRIPT = "<noscript>Marking your answers needs JavaScript.</noscript>"


def _maths(latex: str) -> str:
    return rf'<span class="math notranslate nohighlight">\({escape(latex)}\)</span>'


def _with_stop(found: re.Match[str]) -> str:
    formula, stop = _maths(unescape(found[1])), found[2]
    return f'<span class="unbroken">{formula}{stop}</span>' if stop else formula


def _html(text: str, variant: Variant) -> str:
    """The numbers stand outside the maths, so that new ones need no typesetting."""
    text = escape(text, quote=False)
    text = re.sub(
        r"\$[^$]+\$ = @\w+", r'<span class="practice-given">\g<0></span>', text
    )
    text = re.sub(f"{wording.MATHS.pattern}({STOPS.pattern})?", _with_stop, text)
    return PLACE.sub(
        lambda x: f'<span data-name="{x[1]}">{variant.shown[x[1]]}</span>', text
    )


def _form(question: Question, number: int) -> str:
    variants = public(question)
    data = {
        "unit": question.unit,
        "rules": typed.rules(question.unit)._asdict(),
        "otherwise": verdicts.OTHERWISE,
        "variants": [
            {
                "data": x.shown,
                "answer": x.answer,
                "verdicts": [v._asdict() for v in verdicts.known(question, x)],
                "result": f"{wording.result(question, x)} {question.method}",
                "solution": wording.solution_html(x, _maths),
            }
            for x in variants
        ],
    }
    ask, mark, advice = question.ask.partition("?")
    return pages.render(
        "practice.html",
        question=question,
        number=number,
        story=_html(question.story, variants[0]),
        ask=_html(ask + mark, variants[0]),
        advice=_html(advice, variants[0]),
        data=json.dumps(data, ensure_ascii=False),
    )


def _add_section(app: Sphinx, doctree: Any) -> None:
    questions = BANK.get(Path(app.env.docname).name)
    if not questions or app.builder.format != "html":
        return
    for above in doctree.findall(nodes.section):
        if above[0].astext() == AFTER:
            forms = "".join(_form(x, number) for number, x in enumerate(questions, 1))
            section = nodes.section(names=["practice"])
            section += nodes.title(text="Practice")
            section += nodes.paragraph(text=_OPENING)
            section += nodes.raw(text=_NO_SCRIPT + forms, format="html")
            above.parent.insert(above.parent.index(above) + 1, section)
            doctree.note_implicit_target(section)
            return


def _entries(env: BuildEnvironment) -> list[Any]:
    """The links to the section in the pages' own lists of contents."""
    tocs = [toc for docname, toc in env.tocs.items() if Path(docname).name in BANK]
    links = [link for toc in tocs for link in toc.findall(nodes.reference)]
    return [link for link in links if link["anchorname"] == ANCHOR]


def _hide_from_count(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Print and the notebooks lack the section, so it must not move later numbers.

    Sphinx numbers only those entries of the contents that are in a paragraph.
    """
    for link in _entries(env):
        link["secnumber"] = None
        link.parent.parent.replace(link.parent, link)
    return []


def _restore_entries(app: Sphinx, env: BuildEnvironment) -> list[str]:
    for link in _entries(env):
        link.parent.replace(link, compact_paragraph("", "", link))
    return []


def _add_files(
    app: Sphinx, pagename: str, template: str, context: Any, tree: Any
) -> None:
    if Path(pagename).name in BANK:
        app.add_css_file("practice.css")
        app.add_js_file("practice.js", loading_method="defer")


def setup(app: Sphinx) -> dict[str, bool]:
    # Before Sphinx collects the headings.
    app.connect("doctree-read", _add_section, priority=200)
    # Before it numbers them, and after.
    app.connect("env-get-updated", _hide_from_count, priority=400)
    app.connect("env-get-updated", _restore_entries, priority=600)
    app.connect("html-page-context", _add_files)
    return {"parallel_read_safe": True}
