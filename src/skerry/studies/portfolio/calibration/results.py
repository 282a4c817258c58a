"""The fitted settings, how well the data pin them down, and how they do on held-out months."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
import yaml

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.conclusions import Assumed, conclude
from skerry.settings import overridden
from skerry.studies.portfolio.calibration.first_screen import screen_of, timeline_of
from skerry.studies.portfolio.calibration.fitted import FitRanges, is_whole, with_values
from skerry.studies.portfolio.calibration.records import Records
from skerry.studies.portfolio.calibration.search import MISFIT
from skerry.studies.portfolio.cautions import slips_of_scale
from skerry.studies.portfolio.check import check_designs
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.operation import advised_design
from skerry.studies.portfolio.operation_settings import Calibration, Measured
from skerry.studies.portfolio.system_settings import IslandSystem

NEAR_MISFIT = 0.05, 0.002
"""A trial fits about as well as the best within this share of its misfit, plus this much."""
_PINNED_SHARE = 1 / 3
"""Of its range, within which all such trials must lie for a setting to be pinned down."""
_ON_A_BOUND = 0.02
_DIGITS = 4
_DOUBTFUL_PERCENT = {"thermal": 10, "off": 50}
_SUMS = ["measured_gwh", "simulated_gwh", "measured_off_hours", "simulated_off_hours"]


def gather_fit(
    profiles: xr.Dataset,
    system: IslandSystem,
    measured: Measured,
    fit: FitRanges,
    calibration: Calibration,
    searches: list[pd.DataFrame],
    given: dict[str, Any],
    assumed: Assumed,
) -> dict[str, Any]:
    """`given` are the blocks that hold the fitted settings, as the user wrote them."""
    settings = _settings(pd.concat(searches, ignore_index=True), fit)
    values = {
        row.setting: int(row.value) if is_whole(row.setting) else row.value
        for row in settings.itertuples()
    }
    fitted = with_values(system.model_dump(), values)
    records = Records(profiles, measured, calibration)
    island = Island(profiles, fitted)
    design = advised_design(island, None)[None]
    steps = _steps(records, fitted, island.step_hours)
    own = steps[records.in_fitted_years & records.is_known]
    backcast = own.groupby(["period", "held_out"], as_index=False)[_SUMS].sum()
    other_years = (
        steps[~records.in_fitted_years & records.is_known]
        .groupby("weather_year", as_index=False)[_SUMS]
        .sum()
    )
    other_years = other_years.assign(**_errors(other_years))
    days = own.drop(columns=["period", "weather_year", "held_out"]).resample("D").sum()
    days = days.assign(held_out=own["held_out"].resample("D").max()).dropna(subset="held_out")

    blocks = overridden(given, values)
    summary = Summary(
        answer="",
        warnings=[*slips_of_scale(island), *_doubts_of_records(records), *_on_bounds(settings)],
        data_labels=profiles.attrs["data_labels"].splitlines(),
        quantities={f"fit.{key}": value for key, value in values.items()},
        notes=[*profiles.attrs["notes"].splitlines(), *_notes(records, settings, blocks)],
        max_residual=max(check_designs(island, design, year) for year in island.years),
    )
    _judge(summary, backcast, days, other_years)
    currency = system.economics.currency
    rows = [(key, one, wording.unit_of(key, currency), "calibrated") for key, one in values.items()]
    summary = summary.model_copy(update=screen_of(settings, summary.quantities, currency))
    return {
        **conclude(summary, assumed | {"rows": [*assumed["rows"], *rows]}, series=[profiles]),
        "backcast": backcast,
        "timeline": timeline_of(own, island.step_hours),
        "fit": settings,
        "other_years": other_years,
        "days": days.astype({"held_out": bool}).rename_axis("day").reset_index(),
        "fitted": "# Calibrated. Paste these blocks into a planning study, in place of its own.\n"
        + yaml.safe_dump(blocks, sort_keys=False, allow_unicode=True, default_flow_style=None),
    }


def near_the_best(trials: pd.DataFrame) -> float:
    """The misfit up to which a trial is about as good."""
    share, amount = NEAR_MISFIT
    return float((1 + share) * trials[MISFIT].min() + amount)


def _settings(trials: pd.DataFrame, fit: FitRanges) -> pd.DataFrame:
    best = trials.loc[trials[MISFIT].idxmin()]
    near = trials[trials[MISFIT] <= near_the_best(trials)]
    table = pd.DataFrame(
        {
            "setting": key,
            "value": float(np.clip(float(f"{best[key]:.{_DIGITS}g}"), lowest, highest)),
            "lowest": lowest,
            "highest": highest,
            "as_good_from": near[key].min(),
            "as_good_to": near[key].max(),
        }
        for key, (lowest, highest) in fit.items()
    )
    spread = table["as_good_to"] - table["as_good_from"]
    span = table["highest"] - table["lowest"]
    return table.assign(pinned_down=spread <= _PINNED_SHARE * span)


def _steps(records: Records, system: IslandSystem, hours: float) -> pd.DataFrame:
    """Each step's amounts, measured and simulated."""
    steps = pd.DataFrame(
        {"weather_year": records.years, "held_out": ~records.is_fitted}, records.times
    )
    steps["period"] = records.times.to_period("M").astype(str)
    for whose, table in (("measured", records.measured), ("simulated", records.simulated(system))):
        for name, values in table.items():
            if name == "off":
                steps[f"{whose}_off_hours"] = hours * values
            else:
                steps[f"{whose}_{name}_gwh".replace("_thermal_gwh", "_gwh")] = hours * values / 1000
    return steps


