"""The settings that a design's solve depends on. Defaults are those of Sharma et al. 2025."""

from typing import Literal, Self

from pydantic import Field, model_validator

from skerry.devices.battery import MarketBattery
from skerry.devices.finance import Finance
from skerry.settings import NonNegative, Positive, Range, Settings, wrong_key
from skerry.solve.settings import LinearSolverSettings


class Site(Settings):
    rating_mw: Positive
    """The farm's rated power."""
    cable_length_km: Positive
    """From the farm to the shore, where the battery and the market are."""


class ShoreBattery(MarketBattery):
    """The battery. It starts each day half full, and ends so."""

    share_of_rating: Range = (0, 0.05)
    """The power that may be chosen, as a share of the farm's."""


class Cable(Settings):
    """The HVDC export cable and its converters."""

    unit_mw: Positive | None = None
    """Build enough whole cables of this rating for the farm, in place of choosing the rating."""
    margin: float = Field(1.1, ge=1)
    """Its rating over the most that it may carry, up-reserve included."""
    voltage_kv: Positive = 510
    """At the farm."""
    resistance_ohm_per_km: NonNegative = 0.0072
    """Whatever its rating."""
    cost_usd_per_mw_km: NonNegative = 443.736
    """Material."""
    laying_usd_per_km: NonNegative = 168_750
    """Installation."""
    converters_usd: NonNegative = 1_222e6
    """Onshore and offshore together."""


class Reserve(Settings):
    """The frequency support that the farm must give. A droop is a share of the frequency."""

    required: bool = True
    """If not, no reserve is held or paid."""
    frequency_hz: Positive = 60
    """Of the grid."""
    up_deviation_hz: Positive = 0.25
    """The fall in frequency for which up-reserve is held."""
    down_deviation_hz: Positive = 0.025
    """The rise for which down-reserve is held."""
    wind_droop: Range = (0.1, 0.5)
    """The turbines' droop, on the available power."""
    battery_droop: Range = (0.01, 0.5)
    """The battery's droop, on its rating."""
    joint_droop: Positive = 0.2
    """The weakest that both may be together, on the available power."""

    @model_validator(mode="after")
    def _droops_are_positive(self) -> Self:
        for key in ("wind_droop", "battery_droop"):
            if getattr(self, key)[0] <= 0:
                raise wrong_key(key, "should be above zero.")
        return self


class Cvar(Settings):
    """Aversion to bad days, as the conditional value at risk of a day's revenue."""

    weight: float = Field(0, ge=0, le=0.99)
    """The weight of the worst days' mean revenue. The rest is on the mean of all days."""
    tail: float = Field(0.05, ge=0.001, le=1)
    """The share of the days that count as the worst."""


class Terms(Settings):
    battery: ShoreBattery = ShoreBattery()
    """The battery."""
    cable: Cable = Cable()
    """The export cable."""
    reserve: Reserve = Reserve()
    """The frequency support."""
    finance: Finance = Finance()
    """Discounting and tax."""
    cvar: Cvar = Cvar()
    """Aversion to bad days. By default there is none."""


class DesignSolver(LinearSolverSettings):
    """How a design is solved. One that ends outside these limits fails its job."""

    method: Literal["decomposition", "full"] = "decomposition"
    """Branch by branch, or as one large programme. Both give the same optimum."""
