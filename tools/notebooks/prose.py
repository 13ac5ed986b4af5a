"""A chapter's MyST, rewritten as Markdown with dollar mathematics."""

import re

from . import book

_CODE = r"^(?P<fence>`{3,})(?s:.*?)^(?P=fence)$|`[^`\n]+`"
_MATH = r"\$\$(?s:.*?)\$\$|(?<!\\)\$[^$]+\$"
_PIECE = re.compile(
    r"\{(?P<role>[a-z:]+)\}`(?P<target>[^`]+)`"
    r"|\$\$(?P<formula>(?s:.*?))\$\$(?: *\((?P<label>[\w:.-]+)\) *$)?"
    rf"|{_CODE}|{_MATH}"
    r"|\[(?P<words>[^\[\]]+)\]\((?P<address>[^)\s]+)\)"
    r"|<a href=\"(?!https?:)[^>]*>(?P<anchor>.*?)</a>",
    re.MULTILINE,
)
_MYST = re.compile(r"\{[a-z:-]+\}`|^[> ]*(?:`{3,}\{.*|:{3,}.*|\(\S+\)=$|:\w+: )", re.M)


def plain(text: str, page: str) -> str:
    """Text that holds no directive, with its numbers and links resolved."""

    def rewritten(piece: re.Match[str]) -> str:
        if piece["role"]:
            return _reference(piece["role"], piece["target"], page)
        if piece["formula"]:
            return _formula(piece["formula"], piece["label"])
        if piece["address"]:
            words, address = plain(piece["words"], page), piece["address"]
            if address.startswith("#"):
                return f"[{words}](#{book.anchor(page, address[1:])})"
            return _link(words, address)
        return piece["anchor"] or piece[0]

    return _PIECE.sub(rewritten, text).strip()


def quotation(title: str, text: str) -> str:
    lines = f"**{title}**\n\n{text}".splitlines()
    return "\n".join(f"> {line}".rstrip() for line in lines)


def myst_in(text: str) -> list[str]:
    """Whatever in the text only a MyST parser would understand."""
    labels = re.findall(r"\$\$ *\([\w:.-]+\) *$", text, re.MULTILINE)
    return labels + _MYST.findall(re.sub(_MATH, "", text))


def _reference(role: str, label: str, page: str) -> str:
    if role not in ("eq", "numref"):
        raise ValueError(f"a notebook cannot show the role {{{role}}}")
    home, name = book.target(label)
    return name if home == page else _link(name, f"{home}.ipynb")


def _formula(latex: str, label: str | None) -> str:
    # On one line, or Jupyter would take a quotation's ">" for part of the formula.
    tag = rf" \tag{{{book.target(label).name.strip('()')}}}" if label else ""
    return f"$${' '.join(latex.split())}{tag}$$"


def _link(words: str, address: str) -> str:
    """Only the other notebooks are sure to lie beside this one."""
    if re.match(r"https?:|mailto:", address):
        return f"[{words}]({address})"
    if not (link := re.fullmatch(r"(?:\.\./book/)?(\w+)\.(?:md|ipynb)(#.*)?", address)):
        return words if ".bib#" in address else f"{words} (on the book's site)"
    page = link[1]
    if page not in book.contents():
        raise ValueError(f"the link to {address} leads to no page of the book")
    if any(chapter.stem == page for chapter in book.chapters()):
        return f"[{words}]({page}.ipynb)"
    if words.casefold() == book.title(page).casefold():
        return f"“{words}” (a page of the book)"
    return f"{words} (the book's page “{book.title(page)}”)"
