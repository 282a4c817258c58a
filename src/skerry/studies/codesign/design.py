"""Solving for one farm's design on its tree."""

import numpy as np
import xarray as xr

from skerry.solve.linear import LinearSolver
from skerry.solve.settings import LinearSolverSettings
from skerry.studies.codesign.check import check_solution, revenue_kusd
from skerry.studies.codesign.model import as_dataset, build_model, solution_of
from skerry.studies.codesign.settings import Site, Terms
from skerry.studies.codesign.system import REVENUES, System, scenarios_of


def design_farm(
    tree: xr.Dataset, site: Site, terms: Terms, solver: LinearSolverSettings
) -> xr.Dataset:
    """The optimal sizes, bids and operation, with each leaf's revenue."""
    system, scenarios = System(site, terms), scenarios_of(tree, site.rating_mw)
    model = build_model(system, scenarios)
    report = LinearSolver(model, solver, "ipm").solve("The design problem")
    solution = solution_of(model, scenarios)
    design = as_dataset(solution).assign_coords(source=list(REVENUES))
    revenue = revenue_kusd(system, scenarios, solution)
    design["revenue"] = ("source", "leaf"), revenue, {"units": "kUSD/day"}
    design["available"] = ("leaf", "period"), scenarios.available_mw, {"units": "MW"}
    design["probability"] = "leaf", scenarios.probability
    return design.assign_attrs(
        report,
        max_residual=check_solution(system, scenarios, solution, "The design"),
        simultaneous_charging_mw=float(np.minimum(solution["charge"], solution["discharge"]).max()),
        rating_mw=site.rating_mw,
        discount_rate=terms.finance.discount_rate,
        annuity_days=system.annuity_days,
        battery_cost_musd=system.battery_usd_per_mw * float(solution["battery_mw"]) / 1e6,
        cable_cost_musd=system.cable_usd_per_mw * float(solution["cable_mw"]) / 1e6,
        fixed_cost_musd=system.fixed_usd / 1e6,
    )
