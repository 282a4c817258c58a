# Used only with --software-deployment-method conda. pip then runs in .snakemake/conda/.
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - pip:
      - --constraint ../../constraints.txt
      - --editable ../..
