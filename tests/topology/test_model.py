"""Designs against hand calculations, and against every topology in turn."""

import numpy as np
import pytest
import xarray as xr
from enumeration import profits_billion, topologies
from grids import best_on_the_tree, case_with, random_tree, steady, tree_of

from skerry.errors import SolveError
from skerry.studies.topology import check
from skerry.studies.topology.design import operate_given
from skerry.studies.topology.operation import solvers_for
from skerry.studies.topology.problem import Problem
from skerry.studies.topology.project import GivenGrid
from skerry.studies.topology.tables import money_of, power_flow_row

NO_BATTERY = {"battery.power_mw": 0}
LOOP = {"cables.direct": {"between": ["Reef", "Home"], "length_km": 170}}


def designed(tree, changes=(), losses=False):
    case = case_with(changes)
    return best_on_the_tree(tree, case, losses)


def operated(tree, cables, changes=(), losses=False, batteries=()):
    case, given = case_with(changes), GivenGrid(cables_mw=cables, batteries_mw=dict(batteries))
    return operate_given(tree, case.project(), losses, case.solver, given)


def sizes_of(design):
    return design["cable_mw"].to_series().to_dict()


def profit(design):
    return money_of(design)["net_profit_billion"]


def test_at_one_price_a_short_link_saves_a_converter_and_a_long_cable():
    design = designed(steady([1, 1], [80, 80]), NO_BATTERY)
    assert sizes_of(design) == pytest.approx({"west": 1760, "east": 0, "link": 660})
    cables = 443.736 * (1760 * 150 + 660 * 30) + 168_750 * 180
    cost = 0.7 * (cables + 450e6 + 2 * 772e6)
    revenue = 1600 * 24 * 80 * 365 * sum(1.03**-year for year in range(16))
    assert profit(design) == pytest.approx((revenue - cost) / 1e9, rel=1e-9)


def test_power_goes_where_it_is_paid_best_up_to_that_points_limit():
    design = designed(steady([1, 1], [60, 90]), NO_BATTERY | {"landings.Abroad.limit_mw": 1000})
    assert design["landed"].values.ravel() == pytest.approx([600, 1000])
    assert sizes_of(design) == pytest.approx({"west": 660, "east": 1100, "link": 440})


@pytest.mark.parametrize("losses", [False, True])
@pytest.mark.parametrize(
    ("seed", "changes"),
    [
        (1, {}),
        (2, {"battery": {"power_mw": [0, 300], "cost_usd_per_mw": 6e5}}),
        (3, {"cable.largest_mw": 900, "real_time_limit": "total"}),
        (4, {"landings.Home.limit_mw": 700, "cable.onshore_converter_usd": 3e9}),
    ],
)
def test_the_milp_finds_the_best_of_all_topologies(seed, changes, losses):
    tree = random_tree(seed)
    problem = Problem(case_with(changes).project(), tree, losses)
    choices = topologies(problem)
    assert len(choices) == 4
    profits = profits_billion(problem, choices)
    for method in ("decomposition", "full"):
        design = designed(tree, changes | {"solver.method": method}, losses)
        forgone = design.attrs["forgone_per_day"] * design.attrs["annuity_days"] / 1e9
        assert profit(design) + forgone == pytest.approx(profits.max(), rel=5e-6)
        assert list(design["cable_mw"] > 0) == list(choices[profits.argmax()])
        assert design.attrs["solver_gap"] <= 1e-6


def test_a_full_cable_loses_its_current_squared_times_its_resistance():
    design = operated(steady([1, 1], [80, 80]), {"west": 1100, "east": 660}, losses=True)
    ohms = 0.0072 * 2600 * np.array([150 / 1100, 220 / 660])
    sent = np.array([1000, 600])
    for name in ("landed", "exact_landed"):
        assert design[name].values.ravel() == pytest.approx(sent - ohms * (sent / 510) ** 2)
    assert design["voltage"].values.ravel() == pytest.approx([510, 510, *(510 - ohms * sent / 510)])


