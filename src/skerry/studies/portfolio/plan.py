"""The jobs of a `portfolio` study."""

from dataclasses import replace
from typing import Any

from skerry.components.renewables import OtherPower, SolarPower, TidalPower, WavePower
from skerry.components.wind_farm import WindPower
from skerry.economics.currency import Currency
from skerry.economics.plan import add_cash_flow_figure, with_costs
from skerry.inputs.span import most_years
from skerry.jobs.graph import Job, Needs, Output, Step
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
from skerry.readers.devices.turbine_library import FORMULAS
from skerry.settings import Settings
from skerry.solve.search_settings import SearchBudget
from skerry.studies.portfolio.advice_settings import Advice, DrawnFutures
from skerry.studies.portfolio.calibration.plan import add_calibration
from skerry.studies.portfolio.demand_settings import Demands
from skerry.studies.portfolio.goals import APPROACHES
from skerry.studies.portfolio.measures import MEASURES, WORSE, label
from skerry.studies.portfolio.other_series import OtherSeries
from skerry.studies.portfolio.settings import PortfolioSettings

_HERE = "skerry.studies.portfolio"
_RENEWABLES: dict[str, type[Settings]] = {
    "wind": WindPower,
    "solar": SolarPower,
    "wave": WavePower,
    "tidal": TidalPower,
    "other": OtherPower,
}
_WEEK = {"week": "{study}/worst_week.nc"}
PROFILES = Step(
    "portfolio_profiles",
    f"{_HERE}.profiles:build_profiles",
    {"profiles": "{study}/profiles.nc"},
    data_files=(FORMULAS,),
    stage="scenarios",
)
SEARCH = Step(
    "portfolio_search",
    f"{_HERE}.search:search_front",
    {"front": "{study}/searches/{part}.nc"},
    needs=("numba", "pymoo", "moocore"),
    stage="optimisation",
)
FOLD = Step(
    "portfolio_validation",
    f"{_HERE}.validation:validate_fold",
    {"fold": "{study}/folds/{part}.csv"},
    stage="optimisation",
)
REPLAY = Step(
    "portfolio_replay",
    f"{_HERE}.replay:replay_years",
    {"replay": "{study}/replay.nc", **_WEEK, "advice": "{study}/advice.nc"},
)
BOUND = Step("portfolio_bound", f"{_HERE}.bound.proof:prove_bound", {"bound": "{study}/bound.nc"})
SHARD = Step(
    "portfolio_monte_carlo",
    f"{_HERE}.replay:replay_samples",
    {"shard": "{study}/shards/{part}.nc"},
    stage="monte_carlo",
)
RESULTS = Step(
    "portfolio_results",
    f"{_HERE}.results:gather_results",
    {
        **tables("front", "secondary_front", "chosen", "years", "sectors", "costs", "convergence"),
        **tables("generators", "stores", "frequency", "life"),
        **tables("savings", "co2_steps", "alternatives", "tornado", "regret", "futures"),
        **tables("validation", "unseen_years", "price_of_robustness", "risk", *SHARED_TABLES),
        "samples": "{study}/samples.nc",
        **TIMELINE,
    },
)
_CHARTS = figures("front", "worst_week", "trade_off", "mix", "years", "validation", "risk")
_CHARTS |= figures("convergence")
FIGURES = Step("portfolio_figures", f"{_HERE}.figures:draw_figures", _CHARTS)
INPUT_FIGURES = Step(
    "portfolio_input_figures", f"{_HERE}.input_figures:draw_inputs", figures("profiles")
)
WAVE_FIGURES = Step(
    "portfolio_wave_figures", INPUT_FIGURES.function, figures("profiles", "converters", "waves")
)
SIMULATION = Step(
    "portfolio_simulation",
    f"{_HERE}.simulation:simulate",
    {
        **tables("hourly", "years", "sectors", "costs", *SHARED_TABLES),
        **tables("generators", "stores", "frequency", "life"),
        **_WEEK,
        "months": "{study}/months.nc",
        **TIMELINE,
    },
    needs=("numba",),
)
SIMULATION_FIGURES = Step(
    "portfolio_simulation_figures",
    f"{_HERE}.operation_figures:draw_simulation",
    figures("months", "worst_week", "profiles"),
)
TRIPS = Step("portfolio_trips", f"{_HERE}.frequency:run_trips", {"trips": "{study}/trips.nc"})
TRIPS_FIGURE = Step(
    "portfolio_trips_figure", f"{_HERE}.part_figures:draw_frequency", figures("frequency")
)
USE_FIGURE = Step("portfolio_use_figure", f"{_HERE}.part_figures:draw_use", figures("use"))
LIFE_FIGURE = Step("portfolio_life_figure", f"{_HERE}.advice_figures:draw_life", figures("life"))
ADVICE_FIGURES = Step(
    "portfolio_advice_figures",
    f"{_HERE}.advice_figures:draw_advice",
    figures("co2_steps", "alternatives"),
)
FUTURES_FIGURES = Step(
    "portfolio_futures_figures",
    f"{_HERE}.advice_figures:draw_futures",
    figures("tornado", "regret"),
)


