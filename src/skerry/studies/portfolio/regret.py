"""How designs fare across the futures: what moves the answer most, and each design's regret."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from skerry.studies.portfolio.advice import Adviser, Aim, Found
from skerry.studies.portfolio.advice_settings import Advice, DrawnFutures
from skerry.studies.portfolio.goals import Goals
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.measures import PRESENT_COST
from skerry.studies.portfolio.outlook import Future, Outlook, outlook_on
from skerry.studies.portfolio.problem import Problem

TORNADO = ["setting", "end", "value", "net_present_cost_million", "npv_million", "co2_kt"]
REGRET = ["design", "mean_regret_million", "worst_regret_million", "mean_regret_percent"]
REGRET += ["worst_regret_percent", "futures_within_limits_percent"]
_UNSEEN_DRAW = 1


def tornado(
    island: Island, drawn: DrawnFutures, recommended: np.ndarray, today: np.ndarray
) -> pd.DataFrame:
    """Each range's ends with all else as given, and the best and worst weather, widest swing first.

    The net present value is that of the saving against carrying on as today.
    """
    years = list(island.years.values())
    designs = np.array([recommended, today])
    cost, co2 = map(island.measures.index, (PRESENT_COST, "co2_kt"))

    def by_year(future: Future) -> np.ndarray:
        found = Outlook(island, years, [future] * len(years)).performance(designs)
        return np.column_stack(
            [found[:, 0, cost], found[:, 1, cost] - found[:, 0, cost], found[:, 0, co2]]
        )

    given = by_year({})
    rows = [["as given", "", np.nan, *given.mean(axis=0)]]
    for key, ends in drawn.futures.ranges.items():
        for end, value in zip(("low", "high"), ends, strict=True):
            rows.append([key, end, value, *by_year({key: value}).mean(axis=0)])
    if len(years) > 1:
        for end, row in (("low", given[:, 0].argmin()), ("high", given[:, 0].argmax())):
            rows.append(["weather_year", end, list(island.years)[row], *given[row]])
    table = pd.DataFrame(rows, columns=TORNADO)
    swing = (
        table.groupby("setting")[PRESENT_COST].transform(np.ptp).where(table["end"] != "", np.inf)
    )
    return table.loc[swing.sort_values(ascending=False, kind="stable").index].reset_index(drop=True)


def regrets(
    island: Island,
    drawn: DrawnFutures,
    goals: Goals,
    advice: Advice,
    candidates: Mapping[str, np.ndarray],
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """By design, and by design and future, in futures that no search has seen.

    A design's regret is its net present cost beyond that of the best design for that one future,
    which is polished from the candidates. One that breaks a limit can have less than none.
    """
    outlook = outlook_on(island, list(island.years), drawn, _UNSEEN_DRAW)
    designs = np.array(list(candidates.values()))
    names, rows = list(island.years), []
    for number, (hours, future) in enumerate(zip(outlook.years, outlook.futures, strict=True)):
        problem = Problem(Outlook(island, [hours], [future]), goals)
        promised = problem.promised(designs)
        adviser = Adviser(problem, list(map(Found, designs, promised)), advice, True, drawn.stream)
        limits = adviser.limits(advice.co2_cap_kt)
        best = adviser.best(Aim(f"hindsight {number}", adviser.measure(PRESENT_COST), limits))
        costs = problem.of(promised, PRESENT_COST)
        within = problem.violation(promised, limits) == 0
        least = min(
            costs[within].min(initial=np.inf), float(problem.of(best.promised, PRESENT_COST))
        )
        scenario = {"future": number + 1, "weather_year": names[number % len(names)], **future}
        rows += [
            scenario
            | {"design": name, PRESENT_COST: cost, "within_limits": keeps}
            | {"regret_million": cost - least, "regret_percent": 100 * (cost - least) / abs(least)}
            for name, cost, keeps in zip(candidates, costs, within, strict=True)
        ]
    each = pd.DataFrame(rows)
    by_design = each.groupby("design", sort=False)
    summed = by_design[["regret_million", "regret_percent"]].agg(["mean", "max"])
    summed = summed.set_axis(REGRET[1:5], axis=1).assign(
        **{REGRET[5]: 100 * by_design["within_limits"].mean()}
    )
    return summed.reset_index(), each
