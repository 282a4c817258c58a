# Snakemake reads this profile before it opens any config, so this is the one place in which
# `--configfile my.yaml my_study` can be made to work.
__use_yte__: true
__definitions__:
  - from skerry.launch import prepare
  - prepare()

# A killed run resumes with the same command. Skerry takes its own lock on the run, which ends
# with the process, in place of Snakemake's lock file, which outlives it.
rerun-incomplete: true
nolock: true

scheduler: greedy
quiet: [host, reason]
