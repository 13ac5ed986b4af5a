"""Replace the files that a command wrote last time, and never anyone's work."""

import hashlib
from collections.abc import Callable, Mapping
from pathlib import Path

NUMBERED = "student-[0-9][0-9][0-9]"


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def write_whole(files: Mapping[Path, bytes]) -> None:
    """No file is replaced until all are written, so a full disk changes nothing."""
    drafts = {path: path.with_name(f".{path.name}.draft") for path in files}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(files[path])
        for path, draft in drafts.items():
            draft.replace(path)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


class Outputs:
    """The files of a folder that match some patterns.

    ``record`` keeps a checksum of each, to know later which are ours to replace. Any
    other is refused at once, before the caller's long work.
    """

    def __init__(self, folder: Path, *patterns: str, record: str = ".written") -> None:
        self.folder, self.patterns, self.record = folder, patterns, folder / record
        self._earlier()

    def _earlier(self) -> list[Path]:
        ours = self.record.read_text("utf-8").split() if self.record.exists() else []
        found = [
            x for pattern in self.patterns for x in sorted(self.folder.glob(pattern))
        ]
        for path in found:
            if _checksum(path.read_bytes()) not in ours:
                raise FileExistsError(
                    f"{path} has been edited, or came from elsewhere. Move it away, and "
                    "run this again. Nothing has been changed"
                )
        return found

    def replace(
        self,
        files: Mapping[str, str | bytes],
        secret: Callable[[str], bool] = lambda name: True,
    ) -> None:
        """Only its owner may read a file that is ``secret``."""
        contents = {
            name: x.encode(errors="replace") if isinstance(x, str) else x
            for name, x in files.items()
        }
        for path in self._earlier():
            path.unlink()
        self.folder.mkdir(parents=True, exist_ok=True)
        self.record.write_text("\n".join(map(_checksum, contents.values())), "utf-8")
        for name, content in contents.items():
            path = self.folder / name
            path.parent.mkdir(exist_ok=True)
            path.touch(mode=0o600 if secret(name) else 0o666)
            path.write_bytes(content)
