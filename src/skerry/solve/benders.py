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
_PLAIN_ROUNDS = 10
"""After these, each pass also takes planes near the best design. They cost more and cut deeper."""
_NEGLIGIBLE = 1e-9
log = logging.getLogger("skerry")


class _Master:
    def __init__(
        self, program: Program, design: np.ndarray, blocks: int, settings: LinearSolverSettings
    ) -> None:
        self.design, self.settings = design, settings
        self._waiting: dict[int, tuple[Any, ...]] = {}
        self.gains = program.vector(program.objective)
        self.guesses = program.variables((blocks,), -np.inf)
        program.objective = [*program.objective, (1, self.guesses)]
        self.milp, self.linear = program.in_highs(), program.in_highs()
        kinds = np.array([int(kind) for kind in self.milp.getLp().integrality_])
        self.whole = np.flatnonzero(kinds == int(highspy.HighsVarType.kInteger)).astype(np.int32)
        self.linear.changeColsIntegrality(len(self.whole), self.whole, 0 * self.whole)
        self.linear.setOptionValue("solver", "simplex")
        self.milp.setOptionValue("mip_feasibility_tolerance", 1e-8)
        # On so small a programme, these cost far more than they save.
        for search in ("rins", "rens", "root_reduced_cost", "feasibility_jump"):
            self.milp.setOptionValue(f"mip_heuristic_run_{search}", False)
        self.milp.setOptionValue("mip_allow_restart", False)

    def add(self, at: np.ndarray, values: np.ndarray, slopes: np.ndarray) -> None:
        slopes = np.where(abs(slopes) > _NEGLIGIBLE, slopes, 0)
        for guess, value, slope in zip(self.guesses, values, slopes, strict=True):
            columns, row = np.append(self.design, guess), np.append(-slope, 1)
            cut = -np.inf, value - slope @ at, len(row), columns, row
            self._waiting[self.linear.getNumRow()] = cut
            self.linear.addRow(*cut)

    def _promote(self) -> None:
        """The MILP slows with every row, so it gets only the planes that hold the last LP down."""
        for row in np.flatnonzero(self.linear.getSolution().row_dual).tolist():
            if row in self._waiting:
                self.milp.addRow(*self._waiting.pop(row))

    def best(self, gap: float, what: str) -> tuple[float, np.ndarray]:
        """The proven bound, and choices that come within this relative gap of it."""
        run(self.linear, self.settings, what)
        self._promote()
        self.milp.setOptionValue("mip_rel_gap", gap)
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
    found, best, gap = -np.inf, np.empty(0), 1.0
    passes, rounds, polished = 1, 0, 0
    while True:
        bound, choices = master.best(min(gap, 1) / 10, what)
        scale, rounds = max(abs(bound), 1), rounds + 1
        gap = max(bound - found, 0) / scale
        log.debug("Round %d, pass %d: gap %.1e", rounds, passes, gap)
        polished += gap <= settings.max_gap
        if gap <= min(_AIM, settings.max_gap) or polished > _POLISH or passes > MOST_PASSES:
            return best, report(master.milp, gap, settings, what) | {"solver_passes": passes}
        # The sizes are refined for these choices, until others may well be better.
        first = passes
        while passes <= MOST_PASSES:
            if time.monotonic() > deadline:
                raise SolveError(f"{what}, at a gap of {gap:.1e}, {OUT_OF_TIME} or solver.max_gap.")
            hope, point = master.best_with(choices, what)
            enough = max(settings.max_gap * scale / 2, 0.2 * (bound - found))
            if passes > first and hope - found <= enough:
                break
            at = point[design]
            if rounds > _PLAIN_ROUNDS:
                between = 0.3 * at + 0.6999 * best[design] + 0.0001 * inside
                master.add(between, *planes(between))
            values, slopes = planes(at)
            master.add(at, values, slopes)
            passes += 1
            if (value := master.gains @ point + values.sum()) > found:
                found, best = value, point
