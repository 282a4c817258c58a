"""The sizing of `north_sea_island` in config/references.yaml, which needs that case's downloads.

Its linear programme is set against the same problem in PyPSA, of the extra `bench`. That has no
losses and no lowest load, so both are turned off. The whole sizing leaves out the seasonal days
and the audit, which any study has.
"""

import logging
import warnings
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from demo import arguments_of
from measure import Benchmark, Work, alone

from skerry.components.electrolyser import LOWER_HEATING_KWH_KG
from skerry.economics.cash_flow import annuity_years, present_cost
from skerry.studies.hub.accounts import rows_of
from skerry.studies.hub.many_days import dispatch_year
from skerry.studies.hub.sizing.designs import Designs
from skerry.studies.hub.sizing.operation import planned_year
from skerry.studies.hub.sizing.plan import PROPOSE
from skerry.studies.hub.sizing.program import Record
from skerry.studies.hub.sizing.rivals import choose, propose, try_rivals
from skerry.studies.hub.sizing.search import Search
from skerry.studies.hub.sizing.settings import Project
from skerry.studies.hub.sizing.worth import appraisal_of, promised_days, yearly

STUDY = "studies.north_sea_island"
AS_IN_PYPSA = {"network.lossless": True, "electrolyser.minimum_share": 0}
DAYS = 90
WIND_SHIFT_STEPS = 37 * 24
WHOLE = (0, 1)


def _problem(changes: dict[str, Any]) -> tuple[xr.Dataset, xr.Dataset, Project]:
    given = arguments_of(PROPOSE, {STUDY: changes}, "references.yaml")
    return given["network"], given["series"], Project.model_validate(given["project"])


