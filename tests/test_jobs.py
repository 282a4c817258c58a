"""Which jobs a change touches, and how their artifacts are stored."""

import json

import pandas as pd
import pytest
from support import small_config

from skerry import SkerryError
from skerry.artifacts import storage
from skerry.artifacts.files import atomic, slug
from skerry.jobs.code import modules_used_by
from skerry.runs.plan import Run


def steps_rerun(**changes):
    before = {job.name: job.fingerprint for job in Run(small_config()).graph}
    after = Run(small_config(**changes)).graph
    return {job.step.name for job in after if before.get(job.name) != job.fingerprint}


def test_more_samples_rerun_the_replay_and_not_the_solve():
    expected = {"codesign_monte_carlo", "codesign_results", "codesign_figures"}
    expected |= {"cash_flow_figures", "rivals_figures", "workbook"}
    assert steps_rerun(studies__farm__monte_carlo__samples=30) == expected


def test_a_cost_reruns_the_solve_and_not_the_tree():
    rerun = steps_rerun(studies__farm__battery__cost_usd_per_mw=1)
    assert "codesign_design" in rerun
    assert not rerun & {"codesign_tree", "codesign_days", "ingest", "portfolio_search"}


def test_a_default_that_is_spelt_out_changes_its_origin_and_solves_nothing_again():
    rerun = steps_rerun(studies__isle__plant__efficiency=0.37, seed=1)
    assert rerun == {"portfolio_results", "portfolio_figures", "workbook"}


def test_a_figures_style_is_in_the_code_of_figures_alone():
    for job in Run(small_config()).graph:
        used = modules_used_by(job.step.function.partition(":")[0])
        assert ("skerry.plotting" in used) == job.step.name.endswith("_figures"), job.name


def test_a_sweep_does_once_what_its_setting_does_not_touch():
    run = Run(small_config(studies__farm__sweep={"finance.discount_rate": [0.01, 0.05, 0.09]}))
    counts = pd.Series(job.step.name for job in run.graph).value_counts()
    assert (counts["codesign_tree"], counts["codesign_design"]) == (1, 3)


def test_a_write_that_fails_leaves_the_old_file_whole(tmp_path):
    def fail_half_way():
        with atomic(tmp_path / "a.csv") as scratch:
            scratch.write_text("ne")
            raise KeyboardInterrupt

    (tmp_path / "a.csv").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        fail_half_way()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_an_artifact_from_a_newer_skerry_is_refused_by_name(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps({"schema_version": storage.SCHEMA_VERSION + 1}))
    with pytest.raises(SkerryError, match=r"a.json has schema version .* Upgrade"):
        storage.read(tmp_path / "a.json")


def test_a_users_name_stays_text_in_a_spreadsheet_and_in_a_path(tmp_path):
    table = pd.DataFrame({"=1+1": [-1.5, 2], "farm": ["@SUM(A1)", "NA"]})
    storage.write(tmp_path / "a.csv", table, {})
    assert (tmp_path / "a.csv").read_text() == "'=1+1,farm\n-1.5,'@SUM(A1)\n2,NA\n"
    pd.testing.assert_frame_equal(storage.read(tmp_path / "a.csv"), table)
    parts = [slug(name) for name in ("..", "a/b", "a b", "a_b")]
    assert len(set(parts)) == 4
    assert all((tmp_path / part).resolve().parent == tmp_path for part in parts)
