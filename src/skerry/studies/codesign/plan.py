"""The jobs of a `codesign` study: a chain for each case and farm."""

from typing import Any

from skerry.artifacts.files import slug
from skerry.devices.generators import WindPower
from skerry.jobs.graph import Needs, Step
from skerry.jobs.study import Kind, Outcome, StudyPlan, figures, tables
from skerry.readers.turbine_library import FORMULAS
from skerry.studies.codesign.settings import Case, CodesignSettings, Site, Terms

_HERE = "skerry.studies.codesign"
DAYS = Step(
    "codesign_days",
    f"{_HERE}.days:collect_days",
    {"days": "{study}/days/{part}.nc"},
    data_files=(FORMULAS,),
)
TREE = Step("codesign_tree", f"{_HERE}.tree:build_tree", {"tree": "{study}/trees/{part}.nc"})
DESIGN = Step(
    "codesign_design",
    f"{_HERE}.design:design_farm",
    {"design": "{study}/solutions/{part}.nc"},
    needs=("pyomo", "highspy"),
)
SHARD = Step(
    "codesign_monte_carlo", f"{_HERE}.replay:replay_samples", {"shard": "{study}/shards/{part}.nc"}
)
RESULTS = Step(
    "codesign_results",
    f"{_HERE}.results:gather_results",
    tables("designs", "value", "risk", "tree_quality", "samples"),
)
FIGURES = Step(
    "codesign_figures",
    f"{_HERE}.figures:draw_figures",
    figures("sizes", "revenue", "tree", "operation"),
)


def add_jobs(plan: StudyPlan, study: CodesignSettings) -> Outcome:
    solved = [
        _add_farm(plan, name, case, farm)
        for name, case in study.each_case().items()
        for farm in case.farms
    ]
    results = plan.add(RESULTS, Needs(600 + 3 * len(solved)), solved=solved)
    charts = plan.add(
        FIGURES,
        Needs(800),
        **{name: results[name] for name in ("summary", "designs", "risk")},
        **{name: solved[0][name] for name in ("days", "tree", "design")},
    )
    return Outcome(results, charts)


def _add_farm(plan: StudyPlan, case_name: str, case: Case, farm_name: str) -> dict[str, Any]:
    farm, part = case.farms[farm_name], f"{slug(case_name)}/{slug(farm_name)}"
    wind = WindPower.taken_from(farm)
    intervals = 24 * 60 / case.market.real_time_step_minutes
    size = case.tree.branches[0] * case.tree.branches[1] * intervals / 10_000
    days = plan.add(
        DAYS,
        Needs(1000),
        part,
        inputs=plan.inputs(wind, case.market),
        wind=wind,
        market=case.market,
        data_year=case.data_year,
    )["days"]
    tree = plan.add(
        TREE,
        Needs(500 + case.tree.paths * intervals * 1e-4, 5 + case.tree.paths / 50_000),
        part,
        days=days,
        settings=case.tree,
        stream=plan.stream("tree", farm_name),
    )["tree"]
    problem = {
        "tree": tree,
        "site": Site.taken_from(farm),
        "terms": Terms.taken_from(case),
        "solver": case.solver,
    }
    minutes = 5 + min(3 * size**1.5, case.solver.time_limit_minutes + size)
    design = plan.add(DESIGN, Needs(500 + 700 * size, minutes), part, **problem)["design"]
    shards = [
        plan.add(
            SHARD,
            Needs(600 + (last - first) / 50, 5 + (last - first) / 400),
            f"{part}/{number}",
            **problem,
            days=days,
            design=design,
            bandwidth=case.tree.bandwidth,
            samples=(first, last),
            stream=plan.stream("monte_carlo", farm_name),
        )["shard"]
        for number, (first, last) in enumerate(case.monte_carlo.ranges())
    ]
    names = {"case": case_name, "farm": farm_name}
    return {**names, "days": days, "tree": tree, "design": design, "shards": shards}


KIND = Kind(
    CodesignSettings,
    add_jobs,
    {
        "designs": "Designs, with their costs and expected revenue",
        "value": "Net present value, promised and delivered, and the mean droops",
        "risk": "Risk over sampled days",
        "tree_quality": "The trees against their data",
    },
    headline=r".*\.(battery_mw|cable_mw|promised_net_value_musd)",
)
