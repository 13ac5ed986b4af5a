// Sends keys where the reader means them to go, and not to JupyterLab's shortcuts.
const FOR_AN_ANSWER = /^\*+(Your a|A)nswer/;

// Opens a text cell, with the cursor at the end of the line that has these words, or of the last.
function edit(notebook, cell, words = "") {
  cell.rendered = false;
  notebook.mode = "edit";
  const lines = cell.model.sharedModel.getSource().split("\n");
  const found = words ? lines.findIndex(x => x.includes(words)) : -1;
  const line = found < 0 ? lines.length - 1 : found;
  cell.editor.focus();
  cell.editor.setCursorPosition({line, column: lines[line].length});
}

export function assist(current) {
  addEventListener("dblclick", ({target}) => {
    const notebook = current()?.content;
    const cell = notebook?.widgets.find(x => x.node.contains(target));
    if (!cell?.rendered || target.closest("button, summary, a")) return;
    const words = target.firstChild?.textContent.trim().slice(0, 30);
    setTimeout(() => edit(notebook, cell, words));  // after JupyterLab has had the click
  }, true);

  addEventListener("keydown", event => {
    const {key, target} = event;
    if (target.closest?.(".slider-figure") && key.startsWith("Arrow")) event.stopPropagation();
    const notebook = current()?.content, cell = notebook?.activeCell;
    if (target != cell?.node || key.length > 1 || event.ctrlKey || event.metaKey) return;
    // With a cell selected but not open, a digit would make it a heading, and an x would cut it.
    if (!/[\d.-]/.test(key) && !FOR_AN_ANSWER.test(cell.model.sharedModel.getSource())) return;
    event.stopPropagation();
    if (cell.model.type == "markdown") edit(notebook, cell);
  }, true);
}
