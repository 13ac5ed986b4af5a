"""Figures redrawn for a phone, whatever a chapter has done with its canvas."""

import base64
import io
from itertools import combinations, pairwise

import numpy as np
import pytest
from matplotlib.text import Text
from PIL import Image

from stockcredit.teaching import canvas, dot, mark, shade
from stockcredit.teaching._pictures import png
from tools.site.phone.narrow import WIDTH, is_restacked, narrowed

from ..helpers.looks import LEGIBLE

T = np.linspace(0.01, 1, 9)
ARTICLE = 343  # pixels, on a phone


def grid_with_a_legend():
    figure, axes = canvas("age", "units", columns=3, rows=2)
    for ax in axes:
        for n in range(5):
            shade(ax, T, T**n, f"the area under power $x^{n} + 0$")
        ax.set_title("A title", fontsize=6)
    handles = axes[0].get_legend_handles_labels()
    figure.legend(*handles, loc="outside upper center", ncols=3)
    return figure


def twin_axes():
    figure, axes = canvas("age", "units", columns=2, share=False)
    axes[0].plot(T, T, label="stock")
    axes[0].legend()
    axes[1].twinx().set(yscale="log", ylim=(1, 1e3), ylabel="dollars")
    return figure


def colour_bar_and_inset():
    figure, axes = canvas("age", "units", columns=2)
    figure.colorbar(axes[1].contourf(T, T, np.outer(T, T)), label="cost")
    axes[0].inset_axes((0.5, 0.5, 0.4, 0.4)).plot(T, T)
    return figure


def crowded_labels():
    figure, ax = canvas(
        "age, in years since the day on which the goods came in", "units"
    )
    ax.plot(
        T, T, label="a curve whose name would be far too long for any phone to show"
    )
    ax.legend(loc="upper left")
    ax.set_title("A title that fits a page but is much too long for a phone")
    dot(ax, 0.4, 0.5, "the paper's cycle")
    dot(ax, 0.62, 0.5, "the cheapest cycle")
    mark(ax, 0.9, "the bill falls due")
    ax.annotate("an arrow", (0.2, 0.2), (0.6, 0.1), arrowprops={"arrowstyle": "->"})
    return figure


def long_names():
    figure, ax = canvas("change", "")
    ax.barh(["the cost of holding one unit for a year", "price"], [1, 2])
    ax.set_xticks([0, 0.5, 1, 1.5, 2], [f"scenario {n}" for n in range(5)])
    return figure


def drawn(make):
    figure = make()
    png(figure, 30)
    narrow = narrowed(figure)
    narrow.draw_without_rendering()
    return figure, narrow


@pytest.mark.parametrize(
    "make",
    [grid_with_a_legend, twin_axes, colour_bar_and_inset, crowded_labels, long_names],
)
@pytest.mark.filterwarnings("error")
def test_everything_is_legible_and_inside_and_the_original_is_untouched(make):
    figure, narrow = drawn(make)
    assert np.array_equal(figure.get_size_inches(), make().get_size_inches())
    assert len(figure.legends) == len(narrow.legends) == len(make().legends)
    sizes = [x.get_fontsize() for x in narrow.findobj(Text) if x.get_text()]
    assert min(sizes) / 72 / WIDTH * ARTICLE >= LEGIBLE
    box = narrow.get_tightbbox()
    assert box.x0 >= 0 and box.x1 <= WIDTH
    assert box.y0 >= 0 and box.y1 <= narrow.get_figheight()
    assert narrow.axes[0].get_position().width > 0.45


def test_panels_stack_in_reading_order_each_with_its_labels():
    figure, narrow = drawn(grid_with_a_legend)
    assert is_restacked(figure) and not is_restacked(narrow)
    boxes = [narrow.legends[0].get_window_extent()]
    boxes += [ax.get_tightbbox() for ax in narrow.axes]
    assert all(above.y0 >= below.y1 for above, below in pairwise(boxes))
    for ax in narrow.axes:
        assert (ax.get_xlabel(), ax.get_ylabel()) == ("age", "units")
        assert ax.get_yticklabels()
    assert len(narrow.legends[0].get_texts()) == 5


def test_a_twin_stays_on_its_panel():
    upper, lower, twin = drawn(twin_axes)[1].axes
    assert twin.get_position().bounds == lower.get_position().bounds
    assert upper.get_position().y0 > lower.get_position().y1


def test_labels_part_and_the_legend_leaves_the_curves():
    (ax,) = drawn(crowded_labels)[1].axes
    boxes = [Text.get_window_extent(text) for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert (
        ax.get_legend().get_window_extent().y1 < ax.xaxis.label.get_window_extent().y0
    )


def test_a_picture_is_small_and_keeps_its_palest_fill():
    figure = grid_with_a_legend()
    figure.axes[0].set_facecolor("#fafafa")
    small, full = io.BytesIO(base64.b64decode(png(figure))), io.BytesIO()
    figure.savefig(full, dpi=150)
    assert len(small.getvalue()) < len(full.getvalue()) / 2
    colours = {colour for _, colour in Image.open(small).convert("RGB").getcolors()}
    assert {(255, 255, 255), (250, 250, 250)} <= colours


def test_an_axis_of_names_can_be_narrowed():
    figure, ax = canvas("", "portions")
    ax.plot(["Mon", "Tue"], [24, 31])
    png(figure)
    names = narrowed(figure).axes[0].get_xticklabels()
    assert [name.get_text() for name in names] == ["Mon", "Tue"]
