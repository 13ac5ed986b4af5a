// Filters the whole ledger and its errata, saves rows as CSV, and shows what the address names.
(() => {
  const ledger = document.getElementById("ledger");
  if (!ledger) return;
  const [form, status, link, list, box] =
    ["form", "[role=status]", "a[download]", "ul", ".ledger-box"].map(x => ledger.querySelector(x));
  const rows = LEDGER.rows.map(row => {
    const line = document.getElementById(row.id);
    const text = [...line.cells].map(cell => cell.textContent).join(" ").toLowerCase();
    return {...row, line, text: text.replaceAll("_", " ")};
  });

  const isNumber = word => Numbers.readings(word).length;
  const rowHas = (row, word) => {
    if (Query.isCitation(word)) return new RegExp(`\\b${word}\\b`).test(row.text);
    if (Object.hasOwn(LEDGER.meanings, word)) return row.verdict == word;
    if (!isNumber(word)) return Query.has(row.text, word);
    return Numbers.best(word, row.printed) || Numbers.best(word, row.computed);
  };
  // A symbol and its value may be a result, or may label a row of a paper's table.
  const rowGives = (row, {symbol, number}) => rowHas(row, number) ||
    [...row.place.toLowerCase().matchAll(/(\w+)(?:=|: )([^,]+)/g)]
      .some(([, name, value]) => name == symbol && Numbers.best(number, value) == 2);
  const erratumHas = (erratum, word) => {
    if (Query.isCitation(word)) return erratum.erratum.toLowerCase() == word;
    if (isNumber(word) && Query.quotes(erratum, word)) return true;
    return Query.has(`${erratum.title} ${isNumber(word) ? "" : erratum.text}`.toLowerCase(), word);
  };
  const listed = erratum => {
    const [item, link] = ["li", "a"].map(x => document.createElement(x));
    item.append(Object.assign(link, {href: `#${erratum.id}`, textContent: Query.heading(erratum)}));
    return item;
  };

  const filter = () => {
    const {paper, verdict, find} = Object.fromEntries(new FormData(form));
    const source = /\b(table|example) \d+\b/i;
    const place = find.match(source)?.[0].toLowerCase();
    const typed = Query.read(find.replace(source, ""));
    const inPaper = entry => [paper, typed.paper].every(key => !key || key == entry.paper);
    for (const row of rows) {
      row.line.hidden = !(
        inPaper(row) && (!verdict || verdict == row.verdict) &&
        (!place || row.place.toLowerCase().startsWith(`${place},`)) &&
        typed.words.every(word => rowHas(row, word)) && typed.valued.every(x => rowGives(row, x)));
    }
    const words = [...typed.words, ...typed.valued.map(x => x.number), ...place ? [place] : []];
    const errata = LEDGER.errata.filter(erratum =>
      find.trim() && inPaper(erratum) && words.every(word => erratumHas(erratum, word)));
    list.replaceChildren(...errata.map(listed));

    const count = rows.filter(row => !row.line.hidden).length;
    const found = errata.length ? `${errata.length} ${errata.length > 1 ? "errata" : "erratum"}. ` : "";
    status.textContent = found + (count == rows.length ? `${count} rows.` : count ?
      `${count} of ${rows.length} rows.` :
      `No row matches${find.trim() && ` “${find.trim()}”`}${paper || verdict ? " with these choices" : ""}.`);
    link.hidden = box.hidden = !count;
    link.textContent = count == rows.length ? "Download as CSV" : "Download these as CSV";
  };
  // The address holds the choices, so that they can be sent on, and Back finds them.
  const record = hash => {
    const chosen = new URLSearchParams([...new FormData(form)].filter(([, value]) => value));
    history.replaceState(null, "", `${location.pathname}${String(chosen) && "?"}${chosen}${hash}`);
    filter();
  };
  const recall = () => {
    const chosen = new URLSearchParams(location.search);
    for (const field of form.elements) field.value = chosen.get(field.name) ?? "";
    filter();
  };
  form.hidden = false;
  form.onsubmit = event => event.preventDefault();
  form.oninput = () => {
    record("#ledger");
    box.scrollTop = 0;
  };
  link.onclick = event => {
    event.preventDefault();
    const lines = rows.filter(row => !row.line.hidden).map(row => row.csv);
    saveAs("ledger.csv", [LEDGER.heading, ...lines, ""].join("\n"), "text/csv");
  };

  const reveal = () => {
    const target = document.getElementById(location.hash.slice(1) || location.search.includes("find=") && "ledger");
    if (!target?.matches("#ledger, #ledger tr, .erratum")) return;
    if (target.hidden) {
      form.reset();
      record(location.hash);
    }
    if (!box.contains(target)) return target.scrollIntoView({behavior: "instant"});
    ledger.scrollIntoView({behavior: "instant"});
    box.scrollTop += target.getBoundingClientRect().top - box.getBoundingClientRect().top -
      box.querySelector("thead").offsetHeight - 40;
  };
  recall();
  addEventListener("popstate", recall);
  addEventListener("hashchange", reveal);
  // Typesetting the formulas above moves everything down.
  addEventListener("load", async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    if (performance.getEntriesByType("navigation")[0]?.type != "back_forward") reveal();
  });
})();
