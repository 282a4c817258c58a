"""What a reader of the report should know about an input."""

from typing import Any

import numpy as np
import xarray as xr

from skerry.series.axis import is_direction, spoken, step_of, times_of
from skerry.series.gaps import find_gaps

SLICES, BINS, GAPS_LISTED = 120, 30, 5


def quality_of(data: xr.Dataset) -> dict[str, Any]:
    quality = {key: data.attrs[key] for key in ("origin", "description")}
    if "time" in data.dims:
        times = times_of(data)
        quality |= {
            "format": data.attrs.get("format"),
            "start": f"{times[0]:%Y-%m-%dT%H:%MZ}",
            "end": f"{times[-1]:%Y-%m-%dT%H:%MZ}",
            "step": spoken(step_of(data)),
        }
    quality["variables"] = {name: _variable(one) for name, one in data.data_vars.items()}
    return {**quality, "notes": data.attrs.get("notes", "").splitlines()}


def _variable(series: xr.DataArray) -> dict[str, Any]:
    """`coverage` is the usable share of equal slices of time, and `histogram` has equal bins."""
    values = series.to_numpy().astype(float).ravel()
    usable = ~np.isnan(values)
    present = values[usable] if usable.any() else np.zeros(1)
    low, high = float(present.min()), float(present.max())
    bins = ((present - low) / ((high - low) or 1) * BINS).astype(int).clip(max=BINS - 1)
    facts = {
        "units": series.attrs.get("units", ""),
        "percent_read": 100 * series.attrs.get("share_read", 1),
        "percent_usable": 100 * float(usable.mean()),
        "min": low,
        "mean": float(present.mean()),
        "max": high,
        "histogram": np.bincount(bins, minlength=BINS).tolist(),
    }
    if is_direction(series):
        facts["mean"] = float(np.angle(np.exp(1j * np.radians(present)).mean(), deg=True) % 360)
    if series.dims == ("time",):
        slices = np.array_split(usable, min(SLICES, len(usable)))
        gaps = sorted(find_gaps(series), key=lambda gap: -gap.length)
        facts["coverage"] = [round(float(part.mean()), 4) for part in slices]
        facts["gaps"] = len(gaps)
        facts["longest_gaps"] = [
            f"{gap.start:%Y-%m-%d %H:%M} ({spoken(gap.length)})" for gap in gaps[:GAPS_LISTED]
        ]
    return facts