def _first_days(series: xr.Dataset, count: int) -> xr.Dataset:
    """After a year the same prices come again, with the wind of other days."""
    copies = [
        series.assign(available=series["available"].roll(step=n * WIND_SHIFT_STEPS)).assign_coords(
            day=("step", [f"{n} {day}" for day in series["day"].values])
        )
        for n in range(count // 365 + 1)
    ]
    record = xr.concat(copies, "step")
    day_numbers, _ = pd.factorize(record["day"].to_numpy())
    return record.isel(step=day_numbers < count)


def best_design(size: int) -> Work:
    """The NPV in millions."""
    network, series, project = _problem(AS_IN_PYPSA)
    series = _first_days(series, DAYS * size)

    def work() -> list[float]:
        designs, record = Designs(network, project), Record(series)
        design, _ = Search(designs, record).best()
        year = yearly(promised_days(planned_year(designs, design, record)))
        return [appraisal_of(designs, design, year).figures["npv_million"]]

    return work


def in_pypsa(_: int) -> Work:
    import pypsa

    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    network, series, project = _problem(AS_IN_PYPSA)
    series = _first_days(series, DAYS)
    battery, plant, tanks = project.battery, project.electrolyser, project.hydrogen_store
    day, costs = series["day"].to_numpy(), project.cable.costs
    ends_a_day = pd.Series(np.append(day[1:] != day[:-1], True)).astype(float)
    life = annuity_years(project.economics) * 365 / ends_a_day.sum()
    wind_mw = float(network["buses_turbine_mw"].sum())

    def priced(*assets: Any) -> float:
        return present_cost(project.economics, *assets) / life

    def sized(kind: str, highest: float, *assets: Any) -> dict[str, Any]:
        limits = {f"{kind}_nom_extendable": True, f"{kind}_nom_max": highest}
        return limits | {"capital_cost": priced(*assets)}

    def add_markets(n: Any) -> None:
        station = sized("p", np.inf, costs.offshore.asset("", 1))
        n.add("Link", "station", bus0="island", bus1="DC", p_min_pu=-1, **station)
        for market, (_, highest) in project.generated_links_mw.items():
            km = float(network["dc_lines_length_km"].sel(dc_lines=market))
            link = sized("p", highest, costs.cable.asset("", 1, km=km), costs.onshore.asset("", 1))
            price = pd.Series(series["price"].sel(market=market).to_numpy())
            n.add("Bus", market)
            n.add("Link", market, bus0="DC", bus1=market, p_min_pu=-1, **link)
            sales = {"marginal_cost": price, "p_min_pu": -1, "p_max_pu": 0}
            n.add("Generator", f"{market} sales", bus=market, p_nom=highest, **sales)
            price = price + project.import_fee_per_mwh
            n.add("Generator", f"{market} supply", bus=market, p_nom=highest, marginal_cost=price)

    def add_battery(n: Any) -> None:
        power = sized("p", battery.rating_mw, battery.discharge_cost.asset("", 1))
        n.add("Link", "charge", bus0="island", bus1="cells", efficiency=battery.way_in, **power)
        out = {"efficiency": battery.way_out, "p_nom_extendable": True}
        n.add("Link", "discharge", bus0="cells", bus1="island", **out)
        energy = sized("e", battery.capacity_mwh, *battery.marginal_assets(1, 0))
        for bound, share in (("min", battery.minimum_share), ("max", battery.maximum_share)):
            energy[f"e_{bound}_pu"] = share + (battery.start_share - share) * ends_a_day
        n.add("Store", "cells", bus="cells", e_cyclic=True, **energy)

    def add_hydrogen(n: Any) -> None:
        """In MWh of the power that makes it. It is due at each day's end."""
        kg = plant.yield_kg_mwh
        stack = sized("p", plant.rating_mw, plant.cost.asset("", 1))
        n.add("Link", "electrolyser", bus0="island", bus1="hydrogen", **stack)
        one_mwh = tanks.cost.asset("", mwh=kg * LOWER_HEATING_KWH_KG / 1000)
        store = sized("e", tanks.capacity_kg[1] / kg, one_mwh)
        n.add("Store", "tanks", bus="hydrogen", e_cyclic=True, **store)
        days_output = {"e_nom": 25 * plant.rating_mw, "e_max_pu": 1 - ends_a_day}
        n.add("Store", "the day's output", bus="hydrogen", **days_output)
        n.add("Load", "quota", bus="hydrogen", p_set=plant.daily_kg / kg * ends_a_day)
        missed = {"marginal_cost": kg * (plant.price_per_kg + plant.shortfall_per_kg)}
        missed |= {"p_nom": plant.daily_kg / kg, "p_max_pu": ends_a_day}
        n.add("Generator", "shortfall", bus="hydrogen", **missed)

    def one_inverter(n: Any, _: Any) -> None:
        ratings = n.model["Link-p_nom"]
        apart = ratings.sel(name="charge", drop=True)
        apart -= battery.way_out * ratings.sel(name="discharge", drop=True)
        n.model.add_constraints(apart == 0, name="inverter")

    def work() -> list[float]:
        n = pypsa.Network(snapshots=ends_a_day.index)
        n.add("Bus", ["island", "DC", "cells", "hydrogen"])
        wind = pd.Series(series["available"].sum("turbine").to_numpy() / wind_mw)
        n.add("Generator", "wind", bus="island", p_nom=wind_mw, p_max_pu=wind)
        for add in (add_markets, add_battery, add_hydrogen):
            add(n)
        options = {"threads": 1, "output_flag": False}
        n.optimize(extra_functionality=one_inverter, solver_options=options, progress=False)
        hydrogen = plant.price_per_kg * plant.daily_kg * ends_a_day.sum()
        turbines = priced(project.farm.cost.asset("", wind_mw))
        return [life * (hydrogen - turbines - n.objective) / 1e6]

    return work


def whole_sizing(_: int) -> Work:
    network, series, project = _problem({})

    def work() -> list[float]:
        proposed = propose(network, series, project)
        tried = try_rivals(network, series, proposed, project, "fast", WHOLE)
        site = {"network": network, "series": series, "days": series}
        chosen = choose(site, proposed, [tried], project)
        equipment = Project.model_validate(project.model_dump() | chosen["equipment"])
        year = dispatch_year(chosen["network"], chosen["series"], equipment, "fast", 1, WHOLE)
        return [len(rows_of([year]))]

    return work


BENCHMARKS = [
    Benchmark(
        "hub",
        f"the best links, battery and electrolyser on {DAYS} days",
        "PyPSA",
        best_design,
        in_pypsa,
        tolerance=0.005,
        grows="days",
    ),
    alone(
        "hub",
        "a whole sizing on a year: the designs proposed and tried, and the chosen one's dispatch",
        whole_sizing,
        grows=None,
        slow=True,
    ),
]
