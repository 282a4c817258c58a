"""The jobs of a `microgrid` study."""

from functools import cache
from typing import Any

from skerry.jobs.graph import Needs, Step
from skerry.jobs.study import TIMELINE, Kind, Layout, Outcome, StudyPlan, figures, tables
from skerry.studies.microgrid.settings import Components, Criteria, MicrogridSettings, Weather

_HERE = "skerry.studies.microgrid"
CASE = Step(
    "microgrid_case",
    f"{_HERE}.cases:run_case",
    {"run": "{study}/runs/{part}.nc", "detail": "{study}/details/{part}.nc"},
    needs=("numba",),
)
SEEDS = Step(
    "microgrid_seeds",
    f"{_HERE}.cases:run_seeds",
    {"seeds": "{study}/shards/{part}.csv"},
    stage="monte_carlo",
)
TURBINE = Step(
    "microgrid_turbine", f"{_HERE}.cases:bench_turbine", {"run": "{study}/benches/turbine.nc"}
)
ARRAY = Step("microgrid_array", f"{_HERE}.cases:bench_array", {"run": "{study}/benches/array.nc"})
CELL = Step("microgrid_cell", f"{_HERE}.cases:bench_cell", {"run": "{study}/benches/cell.nc"})
CONVERTER = Step(
    "microgrid_converter",
    f"{_HERE}.converter:compare_levels",
    {name: f"{{study}}/benches/{name}.csv" for name in ("levels", "solvers")}
    | {"waves": "{study}/benches/converter.nc"},
)
_SHOWN = {
    "cases": "The plant with and without its battery",
    "risk": "Risk over the seeds",
    "converter": "The PV converter at three levels: mean powers in W",
    "solvers": "Two of those levels by two solvers. Times are this machine's.",
}
RESULTS = Step(
    "microgrid_results", f"{_HERE}.results:gather_results", tables(*_SHOWN, "seeds") | TIMELINE
)
_DRAWN = {
    "plant": ("bus", "powers", "excursion", "gases", "seeds", "cell"),
    "battery": ("charge", "without_battery"),
    "turbine": ("turbine_power", "turbine_tracking"),
    "array": ("pv", "converter"),
}


@cache
def _figures_step(parts: tuple[str, ...]) -> Step:
    """A rule's outputs are fixed, so each set of figures has a rule of its own."""
    name = "_".join(["microgrid", *(parts if len(parts) < len(_DRAWN) else ()), "figures"])
    drawn = figures(*(figure for part in parts for figure in _DRAWN[part]))
    return Step(name, f"{_HERE}.figures:draw_figures", drawn)


def add_jobs(plan: StudyPlan, study: MicrogridSettings) -> Outcome:
    solver, parts, weather = study.solver, Components.taken_from(study), Weather.taken_from(study)

    def run(step: Step, part: str, weather: Weather, runs: int = 1, **more: Any) -> Any:
        ticks = solver.ticks(weather.duration_s)
        needs = Needs(800 + ticks / 5000, 5 + runs * ticks * solver.steps_a_tick / 3e7)
        given = {"inputs": plan.inputs(weather), "weather": weather, "solver": solver}
        return plan.add(step, needs, part, **given, **more, stream=plan.stream("weather"))

    bare = {name: value for name, value in study.without_battery if value is not None}
    cases = {"with_battery": (parts, weather)} if study.battery else {}
    cases["without_battery"] = (
        parts.model_copy(update={"battery": None}),
        weather.model_copy(update=bare if study.battery else {}),
    )
    runs = {name: run(CASE, name, its, parts=one) for name, (one, its) in cases.items()}
    shards = [
        run(SEEDS, str(number), weather, last - first, parts=parts, samples=(first, last))["seeds"]
        for number, (first, last) in enumerate(study.seeds.ranges())
    ]

    given, stack = study.benches, study.electrolyser
    cell = {"stack": stack, "voltage_v": given.cell_voltage_v, "area_m2": given.cell_area_m2}
    benches = {"cell": plan.add(CELL, Needs(), **cell)["run"]}
    if turbine := given.turbine or study.turbine:
        wind = Weather(duration_s=given.wind_duration_s, wind=given.wind)
        benches["turbine"] = run(TURBINE, "", wind, turbine=turbine, bus=study.bus)["run"]
    if pv := given.pv or study.pv:
        sun = Weather(duration_s=given.sun_duration_s, sun=given.sun)
        benches["array"] = run(ARRAY, "", sun, pv=pv, bus=study.bus)["run"]
        needs = Needs(700, 5 + given.switching.duration_s / given.switching.step_us / 30)
        circuit = {"pv": pv, "bus_v": study.bus.voltage_v, "switching": given.switching}
        benches |= plan.add(CONVERTER, needs, **circuit).outputs

    stored = {"runs": {name: job["run"] for name, job in runs.items()}, "benches": benches}
    results = plan.add(
        RESULTS,
        Needs(),
        **stored,
        shards=shards,
        parts=parts,
        criteria=Criteria.taken_from(study),
        assumed=plan.assumptions,
    )
    present = {"plant": True, "battery": study.battery, "turbine": turbine, "array": pv}
    drawn = plan.add(
        _figures_step(tuple(part for part in _DRAWN if present[part])),
        Needs(),
        **stored,
        detail=next(iter(runs.values()))["detail"],
        seeds=results["seeds"],
        parts=parts,
    )
    return Outcome(results, drawn)


KIND = Kind(
    MicrogridSettings,
    add_jobs,
    _SHOWN,
    headline=r"seeds\.(passed_percent|bus_min_v|bus_max_v)",
    verdict="passes",
    layout=Layout(
        lead="bus.png",
        alternatives="cases.csv without_battery.png",
        operation="powers.png charge.png gases.png",
        risk="seeds.png risk.csv excursion.png",
        method="cell.png turbine_power.png turbine_tracking.png pv.png converter.png "
        "converter.csv solvers.csv",
    ),
)
