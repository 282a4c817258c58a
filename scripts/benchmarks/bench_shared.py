"""A sweep of a farm's finances against SAM, and a layout's wakes against py-wake hour by hour."""

import numpy as np
from measure import Benchmark, Work
from single_owner import sams_farm, skerrys_farm

from skerry.components.net_wind import Turbines
from skerry.components.wind_farm import WindPower
from skerry.economics.settings import Economics

APPRAISALS, IN_SAM = 200, 20
HOURS, HOURS_IN_PY_WAKE = 10 * 8760, 8760
TERMS = {
    "years": 25,
    "depreciation_years": 10,
    "credit_share": 0.1,
    "inflation": 0.025,
    "debt": {"share": 0.5, "interest_rate": 0.06, "years": 15},
}
FARM = WindPower(
    speed="wind",
    turbine="IEA_Reference_15MW_240",
    hub_height_m=150,
    rotor_diameter_m=240,
    layout={"rows": 8, "columns": 8, "spacing_m": 1680},
)


def _terms(count: int) -> list[Economics]:
    tax_rates = np.random.default_rng(0).uniform(0.1, 0.35, count)
    return [Economics(tax_rate=rate, **TERMS) for rate in tax_rates]


def our_appraisals(size: int) -> Work:
    terms = _terms(size * APPRAISALS)
    return lambda: [1e6 * skerrys_farm(one).figures["npv_million"] for one in terms]


def sams_appraisals(size: int) -> Work:
    terms = _terms(size * IN_SAM)
    return lambda: [sams_farm(one)["project_return_aftertax_npv"] for one in terms]


def _wind(hours: int) -> tuple[np.ndarray, np.ndarray]:
    """Synthetic speeds and directions. A shorter record is the start of a longer one."""
    speeds, directions = np.random.default_rng(1), np.random.default_rng(2)
    return 11 * speeds.weibull(2.2, hours), directions.normal(240, 80, hours) % 360


def binned_wakes(size: int) -> Work:
    turbines, wind = Turbines(FARM, {}), _wind(size * HOURS)
    return lambda: turbines.in_layout(*wind)[:HOURS_IN_PY_WAKE].mean()


def hourly_wakes(size: int) -> Work:
    turbines, wind = Turbines(FARM, {}), _wind(size * HOURS_IN_PY_WAKE)
    positions = np.array(FARM.layout.positions)
    return lambda: turbines.gross(turbines.waked_speeds(*wind, positions)).mean()


BENCHMARKS = [
    Benchmark(
        "shared",
        f"{APPRAISALS} appraisals with tax and debt",
        "SAM",
        our_appraisals,
        sams_appraisals,
        share=IN_SAM / APPRAISALS,
        tolerance=1e-5,
        grows="appraisals",
    ),
    Benchmark(
        "shared",
        "ten years of 64 turbines' wakes",
        "py-wake for each hour",
        binned_wakes,
        hourly_wakes,
        share=HOURS_IN_PY_WAKE / HOURS,
        tolerance=1e-3,
        grows="years",
    ),
]
