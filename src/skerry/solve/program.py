"""A linear or mixed-integer programme with named variables and constraints, built from arrays.

Skerry solves some models thousands of times, as the days of a replay or the branches of a
decomposition. Taking their matrices from Pyomo would cost ten times as much as solving a day. So a
model is written once, here, and `solve.pyomo_model` derives Pyomo's form from it when asked.
"""

from collections.abc import Iterable
from math import prod
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from skerry.solve.expressions import Expression, Relation, Variable
from skerry.solve.highs import new_highs


class Ties(NamedTuple):
    """Columns that each lie between two multiples of another column, which is a size."""

    columns: np.ndarray
    sizes: np.ndarray
    lowest: np.ndarray
    highest: np.ndarray


_NO_TIES = Ties(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0), np.empty(0))


class Program:
    """A programme to be maximised. `variables` and `constraints` hold its arrays by name."""

    def __init__(self) -> None:
        self.variables: dict[str, Variable] = {}
        self.constraints: dict[str, np.ndarray] = {}
        self.objective = Expression((), [])
        self.ties = _NO_TIES
        self.integer_columns: list[int] = []
        self.column_count = 0
        self.row_count = 0
        self._column_bounds: list[np.ndarray] = []
        self._row_bounds: list[np.ndarray] = []
        self._entries: list[tuple[np.ndarray, np.ndarray, np.ndarray]] = []

    def variable(
        self,
        name: str,
        shape: tuple[int, ...] = (),
        lower: ArrayLike = 0,
        upper: ArrayLike = np.inf,
    ) -> Variable:
        """A new array of variables, within constant bounds."""
        _refuse_twice(name, self.variables)
        first = self.column_count
        self.column_count += prod(shape)
        columns = np.arange(first, self.column_count, dtype=np.int32).reshape(shape)
        self._column_bounds.append(_bounds(shape, lower, upper))
        self.variables[name] = Variable(columns)
        return self.variables[name]

    def integer(self, name: str, count: int, most: float = 1) -> Variable:
        """So many new variables that are whole numbers, by default 0 or 1."""
        variable = self.variable(name, (count,), 0, most)
        self.integer_columns.extend(variable.columns)
        return variable

    def tied(
        self,
        name: str,
        shape: tuple[int, ...],
        size: Expression,
        lowest: ArrayLike,
        highest: ArrayLike,
    ) -> Variable:
        """New variables between two multiples of a size, which is a variable times a constant.

        While the size is fixed these are bounds and not rows, so the programme is much smaller.
        """
        variable = self.variable(name, shape, np.where(np.less(lowest, 0), -np.inf, 0))
        ((per_unit, size_column),) = size.terms
        sizes = np.empty(shape, np.int32)
        sizes[...] = size_column[..., 0]
        multiples = _bounds(shape, lowest * per_unit[..., 0], highest * per_unit[..., 0])
        added = Ties(variable.columns.ravel(), sizes.ravel(), *multiples)
        self.ties = Ties(*(np.concatenate(pair) for pair in zip(self.ties, added, strict=True)))
        return variable

    def untie(self, name: str) -> None:
        """Turns the ties into rows, for a solve that also chooses the sizes."""
        ties, self.ties = self.ties, _NO_TIES
        tied, size = Variable(ties.columns), Variable(ties.sizes)
        self.add(f"{name}.ceiling", tied <= ties.highest * size)
        raised = ties.lowest != 0
        self.add(f"{name}.floor", tied[raised] >= ties.lowest[raised] * size[raised])

    def add(self, name: str, relation: Relation) -> None:
        """A row for each element of the relation."""
        _refuse_twice(name, self.constraints)
        shape = relation.body.shape
        first = self.row_count
        self.row_count += prod(shape)
        rows = np.arange(first, self.row_count, dtype=np.int32)
        self.constraints[name] = rows.reshape(shape)
        self._row_bounds.append(_bounds(shape, relation.lower, relation.upper))
        for coefficients, columns in relation.body.full_terms():
            its_rows = rows.repeat(columns.shape[-1])
            self._entries.append((coefficients.ravel(), its_rows, columns.ravel()))

    def vector(self, expression: Expression) -> np.ndarray:
        """Each column's coefficient in the sum of an expression."""
        total = np.zeros(self.column_count)
        for coefficients, columns in expression.full_terms():
            total += np.bincount(columns.ravel(), coefficients.ravel(), self.column_count)
        return total

    @property
    def column_bounds(self) -> np.ndarray:
        """A row of lower bounds and a row of upper ones."""
        return np.hstack(self._column_bounds)

    @property
    def row_bounds(self) -> np.ndarray:
        """A row of lower bounds and a row of upper ones."""
        return np.hstack(self._row_bounds)

    def matrix(self) -> sparse.csc_array:
        """The coefficients, by row and column."""
        values, rows, columns = map(np.concatenate, zip(*self._entries, strict=True))
        shape = self.row_count, self.column_count
        matrix = sparse.csc_array((values, (rows, columns)), shape, float)
        matrix.eliminate_zeros()
        return matrix

    def in_highs(self) -> Any:
        """A solver that holds the programme. Tied variables get their bounds from `fix`."""
        highs, matrix = new_highs(), self.matrix()
        is_integer = np.zeros(self.column_count, dtype=np.int32)
        if self.integer_columns:
            is_integer[self.integer_columns] = 1
            highs.setOptionValue("solver", "choose")
        highs.passModel(
            self.column_count,
            self.row_count,
            matrix.nnz,
            highspy.MatrixFormat.kColwise,
            highspy.ObjSense.kMaximize,
            0.0,
            self.vector(self.objective),
            *self.column_bounds,
            *self.row_bounds,
            matrix.indptr,
            matrix.indices,
            matrix.data,
            is_integer,
        )
        return highs

    def fix(self, highs: Any, sizes: Variable, values: np.ndarray) -> None:
        """Fixes these sizes, and moves the bounds that are tied to them."""
        columns, bounds = self.bounds_at(sizes, values)
        highs.changeColsBounds(len(columns), columns, *bounds)

    def bounds_at(self, sizes: Variable, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The columns of these sizes and of all ties, with their lower and their upper bounds."""
        by_column = np.zeros(self.column_count)
        by_column[sizes.columns] = values
        ties = self.ties
        tied = by_column[ties.sizes] * [ties.lowest, ties.highest]
        return np.append(sizes.columns, ties.columns), np.hstack([[values, values], tied])

    def slopes(self, reduced_costs: np.ndarray) -> np.ndarray:
        """How the optimum rises with each fixed column, through its rows and its ties."""
        ties = self.ties
        costs = reduced_costs[ties.columns]
        gains = np.where(costs > 0, ties.highest, ties.lowest) * costs
        return reduced_costs + np.bincount(ties.sizes, gains, self.column_count)


def joined(variables: Iterable[Variable]) -> Variable:
    """Single variables or vectors of them, end to end."""
    return Variable(np.hstack([one.columns for one in variables]))


def _refuse_twice(name: str, named: dict[str, Any]) -> None:
    if name in named:
        raise ValueError(f"The programme has {name} already. Give each part a name of its own.")


def _bounds(shape: tuple[int, ...], lower: ArrayLike, upper: ArrayLike) -> np.ndarray:
    bounds = np.empty((2, *shape))
    bounds[0] = lower
    bounds[1] = upper
    return bounds.reshape(2, -1)
