from snakemake.utils import min_version

min_version("9.20")


include: "workflow/rules/config.smk"


rule all:
    """Every input and study, and the report."""
    default_target: True
    input:
        RULES.everything,
    message:
        "all"


include: "workflow/rules/targets.smk"
include: "workflow/rules/jobs.smk"
