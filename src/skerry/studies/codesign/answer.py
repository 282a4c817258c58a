"""The answer of a `codesign` study, and what a reader should know before trusting it."""

from collections.abc import Iterable, Iterator
from typing import Any

import pandas as pd
import xarray as xr

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.components import trial_verdict
from skerry.components.trials import REAL, TREE, Trials
from skerry.conclusions import Assumed, finite_figures, is_given
from skerry.errors import listing
from skerry.scenarios.tree import expected
from skerry.series.variables import merged_labels
from skerry.studies.codesign.project import ShoreBattery
from skerry.studies.codesign.tree_tables import Solved, design_name, with_compared

Tables = dict[str, pd.DataFrame]
_WORTH_A_NOTE_THOUSAND = 1e-3
_NEARLY = 0.02
_OF_THE_TREE = ("battery_", "cable_", "promised_", "capacity_factor_")


def summarise(
    solved: list[Solved],
    focus: int,
    tables: Tables,
    analyses: dict[str, Any],
    batteries: dict[str, ShoreBattery],
    assumed: Assumed,
) -> Summary:
    every = with_compared(solved)
    numbers = [_numbers(one) for one in solved]
    quantities = {
        f"{one['case']}.{one['farm']}.{name}": number
        for one, its in zip(solved, numbers, strict=True)
        for name, number in its.items()
    }
    shown, appraisal = solved[focus], solved[focus]["appraisal"]
    currency = appraisal.economics.currency
    notes = list(_battery_worth(shown["trials"], currency))
    if len(solved) > 1:
        notes.append(
            f"Over all {len(solved)} designs, the battery is "
            f"{_span(its['battery_percent'] for its in numbers)} % of the farm's rating and the "
            f"cable {_span(its['cable_percent'] for its in numbers)} %."
        )
    if len(compared := tables["comparison"]):
        promised = compared["promised_thousand_per_day"].to_numpy()
        shares = 100 * promised[1::2] / promised[::2].clip(min=1e-9)
        notes.append(f"The compared trees promise {_span(shares)} % of these trees' revenue.")
    notes += [
        note for one in solved if "days" in one for note in one["days"].attrs["notes"].splitlines()
    ]
    if len(tables["information"]):
        naive, _, foreseen = tables["information"]["gain_million"]
        quantities |= {
            "stochastic_solution_million": -naive,
            "perfect_information_million": foreseen,
        }
        notes.append(
            f"For {solved[focus]['farm']}, sizing on the tree and not on its mean day is worth "
            f"{wording.money(1e6 * abs(naive), currency)}. Knowing each day before bidding "
            f"would add {wording.money(1e6 * abs(foreseen), currency)}."
        )
    checked = [
        part
        for one in every
        for part in (one["design"], one.get("real_days"), *one.get("shards", []))
        if part is not None
    ]
    if (
        forgone := max(p.attrs["forgone_thousand_per_day"] for p in checked)
    ) > _WORTH_A_NOTE_THOUSAND:
        notes.append(
            "At negative prices the battery was held to one direction, so as not to burn power. "
            f"That cost a design at most {wording.money(1000 * forgone, currency)} a day."
        )
    if any("days" not in one for one in solved):
        notes.append("A farm with a tree but no series is not replayed, and its tree not tested.")
    notes += trial_verdict.notes_of(shown["trials"])
    warnings = [
        warning
        for one in solved
        for warning in trial_verdict.warnings_of(
            one["trials"], f"{design_name(one)}: " * (len(solved) > 1)
        )
    ]
    if "no_duty" in analyses:
        quantities["droop_duty_cost_million"] = _cost_of_duty(shown, analyses["no_duty"]) / 1e6
    if duty := _duty(solved, shown, quantities.get("droop_duty_cost_million"), currency):
        (notes if _is_duty_given(assumed) else warnings).append(duty)
    further = [analyses.get("information"), analyses.get("front"), *analyses.get("seeds", [])]
    residuals = [table["max_residual"].max() for table in further if table is not None]
    return Summary(
        answer=f"{_headline(shown, name_case=len(batteries) > 1)} {appraisal.sentence()}",
        warnings=warnings,
        data_labels=merged_labels(
            one[key] for one in every for key in ("days", "tree", "stored_trials") if key in one
        ),
        quantities=quantities,
        real_quantities=[
            f"{one['case']}.{one['farm']}.{name}"
            for one, its in zip(solved, numbers, strict=True)
            for name in its
            if not one[
                "tree" if name.startswith(_OF_THE_TREE) or "days" not in one else "days"
            ].attrs["data_labels"]
        ],
        notes=list(dict.fromkeys(notes)),
        max_residual=max(residuals + [part.attrs["max_residual"] for part in checked]),
    )


