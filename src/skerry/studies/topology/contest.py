"""Choosing a grid: the tree proposes, and the real days decide."""

from dataclasses import replace

import numpy as np
import xarray as xr

from skerry.components.earnings import Delivery, earnings_of, in_each_stage
from skerry.components.trials import JUDGED, REAL, TREE, Rival, Trials, evidence_of
from skerry.solve.refinement import refined
from skerry.solve.settings import ModelSolver
from skerry.studies.topology.choice import (
    Proposer,
    choice_variables,
    choices_of,
    design_program,
    everything,
    sizes_at,
)
from skerry.studies.topology.design import operate_given, operated
from skerry.studies.topology.operation import RESERVE, BranchSolver, revenue_by_leaf, solvers_for
from skerry.studies.topology.problem import Problem, Sizes
from skerry.studies.topology.project import GivenGrid, GridProject
from skerry.studies.topology.real_days import RealDays

_FIRST_STEP = 0.25
"""Of each size in a design that has everything."""


class _Contest:
    """The trials of some designs, with each one's sizes."""

    def __init__(
        self,
        problem: Problem,
        tree: xr.Dataset,
        days: xr.Dataset,
        judged: xr.Dataset | None,
        settings: ModelSolver,
    ) -> None:
        self.problem, self.real = problem, RealDays(problem, tree, days, settings)
        self._judged = None if judged is None else RealDays(problem, tree, judged, settings)
        self._evidence, self._settings = evidence_of(tree, days, judged), settings
        self._labels = "" if judged is None else judged.attrs["data_labels"]
        self._rivals: list[Rival] = []
        self.sizes: dict[str, Sizes] = {}
        grid = problem.grid
        self._parts = {f"cable {name}": "MW" for name in grid.cables}
        self._parts |= {f"battery at {name}": "MW" for name in grid.landings}
        self._parts |= {f"battery energy at {name}": "MWh" for name in grid.landings}

    def enter(
        self, name: str, sizes: Sizes, is_allowed: bool = True, is_checked: bool = False
    ) -> None:
        if any(np.allclose(sizes.flat, one.flat) for one in self.sizes.values()):
            return
        parts = np.concatenate([sizes.cable_mw, sizes.battery_mw, self.problem.capacity_mwh(sizes)])
        rival = Rival(name, parts, self.problem.venture(sizes), is_allowed)
        rival.earnings[REAL] = self.real.earnings(sizes, is_checked)
        self._rivals.append(rival)
        self.sizes[name] = sizes

    def enter_and_resize(self, proposals: dict[str, Sizes], battery_step: float = 1) -> None:
        for name, sizes in proposals.items():
            self.enter(name, sizes)
            self.real.cuts(sizes.flat)  # They take no solve now, and are remembered.
        resized = _resized(self.problem, proposals, self.real, self._settings, battery_step)
        for name, sizes in resized.items():
            self.enter(name, sizes)

    def enter_without_batteries(self, is_allowed: bool) -> None:
        """The best design so far, without each of its batteries in turn."""
        problem, best = self.problem, self.sizes[self.trials([]).chosen.name]
        for n in np.flatnonzero(best.battery_mw):
            others = best.battery_mw * (np.arange(len(best.battery_mw)) != n)
            bare = problem.built(best.cable_mw, others, best.battery_mwh)
            name = f"the best, less its battery at {problem.grid.landings[n]}"
            if is_allowed:
                self.enter_and_resize({name: bare}, battery_step=0)
            else:
                self.enter(name, bare, is_allowed=False)

    def trials(self, essential: list[str]) -> Trials:
        return Trials(
            self._parts, self._rivals, *self._evidence, essential, data_labels=self._labels
        )

    def complete(self, trials: Trials, solvers: list[BranchSolver]) -> xr.Dataset:
        """The chosen design is checked, and it and its nearest rivals meet the other evidence."""
        chosen, compared, judged = trials.chosen, trials.compared(), self._judged
        if not self.real.checked:
            self.real.earnings(self.sizes[chosen.name], is_checked=True)
        trials.run(TREE, compared, lambda one: self._on_the_tree(self.sizes[one.name], solvers))
        if judged:
            trials.run(JUDGED, compared, lambda one: judged.earnings(self.sizes[one.name], True))
        assert self.real.checked
        landings, currency = self.problem.grid.landings, self.problem.project.economics.code
        return self.real.checked.added_to(trials.stored(), trials.dates[REAL], landings, currency)

    def _on_the_tree(self, sizes: Sizes, solvers: list[BranchSolver]) -> np.ndarray:
        if self.problem.grid.only(sizes.cable_mw > 0).voltages_matter():
            solvers = solvers_for(self.problem, self._settings, sizes.cable_mw)
        return np.sum([_earned(one, sizes) for one in solvers], axis=0)


