"""The first stage: from downloads and your own files to cleaned series in results/<run>/inputs/.

Each job's output is its record in results/<run>/provenance/, which lists the files that it made.
"""


rule retrieve_source:
    """Fetches a pinned source, and checks its hashes."""
    input:
        RULES.retrieve_source.inputs,
    output:
        RULES.retrieve_source.record,
    params:
        orders=RULES.retrieve_source.orders,
    log:
        RULES.retrieve_source.log,
    localrule: True
    message:
        "retrieve_source/{wildcards.part}"
    conda:
        "../envs/skerry.yaml"
    script:
        RUN_JOB


rule fetch_weather:
    """Asks a weather service for an input's years, and locks the replies."""
    input:
        RULES.fetch_weather.inputs,
    output:
        RULES.fetch_weather.record,
    params:
        orders=RULES.fetch_weather.orders,
    log:
        RULES.fetch_weather.log,
    localrule: True
    message:
        "fetch_weather/{wildcards.part}"
    conda:
        "../envs/skerry.yaml"
    script:
        RUN_JOB


rule ingest:
    """Reads one input, cleans it, and notes its quality."""
    input:
        RULES.ingest.inputs,
    output:
        RULES.ingest.record,
    params:
        orders=RULES.ingest.orders,
    log:
        RULES.ingest.log,
    resources:
        mem_mb=RULES.ingest.memory_mb,
        runtime=RULES.ingest.minutes,
    group:
        group_of(RULES.ingest)
    message:
        "ingest/{wildcards.part}"
    conda:
        "../envs/skerry.yaml"
    script:
        RUN_JOB


rule retrieve:
    """Every download, and nothing else."""
    input:
        lambda wildcards: RULES.downloads,
    message:
        "retrieve"


rule ingestion:
    """Stage 1: every input, read and cleaned."""
    input:
        up_to("ingestion"),
    message:
        "ingestion"
