"""constraints.txt fixes the version of every package that the project installs."""

import tomllib
from importlib.metadata import requires

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tools.chapters import ROOT


def lines(path):
    text = (ROOT / path).read_text("utf-8")
    return [line for line in text.splitlines() if line and not line.startswith("#")]


def applies(requirement, extras=()):
    marker = requirement.marker
    return not marker or any(marker.evaluate({"extra": x}) for x in ("", *extras))


def test_every_package_is_locked_at_a_version_that_suits_all_who_need_it():
    pins = [Requirement(line) for line in lines("constraints.txt")]
    assert all(not x.url and str(x.specifier).startswith("==") for x in pins)
    locked = {
        canonicalize_name(x.name): str(x.specifier)[2:] for x in pins if applies(x)
    }

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    direct = sum(project["optional-dependencies"].values(), project["dependencies"])
    waiting, seen = list(filter(applies, map(Requirement, direct))), set()
    while waiting:
        needed = waiting.pop()
        name = canonicalize_name(needed.name)
        if name == project["name"] or needed in seen:
            continue
        seen.add(needed)
        assert name in locked, f"{name} is not locked: run make lock"
        assert locked[name] in needed.specifier, f"{needed} is needed: run make lock"
        further = map(Requirement, requires(name) or ())
        waiting += [x for x in further if applies(x, needed.extras)]


def test_binder_gets_only_what_the_notebooks_need():
    assert lines("binder/requirements.txt") == ["-c ../constraints.txt", ".[notebook]"]
