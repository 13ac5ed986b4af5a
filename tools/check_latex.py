"""Name the system packages that the PDF needs and this machine lacks."""

import shutil
import subprocess
import sys

# The Debian or Ubuntu package that brings each program or TeX file.
PROGRAMS = {"xelatex": "texlive-xetex", "latexmk": "latexmk", "xindy": "xindy"}
FILES = {
    "tabulary.sty": "texlive-latex-extra",
    "pzdr.tfm": "texlive-fonts-recommended",
    "FreeSerif.otf": "fonts-freefont-otf",
    "lmmono10-regular.otf": "fonts-lmodern",
    "tgtermes.sty": "tex-gyre",
}


def _has(file: str) -> bool:
    if not shutil.which("kpsewhich"):
        return False
    return subprocess.run(["kpsewhich", file], capture_output=True).returncode == 0


def main() -> None:
    missing = [package for name, package in PROGRAMS.items() if not shutil.which(name)]
    missing += [package for name, package in FILES.items() if not _has(name)]
    if missing:
        sys.exit(
            "The PDF needs system packages that are missing. On Debian or Ubuntu:\n"
            f"  apt-get install --no-install-recommends {' '.join(missing)}\n"
            "Elsewhere, install a full TeX Live."
        )


if __name__ == "__main__":
    main()
