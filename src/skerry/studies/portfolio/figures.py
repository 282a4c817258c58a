"""The figures of a `portfolio` study that searches."""

import pandas as pd
import xarray as xr

from skerry.plotting import Chart, styled
from skerry.studies.portfolio import front_figures, promise_figures
from skerry.studies.portfolio.operation_figures import draw_week


@styled
def draw_figures(
    replay: xr.Dataset,
    week: xr.Dataset,
    samples: xr.Dataset,
    validation: pd.DataFrame,
    objectives: list[str],
    co2_cap_kt: float | None,
) -> dict[str, Chart]:
    labels = replay.attrs["data_labels"].splitlines()
    # A front of one objective is drawn against another measure.
    shown = list(dict.fromkeys([*objectives, "co2_kt", "mismatch_mw"]))[: max(len(objectives), 2)]
    fronts = front_figures.Fronts(replay, shown, co2_cap_kt)
    chosen = replay.isel(design=replay["chosen"].to_numpy()).swap_dims(design="approach")
    return {
        "front": fronts.front(),
        "worst_week": draw_week(week, "the recommended robust design", labels),
        "trade_off": fronts.trade_off(),
        "mix": fronts.mix(),
        "years": promise_figures.draw_years(chosen, objectives, labels),
        "validation": promise_figures.draw_validation(validation, replay.attrs["currency"], labels),
        "risk": promise_figures.draw_risk(chosen, samples, objectives, labels),
        "convergence": front_figures.draw_convergence(replay["hypervolume"], labels),
    }
