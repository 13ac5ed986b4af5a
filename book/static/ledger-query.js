// What a reader has asked of the ledger, in its filter or in the site's search.
const Query = {
  GREEK: {alpha: "α", beta: "β", gamma: "γ", delta: "δ", Delta: "Δ", theta: "θ",
    lambda: "λ", mu: "μ", pi: "π", rho: "ρ", sigma: "σ", tau: "τ", phi: "φ", Phi: "Φ",
    le: "≤", leq: "≤", ge: "≥", geq: "≥", ne: "≠", approx: "≈", times: "×", cdot: "·",
    infty: "∞", to: "→", sqrt: "√", ln: "ln", exp: "exp", min: "min", max: "max"},

  // A formula as plain text, or a gap if it is too rich for that.
  plain(tex) {
    const text = tex.replace(/^\\\(|\\\)$/g, "").replace(/\\[,;! ]/g, " ").replace(/\\%/g, "%")
      .replace(/\\([a-zA-Z]+)/g, (whole, name) => Object.hasOwn(this.GREEK, name) ? this.GREEK[name] : whole)
      .replace(/\^\*|\^\{\*\}/g, "*").replace(/\{,\}/g, ",").replace(/_\{?(\w+)\}?/g, "$1")
      .replace(/\^2(?!\d)/g, "²");
    return /[\\{}^]/.test(text) ? "…" : text;
  },

  // The paper named, if any; each number that came with its symbol, as T* = 0.1082; other words.
  read(text) {
    const valued = [];
    const equation = /((?:\([^()]*\)|[^\s=≈,])*)\s*[=≈]\s*([-−–$]?[\d.,]*\d)[$%.,;)]*/g;
    const rest = text.replace(equation, (whole, name, number) => {
      if (!Numbers.readings(number).length) return whole;
      const [spelt] = Object.entries(this.GREEK).find(([, letter]) => letter == name) ?? [name];
      valued.push({symbol: spelt.replace(/[$\\_^*{}]/g, "").toLowerCase(), number});
      return " ";
    });
    // From an erratum's address or its citation, such as delayed-decay-e1 or (delayed decay, E1).
    const cited = rest.replace(/(?<=[a-z])-(?=[a-z])/gi, " ").replace(/\(([^()]*\bE\d+)\)/gi, " $1 ")
      .replace(/\b(E\d+)\./gi, "$1").replace(/\berratum\b/gi, " ");
    return {...Numbers.split(cited), valued};
  },

  isCitation: word => /^e\d+$/.test(word),

  // From the start of a word, or "explained" would find "unexplained".
  has: (text, word) => new RegExp(`(^|\\W)${word.replace(/[^\w]/g, "\\$&")}`).test(text),

  quotes: (erratum, number) => Boolean(erratum.text.match(/\d[\d,]*\.\d+|\d[\d,]{2,}\d/g)
    ?.some(quoted => Numbers.best(number.replace(/^[-−]/, ""), quoted.replaceAll(",", "")) == 2)),

  heading(erratum) {
    const title = erratum.title.replace(/\$(.+?)\$/g, (_, tex) => this.plain(tex));
    return `${LEDGER.papers[erratum.paper]}, ${erratum.erratum}. ${title}`;
  },
};
