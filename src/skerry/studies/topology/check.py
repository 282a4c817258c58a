"""A design's revenue, balances and limits, recomputed without the model, and its exact flow."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from skerry.devices.battery import START_SHARE
from skerry.grid.dc_flow import dc_power_flow
from skerry.grid.transport import chord_loss_mw
from skerry.solve.checks import largest_residual
from skerry.studies.topology.problem import Branch, Problem, Sizes

Decisions = Mapping[str, np.ndarray]
REVENUES = ("day_ahead", "real_time", "reserve")


def revenue_usd(problem: Problem, branch: Branch, done: Decisions) -> np.ndarray:
    """A day's revenue, by each of `REVENUES` and by leaf."""
    up, down = branch.reserve_prices
    usd_per_hour = np.broadcast_arrays(
        problem.by_interval(branch.day_ahead_price * done["bid"])[:, None],
        branch.real_time_price * done["trade"],
        up * done["reserve_up"] + down * done["reserve_down"],
    )
    return problem.interval_hours * np.sum(usd_per_hour, axis=(1, 3))


def check_branch(problem: Problem, branch: Branch, sizes: Sizes, done: Decisions) -> float:
    """The largest violation in MW or MWh, which must be under a millionth of the farms' rating."""
    grid, battery, hours = problem.grid, problem.terms.battery, problem.interval_hours
    sent, trade, stored = done["sent"], done["trade"], done["stored"]
    charge, discharge, power = done["charge"], done["discharge"], sizes.battery_mw[:, None, None]
    lost = problem.losses * chord_loss_mw(grid, sizes.cable_mw, sent)
    leaving = np.concatenate([done["wind"], -done["landed"]])
    for (first, second), flow, loss in zip(grid.ends, sent, lost, strict=True):
        leaving[first] -= flow + loss * (flow < 0)
        leaving[second] += flow - loss * (flow > 0)
    sold = problem.by_interval(done["bid"])[:, None] + trade
    start = START_SHARE * battery.duration_hours * power
    change = battery.energy_change_mwh(charge, discharge, hours)
    drawn = discharge.sum(axis=2) @ branch.chance * hours / battery.efficiency
    trades = trade.sum(axis=0, keepdims=True)
    if problem.terms.real_time_limit == "each_landing":
        trades = np.concatenate([trades, trade])
    reserves, (least, most) = (
        np.array([done["reserve_up"], done["reserve_down"]]),
        battery.reserve_share,
    )
    violations = {
        # In a loop it can pay to overstate a loss. The exact power flow then shows the truth.
        "a bus's balance": -leaving if grid.only(sizes.cable_mw > 0).has_loop() else abs(leaving),
        "the available wind": done["wind"] - branch.available_mw,
        "a cable's rating": grid.margin * abs(sent) - sizes.cable_mw[:, None, None],
        "a landing point's limit": done["landed"] - (grid.limit_mw * sizes.onshore)[:, None, None],
        "the balance at the shore": abs(
            sold + charge - discharge - problem.by_interval(done["landed"])
        ),
        "the ban on bids without a converter": done["bid"][sizes.onshore == 0],
        "the limit on sales": trades - branch.most_trade_mw,
        "the limit on purchases": branch.least_trade_mw - trades,
        "the ban on charging while discharging": np.minimum(charge, discharge),
        "a battery's balance": abs(
            np.diff(stored, axis=2, prepend=start + 0 * stored[..., :1]) - change
        ),
        "a battery's capacity": stored - battery.duration_hours * power,
        "a battery's power": np.array([discharge, charge]) + reserves - power,
        "a battery's reserve": np.maximum(reserves - most * power, least * power - reserves),
        "a battery's end of day": abs(stored[..., -1] @ branch.chance - start[:, 0, 0]),
        "a battery's cycling": drawn - battery.daily_mwh_per_mw * sizes.battery_mw,
        "a flow's sign": -min(done[name].min() for name in done if name not in ("sent", "trade")),
    }
    return largest_residual(violations, problem.tolerance_mw, "The design")


def exact_flow(problem: Problem, branch: Branch, sizes: Sizes, done: Decisions) -> dict[str, Any]:
    """The farms give what was planned, and the landing points share what truly arrives.

    What they get more or less than planned is settled at the real-time price.
    """
    flow = dc_power_flow(problem.grid, sizes.cable_mw, done["wind"], done["landed"], "landings")
    more = problem.by_interval(flow.landed_mw - done["landed"])
    return {
        "voltage": flow.voltage_kv,
        "exact_sent": flow.sent_mw,
        "exact_landed": flow.landed_mw,
        "exact_gain": problem.interval_hours * (more * branch.real_time_price).sum(axis=(0, 2)),
    }
