"""Choosing a farm's design: the tree proposes, and the real days decide."""

from collections.abc import Iterator
from functools import cache

import numpy as np
import xarray as xr

from skerry.components.earnings import Delivery, earnings_of, in_each_stage
from skerry.components.market import Prices
from skerry.components.trials import JUDGED, REAL, TREE, Rival, Trials, evidence_of
from skerry.solve.program import Program, joined
from skerry.solve.refinement import refined
from skerry.solve.settings import ModelSolver
from skerry.studies.codesign.design import design_farm, optimise
from skerry.studies.codesign.model import THOUSAND, bid_and_landed_mw
from skerry.studies.codesign.project import FarmProject
from skerry.studies.codesign.real_days import RealDays
from skerry.studies.codesign.system import RESERVES, Scenarios, Sizes, System, scenarios_of

PARTS = {"battery": "MW", "battery energy": "MWh", "cable": "MW"}
"""In the order of `Sizes`."""
_FIRST_STEP = 0.25
"""Of a battery's largest size. It is also the battery that is tried where the tree builds none."""
_SMALLEST = 0.02
"""A rival with less than this of the largest battery is as good as the one with none."""
_FIRST_CABLE_STEP = 0.05


def choose_design(
    tree: xr.Dataset,
    project: FarmProject,
    solver: ModelSolver,
    days: xr.Dataset | None = None,
    judged: xr.Dataset | None = None,
    chosen_on: str = "real_days",
) -> dict[str, xr.Dataset]:
    """The chosen `design`, as it runs on the tree, and the `trials` of it and of its rivals."""
    system = System(project)
    scenarios, first = scenarios_of(tree, system), design_farm(tree, project, solver)
    proposed = _tidied(system, Sizes.of(first))
    least_mw, _ = system.battery_range_mw(scenarios.available_mw.max())
    bare = system.with_battery(proposed, 0)
    can_be_bare = system.joint_gain <= system.most_wind_gain
    least = bare if can_be_bare else system.with_battery(proposed, least_mw)

    allowed = {proposed: "the tree's best"}
    real = None if days is None else RealDays(system, least, tree, days, solver)
    if real and chosen_on == "real_days":
        allowed = dict(_proposals(system, proposed, least_mw))
        resized = _refined(system, allowed, least_mw, real, solver)
        for sizes, (before, name) in zip(resized, [*allowed.items()], strict=True):
            # The refinement counts ageing roughly, so a small step can be a step back.
            if _npv(system, real, sizes) > _npv(system, real, before):
                allowed.setdefault(sizes, f"{name}, resized")
    named = allowed | ({bare: "without a battery"} if can_be_bare and bare not in allowed else {})
    rivals = [
        Rival(name, np.array(sizes), system.venture(sizes), sizes in allowed)
        for sizes, name in named.items()
    ]
    essential = ["cable"] if can_be_bare else list(PARTS)
    aversion = project.cvar.weight, project.cvar.tail
    labels = "" if judged is None else judged.attrs["data_labels"]
    trials = Trials(PARTS, rivals, *evidence_of(tree, days, judged), essential, aversion, labels)

    @cache
    def on_the_tree(sizes: Sizes) -> xr.Dataset:
        if sizes == proposed:
            return first
        # Once the sizes are fixed, GLPK's presolver drops limits that are nearly redundant.
        own = ModelSolver(time_limit_minutes=solver.time_limit_minutes, max_gap=solver.max_gap)
        return optimise(system.built(sizes), scenarios, own)

    if real:
        trials.run(REAL, rivals, lambda one: real.tried(Sizes(*one.sizes)).earnings)
    compared = trials.compared()
    trials.run(
        TREE, compared, lambda one: _earned(system, scenarios, on_the_tree(Sizes(*one.sizes)))
    )
    if judged is not None:
        other = RealDays(system, least, tree, judged, solver)
        trials.run(JUDGED, compared, lambda one: other.tried(Sizes(*one.sizes)).earnings)
    chosen, stored = Sizes(*trials.chosen.sizes), trials.stored()
    if real:
        operated = real.tried(chosen).operated
        stored = operated.added_to(stored, trials.dates[REAL], ["shore"], project.economics.code)
    return {"design": on_the_tree(chosen), "trials": stored}