def test_where_power_is_dear_a_cable_is_built_larger_to_lose_less():
    """Its last MW costs what it saves at about 3,500 MW. Chords move that to one of their ends."""
    design = designed(steady([1, 1], [500, 500]), NO_BATTERY | {"layout": "radial"}, losses=True)
    assert 2000 < sizes_of(design)["west"] <= 4400


def test_only_the_papers_rule_lets_power_earn_another_points_price():
    tree = tree_of([[[1], [0]]], [[[50], [90]]], [[[50], [50]]])
    cables = {"west": 1100, "east": 660}
    for rule, price in (("each_landing", 50), ("total", 90)):
        design = operated(tree, cables, {"real_time_limit": rule})
        assert design.attrs["promised_per_day"] == pytest.approx(1000 * 24 * price)
    unconnected = operated(tree, {"west": 1100, "link": 660}, {"real_time_limit": "total"})
    assert unconnected.attrs["promised_per_day"] == pytest.approx(1000 * 24 * 50)


def test_a_battery_earns_the_spread_less_its_losses_and_its_reserve():
    """It moves 2 MWh a MW from the dear half of the day to the cheap one, and holds 10 %."""
    tree = tree_of([[[1, 1], [0, 0]]], [[[100, 20], [0, 0]]], reserve=3)
    given = {"west": 1100, "east": 660}, {"battery.daily_mwh_per_mw": 9}
    plain, stored = operated(tree, *given), operated(tree, *given, batteries={"Home": 50})
    gain = stored.attrs["promised_per_day"] - plain.attrs["promised_per_day"]
    assert gain == pytest.approx(100 * (0.91 * 100 - 20 / 0.91) + 5 * 24 * 3)


def test_at_negative_prices_no_battery_burns_power():
    tree = tree_of([[[1, 1]] * 2, [[0, 0]] * 2], [[[30, 30]] * 2], [[[-90] * 4] * 2] * 2)
    changes = {"battery.daily_mwh_per_mw": 50}
    design = operated(tree, {"west": 1100, "east": 660}, changes, batteries={"Home": 100})
    assert float(np.minimum(design["charge"], design["discharge"]).max()) < 1e-6


def test_in_a_loop_the_resistances_divide_the_flow():
    """The short way round takes more than its rating would suggest, and so limits the whole."""
    cables = {"west": 550, "link": 550, "direct": 1100}
    design = operated(steady([1, 0], [80, 80]), cables, LOOP, losses=True)
    ohms = {name: km / cables[name] for name, km in (("west", 150), ("link", 30), ("direct", 170))}
    sent = design["exact_sent"].squeeze().to_series()
    assert sent["link"] / sent["west"] == pytest.approx(
        ohms["west"] / (ohms["link"] + ohms["direct"]), rel=1e-6
    )
    sent = design["sent"].squeeze().to_series()
    assert sent["link"] == pytest.approx(500) or sent["west"] == pytest.approx(500)
    row = power_flow_row({"case": "", "losses": True, "design": design})
    assert row["highest_loading_percent"] == pytest.approx(100 / 1.1, abs=0.1)


def test_a_tight_voltage_limit_is_kept_along_a_path():
    changes = NO_BATTERY | {"cable.voltage_drop_percent": 0.8}
    design = designed(steady([1, 1], [80, 80]), changes, losses=True)
    assert float(design["voltage"].min()) == pytest.approx(510 * 0.992, abs=0.02)
    assert sizes_of(design)["west"] > 1760
    assert design.attrs["forgone_per_day"] > 0


