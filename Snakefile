DEFAULT_CONFIG = "config/config.yaml"


include: "workflow/skerry.smk"


rule all:
    """Every input and study, and the report."""
    default_target: True
    input:
        everything,
    message:
        "all"
