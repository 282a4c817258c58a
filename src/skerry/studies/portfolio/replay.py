"""Replaying designs: every design on every observed year, the chosen ones on resampled years."""

import numpy as np
import xarray as xr

from skerry.devices.battery import Battery
from skerry.jobs.streams import Stream
from skerry.scenarios.resampled_years import YearResampler
from skerry.solve.pareto import compromise
from skerry.studies.portfolio.check import check_designs
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.measures import MEASURES
from skerry.studies.portfolio.settings import NO_RENEWABLES, Sectors


def replay_years(
    profiles: xr.Dataset,
    fronts: dict[str, xr.Dataset],
    sectors: Sectors,
    battery: Battery,
    co2_cap_kt: float | None,
    compare: dict[str, dict[str, float]],
) -> xr.Dataset:
    """The fronts, the designs to compare and the island without renewables, in every year."""
    columns = fronts["robust"]["column"].to_numpy().tolist()
    groups = []
    for approach, front in fronts.items():
        numbers = np.arange(front.sizes["design"])
        group = front.drop_dims("year_seen").assign_coords(
            design=[f"{approach}-{number + 1}" for number in numbers],
            approach=("design", [approach] * len(numbers)),
            chosen=("design", numbers == _choose(front, co2_cap_kt)),
        )
        groups.append(group)
    fixed = {**compare, NO_RENEWABLES: {}}
    capacities = [[design.get(column, 0.0) for column in columns] for design in fixed.values()]
    groups.append(
        xr.Dataset(
            {"capacity": (("design", "column"), capacities)},
            {
                "design": list(fixed),
                "approach": ("design", ["fixed"] * len(fixed)),
                "chosen": ("design", [False] * len(fixed)),
            },
        )
    )
    replay = xr.concat(groups, "design", data_vars="all", coords="minimal", compat="override")
    island, designs = Island(profiles, sectors, battery), replay["capacity"].to_numpy()
    delivered = island.performance(designs, island.years.values())
    replay["delivered"] = ("weather_year", "design", "measure"), delivered

    as_it_is = Island(profiles, sectors.model_copy(update={"electric_vehicle_share": 0}), battery)
    reference = as_it_is.performance(designs[-1:], as_it_is.years.values()).mean(axis=(0, 1))
    replay["reference"] = "measure", reference, {"long_name": "no renewables or electric vehicles"}
    replay = replay.assign_coords(weather_year=list(island.years), family=profiles["family"])
    replay.attrs = {
        **profiles.attrs,
        "nominal_year": int(fronts["nominal"]["year_seen"].item()),
        "max_residual": check_designs(island, designs),
    }
    return replay


def _choose(front: xr.Dataset, co2_cap_kt: float | None) -> int:
    """Under a cap, the least mismatch; the cleanest if none is under it; else a compromise.

    Battery use has no say: it is highest for a battery too small to matter.
    """
    objectives = front["promised"].sel(measure=["co2_kt", "mismatch_mw"]).to_numpy()
    if co2_cap_kt is None:
        return compromise(objectives)
    co2_kt, mismatch_mw = objectives.T
    return int(np.argmin(np.where(co2_kt <= max(co2_cap_kt, co2_kt.min()), mismatch_mw, np.inf)))


def replay_samples(
    profiles: xr.Dataset,
    replay: xr.Dataset,
    sectors: Sectors,
    battery: Battery,
    block_months: int,
    samples: tuple[int, int],
    stream: Stream,
) -> xr.Dataset:
    """One shard of the Monte Carlo replay."""
    chosen = replay.isel(design=replay["chosen"].to_numpy())
    resampler, numbers = YearResampler(profiles, block_months), range(*samples)
    years = (resampler.draw(stream.generator(number)) for number in numbers)
    delivered = Island(profiles, sectors, battery).performance(chosen["capacity"].to_numpy(), years)
    return xr.Dataset(
        {"delivered": (("sample", "approach", "measure"), delivered)},
        {"sample": list(numbers), "approach": chosen["approach"].values, "measure": list(MEASURES)},
    )
