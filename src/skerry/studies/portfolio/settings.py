"""Settings of a `portfolio` study."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from skerry.devices.battery import Battery
from skerry.devices.generators import OtherPower, SolarPower, WavePower, WindPower
from skerry.errors import suggest
from skerry.jobs.study import MonteCarlo
from skerry.settings import (
    Efficiency,
    InputName,
    Label,
    NonNegative,
    Positive,
    Range,
    Settings,
    Share,
    wrong_key,
)
from skerry.solve.search_settings import SearchSettings

APPROACHES = ("nominal", "robust")
BATTERY = "battery_mwh"
NO_RENEWABLES = "no renewables"


class Sized(Settings):
    capacity_mw: Range
    """The capacity that the search may choose."""


class WindTechnology(Sized, WindPower):
    """Wind power, from a known `output` or from `speed` through a turbine's curve."""


class SolarTechnology(Sized, SolarPower):
    """Photovoltaics, from a known `output` or from `irradiance`."""


class WaveTechnology(Sized, WavePower):
    """Wave power, from a known `output` or from `waves` through a converter's matrix."""


class OtherTechnology(Sized, OtherPower):
    """Any other renewable whose output is known, such as tidal or run-of-river."""


Technology = Annotated[
    WindTechnology | SolarTechnology | WaveTechnology | OtherTechnology, Field(discriminator="kind")
]


class IslandBattery(Battery):
    """The battery. It ends each year as it began."""

    capacity_mwh: Range = (0, 0)
    """The stored energy that the search may choose."""
    duration_hours: Positive = 1
    """Stored energy over rated power."""
    efficiency: Efficiency = 0.95
    """Each way."""


class Plant(Settings):
    """The thermal plant, which covers what renewables and the battery do not."""

    rating_mw: NonNegative | None = None
    """Demand beyond it goes unserved. By default it is large enough."""
    efficiency: Efficiency = 0.37
    """Electricity over fuel."""
    co2_kg_per_gj: NonNegative = 74.1
    """Of its fuel. The default is the IPCC's factor for diesel."""


class Fuel(Settings):
    """A fuel burnt outside the power system."""

    annual_gwh: NonNegative
    """Its energy."""
    co2_kg_per_gj: NonNegative
    """The IPCC's factors are 69.3 for petrol, 74.1 for diesel and 56.1 for natural gas."""


class Weather(Settings):
    demand: InputName
    """An input with electricity demand."""
    annual_demand_gwh: Positive | None = None
    """Scale the demand to this mean over 365 days."""
    year_start_month: int = Field(1, ge=1, le=12)
    """The month in which a weather year starts."""


class Sectors(Settings):
    plant: Plant = Plant()
    """The thermal plant."""
    road_fuels: dict[Label, Fuel] = Field(default_factory=dict)
    """What road transport burns with no electric vehicles, by fuel."""
    other_fuels: dict[Label, Fuel] = Field(default_factory=dict)
    """Other fuels that count towards CO2."""
    electric_vehicle_share: Share = 0
    """The share of road fuels that electricity replaces. Charging follows the demand's shape."""
    electric_vehicle_energy_ratio: Efficiency = 1 / 3
    """Electricity needed for each unit of fuel replaced."""


class YearSampling(MonteCarlo):
    """Weather years, pieced together from the observed ones, on which the chosen designs run."""

    block_months: Literal[1, 2, 3, 4, 6, 12] = 3
    """The length of each piece."""


class PortfolioSettings(Sectors, Weather):
    """Which mix of wind, sun, waves and storage serves an island in its worst year?"""

    technologies: dict[Label, Technology] = Field(min_length=1, max_length=100)
    """The renewables, by name. Each has a `kind`."""
    battery: IslandBattery = IslandBattery()
    """The battery. By default there is none."""
    max_unserved_percent: float = Field(0, ge=0, le=100)
    """The share of a year's demand that a design may leave unserved."""
    nominal_year: int | None = None
    """The one weather year that the nominal search sees. By default, the last."""
    search: SearchSettings = SearchSettings()
    """The budget of each search."""
    co2_cap_kt: Positive | None = None
    """Choose the design with the least mismatch among those that promise no more than this."""
    compare: dict[Label, dict[str, NonNegative]] = Field(default_factory=dict)
    """Fixed designs to replay too, each with capacities under the columns of `front.csv`."""
    monte_carlo: YearSampling = YearSampling()
    """The replay of the chosen designs."""

    @property
    def bounds(self) -> dict[str, tuple[float, float]]:
        """The range of each capacity, under its column's name."""
        ranges = {f"{name}_mw": one.capacity_mw for name, one in self.technologies.items()}
        return {**ranges, BATTERY: self.battery.capacity_mwh}

    @model_validator(mode="after")
    def _names_are_clear(self) -> Self:
        if "mismatch" in self.technologies:
            raise wrong_key("technologies.mismatch", "has the name of an objective. Rename it.")
        if self.electric_vehicle_share and not self.road_fuels:
            raise wrong_key("electric_vehicle_share", "has no effect until road_fuels is given.")
        for name, design in self.compare.items():
            if name in (*APPROACHES, NO_RENEWABLES):
                raise wrong_key(f"compare.{name}", "has a name that the study uses. Rename it.")
            for column in design.keys() - self.bounds:
                complaint = f"is not a capacity. {suggest(column, self.bounds)}"
                raise wrong_key(f"compare.{name}.{column}", complaint)
        return self
