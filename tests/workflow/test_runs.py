"""Whole runs from nothing: a sweep, and the papers' cases made small."""

import json
from types import SimpleNamespace

import pandas as pd
import pytest
import yaml
from project import Project
from support import REPOSITORY, small_config

from skerry.jobs.graph import STAGES
from skerry.runs.rules import Rules
from skerry.runs.verify import verify

ENGINE = SimpleNamespace()


def test_every_job_has_a_log_and_asks_for_more_with_more_data_and_on_retry(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rules = Rules(small_config(), [], ENGINE)
    by_name = {rule.name: rule for rule in [rules.ingest, *rules.of_studies]}
    for job in rules.run.graph:
        rule, wildcards = by_name[job.step.name], {"study": job.study, "part": job.part}
        assert rule.log.format(**wildcards) == f"logs/small/{job.name}.log"
        assert rule.threads(wildcards) >= 1
        assert rule.minutes(wildcards, [], 2) > rule.minutes(wildcards, [], 1) >= 1
        assert rule.memory_mb(wildcards, [], 2) > rule.memory_mb(wildcards, [], 1) >= 300
    rule, wildcards = by_name["portfolio_profiles"], {"study": "isle"}
    before = rule.memory_mb(wildcards, [], 1)
    (tmp_path / "results/small/inputs").mkdir(parents=True)
    with (tmp_path / "results/small/inputs/wind.nc").open("wb") as file:
        file.truncate(10**8)
    assert rule.memory_mb(wildcards, [], 1) > before + 100


def test_each_stage_is_a_target_that_needs_no_later_one(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rules, made = Rules(small_config(), [], ENGINE), {}
    for stage in STAGES[:-1]:
        steps = {path.split("/")[4 - ("ingest/" in path)] for path in rules.stage(stage)}
        made[stage] = {step.removesuffix(".json") for step in steps} - set().union(*made.values())
    assert made == {
        "ingestion": {"ingest"},
        "scenarios": {"portfolio_profiles", "codesign_days", "codesign_tree"},
        "simulation": set(),
        "optimisation": {"portfolio_search", "portfolio_replay"}
        | {"codesign_design", "codesign_no_duty", "codesign_held_out"},
        "monte_carlo": {"portfolio_monte_carlo", "codesign_monte_carlo"},
    }


def test_a_sweep_gathers_its_points_lists_those_that_fail_and_leaves_other_studies(tmp_path):
    # No design stays under this cap with the less efficient plant.
    config = small_config(
        studies__isle__sweep={"plant.efficiency": [0.01, 0.4]},
        studies__isle__constraints={"co2_kt": {"max": 30}},
        studies__isle__monte_carlo__shards=1,
    )
    project = Project(tmp_path / "my project é", config)
    assert "isle: 1 of 2 points failed" in project.run("isle")
    sweep = pd.read_csv(project.results / "isle/sweep.csv").set_index("plant.efficiency")
    assert sweep["failed"].to_dict() == {0.01: True, 0.4: False}
    assert sweep.at[0.4, "reference.fuel_gwh"] == pytest.approx(30 / 0.4)
    assert not (project.results / sweep.at[0.01, "folder"] / "figures").exists()
    assert (project.results / sweep.at[0.4, "folder"] / "figures/profiles.png").exists()
    assert not (project.results / "farm").exists()
    page = (project.results / "report.html").read_text("utf-8")
    assert "out of date: farm." in page
    assert "found no feasible design" in page
    assert not any(verify(project.results).faults.values())
    assert not project.pending("isle")
    (project.results / sweep.at[0.4, "folder"] / "front.csv").unlink()
    assert "isle/sweep/plant.efficiency=0.4/portfolio_results" in project.pending("isle")


def test_the_papers_cases_run_on_real_data(tmp_path, mirror, test_data):
    config = yaml.safe_load((REPOSITORY / "config/papers.yaml").read_bytes())
    island, coast = config["studies"]["la_gomera"], config["studies"]["west_coast"]
    island |= {"search": {"population": 25, "generations": 20, "seeds": 1}}
    island |= {"validation": {"folds": 2}, "monte_carlo": {"samples": 50, "shards": 1}}
    coast |= {
        "tree": {"branches": [5, 3], "paths": 20_000},
        "monte_carlo": {"samples": 30, "shards": 1},
    }
    coast |= {"farms": {"COTWDPGE": coast["farms"]["COTWDPGE"]}, "cases": {"CCD22-3": {}}}
    coast |= {"focus": {}}
    project = Project(tmp_path, config)
    project.run("la_gomera", "west_coast")

    def table(name):
        return pd.read_csv(project.results / name)

    front = table("la_gomera/front.csv")
    assert set(front["approach"]) == {"nominal", "robust"}
    assert front["onshore_wind_mw"].between(12, 50).all()
    assert table("la_gomera/years.csv")["weather_year"].unique().tolist() == list(range(2003, 2023))
    paper = table("la_gomera/chosen.csv").set_index("design").loc[["paper nominal", "paper robust"]]
    assert paper["worst_co2_kt"].between(24, 28).all()
    rows = table("scorecard.csv").set_index("quantity")
    assert rows.at["CO2 in 2022 (Table 3)", "reproduced"] == pytest.approx(92.9, rel=0.05)
    assert rows.at["Plant fuel in 2023-24 (Table 4)", "reproduced"] == pytest.approx(
        177.4, rel=0.05
    )
    assert "Calibrated" in rows.at["Plant fuel in 2022 (Table 3)", "note"]
    labels = json.loads((project.results / "la_gomera/summary.json").read_bytes())["data_labels"]
    assert labels[0].startswith("Stand-in data: el_hierro")

    designs, quality = table("west_coast/designs.csv"), table("west_coast/tree_quality.csv").iloc[0]
    authors = pd.read_csv(test_data / "west_coast/authors_design_results.csv")
    assert list(designs) == [*authors, "battery_mwh"]
    assert designs.loc[0, ["data_year", "battery_mw"]].tolist() == pytest.approx([2022, 90.5])
    assert quality["capacity_factor_tree"] == pytest.approx(0.5548, rel=0.02)
    assert table("west_coast/risk.csv").at[0, "samples"] == 30

    scorecard = table("scorecard.csv")
    assert set(scorecard["study"]) == {"la_gomera", "west_coast"}
    assert not scorecard["note"].str.contains("not been established").any()