def _earned(solver: BranchSolver, sizes: Sizes) -> np.ndarray:
    """A branch's part of the mean day. It is run in one way, under the contract and after it."""
    problem, branch = solver.problem, solver.branch
    done, _ = solver.decisions(sizes.flat, with_flows=False)
    landed, reserve = problem.by_interval(done["landed"]), revenue_by_leaf(problem, branch, done)
    delivery = Delivery(landed, done["trade"], done["charge"], done["discharge"])
    wear = problem.battery.wear_per_mwh
    by_leaf = in_each_stage(
        problem.contract,
        problem.project.economics,
        lambda one: earnings_of(delivery, branch.prices, one, wear, reserve[RESERVE]),
    )
    return branch.probability * by_leaf @ branch.leaf_probability[:, None]


def choose_grid(
    tree: xr.Dataset,
    project: GridProject,
    losses: bool,
    solver: ModelSolver,
    days: xr.Dataset,
    judged: xr.Dataset | None = None,
    chosen_on: str = "real_days",
) -> dict[str, xr.Dataset]:
    """The chosen `design`, as it runs on the tree, and the `trials` of it and of its rivals."""
    problem = Problem(project, tree, losses)
    solvers, contest = solvers_for(problem, solver), _Contest(problem, tree, days, judged, solver)
    proposer = Proposer(problem, solvers, solver)
    best, outcome = proposer.best()
    proposals, essential = {"the tree's best": best}, []
    if chosen_on == "real_days":
        proposals |= dict(proposer.rivals(best))
        essential = [
            f"cable {name}"
            for n, name in enumerate(problem.grid.cables)
            if all(one.cable_mw[n] for one in proposals.values())
        ]
        contest.real.keep_weeks()
        contest.enter_and_resize(proposals)
    else:
        contest.enter("the tree's best", best)
    contest.enter_without_batteries(chosen_on == "real_days" and not project.battery.power_mw[0])
    trials = contest.trials(essential)
    design = operated(problem, tree, contest.sizes[trials.chosen.name], solvers, solver)
    return {"design": design.assign_attrs(outcome), "trials": contest.complete(trials, solvers)}


def _resized(
    problem: Problem,
    proposals: dict[str, Sizes],
    real: RealDays,
    solver: ModelSolver,
    battery_step: float,
) -> dict[str, Sizes]:
    """A tree averages away what a second market or a battery earns from, and sizes them ill."""
    program, variables, _ = design_program(problem)
    distinct = {
        choices_of(program, one).tobytes(): name for name, one in reversed(proposals.items())
    }
    names = list(reversed(distinct.values()))
    largest = everything(problem)
    steps = replace(
        largest,
        cable_mw=largest.cable_mw.clip(min=(problem.project.cable.unit_mw or 0) / _FIRST_STEP),
        battery_mw=battery_step * largest.battery_mw,
    )
    found = refined(
        program,
        variables.variables,
        choice_variables(program),
        [(proposals[name].flat, choices_of(program, proposals[name])) for name in names],
        real.cuts,
        _FIRST_STEP * steps.flat,
        solver,
    )
    return {
        f"{name}, resized": sizes_at(problem, at) for name, at in zip(names, found, strict=True)
    }


def try_given(
    tree: xr.Dataset,
    project: GridProject,
    losses: bool,
    solver: ModelSolver,
    given: GivenGrid,
    days: xr.Dataset,
    judged: xr.Dataset | None = None,
) -> dict[str, xr.Dataset]:
    """The same for a design of the user's own, which has no rivals."""
    design = operate_given(tree, project, losses, solver, given)
    problem = Problem(project, tree, losses, sum(given.batteries_mw.values()))
    contest = _Contest(problem, tree, days, judged, solver)
    contest.enter("given", problem.sizes_of(design), is_checked=True)
    trials = contest.complete(contest.trials([]), solvers_for(problem, solver))
    return {"design": design, "trials": trials}
