"""The built site, a browser and a kernel, for the tests that need them."""

import os
import shutil

import pytest

from tools.notebooks import ROOT
from tools.serve import SITE
from tools.site.extensions.kit import KIT

from .helpers.reader import one_kernel
from .helpers.sites import ROOM, build, served

# The first is Chromium without its windows and menus, which take time to draw.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
# So that a request which no test answers still cannot leave this machine.
OFFLINE = [
    "--no-proxy-server",
    f"--host-resolver-rules=MAP {ROOM} 127.0.0.1, MAP * ~NOTFOUND, "
    "EXCLUDE 127.0.0.1, EXCLUDE localhost",
]


@pytest.fixture(scope="module")
def browser():
    chosen = os.environ.get("CHROMIUM")
    path = next(filter(None, map(shutil.which, [chosen] if chosen else BROWSERS)), None)
    if chosen and not path:
        pytest.fail(f"CHROMIUM is set to {chosen}, which is not a program")
    if not path:
        pytest.skip(
            "browser tests skipped: no Chromium on PATH, and CHROMIUM is not set"
        )
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture(scope="module")
def rerun():
    with one_kernel() as run:
        yield run


def _site_is_stale():
    sources = [ROOT / "_config.yml", ROOT / "_toc.yml"]
    for folder in ("book", "lib", "notebooks", "tools"):
        sources += [x for x in (ROOT / folder).rglob("*.*") if x.suffix != ".pyc"]
    built = SITE / KIT  # which a preview of one page leaves as it was
    return not built.exists() or built.stat().st_mtime < max(
        x.stat().st_mtime for x in sources
    )


@pytest.fixture(scope="module")
def site(browser):
    """The address of the book, built first if it is missing or out of date.

    With the variable BUILT_SITE set, it is taken as it is.
    """
    if not os.environ.get("BUILT_SITE") and _site_is_stale():
        build(ROOT)
    with served(SITE) as address:
        yield address
