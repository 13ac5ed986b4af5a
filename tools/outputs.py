"""Replace the files that a command wrote last time, and never anyone's work."""

import hashlib
import io
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

NUMBERED = "student-[0-9][0-9][0-9]"

Content = bytes | io.BufferedRandom  # an open file need not fit in memory


def _opened(content: Content) -> io.BytesIO | io.BufferedRandom:
    stream = io.BytesIO(content) if isinstance(content, bytes) else content
    stream.seek(0)
    return stream


def _checksum(stream: io.BufferedIOBase) -> str:
    return hashlib.file_digest(stream, "sha256").hexdigest()


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def pack(archive: ZipFile, name: str, content: str | bytes) -> None:
    """With no date, so that the same files give the same zip. Photographs barely shrink."""
    how = ZIP_DEFLATED if len(content) < 1_000_000 else ZIP_STORED
    archive.writestr(ZipInfo(name), content, how, compresslevel=1)


def write_whole(
    files: Mapping[Path, bytes] | Iterable[tuple[Path, Content]],
    stale: Iterable[Path] = (),
    secret: Callable[[Path], bool] = lambda path: False,
) -> None:
    """Write all the files and delete the ``stale`` ones, or else change nothing.

    No file is replaced until all are written. Only its owner may read a ``secret``.
    """
    drafts: dict[Path, Path] = {}
    aside = []
    with ExitStack() as undo:
        try:
            for path, content in files.items() if isinstance(files, Mapping) else files:
                for folder in [x for x in path.parents[::-1] if not x.exists()]:
                    folder.mkdir(exist_ok=True)
                    undo.callback(_remove_if_empty, folder)
                drafts[path] = draft = path.with_name(f".{path.name}.draft")
                draft.touch(0o600 if secret(path) else 0o666)
                undo.callback(draft.unlink, missing_ok=True)
                with draft.open("wb") as target:
                    shutil.copyfileobj(_opened(content), target)
            for path in dict.fromkeys([*drafts, *stale]):
                if path.exists():
                    path.open("r+b").close()  # fails if it is read-only, or in Excel
                    aside.append(path.replace(path.with_name(f".{path.name}.old")))
                    undo.callback(aside[-1].replace, path)
                if path in drafts:
                    undo.callback(drafts[path].replace(path).unlink)
        except OSError as error:
            why = f"{error}. Nothing has been changed"
            raise OSError(f"Cannot write, or a file is in use: {why}") from error
        undo.pop_all()
    for path in aside:
        path.unlink()


class Outputs:
    """The files of a folder that match some patterns.

    ``record`` keeps a checksum of each, to know later which are ours to replace. Any
    other is refused at once, before the caller's long work.
    """

    def __init__(self, folder: Path, *patterns: str, record: str = ".written") -> None:
        self.folder, self.patterns, self.record = folder, patterns, folder / record
        self._sums = (
            self.record.read_text("utf-8").split() if self.record.exists() else []
        )
        self._earlier()

    def is_ours(self, path: Path) -> bool:
        with path.open("rb") as stream:
            return _checksum(stream) in self._sums

    def _earlier(self) -> list[Path]:
        found = [
            x for pattern in self.patterns for x in sorted(self.folder.glob(pattern))
        ]
        for path in found:
            if not self.is_ours(path):
                raise FileExistsError(
                    f"{path} has been edited, or came from elsewhere. Move it away, and "
                    "run this again. Nothing has been changed"
                )
        return found

    def replace(
        self,
        files: Iterable[tuple[str, str | Content]],
        secret: Callable[[Path], bool] = lambda path: True,
    ) -> None:
        """Each is written as it comes, so that they need not all be held at once."""

        def recorded() -> Iterator[tuple[Path, Content]]:
            sums = []
            for name, x in files:
                content = x.encode(errors="replace") if isinstance(x, str) else x
                sums.append(_checksum(_opened(content)))
                yield self.folder / name, content
            yield self.record, "\n".join(sums).encode()

        write_whole(recorded(), self._earlier(), secret)
