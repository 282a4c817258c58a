"""A sized hub's appraisal, parts and rivals, in tables and in words."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry import wording
from skerry.artifacts.summary import Reading, Summary
from skerry.components.trial_verdict import is_broken
from skerry.conclusions import Assumed, Part, conclude, finite_figures
from skerry.economics.appraisal import MILLION, Values
from skerry.economics.cash_flow import annuity_years
from skerry.readings import first_screen, rival_called, sizes_of, worth_of
from skerry.studies.hub.sizing.designs import (
    BATTERY,
    BATTERY_ENERGY,
    ELECTROLYSER,
    HYDROGEN_STORE,
    Design,
)
from skerry.studies.hub.sizing.rivals import QUOTA_MET, Contest
from skerry.studies.hub.sizing.worth import HubAppraisal, appraisal_of, promised_days, yearly

_MOST_OF_A_YEAR = 330
_FORECAST_DAYS = 7
_AFTER_THE_MONEY = 4
"""The place of the cost of hydrogen among the key figures."""
_TRUSTED_GAP = 0.02
"""Between the programme and the AC/DC model, as a share of the present value of the sales."""


def builds(design: Design) -> list[str]:
    """Each part that is built, with its size."""
    words = []
    for part, size in design.items():
        if not size or part == BATTERY_ENERGY:
            continue
        amount = wording.mass(size / 1000) if part == HYDROGEN_STORE else wording.power(size)
        if part == BATTERY:
            amount += f" with {wording.energy(design[BATTERY_ENERGY])}"
        words.append(f"{part} {amount}")
    return words


class Verdict:
    """On the chosen design, whose `year` the AC/DC model has solved."""

    def __init__(self, contest: Contest, year: pd.DataFrame) -> None:
        self._contest, self._chosen, self._solved = contest, contest.chosen, year
        self._project, self._sizes = contest.designs.project, contest.designs.sizes
        self._promised = promised_days(self._chosen.planned)
        self._year = yearly(self._promised, year)
        self._appraisal = self._appraise()
        self._npv = MILLION * self._appraisal.figures["npv_million"]
        sales = MILLION * abs(self._year["revenue_million"])
        plant = self._project.electrolyser
        sales += plant.price_per_kg * self._year["hydrogen_sold_kg"] if plant else 0
        self._sales = annuity_years(self._project.economics) * sales
        parts = dict.fromkeys(size.part for size in self._sizes.values())
        self._values = {part: one for part in parts if (one := contest.values(part)) is not None}

    def _appraise(self) -> HubAppraisal:
        """The cost of hydrogen is the price at which the electrolyser would add nothing."""
        basis = f"{len(self._solved):,} days in the AC/DC model"
        if len(self._solved) < len(self._promised):
            basis += f", which correct the linear programme's {len(self._promised):,}"
        appraisal = appraisal_of(self._contest.designs, self._chosen.design, self._year, basis)
        plant, sold_kg = self._project.electrolyser, self._year["hydrogen_sold_kg"]
        if not (plant and sold_kg > 0 and (values := self._contest.values(ELECTROLYSER))):
            return appraisal
        discounted_kg = sold_kg * annuity_years(self._project.economics, escalates=False)
        cost = plant.price_per_kg - values.delivered / discounted_kg
        return replace(appraisal, hydrogen_cost_per_kg=cost)

    def concluded(self, dispatch: Summary, assumed: Assumed, days: xr.Dataset) -> dict[str, Any]:
        """`dispatch` sums up the chosen design's days, which the answer now only notes."""
        residual = max(
            dispatch.max_residual or 0, 100 * self._contest.solved["max_residual_pu"].max()
        )
        changes = {
            "answer": self._answer(),
            **self._screen(),
            "quantities": self._quantities() | dispatch.quantities,
            "warnings": [*self._warnings(), *dispatch.warnings],
            "notes": [*self._findings(), *self._notes(), dispatch.answer, *dispatch.notes],
            "max_residual": residual,
        }
        summary, parts = dispatch.model_copy(update=changes), self._parts()
        made = conclude(summary, assumed, series=[days], parts=parts, appraisals=[self._appraisal])
        made["parts"] = made["parts"].drop(columns="tree_value_million")
        return made | {"rivals": self._rivals(), "plan": self._plan()}

    def _parts(self) -> list[Part]:
        return [
            Part(
                self._appraisal.design,
                name,
                self._chosen.design[name],
                size.unit,
                size.setting,
                (size.lowest, size.highest) if size.setting else (0, 0),
                values=self._values.get(size.part, Values(np.nan, np.nan, np.nan)),
            )
            for name, size in self._sizes.items()
        ]

    def _rivals(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "design": self._appraisal.design,
                "rival": one.name,
                "builds": "; ".join(builds(one.design)),
                "chosen": one is self._chosen,
                "allowed": one.is_allowed,
                "promised_npv_million": one.promised_npv / MILLION,
                "delivered_npv_million": one.delivered_npv / MILLION,
                "standard_error_million": self._contest.standard_error(one) / MILLION,
                "shortfall_kg": one.shortfall_kg,
            }
            for one in self._contest.rivals
        )

    def _plan(self) -> pd.DataFrame:
        stored_kg = self._chosen.planned["stored_kg"].to_numpy()
        return self._promised.assign(stored_kg=stored_kg).rename_axis("day").reset_index()

    def _quantities(self) -> dict[str, float]:
        numbers = finite_figures(self._appraisal, "design.")
        numbers["design.promised_npv_million"] = self._chosen.promised_npv / MILLION
        for name, size in self._sizes.items():
            numbers[f"design.{name.replace(' ', '_')}_{size.unit.lower()}"] = self._chosen.design[
                name
            ]
        for part, values in self._values.items():
            numbers[f"value.{part.replace(' ', '_')}_million"] = values.delivered / MILLION
        return numbers

    def _money(self, amount: float) -> str:
        return wording.money(amount, self._project.economics.currency)

    def _answer(self) -> str:
        design = self._chosen.design
        links_mw = [design[name] for name in self._contest.designs.links if design[name]]
        links = "a link" if len(links_mw) == 1 else f"{len(links_mw)} links"
        in_all = " in all" * (len(links_mw) > 1)
        built = [f"{links} of {wording.power(sum(links_mw))}{in_all}"] * bool(links_mw)
        if design.get(BATTERY):
            built.append(f"a battery of {wording.energy(design[BATTERY_ENERGY])}")
        if design.get(ELECTROLYSER):
            built.append(f"an electrolyser of {wording.power(design[ELECTROLYSER])}")
        if design.get(HYDROGEN_STORE):
            built.append(f"a store for {wording.amount(design[HYDROGEN_STORE], 'kg')}")
        wind = wording.power(self._contest.designs.wind_mw)
        return (
            f"For {wind} of wind, build {wording.together(built) or 'no battery or electrolyser'}. "
            f"{self._appraisal.sentence()}"
        )

    def _screen(self) -> dict[str, Any]:
        """Against the best rival that builds other parts."""
        designs, chosen = self._contest.designs, self._chosen
        others = [
            one
            for one in self._contest.rivals
            if any(bool(size) != bool(chosen.design[part]) for part, size in one.design.items())
        ]
        rival = max(others, key=lambda one: (one.is_allowed, one.delivered_npv), default=None)
        currency = self._project.economics.currency
        figures = worth_of(self._appraisal)
        if rival:
            # Rivals run on fewer days than the chosen design, so only the difference carries over.
            base_npv = self._npv - (chosen.delivered_npv - rival.delivered_npv)
            its = appraisal_of(designs, rival.design, yearly(promised_days(rival.planned)))
            npv, investment = worth_of(self._appraisal, its)[:2]
            npv = Reading.of_money(npv.name, self._npv, currency, base_npv, npv.remark)
            figures[:2] = npv, investment
        cost = self._appraisal.hydrogen_cost_per_kg
        figures.insert(_AFTER_THE_MONEY, Reading.of("Cost of hydrogen", cost, f"{currency}/kg"))
        wind = Reading.of("wind", designs.wind_mw, "MW", designs.wind_mw if rival else None)
        sizes = sizes_of(self._parts(), rival.design if rival else None)
        base_case = rival_called(bool(rival and rival.is_allowed))
        if rival and rival.is_allowed and rival.delivered_npv > chosen.delivered_npv:
            base_case = "A rival that meets less of the quota"
        return first_screen([wind, *sizes], figures, base_case)

    def _findings(self) -> Iterator[str]:
        design, plant = self._chosen.design, self._project.electrolyser
        if unbuilt := [part for part in self._values if not design[part]]:
            yield f"The design leaves out: {wording.together(unbuilt)}."
        if self._project.imports != "none":
            sold, bought = (self._year[f"{name}_million"] for name in ("revenue", "purchases"))
            yield (
                f"In a year it sells power for {self._money(MILLION * sold)}, and buys it for "
                f"{self._money(MILLION * bought)}."
            )
        if plant and np.isfinite(cost := self._appraisal.hydrogen_cost_per_kg):
            price = f" and sells for {plant.price_per_kg:g}" * bool(plant.price_per_kg)
            sold = wording.mass(self._year["hydrogen_sold_kg"] / 1000)
            yield (
                f"It delivers {sold} of hydrogen a year, which costs {wording.number(cost)} "
                f"{self._project.economics.currency}/kg{price}."
            )
        built = {part: one for part, one in self._values.items() if design[part]}
        if sums := [f"{part} {self._money(one.delivered)}" for part, one in built.items()]:
            yield (
                "Against the best design without it, each part adds to the NPV: "
                f"{wording.together(sums)}."
            )

    def _warnings(self) -> Iterator[str]:
        if len(self._promised) < _MOST_OF_A_YEAR:
            yield (
                f"Only {len(self._promised)} days of wind and prices choose the design and stand "
                "for every year. Give a whole year, or several."
            )
        if abs(self._npv - self._chosen.promised_npv) > _TRUSTED_GAP * self._sales:
            yield (
                f"The linear programme's NPV of {self._money(self._chosen.promised_npv)} is far "
                "from the AC/DC model's, so it describes this network poorly and may have missed a "
                "better design. Sweep the sizes as single numbers."
            )
        for part, values in self._values.items():
            if is_broken(values, self._sales):
                yield (
                    f"The linear programme values {part} at {self._money(values.promised)}, and "
                    f"the AC/DC model at {self._money(values.delivered)}. Sweep its size."
                )
        if dropped := self._contest.dropped:
            yield (
                f"The AC/DC model could not dispatch the design {wording.together(dropped)}, "
                "which is left out of the choice and of the parts' values. The job's log says why."
            )
        yield from self._network_warnings()
        yield from self._hydrogen_warnings()

    def _network_warnings(self) -> Iterator[str]:
        designs, design = self._contest.designs, self._chosen.design
        if any(not leg.converters for leg in designs.routes.markets):
            yield "AC cables to shore have no cost of their own. Add it to wind.cost.fixed."
        built = [link for link in designs.links if design[link]]
        for link in built if len(built) == 1 else ():
            size = self._sizes[link]
            if not size.lowest and design[link] <= size.rounded(designs.least_built(link)):
                yield (
                    f"The {link} is as small as a hub's only link can be, and does not pay. An "
                    "island with no link at all may be better, and a hub cannot describe one."
                )

    def _hydrogen_warnings(self) -> Iterator[str]:
        if not ((plant := self._project.electrolyser) and plant.daily_kg):
            return
        missing = self._year["shortfall_kg"] / plant.yearly_kg
        if missing > QUOTA_MET and not plant.shortfall_per_kg:
            yield (
                f"The design misses {100 * missing:.1f} % of the hydrogen quota at no cost, and is "
                "sized to come as close as it can. Allow imports or a larger hydrogen_store, or "
                "give electrolyser.shortfall_per_kg."
            )
        days = float(self._chosen.planned["stored_kg"].max()) / plant.daily_kg
        if days > _FORECAST_DAYS:
            yield (
                f"The plan makes hydrogen up to {days:.0f} days' quota ahead, knowing the wind and "
                "prices of the whole record. An operator will do less well, so the cost of "
                "hydrogen is a lower bound. A daily offtake with a smaller store shows by how much."
            )

    def _notes(self) -> Iterator[str]:
        contest, chosen = self._contest, self._chosen
        gap = self._npv - chosen.promised_npv
        yield (
            f"The linear programme promised an NPV of {self._money(chosen.promised_npv)}. The "
            f"AC/DC model gives {self._money(abs(gap))} {'less' if gap < 0 else 'more'}, which is "
            f"{100 * abs(gap) / max(self._sales, 1):.2f} % of the sales."
        )
        if (count := len(contest.rivals)) > 1:
            yield (
                f"The AC/DC model ran {count} designs on the same {len(chosen.surprise)} days, "
                f"for the choice and the parts' values. It chose this one: {chosen.name}."
            )
        if np.isfinite(self._appraisal.hydrogen_cost_per_kg):
            yield (
                "The cost of hydrogen is the price at which the project is worth as much as the "
                "best one without an electrolyser, so it counts the sales of power that are given "
                "up. It leaves out water and transport, and the LCOE leaves out the hydrogen plant."
            )
        plant = self._project.electrolyser
        for part in self._values if plant and plant.daily_kg and not plant.shortfall_per_kg else ():
            without = contest.best_without(part) if chosen.design[part] else None
            more_kg = without.shortfall_kg - chosen.shortfall_kg if without else 0
            if plant and more_kg > QUOTA_MET * plant.yearly_kg:
                yield (
                    f"Without {part}, {wording.mass(more_kg / 1000)} more of the yearly quota is "
                    "missed. Its value counts no penalty for that."
                )
