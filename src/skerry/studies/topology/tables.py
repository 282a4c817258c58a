"""The tables of a `topology` study, from its designs and their faults."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.studies.topology.protection import NO_BREAKERS, Faults

Solved = dict[str, Any]
"""One design: its `case`, `losses`, `layout`, `tree` and `design`, and perhaps the `given` design
and its `faults`."""
Row = dict[str, Any]


def names_of(one: Solved) -> Row:
    return {"case": one["case"], "losses": one["losses"]}


def money_of(design: xr.Dataset) -> Row:
    """Present values, after tax credits."""
    annuity, attrs = design.attrs["annuity_days"], design.attrs
    revenue = annuity * attrs["promised_usd_per_day"]
    return {
        "grid_cost_busd": attrs["grid_cost_usd"] / 1e9,
        "battery_cost_kusd": attrs["battery_cost_usd"] / 1e3,
        "revenue_busd": revenue / 1e9,
        "net_profit_busd": (revenue - attrs["grid_cost_usd"] - attrs["battery_cost_usd"]) / 1e9,
    }


def design_row(one: Solved) -> Row:
    design = one["design"]
    revenues = design.attrs["annuity_days"] / 1e9 * (design["revenue"] @ design["probability"])
    return {
        **names_of(one),
        **money_of(design),
        "gap": design.attrs["solver_gap"],
        "discount_rate": design.attrs["discount_rate"],
        **{f"{name}_revenue_busd": amount for name, amount in revenues.to_series().items()},
        "secure_share": float(design["secure_share"].min()),
    }


def cable_rows(one: Solved) -> Iterator[Row]:
    design = one["design"]
    for number in np.flatnonzero(design["cable_mw"].to_numpy()):
        cable = design.isel(cable=number)
        first, second = design["bus"].to_numpy()[cable["ends"]].tolist()
        yield names_of(one) | {
            "cable": cable["cable"].item(),
            "from": first,
            "to": second,
            "length_km": float(cable["length_km"]),
            "rating_mw": float(cable["cable_mw"]),
            "resistance_ohm": float(cable["ohm_mw"] / cable["cable_mw"]),
            "cost_musd": float(cable["cable_cost"]) / 1e6,
        }


def landing_rows(one: Solved) -> Iterator[Row]:
    design = one["design"]
    reached = design["bus"].to_numpy()[design["ends"][design["cable_mw"] > 0]]
    landed = 24 * (design["landed"].mean("period") @ design["probability"])
    for name in design["landing"].to_numpy().tolist():
        if name in reached:
            yield names_of(one) | {
                "landing": name,
                "battery_mw": float(design["battery_mw"].loc[name]),
                "landed_gwh_per_day": float(landed.loc[name]) / 1000,
            }


def power_flow_row(one: Solved) -> Row:
    design = one["design"]
    lowest = design["voltage"].min(["leaf", "period"]).to_series()
    rating = design["cable_mw"].where(design["cable_mw"] > 0)
    loading = (100 * abs(design["exact_sent"]).max(["leaf", "period"]) / rating).to_series()
    wind, landed = (
        float((design[name] * design["probability"]).sum()) for name in ("wind", "exact_landed")
    )
    gain = design.attrs["annuity_days"] * float(design["exact_gain"] @ design["probability"])
    is_too_low = lowest.min() < design.attrs["lowest_voltage_kv"] * (1 - 1e-4)
    return names_of(one) | {
        "within_limits": bool(not is_too_low and loading.max() <= 100.01),
        "lowest_voltage_kv": lowest.min(),
        "at_bus": lowest.idxmin(),
        "highest_loading_percent": loading.max(),
        "on_cable": loading.idxmax(),
        "loss_percent": 100 * (1 - landed / wind) if wind else 0.0,
        "exact_net_profit_busd": money_of(design)["net_profit_busd"] + gain / 1e9,
    }


def comparison_row(one: Solved) -> Row:
    given = money_of(one["given"])
    lead = money_of(one["design"])["net_profit_busd"] - given["net_profit_busd"]
    return names_of(one) | given | {"optimum_ahead_musd": 1000 * lead}


def mesh_rows(solved: list[Solved]) -> Iterator[Row]:
    """Each meshed design against the first radial one on the same terms."""
    for one in solved:
        radial = next((other for other in solved if _is_radial_twin(other, one)), None)
        if radial and one["layout"] == "meshed":
            mesh, spokes = money_of(one["design"]), money_of(radial["design"])
            yield names_of(one) | {
                "against": radial["case"],
                "grid_saving_busd": spokes["grid_cost_busd"] - mesh["grid_cost_busd"],
                "revenue_gain_busd": mesh["revenue_busd"] - spokes["revenue_busd"],
                "net_gain_busd": mesh["net_profit_busd"] - spokes["net_profit_busd"],
            }


def _is_radial_twin(other: Solved, one: Solved) -> bool:
    return bool(
        other["layout"] == "radial"
        and other["losses"] == one["losses"]
        and other["design"].attrs["annuity_days"] == one["design"].attrs["annuity_days"]
        and other["design"]["available"].equals(one["design"]["available"])
    )


def lost_per_fault_usd(faults: xr.Dataset, settings: Faults) -> xr.DataArray:
    """By layout of breakers and by fault."""
    repairing = max(settings.repair_days - settings.restart_days, 0)
    return settings.restart_days * faults["lost_on_trip"] + repairing * faults["lost_in_repair"]


def fault_rows(one: Solved, settings: Faults) -> Iterator[Row]:
    faults, buses = one["faults"], one["faults"]["bus"].to_numpy()
    rating_mw, lost = one["design"]["rating_mw"].to_numpy(), lost_per_fault_usd(faults, settings)
    for layout, number in np.ndindex(lost.shape):
        fault = faults.isel(breakers=layout, fault=number)
        tripped, repairing = (fault[f"cut_off_{w}"].to_numpy() for w in ("on_trip", "in_repair"))
        yield names_of(one) | {
            "breakers": fault["breakers"].item(),
            "fault": fault["fault"].item(),
            "cut_off_on_trip": "; ".join(buses[tripped]),
            "cut_off_on_trip_mw": rating_mw @ tripped[: len(rating_mw)],
            "lost_on_trip_kusd_per_day": float(fault["lost_on_trip"]) / 1000,
            "cut_off_in_repair": "; ".join(buses[repairing]),
            "lost_in_repair_kusd_per_day": float(fault["lost_in_repair"]) / 1000,
            "lost_musd": float(lost[layout, number]) / 1e6,
        }


def breaker_rows(one: Solved, settings: Faults) -> Iterator[Row]:
    """Faults do not overlap, so profit falls in a straight line with their probability."""
    design, faults = one["design"], one["faults"]
    years = design.attrs["annuity_days"] / 365
    slope = years * lost_per_fault_usd(faults, settings).sum("fault").to_series() / 1e9
    cost = faults["count"].to_series() * settings.breaker_usd * design.attrs["tax_factor"] / 1e9
    for name in slope.index:
        saving, sound = slope[NO_BREAKERS] - slope[name], money_of(design)["net_profit_busd"]
        loss = settings.probability_per_year * slope[name]
        yield names_of(one) | {
            "breakers": name,
            "count": int(faults["count"].loc[name]),
            "cost_musd": 1000 * cost[name],
            "profit_without_faults_busd": sound - cost[name],
            "loss_at_certain_faults_busd": slope[name],
            "expected_profit_busd": sound - cost[name] - loss,
            "break_even_probability": cost[name] / saving if saving > 1e-9 else np.nan,
        }


def table_of(rows: Any) -> pd.DataFrame:
    listed = list(rows)
    return pd.DataFrame(listed) if listed else pd.DataFrame(columns=["case", "losses"])
