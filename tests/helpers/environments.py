"""New environments, away from the checkout."""

import os
import subprocess
import venv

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


def install(folder, *requirements):
    venv.create(folder / "new env", with_pip=True)
    python = folder / "new env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    run(folder, python, "-m", "pip", "install", *requirements)
    return python
