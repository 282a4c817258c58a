"""A study's first screen as data: its design and its key figures, against a base case."""

from collections.abc import Iterable, Mapping, Sequence
from math import nan
from typing import Any

from skerry import wording
from skerry.artifacts.summary import MOST_KEY_FIGURES, Reading
from skerry.components.trials import Rival, Trials
from skerry.conclusions import Part
from skerry.economics.appraisal import MILLION, Appraisal

AT_A_BOUND = "at a bound"


def first_screen(
    design: Iterable[Reading], key_figures: Iterable[Reading], base_case: str = ""
) -> dict[str, Any]:
    """These fields of a `Summary`. The key figures are the first six that have a value."""
    sizes = [one for one in design if one.text]
    figures = [one for one in key_figures if one.text][:MOST_KEY_FIGURES]
    is_compared = any(one.base_text for one in (*sizes, *figures))
    return {"design": sizes, "key_figures": figures, "base_case": base_case * is_compared}


def sizes_of(parts: Iterable[Part], base: Mapping[str, float] | None = None) -> list[Reading]:
    """`base` has the base case's sizes by part, and builds none of a part that it leaves out."""
    return [
        Reading.of(
            one.part,
            one.size,
            one.unit,
            None if base is None else base.get(one.part, 0),
            AT_A_BOUND * bool(one.bound),
        )
        for one in parts
    ]


def worth_of(appraisal: Appraisal, base: Appraisal | None = None) -> list[Reading]:
    """The figures of a project that sells its energy, the most telling first.

    Without the cost of the turbines, a rate of return or a cost of energy would mislead.
    """
    currency = appraisal.economics.currency
    own, other = appraisal.figures, base.figures if base else {}

    def money(name: str, key: str, remark: str) -> Reading:
        sums = (MILLION * figures.get(key, nan) for figures in (own, other))
        return Reading.of_money(name, next(sums), currency, next(sums), remark)

    def plain(name: str, key: str, unit: str) -> Reading:
        return Reading.of(name, own.get(key, nan), unit, other.get(key))

    base_mwh = base.energy_mwh if base else None
    energy = Reading.of("Energy a year", appraisal.energy_mwh, "MWh", base_mwh)
    if appraisal.leaves_out_turbines:
        remark = "without the turbines' cost"
        return [
            money("Net present value", "npv_million", remark),
            money("Investment", "investment_million", remark),
            money("Low case of the value (P90)", "npv_p90_million", "90 % likely to be beaten"),
            energy,
        ]
    low = own.get("npv_p90_million")
    odds = "" if low is None else f"90 % likely above {wording.money(MILLION * low, currency)}"
    return [
        money("Net present value", "npv_million", odds),
        money("Investment", "investment_million", ""),
        plain("Rate of return (IRR)", "irr_percent", "%"),
        plain("Cost of energy (LCOE)", "lcoe_per_mwh", f"{currency}/MWh"),
        energy,
        plain("Payback", "payback_years", "years"),
    ]


def runner_up(trials: Trials) -> Rival | None:
    """The best rival that builds other parts than the chosen design, if possible an allowed one."""
    evidence, built = trials.last_evidence, trials.chosen.sizes > 0
    others = [
        one
        for one in trials.rivals
        if evidence in one.earnings and ((one.sizes > 0) != built).any()
    ]
    return max(others, key=lambda one: (one.is_allowed, one.npv(evidence)), default=None)


def rival_called(is_allowed: bool) -> str:
    """As a base case. One that is not allowed may well be worth more than the answer."""
    return "The best rival" if is_allowed else "A rival that the settings rule out"


def against_a_rival(
    trials: Trials,
    parts: Sequence[Part],
    appraisal: Appraisal,
    rival: Rival | None,
    its_trials: Trials | None = None,
) -> tuple[list[Reading], list[Reading]]:
    """The design and the key figures of a market study. The rival may be of `its_trials`."""
    if rival is None:
        return sizes_of(parts), worth_of(appraisal)
    its_trials = its_trials or trials
    sizes = dict(zip(its_trials.parts, rival.sizes, strict=True))
    named = {one.part for one in parts}
    its_own = [
        Part(appraisal.design, part, 0, "MW")
        for part, unit in its_trials.parts.items()
        if sizes[part] and part not in named and unit == "MW"
    ]
    mean_day = rival.earnings[its_trials.last_evidence].mean(axis=2)
    base = rival.venture.appraisal(rival.name, mean_day, appraisal.basis)
    return sizes_of([*parts, *its_own], sizes), worth_of(appraisal, base)
