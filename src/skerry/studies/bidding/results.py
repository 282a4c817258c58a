"""The tables and the answer of a `bidding` study."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.components.contract import Terms
from skerry.components.earnings import Item, imbalance_doubts
from skerry.components.venture import MOST_OF_A_YEAR, Venture
from skerry.conclusions import Assumed, conclude, finite_figures, is_given
from skerry.economics.appraisal import Appraisal
from skerry.economics.settings import Economics
from skerry.errors import ConfigError, listing, suggest
from skerry.jobs.streams import Stream
from skerry.series.variables import merged_labels
from skerry.solve.risk import risk_row
from skerry.studies.bidding.first_screen import answer_of, screen_of
from skerry.studies.bidding.promise import (
    Traded,
    promised_per_day,
    wind_of_days_traded,
    worth_of_days_traded,
)
from skerry.studies.bidding.timeline import timeline_of

Row = dict[str, Any]
_COSTLY_PERCENT = 1
_FORGONE = {
    "curtailing_cost": (
        "since all the wind that rises past the real-time bid is thrown away",
        "Set surplus to sell, unless that is the market's rule.",
    ),
    "margin_cost": (
        "since cable.margin keeps its cables below their ratings",
        "Lower it if the ratings allow for a margin already.",
    ),
}
_BY_WORTH = [Item.WIND_SALES, Item.IMBALANCE, Item.CONTRACT_REFERENCE_PRICE]
_BY_ENERGY = [Item.CONTRACT_STRIKE, Item.DELIVERED]
_NOT_SCALED = [Item.BATTERY_TRADE, Item.RESERVE]
_A_LARGE_PART_PERCENT = 3
_A_BATTERY = 1e-3
"""As a share of the farms' rating. Less is a design study's lower bound."""
_EXCESS = 1e-4
"""As a share of a limit. Less is the rounding of the power flow."""


def gather_results(
    runs: list[Traded],
    focus: int,
    economics: dict[str, Economics],
    terms: dict[str, Terms],
    odds: Stream,
    assumed: Assumed,
) -> dict[str, Any]:
    """`economics` and `terms` are by design."""
    tables = {
        name: pd.DataFrame([{"design": one["name"], **row} for one in runs for row in rows(one)])
        for name, rows in (
            ("revenue", revenue_rows),
            ("forecasts", forecast_rows),
            ("risk", _risk_rows),
            ("energy", _energy_rows),
            ("daily", _daily_rows),
        )
    }
    quantities = {
        f"{row['design']}.{row['strategy']}.{name}": number
        for row in tables["revenue"].to_dict("records")
        for name, number in row.items()
        if not isinstance(number, str) and np.isfinite(number)
    }
    shown, currency = runs[focus], economics[runs[focus]["name"]].currency
    in_order = [shown, *(one for one in runs if one is not shown)]
    priced = [one for one in in_order if "investment" in one["design"].attrs]
    ventures = [_venture(one, economics[one["name"]], terms[one["name"]]) for one in priced]
    appraisals = [_appraise(one, its, odds) for one, its in zip(priced, ventures, strict=True)]
    for appraisal in appraisals:
        quantities |= finite_figures(appraisal, f"{appraisal.design}.forecast.")
    own = tables["revenue"][tables["revenue"]["design"] == shown["name"]].set_index("strategy")
    worth = next((one for one in appraisals if one.design == shown["name"]), None)
    summary = Summary(
        answer=answer_of(shown["name"], own.loc["forecast"], currency),
        **screen_of(shown, own, worth, currency),
        warnings=[
            *(warning for one in runs for warning in _broken_limits(one)),
            *(warning for one in runs for warning in _forgone(one, currency)),
            *(warning for one in priced[:1] for warning in _thin_evidence(one)),
            *(() if is_given(assumed, "dispatch") else _idle_batteries(runs, currency)),
        ],
        data_labels=merged_labels(one["days"] for one in runs),
        quantities=quantities,
        notes=[
            *_findings(shown, tables["revenue"], currency),
            *(note for one in runs for note in _notes(one, currency)),
            *(note for one in ventures[:1] for note in one.notes()),
        ],
        max_residual=max(one["run"].attrs["max_residual"] for one in runs),
    )
    series = [one["days"] for one in runs]
    shared = conclude(summary, assumed, series=series, appraisals=appraisals)
    return tables | shared | {"timeline": timeline_of(shown, currency)}


def _venture(one: Traded, economics: Economics, terms: Terms) -> Venture:
    own = {"economics": economics, "contract": terms.contract, "uncertainty": terms.uncertainty}
    return Venture.stored_in(one["design"]).model_copy(update=own)


def _appraise(one: Traded, venture: Venture, odds: Stream) -> Appraisal:
    """Under the strategy `forecast`. The days traded are scaled to the mean day of all the data."""
    dates = pd.DatetimeIndex(one["run"]["day"].values)
    earnings = one["run"]["earnings"].to_numpy().copy()
    earnings[:, _BY_WORTH] /= worth_of_days_traded(one) or 1
    earnings[:, _BY_ENERGY] /= wind_of_days_traded(one) or 1
    basis = f"{len(dates):,} days traded, scaled to the mean of all {one['days'].sizes['day']:,}"
    return venture.appraisal_with_odds(one["name"], earnings, dates, basis, odds.generator())


def _percent(part: float, of: float) -> float:
    return 100 * part / of if of else np.nan


def _each_strategy(one: Traded) -> Iterator[tuple[Row, Any]]:
    for strategy in one["run"]["strategy"].to_numpy().tolist():
        yield {"strategy": strategy}, one["run"].sel(strategy=strategy)


def _gwh(power_mw: Any) -> float:
    return 24 * float(power_mw.mean(power_mw.dims[-1]).sum()) / 1000


def revenue_rows(one: Traded) -> Iterator[Row]:
    base = one["run"].sel(strategy="fixed_price")
    base_revenue, base_gwh = float(base["revenue"].sum()), _gwh(base["delivered"])
    for row, run in _each_strategy(one):
        earned, gwh, days = float(run["revenue"].sum()), _gwh(run["delivered"]), run.sizes["day"]
        promised = days * promised_per_day(one)
        gains = (run["revenue"] - base["revenue"]).sum("source").to_numpy()
        more_spread = float((run["spread"] - base["spread"]).sum())
        yield row | {
            "revenue_million": earned / 1e6,
            "delivered_gwh": gwh,
            "promised_million": promised / 1e6,
            "percent_of_promise": _percent(earned, promised),
            "gain_percent": _percent(earned - base_revenue, abs(base_revenue)),
            "gain_standard_error_percent": _percent(
                gains.std(ddof=1) * days**0.5, abs(base_revenue)
            ),
            "gain_without_spread_percent": _percent(gains.sum() - more_spread, abs(base_revenue)),
            "energy_gain_percent": _percent(gwh - base_gwh, base_gwh),
            **{f"{k}_million": v / 1e6 for k, v in run["revenue"].sum("day").to_series().items()},
            "spread_million": float(run["spread"].sum()) / 1e6,
            "days": days,
            "days_left_out": one["forecasts"].attrs["days_left_out"],
            "battery_trade_million": float(run.get("battery_trade", np.array(np.nan)).sum()) / 1e6,
        }


def forecast_rows(one: Traded) -> Iterator[Row]:
    for landing in one["run"]["landing"].to_numpy().tolist():
        price = one["forecasts"]["price"].sel(landing=landing)
        errors = price - price.sel(strategy="perfect")
        mean = abs(errors).mean(["day", "period"]).to_series()
        square = np.sqrt((errors**2).mean(["day", "period"]).to_series())
        yield {
            "landing": landing,
            **{f"{name}_mae_per_mwh": mean[name] for name in ("forecast", "persistence")},
            **{f"{name}_rmse_per_mwh": square[name] for name in ("forecast", "persistence")},
            "skill_percent": 100 - _percent(mean["forecast"], mean["persistence"]),
        }


def _risk_rows(one: Traded) -> Iterator[Row]:
    head = {"quantity": "revenue_thousand_per_day", "promised": promised_per_day(one) / 1000}
    for row, run in _each_strategy(one):
        yield row | head | risk_row(run["revenue"].sum("source") / 1000, "low")


def _energy_rows(one: Traded) -> Iterator[Row]:
    capacity_mwh = float(one["design"]["battery_mwh"].sum())
    for row, run in _each_strategy(one):
        available, generated = (
            float(run[name].sum()) / 1000 for name in ("available", "generated")
        )
        per = run.sizes["interval"] // run.sizes["period"]
        missed = run["delivered"] - np.repeat(run["day_ahead_bid"].to_numpy(), per, axis=-1)
        yield row | {
            "available_gwh": available,
            "curtailed_gwh": available - generated,
            "lost_gwh": generated - _gwh(run["delivered"]),
            "day_ahead_bid_gwh": _gwh(run["day_ahead_bid"]),
            "off_day_ahead_bid_gwh": _gwh(abs(missed)),
            "off_real_time_bid_gwh": _gwh(abs(run["delivered"] - run["real_time_bid"])),
            "battery_cycles": _percent(float(run["discharged"].sum()), capacity_mwh) / 100,
            "lowest_voltage_kv": float(run["lowest_voltage"].min()),
            "highest_loading_percent": 100 * float(run["highest_loading"].max()),
        }


def _daily_rows(one: Traded) -> Iterator[Row]:
    dates = pd.DatetimeIndex(one["run"]["day"].values).strftime("%Y-%m-%d")
    for row, run in _each_strategy(one):
        earned = run["revenue"].sum("source").to_numpy()
        mwh = 24 * run["delivered"].mean("interval").sum("landing").to_numpy()
        for day, revenue, energy in zip(dates, earned, mwh, strict=True):
            yield row | {"day": day, "revenue_thousand": revenue / 1000, "delivered_mwh": energy}


def _findings(one: Traded, table: pd.DataFrame, currency: str) -> Iterator[str]:
    earnings = [
        f"{row['design']} earns {wording.money(1e6 * row['revenue_million'], currency)} "
        f"in {row['days']} days"
        + (f" ({share:.1f} % of its promise)" if np.isfinite(share) else "")
        for row in table[table["strategy"] == "forecast"].to_dict("records")
        for share in [row["percent_of_promise"]]
    ]
    yield f"With price forecasts, {listing(earnings, 4)}."
    rows = table[table["design"] == one["name"]].set_index("strategy")
    gain, forecast = rows["gain_percent"], rows.loc["forecast"]
    yield (
        f"Against bids at a fixed price, the forecast changes the revenue of {one['name']} by "
        f"{gain['forecast']:+z.2f} ± {forecast['gain_standard_error_percent']:.2f} %, yesterday's "
        f"prices by {gain['persistence']:+z.2f} % and the true ones by {gain['perfect']:+z.2f} %. "
        "Without what the bids win or lose on the spread between the two markets, the forecast's "
        f"gain is {forecast['gain_without_spread_percent']:+z.2f} %."
    )


def _notes(one: Traded, currency: str) -> Iterator[str]:
    run, name = one["run"], one["name"]
    dates, left_out = pd.DatetimeIndex(run["day"].values), one["forecasts"].attrs["days_left_out"]
    yield (
        f"Bids run from {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}. Days that lack a real-time "
        f"price or other data are left out of every strategy: {left_out}."
    )
    if np.isfinite(promised_per_day(one)):
        promised = one["design"].attrs["promised_per_day"]
        yield (
            f"The tree of {name} promised {wording.money(promised, currency)} on its mean day. "
            "For the wind and prices of the days traded, that is "
            f"{wording.money(promised_per_day(one), currency)}."
        )
    settled = "one price, with no penalty" if not one["days"].attrs["two_prices"] else "two prices"
    yield (
        "Wind scenarios are past days, not weather forecasts. Departures from the day-ahead bid "
        f"are settled at {settled}."
    )


def _forgone(one: Traded, currency: str) -> Iterator[str]:
    run = one["run"].sel(strategy="forecast")
    for key, (cause, remedy) in _FORGONE.items():
        percent = _percent(run.attrs[key], abs(float(run["revenue"].sum())))
        if percent > _COSTLY_PERCENT:
            lost = wording.money(run.attrs[key], currency)
            yield f"{one['name']} loses {lost}, or {percent:.1f} %, {cause}. {remedy}"


def _thin_evidence(one: Traded) -> Iterator[str]:
    earnings = one["run"]["earnings"].to_numpy()
    yield from imbalance_doubts(earnings)
    sums, days = abs(earnings[0].sum(axis=1)), earnings.shape[2]
    percent = _percent(sums[_NOT_SCALED].sum(), sums[Item.WIND_SALES])
    if days < MOST_OF_A_YEAR <= one["days"].sizes["day"] and percent > _A_LARGE_PART_PERCENT:
        yield (
            f"The NPV takes {days} days of the battery and the reserve for every year, and they "
            f"earn {percent:.0f} % of what the wind does. Widen first_day and last_day to a year."
        )


def _idle_batteries(runs: list[Traded], currency: str) -> Iterator[str]:
    for one in runs:
        if one["design"]["battery_mw"].sum() > _A_BATTERY * one["design"]["rating_mw"].sum():
            trade = float(one["run"]["battery_trade"].sel(strategy="forecast").sum())
            yield (
                f"By default a battery only follows the bids, and that of {one['name']} "
                f"{'earns' if trade >= 0 else 'loses'} {wording.money(abs(trade), currency)} on "
                "the prices. Set dispatch to optimised, or to rule if that is meant."
            )


def _broken_limits(one: Traded) -> Iterator[str]:
    run, name = one["run"], one["name"]
    loading = run["highest_loading"].max("strategy").to_series()
    voltage = run["lowest_voltage"].min("strategy").to_series()
    if loading.max() > 1 + _EXCESS:
        yield (
            f"In {name}, cable {loading.idxmax()} is loaded to {100 * loading.max():.1f} %. "
            "Raise its rating or cable.margin."
        )
    if voltage.min() < one["design"].attrs["lowest_voltage_kv"] * (1 - _EXCESS):
        yield (
            f"In {name}, {voltage.idxmin()} falls below its limit, to {voltage.min():.1f} kV. "
            "Raise the cables' ratings or cable.voltage_kv."
        )


def landing_in_focus(one: Traded, asked: str | None) -> str:
    delivered = one["run"]["delivered"].sum(["strategy", "day", "interval"]).to_series()
    if asked and asked not in delivered:
        raise ConfigError(
            f"focus.landing cannot be {asked!r}, where {one['name']} lands no cable. "
            f"{suggest(asked, delivered.index)}"
        )
    return asked or str(delivered.idxmax())
