"""The jobs of a `bidding` study: for each design its days, its forecasts and its run."""

from collections.abc import Mapping
from typing import Any

from skerry.artifacts.files import slug
from skerry.components.earnings import stages_of
from skerry.components.sites import Sites
from skerry.economics.plan import add_cash_flow_figure, with_costs
from skerry.economics.settings import Economics
from skerry.errors import ConfigError, suggest
from skerry.jobs.graph import Needs, Output, Step
from skerry.jobs.study import TIMELINE, Kind, Layout, Outcome, StudyPlan, figures, tables
from skerry.readers.devices.turbine_library import FORMULAS
from skerry.settings import overridden, validate
from skerry.studies.bidding.rules import BiddingRules, Forecasting
from skerry.studies.bidding.settings import BiddingSettings, DesignSource

_HERE = "skerry.studies.bidding"
PLANT = Step(
    "bidding_plant",
    f"{_HERE}.own_system:describe_plant",
    {"design": "{study}/plants/{part}.nc"},
    stage="scenarios",
)
DAYS = Step(
    "bidding_days",
    "skerry.components.market_days:collect_site_days",
    {"days": "{study}/days/{part}.nc"},
    data_files=(FORMULAS,),
    stage="scenarios",
)
FORECASTS = Step(
    "bidding_forecasts",
    f"{_HERE}.forecasts:forecast_days",
    {"forecasts": "{study}/outlooks/{part}.nc"},
    stage="scenarios",
)
RUN = Step(
    "bidding_run",
    f"{_HERE}.trading:run_design",
    {"run": "{study}/runs/{part}.nc"},
    needs=("highspy",),
)
_SHOWN = {
    "revenue": "Revenue under each strategy, against the design's promise",
    "forecasts": "The price forecast against yesterday's prices",
    "energy": "Where the wind's energy went",
    "risk": "Risk over the days traded",
}
RESULTS = Step(
    "bidding_results",
    f"{_HERE}.results:gather_results",
    tables(*_SHOWN, "daily", "economics", "cash_flow", "wind_losses") | TIMELINE,
)
FIGURES = Step(
    "bidding_figures",
    f"{_HERE}.figures:draw_figures",
    figures("revenue", "bids", "dispatch", "forecast_errors"),
)


def add_jobs(plan: StudyPlan, study: BiddingSettings) -> Outcome:
    in_focus = study.focus.design or next(iter(study.designs))
    runs, sizes, economics, terms = [], [], {}, {}
    for name, source in study.designs.items():
        sites, design = _design_of(plan, study, name, source)
        economics[name], terms[name] = sites.economics, study.terms_for(sites)
        if name == in_focus and (at := study.focus.landing) and at not in sites.landings:
            raise ConfigError(
                f"studies.{plan.name}.focus.landing cannot be {at!r}. {suggest(at, sites.landings)}"
            )
        sizes.append(_size(study, sites))
        runs.append(_add_run(plan, study, name, sites, design))
    given = {"runs": runs, "focus": list(study.designs).index(in_focus)}
    needs = Needs(600 + 100 * sum(sizes), 5 + sum(sizes) / 5)
    currency = _one_currency(plan, economics, study.economics)
    results = plan.add(
        RESULTS,
        needs,
        **given,
        economics=economics,
        terms=terms,
        odds=plan.stream("odds"),
        assumed=plan.assumptions,
    )
    charts = plan.add(
        FIGURES, needs, **given, shown=study.focus, summary=results["summary"], currency=currency
    )
    has_costs = any(not one.plant or one.plant.has_costs for one in study.designs.values())
    extras = [add_cash_flow_figure(plan, results)] if has_costs else []
    return Outcome(results, charts, extras=extras, currency=currency)


def _one_currency(plan: StudyPlan, economics: dict[str, Economics], own: Economics | None) -> str:
    currency = (own or next(iter(economics.values()))).currency
    for name, one in economics.items():
        if one.currency != currency:
            raise ConfigError(
                f"studies.{plan.name}.designs.{name} counts in {one.currency}, and the study in "
                f"{currency}. Give them the same economics.currency."
            )
    return currency


