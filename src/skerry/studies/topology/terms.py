"""The settings that a grid's solve depends on. Defaults are those of Sharma et al. 2025."""

from typing import Literal, Self

from pydantic import Field, model_validator

from skerry.devices.battery import MarketBattery
from skerry.devices.finance import Finance
from skerry.devices.hvdc import CableType, Route
from skerry.scenarios.sites import Sites
from skerry.settings import Label, NonNegative, Positive, Range, Settings, Share, wrong_key
from skerry.solve.settings import LinearSolverSettings

MAX_CANDIDATES = 40


class CandidateCable(CableType):
    """The cables and converters that may be built."""

    smallest_mw: Positive = 10
    """The least rating of a cable that is built."""
    largest_mw: Positive | None = None
    """The greatest. By default, twice what all the farms need."""
    cost_usd_per_mw_km: NonNegative = 443.736
    """Material."""
    laying_usd_per_km: NonNegative = 168_750
    """Installation."""
    onshore_converter_usd: NonNegative = 450e6
    """For each landing point in use."""
    offshore_converter_usd: NonNegative = 772e6
    """For each farm."""

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        if self.largest_mw and self.largest_mw < self.smallest_mw:
            raise wrong_key("largest_mw", f"is below smallest_mw ({self.smallest_mw:g}).")
        return self


class LandingBattery(MarketBattery):
    """The battery at each landing point in use. It starts each day half full, and ends so."""

    power_mw: Range = (0.01, 1)
    """The power that may be chosen."""
    reserve_share: Range = (0.01, 0.1)
    """The share of that power which it holds as reserve, each way."""
    daily_mwh_per_mw: NonNegative = 600 / 365
    """The energy that may be drawn from it in a day, for its lifetime's sake."""

    @model_validator(mode="after")
    def _reserve_fits(self) -> Self:
        if self.reserve_share[1] > 1:
            raise wrong_key("reserve_share", "should be at most 1.")
        return self


class GridTerms(Sites):
    cables: dict[Label, Route] = Field(min_length=1, max_length=MAX_CANDIDATES)
    """The candidates, by name."""
    cable: CandidateCable = CandidateCable()
    """Their limits and costs."""
    battery: LandingBattery = LandingBattery()
    """The batteries."""
    finance: Finance = Finance()
    """Discounting and tax."""
    real_time_limit: Literal["each_landing", "total"] = "each_landing"
    """What the wind's surprise limits: each landing point's trade and their sum, or only the sum,
    which lets power that lands in one place earn the day-ahead price of another."""
    secure_share: Share = 0
    """The share of the farms' rating that must still reach the shore with any one cable lost."""


class GivenGrid(Settings):
    """A design of your own."""

    cables_mw: dict[Label, NonNegative] = Field(min_length=1)
    """The ratings of the candidates that it builds."""
    batteries_mw: dict[Label, NonNegative] = Field(default_factory=dict)
    """By landing point."""


class GridSolver(LinearSolverSettings):
    """How a grid is solved. One that ends outside these limits fails its job."""

    method: Literal["decomposition", "full"] = "decomposition"
    """A small MILP with cuts from each branch, or one large MILP. Both give the same optimum."""
