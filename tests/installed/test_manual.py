"""The wheel, and on it the commands that the manual shows.

A page's `sh` blocks run in order, as one script. A `yaml` block that opens with a file's name as a
comment is saved under that name on the way.
"""

import gzip
import re
import shlex
import shutil

import pytest
from support import REPOSITORY

_BLOCK = re.compile(r"^```(sh|yaml)( dry-run)?\n(.*?)^```", re.DOTALL | re.MULTILINE)


def script_of(page):
    lines = []
    for language, dry, text in _BLOCK.findall((REPOSITORY / page).read_text("utf-8")):
        if language == "sh":
            lines.append(text.replace("snakemake", "snakemake -n") if dry else text)
        elif name := re.match(r"# (\S+\.yaml)\n", text):
            lines.append(f"printf %s {shlex.quote(text)} > {name[1]}")
    return "\n".join(lines)


def test_every_page_with_commands_is_run_here():
    pages = {path.name for path in (REPOSITORY / "docs").glob("*.md") if script_of(path)}
    assert pages == {"clusters.md", "papers.md", "running.md", "sweeps.md", "walkthrough.md"}


def test_a_new_study_folder_runs_and_takes_the_commands_of_the_manual(from_wheel, tmp_path):
    pages = ("README.md", "docs/running.md", "docs/sweeps.md", "docs/clusters.md")
    output = from_wheel.run("\n".join(map(script_of, pages)), tmp_path)
    assert "no fault found" in output
    assert "Group job" in output
    assert (tmp_path / "my_study/results/my_study/report.html").exists()


def test_the_papers_commands_are_valid(from_wheel, tmp_path):
    for name in ("config", "profiles", "scripts", "workflow"):
        shutil.copytree(REPOSITORY / name, tmp_path / name)
    shutil.copy(REPOSITORY / "Snakefile", tmp_path)
    assert "la_gomera/portfolio_results" in from_wheel.run(script_of("docs/papers.md"), tmp_path)


@pytest.fixture
def downloads(test_data, tmp_path):
    """Real files, where the walk-through's reader would have put them."""
    (folder := tmp_path / "downloads").mkdir()
    shutil.copy(test_data / "island/raw/pvgis_tenerife_2023.csv", folder / "pvgis.csv")
    demand = test_data / "island/el_hierro_ree_hourly_2016_2018.csv.gz"
    (folder / "demand.csv").write_bytes(gzip.decompress(demand.read_bytes()))
    return tmp_path


def test_the_walk_through_goes_from_downloaded_files_to_a_report(from_wheel, downloads):
    assert "no fault found" in from_wheel.run(script_of("docs/walkthrough.md"), downloads)
    assert "PVGIS" in (downloads / "my_island/results/first/report.html").read_text("utf-8")
