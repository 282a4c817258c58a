"""The tables and the answer of a `bidding` study."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from skerry.artifacts.summary import Summary
from skerry.errors import ConfigError, listing, suggest
from skerry.series.variables import merged_labels
from skerry.solve.risk import risk_row

Run = dict[str, Any]
"""One design: its `name`, and its `design`, `days`, `forecasts` and `run`."""
Row = dict[str, Any]


def gather_results(runs: list[Run], focus: int) -> dict[str, Any]:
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
    summary = Summary(
        answer=" ".join(_sentences(runs[focus], tables["revenue"])),
        data_labels=merged_labels(one["days"] for one in runs),
        quantities=quantities,
        notes=list(dict.fromkeys(note for one in runs for note in _notes(one))),
        max_residual=max(one["run"].attrs["max_residual"] for one in runs),
    )
    return {"summary": summary, **tables}


def _percent(part: float, of: float) -> float:
    return 100 * part / of if of else np.nan


def _promised_usd_per_day(one: Run) -> float:
    """The promise is for the mean day of all the data, and the days traded may be better or worse.

    So it is scaled by what the available wind is worth on them, at the mean day-ahead price.
    """
    days = one["days"]
    wind_mw = (days["capacity_factor"] * one["design"]["rating_mw"]).sum("farm")
    by_period = wind_mw.to_numpy().reshape(days.sizes["day"], days.sizes["period"], -1).mean(axis=2)
    worth = (days["day_ahead_price"].mean("landing") * by_period).sum("period")
    scale = _percent(float(worth.sel(day=one["run"]["day"]).mean()), float(worth.mean())) / 100
    return scale * float(one["design"].attrs.get("promised_usd_per_day", np.nan))


def _each_strategy(one: Run) -> Iterator[tuple[Row, Any]]:
    for strategy in one["run"]["strategy"].to_numpy().tolist():
        yield {"strategy": strategy}, one["run"].sel(strategy=strategy)


def _gwh(power_mw: Any) -> float:
    return 24 * float(power_mw.mean(power_mw.dims[-1]).sum()) / 1000


def revenue_rows(one: Run) -> Iterator[Row]:
    base = one["run"].sel(strategy="fixed_price")
    base_usd, base_gwh = float(base["revenue"].sum()), _gwh(base["delivered"])
    for row, run in _each_strategy(one):
        usd, gwh, days = float(run["revenue"].sum()), _gwh(run["delivered"]), run.sizes["day"]
        promised = days * _promised_usd_per_day(one)
        gains = (run["revenue"] - base["revenue"]).sum("source").to_numpy()
        more_spread = float((run["spread"] - base["spread"]).sum())
        yield row | {
            "revenue_musd": usd / 1e6,
            "delivered_gwh": gwh,
            "promised_musd": promised / 1e6,
            "percent_of_promise": _percent(usd, promised),
            "gain_percent": _percent(usd - base_usd, abs(base_usd)),
            "gain_standard_error_percent": _percent(gains.std(ddof=1) * days**0.5, abs(base_usd)),
            "gain_without_spread_percent": _percent(gains.sum() - more_spread, abs(base_usd)),
            "energy_gain_percent": _percent(gwh - base_gwh, base_gwh),
            **{f"{k}_musd": v / 1e6 for k, v in run["revenue"].sum("day").to_series().items()},
            "spread_musd": float(run["spread"].sum()) / 1e6,
            "days": days,
            "days_left_out": one["forecasts"].attrs["days_left_out"],
        }


def forecast_rows(one: Run) -> Iterator[Row]:
    for landing in one["run"]["landing"].to_numpy().tolist():
        price = one["forecasts"]["price"].sel(landing=landing)
        errors = price - price.sel(strategy="perfect")
        mean = abs(errors).mean(["day", "period"]).to_series()
        square = np.sqrt((errors**2).mean(["day", "period"]).to_series())
        yield {
            "landing": landing,
            **{f"{name}_mae_usd_mwh": mean[name] for name in ("forecast", "persistence")},
            **{f"{name}_rmse_usd_mwh": square[name] for name in ("forecast", "persistence")},
            "skill_percent": 100 - _percent(mean["forecast"], mean["persistence"]),
        }


def _risk_rows(one: Run) -> Iterator[Row]:
    head = {"quantity": "revenue_kusd_per_day", "promised": _promised_usd_per_day(one) / 1000}
    for row, run in _each_strategy(one):
        yield row | head | risk_row(run["revenue"].sum("source") / 1000, "low")


def _energy_rows(one: Run) -> Iterator[Row]:
    design = one["design"]
    capacity_mwh = design.attrs["battery_duration_hours"] * float(design["battery_mw"].sum())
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


def _daily_rows(one: Run) -> Iterator[Row]:
    dates = pd.DatetimeIndex(one["run"]["day"].values).strftime("%Y-%m-%d")
    for row, run in _each_strategy(one):
        usd = run["revenue"].sum("source").to_numpy()
        mwh = 24 * run["delivered"].mean("interval").sum("landing").to_numpy()
        for day, revenue, energy in zip(dates, usd, mwh, strict=True):
            yield row | {"day": day, "revenue_kusd": revenue / 1000, "delivered_mwh": energy}


def _sentences(one: Run, table: pd.DataFrame) -> Iterator[str]:
    earnings = [
        f"{row['design']} earns {row['revenue_musd']:,.1f} M$ in {row['days']} days"
        + (f" ({share:.1f} % of its promise)" if np.isfinite(share) else "")
        for row in table[table["strategy"] == "forecast"].to_dict("records")
        for share in [row["percent_of_promise"]]
    ]
    yield f"With price forecasts, {listing(earnings, 4)}."
    rows = table[table["design"] == one["name"]].set_index("strategy")
    gain, forecast = rows["gain_percent"], rows.loc["forecast"]
    yield (
        f"Against bids at a fixed price, the forecast changes the revenue of {one['name']} by "
        f"{gain['forecast']:+.2f} ± {forecast['gain_standard_error_percent']:.2f} %, yesterday's "
        f"prices by {gain['persistence']:+.2f} % and the true ones by {gain['perfect']:+.2f} %. "
        "Without what the bids win or lose on the spread between the two markets, the forecast's "
        f"gain is {forecast['gain_without_spread_percent']:+.2f} %."
    )


def _notes(one: Run) -> Iterator[str]:
    run, name = one["run"], one["name"]
    dates, left_out = pd.DatetimeIndex(run["day"].values), one["forecasts"].attrs["days_left_out"]
    yield (
        f"Bids run from {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}. Days that lack a real-time "
        f"price or other data are left out of every strategy: {left_out}."
    )
    if promised := one["design"].attrs.get("promised_usd_per_day"):
        yield (
            f"The study of {name} promised {promised / 1000:,.0f} k$ on its mean day. For the wind "
            f"and prices of the days traded, that is {_promised_usd_per_day(one) / 1000:,.0f} k$."
        )
    loading, voltage = (
        run["highest_loading"].max("strategy").to_series(),
        run["lowest_voltage"].min("strategy").to_series(),
    )
    if loading.max() > 1.0001:
        yield f"In {name}, cable {loading.idxmax()} is loaded to {100 * loading.max():.1f} %."
    if voltage.min() < one["design"].attrs["lowest_voltage_kv"] * (1 - 1e-4):
        yield f"In {name}, {voltage.idxmin()} falls below its limit, to {voltage.min():.1f} kV."
    yield (
        "Wind scenarios are past days, not weather forecasts. Departures from the day-ahead bid "
        "are settled at the real-time price, with no penalty."
    )


def landing_in_focus(one: Run, asked: str | None) -> str:
    delivered = one["run"]["delivered"].sum(["strategy", "day", "interval"]).to_series()
    if asked and asked not in delivered:
        raise ConfigError(
            f"focus.landing cannot be {asked!r}, where {one['name']} lands no cable. "
            f"{suggest(asked, delivered.index)}"
        )
    return asked or str(delivered.idxmax())
