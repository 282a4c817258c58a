import numpy as np
import pandas as pd
import pytest
import yaml
from grids import GRID, config_with, steady
from support import REPOSITORY

import skerry
from skerry.errors import ConfigError
from skerry.jobs.execute import run_in_memory
from skerry.jobs.spelling import respelt, undone
from skerry.runs.plan import Run
from skerry.scenarios.tree import expected
from skerry.settings import overridden
from skerry.studies.topology.design import operate_given
from skerry.studies.topology.plan import DESIGN, GIVEN, TREE
from skerry.studies.topology.results import thin_cables
from skerry.studies.topology.tables import money_of


def config(changes):
    return config_with(grid={"kind": "topology", **overridden(GRID, changes)})


@pytest.fixture(scope="module")
def papers():
    return Run(yaml.safe_load((REPOSITORY / "config/papers.yaml").read_bytes())).graph


def test_a_study_of_another_coast_runs_from_python():
    given = {"cables_mw": {"west": 1100, "east": 660}, "batteries_mw": {"Home": 1}}
    cases = {"spokes": {"layout": "radial"}, "$mesh/1": {"compare": given}}
    result = skerry.run_study(config({"cases": cases, "losses": "both"}), "grid")
    designs = result.tables["designs"].set_index(["case", "losses"])
    assert list(designs)[:5] == [
        "grid_cost_busd",
        "battery_cost_kusd",
        "revenue_busd",
        "net_profit_busd",
        "gap",
    ]
    profit = designs["net_profit_busd"].unstack()
    assert (profit[False] > profit[True]).all()
    assert (profit.loc["$mesh/1"] >= profit.loc["spokes"]).all()
    assert (result.tables["comparison"]["optimum_ahead_musd"] > 0).all()
    assert len(result.tables["mesh"]) == 2
    exact = result.tables["power_flow"].query("losses")
    assert exact["within_limits"].all()
    assert exact["exact_net_profit_busd"].values == pytest.approx(profit[True][::-1], rel=1e-3)
    assert result.answer.startswith("In case $mesh/1, build ")
    assert result.summary["data_labels"] == ["Synthetic data: abroad, other_wind, prices, wind."]
    assert set(result.figures) == {
        "candidates",
        "rivals",
        "topologies",
        "profit",
        "faults",
        "operation",
        "cash_flow",
    }


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cables.east.between": ["Home", "Abroad"], "layout": "radial"}, "farm Reef no route"),
        ({"farms.Far": GRID["farms"]["Bank"]}, "grid.cables give the farm Far no route to shore"),
        ({"cables.link.between": ["Bank", "Reff"]}, "cables.link.between .* Did you mean Reef"),
        ({"cables.link.between": ["Bank", "Bank"]}, "names Bank twice"),
        ({"cables.link.length_km": None}, "cables.link.length_km is missing"),
        ({"landings.Bank": {}}, "landings.Bank has the name of a farm"),
        ({"market.day_ahead_price": None}, "market.day_ahead_price is missing, and Home"),
        ({"landings.Abroad.day_ahead_price": "abrod"}, "Did you mean abroad"),
        ({"compare.cables_mw": {"west": 100}}, "compare.cables_mw give the farm Reef no route"),
        ({"compare.cables_mw": {"wets": 100}}, "Did you mean west"),
        ({"faults.breakers.mine.cables": ["lnk"]}, "faults.breakers.mine.cables .* link"),
        ({"cases.tight.cable.largest_mw": 1}, "cases.tight.cable.largest_mw is below smallest_mw"),
        ({"focus.branch": 3}, "among the tree's 2 branches"),
    ],
)
def test_a_wrong_grid_is_refused_before_any_job(changes, message):
    with pytest.raises(ConfigError, match=message):
        Run(config(changes))


def test_another_fault_rate_solves_nothing_again():
    before, after = (
        {job.name: job.fingerprint for job in Run(config(changes)).graph}
        for changes in ({}, {"faults.probability_per_year": 0.2, "faults.repair_days": 60})
    )
    changed = {name.split("/")[1] for name in before if before[name] != after[name]}
    assert changed == {
        "topology_results",
        "topology_figures",
        "cash_flow_figures",
        "rivals_figures",
        "workbook",
    }


@pytest.mark.parametrize(
    ("case", "grid_busd", "battery_kusd"),
    [
        ("Radial", 6.369, 52.064),
        ("Mesh5", 4.674, 19.584),
        ("Mesh5L", 5.342, 27.981),
        ("Mesh3", 4.668, 1778.128),
    ],
)
def test_table_5s_designs_cost_what_it_says(papers, case, grid_busd, battery_kusd):
    job = papers.find(GIVEN, "west_coast_grid", f"{case}/without_losses")
    given = {key: job.arguments[key] for key in ("project", "losses", "solver", "given")}
    money = money_of(operate_given(steady([1] * 5, [50] * 5), **given))
    assert money["grid_cost_billion"] == pytest.approx(grid_busd, abs=0.001)
    assert money["battery_cost_thousand"] == pytest.approx(battery_kusd, abs=0.025)


def test_on_the_real_year_the_tree_keeps_the_means_and_beats_the_papers_mesh(
    papers, mirror, test_data
):
    jobs = [papers.find(s, "west_coast_grid", "Mesh5/without_losses") for s in (DESIGN, GIVEN)]
    made = run_in_memory(jobs)
    ours, theirs = (
        money_of(respelt(made[job["design"].path], undone(job.spellings["design"]))) for job in jobs
    )
    assert ours["net_profit_billion"] >= theirs["net_profit_billion"]
    grown = papers.find(TREE, "west_coast_grid", "Radial")
    tree, days = made[grown["tree"].path], made[grown.inputs[0].path]
    factors = expected(tree, "capacity_factor").mean("period")
    assert factors.values == pytest.approx([0.5701, 0.5460, 0.5548, 0.5336, 0.5095], abs=0.015)
    prices = pd.read_csv(test_data / "west_coast/caiso_np15_day_ahead_hourly_2022.csv")
    price = expected(tree, "day_ahead_price").sel(landing="8 Cottonwood").mean()
    assert float(price) == pytest.approx(prices["lmp_usd_per_mwh"].mean(), rel=0.002)
    spread = days["real_time_price"] - np.repeat(days["day_ahead_price"].values, 4, axis=2)
    assert float(abs(spread - spread.sel(landing="8 Cottonwood")).max()) < 1e-9


@pytest.mark.parametrize(
    ("mw", "laying_million", "warned"), [(40, 0, True), (40, 100, False), (200, 0, False)]
)
def test_a_tiny_link_that_is_priced_as_a_share_of_a_large_one_is_doubted(
    mw, laying_million, warned
):
    main = {"cable": "main", "rating_mw": 600, "length_km": 150, "cost_million": 270}
    spur = {"cable": "spur", "rating_mw": mw, "length_km": 700}
    spur["cost_million"] = 0.003 * mw * 700 + laying_million
    doubts = list(thin_cables([main, spur]))
    assert [one.startswith("Cable spur carries only 40 MW") for one in doubts] == [True] * warned
