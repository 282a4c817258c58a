"""The jobs of a `codesign` study: a chain for each case and farm, and analyses of one of them."""

from functools import partial
from typing import Any

from skerry.artifacts.files import slug
from skerry.components.contract import Terms
from skerry.components.market import Market
from skerry.components.trial_plan import add_rivals_figure
from skerry.components.wind_farm import WindPower
from skerry.economics.currency import Currency
from skerry.economics.plan import add_cash_flow_figure, with_costs
from skerry.jobs.graph import Job, Needs, Output
from skerry.jobs.study import (
    Front,
    Kind,
    Layout,
    Outcome,
    StudyPlan,
)
from skerry.scenarios.settings import Sampling, TreeSettings
from skerry.settings import InputName, Settings
from skerry.studies.codesign.project import FarmSite
from skerry.studies.codesign.settings import Case, CodesignSettings
from skerry.studies.codesign.steps import (
    DAYS,
    DESIGN,
    FRONT,
    GIVEN_TREE,
    HELD_OUT,
    INFORMATION,
    MODEL,
    NO_DUTY,
    REAL_DAYS,
    RESULTS,
    SEEDS,
    SHARD,
    SHOWN,
    SYSTEM,
    TREE,
    figures_step,
)


class _TreeInput(Settings):
    tree: InputName


def add_jobs(plan: StudyPlan, study: CodesignSettings) -> Outcome:
    cases = study.each_case()
    problems = {
        (name, farm): _problem(plan, name, case, farm)
        for name, case in cases.items()
        for farm in case.farms
    }
    solved = {
        (name, farm): _add_farm(plan, name, cases[name], farm, problem)
        for (name, farm), problem in problems.items()
    }
    trials = [one.pop("trials") for one in solved.values()]
    case, farm = study.in_focus()
    analyses = _add_analyses(plan, study, cases[case], solved[case, farm], problems[case, farm])
    # Without reserve there is no droop to check, but a released config keeps all its files.
    events = {
        name: (one.grid_trip, one.reserve)
        for name, one in cases.items()
        if one.reserve.required or plan.spelling
    }
    given = {
        "solved": list(solved.values()),
        "focus": list(solved).index((case, farm)),
        "events": events,
    }
    leaves = sum(c.tree.branches[0] * c.tree.branches[1] * len(c.farms) for c in cases.values())
    needs = Needs(800 + leaves / 10, 5 + leaves / 1000)
    results = plan.add(
        RESULTS,
        needs,
        **given,
        trials=trials,
        odds=plan.stream("odds"),
        batteries={name: one.battery for name, one in cases.items()},
        analyses=analyses,
        assumed=plan.assumptions,
        stream=plan.stream("weibull"),
    )
    wanted = {
        "sampled": any("days" in one for one in solved.values()),
        "real": any("real_days" in one for one in solved.values()),
        "front": "front" in analyses,
        "stability": "seeds" in analyses,
        "reserve": case in events,
    }
    charts = plan.add(
        figures_step(tuple(part for part in wanted if wanted[part])),
        needs,
        **given,
        results={
            name: results[name]
            for name in ("summary", *SHOWN, "tree_statistics")
            if name != "rivals"
        },
        leaves=study.focus.leaves,
        currency=study.economics.currency,
    )
    designs = {
        name: partial(_hand_over, cases[name], [solved[name, farm] for farm in cases[name].farms])
        for name in (case, *cases)
    }
    front, currency = None, study.economics.currency
    if wanted["front"]:
        front = _explored(plan, results["front"], analyses["front"].job, currency)
    extras = [
        add_cash_flow_figure(plan, results),
        add_rivals_figure(plan, results, currency),
    ]
    for key, one in solved.items():
        if cases[one["case"]].solver.write_model:
            needs, project = (
                _solve_needs(cases[one["case"]], cases[one["case"]].tree),
                problems[key]["project"],
            )
            extras.append(plan.add(MODEL, needs, _part(*key), tree=one["tree"], project=project))
    return Outcome(results, charts, front, designs=designs, extras=extras, currency=currency)


def _explored(plan: StudyPlan, table: Output, solving: Job, currency: str) -> Front:
    mean, worst, each = (
        plan.stored_name(f"{which}profit_thousand_per_day") for which in ("mean_", "cvar_", "")
    )
    labels = {
        mean: f"Mean profit, k {currency} a day",
        worst: f"Profit on the worst days, k {currency} a day",
        each: f"Profit, k {currency} a day",
    }
    return Front(
        table,
        {worst: "max", mean: "max"},
        ["cvar_weight", "battery_mw", "cable_mw"],
        name="cvar_weight",
        scenarios=solving["leaves"],
        scenario="leaf",
        labels=labels,
    )


