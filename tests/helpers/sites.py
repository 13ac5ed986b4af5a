"""Build the site, serve it and read its pages."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from threading import Thread

from bs4 import BeautifulSoup

from tools.serve import SITE, server

ROOM = "room.test"  # this machine, by a name that the browser does not trust as its own


@cache
def article(name):
    html = (SITE / "book" / f"{name}.html").read_text("utf-8")
    return BeautifulSoup(html, "html.parser").select_one("article.bd-article")


@contextmanager
def running(listening):
    with listening:
        Thread(target=listening.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{listening.server_port}"
        listening.shutdown()


def served(folder):
    """The address of a local web server for a folder."""
    return running(server(folder))


def build(folder, *flags, **settings):
    builder = shutil.which("jupyter-book", path=Path(sys.executable).parent)
    command = [builder, "build", ".", "--all", "-W", *flags]
    settings = {"PYODIDE": ""} | settings  # as published, with no copy of Pyodide
    subprocess.run(command, cwd=folder, check=True, env=os.environ | settings)
