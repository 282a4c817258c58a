"""Writing a figure as PNG and PDF, with one layout for both."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, PngImagePlugin

from skerry.artifacts.files import atomic

if TYPE_CHECKING:
    from skerry.plotting import Chart

_DOTS_PER_INCH = 130


def write_figure(path: Path, chart: "Chart", formats: Sequence[str]) -> None:
    """`path` is that of the PNG, which is always written."""
    figure = chart.figure
    figure.set_dpi(_DOTS_PER_INCH)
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


def _write_png(path: Path, canvas: FigureCanvasAgg, chart: "Chart") -> None:
    """With a palette of 256 colours, it looks the same at two fifths of the size."""
    canvas.draw()
    drawn = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
    words = PngImagePlugin.PngInfo()
    words.add_text("Title", chart.title)
    words.add_text("Description", chart.caption)
    in_a_palette = drawn.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
    in_a_palette.save(path, "png", pnginfo=words, dpi=(_DOTS_PER_INCH, _DOTS_PER_INCH))


def _pin_labels(figure: Figure) -> None:
    """Keeps each axis's label where it was just drawn. To place it, all its ticks are measured."""
    to_figure = figure.transFigure.inverted()
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            pixels = axis.label.get_transform().transform(axis.label.get_position())
            across, up = to_figure.transform(pixels)
            axis.set_label_coords(across, up, transform=figure.transFigure)
