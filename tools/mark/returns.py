"""Find the files that were handed in, in folders and zips. Nothing is unpacked to disk."""

import io
import lzma
import os
import zlib
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from .people import label
from .tables import Refusal

MOST_FILES = 10_000
MOST_BYTES = 2_000_000_000
LARGEST_FILE = 50_000_000
_LITTER = {"__MACOSX", ".ipynb_checkpoints", ".DS_Store", "Thumbs.db", ".git", ".venv"}
# What the standard library raises for a damaged or locked zip.
_DAMAGE = (
    OSError,
    EOFError,
    RuntimeError,
    ValueError,
    BadZipFile,
    zlib.error,
    lzma.LZMAError,
)


class Unreadable(Exception):
    """One file cannot be marked. The message says why, and follows the file's name."""


class File(NamedTuple):
    name: str
    size: int
    open: Callable[[], IO[bytes]]
    path: Path | None = None  # if it is not in a zip

    def read(self) -> bytes:
        if self.size > LARGEST_FILE:
            raise Unreadable(f"is larger than {LARGEST_FILE // 10**6} MB")
        try:
            with self.open() as stream:
                return stream.read(self.size + 1)
        except _DAMAGE as error:
            raise Unreadable(f"cannot be read: {error}") from None


def _failed(name: str, why: str) -> File:
    def refuse() -> IO[bytes]:
        raise Unreadable(why)

    return File(name, 0, refuse)


def _is_litter(name: str) -> bool:
    parts = PurePosixPath(name.replace("\\", "/")).parts
    return any(part in _LITTER or part.startswith("._") for part in parts)


@lru_cache(maxsize=3)  # so that only a few students' zips are open at once
def _archive(file: File) -> ZipFile:
    try:
        return ZipFile(file.path or io.BytesIO(file.read()))
    except _DAMAGE:
        raise Unreadable("is a damaged zip") from None


def _member(file: File, member: ZipInfo) -> IO[bytes]:
    if member.flag_bits & 1:
        raise Unreadable("is locked with a password")
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise Unreadable("is packed in an unusual way. Unpack it yourself")
    return _archive(file).open(member)


def _in_zip(file: File, prefix: str) -> Iterator[File]:
    for x in sorted(_archive(file).infolist(), key=lambda x: x.filename):
        if not x.is_dir():
            yield File(prefix + x.filename, x.file_size, partial(_member, file, x))


def _in_folder(folder: Path) -> Iterator[File]:
    errors: list[OSError] = []
    for count, (parent, folders, names) in enumerate(
        os.walk(folder, onerror=errors.append)
    ):
        if count > MOST_FILES:
            raise Refusal(f"{folder} holds more than {MOST_FILES:,} folders")
        folders[:] = sorted(set(folders) - _LITTER)
        links = [x for x in folders if Path(parent, x).is_symlink()]
        for path in (Path(parent, x) for x in sorted(names + links)):
            name = path.relative_to(folder).as_posix()
            if path.is_symlink() or not path.is_file():
                yield _failed(name, "is a link, or not an ordinary file")
            else:
                yield _on_disk(path, name)
    for error in errors:
        yield _failed(str(error.filename), f"cannot be read: {error.strerror}")


def _on_disk(path: Path, name: str) -> File:
    return File(name, path.stat().st_size, lambda: path.open("rb"), path)


def find(source: Path) -> list[File]:
    """Every file, those in a student's own zip too. Too many are refused unread."""
    files: list[File] = []
    count = size = 0

    def add(file: File, depth: int) -> None:
        nonlocal count, size
        count, size = count + 1, size + min(file.size, LARGEST_FILE)
        if count > MOST_FILES or size > MOST_BYTES:
            raise Refusal(
                f"{source} holds more than {MOST_FILES:,} files or "
                f"{MOST_BYTES // 10**9} GB. Mark it in parts, into the same OUT"
            )
        if _is_litter(file.name):
            return
        if not file.name.lower().endswith(".zip") or depth > 1:
            files.append(file)
            return
        try:
            for member in _in_zip(file, f"{file.name}/"):
                add(member, depth + 1)
        except Unreadable as error:
            files.append(_failed(file.name, str(error)))

    if not source.is_dir() and not source.is_file():
        raise Refusal(f"There is no folder or zip {source}")
    whole = _on_disk(source, source.name)
    found = _in_zip(whole, "") if source.suffix.lower() == ".zip" else [whole]
    # A student's own folder from Moodle may be given, and its name says who they are.
    above = (
        f"{source.name}/" if source.is_dir() and label(source.name, "Moodle") else ""
    )
    try:
        for file in _in_folder(source) if source.is_dir() else found:
            add(file._replace(name=above + file.name), 0)
    except Unreadable as error:
        raise Refusal(f"{source} {error}") from None
    if not files:
        raise Refusal(f"{source} holds no files")
    return files
