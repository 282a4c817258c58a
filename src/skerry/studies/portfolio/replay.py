"""Replaying designs: every design on every observed year, the chosen ones on resampled years."""

from typing import Any

import numpy as np
import xarray as xr

from skerry.jobs.streams import Stream
from skerry.scenarios.resampled_years import YearResampler
from skerry.studies.portfolio import choice
from skerry.studies.portfolio.advice import Adviser, Found
from skerry.studies.portfolio.advice_settings import Advice, DrawnFutures, Futures
from skerry.studies.portfolio.alternatives import SPARE_SLACK, alternatives_to
from skerry.studies.portfolio.capacities import design_of
from skerry.studies.portfolio.check import check_designs
from skerry.studies.portfolio.goals import Goals
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.life import Life
from skerry.studies.portfolio.operation import as_run, hourly_results, worst_week
from skerry.studies.portfolio.outlook import Outlook, any_future, outlook_on
from skerry.studies.portfolio.problem import Problem
from skerry.studies.portfolio.settings import AS_TODAY, NO_RENEWABLES, Capacities
from skerry.studies.portfolio.system_settings import IslandSystem

_MOST_ATTEMPTS = 3
_SAMPLES_AT_ONCE = 10
"""Their accounts are then done together, and their series still take little memory."""


def replay_years(
    profiles: xr.Dataset,
    searches: dict[str, list[xr.Dataset]],
    capped: dict[str, xr.Dataset],
    system: IslandSystem,
    goals: Goals,
    advice: Advice,
    polish: bool,
    compare: dict[str, Capacities],
    today: Capacities | None,
    stream: Stream,
    threads: int,
    futures: DrawnFutures | None = None,
) -> dict[str, Any]:
    """The merged and polished fronts and the designs to compare, in each year; and the advice."""
    island, groups, volumes = Island(profiles, system, threads), [], []
    for approach, seeds in searches.items():
        front = choice.merged_front(seeds, capped.get(approach), goals, approach)
        volumes.append(choice.convergence(seeds, front, goals).expand_dims(search=[approach]))
        seen = seeds[0]["year_seen"].to_numpy().tolist()
        is_robust = approach == "robust"
        problem = Problem(outlook_on(island, seen, futures if is_robust else None), goals)
        adviser = Adviser(problem, choice.as_found(front), advice, polish, stream)
        if is_robust:
            robust, further = adviser, _further_advice(adviser)
        # The further advice comes first, since it may come upon a better design.
        chosen, rule = adviser.recommended()
        knee, knee_rule = adviser.knee()
        knees = [knee] * (is_robust and not rule.startswith(knee_rule))
        front = choice.with_polished(front, adviser, [chosen, *knees])
        names = [f"{approach}-{number + 1}" for number in range(front.sizes["design"])]
        marks = {
            "chosen": choice.is_design(front, chosen),
            "secondary": choice.secondary_front(front, goals, advice.co2_cap_kt),
            "knee": choice.is_design(front, knee) & bool(knees),
            "on_front": front["on_front"].to_numpy(),
        }
        groups.append(_named(front, names, approach, marks))

    def rows(*designs: Capacities) -> np.ndarray:
        return np.array([design_of(island.capacities, design) for design in designs], float)

    sets_alone = {one.column: 0.0 for one in island.capacities if not one.is_of_sets}
    sizes = robust.with_sets_that_suffice(NO_RENEWABLES, sets_alone).design
    sets_alone = {one.column: size for one, size in zip(island.capacities, sizes, strict=True)}
    fixed = {**compare, NO_RENEWABLES: sets_alone}
    others = xr.Dataset({"capacity": (("design", "column"), rows(*fixed.values()))})
    groups.append(
        _named(others, list(fixed), "fixed", dict.fromkeys(marks, np.zeros(len(fixed), bool)))
    )
    replay = xr.concat(groups, "design", data_vars="all", coords="minimal", compat="override")

    years = list(island.years.values())
    delivered = Outlook(island, years).performance(replay["capacity"].to_numpy())
    replay["delivered"] = ("weather_year", "design", "measure"), delivered
    replay["hypervolume"] = xr.concat(volumes, "search")
    as_it_is = Island(profiles, system.model_copy(update={"electric_vehicle_share": 0}))
    standing = {"reference": sets_alone} | ({} if today is None else {"today": today})
    means = as_it_is.performance(rows(*standing.values()), years).mean(axis=0)
    replay["as_it_is"] = ("system", "measure"), means, {"long_name": "no more electric vehicles"}
    replay = replay.assign_coords(
        weather_year=list(island.years), family=profiles["family"], system=list(standing)
    )
    replay.attrs = {
        **profiles.attrs,
        "nominal_year": int(searches["nominal"][0]["year_seen"].item()),
        "rule": rule,
        "currency": system.economics.currency,
        "futures": len(robust.problem.outlook.years) * bool(futures),
        "max_residual": _checked(island, replay, further["capacity"].to_numpy()),
    }
    hardest, design = as_run(island, replay)
    return {
        "replay": replay,
        "week": worst_week(hourly_results(hardest, profiles, design)),
        "advice": further,
    }


