# For machines that the pins have no wheels for. Compiled packages come from conda-forge, and pip
# adds ictalflow from this clone, with whatever else it needs.
#   conda env create --file envs/environment.yaml && conda activate ictalflow
name: ictalflow
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14
  - h5py>=3.12
  - immutables
  - matplotlib-base>=3.10
  - netcdf4>=1.7
  - numba>=0.61
  - numpy>=2.0
  - onnxruntime
  - pandas>=3.0
  - psutil>=6
  - pydantic>=2.11
  - pyyaml>=6
  - scikit-learn>=1.7
  - scipy>=1.15
  - statsmodels>=0.14
  - pip
  - pip:
      - --editable ..[scalp,simulation]