def _numbers(one: Solved) -> dict[str, float]:
    design, numbers = one["design"], {}
    for part in ("battery", "cable"):
        numbers[f"{part}_mw"] = float(design[f"{part}_mw"])
        numbers[f"{part}_percent"] = 100 * numbers[f"{part}_mw"] / design.attrs["rating_mw"]
    numbers["battery_mwh"] = float(design["battery_mwh"])
    numbers["promised_thousand_per_day"] = design.attrs["promised_thousand_per_day"]
    numbers["promised_net_value_million"] = design.attrs["net_value_million"]
    numbers["capacity_factor_tree"] = float(expected(one["tree"], "capacity_factor").mean())
    if replays := [one["real_days"]] if "real_days" in one else one.get("shards"):
        daily = xr.concat(replays, "sample")["revenue"].sum("source").to_numpy()
        numbers |= {"delivered_thousand_per_day": daily.mean(), "replayed_days": len(daily)}
    return numbers | finite_figures(one["appraisal"])


def _battery_worth(trials: Trials, currency: str) -> Iterator[str]:
    if trials.chosen.sizes[0] and trials.best_without("battery"):
        worth = trials.values("battery")
        adds = worth.delivered if REAL in trials.dates else worth.promised
        amount = wording.money(abs(adds), currency)
        change = f"adds {amount} to" if adds >= 0 else f"takes {amount} from"
        yield f"The battery {change} the NPV."


def _headline(one: Solved, name_case: bool) -> str:
    trials: Trials = one["trials"]
    battery_mw, battery_mwh, cable_mw = trials.chosen.sizes
    stored = "no battery"
    if battery_mw:
        stored = f"a battery of {wording.power(battery_mw)} and {wording.energy(battery_mwh)}"
    count = sum(asset.name == "cable" for asset in trials.chosen.venture.assets)
    cables = (
        f"{'a cable' if count == 1 else f'{count} cables'} of {wording.power(cable_mw / count)}"
    )
    in_case = f" in case {one['case']}" if name_case else ""
    return (
        f"{one['farm']}, of {wording.power(one['design'].attrs['rating_mw'])}, is best "
        f"served{in_case} by {cables} and {stored}."
    )


def _is_duty_given(assumed: Assumed) -> bool:
    """A case that switches it off says nothing of the others."""
    return is_given({"rows": [row for row in assumed["rows"] if row[1] is not False]}, "reserve")


def _cost_of_duty(one: Solved, without: xr.Dataset) -> float:
    evidence = REAL if "days" in one else TREE
    return Trials.stored_in(without).chosen.npv(evidence) - one["trials"].chosen.npv(evidence)


def _duty(solved: list[Solved], shown: Solved, cost_million: float | None, currency: str) -> str:
    """What the droop duty forces, if anything: a battery of no more than its size, or wind held."""
    forced = [
        f"{wording.power(battery_mw)} in {design_name(one)}"
        for one in solved
        if (battery_mw := one["trials"].chosen.sizes[0])
        and battery_mw <= (1 + _NEARLY) * one["design"].attrs["duty_battery_mw"]
    ]
    cost = ""
    if cost_million is not None:
        amount = wording.money(1e6 * abs(cost_million), currency)
        change = f"takes {amount} from" if cost_million >= 0 else f"and its pay add {amount} to"
        cost = f" The duty {change} the NPV of {design_name(shown)}."
    remedy = f"{cost} Give your grid code's droops in reserve, or reserve: {{required: false}}."
    if forced:
        return (
            f"The droop duty sizes the battery ({listing(forced, 3)}), which holds reserve so that "
            f"the turbines need not.{remedy}"
        )
    is_held = any(one["design"]["wind_gain"].any() for one in solved)
    return f"The droop duty holds back some wind in every hour.{remedy}" * is_held


def _span(percentages: Iterable[float]) -> str:
    ordered = sorted(percentages)
    return " to ".join(dict.fromkeys(f"{abs(end):.1f}" for end in (ordered[0], ordered[-1])))