def _further_advice(adviser: Adviser) -> xr.Dataset:
    """Where there are costs: carrying on as today, the steps to less CO2, and the alternatives."""
    island = adviser.problem.outlook.island
    rows: list[tuple[str, str, float, Found]] = []
    if island.system.priced:
        rows.append((AS_TODAY, "today", np.nan, adviser.with_sets_that_suffice(AS_TODAY, {})))
        steps, near = _steps_and_alternatives(adviser)
        rows += [
            (name, "step", cap, adviser.cheapest(cap if cap < np.inf else None))
            for name, (cap, _) in steps.items()
        ]
        rows += [(name, "alternative", np.nan, one) for name, one in near.items()]
    shape = len(rows), len(island.capacities), len(island.measures)
    return xr.Dataset(
        {
            "capacity": (
                ("design", "column"),
                np.reshape([row[3].design for row in rows], shape[:2]),
            ),
            "promised": (
                ("design", "measure"),
                np.reshape([row[3].promised for row in rows], shape[::2]),
            ),
            "co2_cap_kt": ("design", np.array([row[2] for row in rows], float)),
        },
        {
            "design": np.array([row[0] for row in rows], str),
            "role": ("design", np.array([row[1] for row in rows], str)),
            "column": [one.column for one in island.capacities],
            "measure": island.measures,
        },
        {"cost": adviser.cost},
    )


def _steps_and_alternatives(
    adviser: Adviser,
) -> tuple[dict[str, tuple[float, Found]], dict[str, Found]]:
    """Both are measured from the recommended and the cheapest design.

    Their own polishes can come upon a cheaper one, in another valley. They are then made again.
    """

    def costs() -> np.ndarray:
        best = [adviser.recommended()[0], adviser.cheapest()]
        return adviser.problem.of(np.array([one.promised for one in best]), adviser.cost)

    slack = adviser.advice.alternatives.slack_percent / 100
    tolerated_gain = SPARE_SLACK * slack / (1 + slack)
    for attempt in range(_MOST_ATTEMPTS):
        if attempt:
            adviser.start_again()
        before, (recommended, _) = costs(), adviser.recommended()
        steps = adviser.co2_steps()
        near = alternatives_to(recommended, adviser) if recommended.is_feasible else {}
        if (before - costs() <= tolerated_gain * abs(before)).all():
            break
    return steps, near


def _named(group: xr.Dataset, names: list[str], approach: str, marks: dict[str, Any]) -> xr.Dataset:
    marks = {"design": names, "approach": [approach] * len(names), **marks}
    return group.assign_coords({name: ("design", one) for name, one in marks.items()})


def _checked(island: Island, replay: xr.Dataset, further: np.ndarray) -> float:
    """The chosen and compared designs are checked in every year, and others in that of most CO2.

    A design that ages is checked as it is in its hardest year.
    """
    in_every_year = (replay["chosen"] | (replay["approach"] == "fixed")).to_numpy()
    dirtiest = replay["delivered"].sel(measure="co2_kt").idxmax("weather_year").to_numpy()
    in_every_year = np.append(in_every_year, np.zeros(len(further), bool))
    dirtiest = np.append(dirtiest, [dirtiest[in_every_year.argmax()]] * len(further))
    aged, designs = Life(island).hardest(np.vstack([replay["capacity"], further]))
    return max(
        check_designs(aged, designs[in_every_year | (dirtiest == year)], year)
        for year in aged.years
    )


def replay_samples(
    profiles: xr.Dataset,
    replay: xr.Dataset,
    system: IslandSystem,
    block_months: int,
    samples: tuple[int, int],
    stream: Stream,
    futures: Futures | None = None,
) -> xr.Dataset:
    """One shard of the Monte Carlo replay."""
    chosen = replay.isel(design=replay["chosen"].to_numpy())
    island = Island(profiles, system)
    resampler = YearResampler(profiles, block_months)
    numbers = range(*samples)
    designs = chosen["capacity"].to_numpy()
    delivered: list[np.ndarray] = []
    for first in range(0, len(numbers), _SAMPLES_AT_ONCE):
        rngs = [stream.generator(number) for number in numbers[first : first + _SAMPLES_AT_ONCE]]
        years = [resampler.draw(rng) for rng in rngs]
        drawn = [any_future(futures, rng) if futures else {} for rng in rngs]
        delivered.extend(Outlook(island, years, drawn).performance(designs))
    return xr.Dataset(
        {"delivered": (("sample", "approach", "measure"), np.array(delivered))},
        {
            "sample": list(numbers),
            "approach": chosen["approach"].values,
            "measure": island.measures,
        },
    )
