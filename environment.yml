# For conda, in this folder: `conda env create`, `conda activate mdhvrp_lite`, `mdhvrp lab`.
# A test keeps this list in step with pyproject.toml.
name: mdhvrp_lite
channels:
  - conda-forge
dependencies:
  - python=3.12 # Binder needs an exact version
  - anywidget>=0.9.13
  - charset-normalizer>=3.5
  - filelock>=3.13
  - highspy>=1.11
  - ipykernel>=6.17.1
  - ipython>=7.34
  - ipywidgets>=7.7.1
  - joblib>=1.5
  - jupyter_core>=5.1
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - nbformat>=5.10
  - networkx>=3.3
  - numba>=0.61
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - pillow>=10
  - platformdirs>=4
  - psutil>=5.9.5
  - pygments>=2.15
  - python-calamine>=0.4
  - scipy>=1.13
  - tqdm>=4.66
  - traitlets>=5.7.1
  - pip
  - pip:
      - vrplib>=2.2
      - --editable .
