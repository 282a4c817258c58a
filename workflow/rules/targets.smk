"""What can be asked for by name."""


rule retrieve:
    """Every download, and nothing else."""
    input:
        RULES.downloads,


for study in RULES.run.studies:

    rule:
        """One study, and the report on it and on the others that are up to date."""
        name:
            study
        input:
            everything,
        message:
            study
