"""A rule's script: hands its jobs to the library. `Engine.script` chooses it or run_job.sh."""

from skerry.jobs.client import run_job

run_job(snakemake.params.orders, snakemake.threads)
