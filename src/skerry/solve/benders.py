"""A mixed-integer design over blocks of operation that only the design ties together.

A master MILP chooses the design, and guesses each block's value. Each block is then solved from
its last basis, and hands back a plane that lies above its value for every design. The master's
optimum bounds the true one from above, and the best design that was tried from below.
"""

import logging
import time
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from skerry.errors import SolveError
from skerry.solve.program import Program, report, run
from skerry.solve.settings import OUT_OF_TIME, LinearSolverSettings

Planes = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
"""From a design to each block's weighted value, and its slope in each part of the design."""
MOST_PASSES = 5000
_AIM, _POLISH = 1e-9, 2
"""Within the allowed gap, so many more rounds are tried. They often find the very optimum."""
_NEGLIGIBLE = 1e-9
log = logging.getLogger("skerry")


class _Master:
    def __init__(
        self, program: Program, design: np.ndarray, blocks: int, settings: LinearSolverSettings
    ) -> None:
        self.design, self.settings = design, settings
        self.gains = program.vector(program.objective)
        self.guesses = program.variables((blocks,), -np.inf)
        program.objective = [*program.objective, (1, self.guesses)]
        self.milp, self.linear = program.in_highs(), program.in_highs()
        kinds = np.array([int(kind) for kind in self.milp.getLp().integrality_])
        self.whole = np.flatnonzero(kinds == int(highspy.HighsVarType.kInteger)).astype(np.int32)
        self.linear.changeColsIntegrality(len(self.whole), self.whole, 0 * self.whole)
        self.linear.setOptionValue("solver", "simplex")
        self.milp.setOptionValue("mip_rel_gap", min(_AIM, settings.max_gap / 10))
        self.milp.setOptionValue("mip_feasibility_tolerance", 1e-8)
        # On so small a programme, these cost far more than they save.
        for search in ("rins", "rens", "root_reduced_cost", "feasibility_jump"):
            self.milp.setOptionValue(f"mip_heuristic_run_{search}", False)
        self.milp.setOptionValue("mip_allow_restart", False)

    def add(self, at: np.ndarray, values: np.ndarray, slopes: np.ndarray) -> None:
        slopes = np.where(abs(slopes) > _NEGLIGIBLE, slopes, 0)
        for guess, value, slope in zip(self.guesses, values, slopes, strict=True):
            columns, row = np.append(self.design, guess), np.append(-slope, 1)
            for highs in (self.milp, self.linear):
                highs.addRow(-np.inf, value - slope @ at, len(row), columns, row)

    def best(self, what: str) -> tuple[float, np.ndarray]:
        """The proven bound, and the choices that reach it."""
        values = np.array(run(self.milp, self.settings, what).col_value)
        return self.milp.getInfo().mip_dual_bound, values[self.whole].round()

    def best_with(self, choices: np.ndarray, what: str) -> tuple[float, np.ndarray]:
        self.linear.changeColsBounds(len(choices), self.whole, choices, choices)
        values = np.array(run(self.linear, self.settings, what).col_value)
        return self.linear.getObjectiveValue(), values[: len(self.gains)]


def maximise_design(
    program: Program,
    design: np.ndarray,
    planes: Planes,
    inside: np.ndarray,
    settings: LinearSolverSettings,
    what: str,
) -> tuple[np.ndarray, dict[str, Any]]:
    """The best values of the master's columns, and the solver's report with the proven gap.

    `design` holds the columns that the blocks see, and every block must be feasible whatever
    their values. `inside` is a design that has some of everything.
    """
    deadline = time.monotonic() + 60 * settings.time_limit_minutes
    values, slopes = planes(inside)
    master = _Master(program, design, len(values), settings)
    master.add(inside, values, slopes)
    found, best, passes, polished = -np.inf, np.empty(0), 1, 0
    while True:
        bound, choices = master.best(what)
        scale = max(abs(bound), 1)
        gap = max(bound - found, 0) / scale
        log.debug("Pass %d: gap %.1e, at %s", passes, gap, choices)
        polished += gap <= settings.max_gap
        if gap <= min(_AIM, settings.max_gap) or polished > _POLISH or passes > MOST_PASSES:
            outcome = report(master.milp, gap, settings, what)
            return best, outcome | {"solver_passes": passes}
        # The sizes are refined for these choices, until others may well be better.
        tried = 0
        while passes <= MOST_PASSES:
            if time.monotonic() > deadline:
                raise SolveError(f"{what} {OUT_OF_TIME}.")
            hope, point = master.best_with(choices, what)
            if tried and hope - found <= max(settings.max_gap * scale / 2, 0.3 * (bound - found)):
                break
            values, slopes = planes(point[design])
            master.add(point[design], values, slopes)
            tried, passes = tried + 1, passes + 1
            if (value := master.gains @ point + values.sum()) > found:
                found, best = value, point
