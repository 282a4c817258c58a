"""How given designs run: their hours, their worst week, and their fuels and costs."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr

from skerry.studies.portfolio.accounts import fuels_burnt, other_costs, power_costs
from skerry.studies.portfolio.island import Island

WEEK_HOURS = 168


def hourly_results(island: Island, profiles: xr.Dataset, design: np.ndarray) -> xr.Dataset:
    """One design in every hour of every year. Stores are at each hour's end."""
    years = [island.hourly(design[None], hours) for hours in island.years.values()]
    flows = {
        name: np.concatenate([year[name][name.endswith("stored") :, 0] for year in years])
        for name in years[0]
    }
    power = {
        "demand": island.demand_mw,
        "dump_charging": island.fleet.dump_mw,
        "must_run": island.must_run_mw,
        **{name: flow for name, flow in flows.items() if not name.endswith("stored")},
    }
    output = island.factors * island.parts(design[None])[0][:, 0]
    return xr.Dataset(
        {
            **{f"{name}_mw": ("time", flow, {"units": "MW"}) for name, flow in power.items()},
            "stored_mwh": ("time", flows["stored"], {"units": "MWh"}),
            "fleet_stored_mwh": ("time", flows["fleet_stored"], {"units": "MWh"}),
            "output_mw": (("time", "technology"), output, {"units": "MW"}),
        },
        {name: profiles[name] for name in ("time", "weather_year", "technology", "family")},
    )


def hourly_table(hours: xr.Dataset) -> pd.DataFrame:
    """With a column for each technology's output before curtailment."""
    table = hours.drop_dims("technology").to_dataframe()
    output = hours["output_mw"].to_pandas().rename(columns="output_{}_mw".format)
    years = table.pop("weather_year")
    table = pd.concat([years, table.round(9) + 0.0, output], axis=1)
    return table.rename_axis("time_utc").reset_index()


def worst_week(hours: xr.Dataset) -> xr.Dataset:
    """The week with most unserved demand; failing any, most plant output and import."""
    burdens = (
        hours["unserved_mw"],
        hours["plant_mw"] + hours["import_mw"],
        hours["demand_mw"] - hours["renewable_mw"],
    )
    years = hours["weather_year"].to_numpy()
    sums = [
        pd.Series(burden).groupby(years).rolling(WEEK_HOURS).sum().fillna(-np.inf).round(6)
        for burden in burdens
    ]
    last = int(np.lexsort(sums[::-1])[-1])
    return hours.isel(time=slice(last + 1 - WEEK_HOURS, last + 1))


def accounts(island: Island, names: Sequence[str], designs: np.ndarray) -> dict[str, pd.DataFrame]:
    """Fuel and CO2 by sector, and cost by item, in each design's mean year."""
    system, fuels, costs = island.system, [], []
    for name, design in zip(names, designs[:, None], strict=True):
        by_year = island.energy_mwh(design, island.years.values())
        mwh = {flow: amounts.mean() for flow, amounts in by_year.items()}
        for one in fuels_burnt(system, mwh["plant"]):
            fuels.append((name, one.sector, one.fuel, one.mwh / 1000, one.co2_t / 1000))
        if system.priced:
            capacities, sizes = (part[:, 0] for part in island.parts(design))
            items = power_costs(system, capacities, sizes, mwh) | other_costs(system, mwh)
            costs += [(name, item, cost / 1e6) for item, cost in items.items() if cost]
    return {
        "sectors": pd.DataFrame(fuels, columns=["design", "sector", "fuel", "fuel_gwh", "co2_kt"]),
        "costs": pd.DataFrame(costs, columns=["design", "item", "annual_cost_million"]),
    }
