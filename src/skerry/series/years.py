"""Weather years, and pairing series that come from different years."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd
import xarray as xr

from skerry.errors import DataError, listing
from skerry.series.axis import DAY, step_of, times_of

_DAY_S = 86400


def year_of(times: pd.DatetimeIndex, start_month: int) -> np.ndarray:
    """Each time's weather year, which is named after the calendar year in which it starts."""
    return np.asarray(times.year - (times.month < start_month))


def year_axis(year: int, start_month: int, step: pd.Timedelta) -> pd.DatetimeIndex:
    start = pd.Timestamp(year, start_month, 1)
    end = pd.Timestamp(year + 1, start_month, 1)
    return pd.date_range(start, end, freq=step, inclusive="left", unit="ns")


def whole_years(series: xr.DataArray, start_month: int) -> list[int]:
    """The weather years in which the series lacks nothing."""
    if series.size < 2:
        return []
    present = year_of(times_of(series)[~np.isnan(series.to_numpy())], start_month)
    years, counts = np.unique(present, return_counts=True)
    step = step_of(series)
    return [
        int(year)
        for year, count in zip(years, counts, strict=True)
        if count == len(year_axis(year, start_month, step))
    ]


def _nearly_whole_years(series: xr.DataArray, start_month: int) -> list[int]:
    """The first and the last, if they have no gap but are cut short by less than a day."""
    years, step = year_of(times_of(series), start_month), step_of(series)
    return [
        int(year)
        for year, count in zip(*np.unique(years, return_counts=True), strict=True)
        if 0 < len(year_axis(year, start_month, step)) - count < DAY / step
        and series[years == year].notnull().all()
    ]


def _place_in_year(times: pd.DatetimeIndex) -> np.ndarray:
    """Seconds since New Year on a calendar that always has a 29 February."""
    day = times.day_of_year + (~times.is_leap_year & (times.month > 2))
    return np.asarray((day - 1) * _DAY_S + (times - times.normalize()).total_seconds(), dtype=int)


def by_calendar(one_year: xr.DataArray, target: pd.DatetimeIndex) -> np.ndarray:
    """A year's values at the same dates in another. A lacking day repeats the one before."""
    values = pd.Series(one_year.to_numpy(), _place_in_year(times_of(one_year)))
    values = values[~values.index.duplicated()]
    places = _place_in_year(target)
    day_before = (places - _DAY_S) % (366 * _DAY_S)
    day_before -= _DAY_S * ~np.isin(day_before, values.index)
    return values.loc[np.where(np.isin(places, values.index), places, day_before)].to_numpy()


def _first_unbroken_year(series: xr.DataArray) -> xr.DataArray:
    """Twelve months without a gap, starting wherever the data allow, or else 365 days."""
    if series.size >= 2:
        times, step = times_of(series), step_of(series)
        present = series.notnull().to_numpy()
        for first in np.flatnonzero(present & ~np.r_[False, present[:-1]]):
            for span in (times[first] + pd.DateOffset(years=1) - times[first], 365 * DAY):
                if present[first : first + span // step].sum() == span // step:
                    return series.isel(time=slice(first, first + span // step))
    raise DataError(
        f"{series.name} has no twelve months without a gap, and this study works on whole years. "
        "Give it more data, or raise that input's max_gap."
    )


def pair_years(series: Mapping[str, xr.DataArray], start_month: int) -> xr.Dataset:
    """Series of one step on the weather years of the one that has most.

    Each gives its own data for a year that it covers, and else lends its years in turn, date by
    date. The attribute `notes` says what was lent and what was left out, and `own_years` how many
    different years each has.
    """
    covered = {name: whole_years(one, start_month) for name, one in series.items()}
    leader = max(covered, key=lambda name: len(covered[name]))
    years = covered[leader]
    step = step_of(series[leader])
    paired = {}
    notes = []
    axes = [year_axis(year, start_month, step) for year in years]
    if not years:
        times = times_of(_first_unbroken_year(series[leader]))
        # East of Greenwich, a local year starts on the last day of the year before, in UTC.
        years = [int(year_of(times + DAY, start_month)[0])]
        axes = [year_axis(years[0], start_month, step)]
        if times.isin(axes[0]).all():  # A leap year that was cut to 8,760 hours stays so.
            axes = [axes[0][axes[0].isin(times)]]
    for name, one in series.items():
        own_year = year_of(times_of(one), start_month)
        own = {year: one.isel(time=own_year == year) for year in covered[name]}
        unused_first = sorted(own, key=lambda year: year in years)
        lenders = [own[year] for year in unused_first] or [_first_unbroken_year(one)]
        turns = cycle(lenders)
        values = [
            own[year].to_numpy() if year in own else by_calendar(next(turns), axis)
            for year, axis in zip(years, axes, strict=True)
        ]
        paired[name] = ("time", np.concatenate(values), one.attrs)
        # A year on a local clock lacks some hours of the one in UTC, and is that year all the same.
        lacking = step * np.count_nonzero(~np.isin(axes[0], times_of(lenders[0])))
        is_its_own = lacking < DAY and not own
        if lent := sum(year not in own for year in years) - is_its_own:
            which = f"{lent} of the {len(years)} weather years" if len(years) > 1 else str(years[0])
            data = f"{len(lenders)} years of data are" if len(lenders) > 1 else "year of data is"
            notes.append(
                f"{one.name} does not cover {which}. Its own {data} repeated there, date by date."
            )
        if own and (broken := sorted(set(range(min(own), max(own))) - set(own))):
            notes.append(f"{one.name} has gaps in {', '.join(map(str, broken))}: left out.")
        notes += [
            f"{one.name} lacks less than a day of {year} in UTC, as a file on a local clock does, "
            "so that year of it is left out. Add the hours around New Year to use it."
            for year in (_nearly_whole_years(one, start_month) if own else ())
        ]
    time = axes[0].append(axes[1:])
    coordinates = {"time": time, "weather_year": ("time", year_of(time, start_month))}
    own_years = {name: min(max(len(own), 1), len(years)) for name, own in covered.items()}
    return xr.Dataset(paired, coordinates, {"notes": "\n".join(notes), "own_years": own_years})


def on_shared_times(series: Mapping[str, xr.DataArray]) -> dict[str, xr.DataArray]:
    """Each series only where all have data, so that `pair_years` lends none of them a year."""
    aligned = xr.align(*series.values(), join="inner")
    is_shared = np.logical_and.reduce([one.notnull().to_numpy() for one in aligned])
    if is_shared.sum() < 2 or is_shared.sum() * step_of(aligned[0]) < 365 * DAY:
        spans = (
            f"{one.name} ({times_of(one)[0]:%Y-%m-%d} to {times_of(one)[-1]:%Y-%m-%d}"
            f"{', with gaps' * bool(one.isnull().any())})"
            for one in series.values()
        )
        raise DataError(
            "A fit needs twelve months without a gap that its demand and its renewables share, and "
            f"it has: {listing(spans, 8)}. Give it more data, or raise those inputs' max_gap."
        )
    return {key: one.where(is_shared) for key, one in zip(series, aligned, strict=True)}
