"""A stored figure shows what Matplotlib drew."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

from skerry.artifacts.drawing import write_figure
from skerry.palette import BLUE, ORANGE
from skerry.plotting import finish, panels


def written(figure, folder):
    write_figure(folder / "a.png", finish(figure, "Why?", "", pd.DataFrame(), []), ["png"])
    return np.asarray(Image.open(folder / "a.png").convert("RGB"), int)


def test_the_palette_keeps_each_colour_in_its_place(tmp_path):
    figure, (bars, heat) = panels(1, 2)
    bars.bar([0, 1], [3, 5], color=[BLUE, ORANGE])
    heat.imshow(np.random.default_rng(0).random((40, 40)))
    stored = written(figure, tmp_path)
    assert abs(stored - np.asarray(figure.canvas.buffer_rgba())[..., :3]).mean() < 2
    assert stored[0, -1].min() >= 252
    for bar, colour in enumerate([BLUE, ORANGE]):
        across, up = bars.transData.transform((bar, 1)).astype(int)
        assert stored[-up, across] == pytest.approx(255 * np.array(to_rgb(colour)), abs=8)


@pytest.mark.parametrize("limits", [(0, 1), (0.3, 0), (-4e-7, 9e-7), (1e9, 1e9 + 7), (-0.7, 0.1)])
def test_an_axis_of_any_scale_has_a_few_ticks_and_one_at_a_round_end(tmp_path, limits):
    figure, (axes,) = panels()
    axes.set(xlim=limits)
    written(figure, tmp_path)
    ticks, near = axes.get_xticks(), 1e-6 * np.ptp(limits)
    assert 3 <= len(ticks) <= 7
    assert min(limits) - near <= ticks.min() < ticks.max() <= max(limits) + near
    assert (0 in ticks.round(12)) == (min(limits) <= 0)
