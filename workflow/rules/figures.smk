"""Drawing again from stored results. No rule here asks for a result, so none is solved."""


rule figures:
    """Every figure and the report, drawn again from the stored results."""
    input:
        every_drawing,
    params:
        orders=lambda wildcards: RULES.report_orders,
    log:
        f"{RULES.logs.as_posix()}/figures.log",
    localrule: True
    message:
        "report"
    conda:
        "../envs/skerry.yaml"
    script:
        "../../scripts/run_job.py"


rule figures_of_a_job:
    output:
        touch(REDRAWN),
    params:
        orders=lambda wildcards: [RULES.redrawn[wildcards.job]],
    log:
        f"{RULES.logs.as_posix()}/{{job}}.redrawn.log",
    localrule: True
    message:
        "{wildcards.job}"
    conda:
        "../envs/skerry.yaml"
    script:
        "../../scripts/run_job.py"
