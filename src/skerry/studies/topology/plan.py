"""The jobs of a `topology` study: a tree, and for each case its designs and their faults."""

from functools import partial
from typing import Any

from skerry.artifacts.files import slug
from skerry.components.sites import Sites
from skerry.components.trial_plan import RIVALS_TITLE, add_rivals_figure
from skerry.economics.plan import add_cash_flow_figure, with_costs
from skerry.jobs.graph import Job, Needs, Output, Step
from skerry.jobs.study import (
    SHARED_TABLES,
    TIMELINE,
    Kind,
    Layout,
    Outcome,
    StudyPlan,
    figures,
    tables,
)
from skerry.readers.devices.turbine_library import FORMULAS
from skerry.studies.topology.settings import GridCase, TopologySettings

_HERE = "skerry.studies.topology"
DAYS = Step(
    "topology_days",
    "skerry.components.market_days:collect_site_days",
    {"days": "{study}/days/{part}.nc"},
    data_files=(FORMULAS,),
    stage="scenarios",
)
TREE = Step(
    "topology_tree",
    "skerry.scenarios.market_tree:build_tree",
    {"tree": "{study}/trees/{part}.nc"},
    stage="scenarios",
)
DESIGN = Step(
    "topology_design",
    f"{_HERE}.contest:choose_grid",
    {"design": "{study}/solutions/{part}.nc", "trials": "{study}/trials/{part}.nc"},
    needs=("highspy",),
    stage="optimisation",
)
MODEL = Step(
    "topology_model",
    f"{_HERE}.design:write_model",
    {"model": "{study}/models/{part}.lp"},
    needs=("pyomo",),
    stage="optimisation",
)
GIVEN = Step(
    "topology_given",
    f"{_HERE}.contest:try_given",
    {"design": "{study}/given/{part}.nc", "trials": "{study}/given_trials/{part}.nc"},
)
FAULTS = Step(
    "topology_faults", f"{_HERE}.faults:study_faults", {"faults": "{study}/outages/{part}.nc"}
)
_SHOWN = {
    "rivals": RIVALS_TITLE,
    "designs": "Designs, with their costs and their revenue on the tree as present values",
    "mesh": "The meshed grids against the radial one",
    "cables": "The cables that are built",
    "landings": "The landing points in use, and their batteries",
    "power_flow": "Each design in the exact DC power flow",
    "comparison": "The given designs on the same tree",
    "breakers": "What each layout of breakers costs and saves",
    "tree_quality": "The trees against their data",
}
RESULTS = Step(
    "topology_results",
    f"{_HERE}.results:gather_results",
    tables(*_SHOWN, "faults", *SHARED_TABLES) | TIMELINE,
)
FIGURES = Step(
    "topology_figures",
    f"{_HERE}.figures:draw_figures",
    figures("topologies", "profit", "faults", "operation", "candidates"),
)


def add_jobs(plan: StudyPlan, study: TopologySettings) -> Outcome:
    cases, in_focus = study.each_case(), study.in_focus()
    extras: list[Job] = []
    solved = [one for name, case in cases.items() for one in _add_case(plan, name, case, extras)]
    trials = [one.pop("trials") for one in solved]
    focus = max(n for n, one in enumerate(solved) if one["case"] == in_focus)
    given = {
        "solved": solved,
        "focus": focus,
        "faults": {name: case.faults for name, case in cases.items()},
        "economics": {name: case.economics for name, case in cases.items()},
    }
    needs = Needs(600 + 10 * sum(_size(cases[one["case"]]) for one in solved), 5 + len(solved) / 5)
    results = plan.add(
        RESULTS, needs, **given, trials=trials, odds=plan.stream("odds"), assumed=plan.assumptions
    )
    charts = plan.add(
        FIGURES,
        needs,
        **given,
        summary=results["summary"],
        positions=cases[in_focus].positions(),
        routes=cases[in_focus].cables,
        branch=study.focus.branch,
    )
    designs = {
        one["case"]: partial(_hand_over, cases[one["case"]], one["design"])
        for one in (solved[focus], *solved)
    }
    extras.append(add_cash_flow_figure(plan, results))
    extras.append(add_rivals_figure(plan, results, study.economics.currency))
    return Outcome(
        results, charts, designs=designs, extras=extras, currency=study.economics.currency
    )


