"""Demands, must-run production, inflows, prices and output per MW, on shared weather years."""

import json

import numpy as np
import pandas as pd
import xarray as xr

from skerry.components.findings import Findings
from skerry.components.profiles import Renewable, capacity_factor
from skerry.economics.currency import Currency
from skerry.errors import DataError
from skerry.series.axis import DAY, HOUR, resample, spoken, step_of
from skerry.series.variables import Inputs, as_lines, data_labels, pick
from skerry.series.years import on_shared_times, pair_years
from skerry.settings import InputName, input_names
from skerry.studies.portfolio.demand_settings import Cooling, Demands, FixedSeries, Heating
from skerry.studies.portfolio.operation_settings import Measured
from skerry.studies.portfolio.other_series import OtherSeries
from skerry.studies.portfolio.store_settings import Inflow

MOST_STEPS = 5_500_000
"""Ten years at a minute, or a hundred at ten minutes."""
_MW_PER_M3_S_AND_M = 9.81e-3
_MW, _ONE, _BY_TECHNOLOGY = {"units": "MW"}, {"units": "1"}, ("time", "technology")


def corrected(factor: np.ndarray, correction: np.ndarray | float) -> np.ndarray:
    """EnergyPLAN's correction: 0 and 1 stay, and what lies between rises with `correction`."""
    return factor / (1 - correction * (1 - factor))


def build_profiles(
    inputs: dict[str, xr.Dataset],
    demands: Demands,
    renewables: dict[str, Renewable],
    corrections: list[float],
    others: OtherSeries,
) -> xr.Dataset:
    source, loads = _Source(inputs, demands.step_minutes), _loads(demands)
    must_run = {f"must_run.{name}": one for name, one in demands.must_run.items()}
    inflows = {f"stores.{name}.inflow": one for name, one in others.inflows.items()}
    # Any yearly amount will do: these are kept as shapes with a mean of one.
    shapes = {
        f"vehicles.{key}": FixedSeries(annual_gwh=1, profile=name)
        for key, name in others.shapes.items()
    }
    fixed = {**loads, **must_run, **inflows, **shapes}
    series = {key: found for key, one in fixed.items() if (found := source.shape(one)) is not None}
    series |= {f"technologies.{name}": source.factor(name, one) for name, one in renewables.items()}
    series |= {key: source.price(name, others.currency) for key, name in others.prices.items()}
    records = source.records(others.measured) if others.measured else {}
    if records:
        series = on_shared_times(series)
        records = _beside(series["demand"], records)
        series |= records
    years = pair_years(series, demands.year_start_month)
    count, year_hours = years.sizes["time"], 24 * demands.days_per_year
    power = {
        key: _power_mw(key, one, years[key].to_numpy() if key in years else None, count, year_hours)
        for key, one in fixed.items()
    }

    def shape(key: str) -> np.ndarray:
        values = power.get(key, power["demand"])
        return values / values.mean() if values.any() else np.ones(count)

    factors = np.reshape([years[f"technologies.{name}"] for name in renewables], (-1, count)).T
    data: dict[str, tuple] = {
        "must_run_mw": ("time", sum((power[key] for key in must_run), np.zeros(count)), _MW),
        "capacity_factor": (_BY_TECHNOLOGY, corrected(factors, np.array(corrections)), _ONE),
        "dump_shape": ("time", shape("vehicles.dump_profile"), _ONE),
        "driving_shape": ("time", shape("vehicles.driving_profile"), _ONE),
        **{key: ("time", years[key].to_numpy(), years[key].attrs) for key in others.prices},
        **{
            key: ("time", years[key].to_numpy(), _MW if key.endswith("_mw") else _ONE)
            for key in records
        },
    }
    coordinates = {
        **years.coords,
        "technology": np.array(list(renewables), str),
        "family": ("technology", np.array([one.kind for one in renewables.values()], str)),
    }
    if green := [power[key] for key, one in must_run.items() if one.renewable]:
        data["renewable_must_run_mw"] = "time", sum(green), _MW
    if inflows:
        data["inflow_mw"] = ("reservoir", "time"), [power[key] for key in inflows], _MW
        coordinates["reservoir"] = list(others.inflows)
    if (water := demands.desalination) and water.store_m3:
        tank = {key: getattr(water, key) for key in ("mwh_per_m3", "store_m3", "output_m3_day")}
        data["water_use_mw"] = "time", power["desalination"], _MW | tank
        del loads["desalination"]
    return xr.Dataset(
        {"demand_mw": (("time", "load"), np.transpose([power[key] for key in loads]), _MW), **data},
        {**coordinates, "load": list(loads)},
        {
            "notes": as_lines(dict.fromkeys(years.attrs["notes"].splitlines())),
            "data_labels": as_lines(data_labels(inputs)),
            "year_hours": year_hours,
            "step_minutes": demands.step_minutes,
            "own_years": json.dumps(years.attrs["own_years"]),
            **source.findings.attrs,
        },
    )


def _beside(demand: xr.DataArray, records: dict[str, xr.DataArray]) -> dict[str, xr.DataArray]:
    """The records at the demand's times, with zeros for gaps, and `measured_known`."""
    records = {key: one.reindex_like(demand) for key, one in records.items()}
    is_known = xr.concat(list(records.values()), "record").notnull().all("record")
    every = {key: one.where(is_known, 0) for key, one in records.items()} | {
        "measured_known": 1.0 * is_known
    }
    return {key: one.where(demand.notnull()).rename(demand.name) for key, one in every.items()}


