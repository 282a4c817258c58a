"""Whole runs from nothing: a sweep, and the papers' cases made small."""

import json

import pandas as pd
import pytest
import yaml
from project import Project
from support import REPOSITORY, small_config

from skerry.runs.rules import Rules


def test_every_job_has_a_log_threads_memory_and_a_run_time():
    rules = Rules(small_config(), [], list)
    by_name = {rule.name: rule for rule in rules.steps}
    rules.everything({})
    for job in rules.run.graph:
        rule, wildcards = by_name[job.step.name], {"study": job.study, "part": job.part}
        assert rule.log.format(**wildcards) == f"logs/small/{job.name}.log"
        assert min(rule.threads(wildcards), rule.minutes(wildcards, 1)) >= 1
        assert rule.memory_mb(wildcards, 2) > rule.memory_mb(wildcards, 1) >= 300


def test_a_sweep_gathers_its_points_and_other_studies_are_left_alone(tmp_path):
    config = small_config(
        studies__isle__sweep={"plant.efficiency": [0.2, 0.4]}, studies__isle__monte_carlo__shards=1
    )
    project = Project(tmp_path / "my project é", config)
    project.run("isle")
    sweep = pd.read_csv(project.results / "isle/sweep.csv").set_index("plant.efficiency")
    assert sweep["reference.fuel_gwh"].to_dict() == pytest.approx({0.2: 150, 0.4: 75})
    assert (project.results / "isle/sweep/plant.efficiency=0.4/front.csv").exists()
    assert not (project.results / "farm").exists()
    assert "out of date: farm." in (project.results / "report.html").read_text("utf-8")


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
    assert list(designs) == list(pd.read_csv(test_data / "west_coast/authors_design_results.csv"))
    assert designs.loc[0, ["data_year", "battery_mw"]].tolist() == pytest.approx([2022, 90.5])
    assert quality["capacity_factor_tree"] == pytest.approx(0.5548, rel=0.02)
    assert table("west_coast/risk.csv").at[0, "samples"] == 30

    scorecard = table("scorecard.csv")
    assert set(scorecard["study"]) == {"la_gomera", "west_coast"}
    assert not scorecard["note"].str.contains("not been established").any()
