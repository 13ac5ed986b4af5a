"""Which tests must share a process, when pytest's -n spreads them over several."""

import pytest


@pytest.hookimpl(tryfirst=True)  # before xdist reads the marks
def pytest_collection_modifyitems(items):
    """Keep each file whole, and keep together the files that use the built site.

    A notebook's cells need one kernel, and a file's fixtures are dear to make twice.
    Two processes that found the site stale would build it into the same folder.
    """
    on_site = {x.path for x in items if "site" in getattr(x, "fixturenames", ())}
    for item in (x for x in items if not x.get_closest_marker("release")):
        group = "site" if item.path in on_site else item.path.name
        item.add_marker(pytest.mark.xdist_group(group))
