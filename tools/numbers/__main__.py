import sys

from ..chapters import ROOT, chapters
from . import unknown_on_slides, untied

if __name__ == "__main__":
    pages = [ROOT / "book" / f"{name}.md" for name in sys.argv[1:]] or chapters()
    if missing := [page.name for page in pages if not page.is_file()]:
        sys.exit(f"There is no book/{missing[0]}.")
    report = [x for page in pages for x in (*untied(page), *unknown_on_slides(page))]
    print("\n".join(report) or "Every number is tied.")
    sys.exit(bool(report))
