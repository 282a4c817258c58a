"""The network, the whole days of wind and prices, and the days that stand for them."""

from datetime import date

import numpy as np
import pandas as pd
import xarray as xr

from skerry.errors import DataError, listing, suggest
from skerry.grid.files import read_network
from skerry.grid.layout import generated_network, with_positions
from skerry.grid.network import Network
from skerry.readers.options import time_zone
from skerry.series.axis import resample
from skerry.series.currency import in_currency
from skerry.series.variables import Inputs, as_lines, data_labels, pick
from skerry.studies.hub.settings import NETWORKS, SEASONS, NetworkChoice, Site
from skerry.studies.hub.turbines import turbine_wind, wind_series, within_ratings

_WINTER_FIRST = np.roll(SEASONS, 1)


def prepare_site(inputs: dict[str, xr.Dataset], site: Site) -> dict[str, xr.Dataset]:
    """`series` has every whole day, end to end along `step`, and `days` the chosen ones."""
    network, notes = _network(site.network, inputs)
    rating = network.turbines["turbine_mw"]
    notes.insert(0, f"The network has {len(rating):,} turbines, of {rating.sum():,.0f} MW in all.")
    series = _given(site, network, inputs) if site.given_days else _series(site, network, inputs)
    series = series.assign_coords(
        turbine=network.turbines.index.to_numpy(dtype=str),
        plant=("turbine", network.turbines["plant"].replace("", "wind").to_numpy(dtype=str)),
        market=network.markets.to_numpy(dtype=str),
    ).assign_attrs(
        step_hours=site.step_minutes / 60,
        notes=as_lines([*notes, *series.attrs.get("notes", [])]),
        data_labels=as_lines(data_labels(inputs)),
    )
    days = series if site.given_days else _chosen(series, site.dates)
    return {"network": network.as_dataset(), "series": series, "days": days}


def _network(choice: NetworkChoice, inputs: Inputs) -> tuple[Network, list[str]]:
    if choice.generated:
        return generated_network(choice.generated, choice.spacing_m), ["The network is generated."]
    if choice.tables:
        if "buses" not in (tables := inputs[choice.tables.input]).dims:
            raise DataError(f"Set inputs.{choice.tables.input}.holds to network.")
        network = Network.from_dataset(tables)
    else:
        network = read_network(sorted((NETWORKS / str(choice.shipped)).glob("*.csv")))
    if network.turbines.empty or network.markets.empty:
        raise DataError("buses: an island needs a bus with turbine_mw, and a bus with a market.")
    if (twice := network.markets.str.casefold().duplicated()).any():
        raise DataError(f"buses: the market {network.markets[twice].iloc[0]} is at two buses.")
    placed = with_positions(network, choice.spacing_m)
    note = f"The turbines' positions are generated, {choice.spacing_m:,.0f} m apart."
    return placed, [note] * (placed is not network)


def _in_market_order(network: Network, given: list[str], what: str) -> list[str]:
    spelt = {name.casefold(): name for name in given}
    markets = [market.casefold() for market in network.markets]
    if sorted(markets) != sorted(name.casefold() for name in given):
        raise DataError(
            f"The network's markets are {listing(network.markets)}, but {what} has "
            f"{listing(given)}."
        )
    return [spelt[market] for market in markets]


def _given(site: Site, network: Network, inputs: Inputs) -> xr.Dataset:
    assert site.given_days is not None
    name, turbines = site.given_days.input, network.turbines
    if "step" not in (given := inputs[name]).dims:
        raise DataError(f"Set inputs.{name}.holds to dispatch_days.")
    if given.sizes["turbine"] != len(turbines):
        raise DataError(
            f"Input {name} has {given.sizes['turbine']} turbines, and the network {len(turbines)}."
        )
    for day, steps in given["day"].to_series().value_counts().items():
        if not 23 <= steps * site.step_minutes / 60 <= 25:
            raise DataError(
                f"Input {name}: {day} has {steps} steps, which at {site.step_minutes} minutes each "
                "is not a day. Check step_minutes."
            )
    markets = _in_market_order(network, given["market"].values.tolist(), f"input {name}")
    power = given["power"].copy(data=within_ratings(given["power"].to_numpy(), turbines, name))
    return xr.Dataset({"available": power, "price": given["price"].sel(market=markets)})


