"""The choice among nine candidate cables on a 5 x 3 tree, against one MILP given to HiGHS."""

from functools import partial
from typing import Any

from demo import arguments_of
from measure import Benchmark, Work, alone

from skerry.studies.topology.choice import Proposer
from skerry.studies.topology.contest import choose_grid
from skerry.studies.topology.operation import solvers_for
from skerry.studies.topology.plan import DESIGN
from skerry.studies.topology.problem import Problem


def _arguments(method: str, size: int) -> dict[str, Any]:
    """The demo's mesh, with losses."""
    changes = {"tree": {"branches": [5 * size, 3], "paths": 20_000}, "solver.method": method}
    return arguments_of(DESIGN, {"studies.offshore_grid": changes})


def on_the_tree(method: str, size: int) -> Work:
    given = _arguments(method, size)
    problem, solver = Problem(given["project"], given["tree"], given["losses"]), given["solver"]

    def work() -> Any:
        solvers = [] if method == "full" else solvers_for(problem, solver)
        sizes, _ = Proposer(problem, solvers, solver).best()
        return sizes.cable_mw

    return work


def on_the_real_days(size: int) -> Work:
    given = _arguments("decomposition", size)
    return lambda: choose_grid(**given)["design"]["probability"]


BENCHMARKS = [
    Benchmark(
        "topology",
        "nine candidate cables on a 5 x 3 tree, with losses",
        "one MILP in HiGHS",
        partial(on_the_tree, "decomposition"),
        partial(on_the_tree, "full"),
        tolerance=1e-2,
        target=1,
        grows="leaves",
    ),
    alone(
        "topology",
        "that choice and its rivals, on a year of real days",
        on_the_real_days,
        grows="leaves",
        slow=True,
    ),
]
