"""make serve, and the copy of Pyodide that a site may carry."""

import json
import re
import sys
from threading import Thread
from urllib.request import ProxyHandler, build_opener

import pytest

from tools import serve
from tools.site.browser import pyodide


@pytest.fixture
def run(monkeypatch, tmp_path):
    monkeypatch.setattr(serve, "SITE", tmp_path)
    monkeypatch.delenv("PYODIDE", raising=False)
    (tmp_path / "index.html").write_text("the book", "utf-8")

    def main(port):
        monkeypatch.setattr(sys, "argv", ["serve", f"--port={port}"])
        serve._main()

    return main


@pytest.fixture
def refusal(run, capsys):
    def message(port=0):
        with pytest.raises(SystemExit) as stop:
            run(port)
        assert stop.value.code
        return capsys.readouterr().err

    return message


def test_the_printed_address_serves_the_site_to_this_machine_only(
    run, monkeypatch, capsys
):
    seen = []

    def answer_once(server):
        Thread(target=server.handle_request).start()
        address = re.search(r"http://\S+", capsys.readouterr().out)[0]
        with build_opener(ProxyHandler({})).open(address, timeout=30) as response:
            seen.extend([server.server_address[0], response.read()])
        raise KeyboardInterrupt

    monkeypatch.setattr(serve._Server, "serve_forever", answer_once)
    run(0)
    assert seen == ["127.0.0.1", b"the book"]


def test_with_no_site_it_says_to_build_one(refusal, tmp_path):
    (tmp_path / "index.html").unlink()
    assert "make book" in refusal()


def test_a_port_that_cannot_be_used_is_named(refusal, tmp_path):
    with serve.server(tmp_path) as other:
        assert "make serve PORT=" in refusal(other.server_port)
    assert "70000" in refusal(70000)


@pytest.mark.parametrize(
    "version, fault",
    [
        (None, "no readable pyodide-lock.json"),
        ("0.26.0", "not 0.26.0"),
        (pyodide.VERSION, "lacks pyodide.js"),
    ],
)
def test_a_folder_without_the_right_pyodide_is_refused(
    refusal, monkeypatch, tmp_path, version, fault
):
    if version:
        names = pyodide.LIBRARY_NEEDS + pyodide.KERNEL_NEEDS + pyodide.ON_DEMAND
        packages = {x: {"depends": [], "file_name": f"{x}.whl"} for x in names}
        lock = {"info": {"version": version}, "packages": packages}
        (tmp_path / "pyodide-lock.json").write_text(json.dumps(lock), "utf-8")
    monkeypatch.setenv("PYODIDE", str(tmp_path))
    message = refusal()
    assert "PYODIDE" in message and fault in message
