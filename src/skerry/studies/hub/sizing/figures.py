"""The figures of a hub's sizing."""

from typing import Any

import pandas as pd

from skerry.components.trial_figure import rivals_chart
from skerry.palette import BLUE, GREEN, GREY, ORANGE, RED
from skerry.plotting import Chart, finish, panels, styled, unit_for

_LOOKS = {
    "promised_npv_million": ("in the linear\nprogramme", GREY),
    "delivered_npv_million": ("in the AC/DC\nmodel", BLUE),
}


@styled
def draw_figures(
    summary: dict[str, Any],
    rivals: pd.DataFrame,
    plan: pd.DataFrame,
    year: pd.DataFrame,
    currency: str,
) -> dict[str, Chart]:
    caption = "The AC/DC model chooses. A part is worth what the best design without it loses."
    named = rivals.assign(builds=rivals["rival"] + " (" + rivals["builds"] + ")")
    return {
        "rivals": rivals_chart(summary, named, currency, _LOOKS, caption),
        "energy": _energy(year, plan, summary["data_labels"]),
    }


def _energy(year: pd.DataFrame, plan: pd.DataFrame, labels: list[str]) -> Chart:
    uses = {
        "delivered_mwh": ("Sold", BLUE),
        "electrolyser_mwh": ("Electrolyser", GREEN),
        "losses_mwh": ("Network losses", RED),
        "curtailed_mwh": ("Curtailed", GREY),
    }
    means = year.groupby(year["day"].str[:7])[[*uses, "imported_mwh"]].mean()
    scale, unit = unit_for(means[list(uses)].sum(axis=1).max(), "Wh")
    has_store = bool(plan["stored_kg"].any())
    figure, axes = panels(1 + has_store, 1, 3.4 + 2 * has_store)
    below = 0 * means["delivered_mwh"]
    for column, (name, colour) in uses.items():
        if means[column].any():
            axes[0].bar(means.index, scale * means[column], bottom=below, color=colour, label=name)
        below = below + scale * means[column]
    if means["imported_mwh"].any():
        axes[0].bar(means.index, -scale * means["imported_mwh"], color=ORANGE, label="Bought")
    axes[0].set_xticks(range(0, len(means), -(-len(means) // 12)))
    axes[0].tick_params("x", labelrotation=30)
    axes[0].set_ylabel(f"Energy ({unit} a day)")
    if has_store:
        axes[1].plot(pd.to_datetime(plan["day"]), plan["stored_kg"] / 1000, color=GREEN, lw=1.2)
        axes[1].set_ylabel("Hydrogen in hand (t)")
    caption = "Each month's mean day in the AC/DC model." + has_store * (
        " Below, the hydrogen that the plan has made ahead of its quota."
    )
    table = means.rename_axis("month").reset_index()
    return finish(figure, "Where does the chosen design's energy go?", caption, table, labels)
