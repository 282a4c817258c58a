"""A grid on its tree: the best one, or one that is given."""

from typing import Any

import numpy as np
import xarray as xr

from skerry.grid.plant import Plant
from skerry.solve.program import report
from skerry.studies.topology.check import REVENUES, check_branch, exact_flow, revenue_usd
from skerry.studies.topology.choice import choose, secure_shares
from skerry.studies.topology.operation import BranchSolver, solvers_for
from skerry.studies.topology.problem import Problem, Sizes
from skerry.studies.topology.terms import GivenGrid, GridSolver, GridTerms

_IN_A_BATTERY = ("trade", "charge", "discharge", "reserve_up", "reserve_down")
_BY_LEAF = {
    **dict.fromkeys(("available", "wind"), (("farm", "leaf", "period"), "MW")),
    **dict.fromkeys(("sent", "exact_sent"), (("cable", "leaf", "period"), "MW")),
    **dict.fromkeys(("landed", "exact_landed"), (("landing", "leaf", "period"), "MW")),
    **dict.fromkeys(_IN_A_BATTERY, (("landing", "leaf", "interval"), "MW")),
    "stored": (("landing", "leaf", "interval"), "MWh"),
    "voltage": (("bus", "leaf", "period"), "kV"),
    "revenue": (("source", "leaf"), "USD/day"),
    "exact_gain": (("leaf",), "USD/day"),
}


def design_grid(tree: xr.Dataset, terms: GridTerms, losses: bool, solver: GridSolver) -> xr.Dataset:
    """The optimal cables and batteries, with their operation and their exact power flow."""
    problem = Problem(terms, tree, losses)
    solvers = solvers_for(problem, solver)
    sizes, outcome = choose(problem, solvers, solver)
    return _operated(problem, tree, sizes, solvers, solver).assign_attrs(outcome)


def operate_given(
    tree: xr.Dataset, terms: GridTerms, losses: bool, solver: GridSolver, given: GivenGrid
) -> xr.Dataset:
    problem = Problem(terms, tree, losses)
    grid = problem.grid
    sizes = Sizes.built(
        grid,
        np.array([given.cables_mw.get(name, 0.0) for name in grid.cables]),
        np.array([given.batteries_mw.get(name, 0.0) for name in grid.landings]),
    )
    problem.most_battery_mw = sizes.battery_mw.sum()
    solvers = solvers_for(problem, solver)
    design = _operated(problem, tree, sizes, solvers, solver)
    gap = max(one.gap for one in solvers)
    return design.assign_attrs(report(solvers[0].highs, gap, solver, "The given design"))


def _operated(
    problem: Problem,
    tree: xr.Dataset,
    sizes: Sizes,
    solvers: list[BranchSolver],
    settings: GridSolver,
) -> xr.Dataset:
    """`forgone_usd_per_day` is what the rules that the MILP leaves out cost these sizes."""
    grid, forgone = problem.grid, 0.0
    for one in solvers:
        forgone += one.branch.probability * one.revenue_usd(sizes.flat)
    if grid.only(sizes.cable_mw > 0).voltages_matter():
        solvers = solvers_for(problem, settings, sizes.cable_mw)
    parts: list[dict[str, Any]] = []
    for one in solvers:
        branch, (done, earned) = one.branch, one.decisions(sizes.flat)
        forgone -= branch.probability * earned
        found = {
            "residual": check_branch(problem, branch, sizes, done),
            "revenue": revenue_usd(problem, branch, done),
            "available": branch.available_mw,
        }
        parts.append(done | found | exact_flow(problem, branch, sizes, done))
    order = np.concatenate([branch.leaves for branch in problem.branches]).argsort()
    battery = problem.terms.battery
    held = (
        np.zeros((2, len(grid.farms))),
        np.full((2, len(grid.landings)), battery.reserve_share[1]),
    )
    design = Plant(grid, sizes.cable_mw, sizes.battery_mw, battery, *held).stored()
    for name, (dimensions, units) in _BY_LEAF.items():
        axis = dimensions.index("leaf")
        joined = np.concatenate([part[name] for part in parts], axis).take(order, axis)
        design[name] = dimensions, joined, {"units": units}
    bids = np.stack([part["bid"] for part in parts], axis=1)
    design["bid"] = ("landing", "branch", "period"), bids, {"units": "MW"}
    design["cable_cost"] = "cable", problem.cable_costs_usd(sizes), {"units": "USD"}
    design["secure_share"] = "cable", secure_shares(grid, sizes.cable_mw), {"units": "1"}
    design = design.assign(probability=tree["probability"], parent=tree["parent"])
    return design.assign_coords(bus=grid.buses, source=list(REVENUES)).assign_attrs(
        max_residual=max(part["residual"] for part in parts),
        forgone_usd_per_day=max(forgone, 0.0),
        promised_usd_per_day=float(design["revenue"].sum("source") @ design["probability"]),
        annuity_days=problem.annuity_days,
        discount_rate=problem.terms.finance.discount_rate,
        tax_factor=problem.terms.finance.tax_factor,
        grid_cost_usd=problem.grid_cost_usd(sizes),
        battery_cost_usd=problem.battery_cost_usd(sizes),
    )
