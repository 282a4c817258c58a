"""The answer of a search in words, with its warnings and notes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import pandas as pd
import xarray as xr

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.economics.appraisal import MILLION, Appraisal
from skerry.economics.cash_flow import annuity_years
from skerry.studies.portfolio import answer
from skerry.studies.portfolio.advice_settings import Advice
from skerry.studies.portfolio.business_case import saving_in_brief, saving_in_words
from skerry.studies.portfolio.cautions import operation_warnings
from skerry.studies.portfolio.goals import APPROACHES, Goals
from skerry.studies.portfolio.measures import ANNUAL_COST, COSTS, PRESENT_COST
from skerry.studies.portfolio.projection import Projection
from skerry.studies.portfolio.settings import NO_RENEWABLES

_CONVERGED_PERCENT = 1
_ROUNDING = 1e-6
_AGGREGATES = {"worst": "the worst", "cvar": "the mean of the worst", "mean": "the mean"}


@dataclass(frozen=True)
class Verdict:
    profiles: xr.Dataset
    projection: Projection
    """Its first design is the recommended one."""
    replay: xr.Dataset
    designs: pd.DataFrame
    """The numbers of `chosen.csv`, by approach or else by name."""
    tables: dict[str, pd.DataFrame]
    goals: Goals
    advice: Advice
    samples: xr.Dataset

    def summary(
        self, appraisals: list[Appraisal], bound: xr.Dataset | None, has_folds: bool
    ) -> Summary:
        island = self.projection.island
        quantities = self._quantities(appraisals)
        robust, without = (
            1000 * self.designs.at[one, "worst_co2_kt"] for one in ("robust", NO_RENEWABLES)
        )
        design = next(iter(self.projection.designs.values()))
        when = answer.weather_years(self.profiles, island.system, self._unbuilt)
        emitted = (
            f"CO2 is {wording.mass(robust)} in {when}, against {wording.mass(without)} without "
            "renewables."
        )
        gain, findings = emitted, []
        if appraisals:
            saving = self.tables["savings"].iloc[0]
            gain = saving_in_brief(saving, island.system)
            findings = [emitted, *saving_in_words(saving, island.system)]
        if appraisals and self.replay.attrs["futures"] and self.advice.recommend != "knee":
            findings.append(
                "The sums of money are at the values given, and the design is the cheapest"
                f"{self._scenarios}."
            )
        if bound is not None:
            least, achieved = bound.attrs["bound"], bound.attrs["achieved"]
            gap = max(100 * (achieved - least) / abs(achieved or 1), 0)
            quantities |= {f"bound.{bound.attrs['measure']}": least, "bound.gap_percent": gap}
            findings.append(self._bound(bound, gap))
        return Summary(
            answer=f"The recommended design has {answer.in_words(island, design)}. {gain}",
            warnings=[*operation_warnings(island, self.replay), *self._warnings()],
            data_labels=self.replay.attrs["data_labels"].splitlines(),
            quantities=quantities,
            notes=[
                *findings,
                *self._robustness(quantities),
                *self._of_the_limits(),
                *self.replay.attrs["notes"].splitlines(),
                *answer.what_varied(self.profiles),
                *self._of_the_choice(appraisals),
                *self._of_the_searches(has_folds),
                *answer.operation_notes(island.system),
                *answer.cost_notes(island),
            ],
            max_residual=self.replay.attrs["max_residual"],
        )

    def _quantities(self, appraisals: list[Appraisal]) -> dict[str, float]:
        found = {f"{name}.{key}": one for (name, key), one in self.designs.stack().dropna().items()}
        if appraisals:
            found |= answer.life_cycle_quantities(appraisals[0], "robust")
            saving = self.tables["savings"].drop(columns="design").iloc[0].dropna()
            found |= saving.add_prefix("against_today.").to_dict()
        for (system, measure), value in self.replay["as_it_is"].to_series().items():
            found[f"{system}.{measure}"] = value
        for row in self.tables["validation"].itertuples():
            found[f"{row.approach}.unseen_{row.quantity}_missed_percent"] = row.missed_percent
        for row in self.tables["price_of_robustness"].itertuples():
            found[f"price_of_robustness.{row.quantity}"] = row.price
        return found

    @property
    def _unbuilt(self) -> list[str]:
        names = self.projection.island.system.technologies
        return [name for name in names if not self.designs.at["robust", f"{name}_mw"]]

    @property
    def _scenarios(self) -> str:
        """Over which the search took its aggregate. Empty if there is only one."""
        futures = self.replay.attrs["futures"]
        years = self.replay.sizes["weather_year"]
        which = f"{futures} futures" if futures else f"{years} years"
        return f" in {_AGGREGATES[self.goals.aggregate]} of {which}" if futures or years > 1 else ""

    def _bound(self, bound: xr.Dataset, gap_percent: float) -> str:
        least, achieved = (
            wording.money(MILLION * bound.attrs[key], self.replay.attrs["currency"])
            for key in ("bound", "achieved")
        )
        cost = (
            f"{least} a year"
            if bound.attrs["measure"] == ANNUAL_COST
            else f"a net present cost of {least}"
        )
        return (
            f"Within these ranges and limits, no design and no operator can do better than {cost}"
            f"{self._scenarios}, which is {gap_percent:.2f} % below this design's "
            f"{achieved} on the same terms."
        )

    def _robustness(self, quantities: dict[str, float]) -> Iterator[str]:
        """Years that share their weather show none, and a mean is no promise for any one year."""
        if answer.years_of(self.profiles, self._unbuilt)[1] == 1 or self.goals.aggregate == "mean":
            return
        if "robust.unseen_co2_kt_missed_percent" in quantities:
            robust, nominal = (
                quantities[f"{one}.unseen_co2_kt_missed_percent"] for one in ("robust", "nominal")
            )
            yield (
                "In years that its search never saw, a robust design exceeds its promised CO2 "
                f"{robust:.0f} % of the time, and one chosen on a single year {nominal:.0f} %."
            )
        else:
            row = self.designs.loc["nominal"]
            yield (
                f"The design chosen on {self.replay.attrs['nominal_year']} alone promises "
                f"{wording.mass(1000 * row['promised_co2_kt'])}, and exceeds that in "
                f"{row['years_above_promised_co2']:.0f} of the years."
            )

    def _of_the_limits(self) -> Iterator[str]:
        if cap := self.advice.co2_cap_kt:
            co2_kt = self.samples["delivered"].sel(approach="robust", measure="co2_kt")
            if share := float((co2_kt > cap * (1 + _ROUNDING)).mean()):
                yield (
                    f"The design exceeds the CO2 cap in {wording.number(100 * share)} % of the "
                    "resampled years. For a margin, lower co2_cap_kt."
                )
        if self.goals.limits.get("reserve_short_hours") == 0:
            yield (
                "The search allows no hour to be short of reserve. To allow some, give "
                "constraints.reserve_short_hours.max."
            )

    def _warnings(self) -> Iterator[str]:
        cap, projection = self.advice.co2_cap_kt, self.projection
        over = [
            name for name in APPROACHES if cap and self.designs.at[name, "promised_co2_kt"] > cap
        ]
        for name in over:
            yield f"No {name} design is under co2_cap_kt, of {cap:g}; the cleanest is shown."
        worst_kt = self.designs.at["robust", "worst_co2_kt"]
        if cap and "robust" not in over and worst_kt > cap * (1 + _ROUNDING):
            yield (
                f"co2_cap_kt holds only{self._scenarios}, and the design reaches "
                f"{wording.mass(1000 * worst_kt)}. For a cap on every year, set aggregate: worst."
            )
        if answer.years_of(self.profiles, self._unbuilt)[1] == 1:
            yield (
                "The renewables have one year of weather, so nothing here shows that the design is "
                "robust to a calmer or a darker one. Give their inputs more years."
            )
        limits = self.goals.limits | ({"co2_kt": cap} if cap and "robust" not in over else {})
        if projection.island.system.ages and not self.replay.attrs["futures"]:
            for measure, year, value in projection.broken_limits(
                next(iter(projection.designs)), self.goals, limits
            ):
                yield (
                    f"In year {year} of its life, {measure} is {value:.4g}, beyond its limit of "
                    f"{limits[measure]:g}. The search ran only three years: tighten that limit."
                )
        if projection.island.system.priced:
            yield from self._of_today(limits)
            yield from self._of_the_steps()

    def _of_today(self, limits: Mapping[str, float]) -> Iterator[str]:
        """Sets that cannot serve the demand alone leave that to dearer parts."""
        name = self.tables["co2_steps"].at[0, "design"]
        years = self.projection.years(name)
        unserved = max(100 * one["unserved"] / (one["demand"] or 1) for one in years)
        is_priced = self.projection.island.system.economics.unserved_price_per_mwh
        if unserved > limits.get("unserved_percent", 0) + _ROUNDING and not is_priced:
            yield (
                f"Carrying on as today leaves up to {wording.number(unserved)} % of demand "
                "unserved at no cost. So the saving is understated, and the design may be sized "
                "for what one more set would do for less. Give generators a kind that can be "
                "added, or economics.unserved_price_per_mwh."
            )

    def _of_the_steps(self) -> Iterator[str]:
        made = set(self.tables["co2_steps"]["co2_cap_kt"])
        if lacking := [f"{cap:g}" for cap in self.advice.co2_steps_kt or () if cap not in made]:
            cheapest = self.tables["co2_steps"].at[1, "promised_co2_kt"]
            yield (
                f"There is no step for co2_steps_kt of {wording.together(lacking)}: such a cap "
                f"does not bind or cannot be met. The cheapest design emits {cheapest:.3g} kt."
            )

    def _of_the_choice(self, appraisals: list[Appraisal]) -> Iterator[str]:
        system, steps = self.projection.island.system, self.tables["co2_steps"]
        yield f"Each front's recommended design is {self.replay.attrs['rule']}."
        if not appraisals:
            yield "No costs are given, so they play no part in the choice."
            return
        currency = system.economics.currency
        today, cheapest = (wording.per_mwh(one, currency) for one in steps["lcoe_per_mwh"][:2])
        parts = answer.in_words(
            self.projection.island, self.projection.designs[steps.at[0, "design"]]
        )
        yield f"Carrying on as today means {parts}, at an LCOE of {today}."
        if self.advice.recommend == "knee" or self.advice.co2_cap_kt:
            yield f"The cheapest design of all has an LCOE of {cheapest}."
        if not set(COSTS) & set(self.goals.objectives):
            yield "Cost is not an objective, so the cheapest designs may lie off the fronts."
        further = [
            f"{wording.number(row.cost_per_t)} {currency} to get {row.design}"
            for row in steps.iloc[2:].dropna(subset="cost_per_t").itertuples()
        ]
        if further:
            yield f"Step by step, each further tonne of CO2 costs {wording.together(further)}." + (
                " The caps are on the hardest year, and the tonnes those of the mean year."
                * system.ages
            )
        if system.ages:
            yield self._of_the_stages(appraisals[0])
        for own in self.tables["regret"].head(1).itertuples():
            yield (
                "In futures that the search never saw, the recommended design costs "
                f"{own.mean_regret_percent:z.1f} % more than the best for each on average, and "
                f"{own.worst_regret_percent:z.1f} % at worst. It keeps its limits in "
                f"{own.futures_within_limits_percent:.0f} % of them."
            )

    def _of_the_stages(self, appraisal: Appraisal) -> str:
        """How far the search's model of the life is from the answer's."""
        economics = self.projection.island.system.economics
        name = appraisal.design
        lost = economics.unserved_price_per_mwh * self.projection.mean_year(name)["unserved"]
        whole = appraisal.figures[PRESENT_COST] + lost * annuity_years(economics, False) / MILLION
        searched = self.replay["delivered"].sel(design=name, measure=PRESENT_COST).mean().item()
        return (
            "The search ran three years of the life, and its net present cost differs by "
            f"{100 * (searched / (whole or 1) - 1):+z.2f} % from the answer's, which ran them all."
        )

    def _of_the_searches(self, has_folds: bool) -> Iterator[str]:
        years = self.replay.sizes["weather_year"]
        tested = self.tables["unseen_years"]["weather_year"].nunique()
        if years == 1:
            yield "The inputs hold one weather year, so there is none to validate on."
        elif has_folds and tested < years:
            cause = "in the others, a search found no feasible design"
            yield f"The validation covers {tested} of {years} years: {cause}."
        for name in APPROACHES:
            volume = self.replay["hypervolume"].sel(search=name, seed="merged").to_series()
            half = max(volume.index[volume.index <= volume.index[-1] / 2], default=1)
            if (gain := 100 * (1 - volume[half] / (volume.iloc[-1] or 1))) > _CONVERGED_PERCENT:
                yield (
                    f"The {name} front gained {gain:.1f} % of its hypervolume after generation "
                    f"{half}, so it may not have converged. Raise search.generations."
                )
