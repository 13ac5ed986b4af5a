"""Finding a printed number or an erratum on the site, and citing it."""

import csv
import io
import re
from types import SimpleNamespace
from urllib.parse import urlencode

import pytest
from docutils import nodes
from playwright.sync_api import expect

from stockcredit import ledger
from tools.notebooks import book
from tools.serve import SITE
from tools.site.extensions import citing
from tools.site.extensions import ledger as ledger_extension
from tools.site.ledger_page import table
from tools.site.ledger_page.addresses import erratum_id, row_id, sources_in

from ..helpers import looks
from ..helpers.sites import article

# Readers cite these. An erratum may be added, but none may lose its number.
ERRATA = {
    "varying_decay": [1, 2, 3, 4, 5, 6, 7, 8, 9],
    "trend_demand": [1, 2, 3, 4, 5, 7, 8],
    "finite_horizon": [1, 2, 3, 4],
    "delayed_decay": [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
    "part_payment": [1, 2, 3, 4, 5],
}
SHOWN = "#ledger tbody tr:not([hidden])"
MARKUP = '<img src=x onerror="window.ran = true">'


@pytest.fixture(scope="module")
def page(browser, site):
    tab = browser.new_page()
    tab.set_default_timeout(300_000)  # the errata have some hundreds of formulas
    faults = []
    tab.on("pageerror", lambda error: faults.append(str(error)))
    yield tab
    tab.close()
    assert not faults


@pytest.fixture
def form(page, site):
    if not re.search(r"errata\.html[^#]*#ledger$", page.url):
        looks.load(page, f"{site}/book/errata.html#ledger")
    page.locator("#ledger form").evaluate("form => (form.reset(), form.oninput())")
    return page.locator("#ledger form")


def search(page, site, query):
    page.goto(f"{site}/search.html?{urlencode({'q': query})}")
    page.locator(".search-summary:not(:empty)").wait_for(state="attached")
    return page.locator("#search-results li")


def shown(page):
    return page.locator(SHOWN).evaluate_all("rows => rows.map(row => row.id)")


def rows_with(**wanted):
    return [row_id(x) for x in table.rows() if wanted.items() <= x.items()]


def test_a_heading_may_name_several_sources():
    assert sources_in("Examples 1 to 3, and Tables 2 and 4") == {
        *("Example 1", "Example 2", "Example 3", "Table 2", "Table 4")
    }


@pytest.mark.usefixtures("site")
def test_addresses_last():
    errata = article("errata")
    assert errata.find(id="varying-decay-example-1-optimum-V").find(string="3489.28")
    for paper, numbers in ERRATA.items():
        chapter = article(paper)
        for number in numbers:
            name = f"{paper.replace('_', '-')}-e{number}"
            assert errata.find(id=name).text.startswith(f"E{number}. ")
            assert errata.find(id=name).select(f'a[href="#{name}"]')
            assert chapter.select(f'a[href="errata.html#{name}"]')


@pytest.mark.usefixtures("site")
def test_each_row_links_to_its_erratum_and_into_the_audit():
    errata = article("errata")
    lines = {x["id"]: x for x in errata.select("#ledger tbody tr")}
    errata_ids = {x["id"] for x in errata.select(".erratum")}
    headings = {
        f"{paper}.html#{x.parent['id']}": sources_in(x.text)
        for paper in ERRATA
        for x in article(paper).select("#the-audit :is(h3, h4)")
    }
    assert list(lines) == rows_with()
    for row in table.rows():
        audit, _, *erratum = (x["href"] for x in lines[row_id(row)].find_all("a"))
        assert audit in headings, f"no heading of the audit names {row_id(row)}"
        assert audit.startswith(row["paper"]) and row["source"] in headings[audit]
        wanted = f"{row['paper'].replace('_', '-')}-{row['erratum'].lower()}"
        assert not row["erratum"] or erratum[0] == f"#{wanted}"
        assert len(erratum) == len(
            re.findall(r"\bE\d", f"{row['erratum']} {row['note']}")
        )
        assert {x[1:] for x in erratum} <= errata_ids


def test_a_number_that_comes_back_from_a_faulty_formula_names_the_erratum():
    """Each of delayed_decay's has a backlog share of 15 or more; see its E5."""
    named = {row_id(x): f"{x['erratum']} {x['note']}" for x in table.rows()}
    (cost,) = rows_with(printed="1450.7723", verdict="reproduced", erratum="E1")
    assert cost in (delayed := rows_with(paper="delayed_decay", verdict="reproduced"))
    assert all("E5" in named[x] for x in delayed)
    for quantity, in_case_1 in {
        "T1": True,
        "C1": True,
        "T2": False,
        "C2": False,
    }.items():
        rows = rows_with(paper="trend_demand", quantity=quantity)
        assert {"E7" in named[x] for x in rows} == {in_case_1}


@pytest.mark.usefixtures("site")
def test_the_open_tables_hold_every_number_that_is_not_reproduced():
    links = article("errata").select(".ledger-part td:nth-child(2) a")
    wanted = [row_id(x) for x in table.rows() if x["verdict"] != "reproduced"]
    assert [x["href"][1:] for x in links] == wanted
    assert set(rows_with(verdict="consistent")) & set(wanted)


@pytest.mark.usefixtures("site")
def test_the_book_says_how_to_cite_this_version():
    citation = re.compile(rf"To cite this book:.*version {re.escape(book.version())}")
    assert citation.search(article("errata").text)
    assert citation.search((SITE / "book" / "primer.html").read_text("utf-8"))


def test_once_the_site_has_an_address_a_citation_gives_it():
    site = "https://example.org/stock/"
    cell = nodes.container("", nodes.paragraph("", "", nodes.strong(text="E2. A slip")))
    ledger_extension._give_addresses(cell, "trend_demand", "book/trend_demand", site)
    assert f"E2”, {site}book/errata.html#trend-demand-e2</a>" in cell.astext()
    config = SimpleNamespace(html_baseurl=site, copyright="2026")
    app = SimpleNamespace(config=config, env=SimpleNamespace(docname="book/errata"))
    citing._say_on_errata(app, opening := nodes.section("", nodes.paragraph()))
    assert opening.astext().endswith(f"version {book.version()}. {site}")


def test_a_search_for_a_number_leads_to_its_row_marked(page, site):
    found = search(page, site, "$TC^* = 1,450.7723$").first
    expect(found).to_contain_text("See erratum E1")
    found.locator("a").click()
    row = page.locator("#ledger tr:target")
    page.wait_for_load_state()
    page.evaluate("MathJax.startup.promise.then(() => true)")
    expect(row.locator("td").nth(1)).to_have_text("1450.7723")
    expect(row).to_be_in_viewport(ratio=0.9)
    expect(row).not_to_have_css("background-color", "rgba(0, 0, 0, 0)")


def test_every_printed_number_is_found_however_it_is_typed(page, site):
    search(page, site, "ledger")
    typed = [
        (row_id(row), form)
        for row in table.rows()
        for places in [len(row["printed"].partition(".")[2])]
        for form in {
            row["printed"],
            f"{float(row['printed']):,.{places}f}",
            f"{row['quantity']}={row['printed']}",
        }
    ]
    lost = page.evaluate(
        """typed => typed.filter(([id, text]) => !Search._performSearch(
            ...Search._parseQuery(text)).some(x => x[2] == `#${id}` || x[2][0] == "?"))""",
        typed,
    )
    assert not lost


def first_found(page, query):
    return page.evaluate(
        """query => Search._performSearch(...Search._parseQuery(query))
            .map(([page, , anchor]) => page + anchor).pop()""",
        query,
    )


def test_a_search_for_a_title_or_an_author_puts_that_chapter_first(page, site):
    link = search(page, site, "Mahata").first.locator("a")
    expect(link).to_have_attribute("href", "book/trend_demand.html")
    works = book.settings("CITATION.cff")["references"]
    for paper, work in zip(ERRATA, works, strict=True):
        people = [x for x in work["authors"] if "family-names" in x]
        title = work["title"].removeprefix("[Title unknown: on ")
        queries = [title, f'"{title.upper()}"', *(x["family-names"] for x in people)]
        queries += [f"{x['given-names']} {x['family-names']} (2002)" for x in people]
        for query in queries:
            assert first_found(page, query) == f"book/{paper}", query
    for query in ("recipes", "inventory model", "unknown"):
        assert first_found(page, query) != first_found(page, "Chang"), query


@pytest.mark.parametrize("query", ["delayed decay, E1", "e1 Delayed_Decay"])
def test_a_search_for_an_erratum_puts_it_first(page, site, query):
    link = search(page, site, query).first.locator("a")
    expect(link).to_have_attribute("href", "book/errata.html#delayed-decay-e1")


def test_an_erratums_address_shows_it(page, site):
    looks.load(page, f"{site}/book/errata.html#delayed-decay-e1")
    expect(page.locator(".erratum:target")).to_be_in_viewport()


@pytest.mark.usefixtures("site")
def test_a_number_is_found_from_the_disk_too(page):
    expect(search(page, SITE.as_uri(), "3489.28").first).to_contain_text("reproduced")


def test_a_number_that_is_not_in_the_ledger_is_said_to_be_absent(page, site):
    expect(search(page, site, "987654.321").first).to_contain_text("No printed number")


@pytest.mark.parametrize("query", ["Weibull", "backlog"])
def test_excerpts_are_prose(page, site, query):
    search(page, site, query)
    page.wait_for_load_state("networkidle")
    excerpts = page.locator("#search-results .context").all_inner_texts()
    assert any(query in text for text in excerpts)
    raw = r"\.ipynb|\\[a-zA-Z(\[]|\bassert |stated\(|Show the code|Run this chapter"
    assert not [text for text in excerpts if re.search(raw, text)]


def test_what_is_searched_for_stays_text(page, site):
    search(page, site, f"3489.28 {MARKUP}")
    assert not page.locator("#search-results img").count()
    assert not page.evaluate("window.ran")


def test_the_filter_takes_a_paper_a_verdict_or_a_number(page, form):
    assert shown(page) == rows_with()
    form.get_by_label("Paper").select_option("delayed_decay")
    assert shown(page) == rows_with(paper="delayed_decay")
    form.get_by_label("Verdict").select_option("consistent")
    assert shown(page) == rows_with(paper="delayed_decay", verdict="consistent")
    form.get_by_label("Number").fill("3,489.28")
    expect(page.locator("#ledger [role=status]")).to_contain_text("No row matches")
    form.get_by_label("Paper").select_option("")
    form.get_by_label("Verdict").select_option("")
    assert (
        set(shown(page)) >= set(rows_with(printed="3489.28")) and len(shown(page)) < 20
    )
    form.get_by_label("Number").fill("finite horizon, table 1")
    assert shown(page) == rows_with(paper="finite_horizon", source="Table 1")


def test_the_filter_finds_every_erratum_as_it_is_cited(page, form):
    links = page.locator("#ledger ul a")
    for paper, numbers in ERRATA.items():
        for number in numbers:
            form.get_by_label("Number").fill(f"{paper.replace('_', ' ')}, E{number}")
            wanted = f"#{erratum_id(paper, f'E{number}')}"
            assert links.evaluate_all("x => x.map(link => link.hash)") == [wanted]
    for typed in (
        "delayed-decay-e1",
        "(Delayed decay, erratum E1).",
        "units that spoil",
    ):
        form.get_by_label("Number").fill(typed)
        expect(links.first).to_have_attribute("href", "#delayed-decay-e1")
    links.first.click()
    expect(page.locator(".erratum:target")).to_be_in_viewport()
    page.go_back()


def test_the_filter_takes_a_symbol_and_tells_the_verdicts_apart(page, form):
    for typed in ("T=0.1082", "T* = 0.1082", "$T \N{ALMOST EQUAL TO} 0.1082$"):
        form.get_by_label("Number").fill(typed)
        assert "varying-decay-example-1-optimum-T" in shown(page)
    form.get_by_label("Number").fill("\N{GREEK SMALL LETTER DELTA} = 45")
    assert shown(page) == rows_with(row="parameter=delta, value=45")
    for verdict in ledger.VERDICTS:
        form.get_by_label("Number").fill(verdict)
        assert shown(page) == rows_with(verdict=verdict)


def test_the_filter_is_in_the_address_and_survives_back(page, form):
    form.get_by_label("Verdict").select_option("reproduced")
    form.get_by_label("Number").fill("TC=1450.7723")
    assert page.url.endswith("?verdict=reproduced&find=TC%3D1450.7723#ledger")
    page.locator(f"{SHOWN} a").first.click()
    page.wait_for_url("**/delayed_decay.html#*", wait_until="commit")
    page.go_back()
    expect(form.get_by_label("Number")).to_have_value("TC=1450.7723")
    expect(form.get_by_label("Verdict")).to_have_value("reproduced")
    assert shown(page) == rows_with(printed="1450.7723")


def test_what_is_typed_in_the_filter_stays_text(page, form):
    form.get_by_label("Number").fill(MARKUP)
    expect(page.locator("#ledger [role=status]")).to_contain_text(MARKUP)
    assert not page.locator("#ledger img").count()


def test_the_download_holds_the_rows_that_are_shown(page, form):
    form.get_by_label("Verdict").select_option("consistent")
    with page.expect_download() as download:
        page.get_by_role("link", name="as CSV").click()
    found = list(csv.DictReader(io.StringIO(download.value.path().read_text("utf-8"))))
    wanted = ledger.ledger().query("verdict == 'consistent'")
    assert list(found[0]) == list(wanted)
    assert [x["printed"] for x in found] == list(wanted["printed"])
    assert [float(x["computed"]) for x in found] == pytest.approx(
        list(wanted["computed"])
    )
    whole = (SITE / table.CSV).read_text("utf-8")
    assert len(list(csv.DictReader(io.StringIO(whole)))) == len(table.rows())


def test_the_headings_stay_in_sight(page, form):
    page.locator(SHOWN).last.scroll_into_view_if_needed()
    page.locator("#ledger").evaluate("x => x.scrollIntoView({behavior: 'instant'})")
    expect(page.locator(SHOWN).last).to_be_in_viewport()
    expect(page.locator("#ledger th", has_text="Printed")).to_be_in_viewport()
