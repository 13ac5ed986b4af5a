"""Set an exam in LaTeX, which a lecturer can edit, and make a PDF of it."""

import re
import subprocess
import tempfile
import unicodedata
from pathlib import Path
from statistics import NormalDist

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from ..notebooks import book
from ..questions import wording
from .paper import Paper, shared

_SYMBOLS = {
    **{x: rf"\{x}" for x in "%&#_{}"},
    **{x: f"${x}$" for x in "<>|"},
    "\u2212": "$-$",
    "×": r"$\times$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "≈": r"$\approx$",
    "√": r"$\surd$",
    "²": "$^2$",
    "ℓ": r"$\ell$",
}


def _character(character: str) -> str:
    name = unicodedata.name(character, "").replace("LAMDA", "LAMBDA")
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name):
        return rf"$\{greek[2].lower() if greek[1] == 'SMALL' else greek[2].title()}$"
    return _SYMBOLS.get(character, character)


def text(words: str) -> str:
    """The bank's words, with their maths left as it is."""
    parts = wording.MATHS.split(re.sub(r'"([^"]*)"', r"“\1”", " ".join(words.split())))
    return "".join(
        f"${x}$" if i % 2 else "".join(map(_character, x)) for i, x in enumerate(parts)
    )


_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent),
    block_start_string="((*",
    block_end_string="*))",
    variable_start_string="(((",
    variable_end_string=")))",
    comment_start_string="((#",
    comment_end_string="#))",
    undefined=StrictUndefined,
    trim_blocks=True,
    keep_trailing_newline=True,
)
_TEMPLATES.filters["text"] = text
_TEMPLATES.globals |= {"wording": wording, "shared": shared, "bell": NormalDist()}


def source(name: str, paper: Paper) -> str:
    title = book.settings("_config.yml")["title"]
    template = _TEMPLATES.get_template(f"{name}.tex")
    return template.render(paper=paper, title=title)


def pdf(latex: str) -> tuple[bytes, str]:
    """The PDF, and LaTeX's log."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "paper.tex").write_text(latex, "utf-8")
        command = "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"
        run = subprocess.run(command, cwd=folder, capture_output=True)
        log = run.stdout.decode(errors="replace")
        if run.returncode:
            raise OSError(f"pdflatex failed:\n{log[-800:]}")
        return Path(folder, "paper.pdf").read_bytes(), log
