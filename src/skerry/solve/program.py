"""A linear programme built from arrays, for models solved too often to go through Pyomo."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from skerry.errors import SolveError
from skerry.solve.settings import INFEASIBLE, OUT_OF_TIME, LinearSolverSettings

Terms = Sequence[tuple[ArrayLike, np.ndarray]]
"""A sum of coefficients times variables. The arrays broadcast against each other."""
_STATUS = highspy.HighsModelStatus
_CAUSES = {
    _STATUS.kInfeasible: INFEASIBLE,
    _STATUS.kUnboundedOrInfeasible: "is infeasible or unbounded",
    _STATUS.kUnbounded: "is unbounded",
    _STATUS.kTimeLimit: OUT_OF_TIME,
}


@dataclass(frozen=True)
class Ties:
    """Variables that each lie between two multiples of another, which is fixed in each solve."""

    columns: np.ndarray
    to: np.ndarray
    lowest: np.ndarray
    highest: np.ndarray


class Program:
    """A programme to be maximised. A variable is an array of column numbers."""

    def __init__(self) -> None:
        self.size, self._rows = 0, 0
        self.ties = Ties(*np.empty((2, 0), np.int32), *np.empty((2, 0)))
        self.objective: Terms = []
        self._whole: list[int] = []
        self._column_bounds: list[np.ndarray] = []
        self._row_bounds: list[np.ndarray] = []
        self._entries: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []

    def variables(
        self, shape: tuple[int, ...], lower: ArrayLike = 0, upper: ArrayLike = np.inf
    ) -> np.ndarray:
        columns = self.size + np.arange(np.prod(shape, dtype=int), dtype=np.int32).reshape(shape)
        self.size += columns.size
        self._column_bounds.append(_bounds(shape, lower, upper))
        return columns

    def binaries(self, count: int) -> np.ndarray:
        columns = self.variables((count,), 0, 1)
        self._whole.extend(columns)
        return columns

    def tied_variables(
        self, shape: tuple[int, ...], to: np.ndarray, lowest: ArrayLike, highest: ArrayLike
    ) -> np.ndarray:
        """Bounds in place of two rows each, which makes the programme much smaller."""
        columns = self.variables(shape)
        added = np.broadcast_arrays(columns, to, lowest, highest)
        self.ties = Ties(*map(np.append, vars(self.ties).values(), added))
        return columns

    def untie(self) -> None:
        """Turns the ties into rows, for a solve that also chooses what they are tied to."""
        ties, raised = self.ties, self.ties.lowest > 0
        self.constrain(ties.to.shape, [(1, ties.columns), (-ties.highest, ties.to)], upper=0)
        floors: Terms = [(1, ties.columns[raised]), (-ties.lowest[raised], ties.to[raised])]
        self.constrain((raised.sum(),), floors, lower=0)
        self.ties = Program().ties

    def constrain(
        self,
        shape: tuple[int, ...],
        terms: Terms,
        lower: ArrayLike = -np.inf,
        upper: ArrayLike = np.inf,
    ) -> np.ndarray:
        """A row for each element of `shape`. Terms are summed over any axes in front of it."""
        rows = self._rows + np.arange(np.prod(shape, dtype=int)).reshape(shape)
        self._rows += rows.size
        self._row_bounds.append(_bounds(shape, lower, upper))
        for coefficient, columns in terms:
            values, at, of = np.broadcast_arrays(coefficient, rows, columns)
            self._entries.append((values.ravel(), at.ravel(), of.ravel()))
        return rows

    def vector(self, terms: Terms) -> np.ndarray:
        """Each column's coefficient in a sum."""
        total = np.zeros(self.size)
        for term in terms:
            values, columns = np.broadcast_arrays(*term)
            total += np.bincount(columns.ravel(), values.ravel(), self.size)
        return total

    def in_highs(self) -> Any:
        values, rows, columns = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = sparse.csc_array((values, (rows, columns)), (self._rows, self.size), float)
        matrix.eliminate_zeros()
        highs, is_whole = new_highs(), np.zeros(self.size, dtype=np.int32)
        if self._whole:
            is_whole[self._whole] = 1
            highs.setOptionValue("solver", "choose")
        highs.passModel(
            self.size,
            self._rows,
            matrix.nnz,
            highspy.MatrixFormat.kColwise,
            highspy.ObjSense.kMaximize,
            0.0,
            self.vector(self.objective),
            *np.hstack(self._column_bounds),
            *np.hstack(self._row_bounds),
            matrix.indptr,
            matrix.indices,
            matrix.data,
            is_whole,
        )
        return highs

    def fix(self, highs: Any, columns: np.ndarray, values: np.ndarray) -> None:
        """Fixes these variables, and moves the bounds that are tied to them."""
        highs.changeColsBounds(len(columns), columns, values, values)
        value, ties = np.zeros(self.size), self.ties
        value[columns] = values
        base = value[ties.to]
        highs.changeColsBounds(len(base), ties.columns, ties.lowest * base, ties.highest * base)

    def slopes(self, reduced_costs: np.ndarray) -> np.ndarray:
        """How the optimum rises with each fixed variable, through its rows and its ties."""
        ties, costs = self.ties, reduced_costs[self.ties.columns]
        gains = np.where(costs > 0, ties.highest, ties.lowest) * costs
        return reduced_costs + np.bincount(ties.to, gains, self.size)


def _bounds(shape: tuple[int, ...], lower: ArrayLike, upper: ArrayLike) -> np.ndarray:
    bounds = np.empty((2, *shape))
    bounds[0], bounds[1] = lower, upper
    return bounds.reshape(2, -1)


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
    if highs.getModelStatus() not in (_STATUS.kOptimal, _STATUS.kTimeLimit):
        # An old basis can be too ill-conditioned for the changed programme.
        highs.clearSolver()
        highs.run()
    if (status := highs.getModelStatus()) != _STATUS.kOptimal:
        raise SolveError(f"{what} {_CAUSES.get(status, f'ended as {status.name[1:]}')}.")
    return highs.getSolution()


def report(highs: Any, gap: float, settings: LinearSolverSettings, what: str) -> dict[str, Any]:
    """What an artifact records of its solve."""
    settings.check_gap(gap, what)
    return {"solver": f"HiGHS {highs.version()}", "solver_status": "optimal", "solver_gap": gap}