def add_jobs(plan: StudyPlan, study: PortfolioSettings) -> Outcome:
    profiles, system = _add_profiles(plan, study), study.system
    if study.mode == "calibrate":
        return add_calibration(plan, study, profiles)
    add = _simulate if study.mode == "simulate" else _optimise
    priced = with_costs(plan, system, study.economics, "island") if system.priced else system
    outcome = add(plan, study, {"profiles": profiles, "system": priced})
    results, extras = outcome.results, list(outcome.extras)
    if system.ages:
        extras.append(
            plan.add(LIFE_FIGURE, Needs(), summary=results["summary"], life=results["life"])
        )
    if system.priced:
        extras.append(add_cash_flow_figure(plan, results))
    return replace(outcome, extras=extras, currency=study.economics.currency)


def _add_profiles(plan: StudyPlan, study: PortfolioSettings) -> Output:
    technologies = study.technologies
    vehicles = study.vehicles
    prices = study.cable.price_inputs
    shapes = {"dump_profile": vehicles.dump_profile, "driving_profile": vehicles.driving_profile}
    inflows = {name: getattr(store, "inflow", None) for name, store in study.stores.items()}
    others = OtherSeries(
        shapes={key: name for key, name in shapes.items() if name},
        inflows={name: one for name, one in inflows.items() if one},
        prices=prices,
        currency=Currency.taken_from(study.economics) if prices else None,
        measured=study.measured if study.mode == "calibrate" else None,
    )
    demands = Demands.taken_from(study)
    renewables = {name: _RENEWABLES[one.kind].taken_from(one) for name, one in technologies.items()}
    return plan.add(
        PROFILES,
        _needs(study, 1500),
        inputs=plan.inputs(demands, others, *renewables.values()),
        demands=demands,
        renewables=renewables,
        corrections=[one.correction_factor for one in technologies.values()],
        others=others,
    )["profiles"]


def _needs(
    study: PortfolioSettings, memory_mb: float, minutes: float = 5, threads: int = 1
) -> Needs:
    """From those of an hourly study. How many years there are is not yet known."""
    steps = 60 / study.step_minutes
    return Needs(memory_mb + 100 * (steps - 1), minutes * steps**0.5, threads)


def _add_operation(
    plan: StudyPlan, study: PortfolioSettings, design: dict[str, Any]
) -> tuple[dict[str, Output], list[Job]]:
    """For one design: the results' argument `trips` if they are asked for, and further figures."""
    trips, charts = {}, []
    if study.generators or study.stores:
        charts.append(plan.add(USE_FIGURE, _needs(study, 1200), **design))
    if study.frequency:
        trips = plan.add(
            TRIPS, _needs(study, 1000, 10), **design, frequency=study.frequency
        ).outputs
        charts.append(plan.add(TRIPS_FIGURE, _needs(study, 800), **trips))
    return trips, charts