def _hand_over(
    case: Case, solved: list[dict[str, Any]], plan: StudyPlan, part: str
) -> tuple[dict[str, Any], Output]:
    """Each farm has a landing point of its own, at the market's prices."""
    shores, kept = [f"{name} shore" for name in case.farms], {*WindPower.model_fields, "rating_mw"}
    shared = {"market", "data_year", "economics", *Terms.model_fields}
    sites = case.model_dump(include=shared, exclude_unset=True) | {
        "farms": {name: farm.model_dump(include=kept) for name, farm in case.farms.items()},
        "landings": {name: {} for name in shores},
    }
    job = plan.add(
        SYSTEM,
        Needs(),
        part,
        designs=[one["design"] for one in solved],
        sites={name: FarmSite.taken_from(farm) for name, farm in case.farms.items()},
        shores=shores,
        project=case.project(next(iter(case.farms))),
    )
    return sites, job["design"]


def _solve_needs(case: Case, tree: TreeSettings, solves: int = 1, trees: int = 0) -> Needs:
    """For a job of so many solves, and of so many trees that it makes itself."""
    intervals = 24 * 60 / case.market.real_time_step_minutes
    size = tree.branches[0] * tree.branches[1] * intervals / 10_000
    in_full = case.solver.method == "full"
    minutes = min(3 * size**1.5 if in_full else size, case.solver.time_limit_minutes + size)
    memory_mb = 500 + (700 if in_full else 200) * size * bool(solves)
    memory_mb += tree.paths * intervals * 1e-4 * bool(trees)
    return Needs(memory_mb, 5 + solves * minutes + trees * tree.paths / 50_000)


def _choice_needs(case: Case) -> Needs:
    """The data's length is not known yet. Without a year, it is taken as five."""
    solving = _solve_needs(case, case.tree, 3)
    years = (1 if case.data_year else 5) + bool(case.judged_on)
    size = years * (1 + bool(case.contract)) * 60 / case.market.day_ahead_step_minutes
    return Needs(solving.memory_mb + 150 * size, solving.minutes + size)


def _part(case_name: str, farm: str) -> str:
    return f"{slug(case_name)}/{slug(farm)}"


def _problem(plan: StudyPlan, case_name: str, case: Case, farm: str) -> dict[str, Any]:
    """The arguments of every job that solves for this farm."""
    part, spelt = _part(case_name, farm), {"farm": f"farms.{farm}"}
    project = with_costs(plan, case.project(farm), case.economics, part, spelt)
    return {"project": project, "solver": case.solver.model_copy(update={"write_model": False})}


def _add_days(plan: StudyPlan, case: Case, farm: str, part: str) -> Output:
    wind = WindPower.taken_from(case.farms[farm])
    return plan.add(
        DAYS,
        Needs(1000),
        part,
        inputs=plan.inputs(wind, case.market),
        name=farm,
        wind=wind,
        market=case.market,
        currency=Currency.taken_from(case.economics),
        data_year=case.data_year,
        year_held_out=case.year_held_out,
    )["days"]


def _add_farm(
    plan: StudyPlan, case_name: str, case: Case, name: str, problem: dict[str, Any]
) -> dict[str, Any]:
    farm, part = case.farms[name], _part(case_name, name)
    one: dict[str, Any] = {"case": case_name, "farm": name}
    evidence: dict[str, Any] = {"chosen_on": case.chosen_on}
    if farm.has_series:
        one["days"] = evidence["days"] = _add_days(plan, case, name, part)
        if case.judged_on:
            evidence["judged"] = _add_days(plan, case.judged(), name, f"{part}/judged")
    one |= _add_design(plan, case, name, problem, part, farm.tree, one.get("days"), evidence)
    if farm.compare_tree:
        other = f"{part}/compared"
        one["compared"] = _add_design(
            plan, case, name, problem, other, farm.compare_tree, one.get("days"), {}
        )
    if farm.has_series:
        one["shards"] = [
            plan.add(
                SHARD,
                Needs(600 + (last - first) / 50, 5 + (last - first) / 400),
                f"{part}/{number}",
                **problem,
                **{key: one[key] for key in ("days", "tree", "design")},
                sampling=Sampling.taken_from(case.tree),
                samples=(first, last),
                stream=plan.stream("monte_carlo", name),
            )["shard"]
            for number, (first, last) in enumerate(case.monte_carlo.ranges())
        ]
    return one


