"""Build a deck, and page through it in a browser."""

import inspect
import json
import shutil

import pytest

from stockcredit.teaching._pictures import png
from stockcredit.teaching.figures import _STYLE
from tools.chapters import ROOT
from tools.slides.build import build
from tools.slides.deck import sources

each_deck = pytest.mark.parametrize("source", sources(ROOT), ids=lambda path: path.stem)
SCREENS = (1280, 720), (1024, 768)
LEAST_LABEL = 14  # pixels, on either screen
LEAST_POINTS = _STYLE["legend.fontsize"]  # the smallest type in the book's figures
DPI = inspect.signature(png).parameters["dpi"].default
# The faults of the slide on show. Sizes are in its own pixels, but labels in the screen's.
FAULTS = r"""([leastLabel, labelInPicture]) => {
    const slide = Reveal.getCurrentSlide(), body = slide.querySelector(".body");
    const box = x => x.getBoundingClientRect(), scale = Reveal.getScale(), faults = [];
    const name = x => `${x.localName} "${x.textContent.trim().slice(0, 30)}"`;
    const label = (kind, size) => size >= leastLabel ||
        faults.push(`the ${kind} has labels of only ${size.toFixed(1)} px`);
    const parts = "p, li, table, pre, blockquote, figure, .slider-figure," +
        "mjx-container > svg";
    for (const part of body.querySelectorAll(parts)) {
        const column = box(part.closest(".column"));
        const below = (box(part).bottom - box(slide).bottom) / scale + 20;
        const above = (box(body).top - box(part).top) / scale - 8;
        const beyond = Math.max((box(part).right - column.right) / scale,
            part.localName == "pre" ? part.scrollWidth - part.clientWidth : 0);
        if (Math.max(below, above) > 1)
            faults.push(`${name(part)} is ${Math.round(Math.max(below, above))} px too tall`);
        if (beyond > 1) faults.push(`${name(part)} is ${Math.round(beyond)} px too wide`);
    }
    for (const image of body.querySelectorAll("figure img")) {
        const shape = image.naturalWidth / image.naturalHeight;
        const width = Math.min(image.clientWidth, image.clientHeight * shape);
        label("figure", labelInPicture * scale * width / image.naturalWidth);
    }
    for (const slider of body.querySelectorAll("stockcredit-slider")) {
        if (!slider.shadowRoot?.querySelector(".curve")) faults.push("the slider is dead");
        const zoom = box(slider).width / slider.clientWidth;
        for (const text of slider.shadowRoot?.querySelectorAll("text, .legend") || [])
            label("slider", zoom * parseFloat(getComputedStyle(text).fontSize));
    }
    if (slide.querySelector("h2")?.offsetHeight > 90) faults.push("the title wraps");
    for (const error of slide.querySelectorAll("[data-mjx-error]"))
        faults.push(`MathJax: ${error.dataset.mjxError}`);
    const prose = slide.cloneNode(true);
    prose.querySelectorAll("mjx-container, script, pre, code").forEach(x => x.remove());
    const raw = /(\$|\\[a-zA-Z(\[]|\*\*|\[\[|[_^]\{|\{\w+\}|&\w+;|\|\||\. \. \.).{0,30}/g;
    return faults.concat((prose.textContent.match(raw) || []).map(x => `raw: ${x}`));
}"""

PAGE = r"""# A sample

The shop orders **1,200 wheels** every
0.1 years, and gains $-3.5$ dollars. A rival orders 80 wheels.

$$
\begin{aligned}
x &= \begin{cases} 1 & y \\ 2 & z \end{cases} \\
&= y.
\end{aligned}
$$ (sample-rows)

```{code-cell} ipython3
first = 1
print("cost 7.25")
```

```{code-cell} ipython3
:tags: [check]

secret = "hidden 99"
stated({"order: 1,200": Q, "0.1": T, "gain: -3.5": gain, "80": None})
```

```{exercise} Easy
:label: sample-hand
Find the [cycle](primer.ipynb).
```
"""
GRID = """| Item | Cost | Cycle |
| :-- | --: | --: |
| milk | 4.5 | 2 |
| milk powder | \u25b6&nbsp;**6.5** (≠65) | 9 |

**Bold** numbers are ours."""
SLIDER = '<div class="slider-figure"></div>'


def show(browser, path, screen=SCREENS[0], query=""):
    """A tab with this deck open from its file, and a list that gathers its mishaps."""
    size = {"width": screen[0], "height": screen[1]}
    context = browser.new_context(viewport=size, offline=True)
    mishaps = []

    def note(request):
        if not request.url.startswith((path.parent.as_uri(), "data:")):
            mishaps.append(request.url)

    context.on("request", note)
    context.on("requestfailed", lambda request: mishaps.append(request.url))
    context.on("weberror", lambda error: mishaps.append(str(error.error)))
    page = context.new_page()
    page.goto(path.as_uri() + query)
    page.wait_for_function("window.Reveal?.isReady?.()")
    page.evaluate(
        "Promise.all([...document.fonts].map(font => font.load())).then(() => 0)"
    )
    return page, mishaps


def each_slide(page):
    """Turn to each slide with all its steps shown, and yield its faults."""
    page.evaluate("Reveal.configure({fragments: false})")
    page.add_style_tag(content=".fragment { transition: none !important; }")
    for index in range(page.evaluate("Reveal.getTotalSlides()")):
        page.evaluate("index => Reveal.slide(index)", index)
        page.evaluate("new Promise(requestAnimationFrame)")
        faults = page.evaluate(FAULTS, [LEAST_LABEL, LEAST_POINTS * DPI / 72])
        yield [f"slide {index + 1}: {fault}" for fault in faults]


def built(source, folder):
    build(ROOT, [source], ROOT / "notebooks", folder)
    return folder / f"{source.stem}.html"


def sample(root, body):
    """Build a deck whose second slide has this body, from a small chapter."""
    forms = [
        {"text/markdown": GRID},
        {"image/png": "AAAA", "text/plain": "A line."},
        {"text/markdown": "**Figure.** The stock falls."},
        {"image/png": "BBBB", "text/plain": "A curve.", "text/html": SLIDER},
        {"text/markdown": "**Fig. 1.2** The cost rises."},
    ]
    cells = {
        'first = 1\nprint("cost 7.25")': [{"text": ["cost 7.25\n"]}],
        "show()": [{"data": form} for form in forms],
    }
    notebook = [
        {"cell_type": "code", "metadata": {}, "source": source, "outputs": outputs}
        for source, outputs in cells.items()
    ]
    shutil.copytree(ROOT / "book/slides/theme", root / "book/slides/theme")
    (root / "sample.ipynb").write_text(json.dumps({"cells": notebook}), "utf-8")
    (root / "book/sample.md").write_text(PAGE, "utf-8")
    (root / "book/slides/01-a.md").write_text(
        "---\nchapter: sample\n---\n# Start\n\nNotes (1 min): Say $x^2$.\n\n"
        f"## Next\n\n{body}\n\nNotes (2.5 min): Go on.\n",
        "utf-8",
    )
    build(root, sources(root), root, root / "slides")
    return root / "slides/01-a.html"
