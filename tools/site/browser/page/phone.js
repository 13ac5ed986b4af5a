// On a narrow screen, gives the notebook the whole width, and lets columns of output scroll.
const narrow = matchMedia("(max-width: 760px)");

// As in the site's scroll-cues.js, which JupyterLite does not load.
const inColumns = text => {
  const colons = text.trim().split("\n").map(line => line.indexOf(":"));
  return /\S {2,}\S|^ +\S/m.test(text) || colons.length > 2 && colons.every(x => x > 0 && x == colons[0]);
};

let shown, asked = false;  // the document in front, and whether the reader has since used a panel
addEventListener("pointerdown", event => asked ||= !event.target.closest("#jp-main-dock-panel"), true);

export function fit(shell) {
  if (!narrow.matches) return;
  if (shell.currentWidget != shown) [shown, asked] = [shell.currentWidget, false];
  if (!shown?.context) return;
  if (shell.isSideTabBarVisible("right")) shell.toggleSideTabBarVisibility("right");
  if (!asked && !shell.leftCollapsed) shell.collapseLeft();
  for (const output of shown.node.querySelectorAll(".jp-RenderedText pre")) {
    if (!inColumns(output.textContent)) continue;
    const width = output.scrollWidth - output.clientWidth > 2 ? "wide" : "whole";
    if (output.dataset.columns != width) output.dataset.columns = width;
  }
}