def _design_of(
    plan: StudyPlan, study: BiddingSettings, name: str, source: DesignSource
) -> tuple[Sites, Output]:
    if own := source.plant:
        prefix = f"designs.{name}.plant."
        plant = (
            with_costs(plan, own, own.economics, slug(name), {}, prefix) if own.has_costs else own
        )
        return own, plan.add(PLANT, Needs(), slug(name), plant=plant)["design"]
    key = f"studies.{plan.name}.designs.{name}"
    outcome = plan.study(str(source.study), f"{key}.study")
    offered = outcome.designs
    if not offered:
        raise ConfigError(
            f"{key}.study names {source.study}, which offers no design. "
            "Name a codesign or topology study without a sweep."
        )
    case = source.case or next(iter(offered))
    if case not in offered:
        raise ConfigError(f"{key}.case cannot be {case!r}. {suggest(case, offered)}")
    given, design = offered[case](plan, slug(name))
    sites = validate(Sites, overridden(given, source.changes), f"{key}.changes")
    _inherit(plan.assumptions, outcome.assumptions, str(source.study))
    designed_in = validate(Economics, given.get("economics", {})).currency
    if study.economics:
        exchange = sites.economics.exchange | study.economics.exchange
        sites = sites.model_copy(
            update={"economics": study.economics.model_copy(update={"exchange": exchange})}
        )
    if sites.economics.currency != designed_in:
        raise ConfigError(
            f"{key} was designed in {designed_in}, and cannot run in {sites.economics.currency}. "
            "Give both studies the same economics.currency."
        )
    for kind in ("farms", "landings"):
        for site, now in getattr(sites, kind).items():
            before = given[kind].get(site)
            if before is None:
                hint = suggest(site, given[kind])
                raise ConfigError(f"{key}.changes.{kind} cannot name {site!r}. {hint}")
            for size in ("rating_mw", "limit_mw"):
                if getattr(now, size, None) != before.get(size):
                    raise ConfigError(f"{key}.changes cannot change the {size} of {site}.")
    return sites, design


def _inherit(own: dict[str, list[Any]], theirs: Mapping[str, list[Any]], study: str) -> None:
    """What a design's study assumed shapes this one's answer too."""
    own["rows"] += [[f"studies.{study}.{setting}", *rest] for setting, *rest in theirs["rows"]]
    own["warnings"] += [f"In {study}: {warning}" for warning in theirs["warnings"]]
    own["filled"] += theirs["filled"]


def _size(study: BiddingSettings, sites: Sites) -> float:
    """One for a year of ten sites by the quarter-hour.

    The data's length is not known yet. Without dates, it is taken as three years.
    """
    years = 1.0 if sites.data_year else 3.0
    if study.first_day and study.last_day:
        years = ((study.last_day - study.first_day).days + 1) / 365
    count = len(sites.farms) + len(sites.landings)
    return years * count / 10 * 15 / sites.market.real_time_step_minutes


def _add_run(
    plan: StudyPlan, study: BiddingSettings, name: str, sites: Sites, design: Output
) -> dict[str, Any]:
    series, size, part = sites.series(), _size(study, sites), slug(name)
    days = plan.add(
        DAYS,
        Needs(800 + 200 * size),
        part,
        inputs=plan.inputs(series),
        series=series,
        wind_by="interval",
    )["days"]
    needs, settings = Needs(600 + 50 * size, 5 + size), Forecasting.taken_from(study)
    forecasts = plan.add(FORECASTS, needs, part, days=days, settings=settings)["forecasts"]
    given = {"design": design, "days": days, "forecasts": forecasts}
    terms, plans = study.terms_for(sites), 24 / study.replan_hours * (study.dispatch != "rule")
    run = plan.add(
        RUN,
        Needs(500 + 300 * size, 5 + 3 * size * (1 + plans + (study.wind_scenarios / 5) ** 1.5)),
        part,
        **given,
        rules=BiddingRules.taken_from(study),
        gate_closure_hour=study.gate_closure_hour,
        solver=study.solver,
        contract=terms.contract,
        contract_ends=len(stages_of(terms.contract, sites.economics)) > 1,
        grid_limit_mw=terms.grid_limit_mw,
    )["run"]
    return {"name": name, **given, "run": run}


KIND = Kind(
    BiddingSettings,
    add_jobs,
    _SHOWN,
    headline=r".*\.forecast\.(revenue_million|gain_percent)",
    layout=Layout(
        lead="revenue.png",
        money="revenue.csv",
        operation="bids.png dispatch.png energy.csv",
        risk="risk.csv",
        method="forecast_errors.png forecasts.csv",
    ),
)
