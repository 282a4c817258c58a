"""Settings of a market."""

from typing import Annotated, Self

from pydantic import Field, StringConstraints, model_validator

from skerry.settings import InputName, Positive, Settings, wrong_key


class Market(Settings):
    """Prices, and the clock that they are traded on."""

    day_ahead_price: InputName | None = None
    """An input with day-ahead prices. It and the next are needed where a farm has series."""
    real_time_price: InputName | None = None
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
