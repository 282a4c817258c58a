"""A rule for each step that the run uses. A study's steps are in its plan.py."""

for step in RULES.steps:

    rule:
        name:
            step.name
        input:
            step.inputs,
        output:
            # A job replaces its artifacts atomically, so one that fails leaves the old ones whole.
            # Only its record is removed, and that makes it run again.
            *map(update, step.artifacts),
            step.record,
        params:
            orders=step.orders,
        log:
            step.log,
        threads: step.threads
        resources:
            mem_mb=step.memory_mb,
            runtime=step.minutes,
        group:
            group_of(step)
        localrule: step.local
        wildcard_constraints:
            study=step.folders,
        message:
            step.stem.replace("{", "{wildcards.")
        conda:
            "../envs/skerry.yaml"
        script:
            "../../scripts/run_job.py"
