"""Every rule's script: hands the job to the library."""

from pathlib import Path

from skerry.jobs.execute import run_order

run_order(snakemake.params.order, snakemake.threads, Path(snakemake.log[0]))
