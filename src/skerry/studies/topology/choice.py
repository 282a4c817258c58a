"""The MILP that chooses cables, converters and batteries (Sharma et al. 2025, eqs. 73 to 76).

Its objective is in k$ a day: the expected revenue, less the investment spread over the annuity.
"""

from typing import Any

import numpy as np

from skerry.errors import SolveError
from skerry.grid.offshore import OffshoreGrid
from skerry.solve.benders import maximise_design
from skerry.solve.program import Program, report, run
from skerry.studies.topology.operation import BranchSolver, add_operation
from skerry.studies.topology.problem import Problem, Sizes
from skerry.studies.topology.terms import GridSolver

_WHAT = "The choice of a grid"


def design_program(problem: Problem) -> tuple[Program, Sizes, np.ndarray]:
    """The design's own rules and costs, with the columns of its sizes and of the cables built."""
    grid, terms, program = problem.grid, problem.terms, Program()
    cables, landings, farms = len(grid.cables), len(grid.landings), len(grid.farms)
    built, onshore = program.binaries(cables), program.binaries(landings)
    sizes = Sizes(
        program.tied_variables((cables,), built, terms.cable.smallest_mw, problem.largest_mw),
        program.tied_variables((landings,), onshore, *terms.battery.power_mw),
        onshore,
        program.variables((farms,), 1, 1),
    )
    for converter, meets in zip(onshore, grid.incidence.T[farms:] != 0, strict=True):
        program.constrain((meets.sum(),), [(1, built[meets]), (-1, converter)], upper=0)
        program.constrain((), [(1, built[meets]), (-1, converter)], lower=0)
    _add_routes_to_shore(program, grid, built)
    if terms.secure_share:
        _add_security(program, problem, sizes.cable_mw)
    program.untie()
    costs = [
        (problem.cable_usd_per_mw, sizes.cable_mw),
        (problem.laying_usd, built),
        (problem.battery_usd_per_mw, sizes.battery_mw),
        (problem.onshore_usd, sizes.onshore),
        (problem.offshore_usd, sizes.offshore),
    ]
    program.objective = [(-usd / problem.annuity_days / 1000, columns) for usd, columns in costs]
    return program, sizes, built


def _add_transport(
    program: Program, grid: OffshoreGrid, sent: np.ndarray, most_landed: Any, size: Any, per: Any
) -> None:
    """A lossless flow from the farms to the shore, of at most `per` times each cable's `size`."""
    both_ways = program.tied_variables((2, len(size)), size, 0, per)
    landed = program.variables((len(grid.landings),), 0, most_landed)
    for bus, (own, away) in enumerate(zip([*sent, *landed], grid.incidence.T, strict=True)):
        terms = [(1 if bus < len(sent) else -1, own), (np.array([-away, away]), both_ways)]
        program.constrain((), terms, 0, 0)


def _add_routes_to_shore(program: Program, grid: OffshoreGrid, built: np.ndarray) -> None:
    count = len(grid.farms)
    _add_transport(program, grid, program.variables((count,), 1, 1), np.inf, built, count)


def _add_outage(program: Program, grid: OffshoreGrid, cable_mw: np.ndarray, lost: int) -> Any:
    """The farms' outputs that the other cables can carry."""
    sent = program.variables(grid.rating_mw.shape, 0, grid.rating_mw)
    per = (np.arange(len(cable_mw)) != lost) * grid.usable
    _add_transport(program, grid, sent, grid.limit_mw, cable_mw, per)
    return sent


def secure_shares(grid: OffshoreGrid, cable_mw: np.ndarray) -> np.ndarray:
    """With each cable lost in turn, the share of the farms' rating that can reach the shore."""
    program = Program()
    sizes = program.variables(cable_mw.shape, cable_mw, cable_mw)
    sent = np.array([_add_outage(program, grid, sizes, lost) for lost in range(len(sizes))])
    program.untie()
    program.objective = [(1, sent)]
    values = np.array(run(program.in_highs(), GridSolver(), "The loss of a cable").col_value)
    return values[sent].sum(axis=1) / grid.rating_mw.sum()


def _add_security(program: Program, problem: Problem, cable_mw: np.ndarray) -> None:
    grid, share = problem.grid, problem.terms.secure_share
    reachable = secure_shares(grid, np.full(len(cable_mw), problem.largest_mw))
    if reachable.min() < share - 1e-9:
        raise SolveError(
            f"secure_share ({share:g}) cannot be met. With cable {grid.cables[reachable.argmin()]} "
            f"lost, the other candidates land at most {100 * reachable.min():.1f} % of the farms' "
            "rating. Add a candidate, or raise cable.largest_mw or a landing point's limit_mw."
        )
    for lost in range(len(cable_mw)):
        sent = _add_outage(program, grid, cable_mw, lost)
        program.constrain((), [(1, sent)], lower=share * grid.rating_mw.sum())


def full_program(problem: Problem) -> tuple[Program, Sizes, np.ndarray]:
    """The design and all its operation as one programme."""
    program, sizes, built = design_program(problem)
    for branch in problem.branches:
        revenue = add_operation(program, problem, branch, sizes).revenue
        weighted = [(branch.probability / 1000 * np.array(usd), its) for usd, its in revenue]
        program.objective = [*program.objective, *weighted]
    program.untie()
    return program, sizes, built


def solve_by_branch(
    problem: Problem,
    program: Program,
    sizes: Sizes,
    solvers: list[BranchSolver],
    settings: GridSolver,
) -> tuple[np.ndarray, dict[str, Any]]:
    """The best values of the design's programme, with planes from each branch."""
    weights = np.array([branch.probability for branch in problem.branches]) / 1000

    def planes(at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        revenues, slopes = zip(*(solver.plane(at) for solver in solvers), strict=True)
        return weights * revenues, weights[:, None] * slopes

    grid = problem.grid
    inside = Sizes.built(
        grid,
        np.full(len(grid.cables), min(grid.margin * grid.rating_mw.sum(), problem.largest_mw)),
        np.full(len(grid.landings), problem.terms.battery.power_mw[1]),
    )
    return maximise_design(program, sizes.flat, planes, inside.flat, settings, _WHAT)


def choose(
    problem: Problem, solvers: list[BranchSolver], settings: GridSolver
) -> tuple[Sizes, dict[str, Any]]:
    """The best design, and the solver's report."""
    if settings.method == "full":
        program, sizes, built = full_program(problem)
        highs = program.in_highs()
        highs.setOptionValue("mip_rel_gap", settings.max_gap)
        values = np.array(run(highs, settings, _WHAT).col_value)
        outcome = report(highs, highs.getInfo().mip_gap, settings, _WHAT)
    else:
        program, sizes, built = design_program(problem)
        values, outcome = solve_by_branch(problem, program, sizes, solvers, settings)
    cable_mw = values[sizes.cable_mw] * values[built].round()
    battery_mw = values[sizes.battery_mw].clip(min=0) * values[sizes.onshore].round()
    return Sizes.built(problem.grid, cable_mw, battery_mw), outcome
