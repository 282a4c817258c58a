"""The jobs of an `overplanting` study."""

from skerry.components.earnings import stages_of
from skerry.economics.currency import Currency
from skerry.economics.plan import add_cash_flow_figure, with_costs
from skerry.errors import ConfigError
from skerry.jobs.graph import Needs, Step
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
from skerry.studies.overplanting.selling import Selling
from skerry.studies.overplanting.settings import ForecastWind, OverplantingSettings

_HERE = "skerry.studies.overplanting"
SERIES = Step(
    "overplanting_series",
    f"{_HERE}.series:collect_series",
    {"series": "{study}/series.nc"},
    data_files=(FORMULAS,),
    stage="scenarios",
)
OPERATION = Step(
    "overplanting_operation",
    f"{_HERE}.operation:operate",
    {"operation": "{study}/operation.nc", "cable": "{study}/stages/sections.csv"},
)
EARNINGS = Step(
    "overplanting_earnings",
    f"{_HERE}.earnings:search_rates",
    {"earnings": "{study}/stages/earnings.csv"},
    stage="optimisation",
)
REPLAY = Step(
    "overplanting_replay",
    f"{_HERE}.replay:replay_sizes",
    {"replays": "{study}/stages/replays.csv", "days": "{study}/stages/days.nc"},
    stage="monte_carlo",
)
_SHOWN = {
    "best": "The best rate under each limit and strategy",
    "revenue_by_rate": "Revenue at each rate, in % of P50 without overplanting",
    "revenue": "Revenue, curtailment and the hottest conductor",
    "sections": "Each section's rating, losses, thermal resistances and computed ladder",
    "risk": "Risk at the best rates, over price years and soils",
}
_TABLES = (*_SHOWN, "commitments", "value", "sensitivity", "samples")
RESULTS = Step(
    "overplanting_results",
    f"{_HERE}.results:gather_results",
    tables(*_TABLES, *SHARED_TABLES) | TIMELINE,
)
FIGURES = Step(
    "overplanting_figures",
    f"{_HERE}.figures:draw_figures",
    figures(
        *("value", "sensitivity", "revenue", "energy", "strategies"),
        *("temperature", "risk", "forecast", "prices"),
    ),
)

_YEARS_ALLOWED_FOR = 10
"""The length of a file's record is not known while planning."""


def _refuse_a_route_that_carries_nothing(name: str, study: OverplantingSettings) -> None:
    from skerry.devices.cable.route import RatedRoute

    for factor in sorted({1, max(1, *study.risk.soil_factors)}):
        try:
            RatedRoute(study, factor)
        except ConfigError as error:
            soil = f" (In the soil of risk.soil_factors {factor:g}.)" * (factor > 1)
            raise ConfigError(f"studies.{name}.{error}{soil}") from None


def add_jobs(plan: StudyPlan, study: OverplantingSettings) -> Outcome:
    _refuse_a_route_that_carries_nothing(plan.name, study)
    market, preload, risk = study.market, study.preload, study.risk
    years = _YEARS_ALLOWED_FOR * 15 / market.real_time_step_minutes
    sections, rates = len(study.sections), len(study.rates)
    heated = (years + preload.years) * sections
    stored_mb = 1.2 * years * rates * (1 + sections)
    price_years = len(risk.price_years or range(_YEARS_ALLOWED_FOR))
    prices_mb = 4 * years * price_years

    series = plan.add(
        SERIES,
        Needs(450 + prices_mb),
        inputs=plan.inputs(study.wind, preload, market),
        wind=ForecastWind.taken_from(study.wind),
        currency=Currency.taken_from(study.economics),
        preload=preload,
        market=market,
        price_years=risk.price_years,
        past_days=study.trader.window_days + 1,
        stream=plan.stream("forecast"),
    )["series"]
    farm = {
        "series": series,
        "operation": study.operation,
        "preload_rate": preload.rate,
        "rates": study.rates,
    }
    needs = Needs(500 + prices_mb + stored_mb + 15 * heated, 5 + heated * rates / 1000)
    contract = study.paying_contract
    stops_by = contract if study.negative_prices == "stop" else None
    operation = plan.add(OPERATION, needs, **farm, contract=stops_by)
    farm["selling"] = Selling(
        contract=contract,
        contract_ends=len(stages_of(contract, study.economics)) > 1,
        turbine_mw=study.turbine_mw * study.whole_turbines,
    )
    needs = Needs(450 + prices_mb + 5 * heated, 5 + heated / 4)
    earnings = plan.add(EARNINGS, needs, **farm, quantiles=study.quantiles, trader=study.trader)
    judged = {
        "earnings": earnings["earnings"],
        "costs": with_costs(plan, study.farm_costs, study.economics, "farm"),
        "soil_factors": risk.soil_factors,
    }
    cases = (len(risk.soil_factors) + 1) * (rates + 3) * price_years
    needs = Needs(needs.memory_mb + prices_mb, 5 + heated * cases / 500)
    replay = plan.add(REPLAY, needs, **farm, **judged, trader=study.trader)

    stored = {"series": series, "operation": operation["operation"]}
    needs = Needs(400 + prices_mb + stored_mb)
    results = plan.add(
        RESULTS,
        needs,
        **stored,
        **judged,
        sections=operation["cable"],
        replays=replay["replays"],
        days=replay["days"],
        odds=plan.stream("odds"),
        assumed=plan.assumptions,
    )
    currency = study.economics.currency
    charts = plan.add(FIGURES, needs, **stored, results=plan.own_tables(results), currency=currency)
    return Outcome(results, charts, extras=[add_cash_flow_figure(plan, results)], currency=currency)


KIND = Kind(
    OverplantingSettings,
    add_jobs,
    _SHOWN,
    headline=r"(static|dynamic)\.trader\.(best_rate|npv_million)",
    layout=Layout(
        lead="value.png",
        money="best.csv revenue.png",
        alternatives="strategies.png revenue_by_rate.csv",
        operation="temperature.png energy.png revenue.csv",
        risk="sensitivity.png risk.png risk.csv",
        method="forecast.png prices.png sections.csv",
    ),
)
