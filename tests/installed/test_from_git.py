"""`pip install git+...`, and then the starter of every kind."""

import json
import shutil

import pytest
from manual import script_of
from support import REPOSITORY

from skerry.runs.config import kinds


@pytest.mark.parametrize("kind", kinds())
def test_each_starter_runs_to_a_report(from_git, tmp_path, kind):
    from_git.run(f"skerry init 'île 1' --kind {kind} && cd 'île 1' && snakemake -c2", tmp_path)
    assert "no fault found" in from_git.run("skerry verify 'île 1/results/my_study'", tmp_path)
    results = tmp_path / "île 1/results/my_study"
    for summary in results.glob("*/summary.json"):
        assert json.loads(summary.read_bytes())["answer"]
    assert "data:image/png" in (results / "report.html").read_text("utf-8")


def test_the_papers_commands_are_valid(from_git, tmp_path):
    for name in ("config", "profiles", "scripts", "workflow"):
        shutil.copytree(REPOSITORY / name, tmp_path / name)
    shutil.copy(REPOSITORY / "Snakefile", tmp_path)
    assert "la_gomera/portfolio_results" in from_git.run(script_of("docs/papers.md"), tmp_path)


def test_compiled_code_runs_where_no_cache_can_be_written(from_git, tmp_path):
    (tmp_path / "home").mkdir(0o555)
    script = "python -c 'import skerry.studies.portfolio.balance' && ! touch \"$HOME/x\""
    from_git.run(script, tmp_path, HOME=str(tmp_path / "home"))
    assert not list(from_git.venv.rglob("*.nbi"))
