"""Training, the stored model, and a user's own problem."""

import re
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from support import REPOSITORY, series

import skerry
from skerry.artifacts import storage
from skerry.jobs import graph
from skerry.jobs.checkpoint import Checkpoint
from skerry.jobs.execute import run_in_memory
from skerry.jobs.graph import with_ancestors
from skerry.jobs.streams import Stream
from skerry.runs.plan import Run
from skerry.studies.bilevel.instances import days_by_split, draw_instances
from skerry.studies.bilevel.settings import QuadraticProgram, Training
from skerry.studies.bilevel.training import train

MANUAL = (REPOSITORY / "docs/bilevel.md").read_text("utf-8")
GENERATORS = re.search(r"```py\n(# generators.py.*?)```", MANUAL, re.DOTALL)[1]


def config_of(problem, **inputs):
    study = {"kind": "bilevel", "test_instances": 50, "validation_instances": 8}
    return {"run": "t", "inputs": inputs, "studies": {"s": study | {"problems": {"p": problem}}}}


def own(folder, text=GENERATORS, encoding="utf-8", **settings):
    (folder / "generators.py").write_bytes(text.encode(encoding))
    return config_of({"kind": "python", "file": str(folder / "generators.py"), **settings})


def jobs_of(config):
    return {job.step.name.removeprefix("bilevel_"): job for job in Run(config).graph}


@pytest.fixture(scope="module")
def generators(tmp_path_factory):
    """The manual's problem, run. Its folder holds the model."""
    folder = tmp_path_factory.mktemp("generators")
    training = {"instances": 1000, "epochs": 30, "layers": 2, "corrections": 1, "penalty": 30}
    swarm = {"instances": 2, "particles": 24, "iterations": 40}
    config = own(folder, training=training, swarm=swarm, slsqp_instances=5)
    made = run_in_memory([Run(config).studies["s"].outcome.figures])
    storage.write(folder / "model.nc", made["s/models/p.nc"], {})
    return folder, made


def test_the_manuals_problem_is_learned_about_as_well_as_the_swarm_solves_it(generators):
    results = generators[1]["s/results.csv"].set_index("method")
    ours, theirs = results.loc["learned_on_swarm_instances"], results.loc["swarm"]
    assert list(results["instances"]) == [50, 2, 2]
    assert ours["objective"] == pytest.approx(theirs["objective"], rel=0.1)
    assert results["violation"].max() < 0.04
    assert results.at["learned", "gap"] < 0.01
    assert (np.diff(generators[1]["s/swarm.csv"]["penalised"]) <= 1e-12).all()


def test_a_stored_model_gives_the_studys_answers_and_warns_outside_its_range(generators):
    folder, made = generators
    model = skerry.load_model(folder / "model.nc", folder / "generators.py")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        designs = model(made["s/instances/p.nc"]["test"])
    np.testing.assert_allclose(designs[["base_mw", "peak_mw"]], made["s/learned/p.nc"]["value"])
    np.testing.assert_allclose(designs["objective"], designs.iloc[:, :2] @ [1.2, 1])
    with pytest.warns(UserWarning, match="1 of 2 instances .* row 1, parameter 0 is 2.5"):
        model([[1, 1.5], [2.5, 1.5]])
    for wrong in ([1], [1, np.nan], "text", [], [[1, 1], [1]]):
        with pytest.raises(skerry.SkerryError, match="takes 2 finite numbers"):
            model(wrong)


def test_the_manuals_questions_to_its_two_models_are_answered(
    generators, tmp_path, monkeypatch, capsys
):
    wind = {"speed": "w", "turbine": "IEA_Reference_15MW_240", "hub_height_m": 150}
    training = {"instances": 64, "epochs": 1, "layers": 2, "corrections": 0}
    problem = {"kind": "firm_wind", "wind": wind, "training": training}
    job = jobs_of(config_of(problem, w={"synthetic": {"kind": "wind"}}))["train"]
    models = tmp_path / "results/firm/learned/models"
    storage.write(models / "battery.nc", run_in_memory([job])["s/models/p.nc"], {})
    storage.write(models / "mine.nc", generators[1]["s/models/p.nc"], {})
    (tmp_path / "generators.py").write_text(GENERATORS)
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```py\n(import skerry.*?)```", MANUAL, re.DOTALL)[1], {})
    assert capsys.readouterr().out.count("violation") == 2


def test_a_model_runs_no_file_unasked_and_refuses_what_it_cannot_trust(generators, tmp_path):
    folder, made = generators
    (tmp_path / "other.py").write_text(GENERATORS.replace("- 0.1", "- 0.2"))
    made["s/models/p.nc"].assign_attrs(schema_version=99).to_netcdf(tmp_path / "newer.nc")
    storage.write(tmp_path / "instances.nc", made["s/instances/p.nc"], {})
    for arguments, words in (
        ([folder / "model.nc"], "Name its file as problem_file"),
        ([folder / "model.nc", tmp_path / "other.py"], "not the file that the model was trained"),
        ([tmp_path / "newer.nc"], "schema version 99"),
        ([tmp_path / "instances.nc"], "not a trained model"),
        ([tmp_path / "none.nc"], "There is no file"),
    ):
        with pytest.raises(skerry.SkerryError, match=words):
            skerry.load_model(*arguments)


