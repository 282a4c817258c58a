"""The wheel, and on it the commands that the manual shows."""

import json

import pandas as pd
import pytest
from manual import script_of
from support import REPOSITORY


def test_every_page_with_commands_is_run_here():
    pages = {path.name for path in (REPOSITORY / "docs").glob("*.md") if script_of(path)}
    assert pages == {
        "clusters.md",
        "papers.md",
        "references.md",
        "running.md",
        "sweeps.md",
        "tutorial-island.md",
        "tutorial-wind-farm.md",
    }


def test_a_new_study_folder_runs_and_takes_the_commands_of_the_manual(from_wheel, tmp_path):
    pages = ("README.md", "docs/running.md", "docs/sweeps.md", "docs/clusters.md")
    output = from_wheel.run("\n".join(map(script_of, pages)), tmp_path)
    assert "no fault found" in output
    assert "portfolio_simulation_swept" in output
    assert (tmp_path / "my_study/results/my_study/report.html").exists()


def test_without_the_extra_a_study_that_learns_stops_with_the_command(from_wheel, tmp_path):
    output = from_wheel.run("skerry init s --kind bilevel && cd s && ! snakemake -c1", tmp_path)
    assert f"'{from_wheel.venv}/bin/python' -m pip install 'jax" in output.splitlines()[-1]
    assert not (tmp_path / "s/results").exists()


def results_of_tutorial(name, installed, folder, mirror):
    output = installed.run(script_of(f"docs/tutorial-{name}.md"), folder, SKERRY_MIRROR=str(mirror))
    assert "no fault found" in output
    (report,) = folder.glob("*/results/*/report.html")
    return report.parent


def test_the_islands_tutorial_bears_out_its_decision(from_wheel, tmp_path, mirror):
    results = results_of_tutorial("island", from_wheel, tmp_path, mirror)
    plan, without_wind = (
        json.loads((results / study / "summary.json").read_bytes())["quantities"]
        for study in ("plan", "without_wind")
    )
    assert plan["robust.wind_mw"] == pytest.approx(0.9)
    assert without_wind["against_today.npv_million"] < plan["against_today.npv_million"] / 2
    assert (pd.read_csv(results / "plan/tornado.csv")["npv_million"] > 0).all()
    _, cheapest, next_step, *_ = pd.read_csv(results / "plan/co2_steps.csv").itertuples()
    assert next_step.wind_mw == pytest.approx(1.8)
    assert next_step.net_present_cost_million < 1.01 * cheapest.net_present_cost_million


def test_the_wind_farms_tutorial_bears_out_its_decision(from_wheel, tmp_path, mirror):
    results = results_of_tutorial("wind-farm", from_wheel, tmp_path, mirror)
    at_100 = pd.read_csv(results / "project/economics.csv").iloc[0]
    at_120 = pd.read_csv(results / "what_if/economics.csv").iloc[0]
    assert at_100["npv_million"] < 0
    assert at_120["npv_p90_million"] > 0
    batteries_mw = [
        pd.read_csv(results / study / "parts.csv").query("part == 'battery'")["size"].tolist()
        for study in ("project", "what_if")
    ]
    assert batteries_mw == [[0], [0, pytest.approx(0.3 * 600)]]
