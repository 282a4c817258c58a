"""Maximising over blocks that a few shared variables and a few expected-value rows tie together.

A pass fixes the shared variables, puts prices on the linking rows, and solves each block from its
last basis. It yields a Benders cut, which bounds the optimum from above whatever the prices, and a
Dantzig-Wolfe column for each block. Any mix of columns that meets the linking rows is feasible, and
bounds the optimum from below. The cuts choose the next shared values, and the mix the next prices.
"""

import logging
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from skerry.errors import SolveError
from skerry.solve.program import Program, Terms, new_highs, report, run
from skerry.solve.settings import OUT_OF_TIME, LinearSolverSettings

MOST_PASSES = 500
_AIM = 1e-9
"""Near the optimum a size can move far for a gap of a millionth, and the last passes are cheap."""
_MET = 1e-7
log = logging.getLogger("skerry")


@dataclass(frozen=True)
class Shared:
    """A variable that has one value in every block."""

    lowest: float
    highest: float
    start: float
    step: float
    """How far it may move at first. Small moves keep the blocks' bases of use."""


@dataclass(frozen=True)
class Link:
    """A sum whose expectation over the blocks must be zero, or else at most zero."""

    is_equality: bool
    price: float
    """A guess at what a unit of it is worth."""
    step: float
    """How far off that guess may well be."""


@dataclass(frozen=True)
class Block:
    """One programme, with its columns of the shared variables and its terms of the links."""

    probability: float
    program: Program
    shared: np.ndarray
    links: Sequence[Terms]


class _Subproblem:
    def __init__(self, block: Block) -> None:
        self.block, self.highs = block, block.program.in_highs()
        self.gains = block.program.vector(block.program.objective)
        self.links = np.array([block.program.vector(terms) for terms in block.links])
        self._priced = np.flatnonzero(self.links.any(axis=0)).astype(np.int32)

    def start_from(self, other: "_Subproblem") -> None:
        """A neighbour's basis, if it is of the same shape, is a better start than none."""
        shapes = {(one.highs.getNumRow(), one.highs.getNumCol()) for one in (self, other)}
        if len(shapes) == 1:
            self.highs.setBasis(other.highs.getBasis())

    def solve(
        self, shared: np.ndarray, prices: np.ndarray, settings: LinearSolverSettings, what: str
    ) -> tuple[np.ndarray, np.ndarray]:
        """The solution, and the slope of its priced value in each shared variable."""
        gains = (self.gains - prices @ self.links)[self._priced]
        self.highs.changeColsCost(len(gains), self._priced, gains)
        self.block.program.fix(self.highs, self.block.shared, shared)
        solution = run(self.highs, settings, what)
        slopes = self.block.program.slopes(np.array(solution.col_dual))
        return np.array(solution.col_value), slopes[self.block.shared]


class _Cuts:
    """Planes that lie above the optimal value, as a function of the shared variables."""

    def __init__(self, count: int, settings: LinearSolverSettings) -> None:
        self._highs, self._settings = new_highs(), settings
        self._columns = np.arange(count + 1, dtype=np.int32)
        self._highs.addVars(count + 1, np.full(count + 1, -np.inf), np.full(count + 1, np.inf))
        self._highs.changeColCost(count, 1)

    def add(self, at: np.ndarray, value: float, slopes: np.ndarray) -> None:
        row = np.append(-slopes, 1)
        self._highs.addRow(-np.inf, value - slopes @ at, len(row), self._columns, row)

    def highest(self, lower: np.ndarray, upper: np.ndarray) -> tuple[float, np.ndarray]:
        self._highs.changeColsBounds(len(lower), self._columns[:-1], lower, upper)
        *at, value = run(self._highs, self._settings, "The cutting-plane model").col_value
        return value, np.clip(at, lower, upper)


@dataclass(frozen=True)
class _Mix:
    value: float
    prices: np.ndarray
    meets_links: bool
    weights: np.ndarray
    """By pass and block."""