def test_a_secure_grid_lands_its_share_without_any_one_cable():
    tree = steady([1, 1], [80, 80])
    plain, secure = (designed(tree, NO_BATTERY | {"secure_share": share}) for share in (0, 0.75))
    assert float(plain["secure_share"].min()) == 0
    assert sizes_of(secure) == pytest.approx({"west": 1320, "east": 1320, "link": 660})
    assert float(secure["secure_share"].min()) == pytest.approx(0.75)
    assert profit(secure) < profit(plain)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"secure_share": 0.5, "layout": "radial"}, r"With cable west lost.* 37\.5 %"),
        ({"cable.voltage_kv": 51}, "At 51 kV, cable west would lose"),
        ({"solver.time_limit_minutes": 1e-9}, "ran out of time"),
    ],
)
def test_limits_that_cannot_be_met_are_named(changes, message):
    with pytest.raises(SolveError, match=message):
        designed(steady([1, 1], [80, 80]), changes)


def test_the_check_catches_power_from_nothing():
    case = case_with()
    problem = Problem(case.project(), random_tree(1), True)
    sizes = problem.built(np.array([1100, 660, 300.0]), np.ones(2))
    solver = solvers_for(problem, case.solver)[0]
    done, _ = solver.decisions(sizes.flat)
    assert check.check_branch(problem, solver.branch, sizes, done) < 1e-6
    with pytest.raises(SolveError, match="a bus's balance"):
        check.check_branch(problem, solver.branch, sizes, done | {"wind": 0.99 * done["wind"]})


def test_the_least_lossy_flows_are_found_where_a_solve_passed_a_rating_by_its_tolerance():
    case = case_with(NO_BATTERY)
    tree = steady([1, 1], [50, 50])
    problem = Problem(case.project(), tree, True)
    sizes = problem.built(np.array([110.0, 110, 0]), np.zeros(2))
    (solver,) = solvers_for(problem, case.solver)
    values = np.array(solver.solve(sizes.flat).col_value)
    values[solver.operation.variables["landed"].columns.ravel()] += 3e-6
    assert abs(solver._least_lossy(values)["sent"][:2]) == pytest.approx(100, abs=1e-3)


def test_a_solver_that_has_run_other_sizes_earns_what_a_new_one_does():
    case = case_with()
    problem = Problem(case.project(), random_tree(1), True)
    cables = [[1100, 660, 300], [1100, 660, 300], [1100, 0, 700], [400, 660, 0], [1100, 660, 300]]
    used = solvers_for(problem, case.solver)[0]
    for cable_mw, battery_mw in zip(cables, [1, 0, 0, 0.5, 1], strict=True):
        sizes = problem.built(np.array(cable_mw, float), np.array([battery_mw, 0.0])).flat
        new = solvers_for(problem, case.solver)[0].revenue(sizes)
        for with_flows in (True, False, False):
            assert used.revenue(sizes) == pytest.approx(new, rel=1e-9)
            used.decisions(sizes, with_flows)


@pytest.mark.parametrize("reserve_price", [0, 1000])
def test_on_a_real_day_a_battery_holds_more_reserve_than_it_must_only_where_that_is_paid(
    reserve_price,
):
    """160 MW land all day, and one hour pays 500 where the others pay nothing."""
    case = case_with({"battery.reserve_share": [0.2, 0.5]})
    price = np.where(np.arange(24) == 18, 500.0, 0)
    days = xr.Dataset(
        {
            "capacity_factor": (("day", "farm", "period"), np.full((1, 2, 24), 0.1)),
            "day_ahead_price": (("day", "landing", "period"), np.tile(price, (1, 2, 1))),
        }
    )
    if reserve_price:
        days["reserve_up_price"] = ("day", "period"), np.full((1, 24), reserve_price)
    problem = Problem(case.project(), steady([1, 1], [50, 50]), False).on_days(days, 7, None)
    sizes = problem.built(np.array([1100, 660, 0.0]), np.array([1, 0.0]))
    (solver,) = solvers_for(problem, case.solver)
    done, earned = solver.decisions(sizes.flat)
    held_mw = 0.5 if reserve_price else 0.2
    assert earned == pytest.approx(500 * (160 + 1 - held_mw) + 24 * held_mw * reserve_price)
    assert check.check_branch(problem, solver.branch, sizes, done) < 1e-6
