"""The answer of a `bidding` study and its key figures, against bids at a fixed price."""

from math import nan
from typing import Any

import pandas as pd

from skerry import wording
from skerry.artifacts.summary import Reading
from skerry.economics.appraisal import MILLION, Appraisal
from skerry.readings import first_screen, worth_of
from skerry.studies.bidding.promise import Traded


def answer_of(name: str, forecast: pd.Series, currency: str) -> str:
    """From the design's row of `revenue.csv` under the strategy `forecast`."""
    earned = wording.money(MILLION * forecast["revenue_million"], currency)
    gain, error = forecast["gain_percent"], forecast["gain_standard_error_percent"]
    words = f"Bidding on price forecasts, {name} earns {earned} in {forecast['days']:,} days."
    if pd.isna(gain):
        return words
    amount = f"{abs(gain):.2f}" + f" ± {error:.2f}" * bool(pd.notna(error))
    way = "more" if gain >= 0 else "less"
    return f"{words} That is {amount} % {way} than with bids at a fixed price."


def screen_of(
    one: Traded, revenue: pd.DataFrame, appraisal: Appraisal | None, currency: str
) -> dict[str, Any]:
    """`revenue` has the design's rows, by strategy."""
    design, compared = one["design"], revenue.loc[["forecast", "fixed_price"]]
    sizes = [
        Reading.of(f"{words} {name}", size, unit)
        for words, variable, unit in (
            ("wind farm", "rating_mw", "MW"),
            ("cable", "cable_mw", "MW"),
            ("battery at", "battery_mw", "MW"),
            ("battery energy at", "battery_mwh", "MWh"),
        )
        for name, size in design[variable].to_series().items()
        if size
    ]
    earned, base_earned = MILLION * compared["revenue_million"]
    mwh, base_mwh = 1000 * compared["delivered_gwh"].replace(0, nan)
    span = f"in {compared['days'].iloc[0]:,} days"
    most = MILLION * revenue.at["perfect", "revenue_million"]
    figures = [
        Reading.of_money("Revenue", earned, currency, base_earned, span),
        Reading.of("Energy delivered", mwh, "MWh", base_mwh, span),
        Reading.of("Price earned", earned / mwh, f"{currency}/MWh", base_earned / base_mwh),
        Reading.of_money("Revenue with true prices known", most, currency, remark=span),
        *(worth_of(appraisal)[:2] if appraisal else ()),
    ]
    return first_screen(sizes, figures, "Bids at a fixed price")
