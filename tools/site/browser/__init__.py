"""JupyterLite: the notebooks, run by a Python inside the reader's browser."""
