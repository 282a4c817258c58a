"""The figures of a `microgrid` study: the whole plant."""

from typing import Any

import pandas as pd
import xarray as xr

from skerry.palette import BLUE, COLOURS, GREEN, INK, ORANGE, RED, SKY
from skerry.plotting import Chart, finish, panels, styled
from skerry.studies.microgrid.bench_figures import draw_benches, draw_gases, table_of
from skerry.studies.microgrid.settings import Components

_POWERS = {
    "pv_power": ("PV", ORANGE),
    "wind_power": ("wind", BLUE),
    "battery_power": ("battery", COLOURS["battery"]),
    "electrolyser_power": ("electrolyser", GREEN),
}


@styled
def draw_figures(
    runs: dict[str, xr.Dataset],
    benches: dict[str, Any],
    detail: xr.Dataset,
    seeds: pd.DataFrame,
    parts: Components,
) -> dict[str, Chart]:
    run = next(iter(runs.values()))
    labels = run.attrs["data_labels"].splitlines()
    charts = {
        "bus": _bus(run, parts, labels),
        "powers": _powers(run, parts, "Where does the electrolyser's power come from?"),
        "excursion": _excursion(detail, parts, labels),
        "gases": draw_gases(run, "How steadily does the plant make its gases?", "", labels),
        "seeds": _seeds(seeds, parts, labels),
    }
    if parts.battery:
        bare = parts.model_copy(update={"battery": None})
        question = "What does the electrolyser get without a battery?"
        charts["without_battery"] = _powers(runs["without_battery"], bare, question)
        charts["charge"] = _charge(run, parts.battery.charge_range, labels)
    return charts | draw_benches(benches)


def _band(panel: Any, parts: Components) -> None:
    for sign in (-1, 1):
        limit_v = parts.bus.voltage_v * (1 + sign * parts.bus.band_percent / 100)
        panel.axhline(limit_v, color=RED, ls="--", lw=1, label="the band")
    panel.set_ylabel("Bus voltage, V")


def _bus(run: xr.Dataset, parts: Components, labels: list[str]) -> Chart:
    figure, (panel,) = panels()
    low, mean, high = run["bus"].to_numpy().T
    panel.fill_between(run["time_s"], low, high, color=SKY, lw=0.8, label="lowest to highest")
    panel.plot(run["time_s"], mean, color=INK, lw=0.8, label="mean")
    _band(panel, parts)
    panel.set_xlabel("Time, s")
    return finish(
        figure,
        "Does the bus stay within its band?",
        f"Each window of {float(run['length'][0]):.3g} s keeps the extremes of all its steps.",
        run["bus"].to_pandas().add_suffix("_v").reset_index(),
        labels,
    )


def _draw_powers(panel: Any, means: xr.Dataset, parts: Components, time: Any) -> None:
    present = (parts.pv, parts.turbine, parts.battery, parts.electrolyser)
    for part, (name, (label, colour)) in zip(present, _POWERS.items(), strict=True):
        if part:
            panel.plot(time, means[name] / 1000, color=colour, lw=1.2, label=label)
    panel.set_ylabel("Power, kW")


def _powers(run: xr.Dataset, parts: Components, question: str) -> Chart:
    assert parts.electrolyser
    figure, (panel,) = panels()
    means = run[list(_POWERS)].sel(statistic="mean", drop=True)
    _draw_powers(panel, means, parts, run["time_s"])
    panel.axhline(parts.electrolyser.rating_kw, color=RED, ls="--", lw=1, label="its rating")
    panel.set_xlabel("Time, s")
    caption = "The battery's power is positive when it discharges."
    if not parts.battery:
        caption = "The electrolyser holds the bus, so it has to take whatever comes."
    return finish(figure, question, caption, table_of(means), run.attrs["data_labels"].splitlines())


def _excursion(detail: xr.Dataset, parts: Components, labels: list[str]) -> Chart:
    figure, (upper, lower) = panels(2, 1, 4.6, sharex=True)
    first_s = float(detail["time_s"][0])
    milliseconds = 1000 * (detail["time_s"] - first_s)
    upper.plot(milliseconds, detail["bus"], color=INK, label="bus")
    _band(upper, parts)
    _draw_powers(lower, detail, parts, milliseconds)
    lower.set_xlabel(f"Milliseconds after {first_s:,.2f} s")
    return finish(
        figure,
        "What happens at the bus's largest excursion?",
        "The same run again, step by step, around the moment at which the bus is furthest off. "
        "A brief spike at a step of the sun is the PV inductor's energy.",
        table_of(detail),
        labels,
    )


def _charge(run: xr.Dataset, limits: tuple[float, float], labels: list[str]) -> Chart:
    figure, (panel,) = panels(height=3)
    means = run[["state_of_charge"]].sel(statistic="mean", drop=True)
    panel.plot(run["time_s"], 100 * means["state_of_charge"], color=COLOURS["battery"])
    for limit in limits:
        panel.axhline(100 * limit, color=RED, ls="--", lw=1, label="its limits")
    panel.set(xlabel="Time, s", ylabel="State of charge, %", ylim=(0, 100))
    return finish(
        figure,
        "How much of the battery is used?",
        "At the upper limit the sources are curtailed, and at the lower the electrolyser is shed.",
        table_of(means),
        labels,
    )


def _seeds(seeds: pd.DataFrame, parts: Components, labels: list[str]) -> Chart:
    figure, (panel,) = panels(height=3.2)
    width = min(5, 300 / len(seeds))
    for passes, label, colour in ((True, "passes", BLUE), (False, "fails", ORANGE)):
        if len(part := seeds[seeds["passes"] == passes]):
            ends = part["bus_min_v"], part["bus_max_v"]
            panel.vlines(part["seed"], *ends, color=colour, label=label, lw=width)
            # This keeps a run in view whose bus hardly moves.
            panel.plot(part["seed"], part["bus_mean_v"], "s", color=colour, ms=width, mew=0)
    _band(panel, parts)
    panel.set_xlabel("Seed")
    panel.xaxis.get_major_locator().set_params(integer=True)
    return finish(
        figure,
        "Does it pass in other weather too?",
        "Each bar is one run's range. A run also fails if it overloads the electrolyser, or if "
        "the sources are too weak for the plant to go on.",
        seeds[["seed", "bus_min_v", "bus_max_v", "passes", "bus_mean_v"]],
        labels,
    )
