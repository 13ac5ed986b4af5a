// Mends to Sphinx's search, which drops every number and ranks a title's common words low: papers,
// errata and the ledger's rows come first, and excerpts are made of the prose alone.
(() => {
  const MOST = 12;  // rows listed; the ledger's own filter shows the rest
  const FEWEST = 3;  // words that can name a paper by its title

  Search.htmlToText = (html, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    const part = page.getElementById(anchor.slice(1)) ?? page.querySelector("article.bd-article");
    if (!part) return "";
    const unread = "script, style, noscript, .headerlink, .run-here, .erratum-link, .toctree-wrapper, " +
      ".cell_input, .cell summary, .tag_check, pre, table, form, #ledger, .restacked, h1";
    for (const node of part.querySelectorAll(unread)) node.remove();
    for (const node of part.querySelectorAll(".math")) {
      node.textContent = node.matches("div") ? " … " : Query.plain(node.textContent);
    }
    return part.textContent.replace(/\s+/g, " ").trim();
  };

  // Sphinx's own gives "..." and nothing else if the word is not in the prose.
  Search.makeSearchSummary = (html, stems, anchor) => {
    const text = Search.htmlToText(html, anchor), lower = text.toLowerCase();
    const places = [...stems].map(stem => lower.indexOf(stem.replace(/i$/, "")));
    const at = places.findLast(place => place >= 0) ?? 0;
    const start = at > 100 ? text.indexOf(" ", at - 100) + 1 : 0;
    const end = text.indexOf(" ", start + 240);
    const summary = document.createElement("p");
    summary.className = "context";
    summary.textContent = (start ? "… " : "") +
      (end < 0 ? text.slice(start) : `${text.slice(start, end)} …`);
    return summary;
  };
  // A page opened from the disk may not fetch the others.
  DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = location.protocol != "file:";

  // Sphinx shows a title and a description as HTML.
  const escaped = text => Object.assign(document.createElement("p"), {textContent: text}).innerHTML;
  const result = (address, title, about) =>
    [LEDGER.page, escaped(title), address, escaped(about), 1000, ""];

  // The chapters whose paper has an author who is named, or nearly all of the words.
  const fromPapers = query => {
    const wordsOf = text => (text.toLowerCase().match(/\p{L}+/gu) ?? []).filter(x => !stopwords.includes(x));
    const typed = wordsOf(query);
    return Object.entries(LEDGER.sources).map(([paper, source]) => {
      const known = wordsOf(source), share = typed.filter(x => known.includes(x)).length / typed.length;
      const authors = wordsOf(source.match(/, by ((?:\p{Lu}[\p{L}-]+,? ?|\p{Lu}\. ?|and )+)/u)?.[1] ?? "");
      const byName = typed.some(x => x.length > 2 && authors.includes(x));
      return {paper, source, score: byName + (byName || typed.length >= FEWEST && share >= 0.8) * share};
    }).filter(({score}) => score).sort((a, b) => b.score - a.score).map(({paper, source}) => {
      const page = `book/${paper}`, {titles, docnames} = Search._index;
      return [page, titles[docnames.indexOf(page)], "", escaped(source), 1000, ""];
    });
  };

  const fromLedger = query => {
    const {paper, words, valued} = Query.read(query);
    const inPaper = entry => !paper || entry.paper == paper;
    // The 2 of "Table 2" is no printed number.
    const numbers = [...valued.map(x => x.number), ...words.filter(word =>
      Numbers.readings(word).length && (words.length == 1 || /\d[.,]\d|\d{3}/.test(word)))];
    const named = row => valued.some(x => x.symbol == row.place.split(", ").pop().toLowerCase());
    const readings = numbers.flatMap(Numbers.readings);
    const likeness = number => Math.max(0, ...readings.map(typed => Numbers.likeness(typed, number)));

    const scored = LEDGER.rows.filter(inPaper).map(row => {
      const [printed, computed] = [row.printed, row.computed].map(likeness);
      return {row, score: Math.max(2 * printed, 2 * computed - 1)};
    }).filter(({score}) => score > 0).sort((a, b) => b.score - a.score || named(b.row) - named(a.row));
    const exact = scored.filter(({score}) => score > 2);
    const rows = (exact.length ? exact : scored).map(({row}) => row);

    const cited = entry => words.includes(entry.erratum.toLowerCase());
    const quotes = entry => numbers.some(number => Query.quotes(entry, number));
    const errata = test => LEDGER.errata.filter(inPaper).filter(test)
      .map(entry => result(`#${entry.id}`, Query.heading(entry), "an erratum"));

    const found = rows.slice(0, MOST).map(row => result(
      `#${row.id}`,
      `${row.printed} in ${LEDGER.papers[row.paper].toLowerCase()}, ${row.place}`,
      `${row.verdict}: ${LEDGER.meanings[row.verdict]}` +
        (row.computed == row.printed ? "" : `. We compute ${row.computed}`) +
        (row.erratum && `. See erratum ${row.erratum}`)));
    if (rows.length > MOST) {
      found.push(result(`?find=${encodeURIComponent([paper, numbers[0]].join(" ").trim())}#ledger`,
        `${rows.length - MOST} more rows`, "in the whole ledger"));
    }
    if (numbers.length && !rows.length) {
      found.push(result("#ledger", "No printed number in the ledger matches",
        "try fewer digits, or look through the whole ledger"));
    }
    return [...errata(cited), ...found, ...errata(entry => !cited(entry) && quotes(entry))];
  };

  const search = Search._performSearch;
  Search._performSearch = (query, ...terms) => {
    const papers = fromPapers(query);
    // Beside a paper's name, 2002 is a year.
    const ours = [...papers, ...fromLedger(papers.length ? query.replace(/(?<![\d.,])(19|20)\d\d(?![.,]?\d)/g, "") : query)];
    // Or every word of "delayed decay, E1" would be lit up around the one thing sought.
    if (ours.length) {
      localStorage.removeItem("sphinx_highlight_terms");
    }
    const rest = search(query, ...terms).filter(([page, , anchor]) => anchor || !papers.some(x => x[0] == page));
    return [...rest, ...ours.reverse()];  // shown from the last
  };
})();