def _add_design(
    plan: StudyPlan,
    case: Case,
    farm: str,
    problem: dict[str, Any],
    part: str,
    given: InputName | None,
    days: Output | None,
    evidence: dict[str, Any],
) -> dict[str, Any]:
    """A tree, the design, and the replay of its bids. Without `evidence` the tree decides."""
    problem, turbine = dict(problem), case.farms[farm].turbine
    if given:
        clock = {"day_ahead_step_minutes", "real_time_step_minutes"}
        tree = plan.add(
            GIVEN_TREE,
            Needs(),
            part,
            inputs=plan.inputs(_TreeInput(tree=given), *filter(None, [turbine])),
            name=given.input,
            turbine=turbine,
            losses=case.farms[farm].losses,
            currency=Currency.taken_from(case.economics),
            market=Market(**case.market.model_dump(include=clock)),
        )["tree"]
    else:
        needs, stream = _solve_needs(case, case.tree, 0, 1), plan.stream("tree", farm)
        tree = plan.add(TREE, needs, part, days=days, settings=case.tree, stream=stream)["tree"]
    choice = plan.add(DESIGN, _choice_needs(case), part, tree=tree, **problem, **evidence)
    design = choice["design"]
    made = {"tree_name": given.input if given else "own", "tree": tree, "design": design}
    made |= {"trials": choice["trials"]} if evidence else {}
    if not (days and (folds := case.held_out_folds)):
        return made
    problem |= {"days": days, "design": design}
    if given:
        replay = plan.add(REAL_DAYS, Needs(800, 10), part, tree=tree, **problem)
    else:
        problem |= {"settings": case.tree, "folds": folds, "stream": plan.stream("folds", farm)}
        replay = plan.add(HELD_OUT, _solve_needs(case, case.tree, folds, folds), part, **problem)
    return made | {"real_days": replay["replay"]}


def _add_analyses(
    plan: StudyPlan,
    study: CodesignSettings,
    case: Case,
    one: dict[str, Any],
    problem: dict[str, Any],
) -> dict[str, Any]:
    focus, farm = study.focus, one["farm"]
    analyses: dict[str, Any] = {}
    if case.reserve.required:
        given = {"tree": one["tree"], "days": one.get("days"), "chosen_on": case.chosen_on}
        needs = _choice_needs(case)
        analyses["no_duty"] = plan.add(NO_DUTY, needs, **given, **problem)["trials"]
    if focus.value_of_information:
        given = {"tree": one["tree"], **problem}
        needs = _solve_needs(case, case.tree, 4)
        analyses["information"] = plan.add(INFORMATION, needs, **given)["table"]
    if weights := sorted(set(focus.cvar_weights)):
        given = {"tree": one["tree"], "weights": weights, **problem}
        needs = _solve_needs(case, case.tree, 2 * len(weights))
        analyses["front"] = plan.add(FRONT, needs, **given)["table"]
    if stability := focus.stability:
        analyses["seeds"] = [
            plan.add(
                SEEDS,
                _solve_needs(case, tree, stability.seeds, stability.seeds),
                "x".join(map(str, tree.branches)),
                **problem,
                days=one["days"],
                settings=tree,
                seeds=stability.seeds,
                stream=plan.stream("stability", farm),
            )["table"]
            for tree in study.stability_trees(case)
        ]
    return analyses


KIND = Kind(
    CodesignSettings,
    add_jobs,
    SHOWN,
    headline=r".*\.(battery_mw|cable_mw|promised_net_value_million)",
    cases=CodesignSettings.each_case,
    layout=Layout(
        lead="cash_flow.png sizes.png",
        money="designs.csv value.csv",
        alternatives="rivals.png rivals.csv sizes.png cable.png comparison.csv",
        operation="trading.png operation.png droop.png frequency.png droop_check.csv",
        risk="revenue.png risk.csv front.png front.csv",
        checks="real_days.png real_days.csv",
        method="scheme.png data.png tree.png tree_quality.png tree_quality.csv weibull.csv "
        "stability.png stability.csv information.csv",
    ),
)
