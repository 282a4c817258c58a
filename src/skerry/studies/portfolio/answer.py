"""What a simulation and a search both conclude: a design's parts, and its money."""

import json
from collections.abc import Collection, Iterator

import numpy as np
import xarray as xr

from skerry import wording
from skerry.conclusions import Part
from skerry.economics.appraisal import Appraisal
from skerry.errors import listing
from skerry.studies.portfolio.capacities import spoken
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.system_settings import IslandSystem

_PARTS_NAMED = 6


def parts_of(
    island: Island,
    name: str,
    design: np.ndarray,
    is_searched: bool = False,
    is_advised: bool = False,
) -> Iterator[Part]:
    """A design that was not searched has no bounds."""
    for one, size in zip(island.capacities, design, strict=True):
        lowest, highest = one.bounds if is_searched else (0, 0)
        if one.step:
            lowest = one.step * np.ceil(lowest / one.step - 1e-9)
            highest = one.step * np.floor(highest / one.step + 1e-9)
        yield Part(
            name, one.part, float(size), one.unit, one.setting, (lowest, highest), is_advised
        )


def in_words(island: Island, design: np.ndarray) -> str:
    """Every part that is built, or just their count if they are too many for a sentence."""
    system, sizes = island.system, island.sizes(design)
    technologies = zip(system.technologies, sizes.technologies_mw, strict=True)
    built = [f"{wording.power(mw)} of {spoken(name)}" for name, mw in technologies if mw]
    for name in system.all_stores:
        if capacity_mwh := float(sizes.stores[name].capacity_mwh):
            built.append(f"{wording.energy(capacity_mwh)} of {spoken(name)}")
    built = built or ["no renewables"]
    for name in system.generators:
        count, rating_mw = sizes.sets[name]
        if count and rating_mw:
            sets = f"{count:.0f} {spoken(name)} set{'s' * bool(count > 1)}"
            built.append(f"{sets} of {wording.power(float(rating_mw))}")
    return wording.together(built) if len(built) <= _PARTS_NAMED else f"{len(built)} parts"


def years_of(profiles: xr.Dataset, unbuilt: Collection[str] = ()) -> tuple[int, int]:
    """The years that are run, and how many of them the renewables have weather of their own for.

    Technologies that are `unbuilt` do not count.
    """
    own = json.loads(profiles.attrs["own_years"])
    of_weather = [
        count
        for key, count in own.items()
        if key.startswith(("technologies.", "stores."))
        and key.removeprefix("technologies.") not in unbuilt
    ]
    return max(own.values()), max(of_weather or own.values())


def weather_years(profiles: xr.Dataset, system: IslandSystem, unbuilt: Collection[str] = ()) -> str:
    """When a design's worst is reached, with no claim to more weather than there is."""
    count, of_weather = years_of(profiles, unbuilt)
    words = f"the worst of {count} weather years" if count > 1 else "the one weather year"
    if of_weather == 1 < count:
        words = f"the worst of {count} years that share one year of weather"
    return words + ", late in its life" * (system.ages and system.demand_growth >= 0)


def what_varied(profiles: xr.Dataset) -> Iterator[str]:
    own = json.loads(profiles.attrs["own_years"])
    varied = [f"{key} ({count})" for key, count in own.items() if count > 1]
    if varied and (same := [key for key, count in own.items() if count == 1]):
        yield (
            f"These differ between the years, with their own years of data: {listing(varied, 8)}. "
            f"These repeat one year: {listing(same, 8)}."
        )


def operation_notes(system: IslandSystem) -> Iterator[str]:
    """Simplifications that were chosen, or that come with the rules, and that move the fuel."""
    for name, kind in system.generators.items():
        if not (kind.fuel.curve or kind.fuel.idle_l_per_kw_h):
            yield (
                f"A {name} set burns nothing at idle, so running at part load wastes no fuel. Real "
                "sets have an idle_l_per_kw_h of 0.02 to 0.08."
            )
    if rivers := [name for name, one in system.stores.items() if getattr(one, "inflow", None)]:
        yield (
            f"Water from {wording.together(rivers)} is used before any set or import, whatever "
            "their prices. An operator who saves it for dearer hours would do better."
        )


def cost_notes(island: Island) -> Iterator[str]:
    """Where the annual cost and the cash flow part ways, and what is taken as paid for."""
    system, economics = island.system, island.system.economics
    if not system.priced:
        return
    yield (
        "The answer's LCOE is the cash flow's. The measure lcoe_per_mwh spreads each "
        "investment over its own life, and can differ a little."
    )
    if economics.tax_rate or economics.debt or any(growth for _, growth in economics.escalation):
        yield "Tax, debt and escalation count in the net present cost, but not in the annual cost."
    if not system.ages:
        yield "Demand does not grow and no part fades. Give demand_growth and fade_percent_year."
    paid = [name for name, one in system.technologies.items() if one.existing]
    paid += [name for name, one in system.all_stores.items() if one.is_paid_for]
    paid += [
        name
        for name, one in system.generators.items()
        if one.existing or not (one.cost and one.cost.has_amount)
    ]
    if paid:
        yield f"These stand already, and no first investment is counted: {wording.together(paid)}."


def life_cycle_quantities(appraisal: Appraisal, name: str) -> dict[str, float]:
    """`lcoe_per_mwh` is taken among the quantities, by the measure that is made of annuities."""
    figures = appraisal.figures
    return {
        f"{name}.{key}": figures[key] for key in ("investment_million", "net_present_cost_million")
    }
