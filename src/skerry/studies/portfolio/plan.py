"""The jobs of a `portfolio` study."""

from skerry.devices.battery import Battery
from skerry.devices.generators import GENERATORS
from skerry.jobs.graph import Needs, Step
from skerry.jobs.study import Kind, Outcome, StudyPlan, figures, tables
from skerry.readers.turbine_library import FORMULAS
from skerry.studies.portfolio.settings import APPROACHES, PortfolioSettings, Sectors, Weather

_HERE = "skerry.studies.portfolio"
PROFILES = Step(
    "portfolio_profiles",
    f"{_HERE}.profiles:build_profiles",
    {"profiles": "{study}/profiles.nc"},
    data_files=(FORMULAS,),
)
SEARCH = Step(
    "portfolio_search",
    f"{_HERE}.search:search_front",
    {"front": "{study}/searches/{part}.nc"},
    needs=("numba", "pymoo"),
)
REPLAY = Step("portfolio_replay", f"{_HERE}.replay:replay_years", {"replay": "{study}/replay.nc"})
SHARD = Step(
    "portfolio_monte_carlo", f"{_HERE}.replay:replay_samples", {"shard": "{study}/shards/{part}.nc"}
)
RESULTS = Step(
    "portfolio_results",
    f"{_HERE}.results:gather_results",
    {**tables("front", "chosen", "years", "risk"), "samples": "{study}/samples.nc"},
)
FIGURES = Step(
    "portfolio_figures", f"{_HERE}.figures:draw_figures", figures("front", "mix", "years", "risk")
)


def add_jobs(plan: StudyPlan, study: PortfolioSettings) -> Outcome:
    profiles = plan.add(
        PROFILES,
        Needs(1500, 5),
        inputs=plan.inputs(study),
        weather=Weather.taken_from(study),
        generators={
            name: GENERATORS[one.kind].taken_from(one) for name, one in study.technologies.items()
        },
    )
    island = {
        "profiles": profiles["profiles"],
        "sectors": Sectors.taken_from(study),
        "battery": Battery.taken_from(study.battery),
    }
    designs = study.search.population * study.search.generations
    fronts = {
        approach: plan.add(
            SEARCH,
            Needs(800, 5 + designs / 5000, threads=4 if approach == "robust" else 1),
            approach,
            **island,
            bounds=study.bounds,
            max_unserved_percent=study.max_unserved_percent,
            settings=study.search,
            robust=approach == "robust",
            nominal_year=None if approach == "robust" else study.nominal_year,
            stream=plan.stream("search", approach),
        )["front"]
        for approach in APPROACHES
    }
    replay = plan.add(
        REPLAY,
        Needs(800, 5 + study.search.population / 50),
        **island,
        fronts=fronts,
        co2_cap_kt=study.co2_cap_kt,
        compare=study.compare,
    )["replay"]
    shards = [
        plan.add(
            SHARD,
            Needs(800, 5 + (last - first) / 10_000),
            str(number),
            **island,
            replay=replay,
            block_months=study.monte_carlo.block_months,
            samples=(first, last),
            stream=plan.stream("monte_carlo"),
        )["shard"]
        for number, (first, last) in enumerate(study.monte_carlo.ranges())
    ]
    results = plan.add(
        RESULTS, Needs(800), replay=replay, shards=shards, co2_cap_kt=study.co2_cap_kt
    )
    charts = plan.add(
        FIGURES, Needs(800), replay=replay, front=results["front"], samples=results["samples"]
    )
    return Outcome(results, charts)


KIND = Kind(
    PortfolioSettings,
    add_jobs,
    {
        "chosen": "The chosen designs: promised, and delivered in the worst year",
        "risk": "Risk over resampled weather years",
    },
    headline=r"robust\.(worst_(co2_kt|mismatch_mw)|battery_mwh)",
)
