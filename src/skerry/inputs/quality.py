"""What a reader of the report should know about an input."""

from typing import Any

import xarray as xr

from skerry.series.axis import spoken, step_of, times_of


def quality_of(data: xr.Dataset) -> dict[str, Any]:
    quality = {key: data.attrs[key] for key in ("origin", "description")}
    if "time" in data.dims:
        times = times_of(data)
        quality |= {
            "start": f"{times[0]:%Y-%m-%dT%H:%MZ}",
            "end": f"{times[-1]:%Y-%m-%dT%H:%MZ}",
            "step": spoken(step_of(data)),
        }
    quality["variables"] = {
        name: {
            "units": series.attrs["units"],
            "percent_read": 100 * series.attrs.get("share_read", 1),
            "percent_usable": 100 * int(series.count()) / series.size,
            "min": float(series.min()),
            "mean": float(series.mean()),
            "max": float(series.max()),
        }
        for name, series in data.data_vars.items()
    }
    return {**quality, "notes": data.attrs.get("notes", "").splitlines()}
