"""Running HiGHS, with its verdict checked."""

from typing import Any

import highspy
import numpy as np

from skerry.errors import SolveError
from skerry.solve.settings import INFEASIBLE, OUT_OF_TIME, LinearSolverSettings

_STATUS = highspy.HighsModelStatus
_CAUSES = {
    _STATUS.kInfeasible: INFEASIBLE,
    _STATUS.kUnboundedOrInfeasible: "is infeasible or unbounded",
    _STATUS.kUnbounded: "is unbounded",
    _STATUS.kTimeLimit: OUT_OF_TIME,
}


def new_highs() -> Any:
    """A silent simplex solver on one thread, which maximises and keeps its basis between solves."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("solver", "simplex")
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return highs


def run(highs: Any, settings: LinearSolverSettings, what: str) -> Any:
    """The optimal solution, or an error with the cause."""
    # HiGHS's clock runs on from one solve to the next.
    highs.setOptionValue("time_limit", highs.getRunTime() + 60 * settings.time_limit_minutes)
    highs.run()
    if highs.getModelStatus() == _STATUS.kNotset:
        # HiGHS has one pool of threads in a process, and refuses a solve that wants another size.
        highspy.Highs.resetGlobalScheduler(True)
        highs.run()
    if highs.getModelStatus() not in (_STATUS.kOptimal, _STATUS.kTimeLimit):
        # An old basis can be too ill-conditioned for the changed programme.
        highs.clearSolver()
        highs.run()
    if (status := highs.getModelStatus()) != _STATUS.kOptimal:
        raise SolveError(f"{what} {_CAUSES.get(status, f'ended as {status.name[1:]}')}.")
    return highs.getSolution()


def as_array(values: list[float]) -> np.ndarray:
    """A solution's list. `np.array` would first go through it to find its shape and type."""
    return np.fromiter(values, float, len(values))


def start_from(highs: Any, neighbour: Any) -> None:
    """A neighbour's basis, if it is of the same shape, is a better start than none."""
    if len({(one.getNumRow(), one.getNumCol()) for one in (highs, neighbour)}) == 1:
        highs.setBasis(neighbour.getBasis())


def report(highs: Any, gap: float, settings: LinearSolverSettings, what: str) -> dict[str, Any]:
    """What an artifact records of its solve."""
    settings.check_gap(gap, what)
    return {"solver": f"HiGHS {highs.version()}", "solver_status": "optimal", "solver_gap": gap}