class _Source:
    """The inputs at the study's step."""

    def __init__(self, inputs: Inputs, step_minutes: int) -> None:
        self._inputs, self._step = inputs, pd.Timedelta(minutes=step_minutes)
        self.findings = Findings("step_minutes")
        timed = {name: one for name, one in inputs.items() if one.sizes.get("time", 0) > 1}
        self._own_steps = {name: step_of(one) for name, one in timed.items()}
        for name, one in timed.items():
            span = one.sizes["time"] * self._own_steps[name]
            if span / self._step > MOST_STEPS:
                raise DataError(
                    f"Input {name} covers {span / DAY / 365:.0f} years, which at "
                    f"{spoken(self._step)} is more than {MOST_STEPS:,} steps. Raise step_minutes, "
                    f"or choose some years with inputs.{name}.years."
                )
        if self._step < min([HOUR, *self._own_steps.values()]):
            self.findings.warn(
                f"step_minutes is {step_minutes}, but no input is that fine, so the steps show "
                "none of the swings within them. Give finer inputs, or raise step_minutes."
            )

    def factor(self, name: str, renewable: Renewable) -> xr.DataArray:
        """It is found at its inputs' own step, where the sun's position suits their means."""
        own = (self._own_steps.get(one.input, HOUR) for _, one in input_names(renewable))
        step = max(self._step, min([HOUR, *own]))
        factor = capacity_factor(renewable, self._inputs, step, None, self.findings, name)
        return resample(factor, self._step)

    def price(self, name: InputName, currency: Currency | None) -> xr.DataArray:
        assert currency is not None
        price = currency.converted(pick(self._inputs, name, "price"), name)
        return self.findings.resampled(price, self._step)

    def records(self, measured: Measured) -> dict[str, xr.DataArray]:
        names = {"measured_thermal_mw": measured.thermal}
        names |= {f"measured_store_{n}_mw": one for n, one in enumerate(measured.stores.values())}
        return {
            key: resample(pick(self._inputs, one, "power"), self._step)
            for key, one in names.items()
        }

    def shape(self, fixed: FixedSeries) -> xr.DataArray | None:
        """What gives the shape, unless it is flat."""
        inputs = self._inputs
        if isinstance(fixed, Heating | Cooling) and fixed.temperature:
            air_c = resample(pick(inputs, fixed.temperature, "temperature"), self._step)
            beyond = air_c - fixed.above_c if isinstance(fixed, Cooling) else fixed.below_c - air_c
            return beyond.clip(min=0).rename(air_c.name)
        if fixed.profile is None:
            return None
        if isinstance(fixed, Inflow):
            series = self._inflow(fixed)
        elif fixed.annual_gwh is None:
            series = pick(inputs, fixed.profile, "power")
        else:
            series = pick(inputs, fixed.profile, "power", "capacity_factor")
        return self.findings.resampled(series, self._step)

    def _inflow(self, inflow: Inflow) -> xr.DataArray:
        assert inflow.profile is not None
        if inflow.head_m:
            flow = pick(self._inputs, inflow.profile, "water_flow")
            return flow.copy(data=_MW_PER_M3_S_AND_M * inflow.head_m * flow.to_numpy())
        series = pick(self._inputs, inflow.profile, "power", "water_flow", "capacity_factor")
        if inflow.annual_gwh is None and series.attrs["quantity"] != "power":
            raise DataError(
                f"{series.name} is no power. Give that inflow its head_m or annual_gwh."
            )
        return series


def _loads(demands: Demands) -> dict[str, FixedSeries]:
    """Every fixed demand, by its setting."""
    loads = {"demand": FixedSeries(annual_gwh=demands.annual_demand_gwh, profile=demands.demand)}
    for key, thermal in (("heating", demands.heating), ("cooling", demands.cooling)):
        if thermal:
            loads[key] = thermal
    if water := demands.desalination:
        annual_gwh = water.annual_m3 * water.kwh_per_m3 / 1e6
        loads["desalination"] = FixedSeries(annual_gwh=annual_gwh, profile=water.profile)
    return loads | {f"other_demands.{name}": one for name, one in demands.other_demands.items()}


def _power_mw(
    key: str, fixed: FixedSeries, values: np.ndarray | None, count: int, year_hours: int
) -> np.ndarray:
    values = np.ones(count) if values is None else values
    if values.min() < 0:
        raise DataError(
            f"{fixed.profile} is used as {key}, but it is negative in {(values < 0).sum():,} of "
            f"its {len(values):,} steps. Correct that input. If it is a net load, give the demand "
            "and the production apart."
        )
    if fixed.annual_gwh is None:
        return values
    steady = getattr(fixed, "steady_share", 0)
    mean_mw = 1000 * fixed.annual_gwh / year_hours
    if steady == 1 or not mean_mw:
        return np.full(count, mean_mw)
    if not values.any():
        cause = f"{fixed.profile} is zero throughout"
        if not fixed.profile:
            cause = "the temperature never passes its threshold"
        raise DataError(f"{key} cannot be spread over the year, as {cause}.")
    return mean_mw * (steady + (1 - steady) * values / values.mean())
