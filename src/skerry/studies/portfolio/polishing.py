"""Polishing several designs at once, each on the scenarios that decide it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from skerry.jobs.streams import Stream
from skerry.solve.pareto import Space
from skerry.solve.polish import Pausing, polish
from skerry.studies.portfolio.problem import Problem

Objective = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""From designs and their promises to what is minimised."""
_Scenarios = tuple[int, ...]
"""Some of an outlook's, or none for all."""


class Task(NamedTuple):
    """One polish. `starts` are the best first, and `scale` is the objective's rough size."""

    objective: Objective
    limits: Mapping[str, float]
    space: Space
    starts: np.ndarray
    scale: float
    stream: Stream


class _Question(NamedTuple):
    """What do these designs promise in these scenarios?"""

    scenarios: _Scenarios
    designs: np.ndarray


def polished(problem: Problem, tasks: Sequence[Task]) -> list[np.ndarray]:
    """Each task's best design, which is the same whatever the other tasks are."""
    polishes = [_polish(problem, task) for task in tasks]
    waiting: dict[int, _Question] = {}
    done: dict[int, np.ndarray] = {}

    def resume(number: int, promised: np.ndarray | None) -> None:
        try:
            waiting[number] = polishes[number].send(promised)
        except StopIteration as end:
            done[number] = end.value

    for number in range(len(tasks)):
        resume(number, None)
    while waiting:
        scenarios = next(iter(waiting.values())).scenarios
        alike = [number for number, one in waiting.items() if one.scenarios == scenarios]
        asked = [waiting.pop(number).designs for number in alike]
        some = replace(problem, outlook=problem.outlook.among(scenarios)) if scenarios else problem
        ends = np.cumsum([len(designs) for designs in asked])
        replies = np.split(some.promised(np.vstack(asked)), ends[:-1])
        for number, promised in zip(alike, replies, strict=True):
            resume(number, promised)
    return [done[number] for number in range(len(tasks))]


def _polish(problem: Problem, task: Task) -> Pausing[np.ndarray]:
    """A worst case is polished on the few scenarios that decide it, and then tried on all.

    Any in which the new design's objective is worse, or a limit is broken further, joins them, and
    the polish goes on.
    """
    objective, limits, space = task.objective, task.limits, task.space

    def score(scenarios: _Scenarios, designs: np.ndarray) -> Pausing[tuple[np.ndarray, np.ndarray]]:
        promised = yield _Question(scenarios, designs)
        return objective(designs, promised), problem.violation(promised, limits)

    def polished_on(scenarios: _Scenarios, starts: np.ndarray) -> Pausing[np.ndarray]:
        return polish(partial(score, scenarios), space, starts, task.scale, task.stream)

    if problem.goals.aggregate != "worst":
        return (yield from polished_on((), task.starts))
    design, deciding = task.starts[0].clip(space.lower, space.upper), set[int]()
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
        design = yield from polished_on(tuple(sorted(deciding)), np.vstack([design, task.starts]))