def _price_eur_mwh(site: Site, market: str, inputs: Inputs) -> xr.DataArray:
    price = pick(inputs, site.prices[market], "price")
    return in_currency(price, site.prices[market], "EUR", site.eur_per, "eur_per")


def _series(site: Site, network: Network, inputs: Inputs) -> xr.Dataset:
    assert site.wind is not None
    markets = _in_market_order(network, list(site.prices), "the setting prices")
    wanted = [_price_eur_mwh(site, market, inputs) for market in markets]
    wanted += wind_series(site.wind, network.turbines, inputs)
    step, zone = pd.Timedelta(minutes=site.step_minutes), time_zone(site.timezone)
    origin = pd.Timestamp("2020-01-01", tz=zone).tz_convert(None)
    table = pd.concat(
        [resample(one, step, origin).to_series() for one in wanted], axis=1, sort=True
    )
    table = table.dropna()

    def dates_of(times: pd.DatetimeIndex) -> pd.DatetimeIndex:
        return times.tz_localize("UTC").tz_convert(zone).tz_localize(None).normalize()

    times = pd.DatetimeIndex(table.index)
    dates = dates_of(times)
    # A day is broken if the step before or after one of its own is of that day, and is missing.
    broken = [
        dates[~near.isin(times) & (dates_of(near) == dates)]
        for near in (times - step, times + step)
    ]
    whole = ~dates.isin(broken[0].union(broken[1]))
    if not whole.any():
        ends = {one.name: one.indexes["time"][[0, -1]].date for one in wanted[: len(markets) + 1]}
        spans = (f"{name} covers {first} to {last}" for name, (first, last) in ends.items())
        raise DataError(
            f"The wind and prices have no whole day in common: {'; '.join(spans)}. "
            "An input's shift_days moves it to another year."
        )
    price, wind = np.split(table.to_numpy()[whole], [len(markets)], axis=1)
    dates, notes = dates[whole], []
    by_turbine = turbine_wind(site.wind, network.turbines, inputs, wind)
    if left_out := (dates[-1] - dates[0]).days + 1 - dates.nunique():
        notes.append(f"{left_out} days with gaps were left out, and {dates.nunique()} were used.")
    if site.eur_per:
        rates = listing(f"{rate:g} EUR for a {name}" for name, rate in site.eur_per.items())
        notes.append(f"Prices are converted at {rates}.")
    return xr.Dataset(
        {
            **{k: (("step", "turbine"), v, {"units": u}) for k, (v, u) in by_turbine.items()},
            "price": (("step", "market"), price, {"units": "EUR/MWh"}),
        },
        {
            "time": ("step", times[whole]),
            "day": ("step", dates.strftime("%Y-%m-%d").to_numpy(dtype=str)),
            "season": ("step", _WINTER_FIRST[dates.month % 12 // 3]),
        },
        {"notes": notes},
    )


def _chosen(series: xr.Dataset, dates: list[date]) -> xr.Dataset:
    """The given dates, or for each season the day whose mean power is closest to the median."""
    held = series["day"].to_numpy()
    chosen = {str(day): str(day) for day in dates}
    for day in chosen:
        if day not in held:
            raise DataError(f"dates has {day}, which the series lack. {suggest(day, set(held))}")
    if not dates:
        total = series["available"].sum("turbine").to_dataframe()
        daily = total.groupby(["season", "day"])["available"].mean()
        for season in (one for one in SEASONS if one in daily):
            # Of an even number, two days are equally close. Rounding lets the earlier one win.
            chosen[season] = (daily[season] - daily[season].median()).abs().round(6).idxmin()
    steps = [np.flatnonzero(held == day) for day in chosen.values()]
    days = series.isel(step=np.concatenate(steps)).rename(day="date")
    days = days.assign_coords(day=("step", np.repeat(list(chosen), list(map(len, steps)))))
    lengths = [len(set(held[series["season"].to_numpy() == season])) for season in SEASONS]
    return days.assign_attrs(season_days=np.array(lengths))
