"""The functions that the rules call."""

import sys

from snakemake.sourcecache import infer_source_file

from skerry.runs.captions import exhibits

REDRAWN = f"{RULES.logs.as_posix()}/redrawn/{{job}}"


def for_snakemakes_report(one):
    return report(one.path, infer_source_file(one.caption), one.category, labels=one.labels)


def everything(wildcards):
    workflow.dag.forcefiles.update(RULES.outdated)
    if not any(word.startswith("--report") for word in sys.argv):
        return RULES.everything
    return RULES.everything + list(map(for_snakemakes_report, exhibits(RULES.run, RULES.covered)))


def every_drawing(wildcards):
    marks = [REDRAWN.format(job=job) for job in RULES.redrawn]
    workflow.dag.forcefiles.update(marks)
    return marks


def group_of(step):
    """Jobs are grouped only under a profile that says how many go together."""
    if step.local:
        return None  # Snakemake sends any rule that has a group to the cluster.
    return lambda wildcards: (
        step.group(wildcards) if workflow.group_settings.group_components else None
    )
