"""The folders of examples/, and a process that has other uses for HiGHS and for HDF5."""

import fcntl
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import highspy
import psutil
import pytest
import xarray as xr
from project import Project
from support import REPOSITORY, ingested, small_config

from skerry import SkerryError
from skerry.artifacts import storage
from skerry.runs.plan import Run
from skerry.solve.highs import run
from skerry.solve.program import Program
from skerry.solve.settings import LinearSolverSettings


def example(name, folder):
    project = Project(folder, {"run": "unused"})
    shutil.copytree(REPOSITORY / "examples" / name, folder, dirs_exist_ok=True)
    return project


def test_a_users_rules_run_before_and_after_a_study(tmp_path):
    project = example("own_rules", tmp_path)
    assert "ingest" not in project.command("snakemake", "-n", "make_demand")
    project.command("snakemake", "-c2")
    assert (tmp_path / "fuel.txt").read_text() == f"{8760 * 0.0004 / 0.35:.2f} GWh of fuel a year\n"
    assert "Nothing to be done" in project.command("snakemake", "-c2")
    rules = tmp_path / "Snakefile"
    rules.write_text(rules.read_text().replace("300 + 200", "500 + 200"))
    output = project.command("snakemake", "-c2", "fuel.txt")
    assert (tmp_path / "fuel.txt").read_text().startswith(f"{8760 * 0.0006 / 0.35:.2f} GWh")
    answer = json.loads((tmp_path / "results/village/today/summary.json").read_bytes())["answer"]
    assert answer not in (tmp_path / "results/village/report.html").read_text("utf-8")
    assert "out of date: today." in output  # Its figures were not asked for.
    rules.write_text(rules.read_text().replace("years.csv", "results.xlsx"))
    assert "today/workbook" in project.command("snakemake", "-n", "fuel.txt")
    rules.write_text(rules.read_text().replace("results.xlsx", "yeers.csv"))
    assert "Did you mean years.csv?" in project.command("snakemake", "-n", fails=True)


def test_a_users_rule_that_fails_shows_its_cause_and_leaves_no_old_answer(tmp_path):
    project = example("own_rules", tmp_path)
    assert "today: " in project.command("skerry", "run")
    answer = json.loads((tmp_path / "results/village/today/summary.json").read_bytes())["answer"]
    rules = tmp_path / "Snakefile"
    rules.write_text(rules.read_text().replace("300 + 200", "no_such_name + 200"))
    output = project.command("skerry", "run", fails=True)
    assert "name 'no_such_name' is not defined" in output
    assert "Error in rule make_demand:\nThe rest is in logs/snakemake.log." in output
    assert "out of date: today." in output
    assert answer not in (tmp_path / "results/village/report.html").read_text("utf-8")


def test_skerry_run_hands_on_a_request_to_stop_and_leaves_nothing_running(tmp_path):
    rules = "rule a:\n    shell: 'touch begun; sleep 3; touch ended'\n"
    (tmp_path / "Snakefile").write_text(rules)
    skerry = subprocess.Popen([Path(sys.executable).with_name("skerry"), "run"], cwd=tmp_path)
    while not (tmp_path / "begun").exists():
        assert skerry.poll() is None
        time.sleep(0.05)
    (snakemake,) = psutil.Process(skerry.pid).children()
    skerry.terminate()
    skerry.wait()
    assert not snakemake.is_running()


def test_a_search_plans_the_same_jobs_before_and_after_a_rule_makes_its_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    config = small_config(inputs__wind__synthetic__years=1, studies__isle__validation__folds=3)
    config["inputs"]["demand"] = {"file": "demand.csv"}
    before = {job.name: job.fingerprint for job in Run(config, missing={}).graph}
    demand = ingested(synthetic={"kind": "demand"})["demand"].to_series()
    demand.rename("demand_mw").rename_axis("time_utc").to_csv("demand.csv")
    assert {job.name: job.fingerprint for job in Run(config, missing={}).graph} == before


def test_the_workflow_is_a_module_of_a_larger_one_with_a_kind_from_another_package(tmp_path):
    project = example("as_a_module", tmp_path).offer_calm_spells()
    output = project.command("snakemake", "-c2", "skerry_calm", "calm.json")
    answer = json.loads((tmp_path / "calm.json").read_bytes())["answer"]
    assert f"calm: {answer}" in output
    assert not (tmp_path / "results/site/light").exists()
    listed = project.command("snakemake", "--list-rules")
    assert "skerry_calm_results" in listed
    assert "Stage report. A kind of study from outside Skerry" in listed
    code = tmp_path / "site/calm_spells.py"
    code.write_text(code.read_text().replace("The longest calm", "The worst lull"))
    assert "calm/calm_results" in project.command("snakemake", "-n", "skerry_calm")


def test_a_config_imports_only_the_kinds_that_it_names():
    code = (
        "import sys; from skerry.runs.plan import Run; Run(eval(sys.argv[1])); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code, repr(small_config())], text=True)
    kinds = {name.split(".")[2] for name in loaded.split() if name.startswith("skerry.studies.")}
    assert kinds == {"codesign", "portfolio"}


def test_a_solve_succeeds_after_another_has_given_highs_more_threads():
    program = Program()
    program.objective = 3 * (x := program.variable("x", (), 0, 9))
    program.add("most", x <= 2)
    theirs = program.in_highs()
    highspy.Highs.resetGlobalScheduler(True)
    theirs.setOptionValue("threads", 3)
    theirs.run()
    assert run(program.in_highs(), LinearSolverSettings(), "It").col_value == [2]


def test_a_netcdf_file_is_read_where_no_lock_can_be_had(tmp_path):
    storage.write(path := tmp_path / "a.nc", xr.Dataset({"x": 7}), {})
    code = "import sys, pathlib; from skerry.artifacts.storage import read; "
    code += "print(int(read(pathlib.Path(sys.argv[1]))['x']))"
    plain = {name: value for name, value in os.environ.items() if not name.startswith("HDF5")}
    command = [sys.executable, "-c", code, path]
    with path.open() as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        assert subprocess.check_output(command, env=plain) == b"7\n"
        locking = plain | {"HDF5_USE_FILE_LOCKING": "TRUE"}
        assert subprocess.run(command, env=locking, capture_output=True).returncode


def test_a_librarys_fault_is_not_called_a_damaged_file(tmp_path, monkeypatch):
    storage.write(path := tmp_path / "a.nc", xr.Dataset({"x": 7}), {})
    with monkeypatch.context() as patch:
        patch.setattr(xr, "load_dataset", lambda path, engine: None)
        with pytest.raises(SkerryError, match=r"cannot be read.*Upgrade xarray"):
            storage.read(path)
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(SkerryError, match="is damaged"):
        storage.read(path)
