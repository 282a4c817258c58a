"""An island's profiles and its system, and what any designs achieve on it."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from skerry.lanes import LANES
from skerry.studies.portfolio.capacities import capacities_of
from skerry.studies.portfolio.dispatch.commitment import NEVER
from skerry.studies.portfolio.dispatch.layout import Steps
from skerry.studies.portfolio.dispatch.packing import Key, Packer
from skerry.studies.portfolio.dispatch.year import run_year, trace_year
from skerry.studies.portfolio.flexible import FLEET, WATER, flexible_demands, vehicle_mw
from skerry.studies.portfolio.measures import COSTS, MEASURES
from skerry.studies.portfolio.measuring import measured
from skerry.studies.portfolio.sizes import Sizes, sizes_of
from skerry.studies.portfolio.stages import Stages
from skerry.studies.portfolio.system_settings import IslandSystem

Hours = slice | np.ndarray
"""One year's positions on the time axis."""
Flows = dict[Key, np.ndarray]
_DESIGN_STEPS_WORTH_THREADS = 1e6
"""Fewer take a few milliseconds, and handing them to threads would cost more than it saves."""


class _Year(NamedTuple):
    """What a year is for every design."""

    steps: Steps
    means: dict[Key, float]
    factor_means: np.ndarray
    moments: np.ndarray
    """The mean products of the technologies' factors and, last, the demand."""


