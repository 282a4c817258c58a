"""The one way to solve a linear Pyomo model: HiGHS, with its verdict checked."""

from typing import Any, Literal

import numpy as np
from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.highs import Highs

from skerry.errors import SolveError
from skerry.solve.program import report
from skerry.solve.settings import INFEASIBLE, OUT_OF_TIME, LinearSolverSettings

_CAUSES = {
    TerminationCondition.provenInfeasible: INFEASIBLE,
    TerminationCondition.infeasibleOrUnbounded: "is infeasible or unbounded",
    TerminationCondition.unbounded: "is unbounded",
    TerminationCondition.maxTimeLimit: OUT_OF_TIME,
}


class LinearSolver:
    """Holds one model. Between solves only its mutable parameters may change."""

    def __init__(
        self, model: Any, settings: LinearSolverSettings, method: Literal["ipm", "simplex"]
    ) -> None:
        self._model, self._settings = model, settings
        self._highs = Highs(
            threads=1,
            load_solutions=False,
            raise_exception_on_nonoptimal_result=False,
            solver_options={"solver": method, "output_flag": False},
        )
        for update in self._highs.config.auto_updates:
            self._highs.config.auto_updates[update] = update == "update_parameters"
        self._seconds_so_far = 0.0

    def solve(self, what: str) -> dict[str, Any]:
        """Loads the optimum into the model and returns the solver's report, or raises."""
        # HiGHS's clock runs on from one solve to the next.
        limit = self._seconds_so_far + 60 * self._settings.time_limit_minutes
        result = self._highs.solve(self._model, time_limit=limit)
        self._seconds_so_far = result.timing_info.highs_time
        ending = result.termination_condition
        if ending != TerminationCondition.convergenceCriteriaSatisfied:
            raise SolveError(f"{what} {_CAUSES.get(ending, f'ended as {ending.name}')}.")
        highs = self._highs._solver_model
        outcome = report(highs, highs.getInfo().primal_dual_objective_error, self._settings, what)
        result.solution_loader.load_vars()
        return outcome


def values_of(variable: Any, *shape: int) -> np.ndarray:
    """A solved Pyomo variable as an array."""
    return np.array([item.value or 0.0 for item in variable.values()]).reshape(shape)
