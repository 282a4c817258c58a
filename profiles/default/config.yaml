# A killed run resumes with the same command. Skerry takes its own lock on the run, which ends
# with the process, in place of Snakemake's lock file, which outlives it.
rerun-incomplete: true
nolock: true
scheduler: greedy
quiet: [host, reason]
