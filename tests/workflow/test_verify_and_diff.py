"""What `skerry verify` and `skerry diff` find in copies of a finished run."""

import json
import re
import shutil

import pandas as pd
import pytest
from finished_run import config, finish

from skerry.artifacts import storage
from skerry.cli import main
from skerry.runs.rules import Rules
from skerry.runs.verify import verify


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    return finish(tmp_path_factory.mktemp("done"))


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