def _simulate(plan: StudyPlan, study: PortfolioSettings, island: dict[str, Any]) -> Outcome:
    trips, extras = _add_operation(plan, study, island)
    results = plan.add(
        SIMULATION,
        _needs(study, 1500),
        **island,
        **trips,
        assumed=plan.assumptions,
        goals=study.goals,
    )
    shown = {name: results[name] for name in ("week", "months")}
    charts = plan.add(SIMULATION_FIGURES, _needs(study, 800), profiles=island["profiles"], **shown)
    question = "How does this island run, and what does it burn and cost?"
    return Outcome(results, charts, extras=extras, question=question)


def _optimise(plan: StudyPlan, study: PortfolioSettings, island: dict[str, Any]) -> Outcome:
    profiles = island["profiles"]
    goals = study.goals
    cap = study.co2_cap_kt
    futures = {}
    advised = {"goals": goals, "advice": Advice.taken_from(study)}
    if study.futures:
        futures["futures"] = DrawnFutures(futures=study.futures, stream=plan.stream("futures"))
    searches, folds = _add_searches(plan, study, island, futures)
    replay = plan.add(
        REPLAY,
        _needs(study, 800 + study.search.population * study.search.seeds / 20, 30, threads=4),
        **island | searches | advised | futures,
        polish=study.search.polish,
        compare=study.compare,
        today=study.today,
        stream=plan.stream("polish"),
    )
    design = island | {"replay": replay["replay"]}
    shards = [
        plan.add(
            SHARD,
            _needs(study, 800, 5 + (last - first) / 2000),
            str(number),
            **design | ({"futures": study.futures} if futures else {}),
            block_months=study.monte_carlo.block_months,
            samples=(first, last),
            stream=plan.stream("monte_carlo"),
        )["shard"]
        for number, (first, last) in enumerate(study.monte_carlo.ranges())
    ]
    optional, extras = _add_operation(plan, study, design)
    if study.bound:
        optional = (
            optional
            | plan.add(BOUND, _needs(study, 2000, 120), **design | advised | futures).outputs
        )
    results = plan.add(
        RESULTS,
        _needs(study, 800, 15, threads=4),
        **design | advised | futures | optional,
        further=replay["advice"],
        shards=shards,
        folds=folds,
        assumed=plan.assumptions,
    )
    if study.priced:
        shown = {name: results[name] for name in ("summary", "chosen", "co2_steps", "alternatives")}
        extras.append(plan.add(ADVICE_FIGURES, Needs(), **shown, system=island["system"]))
    if study.priced and futures:
        shown = {name: results[name] for name in ("summary", "tornado", "futures")}
        extras.append(
            plan.add(FUTURES_FIGURES, Needs(), **shown, currency=study.economics.currency)
        )
    converters = {
        name: WavePower.taken_from(one)
        for name, one in study.technologies.items()
        if isinstance(one, WavePower) and one.matrix
    }
    # A sweep would draw them once for all its points, but each point's folder has its own.
    of_a_point = {"summary": results["summary"]} if plan.folder != plan.name else {}
    extras.append(
        plan.add(
            WAVE_FIGURES if converters else INPUT_FIGURES,
            _needs(study, 1200),
            profiles=profiles,
            nominal_year=study.nominal_year,
            converters=converters,
            inputs=plan.inputs(*converters.values()),
            **of_a_point,
        )
    )
    charts = plan.add(
        FIGURES,
        _needs(study, 1200),
        **{name: replay[name] for name in ("replay", "week")},
        **{name: results[name] for name in ("samples", "validation")},
        objectives=goals.objectives,
        co2_cap_kt=cap,
    )
    front = Front(
        results["front"],
        {name: "min" if WORSE[name] > 0 else "max" for name in goals.objectives},
        [one.column for one in study.capacities],
        name="design",
        group="approach",
        first_group="robust",
        scenarios=results["years"],
        scenario="weather_year",
        labels={name: label(name, study.economics.currency) for name in MEASURES},
    )
    return Outcome(results, charts, front, extras=extras)


