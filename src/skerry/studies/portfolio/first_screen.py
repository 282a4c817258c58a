"""An island's design and key figures, against the island as it is today."""

from typing import Any

import pandas as pd

from skerry import wording
from skerry.artifacts.summary import Reading
from skerry.conclusions import Part
from skerry.economics.appraisal import MILLION
from skerry.readings import first_screen, sizes_of
from skerry.studies.portfolio.projection import Projection

AS_TODAY, WITHOUT_RENEWABLES = "Carrying on as today", "Without renewables"
_WORTH_SHOWING_PERCENT = 0.005
"""Of unserved demand."""


class Comparison:
    """One design of a `Projection`, and a base case of the same or of another, in a mean year."""

    def __init__(
        self, projection: Projection, name: str, base: tuple[Projection, str] | None
    ) -> None:
        self._designs = [(projection, name), *filter(None, [base])]
        self._island, self._system = projection.island, projection.island.system

    def screen(self, parts: list[Part], saving: pd.Series | None = None) -> dict[str, Any]:
        """`saving` is the design's row of `savings.csv`, if it has one."""
        base = next((its.designs[name] for its, name in self._designs[1:]), None)
        design = []
        # By place and not by name, since a technology may share its name with a store.
        for place, part in enumerate(parts):
            if self._island.capacities[place].bounds[1]:
                design += sizes_of([part], None if base is None else {part.part: base[place]})
        base_case = AS_TODAY if self._system.priced else WITHOUT_RENEWABLES
        return first_screen(design or sizes_of(parts), self._key_figures(saving), base_case)

    def _key_figures(self, saving: pd.Series | None) -> list[Reading]:
        co2 = self._measured("CO2 a year", "co2_kt", "t", 1000)
        co2.remark = "in the mean year"
        share = self._measured("Renewable share", "renewable_percent", "%")
        fuel = self._measured("Fuel a year", "fuel_gwh", "MWh", 1000)
        if self._system.generators:
            fuel = self._measured("Fuel a year", "fuel_l", "L")
        unserved = self._measured("Demand unserved", "unserved_percent", "%")
        if not self._system.priced:
            surplus = self._measured("Surplus wasted a year", "excess_gwh", "MWh", 1000)
            return [co2, share, fuel, surplus, unserved]
        lcoe, investment, whole_life = self._of_money(saving)
        is_short = max(unserved.value or 0, unserved.base_value or 0) >= _WORTH_SHOWING_PERCENT
        return [lcoe, investment, whole_life, co2, share, unserved if is_short else fuel]

    def _measured(self, words: str, measure: str, unit: str, scale: float = 1) -> Reading:
        own, *base = (round(scale * its.measure(name, measure), 6) for its, name in self._designs)
        return Reading.of(words, own, unit, next(iter(base), None))

    def _of_money(self, saving: pd.Series | None) -> list[Reading]:
        currency, years = self._system.economics.currency, self._system.economics.years
        appraised = [its.appraisal(name).figures for its, name in self._designs]

        def pair(key: str, scale: float) -> tuple[float, float | None]:
            own, *base = (scale * figures[key] for figures in appraised)
            return own, next(iter(base), None)

        lcoe, base_lcoe = pair("lcoe_per_mwh", 1)
        invested, base_invested = pair("investment_million", MILLION)
        cost, base_cost = pair("net_present_cost_million", MILLION)
        returns = "" if saving is None else _returns(saving)
        return [
            Reading.of("Cost of energy (LCOE)", lcoe, f"{currency}/MWh", base_lcoe),
            Reading.of_money("Investment", invested, currency, base_invested, returns),
            Reading.of_money("Net present cost", cost, currency, base_cost, f"over {years} years"),
        ]


def _returns(saving: pd.Series) -> str:
    words = []
    if saving["payback_years"] > 0:
        words.append(f"payback {saving['payback_years']:.1f} years")
    if words and pd.notna(saving["irr_percent"]):
        words.append(f"IRR {wording.amount(saving['irr_percent'], '%')}")
    return ", ".join(words)
