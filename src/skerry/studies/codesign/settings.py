"""Settings of a `codesign` study. Defaults are those of Sharma et al. 2025, chapter 2."""

from typing import Annotated, Any, Self

from pydantic import Field, StringConstraints, model_validator

from skerry.devices.battery import Battery
from skerry.devices.generators import WindPower
from skerry.errors import ConfigError
from skerry.jobs.study import MonteCarlo
from skerry.scenarios.settings import TreeSettings
from skerry.settings import (
    Efficiency,
    InputName,
    Label,
    NonNegative,
    Positive,
    Range,
    Settings,
    overridden,
    validate,
    wrong_key,
)
from skerry.solve.settings import LinearSolverSettings


class Site(Settings):
    rating_mw: Positive
    """The farm's rated power."""
    cable_length_km: Positive
    """From the farm to the shore, where the battery and the market are."""


class Farm(WindPower, Site):
    """A wind farm, whose power comes from a known `output` or from `speed`."""


class Market(Settings):
    """Prices, and the clock that they are traded on."""

    day_ahead_price: InputName
    """An input with day-ahead prices."""
    real_time_price: InputName
    """An input with real-time or imbalance prices."""
    reserve_up_price: InputName | None = None
    """An input with the price of a MW of up-reserve for an hour. By default it is unpaid."""
    reserve_down_price: InputName | None = None
    """The same for down-reserve."""
    utc_offset_hours: float = Field(0, ge=-12, le=14)
    """Days start at midnight on this clock, in summer too."""
    day_ahead_step_minutes: int = Field(60, ge=5, le=1440)
    """The step of day-ahead bids, wind and reserve prices."""
    real_time_step_minutes: int = Field(15, ge=5, le=1440)
    """The step of real-time trades and of the battery."""
    usd_per: dict[Annotated[str, StringConstraints(to_upper=True)], Positive] = Field(
        default_factory=dict
    )
    """US dollars for each unit of another currency, as in `{EUR: 1.08}`."""

    @model_validator(mode="after")
    def _steps_fit(self) -> Self:
        if 24 * 60 % self.day_ahead_step_minutes:
            raise wrong_key("day_ahead_step_minutes", "should divide a day.")
        if self.day_ahead_step_minutes % self.real_time_step_minutes:
            raise wrong_key("real_time_step_minutes", "should divide day_ahead_step_minutes.")
        return self


class ShoreBattery(Battery):
    """The battery. It starts each day half full, and ends so."""

    share_of_rating: Range = (0, 0.05)
    """The power that may be chosen, as a share of the farm's."""
    duration_hours: Positive = 4
    """Stored energy over rated power."""
    efficiency: Efficiency = 0.91
    """Each way."""
    daily_mwh_per_mw: NonNegative = 640 / 365
    """The energy that may be drawn from it in a day, for its lifetime's sake."""
    cost_usd_per_mw: NonNegative = 1_270_090
    """With its energy."""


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


class Finance(Settings):
    """How daily revenue is set against investment."""

    discount_rate: float = Field(0.03, ge=0, lt=1)
    """A year, as a share."""
    years: int = Field(16, ge=1, le=100)
    """Years of revenue. The first is not discounted."""
    tax_factor: Positive = 0.7
    """The share of the investment that is left after tax credits."""


class Terms(Settings):
    battery: ShoreBattery = ShoreBattery()
    """The battery."""
    cable: Cable = Cable()
    """The export cable."""
    reserve: Reserve = Reserve()
    """The frequency support."""
    finance: Finance = Finance()
    """Discounting and tax."""


class Case(Terms):
    farms: dict[Label, Farm] = Field(min_length=1)
    """The farms, by name. Each is designed on its own."""
    market: Market
    """The prices."""
    data_year: int | None = None
    """Use the days of this year only. By default, all that the inputs share."""
    tree: TreeSettings = TreeSettings()
    """The scenario tree."""
    solver: LinearSolverSettings = LinearSolverSettings()
    """Limits of each solve."""
    monte_carlo: MonteCarlo = MonteCarlo()
    """The sampled days on which each design is replayed."""


class CodesignSettings(Case):
    """How large should a wind farm's battery and cable be, and with which droop?"""

    cases: dict[Label, dict[str, Any] | None] = Field({"base": {}}, min_length=1)
    """Variants by name, each with the settings that it changes."""

    def each_case(self) -> dict[str, Case]:
        shared = self.model_dump(exclude={"cases"})
        return {
            name: validate(Case, overridden(shared, changes or {}), f"cases.{name}")
            for name, changes in self.cases.items()
        }

    @model_validator(mode="after")
    def _cases_are_valid(self) -> Self:
        try:
            self.each_case()
        except ConfigError as error:
            raise wrong_key(*str(error).split(" ", 1)) from None
        return self
