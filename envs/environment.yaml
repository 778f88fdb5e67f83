# conda env create --file envs/environment.yaml && conda activate ictalflow && pip install .
name: ictalflow
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
