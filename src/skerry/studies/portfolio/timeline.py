"""An island's hardest weather year, for the report's time explorer."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.artifacts.timeline import Panel, Trace, timeline
from skerry.palette import BLUE, COLOURS, ORANGE
from skerry.series.axis import DAY, step_of
from skerry.studies.portfolio import looks
from skerry.studies.portfolio.operation import worst_week
from skerry.studies.portfolio.system_settings import IslandSystem
from skerry.studies.portfolio.tables import flat_table

_PRICES = {"import_price": ("import", ORANGE), "export_price": ("export", BLUE)}


def in_whole_days(table: pd.DataFrame, step: pd.Timedelta) -> tuple[pd.DataFrame, list[Any]]:
    """A table by time with every step of its days, blank where it had none, and those days."""
    days = pd.DatetimeIndex(table.index).floor("D").unique()
    past_midnight = (table.index[0] - days[0]) % step + step * np.arange(DAY // step)
    times = np.add.outer(days.to_numpy(), pd.TimedeltaIndex(past_midnight).to_numpy())
    return table.reindex(times.ravel()), list(days)


def timeline_of(steps: xr.Dataset, profiles: xr.Dataset, system: IslandSystem) -> dict[str, Any]:
    """`steps` are a design's `hourly_results`. The year is the one that holds its worst week."""
    year = int(worst_week(steps)["weather_year"][0])
    is_shown = steps["weather_year"].to_numpy() == year
    flows = steps.isel(time=is_shown)
    prices = {key: profiles[key].to_numpy()[is_shown] for key in _PRICES if key in profiles}
    table, days = in_whole_days(flat_table(flows).assign(**prices), step_of(flows))

    def traces(shown: looks.Looks, style: Any) -> list[Trace]:
        return [Trace(*look, table[key], style) for key, look in shown.items() if key in table]

    supply, use = looks.of_the_balance(flows)
    both_ways = set(supply.values()) & set(use.values())
    use = {
        key: (f"to {name}" if (name, colour) in both_ways else name, colour)
        for key, (name, colour) in use.items()
    }
    demand = Trace("demand", COLOURS["demand"], table["demand_mw"])
    running = looks.of_parts(flows, "generator", "running", {})
    about = f"Weather year {year}" + ", which holds the worst week" * (not is_shown.all())
    return timeline(
        about + ", in the hardest year of the project's life" * system.ages + ".",
        days,
        [
            Panel("Power", "MW", [*traces(supply, "above"), *traces(use, "below"), demand]),
            Panel("Stored", "MWh", traces(looks.of_the_levels(flows), "line")),
            Panel("Running", "sets", traces(running, "above")),
            Panel("Price", f"{system.economics.currency}/MWh", traces(_PRICES, "line")),
        ],
    )
