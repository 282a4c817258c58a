"""Records what each study of a finished run took, from its jobs' logs: whole_runs.py CONFIG.yaml.

Run it in the folder in which Snakemake ran.
"""

import re
import sys
from pathlib import Path

import pandas as pd
from record import Row, update

from skerry.runs.config import read_config
from skerry.runs.plan import Run

USAGE = re.compile(r"and (?P<peak_mb>\d+) MB, with (?P<seconds>\S+) s of processor time")


def usage_in(log: Path) -> tuple[float, float] | None:
    """Processor seconds, which other work on the machine disturbs least, and megabytes."""
    found = log.exists() and USAGE.search(log.read_text("utf-8"))
    return (float(found["seconds"]), float(found["peak_mb"])) if found else None


def main(config: Path) -> None:
    run = Run(read_config(config))
    name = run.settings.run
    if not (run.folder / "report.html").exists():
        sys.exit(f"The run {name} has not finished.")
    used = pd.DataFrame(
        [
            (job.study.partition("/")[0], *usage)
            for job in run.graph
            if (usage := usage_in(Path("logs") / name / f"{job.name}.log"))
        ],
        columns=["study", "seconds", "peak_mb"],
    )
    parts = {f"`{study}`": used[used["study"] == study] for study in run.studies}
    parts["all, with the inputs"] = used
    rows = [
        Row(name, what, jobs["seconds"].sum(), jobs["peak_mb"].max())
        for what, jobs in parts.items()
    ]
    update(f"whole_runs {name}", rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