def _errors(sums: Any) -> dict[str, Any]:
    """Of the simulated against the measured. NaN where nothing was measured."""
    errors = {}
    for name, unit in (("thermal", "gwh"), ("off", "off_hours")):
        measured = np.where(sums[f"measured_{unit}"] > 0, sums[f"measured_{unit}"], np.nan)
        errors[f"{name}_error_percent"] = 100 * (sums[f"simulated_{unit}"] / measured - 1)
    return errors


def _judge(
    summary: Summary, backcast: pd.DataFrame, days: pd.DataFrame, other_years: pd.DataFrame
) -> None:
    """Words the answer, by the held-out months if there are any."""
    for is_held_out, months in backcast.groupby("held_out"):
        sums = months[_SUMS].sum()
        its_days = days[days["held_out"] == is_held_out]
        with np.errstate(invalid="ignore", divide="ignore"):
            correlation = its_days["measured_gwh"].corr(its_days["simulated_gwh"])
        figures = {**sums, **_errors(sums), "daily_correlation": correlation}
        prefix = "held_out" if is_held_out else "fitted"
        summary.quantities |= {f"{prefix}.{k}": float(v) for k, v in figures.items() if pd.notna(v)}
    for (year, name), value in other_years.set_index("weather_year").stack().dropna().items():
        summary.quantities[f"other_years.{year}.{name}"] = value

    which = f"{len(months)} held-out months" if is_held_out else "those same months"
    simulated, measured = (
        wording.energy(1000 * sums[f"{one}_gwh"]) for one in ("simulated", "measured")
    )
    error = figures["thermal_error_percent"]
    summary.answer = (
        f"Calibrated on {(~backcast['held_out']).sum()} months, the model gives {simulated} of "
        f"thermal output in {which}, against {measured} measured"
        + f" ({error:+z.1f} %)"
        * bool(pd.notna(error))
        + f". It has {wording.number(sums['simulated_off_hours'])} hours without any, against "
        f"{wording.number(sums['measured_off_hours'])}."
    )
    if not (is_held_out or len(other_years)):
        summary.warnings.append(
            "Nothing tests the fit. Leave some months out of calibration.months."
        )
    for name, words in (("thermal", "thermal output"), ("off", "hours without thermal output")):
        if abs(error := figures[f"{name}_error_percent"]) > _DOUBTFUL_PERCENT[name]:
            summary.warnings.append(
                f"The fit misses the {words} of {which} by {error:+.0f} %. Widen the ranges of "
                "fit or add settings to it, and check that the inputs are of the same times."
            )
    for year in other_years.itertuples():
        summary.notes.append(
            f"In {year.weather_year}, which was not fitted, the thermal output is out by "
            f"{year.thermal_error_percent:+z.1f} %."
        )


def _doubts_of_records(records: Records) -> Iterator[str]:
    thermal_mw = records.measured["thermal"][records.is_known]
    demand_mw = records.demand_mw
    if thermal_mw.mean() > 2 * demand_mw.mean() or thermal_mw.mean() < 0:
        yield (
            f"measured.thermal has a mean of {wording.power(thermal_mw.mean())}, and the demand "
            f"one of {wording.power(demand_mw.mean())}. Check their units and signs."
        )
    for name in records.stores:
        charge, discharge = (
            records.measured[f"{name}_{way}"].sum() for way in ("charge", "discharge")
        )
        if 0 < 1.05 * charge < discharge and name not in records.reservoirs:
            yield (
                f"measured.stores.{name} gives more than it takes. It should be positive as the "
                "store discharges, and negative as it charges."
            )


def _on_bounds(settings: pd.DataFrame) -> Iterator[str]:
    for row in settings[settings["pinned_down"]].itertuples():
        near = _ON_A_BOUND * (row.highest - row.lowest)
        if row.value >= row.highest - near or (row.lowest and row.value <= row.lowest + near):
            yield f"The fit holds {row.setting} at an end of its range. Widen that range."


def _notes(records: Records, settings: pd.DataFrame, blocks: dict[str, Any]) -> Iterator[str]:
    loose = [
        f"{row.setting} ({wording.number(row.as_good_from)} to {wording.number(row.as_good_to)})"
        for row in settings[~settings["pinned_down"]].itertuples()
    ]
    if loose:
        yield (
            f"The data do not pin down {wording.together(loose)}: those values fit about as well. "
            "Take them from other knowledge if a plan depends on them."
        )
    else:
        yield "The data pin down every fitted setting to within a third of its range."
    if lacking := 1 - records.is_known[records.in_fitted_years].mean():
        yield f"The records lack {100 * lacking:.2g} % of the time, which counts on neither side."
    lines = (
        yaml.safe_dump(
            {key: block}, sort_keys=False, allow_unicode=True, default_flow_style=True, width=np.inf
        )
        for key, block in blocks.items()
    )
    yield "To plan with the fit, paste the lines of fitted.yaml: " + "; ".join(
        one.strip()[1:-1] for one in lines
    )
    yield (
        "A fitted value stands for how the island was run, and need not be the equipment's own. "
        f"A thermal output under {wording.power(records.off_below_mw)} counts as none."
    )
