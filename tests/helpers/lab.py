"""A JupyterLab with no extension and no history, on this machine only."""

import json
import os
import secrets
import subprocess
import sys
import time
from contextlib import contextmanager

PATIENCE = 180_000  # milliseconds, for JupyterLab and its kernel to start


@contextmanager
def jupyterlab(notebook):
    """The address of a notebook, which lies in a temporary folder."""
    home, token = notebook.parent / "jupyter", secrets.token_hex()
    private = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    settings = home / "lab" / "user-settings" / "@jupyterlab" / "notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text(
        json.dumps({"windowingMode": "none"}),  # draw the cells out of sight too
        "utf-8",
    )
    flags = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        f"--IdentityProvider.token={token}",
        f"--LabApp.labextensions_path={home / 'none'}",
        "--LabApp.extension_manager=readonly",
        "--LabApp.news_url=",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *flags],
        cwd=notebook.parent,
        env=os.environ | dict.fromkeys(private, str(home)),
    ) as server:
        try:
            deadline = time.monotonic() + PATIENCE / 1000
            while not list(home.glob("jpserver-*-open.html")):
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.2)
            (record,) = home.glob("jpserver-*.json")
            url = json.loads(record.read_text("utf-8"))["url"]
            yield f"{url}lab/tree/{notebook.name}?token={token}"
        finally:
            server.terminate()
