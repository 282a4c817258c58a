"""What the report shows first of a calibration, and its records beside the model's output."""

from math import nan
from typing import Any

import pandas as pd

from skerry import wording
from skerry.artifacts.summary import Reading
from skerry.artifacts.timeline import Panel, Trace, timeline
from skerry.palette import BLUE, INK
from skerry.readings import first_screen
from skerry.studies.portfolio.timeline import in_whole_days


def screen_of(
    settings: pd.DataFrame, quantities: dict[str, float], currency: str
) -> dict[str, Any]:
    """The fitted settings, and the model against the records: held out, if any months are."""
    is_held_out = "held_out.measured_gwh" in quantities
    prefix, months = ("held_out", "held-out months") if is_held_out else ("fitted", "fitted months")

    def found(name: str) -> float:
        return quantities.get(f"{prefix}.{name}", nan)

    fitted = [
        Reading.of(
            row.setting,
            row.value,
            wording.unit_of(row.setting, currency),
            remark="calibrated" + ", loosely" * (not row.pinned_down),
        )
        for row in settings.itertuples()
    ]
    simulated_mwh, measured_mwh = 1000 * found("simulated_gwh"), 1000 * found("measured_gwh")
    simulated_hours, measured_hours = found("simulated_off_hours"), found("measured_off_hours")
    figures = [
        Reading.of("Thermal output", simulated_mwh, "MWh", measured_mwh, months),
        Reading.of("Time without thermal output", simulated_hours, "h", measured_hours, months),
        Reading.of("Error of thermal output", found("thermal_error_percent"), "%", remark=months),
        Reading.of("Correlation of the days", found("daily_correlation"), "", remark=months),
    ]
    return first_screen(fitted, figures, "As measured")


def timeline_of(steps: pd.DataFrame, step_hours: float) -> dict[str, Any]:
    """`steps` has the thermal output of each step that has a record, in GWh."""
    power_mw = 1000 * steps[["measured_gwh", "simulated_gwh"]] / step_hours
    table, days = in_whole_days(power_mw, pd.Timedelta(hours=step_hours).round("s"))
    traces = [
        Trace("measured", INK, table["measured_gwh"]),
        Trace("simulated", BLUE, table["simulated_gwh"]),
    ]
    about = "The calibrated model beside the records, in the fitted and the held-out months."
    return timeline(about, days, [Panel("Thermal output", "MW", traces)])
