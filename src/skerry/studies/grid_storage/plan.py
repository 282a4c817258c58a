"""The jobs of a `grid_storage` study."""

from pathlib import Path

from skerry.economics.plan import add_cash_flow_figure, with_costs
from skerry.jobs.graph import Needs, Step
from skerry.jobs.study import (
    SHARED_TABLES,
    TIMELINE,
    Front,
    Kind,
    Layout,
    Outcome,
    StudyPlan,
    figures,
    tables,
)
from skerry.locations import resource
from skerry.studies.grid_storage.settings import GridStorageSettings, StorageSystem

_HERE = "skerry.studies.grid_storage"
PROBLEM = Step(
    "grid_storage_problem",
    f"{_HERE}.problem:state_problem",
    {"problem": "{study}/problem.nc"},
    data_files=(resource("networks/wscc9.m"), resource("turbines.yaml")),
    stage="scenarios",
)
FRONT = Step(
    "grid_storage_front",
    f"{_HERE}.front:trace_front",
    {"front": "{study}/operation.nc", "graph": "{study}/graph.csv"},
    needs=("casadi",),
    stage="optimisation",
)
SIZES = Step(
    "grid_storage_sizes",
    f"{_HERE}.sizes:compare_sizes",
    {"fixed": "{study}/fixed_operation.nc", "cases": "{study}/stages/cases.csv"},
)
BOUND = Step(
    "grid_storage_bound",
    f"{_HERE}.designer:lower_bound",
    {"bound": "{study}/stages/bound.csv"},
    stage="optimisation",
)
DISPATCH = Step(
    "grid_storage_dispatch",
    f"{_HERE}.dispatch:solve_dispatch",
    {"dispatch": "{study}/dispatch.nc"},
    needs=("casadi",),
    stage="optimisation",
)
_OF_A_DISPATCH = {"limits": "The limits that bind", "generators": "What each generator gives"}
DISPATCH_RESULTS = Step(
    "grid_storage_dispatch_results",
    f"{_HERE}.dispatch_results:gather_dispatch",
    tables(*_OF_A_DISPATCH, "buses", "branches", *SHARED_TABLES) | TIMELINE,
)
DISPATCH_FIGURE = Step(
    "grid_storage_dispatch_figures", f"{_HERE}.dispatch_figure:draw_dispatch", figures("dispatch")
)
_SHOWN = {
    "choices": "Three designs of the front",
    "methods": "The hypervolume of each method's front",
    "replay": "The cheapest design on other loads and days, against the smallest batteries",
    "cones": "How tight each cone is, at its loosest",
}
_TABLES = (*_SHOWN, "front", "hours", "fixed_sizes", "load_cases")
RESULTS = Step(
    "grid_storage_results",
    f"{_HERE}.results:gather_results",
    tables(*_TABLES, *SHARED_TABLES) | TIMELINE,
)
FIGURES = Step(
    "grid_storage_figures",
    f"{_HERE}.figures:draw_figures",
    figures("fronts", "sizes", "operation", "load_cases", "methods", "graph"),
)

_BYTES_PER_BUS = 150
"""A case is not read while planning, so its buses are judged by the size of its file."""
_BUSES_ALLOWED_FOR = 30


def _buses(plan: StudyPlan, study: GridStorageSettings) -> float:
    files = plan.ingested[study.case.input].job.files if study.case else {}
    stored = sum(Path(file).stat().st_size for file in files if Path(file).is_file())
    return max(stored / _BYTES_PER_BUS, _BUSES_ALLOWED_FOR) + len(study.dc_grid.buses)


def add_jobs(plan: StudyPlan, study: GridStorageSettings) -> Outcome:
    unpriced = StorageSystem.taken_from(study)
    system = (
        with_costs(plan, unpriced, study.economics, "grid") if study.buys_batteries else unpriced
    )
    problem = plan.add(
        PROBLEM,
        Needs(600),
        inputs=plan.inputs(study),
        case=study.case,
        system=system,
        factors=study.hours,
        series=study.series,
    )["problem"]
    bus_hours = _buses(plan, study) * study.hour_count
    both = {"problem": problem, "system": system}
    once = Needs(600 + bus_hours / 3, 5 + bus_hours / 2000)
    bound = plan.add(BOUND, once, **both)["bound"]
    if study.mode == "dispatch":
        dispatch = plan.add(DISPATCH, once, **both)["dispatch"]
        given = {"dispatch": dispatch, "bound": bound, "assumed": plan.assumptions}
        results = plan.add(DISPATCH_RESULTS, Needs(600), **both, **given)
        drawn = plan.add(DISPATCH_FIGURE, Needs(600), results=plan.own_tables(results))
        question = "What is the cheapest dispatch of this grid, and what limits it?"
        return Outcome(results, drawn, currency=study.economics.currency, question=question)
    points = 2 * sum(count + 2 for count in study.iterations)
    cases = (study.fixed_sizes + 2) * (len(study.load_scales) + 6)
    cases += 2 * study.series.replay_days if study.series else 0

    def solving(solves: int) -> Needs:
        return Needs(600 + bus_hours * (0.3 + solves / 1500), 5 + bus_hours * solves / 20_000)

    front = plan.add(FRONT, solving(points), **both, iterations=study.iterations)
    sizes = plan.add(
        SIZES,
        solving(points + cases),
        **both,
        front=front["front"],
        fixed_sizes=study.fixed_sizes,
        load_scales=study.load_scales,
    )
    stored = {"problem": problem, "front": front["front"], "fixed": sizes["fixed"]}
    needs = Needs(600 + bus_hours * (points + cases) / 5000)
    results = plan.add(
        RESULTS,
        needs,
        **stored,
        cases=sizes["cases"],
        bound=bound,
        system=system,
        assumed=plan.assumptions,
    )
    drawn = plan.add(
        FIGURES, needs, **stored, graph=front["graph"], results=plan.own_tables(results)
    )
    batteries = {
        f"battery_{bus}_mwh": f"Battery at bus {bus} (MWh)" for bus in study.batteries.buses
    }
    explored = Front(
        results["front"],
        {"cost": "min", "losses_mwh": "min"},
        list(batteries),
        name="design",
        group="front",
        first_group=f"weighted sum, K = {max(study.iterations)}",
        scenarios=results["hours"],
        scenario="hour",
        promises=False,
        labels={
            "cost": f"Cost ({study.economics.currency})",
            "losses_mwh": "Losses (MWh)",
            **batteries,
        },
    )
    extras = [add_cash_flow_figure(plan, results)]
    return Outcome(results, drawn, explored, extras=extras, currency=study.economics.currency)


KIND = Kind(
    GridStorageSettings,
    add_jobs,
    _SHOWN | _OF_A_DISPATCH,
    headline=r"least_cost\.(cost|losses_mwh|total_size_mwh)",
    layout=Layout(
        lead="fronts.png dispatch.png",
        alternatives="choices.csv sizes.png",
        operation="operation.png limits.csv generators.csv",
        risk="load_cases.png replay.csv",
        method="methods.png methods.csv graph.png cones.csv",
    ),
)
