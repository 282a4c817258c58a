# The same as run_job.py, and quicker: Snakemake makes every Python script import Snakemake.
exec "$SKERRY_PYTHON" -P -m skerry.jobs.client "${snakemake[threads]}" <<< "${snakemake_params[orders]}"
