"""The design problem against HiGHS's simplex, and the replay against a new model for each day."""

from functools import partial

import pyomo.environ as pyo
from demo import arguments_of
from measure import Benchmark, Work

from skerry.scenarios.density import DayDensity
from skerry.solve.linear import LinearSolver
from skerry.studies.codesign.check import check_solution, revenue_kusd
from skerry.studies.codesign.model import build_model, solution_of
from skerry.studies.codesign.plan import DESIGN, SHARD
from skerry.studies.codesign.replay import days_with_bids, operating_model, replay_days, set_day
from skerry.studies.codesign.system import System, scenarios_of

DAYS, REBUILT_DAYS = 500, 50


def design(method: str, size: int) -> Work:
    """The usual size is the demo's, so that ten times it is solved in minutes."""
    given = arguments_of(DESIGN, {"studies.wind_farm.tree.branches": [6 * size, 3]})
    system = System(given["site"], given["terms"])

    def work() -> float:
        model = build_model(system, scenarios_of(given["tree"], system.rating_mw))
        LinearSolver(model, given["solver"], method).solve("The design problem")
        return pyo.value(model.profit)

    return work


def replay(rebuilt: bool, size: int) -> Work:
    given = arguments_of(SHARD, {})
    system, solver = System(given["site"], given["terms"]), given["solver"]
    count = REBUILT_DAYS if rebuilt else DAYS * size
    paths = DayDensity(given["days"]).sample_each(map(given["stream"].generator, range(count)))
    case = (paths, given["tree"], given["design"], system)

    def rebuilding() -> list[float]:
        revenues = []
        for day, bid in days_with_bids(*case):
            model = operating_model(system, day, given["design"])
            set_day(model, day, bid)
            LinearSolver(model, solver, "simplex").solve("A day")
            solution = solution_of(model, day)
            check_solution(system, day, solution, "A day")
            revenues.append(revenue_kusd(system, day, solution).sum())
        return revenues

    return rebuilding if rebuilt else lambda: replay_days(*case, solver)["revenue"].sum("source")


BENCHMARKS = [
    Benchmark(
        "codesign",
        "design on a 6 x 3 tree",
        "the same model by simplex",
        partial(design, "ipm"),
        partial(design, "simplex"),
    ),
    Benchmark(
        "codesign",
        "replay of 500 days",
        "a new model for each day",
        partial(replay, False),
        partial(replay, True),
        share=REBUILT_DAYS / DAYS,
    ),
]
