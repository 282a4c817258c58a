"""A curtailed cable by sums of exponentials, against direct superposition."""

from functools import partial

import direct_superposition as direct
import numpy as np
from demo import arguments_of
from measure import Benchmark, Work

from skerry.devices.cable.route import RatedRoute, Stepper
from skerry.devices.cable.settings import CableLadder, CableRoute, ThreeCoreCable
from skerry.studies.overplanting.plan import OPERATION

STEP_S, FARM_MW, LIMIT_C = 900, 680, 90
LADDER = CableLadder(ta_k_m_w=direct.TA, tb_k_m_w=direct.TB, qa_j_m_k=direct.QA, qb_j_m_k=direct.QB)


def _wanted_mw(years: int) -> np.ndarray:
    """The demo's year of wind, on a farm of twice the cable's rating."""
    return FARM_MW * np.tile(arguments_of(OPERATION, {})["series"]["available"], years)


def ours(years: int, size: int) -> Work:
    """The rating and the fit of the exponentials are timed too."""
    wanted_mw = _wanted_mw(years * size)
    times = np.datetime64("2001-01-01", "s") + STEP_S * np.arange(len(wanted_mw))
    route = CableRoute(cable=ThreeCoreCable(conventions="simplified", ladder=LADDER))

    def work() -> np.ndarray:
        link = RatedRoute(route)
        stepper = Stepper(link, STEP_S)
        return stepper.carry(stepper.cold(), wanted_mw, link.unloaded_c(times), LIMIT_C)[1]

    work()  # Compiles it.
    return work


def theirs(years: int, size: int) -> Work:
    wanted_mw = _wanted_mw(years * size)
    return lambda: direct.curtail(wanted_mw, STEP_S, LIMIT_C)[1]


BENCHMARKS = [
    Benchmark(
        "overplanting",
        what,
        "direct superposition in NumPy",
        partial(ours, years),
        partial(theirs, years),
        tolerance=0.05 / LIMIT_C,
        target=50,
        grows="years",
    )
    for what, years in (("a curtailed year of 15-minute steps", 1), ("three such years", 3))
]
