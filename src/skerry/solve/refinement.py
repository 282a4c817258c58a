"""Sizes that were proposed on a simple model, refined on a costly one in a few evaluations.

Each evaluation gives Benders cuts, which hold for every design. Each proposal keeps its discrete
choices, and its sizes move within a trust region. One that the cuts show cannot win is left alone,
unless it lacks a part of the winner: it then shows that part's value, and moves until that is sure.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from skerry.solve.benders import Cuts
from skerry.solve.expressions import Variable
from skerry.solve.highs import run
from skerry.solve.program import Program
from skerry.solve.settings import LinearSolverSettings

_MOST_STEPS = 30
_ENOUGH = 5e-5
"""A step that could gain less than this share of the blocks' value is not taken."""
_SURE = 0.02
"""As a share of a part's value."""
_AT_THE_EDGE = 0.999
_SLACK = 1e-6
"""A proposal may break the rules by a solver's tolerance."""


@dataclass(eq=False)
class _Track:
    """The best point so far with one proposal's choices."""

    choices: np.ndarray
    at: np.ndarray
    value: float
    radius: np.ndarray
    bound: float = np.inf
    """On the value within its radius, when that was last found. Later cuts only lower it."""

    def worth_reaching(self, leader: "_Track") -> float:
        """The least value that would change the choice, or what a part is said to be worth."""
        if (leader.choices > self.choices).any():
            return self.value + _SURE * (leader.value - self.value)
        return leader.value


class _Master:
    def __init__(
        self, program: Program, design: Variable, choices: Variable, settings: LinearSolverSettings
    ) -> None:
        self._design, self._choices, self._settings = design.columns, choices.columns, settings
        self._bounds = program.column_bounds[:, self._design]
        self._gains, self._highs = program.vector(program.objective), program.in_highs()
        self._highs.setOptionValue("mip_rel_gap", 1e-9)
        # The choices are always fixed. With no other whole numbers, an LP remains, from its basis.
        self._highs.changeColsIntegrality(len(self._choices), self._choices, 0 * self._choices)
        self._estimates = np.empty(0, int)

    def add(self, at: np.ndarray, values: np.ndarray, slopes: np.ndarray) -> None:
        if not len(self._estimates):
            self._estimates = len(self._gains) + np.arange(len(values))
            for _ in values:
                self._highs.addCol(1, -np.inf, np.inf, 0, [], [])
        for estimate, value, slope in zip(self._estimates, values, slopes, strict=True):
            columns, row = np.append(self._design, estimate), np.append(-slope, 1)
            self._highs.addRow(-np.inf, value - slope @ at, len(row), columns, row)

    def best(self, track: _Track, radius: np.ndarray | float) -> tuple[float, float, np.ndarray]:
        """The cuts' highest value this near to a track, its part without the blocks, and where."""
        lower, upper = np.clip([track.at - radius, track.at + radius], *self._bounds)
        self._highs.changeColsBounds(len(lower), self._design, lower, upper)
        fixed = track.choices
        self._highs.changeColsBounds(len(fixed), self._choices, fixed, fixed)
        point = np.array(run(self._highs, self._settings, "The refinement").col_value)
        own = float(self._gains @ point[: len(self._gains)])
        return self._highs.getObjectiveValue(), own, point[self._design].clip(lower, upper)


def refined(
    program: Program,
    design: Variable,
    choices: Variable,
    proposals: Sequence[tuple[np.ndarray, np.ndarray]],
    cuts: Cuts,
    radius: np.ndarray,
    settings: LinearSolverSettings,
) -> list[np.ndarray]:
    """For each proposal, as its `design` and its `choices`, the best sizes that were found.

    `program` has the design's own rules and costs. A size may at first move by its `radius`.
    """
    master, tracks, scale = _Master(program, design, choices, settings), [], 0.0
    for at, chosen in proposals:
        values, slopes = cuts(at)
        master.add(at, values, slopes)
        track = _Track(chosen, at, values.sum(), radius)
        track.value += master.best(track, _SLACK * radius)[1]
        tracks.append(track)
        scale = max(scale, abs(values.sum()))
    open_tracks = list(tracks)
    for _ in range(_MOST_STEPS):
        leader = max(tracks, key=lambda one: one.value)
        if not (step := _most_promising(master, open_tracks, leader, _ENOUGH * scale)):
            break
        track, own, at = step
        values, slopes = cuts(at)
        master.add(at, values, slopes)
        if own + values.sum() > track.value:
            is_at_the_edge = abs(at - track.at) >= _AT_THE_EDGE * track.radius
            track.radius = np.where(is_at_the_edge, 2 * track.radius, track.radius)
            track.at, track.value, track.bound = at, own + values.sum(), np.inf
    return [one.at for one in tracks]


def _most_promising(
    master: _Master, open_tracks: list[_Track], leader: _Track, enough: float
) -> tuple[_Track, float, np.ndarray] | None:
    """The track with the highest bound, and its step as `best` gives it.

    One that is found not to be worth a step leaves `open_tracks`.
    """
    steps: dict[_Track, tuple[float, np.ndarray]] = {}
    while open_tracks:
        track = max(open_tracks, key=lambda one: one.bound)
        if track not in steps:
            track.bound, own, at = master.best(track, track.radius)
            steps[track] = own, at
        elif (
            track.bound > track.value + enough
            and master.best(track, np.inf)[0] > track.worth_reaching(leader) + enough
        ):
            return track, *steps[track]
        else:
            open_tracks.remove(track)
    return None