def trials_without_duty(
    tree: xr.Dataset,
    project: FarmProject,
    solver: ModelSolver,
    days: xr.Dataset | None = None,
    chosen_on: str = "real_days",
) -> xr.Dataset:
    """The same choice for a farm that need hold no reserve."""
    free = project.reserve.model_copy(update={"required": False})
    project = project.model_copy(update={"reserve": free})
    return choose_design(tree, project, solver, days, chosen_on=chosen_on)["trials"]


def _npv(system: System, real: RealDays, sizes: Sizes) -> float:
    return system.venture(sizes).npv(real.tried(sizes).earnings.mean(axis=2))


def _tidied(system: System, sizes: Sizes) -> Sizes:
    """Without the solver's rounding, so that no battery is none and equal designs are equal."""
    sizes = Sizes(*map(float, sizes))
    return system.with_battery(sizes, sizes.battery_mw * (sizes.battery_mw > system.tolerance_mw))


def _proposals(system: System, proposed: Sizes, least_mw: float) -> Iterator[tuple[Sizes, str]]:
    yield proposed, "the tree's best"
    if least_mw or not system.battery_mw[1]:
        return
    if proposed.battery_mw:
        yield system.with_battery(proposed, 0), "without a battery"
    else:
        yield system.with_battery(proposed, _FIRST_STEP * system.battery_mw[1]), "with a battery"


def _refined(
    system: System,
    proposals: dict[Sizes, str],
    least_mw: float,
    real: RealDays,
    solver: ModelSolver,
) -> list[Sizes]:
    program, (shortest, longest) = Program(), system.battery.duration_hours
    power = program.variable("battery_mw", (), least_mw, system.battery_mw[1])
    energy = program.variable("battery_mwh", (), *system.battery_mwh)
    cable = program.variable("cable_mw", (), *system.cable_mw)
    has_battery = program.integer("has_battery", 1)
    program.add("battery.built", power <= system.battery_mw[1] * has_battery)
    proposed_mw = [one.battery_mw for one in proposals if one.battery_mw]
    smallest_mw = min([_SMALLEST * system.battery_mw[1], *proposed_mw])
    program.add("battery.worth_building", power >= smallest_mw * has_battery)
    program.add("battery.shortest", energy >= shortest * power)
    program.add("battery.longest", energy <= longest * power)
    program.objective = -system.battery_costs.lump / system.annuity_days * has_battery.sum()

    def cuts(at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        tried = real.tried(_tidied(system, Sizes(*at)))
        return tried.values, tried.slopes

    largest = np.array([system.battery_mw[1], system.battery_mwh[1], system.cable_mw[1]])
    found = refined(
        program,
        joined([power, energy, cable]),
        has_battery,
        [(np.array(one), np.array([one.battery_mw > 0], float)) for one in proposals],
        cuts,
        largest * [_FIRST_STEP, _FIRST_STEP, _FIRST_CABLE_STEP],
        solver,
    )
    return [_tidied(system, Sizes(*at)) for at in found]


def _earned(system: System, scenarios: Scenarios, design: xr.Dataset) -> np.ndarray:
    """The tree's mean day. It is run in one way, under the contract and after it."""
    done = {name: design[name].to_numpy() for name in ("bid", "trade", "charge", "discharge")}
    _, landed = bid_and_landed_mw(scenarios, done)
    flows = (landed, done["trade"], done["charge"], done["discharge"])
    delivery = Delivery(*(one[None] for one in flows))
    prices = Prices(*(one[None] for one in scenarios.prices))
    reserve = THOUSAND * design["revenue"].to_numpy()[RESERVES].sum(axis=0)
    by_leaf = in_each_stage(
        system.contract,
        system.project.economics,
        lambda one: earnings_of(delivery, prices, one, system.battery.wear_per_mwh, reserve),
    )
    return by_leaf @ scenarios.probability[:, None]
