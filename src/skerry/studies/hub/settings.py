"""Settings of a `hub` study."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, StringConstraints, field_validator, model_validator

from skerry.devices.electrolyser import AlkalineStack
from skerry.devices.generators import Turbine
from skerry.errors import suggest
from skerry.grid.layout_settings import IslandLayout
from skerry.jobs.study import MonteCarlo
from skerry.locations import resource
from skerry.readers.options import time_zone
from skerry.settings import (
    InputName,
    Label,
    Positive,
    Settings,
    Share,
    exactly_one,
    short_for,
    wrong_key,
)
from skerry.studies.hub.terms import Terms

NETWORKS = resource("networks")
SEASONS = ("spring", "summer", "autumn", "winter")


class NetworkChoice(Settings):
    """Where the network comes from. It needs exactly one of `tables`, `shipped` and `generated`."""

    tables: InputName | None = None
    """An input that holds a network."""
    shipped: str | None = None
    """A network that comes with Skerry: `princess_elisabeth`."""
    generated: IslandLayout | None = None
    """A network made from a few numbers."""
    spacing_m: float = Field(1400, ge=50, le=10_000)
    """Between turbines, where the network gives no positions."""

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        exactly_one(self, "tables", "shipped", "generated")
        names = sorted(folder.name for folder in NETWORKS.iterdir())
        if self.shipped is not None and self.shipped not in names:
            raise wrong_key(
                "shipped", f"cannot be {self.shipped!r}. {suggest(self.shipped, names)}"
            )
        return self


class PlantWind(Settings):
    """Each turbine's power: from a known `output`, or from `speed` and `direction` with wakes."""

    output: InputName | None = None
    """An input with a column of power for each turbine, under the name of its bus."""
    speed: InputName | None = None
    """An input with the undisturbed wind speed."""
    direction: InputName | None = None
    """An input with the direction that the wind comes from. By default, the input of `speed`."""
    turbine: Annotated[Turbine | None, short_for("model")] = None
    """Its curves of power and thrust. The power is scaled to each turbine's rating."""
    rotor_diameter_m: Positive | None = None
    """Sets the width of the wakes."""
    hub_height_m: Positive | None = None
    """The height to which the speed is raised."""
    measured_height_m: Positive | None = None
    """The height of the speed, where its input does not say."""
    shear_exponent: float = Field(0.11, ge=0, le=0.6)
    """Of the power law between the heights."""
    wake_decay: float = Field(0.04, gt=0, le=0.2)
    """How fast a Jensen wake widens: about 0.04 at sea."""

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        exactly_one(self, "output", "speed")
        for key, field in type(self).model_fields.items():
            if self.output and key != "output" and getattr(self, key) != field.default:
                raise wrong_key(key, "has no effect where output is given.")
        for key in ("turbine", "rotor_diameter_m", "hub_height_m") if self.speed else ():
            if getattr(self, key) is None:
                raise wrong_key(key, "is missing. It is needed with speed.")
        return self


class Site(Settings):
    network: NetworkChoice
    """The grid."""
    wind: PlantWind | None = None
    """The wind, as series in time. It and `prices` are needed, unless there are `given_days`."""
    prices: dict[Label, InputName] = Field(default_factory=dict)
    """For each market of the network, an input with its price."""
    eur_per: dict[Annotated[str, StringConstraints(to_upper=True)], Positive] = Field(
        default_factory=dict
    )
    """Euros for each unit of another currency, as in `{GBP: 1.15}`."""
    timezone: str = "UTC"
    """Days run from midnight to midnight on this clock, and so can have 23 or 25 hours."""
    step_minutes: Literal[15, 30, 60] = 60
    """The step of the dispatch."""
    dates: list[date] = Field(default_factory=list, max_length=40)
    """The days to dispatch with the full model. By default, one for each season."""
    given_days: InputName | None = None
    """An input that holds `dispatch_days`, in place of series."""

    @field_validator("timezone")
    @classmethod
    def _is_a_zone(cls, name: str) -> str:
        time_zone(name)
        return name

    @model_validator(mode="after")
    def _has_wind_and_prices(self) -> Self:
        for key in ("wind", "prices", "dates"):
            if self.given_days and getattr(self, key):
                raise wrong_key(key, "has no effect where given_days is given.")
            if not self.given_days and key != "dates" and not getattr(self, key):
                raise wrong_key(key, "is missing.")
        return self


class Correlation(Settings):
    """Of forecast errors. The defaults are round illustrations, so set your forecaster's own."""

    turbines: Share = 0.8
    """Between any two turbines."""
    hours: Share = 0.9
    """Between one hour and the next, for wind and for prices."""
    markets: Share = 0.7
    """Between any two markets."""


class Errors(Settings):
    wind_error: float = Field(0.1, ge=0, le=1)
    """The standard deviation of each turbine's power, as a share of its forecast."""
    price_error: float = Field(0.1, ge=0, le=1)
    """The same for each price."""
    correlation: Correlation | None = Correlation()
    """For the cases with correlated errors. Empty skips them."""
    imbalance_spread: Annotated[float, Field(gt=0, le=5)] | None = 0.3
    """For the cases that commit first: what a deviation costs, over the price. Empty skips them."""


class HubRisk(Errors, MonteCarlo):
    """Forecast errors around the day in focus. Each case has `samples` samples."""


class HubYear(Settings):
    """Every whole day of the series, one by one."""

    every_days: int = Field(1, ge=1, le=90)
    """Above 1, only every so many days are solved, and they stand for the rest."""
    shards: int = Field(2, ge=1, le=1000)
    """Jobs that share the days. The results do not depend on it."""


class HydrogenFit(Settings):
    """What the hydrogen line is fitted to. The dispatch uses the line in `electrolyser`."""

    measurements: InputName | None = None
    """An input that holds `hydrogen_measurements`. By default, the stack is simulated."""
    stack: AlkalineStack = AlkalineStack()
    """The stack, of which the plant has as many as make up its rating."""


class HubSettings(Terms, Site):
    """How should an AC/DC energy island dispatch, and how much revenue is at risk?"""

    focus_day: Label | date | None = None
    """The day of the contingency, the risk and the detailed figures. By default, the windiest."""
    contingency_share: float = Field(0.33, gt=0, le=1)
    """The share of its rating that each DC line keeps in the contingency."""
    risk: HubRisk | None = HubRisk()
    """The Monte Carlo analysis. Empty skips it."""
    year: HubYear | None = None
    """Dispatch the whole series. `{}` turns it on."""
    sample_model: Literal["fast", "full"] = "fast"
    """The model for samples and for the days of the year."""
    audited: int = Field(4, ge=1, le=100)
    """So many samples, and as many days of the year, also go through the full model."""
    hydrogen_fit: HydrogenFit = HydrogenFit()
    """Made wherever there is an electrolyser."""

    @model_validator(mode="after")
    def _can_be_run(self) -> Self:
        if self.year and self.given_days:
            raise wrong_key("year", "needs series of wind and prices, and not given_days.")
        if self.without in ("battery", "electrolyser") and not getattr(self, self.without):
            raise wrong_key("without", f"names the {self.without}, and there is none.")
        if self.hydrogen_fit.measurements and not self.electrolyser:
            raise wrong_key("hydrogen_fit", "needs an electrolyser.")
        days = list(map(str, self.dates)) or SEASONS
        if self.focus_day and not self.given_days and str(self.focus_day) not in days:
            day = str(self.focus_day)
            raise wrong_key("focus_day", f"cannot be {day!r}. {suggest(day, days)}")
        return self