def _hand_over(case: GridCase, design: Output, *_: Any) -> tuple[dict[str, Any], Output]:
    return case.model_dump(include=set(Sites.model_fields), exclude_unset=True), design


def _size(case: GridCase) -> float:
    """One for 10 x 3 leaves of five landing points and nine cables, by the quarter-hour."""
    market, leaves = case.market, case.tree.branches[0] * case.tree.branches[1]
    by_hour = 60 * len(case.landings) / market.real_time_step_minutes
    by_hour += 60 * len(case.cables) / market.day_ahead_step_minutes
    return leaves * by_hour / (30 * 29)


def _add_days(plan: StudyPlan, case: GridCase, part: str) -> Output:
    series = case.series(case.year_held_out)
    needs = Needs(600 + 40 * (len(case.farms) + len(case.landings)))
    given = {"inputs": plan.inputs(series), "series": series, "wind_by": "period"}
    return plan.add(DAYS, needs, part, **given)["days"]


def _add_case(
    plan: StudyPlan, name: str, case: GridCase, extras: list[Job]
) -> list[dict[str, Any]]:
    """Its designs. The jobs that write their models join `extras`."""
    size, sites = _size(case), len(case.farms) + len(case.landings)
    days = _add_days(plan, case, slug(name))
    evidence = {"days": days}
    if case.judged_on:
        evidence["judged"] = _add_days(plan, case.judged(), f"{slug(name)}/judged")
    values = case.tree.paths * sites * 1440 / case.market.real_time_step_minutes
    needs = Needs(600 + values / 20_000, 5 + values / 5e7)
    stream = plan.stream("tree")
    tree = plan.add(TREE, needs, slug(name), days=days, settings=case.tree, stream=stream)["tree"]
    # The passes grow steeply with the candidates, and each pass with the size.
    minutes = size * (len(case.cables) / 9) ** 5 * (30 if case.solver.method == "full" else 1)
    # The real days are run for each stage of a contract.
    real = (
        (len(case.cables) + sites)
        * (1 + bool(case.contract))
        * 60
        / case.market.day_ahead_step_minutes
    )
    minutes = min(minutes, case.solver.time_limit_minutes)
    solving = Needs(800 + 400 * size + 40 * real, 5 + 2 * minutes + real)
    operating = Needs(500 + 400 * size, 5 + size * sites / 10)
    project = with_costs(plan, case.project(), case.economics, slug(name))
    solver = case.solver.model_copy(update={"write_model": False})
    solved = []
    for losses in case.loss_variants():
        part = f"{slug(name)}/{'with' if losses else 'without'}_losses"
        problem: dict[str, Any] = {
            "tree": tree,
            "project": project,
            "losses": losses,
            "solver": solver,
        }
        one: dict[str, Any] = {"case": name, "losses": losses, "layout": case.layout, "tree": tree}
        chosen = plan.add(DESIGN, solving, part, **problem, **evidence, chosen_on=case.chosen_on)
        one |= {"design": chosen["design"], "trials": {"design": chosen["trials"]}}
        if case.solver.write_model:
            extras.append(plan.add(MODEL, solving, part, tree=tree, project=project, losses=losses))
        if case.compare:
            given = plan.add(GIVEN, operating, part, **problem, **evidence, given=case.compare)
            one["given"], one["trials"]["given"] = given["design"], given["trials"]
        solved.append(one)
    problem |= {"design": one["design"], "layouts": case.faults.layouts}
    one["faults"] = plan.add(FAULTS, operating, slug(name), **problem)["faults"]
    return solved


KIND = Kind(
    TopologySettings,
    add_jobs,
    _SHOWN,
    headline=r".*\.(grid_cost|net_profit)_billion",
    cases=TopologySettings.each_case,
    layout=Layout(
        lead="topologies.png",
        money="profit.png designs.csv cables.csv landings.csv",
        alternatives="rivals.png rivals.csv mesh.csv comparison.csv",
        operation="operation.png",
        risk="faults.png breakers.csv",
        checks="power_flow.csv",
        method="candidates.png tree_quality.csv",
    ),
)
