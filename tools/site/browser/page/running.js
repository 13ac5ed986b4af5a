// Runs a notebook without losing the reader's place, and shows the cell that failed.
const LONGEST = 160;  // characters of an error that the bar repeats

const failures = new WeakMap();  // for each notebook that is watched, its last failure or null

export const failure = panel => failures.get(panel);

export function showFailure(panel) {
  const {cell} = failure(panel), notebook = panel.content;
  if (cell.isDisposed) return;
  notebook.deselectAll();
  notebook.activeCellIndex = notebook.widgets.indexOf(cell);
  cell.inputHidden = cell.outputHidden = false;
  // The fault is named at the foot of a traceback, which may be taller than the window.
  const fits = cell.node.offsetHeight < notebook.node.offsetHeight;
  cell.node.scrollIntoView({block: fits ? "center" : "end"});
}

export function watch(panel) {
  if (failures.has(panel)) return;
  failures.set(panel, null);
  panel.sessionContext.iopubMessage.connect((_, {header, parent_header, content}) => {
    if (header.msg_type == "execute_input") failures.set(panel, null);
    if (header.msg_type != "error") return;
    const cells = panel.content.widgets;
    const cell = cells.find(x => x.outputArea?.future?.msg.header.msg_id == parent_header.msg_id);
    if (!cell) return;
    const name = content.ename.match(/(\w+)\W*$/)?.[1] ?? "Error";  // from <class 'NameError'>
    failures.set(panel, {cell, words: `${name}: ${content.evalue}`.slice(0, LONGEST)});
    // JupyterLite drops the cells that were waiting, but leaves them marked as running.
    for (const other of cells) {
      if (other != cell && other.model.executionState == "running") other.model.executionState = "idle";
    }
    setTimeout(() => failure(panel) && showFailure(panel), 200);  // once the error is drawn
  });
}

// JupyterLab would select the last cell, and jump to it.
export function runAll(app, {content: notebook}) {
  const place = notebook.activeCellIndex;
  notebook.scrollToItem = async () => {};
  app.commands.execute("notebook:run-all-cells").catch(() => {});  // a restart cancels it
  notebook.activeCellIndex = place;
  delete notebook.scrollToItem;
}
