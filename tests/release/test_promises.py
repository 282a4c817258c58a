"""What was written against release 65dc9b5, and what it stored, still works."""

import inspect
import json
import shutil
from pathlib import Path

import jsonschema
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from project import Project
from support import REPOSITORY

import skerry
from skerry import launch
from skerry.cli import main
from skerry.runs.config import read_config
from skerry.runs.differences import differences
from skerry.runs.plan import Run
from skerry.runs.stored import open_run
from skerry.runs.verify import verify

RELEASE = Path(__file__).parent / "65dc9b5"
CONFIGS = sorted(RELEASE.rglob("*.yaml"))
ARGUMENTS = {
    "run_study": ["config", "study", "threads"],
    "read_input": ["config", "name"],
    "load_model": ["path", "problem_file"],
    "StudyResult": ["answer", "summary", "tables", "figures"],
}
FLAGS = {
    "init": "kind energyplan distributions",
    "inspect": "json timezone units time-column stamps hour-numbers date-order decimal duplicates "
    "split-by sheet calendar-year columns missing-values at",
    "verify": "all",
    "diff": "tolerance all",
}


@pytest.fixture
def stored(tmp_path):
    """A run of four kinds, as the release left it, beside its config."""
    shutil.unpack_archive(RELEASE / "stored.tar.xz", tmp_path, filter="data")
    return tmp_path / "results" / "stored"


def test_both_configs_and_all_nine_starters_are_kept():
    assert len(CONFIGS) == 11


@pytest.mark.parametrize("path", CONFIGS, ids=lambda path: path.stem)
def test_a_released_config_plans_and_passes_an_editors_schema(path):
    config = read_config(path)
    run = Run(config)
    run.add_report([])
    assert list(run.studies) == list(config["studies"])
    schema = json.loads((REPOSITORY / "workflow/schemas/config.schema.json").read_text("utf-8"))
    jsonschema.validate(json.loads(json.dumps(config, default=str)), schema)


@pytest.mark.parametrize("name", ARGUMENTS)
def test_a_public_name_takes_its_arguments_in_their_order_and_needs_no_new_one(name):
    parameters = list(inspect.signature(getattr(skerry, name)).parameters.values())
    released = len(ARGUMENTS[name])
    assert [one.name for one in parameters[:released]] == ARGUMENTS[name]
    assert all(one.default is not one.empty for one in parameters[released:])


def test_the_public_functions_answer(stored):
    config = stored.parents[1] / "config.yaml"
    then = json.loads((stored / "island/summary.json").read_text("utf-8"))
    result = skerry.run_study(config, "island", threads=1)
    assert result.answer == result.summary["answer"]
    now = {name: result.summary["quantities"][name] for name in then["quantities"]}
    assert now == pytest.approx(then["quantities"])
    assert {"hourly", "years", "sectors", "costs"} <= set(result.tables)
    assert {"months", "worst_week", "profiles"} <= set(result.figures)
    wind = xr.load_dataset(stored / "inputs/wind.nc")
    xr.testing.assert_allclose(skerry.read_input(config, "wind"), wind)
    with pytest.raises(skerry.SkerryError):
        skerry.run_study(config, "no_such_study")
    assert Path(launch.WORKFLOW).is_file()
    assert callable(launch.prepare)


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_has_its_flags(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    words = capsys.readouterr().out.replace("[", " ").replace("]", " ").split()
    assert {f"--{flag}" for flag in FLAGS[command].split()} <= set(words)


def test_verify_finds_a_stored_run_whole_and_then_finds_an_altered_file(stored):
    verdict = verify(stored)
    assert verdict.checked == len(open_run(stored).artifacts) > 80
    assert not verdict.faults["altered"]
    assert not verdict.faults["missing"]
    assert not verdict.notes
    (stored / "grid/designs.csv").write_text("case\nbase\n")
    assert list(verify(stored).faults["altered"]) == ["grid/designs.csv"]


def test_diff_reads_a_stored_run_and_finds_a_changed_number_beside_what_a_release_adds(stored):
    copy = shutil.copytree(stored, stored.with_name("copy"))
    assert not any(differences(open_run(stored), open_run(copy), 1e-6).values())
    table = pd.read_csv(copy / "grid/designs.csv")
    table.assign(revenue_busd=2 * table["revenue_busd"], added=1).to_csv(
        copy / "grid/designs.csv", index=False
    )
    manifest = json.loads((copy / "manifest.json").read_text("utf-8"))
    manifest["artifacts"]["grid/designs.csv"]["sha256"] = "0" * 64
    for job in manifest["jobs"].values():
        job["settings"]["of_a_later_release"] = 0
    (copy / "manifest.json").write_text(json.dumps(manifest))
    found = differences(open_run(stored), open_run(copy), 1e-6)
    assert not found["Settings"]
    assert found["Results"] == [
        "grid/designs.csv: only one has added",
        "grid/designs.csv: revenue_busd, by up to 50 % of the largest value",
    ]


def test_every_stored_table_and_array_opens_in_pandas_and_xarray(stored):
    tables, arrays = list(stored.rglob("*.csv")), list(stored.rglob("*.nc"))
    assert len(tables) > 30
    assert len(arrays) > 15
    assert all(len(pd.read_csv(path).columns) for path in tables)
    assert all(xr.load_dataset(path).attrs["schema_version"] == 1 for path in arrays)


def test_a_stored_model_gives_the_designs_that_it_gave(stored):
    instances = xr.load_dataset(stored / "learned/instances/small.nc")
    then = pd.read_csv(stored / "learned/designs.csv").query("method == 'learned'")
    then = then.pivot(index="instance", columns="variable", values="value")
    now = skerry.load_model(stored / "learned/models/small.nc")(instances["test"].to_numpy())
    np.testing.assert_allclose(now[then.columns], then, atol=1e-8)


def test_the_figures_of_a_stored_run_are_drawn_again_and_nothing_is_solved(stored):
    project = Project(stored.parents[1], read_config(stored.parents[1] / "config.yaml"))
    before = project.hashes(records=False)
    (stored / "grid/figures/faults.png").unlink()
    project.run("figures")
    after = project.hashes(records=False)
    assert after.keys() == before.keys()
    changed = {path for path in before if after[path] != before[path] and "/figures/" not in path}
    assert changed == {"manifest.json", "report.html", "scorecard.csv"}
    assert json.loads((stored / "manifest.json").read_text("utf-8"))["studies_left_out"] == []
    page = (stored / "report.html").read_text("utf-8")
    assert page.count('class="key-figures"') == len(
        read_config(project.folder / "my.yaml")["studies"]
    )
    assert 'Revenue <span class="unit">bn USD</span>' in page
