"""One finished run, and what later runs do to it."""

import hashlib
import json
import os
import re
import signal
import time
from html.parser import HTMLParser

import pandas as pd
import pytest
import xarray as xr
from finished_run import config, finish, new_project
from support import serving

import skerry
from skerry.artifacts import storage

REPORT = {"report"}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    return finish(tmp_path_factory.mktemp("done"))


@pytest.fixture
def project(finished):
    """Each test leaves the run as it found it."""
    before = finished.hashes()
    yield finished
    finished.configure(config())
    assert finished.hashes() == before


def test_a_second_run_does_nothing(project):
    dates = {path: path.stat().st_mtime_ns for path in project.results.rglob("*")}
    assert "Nothing to be done" in project.run()
    assert "Nothing to be done" in project.run("isle")
    assert dates == {path: path.stat().st_mtime_ns for path in project.results.rglob("*")}


def test_a_killed_run_resumes_on_one_core_to_the_same_bytes_as_two_cores(project, tmp_path):
    other = new_project(tmp_path)
    process, log = other.start(cores=1), tmp_path / "logs/small/isle/portfolio_search/robust.log"
    while not (log.exists() and log.stat().st_size):
        assert process.poll() is None, process.communicate()[0]
        time.sleep(0.01)
    os.killpg(process.pid, signal.SIGSTOP)
    assert "already working on" in other.run(fails=True)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    assert not (other.results / "isle/searches/robust.nc").exists()
    other.run(cores=1)
    assert other.hashes() == project.hashes()


def test_a_studys_setting_reruns_that_study_alone(project):
    project.configure(config(studies__isle__battery__efficiency=0.8))
    pending = project.pending()
    assert "isle/portfolio_search/robust" in pending
    assert {job.partition("/")[0] for job in pending} == {"isle", *REPORT}
    assert "isle/portfolio_profiles" not in pending
    assert project.pending("farm") == REPORT


@pytest.mark.parametrize(
    ("module", "steps"),
    [
        (
            "studies/codesign/model.py",
            {f"codesign_{n}" for n in ("design", "monte_carlo", "held_out", "results", "figures")}
            | {"codesign_no_duty", "cash_flow_figures", "rivals_figures", "workbook"},
        ),
        (
            "plotting.py",
            {"codesign_figures", "cash_flow_figures", "rivals_figures"}
            | {"portfolio_figures", "portfolio_input_figures"},
        ),
    ],
)
def test_edited_code_reruns_what_uses_it_and_no_more(project, module, steps):
    path = project.folder / "src/skerry" / module
    code = path.read_text()
    path.write_text(code + "\nEDITED = True\n")
    pending = project.pending()
    path.write_text(code)
    assert {job.split("/")[1] for job in pending - REPORT} == steps


def test_a_deleted_figure_is_redrawn(project):
    (project.results / "isle/figures/mix.pdf").unlink()
    assert project.pending() <= {"isle/portfolio_figures", *REPORT}
    project.run()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"studies__isle__batery": 1},
            "my.yaml: studies.isle.batery is not a setting. Did you mean battery?",
        ),
        (
            {"inputs__other": {"file": "my demnd.csv"}},
            "there is no file my demnd.csv. Did you mean my demand.csv?",
        ),
    ],
)
def test_a_mistake_in_the_config_stops_the_run_in_a_line(project, change, message):
    project.configure(config(**change))
    *before, last = project.run(fails=True).splitlines()
    assert last.endswith(message)
    assert all(line.startswith(("Using", "Assuming", "Building DAG")) for line in before)


def test_a_corrupt_download_gives_its_cause_and_leaves_the_results_whole(finished, tmp_path):
    project = finished.copied_to(tmp_path / "copy")
    front = (project.results / "isle/front.csv").read_bytes()
    body = (project.folder / "my demand.csv").read_bytes()
    project.environment.pop("SKERRY_MIRROR", None)
    project.environment.pop("SKERRY_CACHE", None)
    with serving(body, "altered") as (host, asked):
        pin = {
            "url": host,
            "files": {"d.csv": hashlib.sha256(body).hexdigest()},
            "licence": "",
            "credit": "",
        }
        project.configure(config(inputs__other={"source": "ours"}, sources={"ours": pin}))
        assert "retrieve_source/ours" in project.pending()
        assert not asked
        output = project.run(fails=True)
    assert f"retrieve_source/ours failed: {host}/d.csv is corrupt" in output
    assert not list((project.folder / "downloads").iterdir())
    assert (project.results / "isle/front.csv").read_bytes() == front


