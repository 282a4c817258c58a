"""The answer of a `codesign` study, and what a reader should know before trusting it."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from skerry.artifacts.summary import Summary
from skerry.scenarios.tree import expected
from skerry.series.variables import merged_labels
from skerry.studies.codesign.tree_tables import Solved, with_compared

Tables = dict[str, pd.DataFrame]
_WORTH_A_NOTE_KUSD = 1e-3
_OF_THE_REPLAY = ("delivered_kusd_per_day", "replayed_days")


def summarise(
    solved: list[Solved], focus: int, tables: Tables, analyses: dict[str, Any]
) -> Summary:
    every = with_compared(solved)
    numbers = [_numbers(one) for one in solved]
    quantities = {
        f"{one['case']}.{one['farm']}.{name}": number
        for one, its in zip(solved, numbers, strict=True)
        for name, number in its.items()
    }
    sentences = [_headline(solved[focus], numbers[focus], len({one["case"] for one in solved}) > 1)]
    if len(solved) > 1:
        sentences.append(
            f"Over all {len(solved)} designs, the battery is "
            f"{_span(its['battery_percent'] for its in numbers)} % of the farm's rating and the "
            f"cable {_span(its['cable_percent'] for its in numbers)} %."
        )
    if len(compared := tables["comparison"]):
        promised = compared["promised_kusd_per_day"].to_numpy()
        shares = 100 * promised[1::2] / promised[::2].clip(min=1e-9)
        sentences.append(f"The compared trees promise {_span(shares)} % of these trees' revenue.")
    notes = [
        note for one in solved if "days" in one for note in one["days"].attrs["notes"].splitlines()
    ]
    if len(tables["information"]):
        naive, _, foreseen = tables["information"]["gain_musd"]
        quantities |= {"stochastic_solution_musd": -naive, "perfect_information_musd": foreseen}
        notes.append(
            f"For {solved[focus]['farm']}, sizing on the tree and not on its mean day is worth "
            f"{abs(naive):,.0f} M$. Knowing each day before bidding would add "
            f"{abs(foreseen):,.0f} M$."
        )
    checked = [
        part
        for one in every
        for part in (one["design"], one.get("real_days"), *one.get("shards", []))
        if part is not None
    ]
    if (forgone := max(p.attrs["forgone_kusd_per_day"] for p in checked)) > _WORTH_A_NOTE_KUSD:
        notes.append(
            "At negative prices the battery was held to one direction, so as not to burn power. "
            f"That cost a design at most {forgone:.2g} k$ a day."
        )
    if any("days" not in one for one in solved):
        notes.append("A farm with a tree but no series is not replayed, and its tree not tested.")
    notes.append(
        "Net value counts the battery, the cable and the converters, but not the turbines. "
        "Within a day, the farm knows that day's wind and prices in advance."
    )
    further = [analyses.get("information"), analyses.get("front"), *analyses.get("seeds", [])]
    residuals = [table["max_residual"].max() for table in further if table is not None]
    return Summary(
        answer=" ".join(sentences),
        data_labels=merged_labels(
            one[key] for one in every for key in ("days", "tree") if key in one
        ),
        quantities=quantities,
        real_quantities=[
            f"{one['case']}.{one['farm']}.{name}"
            for one, its in zip(solved, numbers, strict=True)
            for name in its
            if not one["days" if name in _OF_THE_REPLAY else "tree"].attrs["data_labels"]
        ],
        notes=list(dict.fromkeys(notes)),
        max_residual=max(residuals + [part.attrs["max_residual"] for part in checked]),
    )


def _numbers(one: Solved) -> dict[str, float]:
    design, numbers = one["design"], {}
    for part in ("battery", "cable"):
        numbers[f"{part}_mw"] = float(design[f"{part}_mw"])
        numbers[f"{part}_percent"] = 100 * numbers[f"{part}_mw"] / design.attrs["rating_mw"]
    numbers["promised_kusd_per_day"] = design.attrs["promised_kusd_per_day"]
    numbers["promised_net_value_musd"] = design.attrs["net_value_musd"]
    numbers["capacity_factor_tree"] = float(expected(one["tree"], "capacity_factor").mean())
    replays = [one["real_days"]] if "real_days" in one else one.get("shards", [])
    if replays:
        daily = pd.concat(part["revenue"].sum("source").to_series() for part in replays)
        numbers |= {"delivered_kusd_per_day": daily.mean(), "replayed_days": len(daily)}
    return numbers


def _headline(one: Solved, numbers: dict[str, float], name_case: bool) -> str:
    in_case = f" in case {one['case']}" if name_case else ""
    delivered = ""
    if "replayed_days" in numbers:
        kind = "held-out " * (one["tree_name"] == "own") if "real_days" in one else "sampled "
        delivered = (
            f" and deliver {numbers['delivered_kusd_per_day']:,.0f} k$ on "
            f"{numbers['replayed_days']:,} {kind}days" + " of the data" * ("real_days" in one)
        )
    return (
        f"{one['farm']} is best served{in_case} by a battery of {numbers['battery_mw']:,.1f} MW "
        f"({numbers['battery_percent']:.1f} % of its rating) and a cable of "
        f"{numbers['cable_mw']:,.0f} MW, which promise {numbers['promised_kusd_per_day']:,.0f} k$ "
        f"a day{delivered}."
    )


def _span(percentages: Iterable[float]) -> str:
    ordered = sorted(percentages)
    return " to ".join(dict.fromkeys(f"{abs(end):.1f}" for end in (ordered[0], ordered[-1])))
