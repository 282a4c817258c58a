"""The averaged plant against SciPy, and the switched converter against ngspice.

Run alone, it shows that the step and the tolerance are equally accurate, and times each solver.
"""

import shutil
import time
from functools import partial

import numpy as np
from boost_in_ngspice import in_ngspice, of_windows
from measure import Benchmark, Work
from numba import njit
from plant_in_scipy import by_fixed_steps, in_scipy, rates_of

from skerry.devices.converters import averaged_plant as e
from skerry.devices.converters.boost import BoostSwitching
from skerry.devices.converters.pv_array import PvArray
from skerry.jobs.streams import Stream
from skerry.studies.microgrid.converter import boost_of, halves
from skerry.studies.microgrid.converter import by_fixed_steps as switched
from skerry.studies.microgrid.settings import Components, Stepping, SunProfile, Weather
from skerry.studies.microgrid.simulation import Simulation
from skerry.studies.microgrid.start import scales
from skerry.studies.microgrid.weather import ticks_of

SECONDS, COMPARED_S, STEP_US, TOLERANCE = 100, 5, 125, 1e-4
COMPARED = [e.BUS, e.SPEED, e.CHARGE, e.STACK_A]


def simulation(seconds: float, step_us: float = STEP_US, tolerance: float = 1e-6) -> Simulation:
    sun = SunProfile(random_every_s=2, random_w_m2=(500, 1500))
    stepping, stream = Stepping(step_us=step_us), Stream(seed=1, name="benchmark")
    ticks = ticks_of(Weather(duration_s=seconds, sun=sun), stepping, {}, stream)
    return Simulation(Components(), ticks, stepping, tolerance)


def plant(size: int) -> Work:
    (start := simulation(COMPARED_S)).run()

    def work() -> np.ndarray:
        simulation(SECONDS * size).run()
        return start.state[COMPARED]

    return work


def plant_in_scipy(is_compiled: bool, _: int) -> Work:
    one = simulation(COMPARED_S)
    rates = njit(rates_of(one.plant)) if is_compiled else rates_of(one.plant)
    rates(0.0, one.state, one.held)
    return lambda: in_scipy(one, rates, "odeint", TOLERANCE)[-1, COMPARED]


def converter(in_spice: bool, size: int) -> Work:
    boost, first = boost_of(PvArray(strings=47), 800, BoostSwitching(duration_s=0.5 * size))
    if in_spice:
        return lambda: in_ngspice(boost, first, halves(boost)[1][0], 0.25 * size)
    switched(boost, "ideal", first.copy())
    return lambda: of_windows(np.array_split(switched(boost, "ideal", first.copy())[0], 2)[1])


BENCHMARKS = [
    Benchmark(
        "microgrid",
        f"{SECONDS} s of the averaged plant",
        f"SciPy's LSODA on the same equations, {form}",
        plant,
        partial(plant_in_scipy, is_compiled),
        share=COMPARED_S / SECONDS,
        tolerance=TOLERANCE,
        target=30,
        grows="seconds",
    )
    for is_compiled, form in ((False, "in Python"), (True, "compiled by numba"))
]
if shutil.which("ngspice"):
    runs = partial(converter, False), partial(converter, True)
    what = "0.5 s of the switched converter"
    BENCHMARKS.append(
        Benchmark("microgrid", what, "ngspice", *runs, tolerance=0.01, target=10, grows="seconds")
    )

if __name__ == "__main__":
    one = simulation(COMPARED_S)
    exact, scale = by_fixed_steps(simulation(COMPARED_S, 2, 1e-10)), scales(one.plant)[0]
    print(f"fixed steps: error {np.abs((by_fixed_steps(one) - exact) / scale).max():.1e}")
    for method in ("odeint", "LSODA", "Radau", "BDF"):
        started = time.process_time()
        error = np.abs(
            (in_scipy(one, rates_of(one.plant), method, TOLERANCE) - exact) / scale
        ).max()
        print(f"{method}: error {error:.1e} in {time.process_time() - started:.2f} s")
