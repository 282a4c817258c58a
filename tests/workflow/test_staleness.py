"""Nothing lost and nothing stale, on two small studies that share one of two files."""

import json
import os
import shutil
import sys
import time
from types import SimpleNamespace

import pytest
from project import Project
from snakemake.cli import get_argument_parser
from snakemake.scheduling.job_scheduler import JobRateLimiter

from skerry.cli.run import progress_in
from skerry.runs.internals import Engine
from skerry.runs.verify import verify

CONFIG = {
    "run": "r",
    "inputs": {"north": {"file": "north.csv"}, "south": {"file": "south.csv"}},
    "studies": {
        "a": {"kind": "calm_spells", "wind": "north"},
        "b": {"kind": "calm_spells", "wind": "north", "below_m_s": 3},
        "c": {"kind": "calm_spells", "wind": "south"},
    },
}
ON_A_CLUSTER = ["--executor", "cluster-generic", "--cluster-generic-submit-cmd", "bash", "-j1"]
ON_A_CLUSTER += ["--seconds-between-status-checks", "1"]


def write_wind(path, calm_hours, fault=""):
    rows = [f"2023-01-01 {hour:02}:00,{2 if hour < calm_hours else 9}" for hour in range(24)]
    rows[20] += fault
    path.write_text("\n".join(["time_utc,wind_speed_m_s", *rows]))


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("done"), CONFIG).offer_calm_spells()
    write_wind(project.folder / "north.csv", 5)
    write_wind(project.folder / "south.csv", 7)
    project.output = project.command("skerry", "run", "--configfile", "my.yaml")
    return project


@pytest.fixture
def project(finished, tmp_path):
    return finished.copied_to(tmp_path / "copy")


def page(project):
    return (project.results / "report.html").read_text("utf-8")


def test_a_run_prints_its_answers_and_its_report_and_nothing_else(finished):
    assert [line for line in finished.output.splitlines() if line] == [
        "a: The longest calm lasts 5 hours.",
        "b: The longest calm lasts 5 hours.",
        "c: The longest calm lasts 7 hours.",
        f"Report: {finished.results / 'report.html'}",
    ]


def test_the_bar_follows_snakemakes_words_and_each_running_jobs_own(project, monkeypatch):
    monkeypatch.chdir(project.folder)
    logged = (project.folder / "logs/snakemake.log").read_text()
    assert progress_in(logged, 0) == (13, 13, [])
    (project.folder / "logs/r/report.log").write_text("2023-01-01 10:00:00,123 Page 3 of 9\n")
    so_far = logged[: logged.index(": report\n") + 9]
    assert progress_in(so_far, 0) == (11, 13, ["report: Page 3 of 9"])


def test_a_copy_with_shuffled_dates_reruns_nothing_and_a_date_ahead_fails_nothing(project):
    shutil.rmtree(project.folder / ".snakemake")
    for path in project.results.rglob("*.*"):
        is_early = "ingest" in path.parts or path.suffix == ".nc"
        os.utime(path, (ahead := time.time() + (600 if is_early else -600), ahead))
    for script in project.folder.glob("scripts/run_job.*"):
        script.touch()
    assert "Nothing to be done" in (output := project.run())
    assert "c: The longest calm lasts 7 hours." in output
    os.utime(
        project.results / "provenance/a/calm_results.json", (ahead := time.time() + 600, ahead)
    )
    (project.results / "a/figures/spells.png").unlink()
    assert "b/calm" not in project.run()


def test_figures_leaves_out_and_names_a_study_whose_data_have_changed(project):
    write_wind(project.folder / "north.csv", 11)
    project.run("a")
    assert "out of date: b." in project.run("figures")
    assert ("lasts 11 hours" in page(project), "lasts 5 hours" in page(project)) == (True, False)
    write_wind(project.folder / "south.csv", 8)
    assert project.pending("figures") == {"a/calm_figures", "report"}
    assert {job[0] for job in project.pending() - {"ingest/south", "report"}} == {"b", "c"}


def test_after_a_failure_the_report_has_what_finished_and_names_what_did_not(project):
    write_wind(project.folder / "north.csv", 5, fault="x")
    write_wind(project.folder / "south.csv", 9)
    output = project.command("skerry", "run", "--configfile", "my.yaml", fails=True)
    for text in (output, page(project)):
        assert "lasts 9 hours" in text
        assert "lasts 5 hours" not in text
        assert "ingest/north failed:" in text
        assert "north.csv: line 22" in text
    assert "report.html" not in verify(project.results).faults["altered"]
    write_wind(project.folder / "north.csv", 5)
    assert {"ingest/north", "report"} <= project.pending()


def test_a_job_that_fails_on_a_cluster_keeps_its_earlier_results(project):
    before = (project.results / "inputs/south.nc").read_bytes()
    write_wind(project.folder / "south.csv", 7, fault="x")
    assert "ingest/south failed" in project.run("ingestion", *ON_A_CLUSTER, fails=True)
    assert (project.results / "inputs/south.nc").read_bytes() == before
    assert json.loads((project.results / "c/summary.json").read_bytes())["quantities"]


@pytest.mark.parametrize("flags", [[], ["--software-deployment-method", "env-modules"]])
def test_either_script_hands_on_a_name_that_a_shell_would_run_as_it_is(project, flags):
    name = 'it\'s $(touch ran) `touch ran` "å" \\n.csv'
    write_wind(project.folder / name, 4)
    project.configure(CONFIG | {"inputs": CONFIG["inputs"] | {"south": {"file": name}}})
    output = project.run("c", "--skip-script-cleanup", *flags)
    assert "c: The longest calm lasts 4 hours." in output
    assert not (project.folder / "ran").exists()
    scripts = {path.suffix for path in (project.folder / ".snakemake/scripts").iterdir()}
    assert scripts == {".py" if flags or sys.platform != "linux" else ".sh"}


def test_without_pdf_only_the_figures_are_drawn_again_and_no_old_pdf_stays(project):
    project.configure(CONFIG | {"figures": {"formats": ["png"]}})
    assert "calm_results" not in project.run("a")
    assert {path.suffix for path in (project.results / "a/figures").iterdir()} == {".png", ".csv"}


@pytest.mark.parametrize(("limit", "stays"), [(None, False), ("5/1m", True)])
def test_only_a_rate_limit_that_the_user_set_keeps_the_scheduler_polling(limit, stays):
    words = ["--max-jobs-per-timespan", limit] if limit else []
    given = get_argument_parser().parse_args(words).max_jobs_per_timespan
    scheduler = SimpleNamespace(job_rate_limiter=JobRateLimiter(given))
    Engine.drop_default_rate_limit(SimpleNamespace(_workflow=SimpleNamespace(scheduler=scheduler)))
    assert bool(scheduler.job_rate_limiter) == stays
