// Marks the questions that tools/site/extensions/practice.py puts on a page.
(() => {
  "use strict";

  // Every number that the text could mean, as `readings` in tools/questions/typed.py.
  function readings(typed, { longest, tidy, doubt, answer, styles }) {
    if (typed.length > longest) return [];
    let text = typed.toLowerCase();
    for (const [pattern, replacement] of tidy) {
      text = text.replace(new RegExp(pattern, "g"), replacement);
    }
    const [found, sign, digits] = text.match(answer) ?? [];
    if (!found || text.match(doubt)) return [];
    return styles
      .filter(([pattern]) => digits.match(pattern))
      .map(([, group, mark]) => Number(sign + digits.replaceAll(group, "").replace(mark, ".")))
      .filter(Number.isFinite);
  }

  // The kindest reading and the verdict on it, as `judge` in tools/questions/verdicts.py.
  function judge(numbers, { answer, verdicts }, otherwise) {
    for (const verdict of verdicts) {
      const number = numbers.find((x) =>
        verdict.spans.some(([value, tolerance]) => Math.abs(x - value) <= tolerance + 1e-9),
      );
      if (number !== undefined) return [number, verdict];
    }
    const nearer = (a, b) => (Math.abs(b - answer) < Math.abs(a - answer) ? b : a);
    return [numbers.reduce(nearer), { right: false, words: otherwise }];
  }

  // The tab remembers the set of numbers, so that Back returns to it. A browser may refuse.
  function remembered(key, set) {
    try {
      if (set !== undefined) sessionStorage.setItem(key, set);
      return Number(sessionStorage.getItem(key));
    } catch {
      return 0;
    }
  }

  function start(form) {
    const { unit, rules, variants, otherwise } = JSON.parse(form.dataset.question);
    const part = (name) => form.querySelector(`.practice-${name}`);
    const input = form.querySelector("input");
    const key = `${location.pathname}#${form.id}`;
    let current;

    function say(kind, words) {
      const line = document.createElement("span"); // a new node is announced again
      line.textContent = words;
      part("verdict").dataset.kind = kind;
      part("verdict").replaceChildren(line);
    }

    function pose(set) {
      current = set in variants ? set : 0;
      for (const place of form.querySelectorAll("[data-name]")) {
        place.textContent = variants[current].data[place.dataset.name];
      }
      part("set").textContent = `(set ${current + 1} of ${variants.length})`;
      part("show").hidden = part("solution").hidden = true;
    }

    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!input.value.trim()) return say("note", "Type your answer first.");
      const numbers = readings(input.value, rules);
      if (!numbers.length) {
        return say("note", `Type one number, such as 12.5 or 12,5, in ${unit}.`);
      }
      const [number, { right, words }] = judge(numbers, variants[current], otherwise);
      say(right ? "right" : "wrong", `${String(number).replace(/^-/, "\u2212")} ${words}`);
      part("show").hidden = false;
    });

    // A verdict must not stand beside an answer that it was not given for.
    input.addEventListener("input", () => say("", ""));

    part("show").addEventListener("click", () => {
      const solution = part("solution");
      window.MathJax?.typesetClear?.([solution]);
      solution.innerHTML = variants[current].solution;
      solution.hidden = false;
      window.MathJax?.typesetPromise?.([solution]);
      say("note", `${variants[current].result} The working is below.`);
    });

    part("fresh").addEventListener("click", () => {
      pose(current + 1);
      remembered(key, current);
      input.value = "";
      say("note", `This is set ${current + 1} of ${variants.length}.`);
      part("story").focus();
    });

    pose(remembered(key));
    part("controls").hidden = false;
  }

  document.querySelectorAll("form.practice").forEach(start);
})();
