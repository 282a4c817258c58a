"""The processor time of whole runs, against the first release on its own configs.

`edit_loop.py` times a rerun of the `portfolio` starter after one cost has changed, and
`edit_loop.py demo` also the demo from nothing. Each is recorded twice: as it is, and without the
work that the release did not do, which is the figure that has a target.
"""

import os
import re
import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import yaml
from record import Row, update

from skerry.jobs.execute import arguments_in_memory, run_in_memory
from skerry.locations import shipped
from skerry.runs.plan import Run
from skerry.studies.portfolio import advice, replay
from skerry.studies.portfolio.plan import REPLAY

RELEASE = "65dc9b5"
ADDED_STEPS = (
    "cash_flow_figures",
    "codesign_no_duty",
    "grid_storage_bound",
    "portfolio_advice_figures",
    "rivals_figures",
    "workbook",
)
KINDS_THAT_COMPILE = ("portfolio", "overplanting", "microgrid")
EDITS = 3
"""The least time of so many counts, on either side."""


def released_code(folder: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=shipped(""))
    folder.mkdir()
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    return folder


def processor_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def run(code: Path, folder: Path, config: str, *targets: str) -> float:
    folder.mkdir(exist_ok=True)
    (folder / "my.yaml").write_text(config, "utf-8")
    command = [sys.executable, "-m", "snakemake", *targets, "-c2", "-s", str(code / "Snakefile")]
    started, environment = processor_seconds(), os.environ | {"PYTHONPATH": str(code / "src")}
    command += ["--configfile", "my.yaml"]
    subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
    return processor_seconds() - started


def added_jobs_seconds(folder: Path) -> float:
    """From their logs, and so without their start-up."""
    logs = (
        log for log in folder.glob("logs/**/*.log") if {log.stem, log.parent.name} & {*ADDED_STEPS}
    )
    return sum(float(re.findall(r"(\S+) s of processor", log.read_text())[0]) for log in logs)


def polish_seconds(config: str) -> float:
    """The release did not polish an island's designs. It is part of a job, so is timed here."""
    spent, polished = [], advice._polished

    def timed(*arguments: object) -> object:
        started = time.process_time()
        design = polished(*arguments)
        spent.append(time.process_time() - started)
        return design

    for job in Run(yaml.safe_load(config)).graph:
        if job.step is REPLAY:
            arguments = arguments_in_memory(job, run_in_memory(job.upstream))
            with patch.object(advice, "_polished", timed):
                replay.replay_years(**arguments, threads=1)
    return sum(spent)


def rows(
    what: str, then: float, now: float, added: float, polish: float, share: float
) -> list[Row]:
    print(
        f"{what}: {now:.1f} s against {then:.1f} s, a ratio of {now / then:.2f}. Without added "
        f"jobs it is {(now - added) / then:.2f}, and without the polish too "
        f"{(now - added - polish) / then:.2f}.",
        flush=True,
    )
    against = {"baseline": "the first release", "baseline_seconds": then}
    return [
        Row("workflow", what, now, **against),
        Row(
            "workflow",
            "the same without the jobs and the polish that the first release lacked",
            now - added - polish,
            **against,
            target=1 / share,
        ),
    ]


def edit(release: Path, scratch: Path, starter: str) -> list[Row]:
    sides = (release, scratch / "edit then"), (shipped(""), scratch / "edit now")
    configs = [
        starter.replace("per_kw: 1600", f"per_kw: {1600 + 50 * n}") for n in range(EDITS + 1)
    ]
    # The first run fills the caches of Python and of numba.
    _, *turns = [[run(*side, config) for side in sides] for config in configs]
    then, now = map(min, zip(*turns, strict=True))
    added, polish = added_jobs_seconds(sides[1][1]), polish_seconds(configs[-1])
    what = "a rerun of the `portfolio` starter after one cost has changed"
    return rows(what, then, now, added, polish, share=0.5)


def demo(release: Path, scratch: Path, config: str) -> list[Row]:
    studies = yaml.safe_load(config)["studies"]
    compiling = [name for name, one in studies.items() if one["kind"] in KINDS_THAT_COMPILE]
    seconds = []
    for code, folder in (release, scratch / "demo then"), (shipped(""), scratch / "demo now"):
        run(code, folder, config, *compiling)
        shutil.rmtree(folder)
        seconds.append(run(code, folder, config))
    added, polish = added_jobs_seconds(folder), polish_seconds(config)
    return rows("the first release's demo, from nothing", *seconds, added, polish, share=0.65)


def main(with_demo: bool) -> None:
    configs = shipped(f"tests/release/{RELEASE}")
    with TemporaryDirectory() as name:
        scratch = Path(name)
        release = released_code(scratch / "release")
        starter = (configs / "starters/portfolio.yaml").read_text("utf-8")
        update("edit_loop", edit(release, scratch, starter))
        if with_demo:
            config = (configs / "config.yaml").read_text("utf-8")
            update("edit_loop_demo", demo(release, scratch, config))


if __name__ == "__main__":
    main("demo" in sys.argv)
