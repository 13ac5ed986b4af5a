// Marks each formula, table or piece of code that is wider than its box. book.css draws the cue.
addEventListener("DOMContentLoaded", () => {
  // A printed sentence may wrap. Output that is padded, or lined up on its colons, may not.
  const inColumns = text => {
    const colons = text.trim().split("\n").map(line => line.indexOf(":"));
    return /\S {2,}\S|^ +\S/m.test(text) || colons.length > 2 && colons.every(x => x > 0 && x == colons[0]);
  };
  for (const output of document.querySelectorAll(".bd-article .cell_output pre")) {
    output.classList.toggle("columns", inColumns(output.textContent));
  }
});

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const boxes = ".bd-article :is(div.math mjx-container, .pst-scrollable-table-container, " +
    ".highlight pre, dt.sig)";
  for (const box of document.querySelectorAll(boxes)) {
    const mark = () => {
      const hidden = box.scrollWidth - box.clientWidth;
      if (hidden <= 2) return delete box.dataset.more;
      box.dataset.more = box.scrollLeft < hidden - 2 ? "right" : "left";
      box.tabIndex = 0;
    };
    // The cue changes the box's height, which an observer may not do at once.
    const observer = new ResizeObserver(() => requestAnimationFrame(mark));
    for (const part of [box, ...box.querySelectorAll(":scope > :not(span)")]) observer.observe(part);
    box.addEventListener("scroll", mark, {passive: true});
    document.fonts.ready.then(mark);
  }
});
