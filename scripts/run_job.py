"""Every rule's script: hands its jobs to the library."""

from skerry.jobs.forks import run_job

run_job(snakemake.params.orders, snakemake.threads)
