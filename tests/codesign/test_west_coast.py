"""The jobs of config/papers.yaml, against the authors' results and figures found by other code."""

import numpy as np
import pandas as pd
import pytest
import yaml
from support import REPOSITORY, ingested

from skerry.jobs.execute import run_in_memory
from skerry.runs.plan import Run
from skerry.studies.codesign.steps import DESIGN, TREE


@pytest.fixture(scope="module")
def graph():
    return Run(yaml.safe_load((REPOSITORY / "config/papers.yaml").read_bytes())).graph


def made(job, name):
    return run_in_memory([job])[job[name].path]


@pytest.mark.parametrize(
    ("case", "farm"),
    [
        ("Base", "Tesla"),
        ("No ESS", "JohnDay"),
        ("No Reserve", "WCASCADE"),
        ("CCD18-8", "Tesla"),
        ("CCD22-3", "COTWDPGE"),
        ("CCD22-8", "Mossland"),
    ],
)
def test_the_authors_tree_gives_the_authors_design(graph, mirror, test_data, case, farm):
    """CCD18-8 is the one case whose battery is not at a round share of the rating."""
    table = pd.read_csv(test_data / "west_coast/authors_design_results.csv", index_col=[0, 1])
    published = table.loc[case, farm]
    (job,) = (
        job
        for job in graph
        if job.step is DESIGN
        and job.study == "west_coast_authors"
        and job.part.startswith(case.replace(" ", "_"))
        and job.part.endswith(farm)
    )
    design = made(job, "design")
    assert float(design["battery_mw"]) == pytest.approx(published["battery_mw"], abs=0.1)
    assert float(design["cable_mw"]) == pytest.approx(published["cable_mw"], abs=0.1)
    revenue, theirs = design["revenue"] @ design["probability"], published.filter(like="revenue")
    assert revenue.values == pytest.approx(theirs.to_numpy(), abs=0.25)
    assert float(revenue.sum()) == pytest.approx(theirs.sum(), rel=1e-4)
    costs = [design.attrs[f"{part}_cost_musd"] for part in ("cable", "battery")]
    assert costs == pytest.approx(published.filter(like="cost").to_numpy(), abs=0.1)


def test_a_julia_tree_reads_as_its_tidy_copy(mirror, test_data, tmp_path):
    rows = pd.read_csv(test_data / "west_coast/authors_scenario_trees.csv.gz")
    rows.query("year == 2022 and farm == 'Tesla'").to_csv(tmp_path / "tree.csv", index=False)
    tidy = ingested(file=str(tmp_path / "tree.csv"), holds="scenario_tree")
    hourly = ingested(source="mocodo_tree_tesla_2022").isel(short_step=slice(None, None, 4))
    assert set(tidy) == set(hourly)
    for name in tidy:
        np.testing.assert_allclose(hourly[name], tidy[name], atol=1e-6)


@pytest.mark.parametrize(
    ("case", "farm", "year", "factor"),
    [("CCD22-3", "COTWDPGE", 2022, 0.5548), ("Base", "Mossland", 2018, 0.5523)],
)
def test_our_trees_keep_the_years_means_and_spread(
    graph, mirror, test_data, case, farm, year, factor
):
    job = graph.find(TREE, "west_coast", f"{case}/{farm}")
    files = run_in_memory([job])
    tree, days = files[job["tree"].path], files[job.inputs[0].path]
    price = pd.read_csv(test_data / f"west_coast/caiso_np15_day_ahead_hourly_{year}.csv")
    price = price["lmp_usd_per_mwh"].to_numpy().reshape(365, 24)
    assert float(days["capacity_factor"].mean()) == pytest.approx(factor, abs=1e-4)
    leaves = tree.isel(branch=tree["parent"])
    for name, real in (
        ("capacity_factor", days["capacity_factor"].values),
        ("day_ahead_price", price),
    ):
        nodes = leaves[name].weighted(tree["probability"])
        assert float(nodes.mean()) == pytest.approx(real.mean(), rel=0.01)
        assert (nodes.std("leaf") >= 0.85 * real.std(axis=0)).all()
