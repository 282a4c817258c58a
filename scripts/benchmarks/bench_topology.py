"""The choice among nine candidate cables on a 10 x 3 tree, against every topology in turn."""

from demo import arguments_of
from enumeration import profits_busd, topologies
from measure import Benchmark, Work

from skerry.studies.topology.design import design_grid
from skerry.studies.topology.plan import DESIGN
from skerry.studies.topology.problem import Problem
from skerry.studies.topology.tables import money_of


def _arguments(size: int) -> dict[str, object]:
    """The demo's mesh, with losses."""
    return arguments_of(
        DESIGN, {"studies.offshore_grid.tree": {"branches": [10 * size, 3], "paths": 20_000}}
    )


def milp(size: int) -> Work:
    given = _arguments(size)
    return lambda: money_of(design_grid(**given))["net_profit_busd"]


def enumerated(size: int) -> Work:
    given = _arguments(size)
    problem = Problem(given["terms"], given["tree"], given["losses"])
    return lambda: profits_busd(problem, topologies(problem)).max()


BENCHMARKS = [
    Benchmark(
        "topology",
        "nine candidates on a 10 x 3 tree",
        "a warm-started programme for each of the 209 topologies",
        milp,
        enumerated,
        tolerance=5e-6,
        target=5,
    )
]
