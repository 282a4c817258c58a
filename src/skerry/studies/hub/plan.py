"""The jobs of a `hub` study."""

from functools import cache
from typing import Any

from skerry.components.trial_plan import RIVALS_TITLE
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
from skerry.studies.hub.equipment import Equipment
from skerry.studies.hub.settings import NETWORKS, Errors, HubSettings, HubSite
from skerry.studies.hub.sizing.plan import add_sizing, add_sizing_figures


def _step(name: str, function: str, outputs: dict[str, str], **more: Any) -> Step:
    paths = {key: f"{{study}}/{path}" for key, path in outputs.items()}
    return Step(f"hub_{name}", f"skerry.studies.hub.{function}", paths, **more)


_SOLVER = ("pyomo", "casadi")
SITE = _step(
    "site",
    "site:prepare_site",
    {"network": "network.nc", "series": "series.nc", "days": "chosen_days.nc"},
    data_files=(FORMULAS, *sorted(NETWORKS.glob("*/*.csv"))),
    needs=("py_wake",),
    stage="scenarios",
)
DAYS = _step(
    "days",
    "days:dispatch_days",
    {"dispatch": "dispatch.nc", "variants": "variants.nc"},
    needs=_SOLVER,
)
SAMPLES = _step(
    "samples",
    "many_days:dispatch_samples",
    {"shard": "shards/samples/{part}.nc"},
    stage="monte_carlo",
)
YEAR = _step("year", "many_days:dispatch_year", {"shard": "shards/year/{part}.nc"})
AUDIT = _step("audit", "many_days:audit", {"audit": "shards/audit.csv"})

_SHOWN = {
    "days": "The chosen days",
    "variants": "The day in focus without reactive support, and in the contingency",
    "risk": "Risk with independent errors, each known in advance",
    "risk_beyond": "Risk with correlated errors, and with exports committed in advance",
    "year_estimate": "A year day by day, against its estimate from the seasonal days",
    "audit": "The fast model against the full one",
    "hydrogen_fit": "The hydrogen line against a constant efficiency",
}
_WRITTEN = (*_SHOWN, "samples", "year", "hydrogen_points")
RESULTS = Step(
    "hub_results",
    "skerry.studies.hub.results:gather_results",
    tables(*_WRITTEN, "wind_losses") | TIMELINE,
)
SIZED_RESULTS = Step(
    "hub_sized_results",
    "skerry.studies.hub.results:gather_sized_results",
    tables(*_WRITTEN, "rivals", "plan", *SHARED_TABLES) | TIMELINE,
)
_FIRST_DRAWN = ("trading", "storage")
_LAST_DRAWN = (
    "trading_days",
    "storage_days",
    "contingency",
    "voltages",
    "layout",
    "wind_days",
    "turbines",
)
_USUAL = ("risk", "year", "seasons", "hydrogen")


@cache
def _figures_step(optional: tuple[str, ...]) -> Step:
    """A rule's outputs are fixed, so each set of figures has a rule of its own."""
    parts = () if optional == _USUAL else optional or ("plain",)
    function = "skerry.studies.hub.figures:draw_figures"
    names = figures(*_FIRST_DRAWN, *optional, *_LAST_DRAWN)
    return Step("_".join(["hub", *parts, "figures"]), function, names)


def _size(study: HubSettings) -> float:
    """Of the full model, where 1 is 160 turbines by 24 steps. Tables are read only in a job."""
    layout = study.network.generated
    turbines = sum(layout.plants.values()) if layout else 160 if study.network.shipped else 400
    return turbines / 160 * 60 / study.minutes


def _solve_needs(study: HubSettings, full: int, fast: float = 0) -> Needs:
    """For so many days by the full model and by the sample's, any of which can fall back."""
    size = _size(study)
    seconds = 0.3 * 60 / study.minutes if study.sample_model == "fast" else 4 * size
    return Needs(600 + 700 * size, 5 + (40 * size + 4 * size * full + seconds * fast) / 60)


