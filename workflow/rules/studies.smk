"""The stages of the studies, and a rule for each step that they use.

Which steps there are depends on the config: each kind lists its own in src/skerry/studies/*/plan.py.
"""


rule scenarios:
    """Stage 2: the profiles, days and scenario trees."""
    input:
        up_to("scenarios"),
    message:
        "scenarios"


rule simulation:
    """Stage 3: what is given, run through time."""
    input:
        up_to("simulation"),
    message:
        "simulation"


rule optimisation:
    """Stage 4: the searches and the solves, and the replays of what they choose."""
    input:
        up_to("optimisation"),
    message:
        "optimisation"


rule monte_carlo:
    """Stage 5: the designs on sampled years, days and forecasts."""
    input:
        up_to("monte_carlo"),
    message:
        "monte_carlo"


for step in RULES.of_studies:

    rule:
        name:
            step.name
        input:
            step.inputs,
        output:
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
            RUN_JOB


RULES.describe()
