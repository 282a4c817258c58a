"""Studies as graphs of jobs, which Snakemake or a Python session can run."""
