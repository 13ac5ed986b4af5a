# @title Set-up: installs the book's library, if it is missing or too old
import subprocess
from glob import glob
from importlib.metadata import distributions as installed
from sys import executable

sources = [f"{wheel}[notebook]" for wheel in sorted(glob("./stockcredit-*.whl"))[::-1]]
sources += ["stockcredit[notebook] @ ADDRESS"]
for source in [*sources, None]:
    found = [x.version.split(".")[:2] for x in installed(name="stockcredit")]
    if found and [*map(int, found[0])] >= [0, 0] and any(installed(name="matplotlib")):
        break
    if source is None:
        raise ImportError("Cannot install stockcredit 0.0: see the kit's README.txt")
    subprocess.run([executable, "-m", "pip", "install", source], capture_output=True)
