"""A sweep's leading results against its first setting."""

import re
from typing import Any

import pandas as pd

from skerry.plotting import BLUE, GREEN, ORANGE, PURPLE, RED, SKY, Chart, finish, panels, styled

_LINE_COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY)


@styled
def draw_sweep(
    summary: dict[str, Any], sweep: pd.DataFrame, swept: list[str], headline: str
) -> Chart:
    shown = [name for name in sweep.columns[len(swept) :] if re.fullmatch(headline, name)][:3]
    across, others = swept[0], swept[1:]
    is_numeric = pd.api.types.is_numeric_dtype(sweep[across])
    lines = list(sweep.groupby(others, sort=False)) if others else [((), sweep)]
    figure, axes = panels(1, len(shown), 3.3)
    for panel, quantity in zip(axes, shown, strict=True):
        for number, (values, points) in enumerate(lines):
            points = points.sort_values(across) if is_numeric else points.astype({across: str})
            named = len(lines) <= len(_LINE_COLOURS)
            label = ", ".join(f"{key}={value}" for key, value in zip(others, values, strict=True))
            colour = _LINE_COLOURS[number] if named else BLUE
            style = "o-" if is_numeric else "o"
            panel.plot(
                points[across], points[quantity], style, color=colour, label=label if named else ""
            )
        panel.set(xlabel=across, ylabel=quantity)
    return finish(
        figure,
        f"How do the results move with {across}?",
        "Each point is a whole study. Names carry their units.",
        sweep[swept + shown],
        summary["data_labels"],
    )
