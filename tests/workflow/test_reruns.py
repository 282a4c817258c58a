"""One finished run, and what later commands do to it."""

import hashlib
import json
import os
import re
import shutil
import signal
import time
from html.parser import HTMLParser

import pandas as pd
import pytest
import xarray as xr
from project import Project
from support import ingested, serving, small_config

import skerry
from skerry.artifacts import storage
from skerry.cli import main
from skerry.runs.rules import Rules
from skerry.runs.verify import verify

REPORT = {"report"}
FARM = "<b>=Bank"


def config(**changes):
    made = small_config(**changes)
    made["inputs"]["demand"] = made["inputs"].pop("other", {"file": "my demand.csv"})
    made["studies"]["farm"]["farms"] = {FARM: made["studies"]["farm"]["farms"]["Bank"]}
    return made


def new_project(folder):
    project = Project(folder, config(), own_code=True)
    demand = ingested(synthetic={"kind": "demand"})["demand"].to_series()
    demand.rename("demand_mw").rename_axis("time_utc").to_csv(folder / "my demand.csv")
    return project


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    project = new_project(tmp_path_factory.mktemp("done"))
    assert f"Report: {project.results / 'report.html'}" in project.run()
    return project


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


@pytest.fixture
def copy(finished, tmp_path):
    """The results, the config and the data, in a folder that a test may spoil."""
    shutil.copytree(finished.results, tmp_path / "results/small")
    for name in ("my.yaml", "my demand.csv"):
        shutil.copy(finished.folder / name, tmp_path)
    return tmp_path / "results/small"


def said(capsys, *words):
    """The exit status and the output of the command."""
    try:
        main([str(word) for word in words])
    except SystemExit as stop:
        return stop.code, capsys.readouterr().out
    return 0, capsys.readouterr().out


def test_verify_finds_what_is_altered_or_missing(copy, capsys):
    count = len(json.loads((copy / "manifest.json").read_bytes())["artifacts"])
    assert said(capsys, "verify", copy) == (0, f"{count} artifacts checked: no fault found.\n")
    (copy / "isle/front.csv").write_text("mine")
    (copy / "farm/risk.csv").unlink()
    (copy / "notes.txt").touch()
    assert said(capsys, "verify", copy) == (
        1,
        "Altered:\n  isle/front.csv\nMissing:\n  farm/risk.csv\n"
        "No job on record made these: notes.txt.\n"
        f"{count} artifacts checked: 1 altered, 1 missing.\n",
    )


@pytest.mark.parametrize(
    ("file", "old", "new", "reason", "stale", "fresh"),
    [
        (
            "my.yaml",
            "samples: 20",
            "samples: 22",
            "isle/portfolio_monte_carlo/0 has other settings now",
            "isle/risk.csv",
            "isle/replay.nc",
        ),
        (
            "my demand.csv",
            "demand_mw",
            "load_mw",
            "my demand.csv has changed",
            "isle/front.csv",
            "farm/risk.csv",
        ),
        (
            "results/small/provenance/farm/codesign_results.json",
            "fingerprint",
            "_",
            "farm/codesign_results has been started again since the manifest was written",
            "farm/figures/sizes.png",
            "isle/front.csv",
        ),
    ],
)
def test_verify_finds_what_is_stale_and_says_why(copy, file, old, new, reason, stale, fresh):
    path = copy.parents[1] / file
    path.write_text(path.read_text().replace(old, new))
    found = verify(copy).faults["stale"]
    assert found[stale] == reason
    assert "report.html" in found
    assert fresh not in found


def test_verify_knows_results_of_other_code(copy, monkeypatch):
    monkeypatch.setattr("skerry.jobs.graph.code_hash", lambda *_: "new")
    assert "ran other code" in verify(copy).faults["stale"]["inputs/wind.nc"]


def test_results_that_were_mailed_are_checked_as_far_as_they_can_be(copy, capsys):
    for name in ("my.yaml", "my demand.csv"):
        (copy.parents[1] / name).unlink()
    status, output = said(capsys, "verify", copy)
    assert status == 0
    assert "not at hand, and were not checked: my demand.csv" in output


def test_a_manifest_without_a_config_is_checked_by_its_hashes_and_says_so(copy, capsys):
    manifest = storage.read(copy / "manifest.json")
    del manifest["config"], manifest["config_files"]
    storage.write_json(copy / "manifest.json", manifest)
    status, output = said(capsys, "verify", copy)
    assert status == 0
    assert "settings and code were not checked" in output


def test_a_newer_schema_is_refused_by_name_and_never_overwritten(copy, capsys, monkeypatch):
    for name in ("isle/summary.json", "manifest.json"):
        text = (copy / name).read_text().replace('"schema_version": 1', '"schema_version": 99', 1)
        (copy / name).write_text(text)
        assert f"{name} has schema version 99" in said(capsys, "verify", copy)[0]
    monkeypatch.chdir(copy.parents[1])
    with pytest.raises(SystemExit, match=r"manifest\.json has schema version 99"):
        Rules(config(), [], None)


def test_diff_names_the_settings_inputs_versions_and_results_that_differ(finished, copy, capsys):
    assert said(capsys, "diff", finished.results, copy) == (
        0,
        "Settings: the same\nInputs: the same\nVersions: the same\nResults: the same\n",
    )
    manifest = storage.read(copy / "manifest.json")
    manifest["config"]["studies"]["isle"]["search"]["generations"] = 6
    manifest["software"]["numpy"] = "9.9"
    storage.write_json(copy / "manifest.json", manifest)
    wind, risk = storage.read(copy / "inputs/wind.nc"), storage.read(copy / "farm/risk.csv")
    storage.write(copy / "inputs/wind.nc", wind / 2, {})
    risk = risk.assign(mean=risk["mean"] * 0.9, sd=risk["sd"] * (1 + 1e-8))
    storage.write(copy / "farm/risk.csv", risk, {})
    summary = storage.read(copy / "isle/summary.json")
    summary["quantities"]["reference.fuel_gwh"] *= 1.25
    storage.write(copy / "isle/summary.json", summary, {})
    status, output = said(capsys, "diff", finished.results, copy)
    assert status == 1
    assert re.fullmatch(
        r"Settings:\n  studies.isle.search.generations: 5 -> 6\n"
        r"Inputs:\n  inputs/wind.nc: .*speed.*, by up to 50 % of the largest value\n"
        r'Versions:\n  numpy: ".*" -> "9.9"\n'
        r"Results:\n  isle reference.fuel_gwh: .* \(\+25 %\)\n"
        r"  farm/risk.csv: mean, by up to 10 %.*\n",
        output,
    ), output


def test_diff_passes_over_measured_run_times_but_not_a_models_own(copy, capsys):
    other = shutil.copytree(copy, copy.with_name("other"))
    for folder, value in ((copy, 1.0), (other, 2.0)):
        times = dict.fromkeys(["training_seconds", "speedup_batched", "settling_s"], value)
        storage.write(folder / "farm/risk.csv", pd.DataFrame([times]), {})
        summary = storage.read(folder / "isle/summary.json")
        summary["quantities"]["p.learned.seconds_per_instance"] = value
        storage.write(folder / "isle/summary.json", summary, {})
    assert said(capsys, "diff", copy, other)[1].endswith(
        "Results:\n  farm/risk.csv: settling_s, by up to 50 % of the largest value\n"
    )