def add_jobs(plan: StudyPlan, study: HubSettings) -> Outcome:
    given, size = HubSite.taken_from(study), _size(study)
    if study.is_told_its_step:
        given = given.model_copy(update={"step_minutes": study.minutes})
    site = plan.add(
        SITE, Needs(1000 + 200 * size, 5 + size**2), inputs=plan.inputs(given), site=given
    )
    equipment: Equipment | Output = Equipment.taken_from(study)
    evidence: dict[str, Any] = {}
    if study.is_sizing:
        site, evidence = add_sizing(plan, study, site, _solve_needs(study, 0, 3 * 365))
        equipment = site["equipment"]
    problem = {"network": site["network"], "equipment": equipment}
    days = plan.add(
        DAYS,
        _solve_needs(study, 2 + max(len(study.dates), 4)),
        **problem,
        days=site["days"],
        focus_day=str(study.focus_day) if study.focus_day else None,
        contingency_share=study.contingency_share,
    )
    solved: dict[str, Any] = dict(days.outputs)
    risk: dict[str, Any] = {}
    year: dict[str, Any] = {}
    errors = Errors.taken_from(study.risk) if study.risk else Errors()
    drawing = {"errors": errors, "stream": plan.stream("errors")}
    if study.risk:
        risk = {"days": site["days"], "dispatch": days["dispatch"]}
        solved["samples"] = [
            plan.add(
                SAMPLES,
                _solve_needs(study, 0, 6 * (last - first)),
                str(number),
                **problem,
                **risk,
                **drawing,
                model=study.sample_model,
                samples=(first, last),
            )["shard"]
            for number, (first, last) in enumerate(study.risk.ranges())
        ]
        risk["shards"] = solved["samples"]
    if study.whole_year:
        solved["year"] = _add_year(plan, study, site, equipment, "")
        year = {"series": site["series"], "shards": solved["year"]}
        if study.without != "nothing":
            complete = Equipment.taken_from(study).model_copy(update={"without": "nothing"})
            solved["complete_year"] = _add_year(plan, study, site, complete, "complete/")
    if (risk or year) and study.sample_model == "fast":
        needs = _solve_needs(study, 2 * study.audited)
        audit = plan.add(
            AUDIT, needs, **problem, **drawing, count=study.audited, risk=risk, year=year
        )
        solved["audit"] = audit["audit"]
    needs = Needs(600 + 100 * size + (study.risk.samples / 200 if study.risk else 0))
    results = plan.add(
        SIZED_RESULTS if study.is_sizing else RESULTS,
        needs,
        days=site["days"],
        solved=solved,
        inputs=plan.inputs(study.hydrogen_fit),
        equipment=equipment,
        fit=study.hydrogen_fit,
        assumed=plan.assumptions,
        **{"network": site["network"]} | evidence,
    )
    has_electrolyser = study.electrolyser and not study.electrolyser.is_sized
    wanted = (study.risk, study.whole_year, not study.given_days, has_electrolyser)
    charts = plan.add(
        _figures_step(tuple(name for name, on in zip(_USUAL, wanted, strict=True) if on)),
        needs,
        site={key: site[key] for key in SITE.outputs},
        solved=days.outputs,
        results=plan.own_tables(results),
        currency=study.economics.currency,
    )
    extras = add_sizing_figures(plan, results, study.economics.currency) if evidence else []
    question = "What does this energy island earn, and what is at risk?" * (not study.is_sizing)
    currency = study.economics.currency
    return Outcome(results, charts, extras=extras, currency=currency, question=question)


def _add_year(
    plan: StudyPlan, study: HubSettings, site: Job, equipment: Equipment | Output, folder: str
) -> list[Output]:
    assert study.whole_year is not None
    every, shards = study.whole_year.every_days, study.whole_year.shards
    return [
        plan.add(
            YEAR,
            _solve_needs(study, 0, 3 * 365 / every / shards),
            f"{folder}{number}",
            network=site["network"],
            series=site["series"],
            equipment=equipment,
            model=study.sample_model,
            every_days=every,
            shard=(number, shards),
        )["shard"]
        for number in range(shards)
    ]


KIND = Kind(
    HubSettings,
    add_jobs,
    {"rivals": RIVALS_TITLE, **_SHOWN},
    headline=r"design\.(npv_million|hydrogen_cost_per_kg|.*_mw)|"
    r"year\.(value|net)_million|(?!no_reactive|contingency)[^.]+\.revenue_million",
    layout=Layout(
        lead="cash_flow.png trading.png",
        money="year.png days.csv",
        operation="energy.png trading.png storage.png trading_days.png storage_days.png layout.png",
        risk="risk.png risk.csv risk_beyond.csv contingency.png variants.csv",
        checks="voltages.png audit.csv year_estimate.csv",
        method="seasons.png wind_days.png turbines.png hydrogen.png hydrogen_fit.csv",
    ),
)
