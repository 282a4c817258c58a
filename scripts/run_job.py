"""Every rule's script: hands its jobs to the library."""

from pathlib import Path

from skerry.jobs.execute import run_order

for order in snakemake.params.orders:
    run_order(order, snakemake.threads, Path(snakemake.log[0]))