def _add_searches(
    plan: StudyPlan, study: PortfolioSettings, island: dict[str, Any], futures: dict[str, Any]
) -> tuple[dict[str, Any], list[Output]]:
    """The searches, as the replay's arguments, and the folds of the validation."""
    goals, budget = study.goals, SearchBudget.taken_from(study.search)
    problem = {**island, "goals": goals, "budget": budget}
    minutes = 5 + budget.population * budget.generations / 1000

    def search(approach: str, suffix: str, **changes: Any) -> Output:
        robust = approach == "robust"
        return plan.add(
            SEARCH,
            _needs(study, 800, minutes, threads=4 if robust else 1),
            approach + suffix,
            **problem | changes | (futures if robust else {}),
            robust=robust,
            nominal_year=None if robust else study.nominal_year,
            stream=plan.stream("search", approach + suffix),
        )["front"]

    suffixes = ["", *(f"-{seed}" for seed in range(2, study.search.seeds + 1))]
    seeds = {name: [search(name, suffix) for suffix in suffixes] for name in APPROACHES}
    # A whole front has few designs just under the cap, and those are the ones that are wanted.
    capped = {}
    if study.co2_cap_kt:
        smaller = budget.model_copy(update={"population": max(budget.population // 4, 4)})
        changes = {"goals": goals.under(study.co2_cap_kt), "budget": smaller}
        capped = {name: search(name, "-capped", **changes) for name in APPROACHES}
    count = _fold_count(study, island["profiles"])
    folds = [
        plan.add(
            FOLD,
            _needs(study, 800, minutes, threads=4),
            str(number + 1),
            **problem | futures,
            advice=Advice(recommend=study.recommend, co2_cap_kt=study.co2_cap_kt),
            polish=study.search.polish,
            fold=(number, count),
            stream=plan.stream("validation", str(number)),
        )["fold"]
        for number in range(count)
    ]
    return {"searches": seeds, "capped": capped}, folds


def _fold_count(study: PortfolioSettings, profiles: Output) -> int:
    """No more than there can be years, and none for a single year."""
    years = 0.0
    for ingest in profiles.job.upstream:
        if years < study.validation.folds:
            years = max(years, most_years(ingest))
    return int(min(study.validation.folds, years)) if years > 1 else 0


KIND = Kind(
    PortfolioSettings,
    add_jobs,
    {
        "chosen": "The recommended designs: promised, and delivered in the worst year",
        "validation": "Promises missed in years that a search never saw",
        "price_of_robustness": "The price of robustness, in the mean of those years",
        "savings": "Each design against carrying on as today",
        "co2_steps": "The cost of each step to less CO2",
        "alternatives": "Designs that cost little more",
        "regret": "Regret across the futures",
        "generators": "The sets, in the mean year",
        "stores": "The stores, in the mean year",
        "frequency": "The frequency after a trip",
        "backcast": "Thermal output, measured and simulated",
        "fit": "The calibrated settings",
        "other_years": "The years that were not fitted",
        "sectors": "Fuel and CO2 by sector, in the mean year",
        "costs": "Annual costs, in the mean year",
        "risk": "Risk over resampled weather years",
    },
    headline=r"robust\.(worst_(co2_kt|mismatch_mw)|battery_mwh)|simulated\.(co2_kt|\w+_percent)"
    r"|held_out\.\w+_percent",
    layout=Layout(
        lead="months.png worst_week.png backcast.png",
        money="savings.csv life.png costs.csv",
        alternatives="front.png co2_steps.png co2_steps.csv alternatives.png alternatives.csv "
        "chosen.csv mix.png trade_off.png",
        operation="worst_week.png days.png use.png generators.csv stores.csv frequency.png "
        "frequency.csv sectors.csv",
        risk="years.png risk.png risk.csv tornado.png regret.png regret.csv",
        checks="validation.png validation.csv price_of_robustness.csv backcast.csv fit.csv "
        "other_years.csv",
        method="convergence.png profiles.png converters.png waves.png fit.png",
    ),
)
