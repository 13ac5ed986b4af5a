"""New environments, away from the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

PLAIN_LOCALE = dict(LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0", PYTHONPATH="")


def run(folder, *command):
    result = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | PLAIN_LOCALE,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def oldest_python():
    """The lowest versions of our packages have no build for a later one."""
    path = shutil.which(os.environ.get("OLDEST_PYTHON", "python3.12"))
    if not path or subprocess.run([path, "-V"], capture_output=True).returncode:
        pytest.skip("the lowest versions need python3.12 on PATH, or in OLDEST_PYTHON")
    return path


def install(folder, *requirements, base=sys.executable):
    run(folder, base, "-m", "venv", "new env")
    python = folder / "new env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    run(folder, python, "-m", "pip", "install", *requirements)
    return python
