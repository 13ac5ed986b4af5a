"""A figure as PNG and as HTML."""

import base64
import html
import io

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

WIDTH = 680  # pixels


def png(figure: Figure, dpi: int = 150) -> str:
    """The figure in base 64, in 256 colours, which take less than half the room."""
    usual, canvas = figure.dpi, FigureCanvasAgg(figure)
    figure.set(dpi=dpi, facecolor="white")
    pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    figure.set_dpi(usual)
    picture = io.BytesIO()
    full = Image.frombytes("RGBA", size, pixels).convert("RGB")
    # Pillow's other methods shift the palest fills, and white itself.
    full.quantize(256, Image.Quantize.MEDIANCUT).save(picture, "png", optimize=True)
    return base64.b64encode(picture.getvalue()).decode()


def image(figure: Figure, picture: str, alt: str) -> str:
    """The figure's PNG as an HTML image."""
    return (
        f'<img src="data:image/png;base64,{picture}" alt="{html.escape(alt)}" '
        f'width="{WIDTH}" height="{height(figure)}" style="max-width:100%;height:auto">'
    )


def height(figure: Figure) -> int:
    """In pixels, when the figure is ``WIDTH`` wide."""
    return round(WIDTH * figure.get_figheight() / figure.get_figwidth())
