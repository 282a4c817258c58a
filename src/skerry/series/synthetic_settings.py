"""Settings of the synthetic inputs. Defaults follow the papers' sites; see docs/inputs.md."""

from typing import Annotated, Literal

from pydantic import Field

from skerry.settings import NonNegative, Positive, Settings, Share

DayOfYear = Annotated[int, Field(ge=1, le=366)]
Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]


class Span(Settings):
    years: int = Field(1, ge=1, le=100)
    """Calendar years to make."""
    first_year: int = Field(2001, ge=1900, le=2099)
    """The first of them."""


class SyntheticWind(Span):
    """Hourly wind speed with a Weibull distribution."""

    kind: Literal["wind"]
    mean_m_s: float = Field(9.9, gt=0, le=20)
    """Mean speed over all the years."""
    height_m: Positive = 100
    """Height at which that mean holds."""
    weibull_shape: float = Field(2.0, ge=1.2, le=6)
    """Lower is gustier: about 1.7 off California, 3 in the trade winds."""
    windiest_day: DayOfYear = 15
    """Day of the year on which the seasonal cycle peaks."""
    yearly_spread: float = Field(0.05, ge=0, le=0.2)
    """Standard deviation of the slow variation between years, as a share of the mean."""
    prevailing_deg: float | None = Field(None, ge=0, le=360)
    """Where the wind mostly comes from. Setting it adds a direction."""


class SyntheticWaves(Span):
    """Three-hourly wave height, peak period and energy period."""

    kind: Literal["waves"]
    mean_flux_kw_m: float = Field(14.0, gt=0, le=100)
    """Mean wave power per metre of crest."""
    mean_peak_period_s: float = Field(10.5, ge=3, le=16)
    """Mean peak period."""
    roughest_day: DayOfYear = 15
    """Day of the year on which the seasonal cycle peaks."""
    yearly_spread: float = Field(0.09, ge=0, le=0.4)
    """Standard deviation of the slow variation in flux between years, as a share of the mean."""


class SyntheticSun(Span):
    """Hourly global horizontal irradiance and air temperature."""

    kind: Literal["sun"]
    latitude: Latitude = 28.2
    """Degrees north."""
    longitude: Longitude = -17.5
    """Degrees east."""
    mean_clearness: float = Field(0.85, ge=0.3, le=0.95)
    """Mean irradiance as a share of a clear sky's."""
    mean_temperature_c: float = Field(20.0, ge=-30, le=35)
    """Mean air temperature."""


class SyntheticDemand(Span):
    """Hourly electricity demand with a morning and an evening peak."""

    kind: Literal["demand"]
    annual_gwh: Positive = 69
    """Demand in 365 days."""
    peak_day: DayOfYear = 230
    """Day of the year on which the seasonal cycle peaks."""
    utc_offset_hours: float = Field(0, ge=-12, le=14)
    """The consumers' clock."""


class SyntheticPrices(Span):
    """Day-ahead, real-time, up-reserve and down-reserve prices, every 15 minutes."""

    kind: Literal["prices"]
    mean_usd_mwh: Positive = 89
    """Mean day-ahead price."""
    real_time_spread_usd_mwh: NonNegative = 57
    """Standard deviation of the real-time price about the day-ahead price."""
    reserve_up_usd_mwh: NonNegative = 1.9
    """Mean price of a MW of up-reserve held for an hour."""
    reserve_down_usd_mwh: NonNegative = 6.3
    """Mean price of a MW of down-reserve held for an hour."""
    utc_offset_hours: float = Field(0, ge=-12, le=14)
    """The market's clock."""


class SyntheticPowerMatrix(Settings):
    """The power matrix of an idealised resonant wave converter."""

    kind: Literal["power_matrix"]
    rated_kw: Positive = 400
    """Rated power."""
    capture_width_m: Positive = 9
    """Metres of crest whose power it converts at its best period."""
    best_period_s: Positive = 8.5
    """The peak period at which it resonates."""
    bandwidth: Share = Field(0.4, gt=0)
    """Width of the resonance, as a standard deviation of the period's logarithm."""
    survival_height_m: float = Field(8, ge=1, le=30)
    """Significant height above which it shuts down."""


Synthetic = Annotated[
    SyntheticWind
    | SyntheticWaves
    | SyntheticSun
    | SyntheticDemand
    | SyntheticPrices
    | SyntheticPowerMatrix,
    Field(discriminator="kind"),
]
