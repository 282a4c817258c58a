"""What the manual shows must work."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import yaml
from support import REPOSITORY
from weather_services import weather_services

from skerry.cli import main
from skerry.runs.config import read_config
from skerry.runs.kinds import kinds
from skerry.runs.plan import Run

PAGES = [REPOSITORY / "README.md", *sorted((REPOSITORY / "docs").glob("*.md"))]


def blocks(language):
    fence = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    return [
        pytest.param(code, id=page.name)
        for page in PAGES
        for code in fence.findall(page.read_text("utf-8"))
    ]


@pytest.mark.parametrize("text", blocks("yaml"))
def test_a_config_in_the_manual_is_valid_and_raises_no_doubt(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in re.findall(r"\bfile: ([^,}\s]+)", text):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    studies = Run(yaml.safe_load(text)).studies.values()
    assert studies
    assert not [one for study in studies for one in study.outcome.assumptions.get("warnings", [])]


@pytest.mark.parametrize("code", blocks("python"))
def test_python_in_the_manual_runs(code, monkeypatch, capsys):
    monkeypatch.chdir(REPOSITORY)
    exec(code, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = (page.parent / path if path else page).read_bytes().decode(errors="ignore")
        headings = re.findall(r"^#+ (.*)", target, re.MULTILINE)
        assert anchor in {
            "",
            *(re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings),
        }


def test_each_file_that_regenerates_a_papers_figure_is_made_by_the_papers_run():
    run = Run(read_config(REPOSITORY / "config/papers.yaml"))
    run.add_report([])
    made = {output.path for job in run.graph for output in job.outputs.values()}
    for kind in kinds():
        page = (REPOSITORY / "docs" / f"{kind}.md").read_text("utf-8")
        (table,) = re.findall(r"(?m)^\| In the paper \| File \|\n(?:\|.*\n)+", page)
        named = set(re.findall(r"`([\w-]+/[^`]+)`", table))
        assert named, kind
        assert named <= made, kind


def test_the_index_lists_every_page():
    index = REPOSITORY / "docs/index.md"
    listed = re.findall(r"(?m)^\| \[.*?\]\(([\w-]+\.md)\)", index.read_text("utf-8"))
    assert sorted([*listed, index.name]) == sorted(page.name for page in PAGES[1:])


def test_the_page_of_speeds_is_that_of_the_recorded_rows(tmp_path):
    script, page = REPOSITORY / "scripts/write_speed.py", tmp_path / "speed.md"
    subprocess.run([sys.executable, script, page], check=True)
    assert page.read_bytes() == (REPOSITORY / "docs/speed.md").read_bytes()


def test_the_tutorials_step_from_a_position_runs_to_a_report(tmp_path, monkeypatch):
    """Against the loopback server, and on the last of its twenty years, to keep it short."""
    monkeypatch.chdir(tmp_path)
    for name in ("SKERRY_MIRROR", "SKERRY_OPEN_METEO_KEY", "SKERRY_CACHE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    hours = pd.date_range("2019", "2020", freq="h", inclusive="left", name="time_utc")
    pd.DataFrame({"load_kw": 300 + 10 * hours.hour}, hours).to_csv("load.csv")
    (commands,) = blocks("sh online")[0].values
    inspect, init, (_, folder), run = map(shlex.split, commands.splitlines())

    with weather_services() as (host, served):
        monkeypatch.setenv("SKERRY_WEATHER_URL", host)
        main(inspect[1:])
        main(init[1:])
        monkeypatch.chdir(folder)
        config = read_config(Path("config.yaml"))
        weather = config["inputs"]["weather"]
        first, last = (pd.Timestamp(weather[end]).year for end in ("start", "end"))
        assert last - first + 1 == 20
        weather["start"] = f"{last}-01-01"
        Path("config.yaml").write_text(yaml.safe_dump(config, sort_keys=False), "utf-8")
        subprocess.run([Path(sys.executable).with_name("skerry"), *run[1:]], check=True)

    assert all("latitude=48.46" in request for request in served["asked"])
    assert "Open-Meteo" in Path("results/my_study/report.html").read_text("utf-8")
    wind = pd.read_csv("results/my_study/plan/parts.csv").query("part == 'wind'")
    assert wind["size"].iloc[0] > 0
