"""A design against the full programme, and the replay against a model for each day."""

from functools import partial

from demo import arguments_of
from measure import Benchmark, Work, alone

from skerry.scenarios.density import DayDensity
from skerry.scenarios.history import whole
from skerry.scenarios.market_tree import build_tree
from skerry.solve.settings import ModelSolver
from skerry.studies.codesign.check import check_solution
from skerry.studies.codesign.choice import choose_design
from skerry.studies.codesign.curtailment import solve_without_waste
from skerry.studies.codesign.design import design_farm
from skerry.studies.codesign.methods import solve_in_full
from skerry.studies.codesign.model import revenue_thousand
from skerry.studies.codesign.replay import as_built, days_with_bids, replay_days
from skerry.studies.codesign.steps import DESIGN, SHARD, TREE
from skerry.studies.codesign.system import System

DAYS, REBUILT_DAYS, PATHS = 100, 20, 20_000
THROUGH_PYOMO = ModelSolver(method="full", name="appsi_highs", options={"solver": "simplex"})


def _tree_of(branches: int, paths: int = PATHS) -> dict[str, object]:
    return {
        "studies.wind_farm.tree": {"branches": [branches, 5], "paths": paths},
        "studies.wind_farm.focus.stability": None,
    }


def design(method: str, size: int) -> Work:
    """The full programme goes to HiGHS's interior-point method, which is its quickest on it."""
    changes = _tree_of(20 * size) | {"studies.wind_farm.solver.method": method}
    given = arguments_of(DESIGN, changes)
    problem = given["tree"], given["project"], given["solver"]
    return lambda: design_farm(*problem).attrs["objective_thousand_per_day"]


def choice(size: int) -> Work:
    given = arguments_of(DESIGN, _tree_of(20 * size))
    return lambda: choose_design(**given)["design"]["probability"]


def tree(size: int) -> Work:
    given = arguments_of(TREE, _tree_of(20, PATHS * size))
    return lambda: build_tree(**given)["probability"]


def replay(rebuilt: bool, size: int) -> Work:
    given = arguments_of(SHARD, {})
    system = as_built(System(given["project"]), given["design"])
    generators = map(given["stream"].generator, range(REBUILT_DAYS if rebuilt else DAYS * size))
    paths = DayDensity(whole(given["days"])).sample_each(generators)
    case, solver = (paths, given["tree"], given["design"], system), given["solver"]

    def rebuilding() -> list[float]:
        revenues, solve = [], partial(solve_in_full, system, solver=THROUGH_PYOMO)
        for day, _ in days_with_bids(*case):
            solution, _ = solve_without_waste(solve, system, day)
            check_solution(system, day, solution, "A day")
            revenues.append(revenue_thousand(system, day, solution).sum())
        return revenues

    return rebuilding if rebuilt else lambda: replay_days(*case, solver)["revenue"].sum("source")


BENCHMARKS = [
    Benchmark(
        "codesign",
        "a design on a 20 x 5 tree",
        "the full programme, by interior point",
        partial(design, "decomposition"),
        partial(design, "full"),
        target=5,
        grows="leaves",
    ),
    alone("codesign", "that design and its rivals, on a year of real days", choice, grows="leaves"),
    alone("codesign", f"a tree from {PATHS:,} paths", tree, grows="paths"),
    Benchmark(
        "codesign",
        f"a replay of {DAYS} days",
        "a new Pyomo model for each day",
        partial(replay, False),
        partial(replay, True),
        share=REBUILT_DAYS / DAYS,
        tolerance=1e-4,
        grows="days",
    ),
]
