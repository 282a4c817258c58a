"""The learned models and their key figures, against a conventional solver."""

from typing import Any

import pandas as pd

from skerry.artifacts.summary import Reading
from skerry.readings import first_screen
from skerry.studies.bilevel.comparison import Made


def screen_of(
    problems: dict[str, Made], learned: pd.DataFrame, comparison: pd.DataFrame
) -> dict[str, Any]:
    """Both tables have a row for each problem. The figures are of the one with the largest gap."""
    models = [
        Reading.of(
            f"model of {name}",
            made["learned"].sizes["design"],
            "design variables",
            remark=f"from {made['model'].sizes['parameter']} parameters",
        )
        for name, made in problems.items()
    ]
    name = learned["gap"].fillna(0).idxmax()
    ours, theirs = learned.loc[name], comparison.loc[name]
    which = f"{name}, the furthest off" * (len(problems) > 1)

    def share(words: str, column: str) -> Reading:
        return Reading.of(words, 100 * ours[column], "%", 100 * theirs[column], which)

    own_ms, their_ms = 1e3 * ours["one_at_a_time_seconds"], 1e3 * theirs["seconds_per_instance"]
    figures = [
        Reading.of("Mean cost", theirs["learned_objective"], "", theirs["objective"], which),
        Reading.of("Mean gap in cost", 100 * ours["gap"], "%", remark=which),
        Reading.of("Time for an answer", own_ms, "ms", their_ms, which),
        share("Answers that break a limit", "share_broken"),
        share("Answers that break one badly", "share_badly_broken"),
    ]
    return first_screen(models, figures, "A conventional solver")
