"""Writing a figure as PNG and PDF, with one layout for both."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator
from PIL import Image, PngImagePlugin

from skerry.artifacts.files import atomic

if TYPE_CHECKING:
    from skerry.plotting import Chart

_DOTS_PER_INCH = 130
_MOST_TICK_INTERVALS = 6


class _FewTicks(AutoLocator):
    """Ticks take most of a figure's time. Matplotlib would also make those beyond the axis."""

    def __init__(self) -> None:
        super().__init__()
        self._ticks = cache(self._between)  # Matplotlib asks a dozen times for the same.

    def __call__(self) -> Any:
        axis: Any = self.axis
        intervals = min(max(axis.get_tick_space(), 1), _MOST_TICK_INTERVALS)
        return self._ticks(*sorted(axis.get_view_interval()), intervals)

    def _between(self, low: float, high: float, intervals: int) -> np.ndarray:
        self.set_params(nbins=intervals)
        ticks = np.array(self.tick_values(low, high))
        return ticks[abs(ticks.clip(low, high) - ticks) <= 1e-10 * (high - low)]


# Unhinted letters are quicker to draw, and as wide in the PNG as in the PDF.
@rc_context({"text.hinting": "no_hinting"})
def write_figure(path: Path, chart: "Chart", formats: Sequence[str]) -> None:
    """`path` is that of the PNG, which is always written."""
    figure = chart.figure
    figure.set_dpi(_DOTS_PER_INCH)
    _spare_the_ticks(figure)
    canvas = FigureCanvasAgg(figure)  # The layout and the PNG then measure each text only once.
    # With its engine, a figure would be laid out and drawn once more for each format.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine(None)
    with atomic(path) as scratch:
        _write_png(scratch, canvas, chart)
    if "pdf" in formats:
        _pin_labels(figure)
        with atomic(path.with_suffix(".pdf")) as scratch:
            undated = {"Title": chart.title, "CreationDate": None}
            figure.savefig(scratch, format="pdf", metadata=undated)
    else:
        path.with_suffix(".pdf").unlink(missing_ok=True)  # It would show the figure as it was.


def _spare_the_ticks(figure: Figure) -> None:
    """Makes few, and leaves out of the layout what would only measure them again."""
    for axis in _axes_of(figure):
        if type(axis.get_major_locator()) is AutoLocator:
            axis.set_major_locator(_FewTicks())
        if axis.get_tick_params().get("gridOn"):
            axis.set_tick_params(tick1On=False)  # The grid's lines mark the same places.
        if not axis.label.get_text():
            axis.label.set_visible(False)
            axis.set_label_coords(0, 0)
    for panel in figure.axes:
        for spine in panel.spines.values():
            spine.set_in_layout(False)


def _write_png(path: Path, canvas: FigureCanvasAgg, chart: "Chart") -> None:
    """With a palette of 256 colours, it looks the same at two fifths of the size."""
    canvas.draw()
    words = PngImagePlugin.PngInfo()
    words.add_text("Title", chart.title)
    words.add_text("Description", chart.caption)
    picture = _in_a_palette(np.asarray(canvas.buffer_rgba()))
    picture.save(path, "png", pnginfo=words, dpi=(_DOTS_PER_INCH, _DOTS_PER_INCH))


def _in_a_palette(pixels: np.ndarray) -> Image.Image:
    """Most pixels repeat the one before, so only the first of each such run is matched."""
    colours = pixels.view(np.uint32).ravel()
    starts = np.flatnonzero(np.r_[True, colours[1:] != colours[:-1]])
    firsts = Image.fromarray(pixels.reshape(1, -1, 4)[:, starts, :3])
    matched = firsts.quantize(method=Image.Quantize.MAXCOVERAGE)
    entries = np.asarray(matched).ravel().repeat(np.diff(starts, append=len(colours)))
    picture = Image.fromarray(entries.reshape(pixels.shape[:2]))
    picture.putpalette(matched.getpalette() or [])
    return picture


def _axes_of(figure: Figure) -> list[Axis]:
    return [axis for panel in figure.axes for axis in (panel.xaxis, panel.yaxis)]


def _pin_labels(figure: Figure) -> None:
    """Keeps each axis's label where it was just drawn. To place it, all its ticks are measured."""
    to_figure = figure.transFigure.inverted()
    for axis in _axes_of(figure):
        pixels = axis.label.get_transform().transform(axis.label.get_position())
        across, up = to_figure.transform(pixels)
        axis.set_label_coords(across, up, transform=figure.transFigure)