class Island:
    """Designs are rows, with a number for each of `capacities`."""

    def __init__(self, profiles: xr.Dataset, system: IslandSystem, threads: int = 1) -> None:
        self.system = system
        self.measures = [name for name in MEASURES if system.priced or name not in COSTS]
        self.year_hours = int(profiles.attrs["year_hours"])
        self.step_hours = float(profiles.attrs.get("step_minutes", 60)) / 60
        self.flexible = flexible_demands(profiles, system)
        dump_mw = vehicle_mw(system, self.year_hours) * (1 - system.vehicles.smart_share)
        self.dump_mw = dump_mw * profiles["dump_shape"].to_numpy()
        self.demand_mw = profiles["demand_mw"].to_numpy().sum(axis=1) + self.dump_mw
        self.must_run_mw = np.array(profiles["must_run_mw"], float)
        self.factors = np.array(profiles["capacity_factor"], float, order="C")
        self.renewable_must_run_mw = self._series(profiles, "renewable_must_run_mw", 0)
        self.import_price = self._series(
            profiles, "import_price", system.cable.import_price_per_mwh
        )
        self.export_price = self._series(
            profiles, "export_price", system.cable.export_price_per_mwh
        )
        self.inflows_mw = {
            name: profiles["inflow_mw"].sel(reservoir=name).to_numpy()
            for name, store in system.all_stores.items()
            if getattr(store, "inflow", None)
        }
        years = profiles["weather_year"].to_numpy()
        edges = [0, *np.flatnonzero(np.diff(years)) + 1, len(years)]
        self.years = {int(years[a]): slice(a, b) for a, b in pairwise(edges)}
        self._threads = threads
        self.map: Callable = ThreadPoolExecutor(threads).map if threads > 1 else map
        """Shares work among its threads."""
        self._prepare()

    def _prepare(self) -> None:
        system, self._sets = self.system, self.system.sets
        self.capacities = capacities_of(system)
        self._packer = Packer(system, self.flexible, self.step_hours, float(self.demand_mw.max()))
        self._known_years: dict[tuple[int, int], _Year] = {}
        self._first_year_for_all = Stages(system.economics)

    def variant(
        self,
        system: IslandSystem | None = None,
        hours: Hours | None = None,
        growth: float = 1,
        resources: Mapping[str, float] | None = None,
    ) -> "Island":
        """With other settings, or with its demands or its resources times a factor.

        With `hours` it has that one year alone, and no threads.
        """
        other, own = copy(self), slice(None) if hours is None else hours
        other.system, resources = system or self.system, resources or {}
        for name in ("must_run_mw", "renewable_must_run_mw", "import_price", "export_price"):
            setattr(other, name, getattr(self, name)[own])
        other.demand_mw = growth * self.demand_mw[own]
        other.dump_mw = growth * self.dump_mw[own]
        other.flexible = {name: one.grown(own, growth) for name, one in self.flexible.items()}
        other.factors = self.factors[own]
        if resources:
            other.factors = other.factors * [resources.get(n, 1) for n in self.system.technologies]
        other.inflows_mw = {n: resources.get(n, 1) * one[own] for n, one in self.inflows_mw.items()}
        if hours is not None:
            other.years = {0: slice(0, len(other.demand_mw))}
            other._threads = 1
            other.map = map
        other._prepare()
        return other

    def _series(self, profiles: xr.Dataset, name: str, otherwise: object) -> np.ndarray:
        if name in profiles:
            return profiles[name].to_numpy()
        return np.full(len(self.demand_mw), 0 if isinstance(otherwise, str) else otherwise, float)

    def sizes(self, designs: np.ndarray) -> Sizes:
        return sizes_of(self.system, designs)

    def energy_mwh(self, designs: np.ndarray, years: Iterable[Hours]) -> Flows:
        """Each flow by year and design, summed over a standard year.

        Beside those of the steps, there are `demand`, `must_run`, `renewable_must_run`,
        `squared_mismatch`, and each store's `inflow` and `remainder`. A sum of `running` is in
        hours, and one of `started` is a count.
        """
        years = list(years)
        design_steps = len(designs) * len(years) * len(self.demand_mw) / len(self.years)
        is_shared = design_steps >= _DESIGN_STEPS_WORTH_THREADS
        threads, each = (self._threads, self.map) if is_shared else (1, map)
        # With few years, the threads share out each year's designs too.
        parts = min(-(-threads // len(years)), -(-len(designs) // LANES))
        shares = np.array_split(designs, parts)
        tasks = [(some, hours) for hours in years for some in shares]
        done = list(each(lambda task: self._totals(*task), tasks))
        keys = list(done[0])
        totals = np.hstack([np.array(list(one.values())) for one in done])
        totals = totals.reshape(len(keys), len(years), len(designs))
        flows = self._completed(dict(zip(keys, totals, strict=True)), designs)
        for name in self._sets:
            flows["started", name] /= self.step_hours
        return flows

    def performance(self, designs: np.ndarray, years: Iterable[Hours]) -> np.ndarray:
        """`self.measures` by year, design and measure, were all its life like its first year."""
        return self.measured(designs, [self.energy_mwh(designs, years)], self._first_year_for_all)

    def measured(self, designs: np.ndarray, flows: list[Flows], stages: Stages) -> np.ndarray:
        """The same from the flows of each stage of its life."""
        found = measured(self.system, self.sizes(designs), flows, stages, self.year_hours)
        return np.stack([found[name] for name in self.measures], axis=-1)

    def hourly(self, designs: np.ndarray, hours: Hours) -> Flows:
        """Each flow by step and design, in MW, and the counts of sets.

        What is `stored`, in MWh, and the sets `running` also have a row for before the first step.
        """
        packer, steps = self._packer, self._year(hours).steps
        start = run_year(packer, steps, self.step_hours, designs).start
        flows = dict(zip(packer.keys, trace_year(packer, steps, designs, start), strict=True))
        flows = self._completed(flows, designs)
        flows["renewable"] = self.factors[hours] @ self.sizes(designs).technologies_mw
        for key, first in zip(self._stored_keys, start.stored_mwh, strict=True):
            flows[key] = np.vstack([first, flows[key]])
        for name, first in zip(packer.kinds, start.running, strict=True):
            flows["running", name] = np.vstack([first, flows["running", name]])
        for name, size in self.sizes(designs).stores.items():
            flows["stored", name] += self.system.all_stores[name].minimum_share * size.capacity_mwh
        flows["stored"] = sum(flows["stored", name] for name in self.system.all_stores)  # type: ignore[assignment]
        for name in {FLEET, WATER} - self.flexible.keys():
            flows[f"{name}_stored"] = np.zeros_like(flows["stored"])
        return flows

    @property
    def _stored_keys(self) -> list[Key]:
        own = [("stored", name) for name in self.system.all_stores]
        return [*(f"{name}_stored" for name in self.flexible), *own]

    def _steps(self, hours: Hours) -> Steps:
        system, demand = self.system, self.demand_mw[hours]
        floor = np.zeros(len(demand))
        if (plant := system.plant) and plant.stabilisation_share:
            floor = (plant.stabilisation_share * demand).clip(plant.minimum_mw, plant.rating_mw)
            floor -= plant.minimum_mw
        duties = np.zeros((len(demand), len(self.flexible) + len(self.inflows_mw), 3))
        for number, one in enumerate(self.flexible.values()):
            duties[:, number] = one.duties(hours, self.step_hours)
        for number, inflow in enumerate(self.inflows_mw.values(), len(self.flexible)):
            duties[:, number, :2] = np.c_[np.ones(len(demand)), self.step_hours * inflow[hours]]
        buying, selling = self.import_price[hours], self.export_price[hours]
        goes_by_price = system.dispatch != "technical"
        return Steps(
            demand_mw=demand,
            must_run_mw=self.must_run_mw[hours],
            factors=self.factors[hours]
            if isinstance(hours, slice)
            else self.factors.take(hours, 0),
            floor_mw=floor,
            import_price=buying,
            import_merit=buying * system.priced if goes_by_price else np.full(len(demand), NEVER),
            export_price=selling,
            export_mw=np.where(goes_by_price & (selling < 0), 0.0, system.cable.export_mw),
            duties=duties,
        )

    def _year(self, hours: Hours) -> _Year:
        """An observed year is kept, since a search runs it again and again."""
        key = (hours.start, hours.stop) if isinstance(hours, slice) else None
        if key in self._known_years:
            return self._known_years[key]
        steps = self._steps(hours)
        waiting = sum(one.use_mw[hours].mean() / one.way_in for one in self.flexible.values())
        means: dict[Key, float] = {
            "demand": steps.demand_mw.mean() + waiting,
            "must_run": steps.must_run_mw.mean(),
            "renewable_must_run": self.renewable_must_run_mw[hours].mean(),
            **{("inflow", name): 0 for name in self.system.all_stores},
            **{("inflow", name): one[hours].mean() for name, one in self.inflows_mw.items()},
        }
        series = np.empty((steps.factors.shape[1] + 1, len(steps.demand_mw)))
        series[:-1], series[-1] = steps.factors.T, steps.demand_mw
        year = _Year(steps, means, series[:-1].mean(axis=1), series @ series.T / series.shape[1])
        if key:
            self._known_years[key] = year
        return year

    def _totals(self, designs: np.ndarray, hours: Hours) -> Flows:
        year = self._year(hours)
        run = run_year(self._packer, year.steps, self.step_hours, designs)
        hours_a_step = self.year_hours / len(year.steps.demand_mw)
        totals = dict(zip(self._packer.keys, hours_a_step * run.sums, strict=True))
        remainders = hours_a_step / self.step_hours * run.remainder_mwh
        keys: list[Key] = [f"{name}_remainder" for name in self.flexible]
        keys += [("remainder", name) for name in self.system.all_stores]
        totals |= dict(zip(keys, remainders, strict=True))
        means = {key: np.full(len(designs), mean) for key, mean in year.means.items()}
        means |= _renewable_means(year, designs.T[: self.factors.shape[1]])
        return totals | {key: self.year_hours * mean for key, mean in means.items()}

    def _completed(self, flows: Flows, designs: np.ndarray) -> Flows:
        """With each kind's `fuel`, and the sums over all sets and over all stores."""
        sizes, nothing = self.sizes(designs), np.zeros_like(flows["excess"])
        for name, kind in self._sets.items():
            line = kind.fuel_line
            idle = line.idle * sizes.sets[name].rating_mw * flows["running", name]
            sloped = line.slope * flows["output", name] + flows.pop(("bend_fuel", name))
            flows["fuel", name] = idle + sloped
        flows["plant"] = sum((flows["output", name] for name in self._sets), nothing)
        for way in ("charge", "discharge"):
            flows[way] = sum((flows[way, name] for name in sizes.stores), nothing)
            flows |= {f"{name}_{way}": nothing for name in {FLEET, WATER} - self.flexible.keys()}
        return flows


def _renewable_means(year: _Year, capacities_mw: np.ndarray) -> Flows:
    """The output, and its squared distance from the demand, need no run through the steps."""
    weights = [*capacities_mw, -np.ones(capacities_mw.shape[1])]
    # Sums of rows, unlike products of matrices, round alike for any number of designs.
    mixed: Any = sum(row[:, None] * one for row, one in zip(year.moments, weights, strict=True))
    squared = np.maximum(sum(row * one for row, one in zip(mixed, weights, strict=True)), 0)
    outputs = (mean * mw for mean, mw in zip(year.factor_means, capacities_mw, strict=True))
    output = sum(outputs, 0 * squared)
    return {"renewable": output, "squared_mismatch": squared}
