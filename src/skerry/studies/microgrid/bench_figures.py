"""The figures of a `microgrid` study: each part alone."""

from typing import Any

import pandas as pd
import xarray as xr

from skerry.devices.converters.direct_drive import REGIONS
from skerry.palette import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY
from skerry.plotting import Chart, finish, panels


def table_of(run: xr.Dataset) -> pd.DataFrame:
    return run.to_dataframe().reset_index()


def draw_benches(benches: dict[str, Any]) -> dict[str, Chart]:
    cell = benches["cell"]
    caption = f"At {cell.attrs['voltage_v']:g} V, it draws {cell.attrs['current_a_m2']:,.0f} A/m²."
    charts = {"cell": draw_gases(cell, "How soon does one cell give its gases?", caption, [])}
    if "turbine" in benches:
        charts["turbine_power"] = _turbine_power(benches["turbine"])
        charts["turbine_tracking"] = _turbine_tracking(benches["turbine"])
    if "array" in benches:
        charts |= {"pv": _array(benches["array"]), "converter": _converter(benches["waves"])}
    return charts


def draw_gases(run: xr.Dataset, question: str, caption: str, labels: list[str]) -> Chart:
    figure, (panel,) = panels(height=3)
    for gas, colour in (("hydrogen", GREEN), ("oxygen", SKY)):
        panel.plot(run["time_s"], run[f"{gas}_nm3_h"], color=colour, label=gas)
    top = 1.15 * float(run["hydrogen_nm3_h"].max()) or 1
    panel.set(xlabel="Time, s", ylabel="Flow, Nm³/h", ylim=(0, top))
    caption = f"{caption} The flows are those that leave the stack.".strip()
    return finish(
        figure, question, caption, table_of(run[["hydrogen_nm3_h", "oxygen_nm3_h"]]), labels
    )


def _turbine_power(run: xr.Dataset) -> Chart:
    figure, (upper, lower) = panels(2, 1, 4.8, sharex=True)
    upper.plot(run["time_s"], run["wind_speed"], color=INK, lw=0.8)
    for name, colour in zip(REGIONS, (GREY, SKY, ORANGE, PURPLE), strict=True):
        if (within := run["region"] == name).any():
            shade = {"color": colour, "alpha": 0.25, "lw": 0, "label": name}
            upper.fill_between(run["time_s"], 0, run["wind_speed"], where=within, **shade)
    upper.set(ylabel="Wind speed, m/s", ylim=(0, None))
    for name, label, colour in (
        ("power_in_the_wind", "in the wind", GREY),
        ("rotor_power", "mechanical", BLUE),
        ("wind_power", "electrical", GREEN),
    ):
        lower.plot(run["time_s"], run[name] / 1000, color=colour, lw=0.9, label=label)
    lower.set(xlabel="Time, s", ylabel="Power, kW")
    return finish(
        figure,
        "How much of the wind does the turbine take?",
        "The turbine alone on a stiff bus. The shading is its operating region.",
        table_of(run[["wind_speed", "power_in_the_wind", "rotor_power", "wind_power", "region"]]),
        run.attrs["data_labels"].splitlines(),
    )


def _turbine_tracking(run: xr.Dataset) -> Chart:
    figure, axes = panels(2, 1, 4.4, sharex=True)
    shown = (
        ("tip_speed_ratio", "Tip-speed ratio", "best_ratio"),
        ("power_coefficient", "Power coefficient", "best_cp"),
    )
    for panel, (name, label, best) in zip(axes, shown, strict=True):
        panel.plot(run["time_s"], run[name], color=BLUE, lw=0.9, label="simulated")
        panel.axhline(run.attrs[best], color=RED, ls="--", lw=1, label="the optimum")
        panel.set(ylabel=label, ylim=(0, 1.4 * run.attrs[best]))
    axes[1].set_xlabel("Time, s")
    return finish(
        figure,
        "Does the turbine track its best power coefficient?",
        "The controller knows only the rotor's speed, so it lags a changing wind.",
        table_of(run[["tip_speed_ratio", "power_coefficient"]]),
        run.attrs["data_labels"].splitlines(),
    )


def _array(run: xr.Dataset) -> Chart:
    figure, (upper, lower) = panels(2, 1, 4.4, sharex=True)
    upper.plot(run["time_s"], run["array_power"] / 1000, color=ORANGE, lw=2, label="tracked")
    upper.plot(
        run["time_s"], run["most_power"] / 1000, color=INK, ls="--", lw=0.8, label="the most"
    )
    upper.set_ylabel("Array power, kW")
    lower.plot(run["time_s"], run["array_voltage"], color=ORANGE, lw=0.8)
    lower.set(xlabel="Time, s", ylabel="Array voltage, V")
    return finish(
        figure,
        "Does the tracker find the array's most power?",
        "The array alone on a stiff bus. The tracker keeps stepping around the best voltage.",
        table_of(run),
        run.attrs["data_labels"].splitlines(),
    )


def _converter(waves: xr.Dataset) -> Chart:
    figure, axes = panels(2, 1, 4.4, sharex=True)
    shown = {"inductor_current": "Inductor current, A", "output_voltage": "Output voltage, V"}
    milliseconds = 1000 * waves["time_s"]
    for panel, (name, label) in zip(axes, shown.items(), strict=True):
        low, _, high = waves[name].sel(level="ideal").to_numpy().T
        panel.fill_between(milliseconds, low, high, color=SKY, alpha=0.4, lw=0, label="ripple")
        for level, style in (("ideal", BLUE), ("resolved", ORANGE), ("averaged", INK)):
            mean = waves[name].sel(level=level, statistic="mean")
            dashes = {"ideal": "-", "resolved": "--", "averaged": ":"}[level]
            panel.plot(milliseconds, mean, dashes, color=style, label=level)
        panel.set_ylabel(label)
    axes[1].set_xlabel("Time, ms")
    return finish(
        figure,
        "Do the converter's three levels agree?",
        "The PV converter starts at a fixed duty on a stiff grid, and half way the sun rises by a "
        "fifth. Lines are means over whole periods.",
        table_of(waves[list(shown)]),
        [],
    )
