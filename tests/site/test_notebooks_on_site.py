"""The notebooks beside the built site: the same numbers, and the course kit."""

import re
from zipfile import ZipFile

import nbformat
import pytest

from tools.notebooks import chapters, notebook_of
from tools.serve import SITE
from tools.site.extensions.kit import KIT

from ..helpers.cells import markdown
from ..helpers.sites import article

pytestmark = pytest.mark.usefixtures("site")


@pytest.mark.parametrize("chapter", chapters(), ids=lambda path: path.stem)
def test_the_numbers_are_the_sites(chapter):
    page = article(chapter.stem)
    cells = nbformat.read(notebook_of(chapter), as_version=4).cells
    text = "\n\n".join(markdown([cell]) for cell in cells)
    prose = re.sub(r"(?s)```.*?```", "", text)
    for selector, pattern in {
        "h1 .section-number, h2 .section-number": r"(?m)^##? ([\d.]+) ",
        ".eqno": r"\\tag\{(.*?)\}",
        ".exercise .caption-number": r"\*\*Exercise ([\d.]+)",
        ".solution > .admonition-title": r"Solution to Exercise ([\d.]+)",
    }.items():
        on_site = [re.search(r"[\d.]*\d\.?", x.text)[0] for x in page.select(selector)]
        assert re.findall(pattern, prose) == on_site, selector
    for link in page.select('a.reference[href*="#equation-"], a .std-numref'):
        assert link.text in prose


def test_the_opening_page_links_to_a_kit_with_all_that_a_student_needs():
    assert article("intro").select(f'a[href="../{KIT}"]')
    with ZipFile(SITE / KIT) as kit:
        files = {
            name.removeprefix("course-kit/"): kit.read(name) for name in kit.namelist()
        }
    for notebook in map(notebook_of, chapters()):
        assert files.pop(notebook.name) == notebook.read_bytes()
        assert notebook.name.encode() in files["README.txt"]
    assert re.fullmatch(
        r"LICENSE README.txt stockcredit-\S+\.whl", " ".join(sorted(files))
    )
