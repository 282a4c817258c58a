"""The last stage: the report, and the ways to ask for part of it."""

from skerry.jobs.graph import STAGES


rule report:
    """Stage 6: each study's tables and figures, then the scorecard, the page and the manifest."""
    input:
        RULES.report_inputs,
    output:
        RULES.report_records,
    params:
        orders=RULES.report_orders,
    log:
        f"{LOGS}/report.log",
    localrule: True
    message:
        "report"
    conda:
        "../envs/skerry.yaml"
    script:
        RUN_JOB


for study in [name for name in RULES.run.studies if name not in STAGES]:

    rule:
        """One study, and the report on it and on the others that are up to date."""
        name:
            study
        input:
            everything,
        message:
            study


if not ENGINE.is_reporting:

    rule result_file:
        """Stands for a result that is asked for by its path. The job before it writes the file."""
        input:
            RULES.records_behind,
        output:
            touch(f"{RULES.run.folder.as_posix()}/{{file}}"),
        wildcard_constraints:
            file="|".join(map(re.escape, RULES.makers)),
        log:
            f"{LOGS}/files/{{file}}.log",
        message:
            "{wildcards.file}"


rule figures:
    """Every figure and the report, drawn again from the stored results. Nothing is solved."""
    input:
        every_drawing,
    params:
        orders=RULES.report_orders,
    log:
        f"{LOGS}/figures.log",
    localrule: True
    message:
        "report"
    conda:
        "../envs/skerry.yaml"
    script:
        RUN_JOB


rule figures_of_a_job:
    """Draws one job's figures again."""
    output:
        touch(REDRAWN),
    params:
        orders=lambda wildcards: RULES.redrawn[wildcards.job],
    log:
        f"{LOGS}/{{job}}.redrawn.log",
    localrule: True
    message:
        "{wildcards.job}"
    conda:
        "../envs/skerry.yaml"
    script:
        RUN_JOB
