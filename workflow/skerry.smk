"""The whole workflow. A Snakefile sets DEFAULT_CONFIG, includes this, and asks for `everything`."""

from snakemake.utils import min_version

min_version("9.20")


include: "rules/config.smk"
include: "rules/common.smk"
include: "rules/targets.smk"
include: "rules/figures.smk"
include: "rules/jobs.smk"
