"""The processor time of whole runs, against the first release on its own configs.

`edit_loop.py` times a rerun of the `portfolio` starter after one cost has changed, and
`edit_loop.py demo` also the demo from nothing. Each is recorded as it is, and without the jobs
that the release did not have. A third run also turns off the methods that the release lacked.
"""

import os
import re
import resource
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml
from record import Row, update

from skerry.locations import shipped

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
    # PyPSA brings dask, which each of the release's jobs would import. Few users have it.
    (folder / "src/sitecustomize.py").write_text("import sys; sys.modules['dask'] = None\n")
    return folder


def processor_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def run(code: Path, folder: Path, config: str, *targets: str) -> float:
    folder.mkdir(exist_ok=True)
    (folder / "my.yaml").write_text(config, "utf-8")
    command = [sys.executable, "-m", "snakemake", *targets, "-c2", "-s", str(code / "Snakefile")]
    started, environment = processor_seconds(), os.environ | {"PYTHONPATH": str(code / "src")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # Users' Python keeps what it has compiled.
    command += ["--configfile", "my.yaml"]
    subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
    return processor_seconds() - started


def added_jobs_seconds(folder: Path) -> float:
    """From their logs, with the start of the process that Snakemake watches for each."""
    logs = (
        log for log in folder.glob("logs/**/*.log") if {log.stem, log.parent.name} & {*ADDED_STEPS}
    )
    started = processor_seconds()
    seconds = 0.0
    for log in logs:
        seconds += float(re.findall(r"(\S+) s of processor", log.read_text())[0])
        subprocess.run([sys.executable, "-c", "import skerry.jobs.client"], check=True)
    return seconds + processor_seconds() - started


def with_the_released_methods(config: str) -> str:
    settings = yaml.safe_load(config)
    for study in settings["studies"].values():
        if study["kind"] == "portfolio":
            study["search"]["polish"] = False
        elif study["kind"] in ("codesign", "topology"):
            study["chosen_on"] = "tree"
    return yaml.safe_dump(settings, sort_keys=False)


def rows(what: str, seconds: list[float], folders: list[Path], share: float) -> list[Row]:
    """Both lists hold the release's, today's, and today's with the released methods."""
    then, now, plain = seconds
    times = {
        what: now,
        "the same without the jobs that the first release lacked": (
            now - added_jobs_seconds(folders[1])
        ),
        "the same, also with that release's methods": plain - added_jobs_seconds(folders[2]),
    }
    for name, spent in times.items():
        print(f"{name}: {spent:.1f} s against {then:.1f} s, a ratio of {spent / then:.2f}.")
    against = {"baseline": "the first release", "baseline_seconds": then}
    return [
        Row("workflow", name, spent, **against, target=None if name == what else 1 / share)
        for name, spent in times.items()
    ]


def sides(release: Path, scratch: Path, config: str) -> list[tuple[Path, Path, str]]:
    """The code, the folder and the config of each run that is compared."""
    scratch.mkdir(exist_ok=True)
    return [
        (release, scratch / "then", config),
        (shipped(""), scratch / "now", config),
        (shipped(""), scratch / "plain", with_the_released_methods(config)),
    ]


def edit(release: Path, scratch: Path, starter: str) -> list[Row]:
    turns = []
    for turn in range(EDITS + 1):
        edited = starter.replace("per_kw: 1600", f"per_kw: {1600 + 50 * turn}")
        compared = sides(release, scratch, edited)
        turns.append([run(*side) for side in compared])
    # The first turn runs everything, and fills the caches of Python and of numba.
    seconds = [min(times) for times in zip(*turns[1:], strict=True)]
    what = "a rerun of the `portfolio` starter after one cost has changed"
    return rows(what, seconds, [folder for _, folder, _ in compared], share=0.5)


def demo(release: Path, scratch: Path, config: str) -> list[Row]:
    studies = yaml.safe_load(config)["studies"]
    compiling = [name for name, one in studies.items() if one["kind"] in KINDS_THAT_COMPILE]
    compared = sides(release, scratch, config)
    for code, folder, _ in compared[:2]:
        run(code, folder, config, *compiling)
        shutil.rmtree(folder)
    seconds = [run(*side) for side in compared]
    what = "the first release's demo, from nothing"
    return rows(what, seconds, [folder for _, folder, _ in compared], share=0.65)


def main(with_demo: bool) -> None:
    configs = shipped(f"tests/release/{RELEASE}")
    with TemporaryDirectory() as name:
        scratch = Path(name)
        release = released_code(scratch / "release")
        starter = (configs / "starters/portfolio.yaml").read_text("utf-8")
        update("edit_loop", edit(release, scratch / "edit", starter))
        if with_demo:
            config = (configs / "config.yaml").read_text("utf-8")
            update("edit_loop_demo", demo(release, scratch / "demo", config))


if __name__ == "__main__":
    main("demo" in sys.argv)
