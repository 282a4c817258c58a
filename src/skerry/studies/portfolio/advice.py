"""From a front to advice: the recommended design, and the steps to less CO2."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from skerry.jobs.streams import Stream
from skerry.solve.fronts import knee
from skerry.solve.pareto import Space
from skerry.solve.polish import polish
from skerry.studies.portfolio.accounts import burnt_elsewhere
from skerry.studies.portfolio.advice_settings import Advice
from skerry.studies.portfolio.measures import ANNUAL_COST, ROUNDING
from skerry.studies.portfolio.problem import Problem, cost_measure

Objective = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""From designs and their promises to what is minimised."""
_STEP_SHARES = (0.75, 0.5, 0.25, 0.1)
_OF_RELIABILITY = ("unserved_percent", "reserve_short_hours")


class Found(NamedTuple):
    design: np.ndarray
    promised: np.ndarray
    is_feasible: bool = True


class Adviser:
    """It starts from a front's designs, and keeps each better one that it finds among `known`."""

    def __init__(
        self, problem: Problem, front: list[Found], advice: Advice, polishes: bool, stream: Stream
    ) -> None:
        self.problem, self.known, self.advice = problem, list(front), advice
        self._front, self.polishes, self._stream = front, polishes, stream
        self._polished: set[tuple] = set()
        self.island = problem.outlook.island
        self.cost = cost_measure(self.island.system, problem.goals)

    def recommended(self) -> tuple[Found, str]:
        """With the rule that picked it, in words."""
        cap, priced = self.advice.co2_cap_kt, self.island.system.priced
        under = f" under {cap:g} kt" if cap else ""
        if self.advice.recommend == "knee" or not (priced or cap):
            found, rule = self.knee()
            return found, rule + under
        measure = self.cost if priced else "mismatch_mw"
        found = self.best("recommended", self.measure(measure), self.limits(cap))
        if not found.is_feasible:
            found = self.best("cleanest", self.measure("co2_kt"), self.limits(None))
        by = " by annual cost" if self.cost == ANNUAL_COST else " by net present cost"
        return found, f"the cheapest{by}{under}" if priced else f"the least mismatched{under}"

    def knee(self) -> tuple[Found, str]:
        """Of the front as it was searched. Battery use, highest for a tiny battery, has no say."""
        steering = [name for name in self.problem.goals.objectives if name != "battery_use_percent"]
        steering = steering or ["co2_kt", "mismatch_mw"]
        promised = _promises(self._front)
        co2_kt = self.problem.of(promised, "co2_kt")
        rows = np.flatnonzero(co2_kt <= max(self.advice.co2_cap_kt or np.inf, co2_kt.min()))
        row = rows[
            knee(np.column_stack([self.problem.of(promised[rows], one) for one in steering]))
        ]
        rule = "the knee of" if len(steering) > 1 else "the best in"
        return self._front[row], f"{rule} {' and '.join(steering)}"

    def limits(self, co2_cap_kt: float | None) -> dict[str, float]:
        goals = self.problem.goals
        return goals.limits if co2_cap_kt is None else goals.limits | _cap(goals.limits, co2_cap_kt)

    def cheapest(self, co2_cap_kt: float | None = None) -> Found:
        name = "recommended" if co2_cap_kt == self.advice.co2_cap_kt else f"cheapest {co2_cap_kt}"
        return self.best(name, self.measure(self.cost), self.limits(co2_cap_kt))

    def best(
        self,
        name: str,
        objective: Objective,
        limits: Mapping[str, float],
        space: Space | None = None,
        start: Found | None = None,
    ) -> Found:
        """The best known design, polished. `name` gives the polish its random numbers.

        Within a `space` of its own there may be no known design, so it is polished in any case.
        """
        problem, known = self.problem, [start] if start else self.known
        designs = np.array([one.design for one in known])
        values = objective(designs, _promises(known))
        violation = problem.violation(_promises(known), limits)
        order = np.lexsort((values, violation))
        if not space and ((name, *limits.items()) in self._polished or not self.polishes):
            return known[order[0]]._replace(is_feasible=not violation[order[0]])

        stream = Stream(seed=self._stream.seed, name=f"{self._stream.name}/{name}")
        scale = abs(values[order[0]]) or 1
        design = _polished(
            problem, objective, limits, space or problem.space, designs[order], scale, stream
        )
        its_promises = problem.promised(design[None])[0]
        found = Found(design, its_promises, not problem.violation(its_promises, limits))
        if space is None:
            self._polished.add((name, *limits.items()))
            is_new = not (designs == design).all(axis=1).any()
            if is_new and not problem.violation(its_promises, problem.goals.limits):
                self.known.append(found)
        return found

    def with_sets_that_suffice(self, name: str, fixed: Mapping[str, float]) -> Found:
        """These sizes, with the cheapest sets that keep the lights on where it names none."""
        capacities, space = self.island.capacities, self.problem.space
        sizes = np.array([fixed.get(one.column, one.standing) for one in capacities], float)
        is_free = np.array([one.is_of_sets and one.column not in fixed for one in capacities])
        own = Space(
            np.where(is_free, space.lower, sizes), np.where(is_free, space.upper, sizes), space.step
        )
        limits = {
            key: one for key, one in self.problem.goals.limits.items() if key in _OF_RELIABILITY
        }
        burden = self.cost if self.island.system.priced else "fuel_gwh"
        return self.best(name, self.measure(burden), {"unserved_percent": 0.0} | limits, own)

    def co2_steps(self) -> dict[str, tuple[float, Found]]:
        """The cheapest design, and that under each cap which binds and can be met, with its cap."""
        steps = {"cheapest": (np.inf, self.cheapest())}
        highest = float(self.problem.of(steps["cheapest"][1].promised, "co2_kt"))
        caps = self.advice.co2_steps_kt
        if caps is None:
            elsewhere = sum(one.co2_t for one in burnt_elsewhere(self.island.system)) / 1000
            caps = [float(f"{elsewhere + one * (highest - elsewhere):.3g}") for one in _STEP_SHARES]
        for cap in sorted({*caps, self.advice.co2_cap_kt or np.inf}, reverse=True):
            if cap < highest - ROUNDING:
                if not (found := self.cheapest(cap)).is_feasible:
                    break
                steps[f"under {cap:g} kt"] = cap, found
                highest = float(self.problem.of(found.promised, "co2_kt"))
        return steps

    def measure(self, name: str) -> Objective:
        """As an objective."""
        return lambda _, promised: self.problem.of(promised, name)


