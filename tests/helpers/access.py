"""What axe finds on a page, for readers with a screen reader or with poor sight."""

from axe_playwright_python.sync_playwright import Axe

_STILL = "*, ::before, ::after { transition: none !important; }"


def _findings(page, within, **options):
    options = {"resultTypes": ["violations"], **options}
    return [
        (rule["id"], node["html"][:200], node["failureSummary"])
        for rule in Axe().run(page, within, options).response["violations"]
        if rule["impact"] in ("serious", "critical")
        or rule["id"] == "empty-table-header"
        for node in rule["nodes"]
        # axe takes a heading that is all mathematics for empty, though it has MathML.
        if rule["id"] != "empty-table-header"
        or not page.locator(node["target"][0]).locator("math").count()
    ]


def nothing_serious_in_either_theme(page, within=None):
    """Leaves the page dark."""
    page.add_style_tag(content=_STILL)
    light = _findings(page, within)
    page.emulate_media(color_scheme="dark")
    page.wait_for_function("document.documentElement.dataset.theme != 'light'")
    dark = _findings(page, within, runOnly=["color-contrast", "link-in-text-block"])
    assert not light + dark, (light, dark)
