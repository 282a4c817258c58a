"""What a finished run's jobs used, against what they ask of a cluster: needs.py CONFIG.yaml.

Run it in the folder in which Snakemake ran. It fails if a job used more than it would be given.
"""

import sys
from pathlib import Path

import pandas as pd

from skerry.jobs.usage import usage_in
from skerry.runs.config import read_config
from skerry.runs.directives import asked_of_a_cluster
from skerry.runs.plan import Run


def main(config: Path) -> None:
    run, rows = Run(read_config(config)), []
    run.add_report([])
    for job in run.graph:
        if used := usage_in(Path("logs") / run.settings.run / f"{job.name}.log"):
            seconds, used_mb = used
            memory_mb, minutes = asked_of_a_cluster(job, run.folder)
            shares = 100 * used_mb / memory_mb, 100 * seconds / 60 / minutes
            rows.append((job.step.name, used_mb, seconds, *shares))
    columns = ["rule", "peak_mb", "seconds", "percent_of_memory", "percent_of_time"]
    table = pd.DataFrame(rows, columns=columns).groupby("rule", sort=False).max()
    print(table.round().astype(int).to_string())
    if (table[columns[-2:]] > 100).any(axis=None):
        sys.exit("Some jobs used more than they ask for.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