def test_a_job_that_fails_keeps_its_old_artifacts_and_is_not_taken_for_done(finished, tmp_path):
    project = finished.copied_to(tmp_path / "copy")
    path, before = project.folder / "my demand.csv", project.hashes(records=False)
    good = path.read_text()
    path.write_text(good.replace("\n2001-02-01 00:00:00,", "\n2001-02-01 00:00:00,x"))
    assert "ingest/demand failed: my demand.csv: line 746 has 'x" in project.run(fails=True)
    after = project.hashes(records=False)
    assert {path for path in before if after[path] != before[path]} == {
        "manifest.json",
        "report.html",
    }
    path.write_text(good)
    assert "ingest/demand" in project.pending()


def test_the_manifest_has_every_artifact_with_its_hash_and_its_making(project):
    manifest, files = (
        json.loads((project.results / "manifest.json").read_text()),
        project.hashes(False),
    )
    del files["manifest.json"]
    assert {path: entry["sha256"] for path, entry in manifest["artifacts"].items()} == files
    (solution,) = project.results.glob("farm/solutions/*/*.nc")
    stamp = json.loads(xr.load_dataset(solution).attrs["provenance"])
    assert stamp["inputs"] == {path: files[path] for path in stamp["inputs"]} != {}
    assert (stamp["solver_status"], stamp["skerry_version"]) == ("optimal", skerry.__version__)
    assert max(stamp["solver_gap"], stamp["max_residual"]) < 1e-6
    assert manifest["jobs"]["isle/portfolio_search/robust"]["seed"] == 1
    assert "my demand.csv" in manifest["jobs"]["ingest/demand"]["inputs"]


def test_the_report_stands_alone_opens_with_the_answers_and_keeps_names_as_text(project):
    tags, words = [], []

    class Page(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.append(tag)
            for name, value in attributes:
                assert name not in ("src", "href") or value.startswith(("data:", "#"))

        def handle_data(self, data):
            words.append(data if "img" not in tags else "")

    Page().feed((project.results / "report.html").read_text("utf-8"))
    for study in ("isle", "farm"):
        summary = json.loads((project.results / study / "summary.json").read_text("utf-8"))
        assert summary["answer"] in words
        assert summary["data_labels"][0] in words
    assert "b" not in tags
    assert all(tags[at + 1] == "tr" for at, tag in enumerate(tags) if tag == "tbody")
    assert tags.count("img") == len(list(project.results.rglob("*.png")))


@pytest.mark.parametrize(("study", "table"), [("isle", "front"), ("farm", "risk")])
def test_python_gives_the_workflows_numbers(project, monkeypatch, study, table):
    monkeypatch.chdir(project.folder)
    stored = pd.read_csv(project.results / study / f"{table}.csv")
    pd.testing.assert_frame_equal(
        skerry.run_study("my.yaml", study).tables[table], stored, rtol=1e-8
    )


def test_figures_are_redrawn_without_solving_even_after_the_model_has_changed(project):
    path = project.folder / "src/skerry/studies/codesign/model.py"
    (project.results / "isle/figures/mix.png").write_text("spoilt")
    dates = {file: file.stat().st_mtime_ns for file in project.results.rglob("*.*")}
    project.run("figures")
    written = {file for file, date in dates.items() if file.stat().st_mtime_ns != date}
    assert written >= {*project.results.rglob("*.png"), project.results / "report.html"}
    assert not [file for file in written if file.suffix == ".nc"]
    assert not project.pending()
    code = path.read_text()
    path.write_text(code + "\nEDITED = True\n")
    pending = project.pending("figures")
    path.write_text(code)
    assert pending == {
        "isle/portfolio_figures",
        "isle/portfolio_input_figures",
        "farm/codesign_figures",
        "farm/cash_flow_figures",
        "farm/rivals_figures",
        "report",
    }


def test_snakemakes_own_report_has_the_figures_with_their_captions(project):
    project.run("--report", "theirs.html")
    page = (project.folder / "theirs.html").read_text("utf-8")
    for file in project.results.rglob("*.png"):
        first_words = re.match(r"[\w ]+", storage.read(file).caption, re.ASCII)[0]
        assert file.name in page
        assert first_words in page


def test_every_artifact_opens_in_plain_pandas_or_xarray_and_its_numbers_have_names(project):
    for file in project.results.rglob("*.nc"):
        assert xr.load_dataset(file).attrs["schema_version"] == storage.SCHEMA_VERSION
    for file in project.results.rglob("*.csv"):
        assert not pd.read_csv(file).columns.str.startswith("Unnamed").any(), file
