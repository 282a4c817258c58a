# In a checkout: conda env create --file workflow/envs/skerry.yaml
# pip runs in this folder, or in .snakemake/conda/ under Snakemake, so ../.. is the checkout.
name: skerry
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - pip:
      - --constraint ../../constraints.txt
      - --editable ../..[learn]