class _Columns:
    """The best mix of each block's solutions so far.

    Its rows are the links, then for each block a sum of weights and the shared variables. A link
    may be missed at a price near the last, which keeps the prices from swinging.
    """

    def __init__(
        self, blocks: int, shared: int, links: Sequence[Link], settings: LinearSolverSettings
    ) -> None:
        self._highs, self._settings = new_highs(), settings
        self._blocks, self._links, self._shared = blocks, len(links), shared
        self._floor = np.array([-np.inf if link.is_equality else 0 for link in links])
        self._rows = len(links) + np.arange(blocks * (1 + shared)).reshape(blocks, -1)
        sides = np.append(np.zeros(len(links)), np.tile([1.0] + [0.0] * shared, blocks))
        self._highs.addRows(len(sides), sides, sides, 0, [], [], [])
        for rows in self._rows[:, 1:].T:
            self._highs.addCol(0, 0, 0, blocks, rows, -np.ones(blocks))
        for sign in (-1.0, 1.0):
            for row in range(len(links)):
                self._highs.addCol(0, 0, np.inf, 1, [row], [sign])

    def add(self, shared: np.ndarray, values: np.ndarray, links: np.ndarray) -> None:
        count = self._blocks
        rows = np.hstack([np.tile(np.arange(self._links), (count, 1)), self._rows])
        entries = np.hstack([links, np.tile([1, *shared], (count, 1))])
        starts, bounds = np.arange(count) * rows.shape[1], (np.zeros(count), np.full(count, np.inf))
        self._highs.addCols(
            count, values, *bounds, rows.size, starts, rows.ravel(), entries.ravel()
        )

    def best(self, lower: np.ndarray, upper: np.ndarray, near: np.ndarray, by: np.ndarray) -> _Mix:
        slacks = self._shared + np.arange(2 * self._links)
        least = np.maximum(near - by, self._floor)
        self._highs.changeColsCost(len(slacks), slacks, np.append(-near - by, least))
        self._highs.changeColsBounds(self._shared, np.arange(self._shared), lower, upper)
        solution = run(self._highs, self._settings, "The mix of solutions")
        values = np.array(solution.col_value)
        over, under = values[slacks].reshape(2, -1)
        return _Mix(
            self._highs.getObjectiveValue(),
            np.maximum(solution.row_dual[: self._links], self._floor),
            max(over.max(), (under * (least != self._floor)).max()) < _MET,
            values[slacks[-1] + 1 :].reshape(-1, self._blocks),
        )


def maximise(
    blocks: Sequence[Block],
    shared: Sequence[Shared],
    links: Sequence[Link],
    settings: LinearSolverSettings,
    what: str,
) -> tuple[list[np.ndarray], dict[str, Any]]:
    """Each block's part of the best solution, and the solver's report with the proven gap.

    Every block must be feasible wherever the shared variables lie within their bounds.
    """
    deadline = time.monotonic() + 60 * settings.time_limit_minutes
    subproblems = [_Subproblem(block) for block in blocks]
    chance = np.array([block.probability for block in blocks])
    lowest, highest, start, reach = np.array(
        [(one.lowest, one.highest, one.start, one.step) for one in shared], dtype=float
    ).T
    prices, leeway = np.array([(link.price, link.step) for link in links], dtype=float).T
    widest, move = 10 * leeway, np.zeros(len(links))
    at = start = start.clip(lowest, highest)
    cuts, columns = (
        _Cuts(len(shared), settings),
        _Columns(len(blocks), len(shared), links, settings),
    )
    passes: list[tuple[np.ndarray, ...]] = []
    gap = np.inf
    while len(passes) < MOST_PASSES:
        if time.monotonic() > deadline:
            raise SolveError(f"{what} {OUT_OF_TIME}.")
        solved = []
        for before, one in zip([None, *subproblems], subproblems, strict=False):
            if before and not passes:
                one.start_from(before)
            solved.append(one.solve(at, prices, settings, what))
        solutions, slopes = zip(*solved, strict=True)
        pairs = list(zip(subproblems, solutions, strict=True))
        values = chance * [one.gains @ x for one, x in pairs]
        used = chance[:, None] * [one.links @ x for one, x in pairs]
        if not passes:
            # The masters see only departures from the first pass, which keeps them well scaled.
            first = values
        passes.append(solutions)
        cuts.add(at, (values - first - used @ prices).sum(), chance @ np.array(slopes))
        columns.add(at - start, values - first, used)

        bound, _ = cuts.highest(lowest, highest)
        mix = columns.best(lowest - start, highest - start, prices, widest)
        scale = max(abs(first.sum() + mix.value), 1)
        gap = max(bound - mix.value, 0) / scale if mix.meets_links else np.inf
        log.debug("Pass %d at %s with prices %s: gap %.1e", len(passes), at, prices, gap)
        if gap <= min(_AIM, settings.max_gap):
            break

        here = columns.best(at - start, at - start, prices, leeway)
        near, better = cuts.highest(np.maximum(at - reach, lowest), np.minimum(at + reach, highest))
        # The leeway grows while a price keeps running one way, and shrinks once it turns.
        onward = (abs(here.prices - prices) > 0.999 * leeway) & ((here.prices - prices) * move >= 0)
        least = 0.1 * abs(mix.prices - prices) + 1e-5 * widest
        leeway = np.maximum(np.where(onward, 1.5, 0.6) * leeway, least)
        widest, move, prices = np.maximum(widest, 2 * leeway), here.prices - prices, here.prices
        # Move on once the doubt about this point is less than what the cuts promise elsewhere.
        if cuts.highest(at, at)[0] - here.value <= 0.5 * (near - here.value):
            reach = np.where(abs(better - at) > 0.999 * reach, 2 * reach, reach)
            at = better
    outcome = report(subproblems[0].highs, gap, settings, what) | {"solver_passes": len(passes)}
    by_block = zip(mix.weights.T, zip(*passes, strict=True), strict=True)
    return [weights @ np.array(solutions) for weights, solutions in by_block], outcome