def _polished(
    problem: Problem,
    objective: Objective,
    limits: Mapping[str, float],
    space: Space,
    starts: np.ndarray,
    scale: float,
    stream: Stream,
) -> np.ndarray:
    """A worst case is polished on the few scenarios that decide it, and then tried on all.

    Any in which the new design's objective is worse, or a limit is broken further, joins them, and
    the polish goes on.
    """

    def polished_on(some: Problem, starts: np.ndarray) -> np.ndarray:
        def score(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            promised = some.promised(rows)
            return objective(rows, promised), some.violation(promised, limits)

        return polish(score, space, starts, scale, stream)

    if problem.goals.aggregate != "worst":
        return polished_on(problem, starts)
    design, deciding = starts[0].clip(space.lower, space.upper), set[int]()
    while True:
        each = problem.outlook.performance(design[None])[:, 0]
        values = objective(np.tile(design, (len(each), 1)), each)
        if deciding:
            burdens = [values, *(problem.violation(each, {name: limits[name]}) for name in limits)]
            worse = [one for one in burdens if one.max() > one[sorted(deciding)].max()]
        else:
            limited = (problem.of(each, name) for name in limits)
            worse = [values, *(one for one in limited if one.max() > one.min())]
        if not worse:
            return np.asarray(design)
        deciding |= {int(one.argmax()) for one in worse}
        some = replace(problem, outlook=problem.outlook.among(sorted(deciding)))
        design = polished_on(some, np.vstack([design, starts]))


def _promises(designs: list[Found]) -> np.ndarray:
    return np.array([one.promised for one in designs])


def _cap(limits: Mapping[str, float], co2_cap_kt: float) -> dict[str, float]:
    """A limit is allowed some rounding, and a cap is not."""
    return {"co2_kt": min(max(co2_cap_kt - 2 * ROUNDING, 0), limits.get("co2_kt", np.inf))}