def test_every_job_rests_on_the_problems_file_but_a_longer_swarm_leaves_the_model(tmp_path):
    def rerun(config):
        return {k for k, job in jobs_of(config).items() if job.fingerprint != before[k]}

    before = {name: job.fingerprint for name, job in jobs_of(own(tmp_path)).items()}
    assert rerun(own(tmp_path, swarm={"instances": 5})) == {
        "swarm",
        "results",
        "swarm_figures",
        "workbook",
    }
    assert rerun(own(tmp_path, slsqp_instances=5)) == {
        "slsqp",
        "results",
        "swarm_figures",
        "workbook",
    }
    assert not rerun(own(tmp_path, training={"epochs": 3})) & {"instances", "swarm"}
    jobs = jobs_of(own(tmp_path))
    assert [Path(file).suffix for file in jobs["instances"].files] == [".py"]
    assert all(jobs["instances"] in with_ancestors([job]) for job in jobs.values())


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("def coupling", "def couple", "does not define coupling"),
        ("def coupling", "def def", "file: .* is not valid Python"),
        ("(0.1, 3)", "(3, 0.1)", "design_bounds should be finite, each with the lowest first"),
        ("[(0, 1), (0, 1)]", "(0, 1)", "operation_bounds should hold 1 to 500 pairs"),
        ("(count, 2))", "(count, 2)).T", "sample should return 10000 rows"),
        ("[1.2, 1]) @", "[1.2, 1]) *", "design_cost should return one number"),
        ("operation - 0.1", "operation - max(design)", r"line \d+: coupling failed.*jnp.where"),
        ("import jax.numpy", "import no_such_module", "line 2: running it failed"),
    ],
)
def test_a_mistake_in_a_problems_file_is_named(tmp_path, old, new, words):
    with pytest.raises(skerry.SkerryError, match=words):
        skerry.run_study(own(tmp_path, GENERATORS.replace(old, new)), "s")


def test_a_problems_file_may_be_saved_on_windows(tmp_path):
    job = jobs_of(own(tmp_path, GENERATORS.replace("\n", "\r\n"), "utf-8-sig"))["instances"]
    assert run_in_memory([job])["s/instances/p.nc"]["test"].shape == (50, 2)


def test_a_battery_is_learned_for_another_site_and_scored_against_its_optimum():
    wind = {"speed": "w", "turbine": "NREL_Reference_5MW_126", "hub_height_m": 90}
    problem = {"kind": "firm_wind", "wind": wind, "training": {"epochs": 3, "penalty": 10}}
    result = skerry.run_study(config_of(problem, w={"synthetic": {"kind": "wind"}}), "s")
    results, designs = result.tables["results"].set_index("method"), result.tables["designs"]
    sizes = designs.pivot(index=["method", "instance"], columns="variable", values="value")
    costs = sizes @ np.array([0.3, 0.25])
    gap = (costs["learned"] - costs["exact"]).abs().mean() / costs["exact"].mean()
    assert results.loc["learned", "gap"] == pytest.approx(gap)
    assert gap < 0.25
    assert results.loc["learned", "violation"] < 0.05
    assert result.summary["data_labels"] == ["Synthetic data: w."]
    assert set(result.figures) == {"training", "test", "speed"}


def test_no_hour_of_wind_is_in_two_splits_and_no_day_spans_a_gap():
    hours = series(np.arange(24 * 50)).drop_isel(time=[200])
    days = days_by_split(hours)
    assert sum(len(np.unique(one)) for one in days.values()) == hours.size
    assert all((np.diff(one) == 1).all() for one in days.values())
    with pytest.raises(skerry.SkerryError, match="Five weeks are needed"):
        days_by_split(hours[:500])


def test_a_killed_training_resumes_to_the_same_model(tmp_path, caplog):
    class Watched(Checkpoint):
        def offer(self, state):
            super().offer(state)
            if len(state["objective"]) == 3:
                kept.update(state)

    kept, stream = {}, Stream(seed=3, name="t")
    counts = {"training": 64, "validation": 4, "test": 2}
    instances = draw_instances({}, QuadraticProgram(kind="quadratic"), counts, stream, 1)
    given = (instances, Training(epochs=4, layers=3, width=8, corrections=1), stream, 1)
    unbroken = train(*given, Watched())
    checkpoint = Checkpoint(tmp_path / "state", "job", interval_s=0)
    checkpoint.offer(kept)
    with caplog.at_level("INFO", "skerry"):
        resumed = train(*given, checkpoint)
    assert re.findall(r"Epoch (\d) of 4", caplog.text) == ["3", "4"]
    for name, artifact in unbroken.items():
        xr.testing.assert_equal(resumed[name], artifact)


def test_without_jax_the_run_stops_with_the_command_that_installs_it(monkeypatch):
    monkeypatch.setattr(graph, "find_spec", lambda module: None if module == "jax" else module)
    with pytest.raises(skerry.SkerryError, match=r"needs jax. Run: .* -m pip install 'jax>="):
        Run(config_of({"kind": "quadratic"}))


@pytest.mark.skipif(sys.platform != "linux", reason="It reads the threads' names from /proc")
def test_xla_keeps_to_the_jobs_threads():
    script = """
import pathlib, jax.numpy as jnp
from skerry.studies.bilevel.runtime import on_processor
with on_processor(1):
    jnp.ones(3).block_until_ready()
print([name.read_text() for name in pathlib.Path("/proc/self/task").glob("*/comm")])
"""
    names = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert names.count("XLAEigen") == 1
