"""What stands on the island. Defaults are those of Useche-Arteaga et al. 2026, Table 1."""

from typing import Any, Self

from pydantic import Field, model_validator

from skerry.settings import Efficiency, Label, NonNegative, Positive, Settings, Share, wrong_key
from skerry.solve.nonlinear_settings import NonlinearSolverSettings


class HubBattery(Settings):
    """A battery that ends each day as it began it."""

    power_mw: Positive
    """For charging and for discharging, on the grid's side."""
    energy_mwh: Positive
    """What it holds when full."""
    charge_efficiency: Efficiency = 0.85
    """The share of the power drawn that is stored."""
    discharge_efficiency: Efficiency = 0.9
    """The share of the energy released that reaches the grid."""
    lowest_share: Share = 0.1
    """The lowest state of charge."""
    start_share: Share = 0.5
    """The state of charge at midnight."""

    @model_validator(mode="after")
    def _starts_within_its_range(self) -> Self:
        if self.start_share < self.lowest_share:
            raise wrong_key("start_share", f"is below lowest_share ({self.lowest_share:g}).")
        return self


class Electrolyser(Settings):
    """An electrolyser whose daily quota comes before any sale of power."""

    power_mw: Positive
    """Its rating."""
    quota_kg: Positive
    """The hydrogen due each day."""
    lowest_share: Share = 0.15
    """Its lowest load. It stops only on a day too calm to hold that."""
    yield_kg_mwh: float = Field(16.058, gt=0, le=31)
    """The slope of the hydrogen line."""
    offset_kg_h: float = 8.219
    """The line's offset, in each hour that it runs."""
    price_eur_kg: NonNegative = 0
    """What the hydrogen sells for."""
    shortfall_eur_kg: NonNegative = 10
    """The penalty on hydrogen that is due and not made."""

    def hydrogen_kg_h(self, power_mw: Any) -> Any:
        return self.yield_kg_mwh * power_mw + self.offset_kg_h

    @model_validator(mode="after")
    def _can_meet_its_quota(self) -> Self:
        if self.quota_kg > (most := 24 * self.hydrogen_kg_h(self.power_mw)):
            raise wrong_key("quota_kg", f"is more than a day at full load makes ({most:,.0f} kg).")
        if self.hydrogen_kg_h(self.lowest_share * self.power_mw) < 0:
            raise wrong_key("offset_kg_h", "leaves less than no hydrogen at the lowest load.")
        return self


class Terms(Settings):
    island_bus: Label | None = None
    """Where the battery and electrolyser stand. By default, at the turbines' first converter."""
    battery: HubBattery | None = None
    """The battery, if there is one."""
    electrolyser: Electrolyser | None = None
    """The electrolyser, if there is one."""
    without: Label = "nothing"
    """Leave out the `battery`, the `electrolyser` or a link, by its name, to find its value."""
    solver: NonlinearSolverSettings = NonlinearSolverSettings()
    """The limits of each solve."""
