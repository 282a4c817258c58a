"""From a front to advice: the recommended design, and the steps to less CO2."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from skerry.jobs.streams import Stream
from skerry.solve.fronts import knee
from skerry.solve.pareto import Space
from skerry.studies.portfolio.accounts import burnt_elsewhere
from skerry.studies.portfolio.advice_settings import Advice
from skerry.studies.portfolio.measures import ANNUAL_COST, ROUNDING
from skerry.studies.portfolio.polishing import Objective, Task, polished
from skerry.studies.portfolio.problem import Problem, cost_measure

_STEP_SHARES = (0.75, 0.5, 0.25, 0.1)
_OF_RELIABILITY = ("unserved_percent", "reserve_short_hours")


class Found(NamedTuple):
    design: np.ndarray
    promised: np.ndarray
    is_feasible: bool = True


class Aim(NamedTuple):
    """What a design should be best at. `name` gives its polish its random numbers."""

    name: str
    objective: Objective
    limits: Mapping[str, float]
    space: Space | None = None
    """Within one of its own there may be no known design, so it is polished in any case."""
    start: Found | None = None
    """In place of all the known designs, for a `space` that is a part of the problem's."""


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
        found = self.best(Aim("recommended", self.measure(measure), self.limits(cap)))
        if not found.is_feasible:
            found = self.best(Aim("cleanest", self.measure("co2_kt"), self.limits(None)))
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
        return self.best(self._cheapest(co2_cap_kt))

    def _cheapest(self, co2_cap_kt: float | None) -> Aim:
        name = "recommended" if co2_cap_kt == self.advice.co2_cap_kt else f"cheapest {co2_cap_kt}"
        return Aim(name, self.measure(self.cost), self.limits(co2_cap_kt))

    def best(self, aim: Aim) -> Found:
        """The best known design, polished."""
        return self.best_of_each([aim])[0]

    def best_of_each(self, aims: Sequence[Aim]) -> list[Found]:
        """The same for several aims, which is quicker than one after another."""
        problem = self.problem
        ranked = [self._ranked(aim) for aim in aims]
        found = [known[0] for known in ranked]
        due = [number for number, aim in enumerate(aims) if self._is_due(aim)]
        tasks = [self._task(aims[number], ranked[number]) for number in due]
        for number, design in zip(due, polished(problem, tasks), strict=True):
            found[number] = Found(design, problem.promised(design[None])[0])
            if aims[number].start or not aims[number].space:
                self._keep(aims[number], found[number])
        return [
            one._replace(is_feasible=not problem.violation(one.promised, aim.limits))
            for aim, one in zip(aims, found, strict=True)
        ]

    def start_again(self) -> None:
        """Each aim is polished once more when it is next asked for, from all that is known."""
        self._polished.clear()

    def _ranked(self, aim: Aim) -> list[Found]:
        """The designs that it may start from, the best first."""
        known = [aim.start] if aim.start else self.known
        values = aim.objective(_designs(known), _promises(known))
        violation = self.problem.violation(_promises(known), aim.limits)
        return [known[row] for row in np.lexsort((values, violation))]

    def _is_due(self, aim: Aim) -> bool:
        is_polished = (aim.name, *aim.limits.items()) in self._polished
        return bool(aim.space) or (self.polishes and not is_polished)

    def _task(self, aim: Aim, ranked: list[Found]) -> Task:
        starts, space = _designs(ranked), aim.space or self.problem.space
        scale = abs(aim.objective(starts, _promises(ranked))[0]) or 1
        stream = Stream(seed=self._stream.seed, name=f"{self._stream.name}/{aim.name}")
        return Task(aim.objective, aim.limits, space, starts, scale, stream)

    def _keep(self, aim: Aim, found: Found) -> None:
        self._polished.add((aim.name, *aim.limits.items()))
        is_new = not (_designs(self.known) == found.design).all(axis=1).any()
        if is_new and not self.problem.violation(found.promised, self.problem.goals.limits):
            self.known.append(found)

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
        return self.best(Aim(name, self.measure(burden), {"unserved_percent": 0.0} | limits, own))

    def co2_steps(self) -> dict[str, tuple[float, Found]]:
        """The cheapest design, and that under each cap which binds and can be met, with its cap."""
        steps = {"cheapest": (np.inf, self.cheapest())}
        highest = float(self.problem.of(steps["cheapest"][1].promised, "co2_kt"))
        caps = self.advice.co2_steps_kt
        if caps is None:
            elsewhere = sum(one.co2_t for one in burnt_elsewhere(self.island.system)) / 1000
            caps = [float(f"{elsewhere + one * (highest - elsewhere):.3g}") for one in _STEP_SHARES]
        caps = sorted({*caps, self.advice.co2_cap_kt or np.inf}, reverse=True)
        # The caps that are known to be within reach are polished together.
        cleanest = self.problem.of(_promises(self.known), "co2_kt").min()
        self.best_of_each([self._cheapest(cap) for cap in caps if cleanest < cap < highest])
        for cap in caps:
            if cap < highest - ROUNDING:
                if not (found := self.cheapest(cap)).is_feasible:
                    break
                steps[f"under {cap:g} kt"] = cap, found
                highest = float(self.problem.of(found.promised, "co2_kt"))
        return steps

    def measure(self, name: str) -> Objective:
        """As an objective."""
        return lambda _, promised: self.problem.of(promised, name)


def _designs(designs: list[Found]) -> np.ndarray:
    return np.array([one.design for one in designs])


def _promises(designs: list[Found]) -> np.ndarray:
    return np.array([one.promised for one in designs])


def _cap(limits: Mapping[str, float], co2_cap_kt: float) -> dict[str, float]:
    """A limit is allowed some rounding, and a cap is not."""
    return {"co2_kt": min(max(co2_cap_kt - 2 * ROUNDING, 0), limits.get("co2_kt", np.inf))}
