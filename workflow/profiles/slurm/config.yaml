# snakemake --workflow-profile workflow/profiles/slurm
__use_yte__: true
__definitions__:
  - from skerry.launch import prepare
  - prepare()

executor: slurm
jobs: 100  # At most so many in the queue at once.
cores: 4  # The most that one job asks for.
local-cores: 2  # Downloads and the report run where Snakemake does.

# Each job states its own memory and time. Add what your cluster needs to know:
# default-resources:
#   slurm_account: my_project
#   slurm_partition: short

# A job that was killed is tried twice more, with two and three times the memory and time.
retries: 2
keep-going: true
latency-wait: 60

# Small jobs go to Slurm eight at a time.
group-components: ?[f"small{depth}=8" for depth in range(30)]

rerun-incomplete: true
nolock: true
scheduler: greedy
quiet: [host, reason]
