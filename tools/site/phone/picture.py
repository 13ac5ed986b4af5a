"""A figure as HTML that gives a narrow screen a picture of its own."""

from matplotlib.figure import Figure
from matplotlib.text import Text

from stockcredit.teaching._pictures import WIDTH, height, image, png

from .narrow import is_restacked, narrowed

_RESTACKED = (
    '<p class="restacked">On this screen the panels are stacked in reading order: '
    "a panel on the left is shown above the one on its right.</p>"
)


def responsive(figure: Figure, picture: str, alt: str) -> str:
    """The figure's image, and a second one that narrow screens show in its place."""
    narrow = narrowed(figure)
    source = (
        f'<source media="(max-width: 540px)" width="{WIDTH}" height="{height(narrow)}" '
        f'data-smallest-type="{_smallest_type(narrow):.5f}" '
        f'srcset="data:image/png;base64,{png(narrow, 190)}">'
    )
    note = _RESTACKED if is_restacked(figure) else ""
    return f"<picture>{source}{image(figure, picture, alt)}</picture>{note}"


def _smallest_type(figure: Figure) -> float:
    """The size of the smallest lettering, as a share of the figure's width."""
    sizes = [float(x.get_fontsize()) for x in figure.findobj(Text) if x.get_text()]
    return min(sizes, default=72) / 72 / figure.get_figwidth()
