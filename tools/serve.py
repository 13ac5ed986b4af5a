"""Serve the built site to this machine only."""

import argparse
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from .notebooks import ROOT, chapters, notebook_of
from .site.browser import lite, pyodide

SITE = ROOT / "_build" / "html"
# A browser files a reader's edits under the address, so the port should not wander.
PORT = 8000


class _Handler(SimpleHTTPRequestHandler):
    # Windows can have other types on record, and a browser would then refuse the files.
    extensions_map = {".js": "text/javascript", ".wasm": "application/wasm"}

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # so that a rebuild shows at once
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 128  # JupyterLite asks for many files at once

    def handle_error(self, request: Any, client_address: Any) -> None:
        with suppress(ConnectionError):  # the reader has left the page
            raise


def server(folder: Path, port: int = 0) -> ThreadingHTTPServer:
    return _Server(("127.0.0.1", port), partial(_Handler, directory=str(folder)))


def _main() -> None:
    parser = argparse.ArgumentParser("python -m tools.serve", description=__doc__)
    parser.add_argument("--port", type=int, default=PORT, help="0 takes any free one")
    port = parser.parse_args().port
    if not 0 <= port < 2**16:
        parser.error(f"the port must be from 0 to 65535, not {port}")
    if not (SITE / "index.html").is_file():
        parser.exit(1, "There is no site to serve yet: run make book first.\n")
    try:
        listening = server(SITE, port)
    except OSError as error:
        advice = "Choose another, as in: make serve PORT=8080"
        parser.exit(1, f"Port {port} cannot be used: {error.strerror}. {advice}\n")
    if folder := pyodide.given():
        try:
            lite.write(SITE, map(notebook_of, chapters()), folder)
        except ValueError as error:
            parser.exit(1, f"{error}\n")
    address = f"http://127.0.0.1:{listening.server_port}/"
    print(f"The book is at {address} (Ctrl+C stops serving it).", flush=True)
    with listening, suppress(KeyboardInterrupt):
        listening.serve_forever()


if __name__ == "__main__":
    _main()
