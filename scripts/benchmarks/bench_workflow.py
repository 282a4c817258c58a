"""The workflow itself: planning a large sweep, and Monte Carlo shards on two cores."""

import re
import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import xarray as xr
import yaml
from measure import Benchmark, Work

from skerry.locations import resource, shipped
from skerry.runs.config import read_config

POINTS, SAMPLES = 200, 40_000
JOBS_A_POINT = 5
PLAIN = """
rule all:
    input: expand("{point}/4", point=range(config["points"]))
rule first:
    output: touch("{point}/0")
rule later:
    input: lambda wildcards: f"{wildcards.point}/{int(wildcards.stage) - 1}"
    output: touch("{point}/{stage,[1-4]}")
"""


class Folder:
    """A study folder with the `portfolio` starter, with some settings replaced."""

    def __init__(self, changes: dict[str, object]) -> None:
        self._temporary = TemporaryDirectory()
        self.path = Path(self._temporary.name)
        config = read_config(resource("starters/portfolio.yaml"))
        config["studies"]["plan"] |= changes
        (self.path / "my.yaml").write_text(yaml.safe_dump(config, sort_keys=False))

    def snakemake(self, *words: str) -> str:
        command = [sys.executable, "-m", "snakemake", *words]
        done = subprocess.run(command, cwd=self.path, capture_output=True, text=True, check=True)
        return done.stdout

    def skerry(self, *words: str) -> str:
        return self.snakemake(*words, "-s", str(shipped("Snakefile")), "--configfile", "my.yaml")


def count(rule: str, listing: str) -> int:
    return int(re.findall(rf"(?m)^{rule} +(\d+)$", listing)[0])


def sweep(size: int) -> Work:
    ranges = {"generators.diesel.fuel.price_per_l": {"between": [0.6, 1.2]}}
    folder = Folder({"sweep": ranges, "sweep_samples": POINTS * size})
    return lambda: count("portfolio_results_swept", folder.skerry("-n", "--quiet", "rules"))


def plain_jobs(size: int) -> Work:
    folder = Folder({})
    (folder.path / "Snakefile").write_text(PLAIN)
    words = ["-n", "--quiet", "rules", "--config", f"points={POINTS * size}"]
    return lambda: count("first", folder.snakemake(*words))


def shards(cores: int, size: int) -> Work:
    folder = Folder({"monte_carlo": {"samples": SAMPLES * size, "shards": 2}})
    folder.skerry("-c2", "--until", "portfolio_replay")
    rule = "portfolio_monte_carlo"

    def work() -> list[float]:
        folder.skerry(f"-c{cores}", "--until", rule, "--forcerun", rule)
        files = sorted(folder.path.glob("results/*/plan/shards/*.nc"))
        return [float(xr.load_dataset(file)["delivered"].mean()) for file in files]

    return work


BENCHMARKS = [
    Benchmark(
        "workflow",
        f"dry run of a sweep of {POINTS} points",
        f"plain Snakemake on {JOBS_A_POINT} empty jobs a point, as many as the sweep has",
        sweep,
        plain_jobs,
    ),
    Benchmark(
        "workflow",
        f"{SAMPLES:,} samples in two shards on two cores, by the clock",
        "the same on one core",
        partial(shards, 2),
        partial(shards, 1),
        target=1.7,
        by_the_clock=True,
        slow=True,
    ),
]
